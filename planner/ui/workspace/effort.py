"""Whether an edit needs a new plan, and how long to search for it."""

from typing import Any

from planner.model import Scenario
from planner.modes import mode_of

QUICK_S = 0.25
QUICK_S_PER_JOB = 0.0005
LONGEST_QUICK_S = 4.0
FRESH_FACTOR = 3
SMALL_SHARE = 0.1

_WORDS = {"__all__": {"name", "address", "phone", "notes"}}
_NOT_PLANNED: dict[str, Any] = {
    **dict.fromkeys(("name", "rates", "date", "time_zone", "cruise_height_m"), True),
    **dict.fromkeys(("sites", "jobs", "zones"), _WORDS),
}


def plans_alike(one: Scenario, other: Scenario) -> bool:
    """Whether the two differ only in what no plan depends on, such as names and prices."""
    return one.model_dump(exclude=_NOT_PLANNED) == other.model_dump(exclude=_NOT_PLANNED)


def is_small_edit(before: Scenario, after: Scenario) -> bool:
    """Whether `after` is still the same day, so that their plans are worth comparing."""
    places = {site.point for site in after.sites} - {site.point for site in before.sites}
    jobs = {job.id for job in after.jobs} - {job.id for job in before.jobs}
    allowed = 3 + SMALL_SHARE * (len(after.sites) + len(after.jobs))
    return before.mode == after.mode and len(places) + len(jobs) <= allowed


def keeps_rounds(before: Scenario, after: Scenario) -> bool:
    """A search from the old plan is slow to share the work among other trucks, depots or stops."""

    def fleet(day: Scenario) -> tuple[int, float | None, int]:
        bases = day.sites_of("depot", "stop") if mode_of(day).fixed_stops else day.sites_of("depot")
        return day.truck.count, day.truck.capacity_kg, len(bases)

    return fleet(before) == fleet(after)


def search_seconds(scenario: Scenario, method: str, *, fresh: bool) -> float:
    mode = mode_of(scenario)
    if method != "auto":
        return mode.methods[method].default_seconds
    quick = min(max(QUICK_S, QUICK_S_PER_JOB * len(mode.job_ids(scenario))), LONGEST_QUICK_S)
    return quick * FRESH_FACTOR if fresh else quick
