"""The schedule, sites, zones and jobs as tables, and those tables as CSV."""

import csv
import io
from collections.abc import Sequence
from typing import Any, NamedTuple

from planner.costs import running_cost
from planner.explain.words import jobs_by_id
from planner.files.export import records
from planner.files.export.records import Record
from planner.model import Job, Plan, Scenario, Site, Zone
from planner.model.scenario import axes
from planner.modes.figures import money_figure

_SCHEDULE = ("vehicle", "activity", "start", "end", "start_min", "end_min", "km", "job", "site")
_WHERE_USED = ("group", *records.JOB_TIMES, "pickup_kg", "late_by_min", "on_ground", "height_m")
_CONTACT = ("name", "address", "phone", "notes")
# A spreadsheet would run text that starts with one of these; the apostrophe escapes itself.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


class Table(NamedTuple):
    columns: list[str]
    rows: list[Record]


def schedule_table(scenario: Scenario, plan: Plan) -> Table:
    """Unserved jobs stand at its end, so that a partial plan never reads as a whole one."""
    sites, jobs = {site.id: site for site in scenario.sites}, jobs_by_id(scenario)
    rows = []
    for _, activity, row in records.activity_records(scenario, plan):
        row["drone"] = activity.drone
        if activity.site is not None:
            told = _CONTACT if activity.type in ("serve", "load") else ("name",)
            row |= {field: getattr(sites[activity.site], field) for field in told}
        if activity.job is not None:
            row |= _order(scenario, jobs[activity.job], activity.type)
        rows.append(row | dict(zip(axes(scenario), activity.path[-1], strict=True)))
    rows += [
        {"activity": row["status"], "job": row["job"], "notes": row["reason"]}
        | _order(scenario, jobs[row["job"]], row["status"])
        for row in unserved_table(scenario, plan).rows
    ]
    used = [column for column in _WHERE_USED if any(column in row for row in rows)]
    return Table([*_SCHEDULE, "drone", *_CONTACT, *axes(scenario), *used], rows)


def _order(scenario: Scenario, job: Site | Job, activity: str) -> Record:
    if isinstance(job, Job):
        times = {key: getattr(job, key) for key in records.JOB_TIMES}
        return {
            key: records.clock_text(scenario, it) for key, it in times.items() if it is not None
        }
    return {"pickup_kg": job.pickup_kg} if job.pickup_kg and activity == "serve" else {}


def unserved_table(scenario: Scenario, plan: Plan) -> Table:
    outcomes = records.outcomes(scenario, plan)
    rows = [{"job": entry.job, **outcomes[entry.job]} for entry in plan.unserved]
    any_skipped = any(row["status"] == "skipped" for row in rows)
    return Table(["job", "reason", *["status"] * any_skipped], rows)


def costs_table(scenario: Scenario, plan: Plan) -> Table:
    """A row for each vehicle, then the day's sums, which also hold the skipped orders."""
    cost = running_cost(scenario, plan)
    spent = [label for label, money in cost.parts.items() if money]
    total = money_figure(scenario, cost.total).label
    rows: list[Record] = [
        {"vehicle": name, "km": own.km, **own.parts, total: own.total}
        for name, own in cost.by_vehicle.items()
    ]
    km = sum(row["km"] for row in rows)
    rows.append({"vehicle": "Whole day", "km": km, **cost.parts, total: cost.total})
    return Table(["vehicle", "km", *spent, total], rows)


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
    return inert(value) if isinstance(value, str) else value


def inert(text: str) -> str:
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
