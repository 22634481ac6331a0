"""Lan's modified savings method: Clarke and Wright's tour, then 2-opt for the windows."""

import numpy as np

from planner.geo.projection import Floats
from planner.modes.truck_drone.papers.attempt import Attempt
from planner.modes.truck_drone.papers.tours import Ints, random_cuts, reverse, serve
from planner.modes.truck_drone.tables import VehicleTables
from planner.runtime.compiled import jit, jit_no_alloc

TRIES = 1000
MOST_ROUNDS = 100
"""The thesis makes one round of tries. We go on while a window is still missed."""


def begin_with_savings(attempt: Attempt, rng: np.random.Generator) -> list[int]:
    """Starts the clock, and makes the savings tour the attempt's starting plan."""
    tables, scope, run = attempt.day.tables, attempt.scope, attempt.run
    nobody = clarke_wright(tables.drive_min, scope.depot, [])
    _two_opt(tables, scope.truck, nobody, random_cuts(rng, 0, 0))  # Compiles both.
    run.start_clock()

    drivable = [job for job in scope.jobs if tables.jobs["by_truck"][job]]
    tour = clarke_wright(tables.drive_min, scope.depot, drivable)
    for _ in range(MOST_ROUNDS):
        late = _two_opt(tables, scope.truck, tour, random_cuts(rng, len(tour), TRIES))
        if late == 0 or run.stop.is_set() or run.seconds_left == 0:
            break
    attempt.start_with(tour.tolist())
    return tour.tolist()


def clarke_wright(drive_min: Floats, depot: int, jobs: list[int]) -> Ints:
    """On the mean of the two directions, so that any two ends may be joined."""
    places = np.array([*jobs, depot])
    minutes = drive_min[np.ix_(places, places)]
    minutes = minutes + minutes.T
    firsts, seconds = np.triu_indices(len(jobs), 1)
    savings = minutes[-1, firsts] + minutes[-1, seconds] - minutes[firsts, seconds]
    order = np.argsort(-savings, kind="stable")
    return places[_joined(len(jobs), firsts[order], seconds[order])]


@jit
def _joined(count: int, firsts: Ints, seconds: Ints) -> Ints:
    """Joins the pairs in turn, wherever both are ends of different paths."""
    links, degree, far_end = np.full((count, 2), -1), np.zeros(count, np.int64), np.arange(count)
    here = 0
    for pair in range(len(firsts)):
        one, other = firsts[pair], seconds[pair]
        if degree[one] < 2 and degree[other] < 2 and far_end[one] != other:
            here, there = far_end[one], far_end[other]
            far_end[here], far_end[there] = there, here
            links[one, degree[one]], links[other, degree[other]] = other, one
            degree[one], degree[other] = degree[one] + 1, degree[other] + 1
    tour, before = np.empty(count, np.int64), -1
    for position in range(count):
        tour[position] = here
        before, here = here, links[here, 1] if links[here, 0] == before else links[here, 0]
    return tour


@jit_no_alloc
def lateness_and_finish(tables: VehicleTables, truck: int, tour: Ints) -> tuple[float, float]:
    """Of the truck alone. Negative entries, SA_02's markers, are passed over."""
    shift = tables.trucks[truck]
    here, time, late = np.int64(shift.depot), shift.opens, 0.0
    for job in tour:
        if job >= 0:
            time, missed = serve(tables, job, time + tables.drive_min[here, job])
            here, late = job, late + missed
    time += tables.drive_min[here, shift.depot]
    return late + (time - shift.closes if time > shift.closes else 0.0), time


@jit_no_alloc
def _two_opt(tables: VehicleTables, truck: int, tour: Ints, cuts: Ints) -> float:
    """Keeps each reversal that is less late, or no later and quicker. Returns the lateness."""
    late, finish = lateness_and_finish(tables, truck, tour)
    for row in range(len(cuts)):
        reverse(tour, cuts[row, 0], cuts[row, 1])
        new_late, new_finish = lateness_and_finish(tables, truck, tour)
        if new_late < late or (new_late == late and new_finish < finish):
            late, finish = new_late, new_finish
        else:
            reverse(tour, cuts[row, 0], cuts[row, 1])
    return late
