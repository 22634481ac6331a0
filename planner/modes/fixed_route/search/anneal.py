"""Annealing over the customers' stops. Each move shares out both stops' sorties anew.

It goes by `SortieCosts`, so a move concerns two stops only. Most moves leave the standing time as
it is, so the drones' mean load is part of the cost: it tells which of them make room.
"""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Assignment, Ints, SortieCosts
from planner.modes.fixed_route.search.choices import Nearby, any_below, one_near, tolerated
from planner.modes.fixed_route.search.packing import (
    Packings,
    balance,
    busiest,
    empty_packings,
    idlest,
    put,
    refill,
)
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part

_NO_CUSTOMER = -1
_MOVE_EFFORT = 40
_SWAP_SHARE = 0.5
_ANY_DRONE_SHARE = 0.2


class State(NamedTuple):
    packings: Packings
    """One for each stop, and two more on which a move is tried."""
    stop: Ints
    work: Floats
    """[stop]: the sum of its drones' loads."""
    standing: Floats
    totals: Floats
    """The standing time now, and that of `best`."""
    best: Assignment


def state_of(costs: SortieCosts, assignment: Assignment) -> State:
    customers, stops = costs.minutes.shape
    packings = empty_packings(stops + 2, customers, costs.drones)
    state = State(
        packings,
        assignment.stop.copy(),
        np.zeros(stops),
        np.zeros(stops),
        np.zeros(2),
        assignment.copy(),
    )
    _fill(costs, state)
    return state


@jit_no_alloc
def _fill(costs: SortieCosts, state: State) -> None:
    for customer, stop in enumerate(state.stop):
        if stop != UNSERVED:
            minutes = costs.minutes[customer, stop]
            put(state.packings, stop, customer, state.best.drone[customer], minutes)
            state.work[stop] += minutes
    for stop in range(len(state.work)):
        state.standing[stop] = _standing(costs, state.packings, stop, stop)
    state.totals[:] = state.standing.sum()


@jit_no_alloc
def anneal(
    costs: SortieCosts,
    near: Nearby,
    state: State,
    effort: int,
    temperature: float,
    load_share: float,
) -> None:
    customers, stops = costs.minutes.shape
    while effort > 0:
        effort -= _MOVE_EFFORT
        mover, partner = any_below(customers), _NO_CUSTOMER
        if np.random.random() < _SWAP_SHARE:
            partner = one_near(near.customers[mover], customers)
            target = state.stop[partner]
        else:
            target = one_near(near.stops[mover], stops)
        origin = state.stop[mover]
        if origin == UNSERVED or target == UNSERVED:
            continue
        if origin != target:
            effort -= _move(costs, state, mover, partner, target, temperature, load_share)
        elif state.standing[origin] > _least(costs, origin, state.work[origin]) + temperature:
            effort -= _reshuffle(costs, state, mover, temperature)
        if state.totals[0] < state.totals[1] - EPSILON:
            _keep(state)


@jit_inner
def _move(
    costs: SortieCosts,
    state: State,
    mover: int,
    partner: int,
    target: int,
    temperature: float,
    load_share: float,
) -> int:
    """Tries `mover` at `target`, and any `partner` from there in its place. Gives the effort."""
    origin, minutes = state.stop[mover], costs.minutes
    origin_work = state.work[origin] - minutes[mover, origin]
    target_work = state.work[target] + minutes[mover, target]
    if partner != _NO_CUSTOMER:
        origin_work += minutes[partner, origin]
        target_work -= minutes[partner, target]
    added_work = origin_work + target_work - state.work[origin] - state.work[target]
    if added_work == np.inf:
        return 0
    allowed = state.standing[origin] + state.standing[target]
    allowed += (tolerated(temperature) - load_share * added_work / costs.drones) / (1 - load_share)
    origin_least = _least(costs, origin, origin_work)
    target_least = max(
        _least(costs, target, target_work), minutes[mover, target] - costs.credit[target]
    )
    if origin_least + target_least > allowed:
        return 0

    packings, trial = state.packings, len(state.work)
    effort = _try(costs, packings, trial, target, partner, mover, target_least, temperature)
    allowed -= _standing(costs, packings, trial, target)
    if origin_least > allowed:
        return effort
    effort += _try(costs, packings, trial + 1, origin, mover, partner, origin_least, temperature)
    if _standing(costs, packings, trial + 1, origin) <= allowed:
        _adopt(costs, state, trial, target)
        _adopt(costs, state, trial + 1, origin)
    return effort


@jit_inner
def _reshuffle(costs: SortieCosts, state: State, mover: int, temperature: float) -> int:
    """Shakes a stop's sharing out of its local optimum."""
    stop, trial = state.stop[mover], len(state.work)
    least = _least(costs, stop, state.work[stop])
    effort = _try(costs, state.packings, trial, stop, mover, mover, least, temperature)
    if _standing(costs, state.packings, trial, stop) <= state.standing[stop]:
        _adopt(costs, state, trial, stop)
    return effort


@jit_part
def _try(
    costs: SortieCosts,
    packings: Packings,
    trial: int,
    stop: int,
    leaving: int,
    coming: int,
    least: float,
    temperature: float,
) -> int:
    refill(packings, trial, stop, leaving)
    if coming != _NO_CUSTOMER:
        at_random = coming == leaving or np.random.random() < _ANY_DRONE_SHARE
        drone = any_below(costs.drones) if at_random else idlest(packings, trial)
        put(packings, trial, coming, drone, costs.minutes[coming, stop])
    effort = balance(packings, trial, least + costs.credit[stop] + temperature / 4)
    return _MOVE_EFFORT + 2 * effort + 4 * (packings.size[trial] + costs.drones)


@jit_part
def _adopt(costs: SortieCosts, state: State, trial: int, stop: int) -> None:
    packings = state.packings
    refill(packings, stop, trial, _NO_CUSTOMER)
    for slot in range(packings.size[stop]):
        state.stop[packings.customer[stop, slot]] = stop
    standing = _standing(costs, packings, stop, stop)
    state.totals[0] += standing - state.standing[stop]
    state.standing[stop], state.work[stop] = standing, packings.load[stop].sum()


@jit_inner
def _standing(costs: SortieCosts, packings: Packings, row: int, stop: int) -> float:
    return max(packings.load[row, busiest(packings, row)] - costs.credit[stop], 0.0)


@jit_inner
def _least(costs: SortieCosts, stop: int, work: float) -> float:
    """The standing time if the work could be shared evenly."""
    mean = work / costs.drones
    if costs.step:
        mean = costs.step * np.ceil((mean - EPSILON) / costs.step)
    return max(mean - costs.credit[stop], 0.0)


@jit_part
def _keep(state: State) -> None:
    packings = state.packings
    for stop in range(len(state.work)):
        for slot in range(packings.size[stop]):
            customer = packings.customer[stop, slot]
            state.best.stop[customer], state.best.drone[customer] = stop, packings.drone[stop, slot]
    state.totals[1] = state.totals[0]
