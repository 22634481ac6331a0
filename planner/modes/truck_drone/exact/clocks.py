"""All the times at which a sequence of steps can be carried out, as differences between clocks.

A launch may have to be put off for the battery's sake, so earliest times alone don't tell what a
sequence allows. `gaps[a, b]` is the least that clock `a` can lie after clock `b`, and the matrix
is kept closed under chaining (a difference-bound matrix).
"""

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.tables import EPSILON
from planner.runtime.compiled import jit_inner, jit_part

Gaps = NDArray[np.float64]

ZERO, DRIVER, FIRST_DRONE = range(3)
"""A drone's clock is its launch while it is aloft, and the end of its charge while aboard."""


@jit_part
def require(gaps: Gaps, later: int, earlier: int, minutes: float) -> bool:
    """Adds that `later` is at least `minutes` after `earlier`. False if that can't be."""
    if minutes <= gaps[later, earlier]:
        return True
    if minutes + gaps[earlier, later] > EPSILON:
        return False
    minutes = min(minutes, -gaps[earlier, later])
    for a in range(len(gaps)):
        for b in range(len(gaps)):
            if a != b:
                gaps[a, b] = max(gaps[a, b], gaps[a, later] + minutes + gaps[earlier, b])
    return True


@jit_inner
def confine(gaps: Gaps, clock: int, first: float, last: float) -> bool:
    return require(gaps, clock, ZERO, first) and require(gaps, ZERO, clock, -last)


@jit_inner
def advance(gaps: Gaps, clock: int, minutes: float) -> None:
    """Moves a clock on by `minutes` or more."""
    for other in range(len(gaps)):
        if other != clock:
            gaps[clock, other] += minutes
            gaps[other, clock] = -np.inf


@jit_inner
def set_to_driver(gaps: Gaps, clock: int) -> None:
    for other in range(len(gaps)):
        gaps[clock, other], gaps[other, clock] = gaps[DRIVER, other], gaps[other, DRIVER]
    gaps[clock, clock] = gaps[clock, DRIVER] = gaps[DRIVER, clock] = 0.0


@jit_inner
def swap(gaps: Gaps, one: int, two: int) -> None:
    for other in range(len(gaps)):
        gaps[one, other], gaps[two, other] = gaps[two, other], gaps[one, other]
    for other in range(len(gaps)):
        gaps[other, one], gaps[other, two] = gaps[other, two], gaps[other, one]


@jit_inner
def restart(gaps: Gaps, time: float) -> None:
    """Every clock may be anything from `time` on."""
    for a in range(len(gaps)):
        for b in range(len(gaps)):
            gaps[a, b] = 0.0 if a == b else time if b == ZERO else -np.inf


@jit_inner
def allows_all_of(gaps: Gaps, other: Gaps) -> bool:
    for a in range(len(gaps)):
        for b in range(len(gaps)):
            if gaps[a, b] > other[a, b] + EPSILON / 10:
                return False
    return True
