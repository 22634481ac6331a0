"""Sharing a stop's sorties among its drones, so that the busiest is done early."""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, Ints
from planner.runtime.compiled import jit_inner, jit_part


class Packings(NamedTuple):
    """Each row holds the sorties of one stop. The first `size[row]` slots are in use."""

    size: Ints
    customer: Ints
    drone: Ints
    minutes: Floats
    load: Floats
    """[row, drone]: the sum of its minutes."""


def empty_packings(rows: int, slots: int, drones: int) -> Packings:
    return Packings(
        np.zeros(rows, np.int64),
        np.zeros((rows, slots), np.int64),
        np.zeros((rows, slots), np.int64),
        np.zeros((rows, slots)),
        np.zeros((rows, drones)),
    )


@jit_inner
def put(packings: Packings, row: int, customer: int, drone: int, minutes: float) -> None:
    slot = packings.size[row]
    packings.customer[row, slot], packings.drone[row, slot] = customer, drone
    packings.minutes[row, slot] = minutes
    packings.load[row, drone] += minutes
    packings.size[row] += 1


@jit_inner
def refill(packings: Packings, row: int, source: int, without: int) -> None:
    """Makes `row` a copy of `source`, but for one customer."""
    packings.size[row] = 0
    packings.load[row] = 0.0
    for slot in range(packings.size[source]):
        customer = packings.customer[source, slot]
        if customer != without:
            put(
                packings,
                row,
                customer,
                packings.drone[source, slot],
                packings.minutes[source, slot],
            )


@jit_inner
def idlest(packings: Packings, row: int) -> int:
    best = 0
    for drone in range(1, packings.load.shape[1]):
        if packings.load[row, drone] < packings.load[row, best]:
            best = drone
    return best


@jit_inner
def busiest(packings: Packings, row: int) -> int:
    best = 0
    for drone in range(1, packings.load.shape[1]):
        if packings.load[row, drone] > packings.load[row, best]:
            best = drone
    return best


@jit_part
def balance(packings: Packings, row: int, enough: float) -> int:
    """Relieves the busiest drone until its load is `enough`, or nothing helps. Gives the effort."""
    effort = 0
    while True:
        top = busiest(packings, row)
        if packings.load[row, top] <= enough + EPSILON:
            return effort
        relieved = False
        for slot in range(packings.size[row]):
            if packings.drone[row, slot] == top:
                effort += packings.size[row]
                relieved = _hand_over(packings, row, slot)
                if relieved:
                    break
        if not relieved:
            return effort


@jit_inner
def _hand_over(packings: Packings, row: int, slot: int) -> bool:
    """Gives a sortie to another drone, or trades it for a shorter one, whichever evens most."""
    load, drone, minutes = packings.load[row], packings.drone[row], packings.minutes[row]
    giver, taker, traded = drone[slot], idlest(packings, row), -1
    gain = min(minutes[slot], load[giver] - load[taker] - minutes[slot])
    for other in range(packings.size[row]):
        shift = minutes[slot] - minutes[other]
        other_gain = min(shift, load[giver] - load[drone[other]] - shift)
        if other_gain > gain:
            gain, traded = other_gain, other
    if gain <= EPSILON * (1 + load[giver]):
        return False
    shift = minutes[slot]
    if traded >= 0:
        taker, shift = drone[traded], shift - minutes[traded]
        drone[traded] = giver
    drone[slot] = taker
    load[giver] -= shift
    load[taker] += shift
    return True
