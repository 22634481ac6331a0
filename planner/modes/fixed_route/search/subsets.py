"""The optimum under `SortieCosts` for a few customers, by dynamic programming over subsets."""

from collections.abc import Callable

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, Assignment, Ints
from planner.modes.fixed_route.day import Day
from planner.runtime.compiled import jit

MOST_CUSTOMERS = 16


def effort(day: Day) -> float:
    """Roughly the number of steps."""
    customers = len(day.servable)
    if customers > MOST_CUSTOMERS:
        return np.inf
    return len(day.stops) * min(day.instance.rules.drones, customers) * (3**customers + 5000)


def best_by_subsets(day: Day, give_up: Callable[[], bool]) -> tuple[Assignment, float] | None:
    """The most customers that the shift and the truck can hold, in the least standing time."""
    costs, rules = day.servable_costs, day.instance.rules
    minutes = costs.minutes
    drones = min(costs.drones, len(minutes))
    standing, up_to = [], [_only_nobody(len(minutes))]
    for stop, credit in enumerate(costs.credit):
        spans = _spans(minutes[:, stop], drones, give_up)
        if give_up():
            return None
        standing.append(np.maximum(spans[-1] - credit, 0.0))
        up_to.append(_combine(up_to[-1], standing[-1], False))

    fits = (up_to[-1] <= rules.most_standing_min + EPSILON) & np.isfinite(up_to[-1])
    fits &= _sums(day.instance.parcels.weight_kg[day.servable]) <= rules.capacity_kg + EPSILON
    counts = np.where(fits, _sums(np.ones(len(minutes))), -1)
    left = int(np.lexsort((up_to[-1], -counts))[0])
    assignment, least = Assignment.empty(len(day.customers)), float(up_to[-1][left])
    for stop in reversed(range(len(standing))):
        parts = _parts(left)
        here = int(parts[np.argmin(up_to[stop][left ^ parts] + standing[stop][parts])])
        left ^= here
        members = np.flatnonzero(here >> np.arange(len(minutes)) & 1)
        assignment.stop[day.servable[members]] = stop
        assignment.drone[day.servable[members]] = _share(minutes[members, stop], drones)
    return assignment, least


def _spans(
    minutes: Floats, drones: int, give_up: Callable[[], bool] = lambda: False
) -> list[Floats]:
    """[drones used][subset]: the busiest drone's least load."""
    spans = [_only_nobody(len(minutes)), _sums(minutes)]
    while len(spans) <= drones and not give_up():
        spans.append(_combine(spans[-1], spans[1], True))
    return spans


def _share(minutes: Floats, drones: int) -> Ints:
    """The drone for each sortie."""
    spans, left = _spans(minutes, drones), 2 ** len(minutes) - 1
    chosen = np.zeros(len(minutes), np.int64)
    for drone in range(drones):
        parts = _parts(left)
        others = spans[drones - drone - 1][left ^ parts]
        own = int(parts[np.argmin(np.maximum(others, spans[1][parts]))])
        chosen[own >> np.arange(len(minutes)) & 1 == 1] = drone
        left ^= own
    return chosen


def _only_nobody(customers: int) -> Floats:
    return np.where(np.arange(2**customers) == 0, 0.0, np.inf)


def _sums(values: Floats) -> Floats:
    sums = np.zeros(1)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def _parts(subset: int) -> Ints:
    """Its subsets, from the highest number down."""
    numbers = np.arange(subset, -1, -1)
    return numbers[numbers & subset == numbers]


@jit
def _combine(first: Floats, second: Floats, side_by_side: bool) -> Floats:
    """For each subset, its best split in two parts that take their time together or in turn."""
    best = first.copy()
    for subset in range(1, len(first)):
        part, least = subset, best[subset]
        while part:
            rest = first[subset ^ part]
            least = min(least, max(rest, second[part]) if side_by_side else rest + second[part])
            part = (part - 1) & subset
        best[subset] = least
    return best


def compile_now() -> None:
    _combine(np.zeros(1), np.zeros(1), True)
