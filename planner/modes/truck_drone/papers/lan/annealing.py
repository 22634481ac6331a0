"""Lan's annealing framework (Algorithm 2). It sees only the truck's tour, never the drones."""

from collections.abc import Iterator

import numpy as np

from planner.geo.projection import Floats
from planner.modes.truck_drone.papers.lan.savings import lateness_and_finish
from planner.modes.truck_drone.papers.tours import Ints, random_cuts, reverse
from planner.modes.truck_drone.tables import VehicleTables
from planner.runtime.compiled import jit_inline, jit_no_alloc

# His Table 6.
COOLING = 0.99
MOVES_PER_LEVEL = 1000
LATENESS_WEIGHT = 1.0
LAST_TEMPERATURE_MIN = 1 / 60
"""His 1.0 has no unit. As a minute it would end far too hot to give his results."""

_TIE_MIN = 1e-9


def levels(
    tables: VehicleTables, truck: int, start: Ints, rng: np.random.Generator
) -> Iterator[Ints]:
    """Anneals, and yields for each temperature the tours that matched or beat the best so far."""
    tour, records = start.copy(), np.empty((MOVES_PER_LEVEL, len(start)), np.int64)
    cuts = random_cuts(rng, len(tour), MOVES_PER_LEVEL)
    temperature, best = _largest_change(tables, truck, tour, cuts), np.inf
    while temperature > LAST_TEMPERATURE_MIN:
        cuts = random_cuts(rng, len(tour), MOVES_PER_LEVEL)
        # A rise below such a draw has the probability that Metropolis asks for.
        allowed = rng.exponential(temperature, MOVES_PER_LEVEL)
        count, best = _level(tables, truck, tour, cuts, allowed, best, records)
        yield records[:count].copy()
        temperature *= COOLING


def compile_annealing(tables: VehicleTables) -> None:
    tour, no_rows = np.empty(0, np.int64), np.empty((0, 2), np.int64)
    _level(
        tables, 0, tour, no_rows, np.empty(0), _largest_change(tables, 0, tour, no_rows), no_rows
    )


@jit_inline
def _cost(tables: VehicleTables, truck: int, tour: Ints) -> float:
    late, finish = lateness_and_finish(tables, truck, tour)
    return finish + LATENESS_WEIGHT * late


@jit_no_alloc
def _largest_change(tables: VehicleTables, truck: int, tour: Ints, cuts: Ints) -> float:
    cost, largest = _cost(tables, truck, tour), 0.0
    for row in range(len(cuts)):
        reverse(tour, cuts[row, 0], cuts[row, 1])
        change = abs(_cost(tables, truck, tour) - cost)
        largest = change if largest < change < np.inf else largest
        reverse(tour, cuts[row, 0], cuts[row, 1])
    return largest


@jit_no_alloc
def _level(
    tables: VehicleTables,
    truck: int,
    tour: Ints,
    cuts: Ints,
    allowed: Floats,
    best: float,
    records: Ints,
) -> tuple[int, float]:
    """(how many rows of `records` it filled, the best cost so far)."""
    cost, count = _cost(tables, truck, tour), 0
    best = min(best, cost)
    for row in range(len(cuts)):
        reverse(tour, cuts[row, 0], cuts[row, 1])
        new_cost = _cost(tables, truck, tour)
        if new_cost > cost + allowed[row]:
            reverse(tour, cuts[row, 0], cuts[row, 1])
            continue
        cost = new_cost
        if cost <= best + _TIE_MIN:
            for position in range(len(tour)):
                records[count, position] = tour[position]
            count, best = count + 1, min(best, cost)
    return count, best
