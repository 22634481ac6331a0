"""One truck serves a lock's jobs in their order, and none of its other customers between them.

Launches, recoveries, breaks and reloads may come between, and so may jobs that are left out.
"""

from planner.modes.truck_drone.search.state import State, label_at, step_at
from planner.modes.truck_drone.steps import SERVE
from planner.modes.truck_drone.tables import NONE, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


@jit_part
def out_of_order(tables: VehicleTables, state: State, truck: int) -> int:
    """The index of a step that breaks a lock, or NONE. Labels the gaps for `keeps_locks`."""
    jobs, length = tables.jobs, state.routes[truck].length
    before, before_index = plain_int(tables.trucks[truck].last_served), plain_int(NONE)
    begun = _lock_of(jobs, before)
    for index in range(length):
        step = step_at(state, truck, index)
        if step.kind == SERVE:
            job = plain_int(step.job)
            lock = jobs[job].lock
            if lock != NONE and lock == _lock_of(jobs, before):
                if not _leads_to(jobs, before, job):
                    return index
            elif lock != NONE:
                other = next_assigned(jobs, state, job, plain_int(NONE))
                while other != NONE:
                    if state.steps[2 * other].truck != truck:
                        return index
                    if state.steps[2 * other].index < index:
                        return before_index
                    other = next_assigned(jobs, state, other, job)
                if lock == begun:
                    return before_index
            before, before_index = job, index
        label_at(state, truck, index).served_before = before
    after = plain_int(NONE)
    for index in range(length - 1, -1, -1):
        label_at(state, truck, index).served_after = after
        step = step_at(state, truck, index)
        after = plain_int(step.job) if step.kind == SERVE else after
    return NONE


@jit_part
def next_assigned(jobs: Records, state: State, job: int, end: int) -> int:
    """The next job in its lock's ring that has a truck, short of `end` and itself; or NONE."""
    other = plain_int(jobs[job].next_in_lock)
    while other not in (job, end):
        if state.steps[2 * other].truck >= 0 and not jobs[other].aloft:
            return other
        other = plain_int(jobs[other].next_in_lock)
    return NONE


@jit_part
def keeps_locks(tables: VehicleTables, state: State, truck: int, gap: int) -> bool:
    """Whether the truck may serve `state.members` in this gap."""
    jobs, label = tables.jobs, label_at(state, truck, gap)
    first, last = plain_int(state.members[1]), plain_int(state.members[state.members[0]])
    before, after = plain_int(label.served_before), plain_int(label.served_after)
    follows, leads = _leads_to(jobs, before, first), _leads_to(jobs, last, after)
    if _lock_of(jobs, before) == _lock_of(jobs, after) != NONE:
        return follows and leads
    if jobs[first].lock == NONE or follows or leads:
        return True
    is_begun = jobs[first].lock == _lock_of(jobs, plain_int(tables.trucks[truck].last_served))
    return not is_begun and next_assigned(jobs, state, first, plain_int(NONE)) == NONE


@jit_inner
def _lock_of(jobs: Records, job: int) -> int:
    return NONE if job == NONE else plain_int(jobs[job].lock)


@jit_inner
def _leads_to(jobs: Records, job: int, other: int) -> bool:
    """Whether the two are in one lock, in this order."""
    in_one = _lock_of(jobs, job) == _lock_of(jobs, other) != NONE
    return in_one and jobs[job].lock_rank < jobs[other].lock_rank
