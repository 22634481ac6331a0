"""Whether an edit needs a new plan, and how long to search for it."""

from collections.abc import Iterator, Sequence
from typing import Any

from planner.model import Plan, Scenario
from planner.model.heights import keeps_drones_apart
from planner.model.vehicles import resolve_fleet
from planner.modes import mode_of
from planner.runtime import settings
from planner.ui.edits.entries import merged
from planner.ui.edits.sites import arranged
from planner.ui.operations import operation_of, skipped_jobs

QUICK_S = 0.25
QUICK_S_PER_JOB = 0.0005
LONGEST_QUICK_S = 4.0
FRESH_FACTOR = 3
SMALL_SHARE = 0.1
LONGEST_ROUND_S = 30.0
SETTLED_S_PER_JOB = 0.06
LEAST_GAIN = 0.1
"""In minutes or money."""
LEAST_GAIN_SHARE = 0.002
ROUNDING = 1e-6

WORDS = {"name", "address", "phone", "notes", "calendar"}
FOR_RISK = {"size_m", "top_speed_kmh"}
_NOT_PLANNED: dict[str, Any] = {
    **dict.fromkeys(("name", "date", "time_zone", "cruise_height_m"), True),
    **{key: {"__all__": WORDS} for key in ("sites", "jobs", "zones")},
    **dict.fromkeys(("fleet", "rates", "drone"), True),  # They count as the vehicles have them.
}
_TRUCK_PRICES = {"truck_per_day", "truck_per_km", "driver_per_hour"}
_NOT_PRICED = {"currency", "truck_kwh_per_km", "truck_co2_kg_per_km", "co2_kg_per_kwh"}


def plans_alike(one: Scenario, other: Scenario) -> bool:
    """Whether the two differ only in what no plan depends on, such as names.

    Prices count only where the cost is the objective.
    """
    same_day = one.model_dump(exclude=_NOT_PLANNED) == other.model_dump(exclude=_NOT_PLANNED)
    # Drones with no heights of their own cruise at the day's, and the others keep apart from them.
    if keeps_drones_apart(one) and one.cruise_height_m != other.cruise_height_m:
        return False
    return same_day and _vehicles(one) == _vehicles(other)


def keeps_vehicles(before: Scenario, after: Scenario) -> bool:
    """Other vehicles, prices or wind can change every route, where a moved place changes one."""
    aims = ("objective", "wind", "safety_margin", "cost_per_km", "cost_per_sortie")
    same_aim = all(getattr(before, aim) == getattr(after, aim) for aim in aims)
    return same_aim and _vehicles(before) == _vehicles(after)


def _vehicles(scenario: Scenario) -> list[dict[str, Any]]:
    by_cost = scenario.objective == "cost"
    return [
        vars(kind)
        | {
            "depot": kind.depot.id,
            "end": kind.end.id,
            "truck": kind.truck.model_dump(exclude={"matrix_min", "matrix_km"}),
            "drone": kind.drone.model_dump(exclude=FOR_RISK),
            "rates": kind.rates.model_dump(exclude=_NOT_PRICED) if by_cost else None,
        }
        for kind in resolve_fleet(scenario).types
    ]


def is_small_edit(before: Scenario, after: Scenario) -> bool:
    """Whether `after` is still the same day, so that their plans are worth comparing."""
    places = {site.point for site in after.sites} - {site.point for site in before.sites}
    jobs = {job.id for job in after.jobs} - {job.id for job in before.jobs}
    allowed = 3 + SMALL_SHARE * (len(after.sites) + len(after.jobs))
    return before.mode == after.mode and len(places) + len(jobs) <= allowed


