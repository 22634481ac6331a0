"""A scenario and its plan as flat rows, from which the tables and map files are written."""

import json
import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from planner.explain.words import is_optional, jobs_by_id
from planner.model import Activity, Job, Plan, Scenario, Site, Vehicle, Zone, resolve_fleet
from planner.model.clock import parse_clock
from planner.modes.figures import lateness
from planner.modes.odometer import Odometer

Record = dict[str, Any]

JOB_TIMES = ("pickup", "ready", "due")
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
    for name in {*JOB_TIMES} & fields.keys():
        fields[name] = clock_text(scenario, fields[name])
    if "needs" in fields:
        fields["needs"] = _words_text(fields["needs"])
    return {name: fields[name] for name in _LEADING if name in fields} | fields


def _words_text(words: list[str]) -> str:
    if all(re.fullmatch(r"\w+(?:[ -]\w+)*", word) for word in words):
        return "; ".join(words)
    return json.dumps(words, ensure_ascii=False)


def exact_times(thing: Site | Zone | Job) -> Record:
    """Clock times are rounded to a second; these twins are not."""
    if isinstance(thing, Job):
        return {f"{key}_min": it for key in JOB_TIMES if (it := getattr(thing, key)) is not None}
    if isinstance(thing, Site):
        windows = {"windows_min": json.dumps(thing.windows)} if thing.windows else {}
        return windows | ({} if thing.ready is None else {"ready_min": thing.ready})
    return {} if thing.active is None else {"active_min": json.dumps(thing.active)}


def outcomes(scenario: Scenario, plan: Plan) -> dict[str, Record]:
    """What became of each job."""
    jobs, late = jobs_by_id(scenario), lateness(scenario, plan)
    found: dict[str, Record] = {
        entry.job: {
            "status": "skipped" if is_optional(scenario, jobs[entry.job]) else "unserved",
            "reason": entry.reason,
        }
        for entry in plan.unserved
    }
    for vehicle in plan.vehicles:
        for activity in vehicle.activities:
            if activity.type == "serve" and activity.job is not None:
                when = scenario.clock(activity.start, seconds=True)
                served = {"status": "served", "vehicle": vehicle.id, "served_at": when}
                found[activity.job] = served | _given(late_by_min=late.get(activity.job))
    return found


def activity_records(scenario: Scenario, plan: Plan) -> Iterator[tuple[Vehicle, Activity, Record]]:
    odometer, late = Odometer(scenario), lateness(scenario, plan)
    fleet = resolve_fleet(scenario)
    for vehicle in plan.vehicles:
        has_heights = vehicle.kind == "drone" and fleet.type_of(vehicle).drone.heights_m
        for activity, km in zip(vehicle.activities, odometer.km(vehicle), strict=True):
            record = {
                "vehicle": vehicle.id,
                "activity": activity.type,
                "start": scenario.clock(activity.start, seconds=True),
                "end": scenario.clock(activity.end, seconds=True),
                "start_min": activity.start,
                "end_min": activity.end,
                "km": km,
                "job": activity.job,
                "site": activity.site,
            }
            late_by_min = late.get(activity.job or "") if activity.type == "serve" else None
            record |= _given(
                group=vehicle.group,
                on_ground=activity.on_ground,
                late_by_min=late_by_min,
                height_m=has_heights and activity.type == "fly" and activity.height_m,
            )
            yield vehicle, activity, record


def _given(**fields: Any) -> Record:
    """A day that uses none of these gets no column for them."""
    return {name: value for name, value in fields.items() if value}


def is_leg(activity: Activity) -> bool:
    """A drive or a flight that goes somewhere."""
    return activity.type in ("drive", "fly") and len(set(activity.path)) > 1


def legs(vehicle: Vehicle) -> list[Activity]:
    return list(filter(is_leg, vehicle.activities))


def title_of(scenario: Scenario) -> str:
    return scenario.name or "Skyhaul plan"
