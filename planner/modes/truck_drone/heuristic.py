"""Runs the compiled search, first between sites and then with halts."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

import numpy as np

from planner.model import Scenario
from planner.modes.run import Run
from planner.modes.truck_drone import halts, least_change, under_way, warm_start
from planner.modes.truck_drone.day import Day, prepare
from planner.modes.truck_drone.feasibility import Feasibility
from planner.modes.truck_drone.numbering import lowest_numbers_first
from planner.modes.truck_drone.schedule import write_plan
from planner.modes.truck_drone.search import driver
from planner.modes.truck_drone.search.annealer import Annealer
from planner.modes.truck_drone.search.worker import Solution
from planner.modes.truck_drone.steps import Steps, as_steps
from planner.runtime.cores import cores

HALTS_SHARE = 0.25
"""The share of the seconds that goes to the search with halts."""
SOON_PREPARED = 300
"""Up to so many sites and zones, a day is prepared so soon that Stop waits for a first plan."""
WRITING_S_PER_JOB = 1.2e-4
"""The time that it takes to write the plan and to check it."""


class Found(NamedTuple):
    day: Day
    steps: Steps
    feasibility: Feasibility


def search(scenario: Scenario, run: Run) -> list[Found]:
    """What each of the one or two searches found, the better first."""
    is_large = len(scenario.sites) + len(scenario.zones) > SOON_PREPARED
    with run.preparing() if is_large and run.past is None else nullcontext():
        day = prepare(scenario)
    earlier, has_halts = run.start_from, any(map(halts.halts_per_leg, day.geographies))
    if earlier is not None and has_halts and day.customers:
        more = set() if run.repair else halts.likely_legs(day)
        day = halts.with_halts(day, warm_start.legs_of(day, earlier) | more)
    if run.past is not None:
        day, earlier = under_way.resumed(day, run.past)
    feasibility = Feasibility(day)
    if not day.customers:
        return [Found(day, as_steps([]), feasibility)]
    if earlier is not None and run.repair:
        return [Found(day, least_change.repaired(day, feasibility, earlier, run), feasibility)]
    feasibility.hopeless_jobs()  # It keeps what it finds, so this is done before the clock starts.
    run = _less_overhead(run, len(day.customers))
    driver.compile_search(day.instance)
    run.start_clock()
    if earlier is not None or not has_halts:
        start = None if earlier is None else warm_start.steps_from(day, earlier)
        return [_search(day, feasibility, start, run, 1.0)]

    # Under `iterations` this is the very search that a day without halts gets, so allowing halts
    # can't end worse.
    plain = _search(day, feasibility, None, run, 1 - HALTS_SHARE)
    day = halts.with_halts(day, halts.legs_driven(day, plain.steps) | halts.likely_legs(day))
    return [_search(day, feasibility, plain.steps, run, 1.0), plain]


def _less_overhead(run: Run, jobs: int) -> Run:
    """On a large day, preparing and writing take seconds. They count, up to half of the limit."""
    if run.seconds is None:
        return run
    overhead = run.elapsed + jobs * WRITING_S_PER_JOB
    return dataclasses.replace(run, seconds=max(run.seconds - overhead, run.seconds / 2))


def _search(
    day: Day, feasibility: Feasibility, start: Steps | None, run: Run, share: float
) -> Found:
    """Searches for this share of the seconds that are left."""
    jobs, hopeless = day.instance.jobs.copy(), feasibility.hopeless_jobs()
    jobs["by_truck"][hopeless] = jobs["by_drone"][hopeless] = False
    # The search sees neither the cost of the past nor that of the jobs that it can't serve.
    unseen: float | None = None
    if day.start is None or not day.instance.by_cost:
        unseen = jobs["skip_cost"][np.unique(jobs["visit"][hopeless])].sum()

    def numbered(best: Solution) -> Steps:
        return best.steps if day.start else lowest_numbers_first(day.instance, best.steps)

    def report(best: Solution, iterations_done: int) -> None:
        nonlocal unseen
        write = partial(write_plan, day, numbered(best), feasibility)
        if unseen is None:
            unseen = write().objective - best.score.objective
        run.report(best.score.objective + unseen, write, iterations_done)

    seconds = None if run.seconds is None else run.seconds_left * share
    with ThreadPoolExecutor(cores(), "skyhaul-search") as pool:
        annealer = Annealer(
            day.instance._replace(jobs=jobs),
            day.projection.to_xy([site.point for site in day.sites]),
            dataclasses.replace(run, seconds=seconds),
            pool,
            report,
        )
        start = start if start is not None and len(start) else None
        best = driver.search(annealer, start, start is None or _fleet_changed(day, run))
        return Found(day, numbered(best), feasibility)


def _fleet_changed(day: Day, run: Run) -> bool:
    """Routes for another number of trucks are slower to reshape than to make anew."""
    if run.start_from is None or day.start is not None:
        return False
    return len(warm_start.routed_vehicles(run.start_from)) != len(day.instance.trucks)