def keeps_rounds(before: Scenario, after: Scenario) -> bool:
    """A search from the old plan is slow to share the work among other trucks, depots or stops.

    So it is with another objective, or other prices of trucks: they decide how many trucks work.
    """

    def shares(day: Scenario) -> list[object]:
        stops = day.sites_of("stop") if mode_of(day).fixed_stops else ()
        groups = [
            (kind.group, kind.count, kind.depot.id, kind.truck.capacity_kg, kind.truck.capacity_l)
            + ((kind.rates.model_dump(include=_TRUCK_PRICES),) if day.objective == "cost" else ())
            for kind in resolve_fleet(day).types
            if kind.count and kind.kind == "truck"
        ]
        return [day.objective, len(stops), len(day.sites_of("depot")), groups]

    return shares(before) == shares(after)


def has_baseline(scenario: Scenario) -> bool:
    """Whether there are drones to leave out, and trucks that can do without them."""
    fleet = resolve_fleet(scenario)
    return operation_of(scenario).truck_can_go_alone and bool(fleet.drone_count and fleet.trucks)


def trucks_alone(scenario: Scenario) -> Scenario:
    """The day with no drone in any group. What was pinned to depot drones is for any truck."""
    flyers = [it for it in resolve_fleet(scenario).vehicles if it.type.kind == "drone"]
    pins = {name for it in flyers for name in (it.id, it.type.group)}
    if pins:
        sites = [merged(it, {"truck": None}) if it.truck in pins else it for it in scenario.sites]
        scenario = scenario.changed(sites=sites)
    return scenario.with_counts(drones=0, group_drones={it.id: 0 for it in scenario.fleet or ()})


def failed_jobs(scenario: Scenario, plan: Plan) -> set[str]:
    return {entry.job for entry in plan.unserved} - skipped_jobs(scenario, plan)


def without_flown_only(scenario: Scenario, plan: Plan, truck_alone: Plan) -> Scenario | None:
    """The day with only the jobs that trucks alone serve, if drones serve more than those."""
    failed = failed_jobs(scenario, truck_alone)
    serves_any = len(truck_alone.unserved) < len(mode_of(scenario).job_ids(scenario))
    if not (serves_any and failed - failed_jobs(scenario, plan)):
        return None
    return arranged(scenario, [site for site in scenario.sites if site.id not in failed])


def search_seconds(scenario: Scenario, method: str, *, fresh: bool) -> float:
    mode = mode_of(scenario)
    if method != "auto":
        return mode.methods[method].default_seconds
    quick = min(max(QUICK_S, QUICK_S_PER_JOB * len(mode.job_ids(scenario))), LONGEST_QUICK_S)
    return quick * FRESH_FACTOR if fresh else quick


def rounds(scenario: Scenario) -> Iterator[float]:
    """The seconds of each quiet search. A longer one reaches further, so they double."""
    seconds, left = search_seconds(scenario, "auto", fresh=True), settings.quiet_seconds()
    while left > 0:
        yield min(seconds, left)
        seconds, left = min(2 * seconds, LONGEST_ROUND_S), left - seconds


def has_settled(scenario: Scenario, fruitless: Sequence[float]) -> bool:
    """`fruitless` holds the seconds of each round since the last gain."""
    needed_s = min(SETTLED_S_PER_JOB * len(mode_of(scenario).jobs(scenario)), 2 * LONGEST_ROUND_S)
    return len(fruitless) > 1 and sum(fruitless) >= needed_s


def beats(scenario: Scenario, plan: Plan, other: Plan | None) -> bool:
    rank = mode_of(scenario).rank
    return other is None or rank(scenario, plan) < rank(scenario, other)


def is_worth_a_change(scenario: Scenario, plan: Plan, other: Plan) -> bool:
    """Nobody wants other routes for a few seconds' gain, unless they are proven the best."""
    new, old = (mode_of(scenario).rank(scenario, each) for each in (plan, other))
    if new.unserved != old.unserved or abs(new.late_min - old.late_min) >= LEAST_GAIN:
        return new < old
    least = max(LEAST_GAIN, LEAST_GAIN_SHARE * abs(old.objective))
    return old.objective - new.objective >= (ROUNDING if plan.status == "optimal" else least)
