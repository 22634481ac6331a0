"""One line on what an edit costs, and one on what a better plan would gain."""

from collections.abc import Iterator

from planner.explain.changes import moved_jobs, what_moved
from planner.explain.words import capital, job_noun, jobs_by_id, vehicle_name
from planner.model import Activity, Plan, Scenario
from planner.model.plural import counted
from planner.model.units import duration, money, time_of_day
from planner.modes import mode_of

SAME_MIN = 0.002
NOTICEABLE_MIN = 0.5


def price_of_edit(old_scenario: Scenario, old: Plan, new_scenario: Scenario, new: Plan) -> str:
    """As `what_moved`, and for a single order also who takes it and what that delays."""
    same_prices = abs(old.objective - new.objective) < SAME_MIN
    if same_prices and old_scenario.start == new_scenario.start and _same_routes(old, new):
        return "Nothing changes."
    moved = what_moved(old_scenario, old, new_scenario, new)
    if old.mode != new.mode or old_scenario.start != new_scenario.start:
        return moved
    return " ".join([moved, *_knock_on(old_scenario, old, new_scenario, new)])


def gain_of(scenario: Scenario, plan: Plan, better: Plan) -> str:
    """Such as "12 min sooner, 9 parcels move"."""
    mode, noun = mode_of(scenario), job_noun(scenario)
    old, new = mode.rank(scenario, plan), mode.rank(scenario, better)
    measure = mode.objective_figure(scenario, better.objective)
    gain = abs(old.objective - new.objective)
    if new.unserved < old.unserved:
        more = len(plan.unserved) - len(better.unserved)
        words = (
            f"{counted(more, f'more {noun}')} served" if more > 0 else "higher priorities served"
        )
    elif old.late_min - new.late_min >= SAME_MIN:
        words = f"{duration(old.late_min - new.late_min)} less lateness"
    elif measure.unit == "clock":
        words = f"{duration(gain)} sooner"
    elif measure.unit == "min":
        words = f"{duration(gain)} {'more' if mode.maximise else 'less'} {measure.label.lower()}"
    elif scenario.objective == "cost":
        words = f"{money(scenario, gain)} cheaper"
    else:
        words = f"{measure.label.lower()} down by {gain:,.2f}"
    if not (moved := moved_jobs(scenario, plan, better)):
        return f"{capital(words)}, no {noun} moves"
    return f"{capital(words)}, {counted(moved, noun)} {'moves' if moved == 1 else 'move'}"


def _same_routes(old: Plan, new: Plan) -> bool:
    def steps(plan: Plan) -> list[tuple[str, Activity]]:
        return [(vehicle.id, it) for vehicle in plan.vehicles for it in vehicle.activities]

    def is_same(one: Activity, other: Activity) -> bool:
        same_work = (one.type, one.job, one.site) == (other.type, other.job, other.site)
        return same_work and max(abs(one.start - other.start), abs(one.end - other.end)) < SAME_MIN

    before, after = steps(old), steps(new)
    return (
        {it.job for it in old.unserved} == {it.job for it in new.unserved}
        and len(before) == len(after)
        and all(a[0] == b[0] and is_same(a[1], b[1]) for a, b in zip(before, after, strict=True))
    )


def _serves(plan: Plan) -> dict[str, tuple[str, float]]:
    return {
        activity.job: (vehicle.id, activity.start)
        for vehicle in plan.vehicles
        for activity in vehicle.activities
        if activity.type == "serve" and activity.job is not None
    }


def _knock_on(old_scenario: Scenario, old: Plan, scenario: Scenario, new: Plan) -> Iterator[str]:
    """The finish may not show it: only the last vehicle home decides that."""
    known, jobs = jobs_by_id(old_scenario), jobs_by_id(scenario)
    edited = [name for name, job in jobs.items() if job is not known.get(name)]
    edited = [name for name in edited if jobs[name] != known.get(name)]
    if len(edited) != 1 and new.kept_until is None:
        return
    before, after = _serves(old), _serves(new)
    if len(edited) == 1 and edited[0] in after:
        vehicle, start = after.pop(edited[0])
        yield f"{vehicle_name(scenario, vehicle)} serves it at {time_of_day(scenario, start)}."
    delays = [after[name][1] - before[name][1] for name in before.keys() & after.keys()]
    if delays := [minutes for minutes in delays if minutes >= NOTICEABLE_MIN]:
        most = f"{'up to ' if len(delays) > 1 else ''}{duration(max(delays))}"
        which = f"other {job_noun(scenario)}" if len(edited) == 1 else job_noun(scenario)
        verb = "comes" if len(delays) == 1 else "come"
        yield f"{counted(len(delays), which)} {verb} {most} later."
