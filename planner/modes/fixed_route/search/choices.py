"""Random choices that favour what is near."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import Ints
from planner.runtime.compiled import jit_inner, jit_no_alloc

_NEAR_CUSTOMERS = 40
_NEAR_STOPS = 6
_ANYWHERE_SHARE = 0.05


class Nearby(NamedTuple):
    """Both by customer, the nearest first."""

    customers: Ints
    stops: Ints


def nearby(customers_xy: Floats, minutes: Floats) -> Nearby:
    ranks = range(1, min(_NEAR_CUSTOMERS, len(customers_xy)) + 1)
    customers = KDTree(customers_xy).query(customers_xy, list(ranks))[1]
    stops = np.argsort(minutes, axis=1, kind="stable")[:, :_NEAR_STOPS]
    return Nearby(*(np.ascontiguousarray(table, np.int64) for table in (customers, stops)))


@jit_no_alloc
def reseed(seed: int) -> None:
    """Compiled code has one random source for each thread."""
    np.random.seed(seed)


@jit_inner
def any_below(count: int) -> int:
    return int(np.random.random() * count)


@jit_inner
def one_near(nearest: Ints, count: int) -> int:
    """Mostly one of the first of `nearest`; now and then any number below `count`."""
    draw = np.random.random()
    if draw < _ANYWHERE_SHARE:
        return any_below(count)
    draw = (draw - _ANYWHERE_SHARE) / (1 - _ANYWHERE_SHARE)
    return nearest[min(int(draw * draw * len(nearest)), len(nearest) - 1)]


@jit_inner
def tolerated(temperature: float) -> float:
    """By how much a move may be worse."""
    return -temperature * np.log(1.0 - np.random.random())
