"""Moves whole stretches of routes, which taking out a few jobs at a time could hardly do."""

import numpy as np

from planner.modes.truck_drone.search.editing import describe_sortie, link
from planner.modes.truck_drone.search.loading import load_route, unload_stretch
from planner.modes.truck_drone.search.removal import clear_gap, remove_meetings, step_of
from planner.modes.truck_drone.search.state import State, mate_of, step_at, tables_of, touch
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.steps import LAUNCH, RECOVER
from planner.modes.truck_drone.tables import NONE, Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records

NEAR = 10
LONGEST_SHIFT = 25


@jit_inner
def rearrange_route(instance: Instance, state: State, seed: int, shift: bool) -> bool:
    """Makes `seed` and a neighbour adjacent, by reversing a stretch or by moving one."""
    step = step_of(state, seed)
    if step.truck < 0:
        return False
    truck, length = plain_int(step.truck), plain_int(state.routes[step.truck].length)
    other = _near_index(instance, state, seed, truck)
    if other == NONE:
        return False
    low, high, side = min(step.index, other), max(step.index, other), np.random.randint(0, 2)
    first, middle, last = low + side, high + side - 1, high + side - 1
    if shift and side:
        middle, last = high - 1, high + np.random.randint(0, LONGEST_SHIFT)
    elif shift:
        first, middle = low - np.random.randint(0, LONGEST_SHIFT), low
    first, last = max(first, 1), min(last, length - 2)
    middle = middle if shift else last
    if last <= first or middle < first or (shift and middle >= last):
        return False
    if _has_fixed(state, truck, first, last):
        return False
    for gap in (first - 1, middle, last):
        clear_gap(instance, state, truck, gap)
    tables = tables_of(instance, truck)
    _reverse(tables, state, truck, first, last)
    if shift:
        turn = first + last - middle
        _reverse(tables, state, truck, first, turn - 1)
        _reverse(tables, state, truck, turn, last)
    link(tables, state, truck)
    touch(state, truck)
    return True


@jit_inner
def _near_index(instance: Instance, state: State, seed: int, truck: int) -> int:
    """Where a random near neighbour stands in this route; now and then, one of its ends."""
    count = min(NEAR, instance.neighbours.shape[1])
    rank = np.random.randint(0, count + 1)
    if rank == count:
        return (state.routes[truck].length - 1) * np.random.randint(0, 2)
    step = step_of(state, plain_int(instance.neighbours[seed, rank]))
    return step.index if step.truck == truck and not step.fixed else NONE


@jit_inner
def _has_fixed(state: State, truck: int, first: int, last: int) -> bool:
    found = False
    for index in range(first, last + 1):
        found |= step_at(state, truck, index).fixed
    return found


@jit_part
def _reverse(tables: VehicleTables, state: State, truck: int, first: int, last: int) -> None:
    """The sorties that are left in the stretch lie wholly inside it, and are flown backwards."""
    order = state.order[truck]
    for offset in range((last - first + 1) // 2):
        order[first + offset], order[last - offset] = order[last - offset], order[first + offset]
    for index in range(first, last + 1):
        step = step_at(state, truck, index)
        if step.truck < 0 or step.kind not in (LAUNCH, RECOVER):
            continue
        if step.kind == RECOVER:
            launch = mate_of(state, step)
            _reverse_stops(state, launch)
            describe_sortie(
                tables, state, truck, launch, plain_int(step.place), plain_int(launch.place)
            )
        order[index] = step.mate


@jit_inner
def _reverse_stops(state: State, launch: Records) -> None:
    before, stop = plain_int(NONE), plain_int(launch.first_stop)
    while stop != NONE:
        following = plain_int(state.steps[2 * stop].next_stop)
        state.steps[2 * stop].next_stop = before
        before, stop = stop, following
    launch.first_stop = before


@jit_part
def exchange_stretches(instance: Instance, state: State, tuning: Tuning, seed: int) -> bool:
    """Swaps a stretch of the seed's route with one of another. Either may be empty or whole."""
    step = step_of(state, seed)
    ours, index = plain_int(step.truck), plain_int(step.index)
    if ours < 0:
        return False
    theirs, their_index = _partner(instance, state, tuning, seed, ours)
    if theirs == NONE:
        return False
    end, their_end = state.routes[ours].length - 2, state.routes[theirs].length - 2
    if _has_fixed(state, ours, plain_int(1), end) or _has_fixed(
        state, theirs, plain_int(1), their_end
    ):
        return False
    first, last, their_first, their_last = plain_int(1), end, plain_int(1), their_end
    backwards, draw = False, np.random.random()
    if their_index == NONE:  # Another vehicle takes the whole route, or its start or end.
        if draw < 0.4:
            first, last = (first, index) if draw < 0.2 else (index, last)
            their_first, their_last = (their_end + 1, their_end) if draw < 0.2 else (1, 0)
    elif draw < 0.35:  # The routes swap their ends.
        first, their_first = index + 1, their_index
    elif draw < 0.5:  # One takes both beginnings, and the other both ends.
        first, their_last, backwards = index + 1, their_index, True
    else:
        steps, their_steps = (
            np.random.randint(1, LONGEST_SHIFT),
            np.random.randint(-10, LONGEST_SHIFT),
        )
        backwards = np.random.random() < 0.5
        first = max(index - steps + 1, 1) if backwards else index
        last = index if backwards else min(index + steps - 1, end)
        their_first, their_last = their_index + 1, min(their_index + max(their_steps, 0), their_end)

    for truck, low, high in ((ours, first, last), (theirs, their_first, their_last)):
        for gap in (low - 1, high):
            if 0 < gap < state.routes[truck].length - 2:
                clear_gap(instance, state, truck, gap)
    remove_meetings(instance, state)
    if backwards:
        _reverse(tables_of(instance, ours), state, ours, first, last)
        _reverse(tables_of(instance, theirs), state, theirs, their_first, their_last)
    rows, one = state.rows, plain_int(1)
    row = unload_stretch(state, ours, one, first - 1, rows, plain_int(0))
    row = unload_stretch(state, theirs, their_first, their_last, rows, row)
    middle = unload_stretch(state, ours, last + 1, end, rows, row)
    row = unload_stretch(state, theirs, one, their_first - 1, rows, middle)
    row = unload_stretch(state, ours, first, last, rows, row)
    row = unload_stretch(state, theirs, their_last + 1, their_end, rows, row)
    load_route(tables_of(instance, ours), state, ours, rows, plain_int(0), middle)
    load_route(tables_of(instance, theirs), state, theirs, rows, middle, row)
    return True


@jit_inner
def _partner(
    instance: Instance, state: State, tuning: Tuning, seed: int, ours: int
) -> tuple[int, int]:
    """(another truck, where a neighbour of the seed stands in its route). Either may be NONE."""
    if np.random.random() < tuning.other_vehicle_chance:
        truck, spare = np.random.randint(0, len(state.routes)), state.spare_trucks
        if spare[0] > 0 and (state.routes[truck].length == 2 or np.random.random() < 0.5):
            truck = plain_int(spare[np.random.randint(1, spare[0] + 1)])
        return truck if truck != ours and state.routes[truck].active else NONE, NONE
    count = instance.neighbours.shape[1]
    for rank in range(np.random.randint(0, min(NEAR, count) + 1), count):
        step = step_of(state, plain_int(instance.neighbours[seed, rank]))
        if step.truck >= 0 and step.truck != ours:
            return plain_int(step.truck), plain_int(step.index)
    return NONE, NONE
