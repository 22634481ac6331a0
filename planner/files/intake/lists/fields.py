"""Reads the fields of a row, as far as its kind of thing has them. The rest become notes."""

import datetime as dt
import json
import re
from collections.abc import Callable
from typing import Any

from planner.files.intake.cures import reworded
from planner.files.intake.entry import Entry, RouteStop, noun_for
from planner.files.intake.lists.cells import Cells
from planner.files.intake.lists.columns import ADDRESS_PARTS, FIELDS, KINDS, SIDES
from planner.files.intake.lists.orders import Orders
from planner.files.intake.lists.route_columns import names_a_route, parse_sequence
from planner.files.intake.source import Row, Table
from planner.files.intake.values.words import key, quoted
from planner.model import Scenario
from planner.model.clock import DAY_MIN
from planner.modes import mode_of

Reader = Callable[[Row, str], Any]

# Further columns that a field's reader uses.
_READ_WITH = {
    "windows": ("window_start", "window_end"),
    "weight_kg": ("item_kg",),
    "volume_l": (*SIDES, "size"),
}
_DEFAULTS = ("", "0", "0.0", "0,0", "any", "false")
ORDER_KINDS = ("customer", "rooftop", "job")


def _times_jobs(cells: Cells, mode: str) -> bool:
    """Whether jobs get `ready` and `due`. They do in a draft for trucks too, which may yet become a
    rooftop day, unless they look like air-taxi trips."""
    return mode == "rooftop" or (mode != "air_taxi" and not cells.header("pickup"))


def _readers(cells: Cells, orders: Orders, mode: str) -> dict[str, dict[str, Reader]]:
    """For each kind of row, the fields that it can have."""
    site: dict[str, Reader] = {
        "phone": cells.text,
        "service_min": cells.amount,
        "no_launch": cells.flag,
    }
    carried: dict[str, Reader] = {
        "pickup_kg": cells.amount,
        "volume_l": orders.volume,
        "ready": cells.time,
        "priority": orders.priority,
        "skip_cost": orders.money,
        "late_min": cells.amount,
        "visit": cells.value,
        "needs": orders.needs,
    }
    timed: dict[str, Reader] = {
        "ready": cells.time,
        "pickup": cells.time,
        "windows": orders.ready_to_due,
        "late_min": cells.amount,
        "priority": orders.priority,
    }
    timed = timed if _times_jobs(cells, mode) else {}
    return {
        "customer": {
            **site,
            "weight_kg": orders.weight,
            "windows": cells.windows,
            "serve_by": cells.serve_by,
            "truck": orders.pin,
            **({} if mode == "fixed_route" else carried),  # It would refuse the day for them.
        },
        "depot": {**site, "windows": cells.windows},
        "stop": site,
        "rooftop": {**site, "weight_kg": orders.weight, **timed},
        "pad": site,
        "job": {
            **dict.fromkeys(("from", "to", "with"), cells.text),
            "weight_kg": orders.weight,
            "pickup": cells.time,
            **timed,
        },
        "zone": {
            "radius_m": cells.amount,
            "active": cells.windows,
            "calendar": lambda row, field: _calendar(cells.value(row, field)),
        },
    }


def _columns_of(readers: dict[str, Reader]) -> set[str]:
    return {column for field in readers for column in (field, *_READ_WITH.get(field, ()))}


