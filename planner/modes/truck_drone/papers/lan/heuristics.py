"""Lan's `savings`, `naive`, `sa1`, `sa2` and `sa3` (his chapters 3 and 4)."""

import itertools
import math
import random
from collections.abc import Callable

import numpy as np

from planner.model import Plan, Scenario
from planner.modes.run import Run
from planner.modes.truck_drone.halts import with_halts
from planner.modes.truck_drone.papers.attempt import Attempt
from planner.modes.truck_drone.papers.lan.annealing import compile_annealing, levels
from planner.modes.truck_drone.papers.lan.fitting import course_of, fit, truck_waits
from planner.modes.truck_drone.papers.lan.picking import Draft, Picker
from planner.modes.truck_drone.papers.lan.savings import begin_with_savings
from planner.modes.truck_drone.papers.layout import NO_PLACE, SortiePositions
from planner.modes.truck_drone.papers.scope import Abilities
from planner.modes.truck_drone.papers.tours import random_cuts

NAIVE_TRIALS = 1000
BATCH = 50
"""Drafts wait for each other, so that the halts of all their legs are worked out in one go."""


def savings(scenario: Scenario, run: Run) -> Plan:
    attempt = Attempt(scenario, run, Abilities(most_drones=0))
    attempt.offer(begin_with_savings(attempt, np.random.default_rng(run.seed)))
    return attempt.plan()


def naive(scenario: Scenario, run: Run) -> Plan:
    attempt, rng = Attempt(scenario, run, Abilities(most_drones=1)), np.random.default_rng(run.seed)
    picker = Picker(attempt.day.tables, attempt.scope, random.Random(run.seed))
    start = begin_with_savings(attempt, rng)
    trials = NAIVE_TRIALS if run.iterations is None else min(NAIVE_TRIALS, run.iterations)
    cuts = random_cuts(rng, len(start), trials).tolist()
    for done in range(0, trials, BATCH):
        if run.over(done):
            break
        drafts = [
            picker.naive(start[:first] + start[first : last + 1][::-1] + start[last + 1 :])
            for first, last in cuts[done : done + BATCH]
        ]
        _offer(attempt, drafts, fitted=False)
        attempt.report(done + len(drafts))
    return attempt.plan()


def sa1(scenario: Scenario, run: Run) -> Plan:
    return _anneal(Attempt(scenario, run, Abilities(most_drones=1)), Picker.sa1)


def sa2(scenario: Scenario, run: Run) -> Plan:
    attempt = Attempt(scenario, run, Abilities(most_drones=math.inf))
    return _anneal(attempt, Picker.sa2, with_markers=True)


def sa3(scenario: Scenario, run: Run) -> Plan:
    return _anneal(Attempt(scenario, run, Abilities(most_drones=math.inf)), Picker.sa3)


def _anneal(
    attempt: Attempt, transform: Callable[[Picker, list[int]], Draft], *, with_markers: bool = False
) -> Plan:
    run, tables, scope = attempt.run, attempt.day.tables, attempt.scope
    rng, picker = np.random.default_rng(run.seed), Picker(tables, scope, random.Random(run.seed))
    _compile(attempt)
    start = begin_with_savings(attempt, rng)
    start = picker.with_markers(start) if with_markers else start

    def offer(tours: list[list[int]]) -> None:
        # Where no sortie pays, his results are those of the annealed tour alone.
        attempt.offer([job for job in tours[-1] if job >= 0])
        _offer(attempt, [transform(picker, tour) for tour in tours], fitted=True)

    offer([start])
    waiting: list[list[int]] = []
    for done, records in enumerate(levels(tables, scope.truck, np.array(start, np.int64), rng), 1):
        waiting += records.tolist()
        while len(waiting) >= BATCH and not run.over():
            offer(waiting[:BATCH])
            del waiting[:BATCH]
        attempt.report(done)
        if run.over(done):
            break
    if waiting:
        offer(waiting[-1:] if run.over() else waiting)
    return attempt.plan()


def _offer(attempt: Attempt, drafts: list[Draft], *, fitted: bool) -> None:
    halts = attempt.scope.halts
    if halts:
        legs = {leg for draft in drafts for leg in itertools.pairwise(draft.stops)}
        tables = attempt.day.tables
        if not tables.rules.halts_per_leg or any(tables.first_halt[leg] < 0 for leg in legs):
            attempt.day = with_halts(attempt.day, legs)
    tables = attempt.day.tables
    for stops, sorties in drafts:
        course = course_of(tables, stops, halts)
        if fitted:
            rows, lands = np.array(sorties, np.int64).reshape(-1, 4), np.empty(len(sorties))
            fit(tables, course, rows, lands)
            sorties = list(
                map(SortiePositions._make, rows[np.argsort(lands, kind="stable")].tolist())
            )
        attempt.offer(course.points.tolist(), sorties)


def _compile(attempt: Attempt) -> None:
    tables, depot = attempt.day.tables, attempt.scope.depot
    compile_annealing(tables)
    fit(tables, course_of(tables, [depot, depot], 0), np.empty((0, 4), np.int64), np.empty(0))
    truck_waits(tables, 0, NO_PLACE, NO_PLACE, 0.0)
