"""Confines the search to a region, so that an iteration costs the same on a day of any size."""

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.search.editing import close_up, link, reset_step
from planner.modes.truck_drone.search.repair import repair
from planner.modes.truck_drone.search.sorties import air_min
from planner.modes.truck_drone.search.state import (
    HIDDEN,
    UNASSIGNED,
    State,
    clear_touched,
    clear_unassigned,
    list_unassigned,
    step_at,
    tables_of,
)
from planner.modes.truck_drone.search.timing import time_backward
from planner.modes.truck_drone.steps import HOLD, JOB, KIND, LAUNCH, RECOVER, RELOAD, TRUCK, Steps
from planner.modes.truck_drone.tables import EPSILON, Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_no_alloc, plain_bool, plain_int


def can_fold(instance: Instance) -> bool:
    """Whether a HOLD can stand for part of a route. If not, a region is made of whole routes."""
    return all(
        it.rules.foldable
        and not (it.rules.has_trips or it.rules.has_visits or it.rules.may_be_late)
        and not len(it.breaks)
        for it in instance.tables
    )


@jit_no_alloc
def freeze(
    instance: Instance,
    state: State,
    rows: Steps,
    free: NDArray[np.bool_],
    idle: NDArray[np.bool_],
    unassigned: NDArray[np.int32],
) -> bool:
    """Leaves the search the free rows of those loaded, these idle trucks and these unassigned jobs.

    A stretch that isn't free becomes one HOLD. No drone may be aloft at its ends.
    """
    for position in range(1, state.unassigned[0] + 1):
        state.steps[2 * state.unassigned[position]].truck = HIDDEN
    clear_unassigned(state)
    first = last = plain_int(0)
    for truck in range(len(state.routes)):
        route, free_rows = state.routes[truck], 0
        while last < len(rows) and rows[last, TRUCK] == truck:
            last, free_rows = last + 1, free_rows + free[last]
        route.active = route.active and (free_rows > 0 if last > first else idle[truck])
        if free_rows == 0:
            for row in range(first, last):
                if rows[row, KIND] != RELOAD:
                    state.steps[2 * rows[row, JOB]].truck = HIDDEN
        elif free_rows < last - first:
            tables = tables_of(instance, truck)
            _fold_route(tables, state, truck, free, first)
            if not repair(tables, state, truck, plain_bool(False), plain_bool(False)):
                return False
        first = last
    clear_touched(state)
    for position in range(len(unassigned)):
        state.steps[2 * unassigned[position]].truck = UNASSIGNED
        list_unassigned(state, plain_int(unassigned[position]))
    return True


@jit_inner
def _fold_route(
    tables: VehicleTables, state: State, truck: int, free: NDArray[np.bool_], first_row: int
) -> None:
    index, rows = plain_int(1), state.routes[truck].length - 2
    while index <= rows:
        last = index
        if not free[first_row + index - 1]:
            while last < rows and not free[first_row + last]:
                last += 1
            _fold(tables, state, truck, index, last, first_row + last - 1)
        index = last + 1
    close_up(tables, state, truck)
    _guard_holds(tables, state, truck)
    link(tables, state, truck)


@jit_inner
def _fold(tables: VehicleTables, state: State, truck: int, first: int, last: int, row: int) -> None:
    hold, end = step_at(state, truck, first), step_at(state, truck, last)
    after = step_at(state, truck, last + 1)
    kept = after.remaining, after.latest
    after.remaining, after.latest = -end.drive, np.inf
    time_backward(tables, state, truck, first, last, first)
    after.remaining, after.latest = kept

    ends, earlier = end.time + end.duration, np.inf
    for index in range(first, last + 1):
        step = step_at(state, truck, index)
        if step.kind != RECOVER:
            earlier = min(earlier, _time_since_opening(tables, state, truck, index))
        step.truck = HIDDEN if index > first else truck
    duration = ends - hold.time if earlier > EPSILON else hold.remaining
    release, deadline = ends - duration - max(earlier, 0.0), max(hold.latest, hold.time)
    if release > deadline:  # It waits for a window however late it starts.
        release, duration = deadline, ends - deadline
    leave = end.leave
    reset_step(hold, plain_int(HOLD), row, plain_int(hold.place), duration)
    hold.leave, hold.release, hold.deadline, hold.fixed = leave, release, deadline, True


@jit_inner
def _time_since_opening(tables: VehicleTables, state: State, truck: int, index: int) -> float:
    step, rules = step_at(state, truck, index), tables.rules
    job, arrives = tables.jobs[step.job], step.time
    if step.kind == LAUNCH:
        arrives += rules.launch_min + air_min(rules, tables.inbound.length_m[step.job, step.place])
    for row in range(job.first_window, job.first_window + job.window_count):
        if arrives <= tables.windows[row, 1] + EPSILON:
            return arrives - tables.windows[row, 0]
    return np.inf


@jit_inner
def _guard_holds(tables: VehicleTables, state: State, truck: int) -> None:
    """Closes the gaps outside a first or last HOLD, and fixes the serves where HOLDs end."""
    length = state.routes[truck].length
    for index in range(1, length - 1):
        hold = step_at(state, truck, index)
        if hold.kind != HOLD:
            continue
        hold.closed = index == length - 2
        step_at(state, truck, 0).closed |= index == 1
        for place in (hold.place, hold.leave):
            if not tables.rules.revisit and place < len(tables.jobs):
                state.steps[2 * place].fixed = True
