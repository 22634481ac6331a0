"""Between a solution's steps and the search's state."""

import numpy as np
from numpy.typing import NDArray

from planner.compiled import jit_inner, jit_no_alloc, plain_int
from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search.cost import measure
from planner.modes.truck_drone.search.editing import (
    close_up,
    describe_serve,
    describe_sortie,
    lift_job,
    link,
    reset_op,
    settle,
)
from planner.modes.truck_drone.search.state import (
    HAIR,
    UNSERVED,
    State,
    job_at,
    op_at,
    push_loose,
)
from planner.modes.truck_drone.search.timing import time_backward
from planner.modes.truck_drone.search.travel import air_min
from planner.modes.truck_drone.steps import (
    DEPART,
    HOLD,
    JOB,
    KIND,
    LAUNCH,
    PLACE,
    RECOVER,
    RETURN,
    SERVE,
    TRUCK,
    Steps,
)


@jit_no_alloc
def load(problem: Problem, state: State, steps: Steps) -> int:
    """Schedules the steps, leaving out jobs that break a rule. Returns how many those are.

    The loose stack then holds every job that is unserved but might be served.
    """
    jobs, ops = len(problem.jobs), state.ops
    for job in range(jobs):
        ops[2 * job].truck = UNSERVED
    for truck in range(len(state.routes)):
        route = state.routes[truck]
        route.size, route.load_kg, route.active = 1, 0.0, True
    for row in range(len(steps)):
        truck, kind, job = steps[row, TRUCK], steps[row, KIND], plain_int(steps[row, JOB])
        route, op_id = state.routes[truck], 2 * job + (kind == RECOVER)
        if kind == SERVE:
            describe_serve(problem, state, job)
        elif kind == LAUNCH:
            ops[op_id].place = steps[row, PLACE]
        else:
            origin = plain_int(ops[2 * job].place)
            describe_sortie(problem, state, job, origin, plain_int(steps[row, PLACE]))
        route.load_kg += problem.jobs[job].weight_kg if kind != LAUNCH else 0.0
        ops[op_id].truck, state.order[truck, route.size] = truck, op_id
        route.size += 1

    state.loose[0] = 0
    for truck in range(len(state.routes)):
        _add_ends(problem, state, truck)
        _shed_overload(problem, state, truck)
        settle(problem, state, truck)
        measure(problem, state, truck)
        state.routes[truck].touched = False
    dropped, state.loose[0] = state.loose[0], 0
    for job in range(jobs):
        if ops[2 * job].truck == UNSERVED and (
            problem.jobs[job].by_truck or problem.jobs[job].by_drone
        ):
            push_loose(state, job)
    return dropped


@jit_inner
def _add_ends(problem: Problem, state: State, truck: int) -> None:
    route, shift = state.routes[truck], problem.trucks[truck]
    first_id = 2 * len(problem.jobs) + 2 * truck
    state.order[truck, 0], state.order[truck, route.size] = first_id, first_id + 1
    route.size += 1
    for op_id, kind in ((first_id, DEPART), (first_id + 1, RETURN)):
        op = state.ops[op_id]
        reset_op(op, kind, shift.depot, 0.0)
        op.truck, op.fixed, op.time = truck, True, shift.opens
        op.deadline = op.latest = shift.closes
    link(problem, state, truck, plain_int(1), route.size - 1)


@jit_inner
def _shed_overload(problem: Problem, state: State, truck: int) -> None:
    route = state.routes[truck]
    while route.size > 2 and route.load_kg > problem.rules.capacity_kg + 1e-9:
        job = job_at(state, truck, route.size - 2)
        lift_job(problem, state, job)
        push_loose(state, job)
        close_up(problem, state, truck)


@jit_no_alloc
def unload(state: State, steps: Steps) -> int:
    """Writes the active routes and returns the number of rows. A HOLD's job is its last row."""
    rows = 0
    for truck in range(len(state.routes)):
        for index in range(1, state.routes[truck].size - 1 if state.routes[truck].active else 0):
            op = op_at(state, truck, index)
            steps[rows, TRUCK], steps[rows, KIND], steps[rows, PLACE] = truck, op.kind, op.place
            steps[rows, JOB] = op.last_row if op.kind == HOLD else job_at(state, truck, index)
            rows += 1
    return rows


@jit_no_alloc
def freeze(problem: Problem, state: State, free: NDArray[np.bool_]) -> bool:
    """Folds each stretch of rows that aren't free into one HOLD, so that a step costs the same
    on a day of any size. No drone may be aloft at a stretch's ends."""
    first_row = 0
    for truck in range(len(state.routes)):
        route = state.routes[truck]
        rows = route.size - 2
        route.active = rows == 0
        index = plain_int(1)
        while index <= rows:
            last = index
            if free[first_row + index - 1]:
                route.active = True
            else:
                while last < rows and not free[first_row + last]:
                    last += 1
                _fold(problem, state, truck, index, last, first_row + last - 1)
            index = last + 1
        first_row += rows
        close_up(problem, state, truck)
        _guard_holds(problem, state, truck)
        link(problem, state, truck, plain_int(1), route.size - 1)
        if not settle(problem, state, truck):
            return False
        measure(problem, state, truck)
    return True


@jit_inner
def _fold(problem: Problem, state: State, truck: int, first: int, last: int, row: int) -> None:
    hold, end = op_at(state, truck, first), op_at(state, truck, last)
    after = op_at(state, truck, last + 1)
    kept = after.tail, after.latest
    after.tail, after.latest = -end.drive, np.inf
    time_backward(problem, state, truck, first, last, first)
    after.tail, after.latest = kept

    ends, earlier, flown_m = end.time + end.duration, np.inf, 0.0
    for index in range(first, last + 1):
        op = op_at(state, truck, index)
        flown_m += op.flown_m
        if op.kind != RECOVER:
            earlier = min(earlier, _time_since_opening(problem, state, truck, index))
        op.truck = UNSERVED if index > first else truck
    duration = ends - hold.time if earlier > HAIR else hold.tail
    release, deadline = ends - duration - max(earlier, 0.0), max(hold.latest, hold.time)
    if release > deadline:  # It waits for a window however late it starts.
        release, duration = deadline, ends - deadline
    leave = end.leave
    reset_op(hold, HOLD, hold.place, duration)
    hold.leave, hold.release, hold.deadline, hold.flown_m = leave, release, deadline, flown_m
    hold.fixed, hold.last_row = True, row


@jit_inner
def _time_since_opening(problem: Problem, state: State, truck: int, index: int) -> float:
    op, job_id = op_at(state, truck, index), job_at(state, truck, index)
    job, rules, arrives = problem.jobs[job_id], problem.rules, op.time
    if op.kind == LAUNCH:
        arrives += rules.launch_min + air_min(rules, problem.flights.length_m[job_id, op.place])
    for row in range(job.first_window, job.first_window + job.window_count):
        if arrives <= problem.windows[row, 1] + HAIR:
            return arrives - problem.windows[row, 0]
    return np.inf


@jit_inner
def _guard_holds(problem: Problem, state: State, truck: int) -> None:
    """Keeps the search out of the route's frozen ends, and a HOLD's meeting places served."""
    size = state.routes[truck].size
    for index in range(1, size - 1):
        hold = op_at(state, truck, index)
        if hold.kind != HOLD:
            continue
        hold.closed = index == size - 2
        op_at(state, truck, 0).closed |= index == 1
        for place in (hold.place, hold.leave):
            if not problem.rules.revisit and place < len(problem.jobs):
                state.ops[2 * place].fixed = True
