"""Tangpattanakul's fast simulated annealing."""

import math

import numpy as np

from planner.model import Plan, Scenario
from planner.modes.air_taxi.arrays import Ints
from planner.modes.air_taxi.papers.archive import Archive
from planner.modes.run import Run

FIRST_TEMPERATURE = 100.0
PATIENCE = 1000


def solve(scenario: Scenario, run: Run) -> Plan:
    archive = Archive(scenario, run)
    run.start_clock()
    if archive.trips:
        _anneal(archive, run)
    return archive.plan()


def _anneal(archive: Archive, run: Run) -> None:
    """A solution is the order in which the trips are assigned, and the taxi for each."""
    rng = np.random.default_rng(run.seed)
    order, taxi_of = np.arange(archive.trips), rng.integers(archive.taxis, size=archive.trips)
    current, iteration, stalled = archive.evaluate(order, taxi_of[order], 0), 0, 0
    while stalled < PATIENCE and not run.over(iteration):
        best, temperature = archive.minutes, FIRST_TEMPERATURE / (iteration + 1)
        new_order, new_taxi_of = _perturbed(order, taxi_of, archive.taxis, rng)
        minutes = archive.evaluate(new_order, new_taxi_of[new_order], iteration)
        if minutes >= current or rng.random() < math.exp((minutes - current) / temperature):
            order, taxi_of, current = new_order, new_taxi_of, minutes
        iteration, stalled = iteration + 1, 0 if archive.minutes > best else stalled + 1


def _perturbed(
    order: Ints, taxi_of: Ints, taxis: int, rng: np.random.Generator
) -> tuple[Ints, Ints]:
    """Another taxi for one trip, or two trips change places in the order."""
    one, other = rng.integers(len(order), size=2)
    if taxis > 1 and rng.random() < 0.5:
        taxi_of = taxi_of.copy()
        taxi_of[one] = (taxi_of[one] + rng.integers(1, taxis)) % taxis
    else:
        order = order.copy()
        order[one], order[other] = order[other], order[one]
    return order, taxi_of
