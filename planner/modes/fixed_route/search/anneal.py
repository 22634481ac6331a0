"""Annealing over the customers' stops. Each move shares out both stops' sorties anew.

It goes by `Prices`, so a move concerns two stops only. Part of its cost is the drones' mean load:
most moves leave the standing time as it is, and that part tells which of them make room.
"""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Ints, Prices, Roster
from planner.modes.fixed_route.search.choices import Nearby, any_below, one_near, tolerated
from planner.modes.fixed_route.search.packing import (
    Piles,
    balance,
    busiest,
    empty_piles,
    idlest,
    put,
    refill,
)
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part

_NOBODY = -1
_MOVE_EFFORT = 40
_SWAP_SHARE = 0.5
_ANY_DRONE_SHARE = 0.2


class State(NamedTuple):
    piles: Piles
    """One for each stop, and two more on which a move is tried."""
    stop: Ints
    work: Floats
    """[stop]: the sum of its drones' loads."""
    standing: Floats
    totals: Floats
    """The standing time now, and that of `best`."""
    best: Roster


def state_of(prices: Prices, roster: Roster) -> State:
    customers, stops = prices.minutes.shape
    piles = empty_piles(stops + 2, customers, prices.drones)
    state = State(
        piles, roster.stop.copy(), np.zeros(stops), np.zeros(stops), np.zeros(2), roster.copy()
    )
    _fill(prices, state)
    return state


@jit_no_alloc
def _fill(prices: Prices, state: State) -> None:
    for customer, stop in enumerate(state.stop):
        if stop != UNSERVED:
            minutes = prices.minutes[customer, stop]
            put(state.piles, stop, customer, state.best.drone[customer], minutes)
            state.work[stop] += minutes
    for stop in range(len(state.work)):
        state.standing[stop] = _standing(prices, state.piles, stop, stop)
    state.totals[:] = state.standing.sum()


@jit_no_alloc
def anneal(
    prices: Prices, near: Nearby, state: State, effort: int, temperature: float, load_share: float
) -> None:
    customers, stops = prices.minutes.shape
    while effort > 0:
        effort -= _MOVE_EFFORT
        mover, partner = any_below(customers), _NOBODY
        if np.random.random() < _SWAP_SHARE:
            partner = one_near(near.customers[mover], customers)
            target = state.stop[partner]
        else:
            target = one_near(near.stops[mover], stops)
        origin = state.stop[mover]
        if origin == UNSERVED or target == UNSERVED:
            continue
        if origin != target:
            effort -= _move(prices, state, mover, partner, target, temperature, load_share)
        elif state.standing[origin] > _least(prices, origin, state.work[origin]) + temperature:
            effort -= _reshuffle(prices, state, mover, temperature)
        if state.totals[0] < state.totals[1] - EPSILON:
            _keep(state)


@jit_inner
def _move(
    prices: Prices,
    state: State,
    mover: int,
    partner: int,
    target: int,
    temperature: float,
    load_share: float,
) -> int:
    """Tries `mover` at `target`, and any `partner` from there in its place. Gives the effort."""
    origin, minutes = state.stop[mover], prices.minutes
    origin_work = state.work[origin] - minutes[mover, origin]
    target_work = state.work[target] + minutes[mover, target]
    if partner != _NOBODY:
        origin_work += minutes[partner, origin]
        target_work -= minutes[partner, target]
    added_work = origin_work + target_work - state.work[origin] - state.work[target]
    if added_work == np.inf:
        return 0
    allowed = state.standing[origin] + state.standing[target]
    allowed += (tolerated(temperature) - load_share * added_work / prices.drones) / (1 - load_share)
    origin_least = _least(prices, origin, origin_work)
    target_least = max(
        _least(prices, target, target_work), minutes[mover, target] - prices.credit[target]
    )
    if origin_least + target_least > allowed:
        return 0

    piles, trial = state.piles, len(state.work)
    effort = _try(prices, piles, trial, target, partner, mover, target_least, temperature)
    allowed -= _standing(prices, piles, trial, target)
    if origin_least > allowed:
        return effort
    effort += _try(prices, piles, trial + 1, origin, mover, partner, origin_least, temperature)
    if _standing(prices, piles, trial + 1, origin) <= allowed:
        _adopt(prices, state, trial, target)
        _adopt(prices, state, trial + 1, origin)
    return effort


@jit_inner
def _reshuffle(prices: Prices, state: State, mover: int, temperature: float) -> int:
    """Shakes a stop's sharing out of its local optimum."""
    stop, trial = state.stop[mover], len(state.work)
    least = _least(prices, stop, state.work[stop])
    effort = _try(prices, state.piles, trial, stop, mover, mover, least, temperature)
    if _standing(prices, state.piles, trial, stop) <= state.standing[stop]:
        _adopt(prices, state, trial, stop)
    return effort


@jit_part
def _try(
    prices: Prices,
    piles: Piles,
    trial: int,
    stop: int,
    leaving: int,
    coming: int,
    least: float,
    temperature: float,
) -> int:
    refill(piles, trial, stop, leaving)
    if coming != _NOBODY:
        at_random = coming == leaving or np.random.random() < _ANY_DRONE_SHARE
        drone = any_below(prices.drones) if at_random else idlest(piles, trial)
        put(piles, trial, coming, drone, prices.minutes[coming, stop])
    effort = balance(piles, trial, least + prices.credit[stop] + temperature / 4)
    return _MOVE_EFFORT + 2 * effort + 4 * (piles.size[trial] + prices.drones)


@jit_part
def _adopt(prices: Prices, state: State, trial: int, stop: int) -> None:
    piles = state.piles
    refill(piles, stop, trial, _NOBODY)
    for slot in range(piles.size[stop]):
        state.stop[piles.customer[stop, slot]] = stop
    standing = _standing(prices, piles, stop, stop)
    state.totals[0] += standing - state.standing[stop]
    state.standing[stop], state.work[stop] = standing, piles.load[stop].sum()


@jit_inner
def _standing(prices: Prices, piles: Piles, pile: int, stop: int) -> float:
    return max(piles.load[pile, busiest(piles, pile)] - prices.credit[stop], 0.0)


@jit_inner
def _least(prices: Prices, stop: int, work: float) -> float:
    """The standing time if the work could be shared evenly."""
    mean = work / prices.drones
    if prices.step:
        mean = prices.step * np.ceil((mean - EPSILON) / prices.step)
    return max(mean - prices.credit[stop], 0.0)


@jit_part
def _keep(state: State) -> None:
    piles = state.piles
    for stop in range(len(state.work)):
        for slot in range(piles.size[stop]):
            customer = piles.customer[stop, slot]
            state.best.stop[customer], state.best.drone[customer] = stop, piles.drone[stop, slot]
    state.totals[1] = state.totals[0]
