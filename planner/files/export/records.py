"""A scenario and its plan as flat rows, from which the tables and map files are written."""

import json
from collections.abc import Iterable
from datetime import UTC, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from planner.model import Activity, Job, Plan, Scenario, Site, Vehicle, Zone
from planner.model.clock import parse_clock
from planner.modes.figures import activity_km

Record = dict[str, Any]

_LEADING = ("id", "kind", "name")


def clock_text(scenario: Scenario, minutes: float) -> str:
    """With seconds only where there are some. What lies before midnight is told from then."""
    minutes = max(minutes, -parse_clock(scenario.start))
    return scenario.clock(minutes, seconds=True).removesuffix(":00")


def moment(scenario: Scenario, minutes: float) -> str | None:
    """An instant in UTC, if the scenario says on which day and in which time zone it lies."""
    if scenario.date is None or not scenario.time_zone:
        return None
    midnight = datetime.combine(scenario.date, time(), ZoneInfo(scenario.time_zone))
    try:
        start = (midnight + timedelta(minutes=parse_clock(scenario.start))).astimezone(UTC)
        instant = start + timedelta(seconds=round(minutes * 60))
    except OverflowError:  # Outside the years 1 to 9999.
        return None
    return instant.isoformat().replace("+00:00", "Z")


def spans_text(scenario: Scenario, spans: Iterable[tuple[float, float]]) -> str:
    return "; ".join("-".join(clock_text(scenario, end) for end in span) for span in spans)


def record_of(scenario: Scenario, thing: Site | Zone | Job) -> Record:
    """The fields that are set, under their names in the scenario file, with no lists in them."""
    fields = thing.model_dump(mode="json", exclude_defaults=True)
    if not isinstance(thing, Site):
        fields["kind"] = "zone" if isinstance(thing, Zone) else "job"
    for name in {"windows", "active"} & fields.keys():
        fields[name] = spans_text(scenario, fields[name]) or "never"
    for name in {"polygon", "holes", "calendar"} & fields.keys():
        fields[name] = json.dumps(fields[name], separators=(",", ":"))
    if "pickup" in fields:
        fields["pickup"] = clock_text(scenario, fields["pickup"])
    return {name: fields[name] for name in _LEADING if name in fields} | fields


def exact_times(thing: Site | Zone | Job) -> Record:
    """Clock times are rounded to a second; these twins are not."""
    if isinstance(thing, Job):
        return {} if thing.pickup is None else {"pickup_min": thing.pickup}
    if isinstance(thing, Site):
        return {"windows_min": json.dumps(thing.windows)} if thing.windows else {}
    return {} if thing.active is None else {"active_min": json.dumps(thing.active)}


def outcomes(scenario: Scenario, plan: Plan) -> dict[str, Record]:
    """What became of each job."""
    found: dict[str, Record] = {
        entry.job: {"status": "unserved", "reason": entry.reason} for entry in plan.unserved
    }
    for vehicle in plan.vehicles:
        for activity in vehicle.activities:
            if activity.type == "serve" and activity.job is not None:
                when = scenario.clock(activity.start, seconds=True)
                found[activity.job] = {"status": "served", "vehicle": vehicle.id, "served_at": when}
    return found


def activity_record(scenario: Scenario, vehicle: Vehicle, activity: Activity) -> Record:
    return {
        "vehicle": vehicle.id,
        "activity": activity.type,
        "start": scenario.clock(activity.start, seconds=True),
        "end": scenario.clock(activity.end, seconds=True),
        "start_min": activity.start,
        "end_min": activity.end,
        "km": activity_km(scenario, activity),
        "job": activity.job,
        "site": activity.site,
    }


def legs(vehicle: Vehicle) -> list[Activity]:
    """The drives and flights that go somewhere."""
    moves = (activity for activity in vehicle.activities if activity.type in ("drive", "fly"))
    return [activity for activity in moves if len(set(activity.path)) > 1]


def title_of(scenario: Scenario) -> str:
    return scenario.name or "Skyhaul plan"