class RowFields:
    def __init__(self, table: Table, cells: Cells, orders: Orders, scenario: Scenario) -> None:
        self._cells, self._orders, self._scenario = cells, orders, scenario
        present, everywhere = {*table.fields}, _readers(cells, orders, "")
        rules = present.intersection(set().union(*map(_columns_of, everywhere.values())))
        self._readers, self._unused = {}, {}
        for kind, readers in _readers(cells, orders, scenario.mode).items():
            given = {f: read for f, read in readers.items() if present & _columns_of({f: read})}
            self._readers[kind] = {"id": cells.text, "name": cells.name, **given}
            self._unused[kind] = sorted(rules - _columns_of(readers))
        self._other_modes = _columns_of(everywhere["customer"]) & {*self._unused["customer"]}
        self._routes = _routes(table, cells) if scenario.mode == "truck_drone" else {}

    def fill(self, entry: Entry, row: Row, kind: str) -> None:
        cells = self._cells
        cells.times.doubts.clear()
        cells.times.dates.clear()
        for field, reader in self._readers[kind].items():
            if (value := self._read(entry, row, field, reader)) not in (None, ""):
                entry.fields[field] = value
        if "id" not in entry.fields and (order := cells.value(row, "order")):
            entry.fields["id"] = order
        if kind in ORDER_KINDS:
            entry.day = self._read(entry, row, "date", cells.date) or self._day_of_times(entry)
        if kind == "customer" and self._routes:
            entry.stop = self._read(entry, row, "sequence", self._stop)
        if cells.times.doubts and (
            spans := entry.fields.get("windows") or entry.fields.get("active")
        ):
            read = ", ".join("-".join(map(self._scenario.clock, span)) for span in spans)
            entry.warnings += [f"{doubt} It is read as {read}." for doubt in cells.times.doubts]
        if kind in ("job", "rooftop") and _times_jobs(cells, self._scenario.mode):
            self._orders.as_job_times(row, entry.fields)
        if notes := cells.notes(row, self._noted(entry, row, kind)):
            entry.fields["notes"] = notes

    def _read(self, entry: Entry, row: Row, field: str, reader: Reader) -> Any:
        try:
            return reader(row, field)
        except ValueError as error:
            header = self._cells.header(field) or FIELDS[field].label
            entry.faults.append(reworded(str(error), f"{header}: {error}"))
            return None

    def _stop(self, row: Row, field: str) -> RouteStop | None:
        route, text = self._routes[row.place], self._cells.value(row, field)
        if route and text:
            return RouteStop(route, parse_sequence(text))
        self._cells.remark("Rows that lack a route, or a place in it, are not locked.")
        return None

    def _day_of_times(self, entry: Entry) -> dt.date | None:
        """The day that its times name. A night shift's small hours belong to the day before."""
        times, fields = self._cells.times, entry.fields
        spans = fields.get("windows") or [
            (fields[k], fields[k]) for k in fields.keys() & {"pickup", "ready"}
        ]
        if not times.dates or not spans:
            return None
        is_today = any(end >= -times.start_min and begin < DAY_MIN for begin, end in spans)
        return times.date if is_today else times.dates[0]

    def _noted(self, entry: Entry, row: Row, kind: str) -> list[str]:
        """The known columns that this row has no other use for."""
        cells, noun = self._cells, noun_for(kind)
        unused = [it for it in self._unused[kind] if cells.value(row, it).lower() not in _DEFAULTS]
        for field in unused:
            header = quoted(cells.header(field))
            mode = f" in {quoted(mode_of(self._scenario).title)}" * (field in self._other_modes)
            cells.remark(f"{header} means nothing for a {noun}{mode}; there it is kept as a note.")
        if (sort := cells.value(row, "kind")) and self.is_other_sort(sort):
            cells.remark(f"{quoted(sort)} is no kind of place; its rows are {noun}s.")
            unused.append("kind")
        if kind in ("job", "zone"):
            unused += ADDRESS_PARTS
        if "truck" not in entry.fields and kind == "customer":
            unused.append("truck")
        if entry.stop is None and not (kind == "depot" and self._routes):
            unused += ("route", "sequence")
        if entry.fields.get("id") != cells.value(row, "order"):
            unused.append("order")
        if kind not in ("customer", "rooftop"):
            unused.append("direction")
        if re.search(r"(?<![0-9:])(?!0?0:00)[0-9]+:[0-9]", cells.value(row, "date")):
            unused.append("date")  # Its time of day is no window, but may matter.
        return [*unused, "item", "quantity"]

    def is_other_sort(self, text: str) -> bool:
        """Under "Type", a depot may stand among "pharmacy" and "shop"."""
        is_known = {key(text), key(text).removesuffix("s")} & KINDS.keys()
        return not is_known and key(self._cells.header("kind")) != "kind"


def _routes(table: Table, cells: Cells) -> dict[str, str]:
    """Each row's route. A name that is written only once goes on while the numbers rise."""
    if "sequence" not in table.fields:
        return {}
    if "route" not in table.fields:
        return dict.fromkeys((row.place for row in table.rows), table.title or "Route")
    written = [text for row in table.rows if (text := cells.text(row, "route"))]
    fills_down = len(written) == len(set(written))
    routes, route, before = {}, "", (0.0, "")
    for row in table.rows:
        try:
            number = parse_sequence(cells.text(row, "sequence"))
        except ValueError:
            number = before
        if (text := cells.text(row, "route")) or not fills_down or number < before:
            route = text if names_a_route(text) else ""
        routes[row.place], before = route, number
    return routes


def _calendar(text: str) -> Any:
    try:
        return json.loads(text) if text else None
    except (ValueError, RecursionError):
        raise ValueError(f"{quoted(text)} is not as Skyhaul wrote it. Clear it.") from None
