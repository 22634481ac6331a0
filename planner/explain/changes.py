"""One line on what moved between two plans."""

from collections.abc import Iterator

from planner.costs import running_cost
from planner.explain.words import capital, job_noun
from planner.model import Plan, Scenario
from planner.model.clock import parse_clock
from planner.model.plural import counted
from planner.model.units import duration, money
from planner.modes import mode_of
from planner.modes.figures import activities, end_of_day, lateness

_NOTICEABLE_MIN = 0.05
_NOTICEABLE_COST = 0.005


def what_moved(old_scenario: Scenario, old: Plan, new_scenario: Scenario, new: Plan) -> str:
    """Such as "Finishes 4 min later; 2 parcels changed vehicle."."""
    if old.mode != new.mode:
        return f"Planned anew for another operation: {mode_of(new_scenario).title}."
    by_stop = mode_of(new_scenario).fixed_stops
    noun = job_noun(new_scenario)
    parts = []
    if change := len(new.unserved) - len(old.unserved):
        fate = "declined" if mode_of(new_scenario).may_decline else "unserved"
        parts.append(f"{_more_or_fewer(change, noun)} {fate}")
    if change := len(lateness(new_scenario, new)) - len(lateness(old_scenario, old)):
        parts.append(f"{_more_or_fewer(change, noun)} late")
    parts += _outcome(old_scenario, old, new_scenario, new)
    moved = moved_jobs(new_scenario, old, new)
    subject = counted(moved, noun) if moved else f"no {noun}"
    parts.append(f"{subject} changed {'stop' if by_stop else 'vehicle'}")
    return f"{capital('; '.join(parts))}."


def moved_jobs(scenario: Scenario, old: Plan, new: Plan) -> int:
    """How many have another vehicle, or on a fixed route another stop."""
    before, after = map(_stops if mode_of(scenario).fixed_stops else _carriers, (old, new))
    return sum(before[job] != after[job] for job in before.keys() & after.keys())


def _more_or_fewer(change: int, noun: str) -> str:
    return counted(abs(change), f"{'more' if change > 0 else 'fewer'} {noun}")


def _carriers(plan: Plan) -> dict[str, str]:
    """A truck's drones are interchangeable, so swapping two of them moves nothing."""
    return {
        activity.job: f"drone of {vehicle.truck}" if vehicle.truck else vehicle.id
        for vehicle in plan.vehicles
        for activity in vehicle.activities
        if activity.type == "serve" and activity.job is not None
    }


def _stops(plan: Plan) -> dict[str, str]:
    """The stop that each parcel is flown from."""
    stops, launched_at = {}, ""
    for activity in activities(plan, "drone", "launch", "serve"):
        if activity.type == "launch":
            launched_at = activity.site or ""
        elif activity.job is not None:
            stops[activity.job] = launched_at
    return stops


def _outcome(old_scenario: Scenario, old: Plan, new_scenario: Scenario, new: Plan) -> Iterator[str]:
    old_scenario, new_scenario = old.fleet_of(old_scenario), new.fleet_of(new_scenario)
    mode, change = mode_of(new_scenario), new.objective - old.objective
    shift = parse_clock(new_scenario.start) - parse_clock(old_scenario.start)
    finish = _finish(end_of_day(new) - end_of_day(old) + shift)
    measure = mode.objective_figure(new_scenario, new.objective)
    label, way = measure.label.lower(), "up" if change > 0 else "down"
    if "cost" in (old_scenario.objective, new_scenario.objective):
        # One of the two objectives may be a finish, so both plans are priced.
        change = running_cost(new_scenario, new).total - running_cost(old_scenario, old).total
        way = f"{'up' if change > 0 else 'down'} by {money(new_scenario, abs(change))}"
        yield from (
            f"running cost {way if abs(change) >= _NOTICEABLE_COST else 'unchanged'}",
            finish,
        )
    elif measure.unit == "clock":
        yield _finish(change + shift)
    elif abs(change) < (_NOTICEABLE_MIN if measure.unit == "min" else _NOTICEABLE_COST):
        yield f"{label} unchanged"
    elif measure.unit == "min":
        yield f"{label} {way} by {duration(abs(change))}"
    else:
        yield f"{label} {way} by {abs(change):,.2f}"
    if mode.objective_unit == "cost":
        yield finish


def _finish(later_min: float) -> str:
    if abs(later_min) < _NOTICEABLE_MIN:
        return "finishes at the same time"
    return f"finishes {duration(abs(later_min))} {'later' if later_min > 0 else 'earlier'}"
