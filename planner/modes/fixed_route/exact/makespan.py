"""The least time in which a stop's drones can fly a set of sorties, by backtracking."""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, Ints
from planner.runtime.compiled import jit, jit_inner

FITS, TOO_MUCH, UNDECIDED = range(3)
MARGIN_MIN = 1e-6
_MOST_NODES = 300_000
_MOST_IMPROVEMENTS = 40


class Sharing(NamedTuple):
    drone: Ints
    span: float
    proven: bool


def best_sharing(minutes: Floats, drones: int) -> Sharing:
    """`minutes` are in descending order, here and below."""
    best, load = np.zeros(len(minutes), np.int64), np.zeros(drones)
    for sortie, length in enumerate(minutes):
        best[sortie] = load.argmin()
        load[best[sortie]] += length
    span, trial = float(load.max()), best.copy()
    for _ in range(_MOST_IMPROVEMENTS):
        if (verdict := _pack(minutes, drones, span - MARGIN_MIN, trial)) != FITS:
            break
        best, span = trial.copy(), float(np.bincount(trial, minutes).max())
    return Sharing(best, span, verdict == TOO_MUCH)


def overfull_core(minutes: Floats, drones: int, limit: float) -> list[int]:
    """As few sorties as can be proven not to fit in `limit`; none if the whole can't be."""

    def overfull(chosen: list[int]) -> bool:
        return _pack(minutes[chosen], drones, limit, np.zeros(len(chosen), np.int64)) == TOO_MUCH

    core = list(range(len(minutes)))
    if not overfull(core):
        return []
    for sortie in reversed(range(len(minutes))):
        if overfull(fewer := [other for other in core if other != sortie]):
            core = fewer
    return core


def compile_now() -> None:
    best_sharing(np.ones(1), 1)


@jit
def _pack(minutes: Floats, drones: int, limit: float, chosen: Ints) -> int:
    slack = drones * limit - minutes.sum()
    if slack < -EPSILON or not len(minutes):
        return TOO_MUCH if slack < -EPSILON else FITS
    load, sortie = np.zeros(drones), 0
    chosen[0] = -1
    for _ in range(_MOST_NODES):
        if chosen[sortie] >= 0:
            load[chosen[sortie]] -= minutes[sortie]
        drone = _next_drone(load, chosen[sortie] + 1, limit - minutes[sortie])
        if drone == drones:
            sortie -= 1
            if sortie < 0:
                return TOO_MUCH
            continue
        chosen[sortie] = drone
        load[drone] += minutes[sortie]
        if sortie == len(minutes) - 1:
            return FITS
        wasted = 0.0
        for taken in load:
            if limit - taken < minutes[-1] - EPSILON:
                wasted += limit - taken
        if wasted <= slack + EPSILON:
            sortie += 1
            chosen[sortie] = -1
    return UNDECIDED


@jit_inner
def _next_drone(load: Floats, first: int, most: float) -> int:
    """Drones with equal loads are interchangeable, so only the first of them is tried."""
    for drone in range(first, len(load)):
        is_new = load[drone] <= most + EPSILON
        for earlier in range(drone):
            is_new = is_new and abs(load[earlier] - load[drone]) > EPSILON / 100
        if is_new:
            return drone
    return len(load)
