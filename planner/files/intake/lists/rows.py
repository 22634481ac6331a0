"""Turns each row of a table into a site, a job or a zone."""

from collections.abc import Callable
from typing import Any

from planner.files.intake.airspace.shapes import zone_fields
from planner.files.intake.coordinates import Converter
from planner.files.intake.entry import Entry, Options
from planner.files.intake.limits import ZoneCount
from planner.files.intake.lists.cells import Cells
from planner.files.intake.lists.columns import FIELDS, KINDS, parse_kind
from planner.files.intake.lists.geometry import Positions, parse_polygons
from planner.files.intake.lists.layout import says_where
from planner.files.intake.source import Row, Table
from planner.files.intake.values.words import key, quoted, words
from planner.model import InputError, Scenario
from planner.model.errors import some_of
from planner.modes import mode_of

Reader = Callable[[Cells, Row, str], Any]

_ANY_SITE: dict[str, Reader] = {
    "phone": Cells.text,
    "service_min": Cells.amount,
    "no_launch": Cells.flag,
}
_READERS: dict[str, dict[str, Reader]] = {
    "customer": {
        **_ANY_SITE,
        "weight_kg": Cells.amount,
        "windows": Cells.windows,
        "serve_by": Cells.serve_by,
        "truck": Cells.truck,
    },
    "depot": {**_ANY_SITE, "windows": Cells.windows},
    "stop": _ANY_SITE,
    "rooftop": {**_ANY_SITE, "weight_kg": Cells.amount},
    "pad": _ANY_SITE,
    "job": {
        "from": Cells.text,
        "to": Cells.text,
        "with": Cells.text,
        "weight_kg": Cells.amount,
        "pickup": Cells.time,
    },
    "zone": {"radius_m": Cells.amount, "active": Cells.windows},
}
_RULES = sorted(
    {*(f for fields in _READERS.values() for f in fields), "window_start", "window_end"}
)
_DEFAULTS = ("", "0", "0.0", "0,0", "any", "false")
_POSITION = ("lon", "lat", "position")
_TRIP = ("from", "to", "from_lat", "to_lat")


class TableReader:
    def __init__(
        self, source: str, table: Table, scenario: Scenario, converter: Converter, options: Options
    ) -> None:
        _require_usable_columns(table)
        self._source, self._table, self._converter = source, table, converter
        self._on_plane = scenario.coordinates == "plane"
        self._usual_kind, self._zones = usual_kind(scenario), ZoneCount(scenario)
        self._cells = Cells(table, scenario, options.decimal)
        self._positions = Positions(self._cells, converter, bool(options.swap))

    def read(self) -> tuple[list[Entry], list[str]]:
        """The entries, and remarks on the table as a whole."""
        entries = [it for row in self._table.rows for it in self._zones.add(self._entries(row))]
        is_x = words(self._cells.header("lon"))[:1] == ["x"]
        if is_x and self._converter.is_assumed and any(entry.point for entry in entries):
            self._cells.remark(
                "x and y are read as longitude and latitude. For metres, give their EPSG code "
                "(--epsg), or plan on a plane (--plane)."
            )
        if self._on_plane and "lon" in self._table.fields and not is_x:
            self._cells.remark("The scenario is on a plane, so the coordinates are read as metres.")
        return entries, self._cells.remarks

    def _entries(self, row: Row) -> list[Entry]:
        entry = Entry(self._source, row.place, "sites", {})
        if len(row.cells) > len(self._table.headers):
            entry.faults.append(
                f"It has {len(row.cells)} cells under {len(self._table.headers)} headers. Name "
                "every column, and put quotes round a cell that holds the separator."
            )
            return [entry]
        try:
            kind = self._kind(row)
        except ValueError as error:
            kind = self._usual_kind
            entry.faults.append(str(error))
        self._fill(entry, row, kind)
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
        if kind == "rooftop" and (weight_kg := entry.fields.pop("weight_kg", 0)):
            return [entry, self._drop_at(entry, weight_kg)]
        return [entry]

    def _drop_at(self, roof: Entry, weight_kg: float) -> Entry:
        """In a list of orders, each row is a roof and its parcel."""
        self._cells.remark("Each roof with a weight gets a parcel of that weight.")
        fields = {name: value for name, value in roof.fields.items() if name in ("id", "name")}
        fields["weight_kg"] = weight_kg
        return Entry(self._source, f"{roof.place}, parcel", "jobs", fields, ends={"to": roof})

    def _has(self, row: Row, *fields: str) -> bool:
        return any(self._cells.value(row, field) for field in fields)

    def _kind(self, row: Row) -> str:
        if self._has(row, *_TRIP) and not self._has(row, *_POSITION):
            return "job"
        if self._cells.flag(row, "is_depot"):
            return "depot"
        if (text := self._cells.value(row, "kind")) and not self._is_other_sort(text):
            return parse_kind(text)
        if self._has(row, "polygon") or (self._has(row, "radius_m") and not self._table.kind):
            return "zone"
        if not {*_POSITION, "address", "polygon"} & {*self._table.fields}:
            return "job"
        return self._table.kind or self._usual_kind

    def _is_other_sort(self, text: str) -> bool:
        """Under "Type", a depot may stand among "pharmacy" and "shop"."""
        is_known = {key(text), key(text).removesuffix("s")} & KINDS.keys()
        return not is_known and key(self._cells.header("kind")) != "kind"

    def _fill(self, entry: Entry, row: Row, kind: str) -> None:
        readers: dict[str, Reader] = {"id": Cells.text, "name": Cells.text, **_READERS[kind]}
        for field, reader in readers.items():
            try:
                value = reader(self._cells, row, field)
            except ValueError as error:
                entry.faults.append(f"{self._cells.header(field) or FIELDS[field].label}: {error}")
                continue
            if value not in (None, ""):
                entry.fields[field] = value
        used = {*readers, *(("window_start", "window_end") if "windows" in readers else ())}
        unused = [
            field
            for field in _RULES
            if field not in used and self._cells.value(row, field).lower() not in _DEFAULTS
        ]
        for field in unused:
            header = quoted(self._cells.header(field))
            self._cells.remark(f"{header} means nothing for a {kind}; there it is kept as a note.")
        if (sort := self._cells.value(row, "kind")) and self._is_other_sort(sort):
            self._cells.remark(f"{quoted(sort)} is no kind of place; its rows are {kind}s.")
            unused.append("kind")
        if kind in ("job", "zone"):
            unused += ["address", "house_number", "postcode", "town"]
        if notes := self._cells.notes(row, unused):
            entry.fields["notes"] = notes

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
        if not self._has(row, "polygon"):
            self._positions.place(zone, row)
            if not zone.point and not zone.misplaced:
                zone.misplaced = "It has no position. Give its coordinates."
            return [zone]
        doubts: list[str] = []
        try:
            # An outline too long for a workbook's cell goes on in the next column.
            cells = ("".join(self._cells.all(row, field)) for field in ("polygon", "holes"))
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
            "or say what each column holds (--column lat=HEADER)."
        )
        raise InputError.at(table.title, message)
