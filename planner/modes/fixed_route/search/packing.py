"""Sharing a stop's sorties among its drones, so that the busiest is done early."""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, Ints
from planner.runtime.compiled import jit_inner, jit_part


class Piles(NamedTuple):
    """A row for each pile of sorties. The first `size[pile]` slots of a row are in use."""

    size: Ints
    customer: Ints
    drone: Ints
    minutes: Floats
    load: Floats
    """[pile, drone]: the sum of its minutes."""


def empty_piles(piles: int, slots: int, drones: int) -> Piles:
    return Piles(
        np.zeros(piles, np.int64),
        np.zeros((piles, slots), np.int64),
        np.zeros((piles, slots), np.int64),
        np.zeros((piles, slots)),
        np.zeros((piles, drones)),
    )


@jit_inner
def put(piles: Piles, pile: int, customer: int, drone: int, minutes: float) -> None:
    slot = piles.size[pile]
    piles.customer[pile, slot], piles.drone[pile, slot] = customer, drone
    piles.minutes[pile, slot] = minutes
    piles.load[pile, drone] += minutes
    piles.size[pile] += 1


@jit_inner
def refill(piles: Piles, pile: int, source: int, without: int) -> None:
    """Makes `pile` a copy of `source`, but for one customer."""
    piles.size[pile] = 0
    piles.load[pile] = 0.0
    for slot in range(piles.size[source]):
        customer = piles.customer[source, slot]
        if customer != without:
            put(piles, pile, customer, piles.drone[source, slot], piles.minutes[source, slot])


@jit_inner
def idlest(piles: Piles, pile: int) -> int:
    best = 0
    for drone in range(1, piles.load.shape[1]):
        if piles.load[pile, drone] < piles.load[pile, best]:
            best = drone
    return best


@jit_inner
def busiest(piles: Piles, pile: int) -> int:
    best = 0
    for drone in range(1, piles.load.shape[1]):
        if piles.load[pile, drone] > piles.load[pile, best]:
            best = drone
    return best


@jit_part
def balance(piles: Piles, pile: int, enough: float) -> int:
    """Relieves the busiest drone until its load is `enough`, or nothing helps. Gives the effort."""
    effort = 0
    while True:
        top = busiest(piles, pile)
        if piles.load[pile, top] <= enough + EPSILON:
            return effort
        relieved = False
        for slot in range(piles.size[pile]):
            if piles.drone[pile, slot] == top:
                effort += piles.size[pile]
                relieved = _hand_over(piles, pile, slot)
                if relieved:
                    break
        if not relieved:
            return effort


@jit_inner
def _hand_over(piles: Piles, pile: int, slot: int) -> bool:
    """Gives a sortie to another drone, or trades it for a shorter one, whichever evens most."""
    load, drone, minutes = piles.load[pile], piles.drone[pile], piles.minutes[pile]
    giver, taker, traded = drone[slot], idlest(piles, pile), -1
    gain = min(minutes[slot], load[giver] - load[taker] - minutes[slot])
    for other in range(piles.size[pile]):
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
