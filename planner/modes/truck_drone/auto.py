"""The `auto` method: the compiled search, first between sites and then with halts."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from planner.cores import cores
from planner.model import Plan, Scenario
from planner.modes.run import Run
from planner.modes.truck_drone import halts, warm_start
from planner.modes.truck_drone.problem import Day, prepare
from planner.modes.truck_drone.reasons import lasting_cause
from planner.modes.truck_drone.schedule import write_plan
from planner.modes.truck_drone.search.driver import Search, compile_search
from planner.modes.truck_drone.search.worker import Solution
from planner.modes.truck_drone.steps import Steps, as_steps

HALTS_SHARE = 0.25
"""Of the seconds go to the search with halts."""
WRITING_S_PER_JOB = 6e-5


def solve(scenario: Scenario, run: Run) -> Plan:
    day = prepare(scenario)
    if not day.customers:
        return write_plan(day, as_steps([])).model_copy(update={"status": "optimal", "bound": 0.0})
    hopeless = [job for job in range(len(day.customers)) if lasting_cause(day, job)]
    run = _less_overhead(run, len(day.customers))
    compile_search(day.problem)
    run.start_clock()
    earlier = run.start_from
    if not (scenario.truck.halts_per_leg and scenario.drone.count):
        start = None if earlier is None else warm_start.steps_from(day, earlier)
        return write_plan(day, _search(day, hopeless, start, run, 1.0))

    if earlier is None:
        # Under `iterations` this is the very search that a day without halts gets, so allowing
        # halts can't end worse.
        start = _search(day, hopeless, None, run, 1 - HALTS_SHARE)
        day = halts.with_halts(day, halts.legs_driven(day, start) | halts.likely_legs(day))
    else:
        day = halts.with_halts(day, warm_start.legs_of(day, earlier) | halts.likely_legs(day))
        start = warm_start.steps_from(day, earlier)
    return write_plan(day, _search(day, hopeless, start, run, 1.0))


def _less_overhead(run: Run, jobs: int) -> Run:
    """On a large day, preparing and writing take seconds. They count, up to half of the limit."""
    if run.seconds is None:
        return run
    overhead = run.elapsed + jobs * WRITING_S_PER_JOB
    return dataclasses.replace(run, seconds=max(run.seconds - overhead, run.seconds / 2))


def _search(day: Day, hopeless: list[int], start: Steps | None, run: Run, share: float) -> Steps:
    """Searches for this share of the seconds that are left."""

    def report(best: Solution, steps_done: int) -> None:
        run.report(best.score.finish, partial(write_plan, day, best.steps), steps_done)

    jobs = day.problem.jobs.copy()
    jobs["by_truck"][hopeless] = jobs["by_drone"][hopeless] = False
    seconds = None if run.seconds is None else run.seconds_left * share
    with ThreadPoolExecutor(cores(), "skyhaul-search") as pool:
        search = Search(
            day.problem._replace(jobs=jobs),
            day.projection.to_xy(day.points[: len(day.sites)]),
            dataclasses.replace(run, seconds=seconds),
            pool,
            report,
        )
        start = start if start is not None and len(start) else None
        return search.solve(start, afresh=start is None or _fleet_changed(day, run)).steps


def _fleet_changed(day: Day, run: Run) -> bool:
    """Routes for another number of trucks are slower to reshape than to make anew."""
    if run.start_from is None:
        return False
    trucks = sum(vehicle.kind == "truck" for vehicle in run.start_from.vehicles)
    return trucks != len(day.problem.trucks)
