"""Turns each row of a table into a site, a job or a zone."""

from typing import Any

from planner.files.intake.airspace.shapes import zone_fields
from planner.files.intake.coordinates import Converter
from planner.files.intake.cures import Cure, Message
from planner.files.intake.entry import Entry, Options
from planner.files.intake.limits import ZoneCount
from planner.files.intake.lists.cells import Cells
from planner.files.intake.lists.columns import FIELDS, parse_kind
from planner.files.intake.lists.fields import ORDER_KINDS, RowFields
from planner.files.intake.lists.geometry import Positions, parse_polygons
from planner.files.intake.lists.headers import read_header
from planner.files.intake.lists.layout import says_where
from planner.files.intake.lists.line_items import join_line_items
from planner.files.intake.lists.orders import Orders, is_direction, make_pickup
from planner.files.intake.source import Row, Table
from planner.files.intake.values.angles import wkt_shape
from planner.files.intake.values.words import quoted, words
from planner.model import InputError, Scenario
from planner.model.errors import some_of
from planner.model.optional_rules import JOB_KEYS
from planner.modes import mode_of

_POSITION = ("lon", "lat", "position")
_OF_A_PARCEL = ("weight_kg", *JOB_KEYS)
_TRIP = ("from", "to", "from_lat", "to_lat")


class TableReader:
    def __init__(
        self, source: str, table: Table, scenario: Scenario, converter: Converter, options: Options
    ) -> None:
        _require_usable_columns(table)
        self._source, self._table, self._converter = source, table, converter
        self._scenario, self._options = scenario, options
        self._on_plane = scenario.coordinates == "plane"
        self._usual_kind, self._zones = usual_kind(scenario), ZoneCount(scenario)
        self._cells = cells = Cells(table, scenario, options.decimal)
        self._orders = Orders(cells, scenario)
        self._positions = Positions(cells, converter, bool(options.swap))
        self._fields = RowFields(table, cells, self._orders, scenario)

    def read(self) -> tuple[list[Entry], list[str]]:
        """The entries, and remarks on the table as a whole."""
        lines = [
            (row, it) for row in self._table.rows for it in self._zones.add(self._entries(row))
        ]
        customers = [line for line in lines if line[1].kind == "customer"]
        joined = join_line_items(customers, self._cells, self._options.duplicates == "rename")
        entries = [entry for _, entry in lines if entry not in joined]
        if "sequence" in self._table.fields:
            entries = _each_depot_once(entries)
        self._remark_on_positions(any(entry.point for entry in entries))
        return entries, self._cells.remarks

    def _remark_on_positions(self, has_points: bool) -> None:
        is_x = words(self._cells.header("lon"))[:1] == ["x"]
        if is_x and self._converter.is_assumed and has_points:
            text = (
                "x and y are read as longitude and latitude. For metres, give their EPSG code, or "
                "plan on a plane."
            )
            self._cells.remark(Message(text, Cure.EPSG, Cure.PLANE))
        if self._on_plane and "lon" in self._table.fields and not is_x:
            self._cells.remark("The scenario is on a plane, so the coordinates are read as metres.")
        if read_header(header := self._cells.header("address")).party == "payer":
            self._cells.remark(
                f"There is no shipping address, so {quoted(header)} is taken for it."
            )

    def _entries(self, row: Row) -> list[Entry]:
        entry = Entry(self._source, row.place, "sites", {})
        if len(row.cells) > len(self._table.headers):
            entry.faults.append(
                f"It has {len(row.cells)} cells under {len(self._table.headers)} headers. Name "
                "every column, and put quotes round a cell that holds the separator."
            )
            return [entry]
        if wkt_shape(self._cells.position(row)) == "linestring":
            self._cells.remark(f"{row.place} is left out: it is a line.")
            return []
        try:
            kind = self._kind(row)
        except ValueError as error:
            kind = self._usual_kind
            entry.faults.append(str(error))
        self._fields.fill(entry, row, kind)
        if kind == "job":
            entry.group = "jobs"
            return [*self._trip_ends(entry, row), entry]
        if kind == "zone":
            entry.group = "zones"
            return self._shaped(entry, row)
        entry.fields["kind"] = kind
        if address := self._cells.address(row):
            entry.fields["address"] = address
        self._positions.place(entry, row)
        direction = self._orders.direction(row, "direction") if kind in ORDER_KINDS else "delivery"
        if kind == "customer" and direction != "delivery":
            self._collect(entry, direction)
        if kind == "rooftop":
            parcel = {it: entry.fields.pop(it) for it in _OF_A_PARCEL if it in entry.fields}
            if any(parcel.values()):
                return [entry, self._parcel(entry, parcel, direction)]
        return [entry]

    def _collect(self, entry: Entry, direction: str) -> None:
        if self._scenario.mode == "fixed_route":
            entry.faults.append("It is a pickup, and on a fixed route drones only deliver.")
        elif entry.fields.get("serve_by") == "drone":
            entry.faults.append("It is a pickup, which only a truck makes. Let a truck serve it.")
        make_pickup(entry.fields, direction)
        self._cells.remark("Rows marked as pickups or returns are collected, by a truck.")

    def _parcel(self, roof: Entry, parcel: dict[str, Any], direction: str) -> Entry:
        """In a list of orders, each row is a roof and its parcel."""
        self._cells.remark("Each roof with a weight or a time gets a parcel.")
        fields = {name: value for name, value in roof.fields.items() if name in ("id", "name")}
        fields |= parcel
        ends = {"from" if direction == "pickup" else "to": roof}
        return Entry(self._source, f"{roof.place}, parcel", "jobs", fields, ends=ends, day=roof.day)

    def _has(self, row: Row, *fields: str) -> bool:
        return any(self._cells.value(row, field) for field in fields)

    def _kind(self, row: Row) -> str:
        if self._has(row, *_TRIP) and not self._has(row, *_POSITION):
            return "job"
        if self._cells.flag(row, "is_depot"):
            return "depot"
        text = self._cells.value(row, "kind")
        if is_direction(text) and self._usual_kind == "rooftop":
            return "rooftop"
        if text and not self._fields.is_other_sort(text):
            return parse_kind(text)
        if self._cells.outline(row) or (self._has(row, "radius_m") and not self._table.kind):
            return "zone"
        if not {*_POSITION, "address", "polygon"} & {*self._table.fields}:
            return "job"
        return self._table.kind or self._usual_kind

    def _trip_ends(self, job: Entry, row: Row) -> list[Entry]:
        """A trip that gives coordinates brings its own landing places."""
        kind = "pad" if self._usual_kind == "customer" else self._usual_kind
        for end in ("from", "to"):
            site = Entry(self._source, f"{row.place}, {end}", "sites", {"kind": kind})
            site.is_implied = True
            self._positions.place(site, row, f"{end}_")
            if site.point or site.misplaced:
                if end in job.fields:
                    site.fields["name"] = job.fields.pop(end)
                job.ends[end] = site
        if not job.ends and not {"from", "to"} & job.fields.keys():
            job.faults.append("It has neither a start nor a destination. Give them.")
        return list(job.ends.values())

    def _shaped(self, zone: Entry, row: Row) -> list[Entry]:
        if not self._cells.outline(row):
            self._positions.place(zone, row)
            if not zone.point and not zone.misplaced:
                zone.misplaced = "It has no position. Give its coordinates."
            return [zone]
        doubts: list[str] = []
        try:
            cells = self._cells.outline(row), "".join(self._cells.all(row, "holes"))
            shapes = [
                fields
                for polygon in parse_polygons(*cells)
                for fields in zone_fields(polygon, self._converter.points, self._on_plane, doubts)
            ]
        except ValueError as error:
            zone.faults.append(str(error))
            return [zone]
        for doubt in doubts:
            self._cells.remark(f"{zone.title}: {doubt}")
        return zone.in_parts(shapes)


