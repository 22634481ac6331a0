"""Takes a few related jobs out of the routes, at times after rearranging a stretch."""

import numpy as np

from planner.compiled import jit_inner, jit_part, plain_int
from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search.editing import (
    close_up,
    describe_sortie,
    lift_job,
    link,
    settle,
)
from planner.modes.truck_drone.search.state import (
    NONE,
    UNSERVED,
    State,
    job_at,
    mate_at,
    op_at,
    push_loose,
)
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.steps import LAUNCH, RECOVER, SERVE

NEAR = 10
SHIFT_OPS = 25


@jit_part
def ruin(problem: Problem, state: State, tuning: Tuning, wild: bool, seed: int) -> bool:
    """Removes jobs round `seed` and schedules what is left. False if that proves impossible."""
    draw = np.random.random()
    keep_meetings = (
        problem.rules.revisit and wild and np.random.random() < tuning.keep_meeting_chance
    )
    rearranged = False
    if draw < tuning.reversal_chance + tuning.shift_chance:
        rearranged = _rearrange(problem, state, seed, draw < tuning.shift_chance)
    if not rearranged and draw > 1 - tuning.cluster_chance:
        _remove_cluster(problem, state, seed, np.random.randint(1, tuning.cluster_jobs + 1))
    elif not rearranged:
        _remove_strings(problem, state, tuning, seed)
    if not keep_meetings:
        _remove_meetings(problem, state)
    for truck in range(len(state.routes)):
        if state.routes[truck].touched:
            close_up(problem, state, truck)
            if not settle(problem, state, truck):
                return False
    return True


@jit_part
def _remove(problem: Problem, state: State, truck: int, first: int, last: int) -> None:
    """The jobs of all ops between these indices."""
    for index in range(max(first, 1), min(last + 1, state.routes[truck].size - 1)):
        op = op_at(state, truck, index)
        if op.truck != UNSERVED and not op.fixed:
            job = job_at(state, truck, index)
            lift_job(problem, state, job)
            push_loose(state, job)


@jit_inner
def _remove_cluster(problem: Problem, state: State, seed: int, count: int) -> None:
    for rank in range(min(count, problem.neighbours.shape[1] + 1)):
        op = state.ops[2 * (problem.neighbours[seed, rank - 1] if rank else seed)]
        if op.truck >= 0 and not op.fixed:
            _remove(problem, state, plain_int(op.truck), plain_int(op.index), plain_int(op.index))


@jit_inner
def _remove_strings(problem: Problem, state: State, tuning: Tuning, seed: int) -> None:
    strings = np.random.randint(1, tuning.strings + 1)
    for rank in range(problem.neighbours.shape[1] + 1):
        job = problem.neighbours[seed, rank - 1] if rank else seed
        op = state.ops[2 * job]
        if op.truck < 0 or op.fixed:
            continue
        if op.kind == LAUNCH and np.random.random() < 0.5:
            op = state.ops[2 * job + 1]
        length = np.random.randint(1, tuning.string_ops + 1)
        first = op.index - np.random.randint(0, length)
        _remove(problem, state, plain_int(op.truck), first, first + length - 1)
        strings -= 1
        if strings == 0:
            break


@jit_inner
def _remove_meetings(problem: Problem, state: State) -> None:
    """The sorties that leave or land where the truck no longer serves."""
    for height in range(1, state.loose[0] + 1):
        job = state.loose[height]
        served = state.ops[2 * job]
        if served.kind != SERVE:
            continue
        for truck in range(len(state.routes)):
            size = state.routes[truck].size
            if served.index >= size or state.order[truck, served.index] != 2 * job:
                continue
            first = last = plain_int(served.index)
            while op_at(state, truck, first - 1).leave == job and first > 1:
                first -= 1
            while op_at(state, truck, last + 1).place == job:
                last += 1
            if first < last:
                _remove(problem, state, truck, first, last)


@jit_inner
def _rearrange(problem: Problem, state: State, seed: int, shift: bool) -> bool:
    """Makes `seed` and a neighbour adjacent, by reversing a stretch or by moving one."""
    op = state.ops[2 * seed]
    if op.truck < 0:
        return False
    truck, size = plain_int(op.truck), plain_int(state.routes[op.truck].size)
    other = _near_index(problem, state, seed, truck)
    if other == NONE:
        return False
    low, high, side = min(op.index, other), max(op.index, other), np.random.randint(0, 2)
    first, middle, last = low + side, high + side - 1, high + side - 1
    if shift and side:
        middle, last = high - 1, high + np.random.randint(0, SHIFT_OPS)
    elif shift:
        first, middle = low - np.random.randint(0, SHIFT_OPS), low
    first, last = max(first, 1), min(last, size - 2)
    middle = middle if shift else last
    if last <= first or middle < first or (shift and middle >= last):
        return False
    for index in range(first, last + 1):
        if op_at(state, truck, index).fixed:
            return False
    for gap in (first - 1, middle, last):
        _remove_sorties_over(problem, state, truck, gap)
        reach = np.random.randint(0, 3)
        _remove(problem, state, truck, gap + 1 - reach, gap + reach)
    _reverse(problem, state, truck, first, last)
    if shift:
        turn = first + last - middle
        _reverse(problem, state, truck, first, turn - 1)
        _reverse(problem, state, truck, turn, last)
    state.routes[truck].touched = True
    return True


@jit_inner
def _near_index(problem: Problem, state: State, seed: int, truck: int) -> int:
    """Where a random near neighbour stands in this route; now and then, one of its ends."""
    count = min(NEAR, problem.neighbours.shape[1])
    rank = np.random.randint(0, count + 1)
    if rank == count:
        return (state.routes[truck].size - 1) * np.random.randint(0, 2)
    op = state.ops[2 * problem.neighbours[seed, rank]]
    return op.index if op.truck == truck and not op.fixed else NONE


@jit_inner
def _remove_sorties_over(problem: Problem, state: State, truck: int, gap: int) -> None:
    aloft, index = op_at(state, truck, gap).aloft, gap
    while aloft > 0 and index > 0:
        if op_at(state, truck, index).kind == LAUNCH and mate_at(state, truck, index).index > gap:
            _remove(problem, state, truck, index, index)
            aloft -= 1
        index -= 1


@jit_part
def _reverse(problem: Problem, state: State, truck: int, first: int, last: int) -> None:
    """The sorties that are left in the stretch lie wholly inside it, and are flown backwards."""
    order = state.order[truck]
    for offset in range((last - first + 1) // 2):
        order[first + offset], order[last - offset] = order[last - offset], order[first + offset]
    for index in range(first, last + 1):
        op = op_at(state, truck, index)
        if op.truck == UNSERVED or op.kind == SERVE:
            continue
        if op.kind == RECOVER:
            origin, target = plain_int(op.place), plain_int(mate_at(state, truck, index).place)
            describe_sortie(problem, state, job_at(state, truck, index), origin, target)
        order[index] ^= 1
    link(problem, state, truck, first, last + 1)
