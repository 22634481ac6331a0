"""Gives a job a place at the cost of others.

A good route leaves no slack before its deadlines, so a job that needs a long detour fits nowhere.
Those that it makes late are often easier to place, by drone.
"""

import numpy as np

from planner.compiled import jit_part, plain_int
from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search.editing import describe_serve, insert_op, settle
from planner.modes.truck_drone.search.insertion import invite_trucks
from planner.modes.truck_drone.search.pricing import ENDLESS, may_leave
from planner.modes.truck_drone.search.state import NONE, UNSERVED, State, op_at, push_loose
from planner.modes.truck_drone.search.travel import drive, next_window

NOISE = 0.5


@jit_part
def crowd_in(problem: Problem, state: State) -> bool:
    """Has a truck serve the first loose job in its window, and loosens the jobs that this fails.

    The job stays on the stack. False if a fixed op is in the way.
    """
    loose = state.loose
    job_id = plain_int(loose[1])
    if loose[0] == 0 or not problem.jobs[job_id].by_truck:
        return True
    job, best, least = problem.jobs[job_id], (plain_int(NONE), plain_int(NONE)), np.inf
    invite_trucks(problem, state, job_id, plain_int(ENDLESS))
    for truck in range(len(state.routes)):
        for gap in range(state.routes[truck].size - 1 if state.routes[truck].invited else 0):
            before, after = op_at(state, truck, gap), op_at(state, truck, gap + 1)
            here, there = plain_int(before.leave), plain_int(after.place)
            free = before.time + before.duration
            start, _ = next_window(problem, job, free + drive(problem, here, job_id))
            delay = (
                start + job.truck_service_min + drive(problem, job_id, there) - free - before.drive
            )
            if (
                delay < least
                and not before.closed
                and may_leave(problem, state, truck, here, there)
            ):
                delay *= 1 + NOISE * np.random.random()
                best, least = ((truck, gap), delay) if delay < least else (best, least)
    truck, gap = best
    if truck == NONE:
        return True
    loose[1] = loose[loose[0]]
    loose[0] -= 1
    describe_serve(problem, state, job_id)
    insert_op(problem, state, truck, gap, 2 * job_id)
    settled = settle(problem, state, truck)
    if state.ops[2 * job_id].truck != UNSERVED:
        push_loose(state, job_id)
    return settled