def _each_depot_once(entries: list[Entry]) -> list[Entry]:
    """A list of routes repeats the depot where each begins and ends."""
    first: dict[object, Entry] = {}
    return [
        entry
        for entry in entries
        if entry.kind != "depot"
        or first.setdefault(entry.point or entry.fields.get("address", entry), entry) is entry
    ]


def usual_kind(scenario: Scenario) -> str:
    """What a list of places most likely holds in the scenario's operation."""
    kinds = [kind for kind in mode_of(scenario).site_kinds if kind != "depot"]
    return "customer" if "customer" in kinds else kinds[0]


def _require_usable_columns(table: Table) -> None:
    found = some_of([quoted(header) for header in table.headers], 12)
    for field in dict.fromkeys(table.fields):
        if table.fields.count(field) > 1 and not FIELDS[field].repeats:
            message = f"Two columns are set to {quoted(FIELDS[field].label)}. Change one."
            raise InputError.at(table.title, message)
    lacking = [axis for axis in ("lat", "lon") if axis not in table.fields]
    if len(lacking) == 1 or not says_where(table):
        wanted = FIELDS[lacking[0]].label.split()[0].lower()
        wanted = wanted if len(lacking) == 1 else "coordinates, addresses or trips"
        message = (
            f"No column of {wanted} was recognised among {found}. Use headers such as lat and lon, "
            "or say what each column holds."
        )
        raise InputError.at(table.title, Message(message, Cure.COLUMN))
