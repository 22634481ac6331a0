"""The schedule, sites, zones and jobs as tables, and those tables as CSV."""

import csv
import io
from collections.abc import Sequence
from typing import Any, NamedTuple

from planner.files.export import records
from planner.files.export.records import Record
from planner.model import Job, Plan, Scenario, Site, Zone
from planner.model.scenario import axes

_SCHEDULE = ("vehicle", "activity", "start", "end", "start_min", "end_min", "km", "job", "site")
_CONTACT = ("name", "address", "phone", "notes")
# A spreadsheet would run text that starts with one of these; the apostrophe escapes itself.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


class Table(NamedTuple):
    columns: list[str]
    rows: list[Record]


def schedule_table(scenario: Scenario, plan: Plan) -> Table:
    """Unserved jobs stand at its end, so that a partial plan never reads as a whole one."""
    sites = {site.id: site for site in scenario.sites}
    rows = []
    for vehicle in plan.vehicles:
        for activity in vehicle.activities:
            row = records.activity_record(scenario, vehicle, activity) | {"drone": activity.drone}
            if activity.site is not None:
                told = _CONTACT if activity.type in ("serve", "load") else ("name",)
                row |= {field: getattr(sites[activity.site], field) for field in told}
            rows.append(row | dict(zip(axes(scenario), activity.path[-1], strict=True)))
    rows += [{"activity": "unserved", "job": it.job, "notes": it.reason} for it in plan.unserved]
    return Table([*_SCHEDULE, "drone", *_CONTACT, *axes(scenario)], rows)


def table_of(scenario: Scenario, things: Sequence[Site | Zone | Job]) -> Table:
    """Only the columns that some row fills, in the order of the model's fields."""
    rows = [records.record_of(scenario, thing) for thing in things]
    fields = type(things[0]).model_fields if things else {}
    used = {column for row in rows for column in row} - {"id", "kind"}
    names = (field.alias or name for name, field in fields.items())
    return Table(["id", "kind", *(name for name in names if name in used)], rows)


def schedule(scenario: Scenario, plan: Plan) -> bytes:
    return to_csv(schedule_table(scenario, plan))


def sites(scenario: Scenario, _: Plan) -> bytes:
    return to_csv(table_of(scenario, scenario.sites))


def zones(scenario: Scenario, _: Plan) -> bytes:
    return to_csv(table_of(scenario, scenario.zones))


def jobs(scenario: Scenario, _: Plan) -> bytes:
    return to_csv(table_of(scenario, scenario.jobs))


def to_csv(table: Table) -> bytes:
    """RFC 4180. The byte-order mark tells Excel that it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(table.columns)
    writer.writerows([_cell(row.get(column)) for column in table.columns] for row in table.rows)
    return text.getvalue().encode("utf-8-sig")


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    is_formula = isinstance(value, str) and value.startswith(_FORMULA_STARTS)
    return f"'{value}" if is_formula else value
