"""The rules of the four operations, read from a finished plan. It imports none of the solvers."""

from collections.abc import Iterator
from importlib import import_module
from typing import get_args

from planner.check import delays, form, jobs, motion, past
from planner.check.coherence import incoherences
from planner.check.geometry import Geometry
from planner.check.operation import Operation
from planner.check.separation import keep_apart
from planner.check.tracks import tracks_of
from planner.check.violation import Violation
from planner.model import InputError, Plan, Scenario, resolve_fleet
from planner.model.margin import with_longer_services
from planner.model.scenario import ModeName
from planner.runtime.garbage import collection_paused

__all__ = ["Violation", "check", "check_alone"]

_OPERATIONS: dict[str, Operation] = {
    name: import_module(f"planner.check.{name}").OPERATION for name in get_args(ModeName)
}


@collection_paused()
def check(scenario: Scenario, plan: Plan, *, start_from: Plan | None = None) -> list[Violation]:
    """Every rule that the plan breaks, in order of time. A good plan gives an empty list.

    Given the plan that a re-plan started from, it also checks that the past is as it was there.
    """
    if plan.mode != scenario.mode:
        return [
            Violation("form", f"The plan is for {plan.mode}, the scenario for {scenario.mode}.")
        ]
    try:
        recounted = plan.fleet_of(scenario)
    except InputError as error:
        return [
            Violation("fleet", f"Its counts don't fit the scenario: {problem.message}")
            for problem in error.problems
        ]
    operation = _OPERATIONS[plan.mode]
    found = list(_violations(recounted, plan, operation, start_from))
    if found and scenario.fleet is None and recounted.sites != scenario.sites:
        # Another number of trucks renames the pins. Version 0.1 left them as they were, and its
        # plans must still pass.
        as_named = recounted.model_copy(update={"sites": scenario.sites})
        found = found if any(_violations(as_named, plan, operation, start_from)) else []
    return sorted(dict.fromkeys(found), key=lambda it: (it.time is not None, it.time or 0.0))


def check_alone(scenario: Scenario, plan: Plan) -> list[Violation]:
    """The faults that keep a plan from being re-planned. The scenario only measures its places."""
    geometry = Geometry(scenario, resolve_fleet(scenario))
    return list(incoherences(geometry, plan, _OPERATIONS[plan.mode].activities))


def _violations(
    scenario: Scenario, plan: Plan, operation: Operation, earlier: Plan | None
) -> Iterator[Violation]:
    scenario = with_longer_services(scenario)
    fleet = resolve_fleet(scenario)
    job_ids = dict.fromkeys(
        job.id for job in (scenario.sites_of("customer") if scenario.has_trucks else scenario.jobs)
    )
    if unreadable := [
        *form.belonging(scenario, fleet, plan, operation.depot_drones),
        *form.activities(scenario, plan, operation.activities, job_ids),
        *form.kept_until(plan, operation.activities),
    ]:
        yield from unreadable
        return
    geometry = Geometry(scenario, fleet)
    tracks = tracks_of(geometry, plan)
    earlier = None if plan.kept_until is None else earlier
    past.mark(geometry, plan, tracks, earlier)
    if earlier is not None:
        yield from past.untouched(geometry, plan, earlier)
    yield from delays.check_all(geometry, plan, tracks, earlier)
    yield from form.fleet_size(tracks)
    for track in tracks:
        for rules in (motion.order, motion.places, motion.handling_times, motion.flight_times):
            yield from rules(geometry, track)
    yield from jobs.coverage(plan, tracks, job_ids)
    yield from operation.rules(geometry, plan, tracks)
    yield from keep_apart(geometry, plan, tracks)
    yield from jobs.status(plan, job_ids if operation.chooses_jobs else jobs.skip_costs(scenario))
    yield from jobs.bound(plan, maximise=operation.chooses_jobs)
