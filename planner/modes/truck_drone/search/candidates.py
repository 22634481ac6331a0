"""Chooses the routes in which a job is priced."""

from planner.modes.truck_drone.search.locks import next_assigned
from planner.modes.truck_drone.search.state import State, append, tables_of
from planner.modes.truck_drone.tables import ANY_TRUCK, NONE, Instance
from planner.runtime.compiled import jit_inner, jit_part, plain_int

EARLY_SHARE = 0.5
"""A truck that is home within this share of the day has time for a job anywhere."""
IDLE_PER_GROUP = 2


@jit_part
def list_spare_trucks(instance: Instance, state: State) -> None:
    """A few idle trucks of each group, the depot drones, and trucks under way or home early."""
    latest, group, idle = 0.0, NONE, 0
    for truck in range(0 if instance.by_cost else len(state.routes)):
        latest = max(latest, state.routes[truck].finish)
    state.spare_trucks[0] = 0
    for truck in range(len(state.routes)):
        route = state.routes[truck]
        if not route.active:
            continue
        if route.length == 2:
            idle = idle + 1 if instance.trucks[truck].group == group else 1
            group, is_spare = instance.trucks[truck].group, idle <= IDLE_PER_GROUP
        else:
            is_spare = route.finish <= EARLY_SHARE * latest or instance.trucks[truck].under_way
            is_spare = is_spare or tables_of(instance, truck).rules.stationary
        if is_spare:
            append(state.spare_trucks, truck)


@jit_inner
def list_candidates(instance: Instance, state: State, job_id: int, neighbours: int) -> None:
    """The routes of so many of its neighbours, those that have just changed, and the spare ones."""
    job, routes, candidates = instance.jobs[job_id], state.routes, state.candidates
    candidates[0] = 0
    partner = NONE if job.lock == NONE else next_assigned(instance.jobs, state, job_id, job_id)
    if partner != NONE:
        _add(state, plain_int(state.steps[2 * partner].truck))
    elif job.truck != ANY_TRUCK or len(routes) == 1:
        _add(state, plain_int(max(job.truck, 0)))
    else:
        everywhere = neighbours >= len(instance.jobs)
        for rank in range(0 if everywhere else min(neighbours, instance.neighbours.shape[1])):
            truck = plain_int(state.steps[2 * instance.neighbours[job_id, rank]].truck)
            if truck >= 0:
                _add(state, truck)
        for number in range(len(routes) if everywhere else state.touched[0]):
            truck = number if everywhere else plain_int(state.touched[1 + number])
            if routes[truck].length > 2 or routes[truck].touched:
                _add(state, truck)
        idle_group = NONE
        for position in range(1, state.spare_trucks[0] + 1):
            truck = plain_int(state.spare_trucks[position])
            if routes[truck].length > 2:
                _add(state, truck)
            elif instance.trucks[truck].group != idle_group:
                idle_group = instance.trucks[truck].group
                _add(state, truck)
    count, candidates[0] = candidates[0], 0
    for position in range(1, count + 1):
        truck = plain_int(candidates[position])
        routes[truck].candidate = False
        if job.truck == truck or not instance.trucks[truck].overruns:
            append(candidates, truck)


@jit_inner
def _add(state: State, truck: int) -> None:
    route = state.routes[truck]
    if route.active and not route.candidate:
        route.candidate = True
        append(state.candidates, truck)
