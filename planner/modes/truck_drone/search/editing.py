"""Puts steps into routes and takes them out. Times are stale until the route is scheduled."""

import numpy as np

from planner.modes.truck_drone.search.sorties import list_stops, outline, span_limit
from planner.modes.truck_drone.search.state import (
    UNASSIGNED,
    State,
    list_unassigned,
    mate_of,
    step_at,
    touch,
)
from planner.modes.truck_drone.search.travel import drive, may_launch, may_recover
from planner.modes.truck_drone.steps import DROP, HOLD, LAUNCH, RECOVER, RELOAD, SERVE
from planner.modes.truck_drone.tables import NONE, OWN_STEPS, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


@jit_inner
def reset_step(step: Records, kind: int, job: int, place: int, duration: float) -> None:
    step.kind, step.job, step.place, step.leave, step.duration = kind, job, place, place, duration
    step.release, step.deadline, step.battery_slack = 0.0, np.inf, np.inf
    step.relaunch = NONE
    step.timed = step.instant = step.closed = step.fixed = False


@jit_inner
def describe_serve(tables: VehicleTables, state: State, job_id: int) -> None:
    rules, job, step = tables.rules, tables.jobs[job_id], state.steps[2 * job_id]
    reset_step(step, SERVE, job_id, job_id, job.truck_service_min)
    step.release, step.deadline, step.timed = job.opens, job.closes, job.window_count > 1
    step.instant = (
        job.window_count == 0
        and step.duration == 0
        and rules.charge_min == 0
        and not (rules.has_visits or rules.has_trips)
    )


@jit_part
def describe_sortie(
    tables: VehicleTables, state: State, truck: int, launch: Records, origin: int, target: int
) -> None:
    """Of a launch that names its job and its stops."""
    rules, job_id = tables.rules, plain_int(launch.job)
    recovery = state.steps[2 * job_id + 1]
    reset_step(launch, LAUNCH, job_id, origin, rules.launch_min)
    reset_step(recovery, RECOVER, job_id, target, rules.recover_min)
    launch.mate, recovery.mate = 2 * job_id + 1, 2 * job_id
    sortie = outline(tables, state.legs, list_stops(state, launch), origin, target)
    launch.span, launch.timed, launch.flown_m = sortie.span, sortie.timed, sortie.flown_m
    recovery.span, launch.hover_min = sortie.span, 0.0
    launch.drain = rules.usable - sortie.battery_left
    launch.span_limit = span_limit(tables, sortie, tables.jobs[job_id], target)
    vehicle = tables.trucks[truck]
    if not (may_launch(tables, vehicle, origin) and may_recover(tables, vehicle, target)):
        launch.span_limit = -np.inf


@jit_inner
def redescribe_sortie(tables: VehicleTables, state: State, launch: Records) -> None:
    """After its stops have changed."""
    origin, target = plain_int(launch.place), plain_int(mate_of(state, launch).place)
    describe_sortie(tables, state, plain_int(launch.truck), launch, origin, target)


@jit_inner
def start_sortie(state: State, job_id: int) -> Records:
    """A sortie borrows the two steps of one of its jobs. Returns its launch."""
    launch = state.steps[2 * job_id]
    launch.job, launch.first_stop, launch.next_stop = job_id, job_id, NONE
    return launch


@jit_inner
def add_stop(state: State, launch: Records, after: int, job_id: int) -> None:
    """The sortie serves the job after that one, or first if that is NONE."""
    step = state.steps[2 * job_id]
    reset_step(step, DROP, job_id, job_id, 0.0)
    step.mate = 2 * launch.job
    if after == NONE:
        step.next_stop, launch.first_stop = launch.first_stop, job_id
    else:
        step.next_stop, state.steps[2 * after].next_stop = state.steps[2 * after].next_stop, job_id


@jit_inner
def assign(tables: VehicleTables, state: State, truck: int, job_id: int) -> None:
    route, job = state.routes[truck], tables.jobs[job_id]
    route.load_kg += job.weight_kg
    route.load_l += job.volume_l
    state.steps[2 * job_id].truck = truck


@jit_inner
def new_reload(tables: VehicleTables, state: State, truck: int) -> int:
    """The id of a reload that is not in the route yet, or NONE."""
    vehicle, length = tables.trucks[truck], state.routes[truck].length
    first = vehicle.first_step + OWN_STEPS + len(tables.breaks)
    for step_id in range(first, first + vehicle.most_reloads):
        step = state.steps[step_id]
        if step.index >= length or state.order[truck, step.index] != step_id:
            reset_step(
                step,
                plain_int(RELOAD),
                plain_int(NONE),
                plain_int(vehicle.depot),
                tables.rules.reload_min,
            )
            return step_id
    return NONE


@jit_inner
def _connect(tables: VehicleTables, before: Records, after: Records) -> None:
    before.drive, before.drive_m = drive(tables, before.leave, after.place)
    if after.fixed and (after.kind == LAUNCH or (after.kind == HOLD and after.job == NONE)):
        before.closed = True  # That is the past.
    elif tables.rules.has_visits:
        both_served = before.kind == SERVE and after.kind == SERVE
        before.closed = (
            both_served and tables.jobs[before.job].visit == tables.jobs[after.job].visit
        )


@jit_part
def insert_step(tables: VehicleTables, state: State, truck: int, gap: int, step_id: int) -> None:
    route, order = state.routes[truck], state.order[truck]
    for index in range(route.length, gap + 1, -1):
        moved = order[np.uint64(index - 1)]
        order[np.uint64(index)] = moved
        state.steps[moved].index = index
    order[gap + 1] = step_id
    route.length += 1
    touch(state, truck)
    before, step = step_at(state, truck, gap), state.steps[step_id]
    step.truck, step.index = truck, gap + 1
    route.driven_m -= before.drive_m
    _connect(tables, before, step)
    _connect(tables, step, step_at(state, truck, gap + 2))
    route.driven_m = route.driven_m + before.drive_m + step.drive_m
    if not route.driven_m < np.inf:  # Between two of these steps there was no road.
        link(tables, state, truck)


@jit_part
def unassign(tables: VehicleTables, state: State, job_id: int) -> None:
    """Takes out a job with its visit, and a whole sortie if that has borrowed their steps.

    `close_up` then drops the steps from the route.
    """
    member, launch = job_id, state.steps[2 * job_id]
    touch(state, plain_int(launch.truck))
    for _ in range(tables.jobs[job_id].visit_size):
        step = state.steps[2 * member]
        if step.kind == LAUNCH:
            mate_of(state, step).truck = UNASSIGNED
            for number in range(list_stops(state, step)):
                _lift(tables, state, state.legs[number].job)
            return
        member = plain_int(tables.jobs[member].next_in_visit)
    is_drop = launch.kind == DROP
    if is_drop:
        launch = mate_of(state, launch)
    for _ in range(tables.jobs[job_id].visit_size):
        if is_drop:
            _remove_stop(state, launch, member)
        _lift(tables, state, member)
        member = plain_int(tables.jobs[member].next_in_visit)
    if is_drop:
        redescribe_sortie(tables, state, launch)


@jit_inner
def _remove_stop(state: State, launch: Records, job_id: int) -> None:
    following = state.steps[2 * job_id].next_stop
    if launch.first_stop == job_id:
        launch.first_stop = following
        return
    before = state.steps[2 * plain_int(launch.first_stop)]
    while before.next_stop != job_id:
        before = state.steps[2 * plain_int(before.next_stop)]
    before.next_stop = following


@jit_inner
def _lift(tables: VehicleTables, state: State, job_id: int) -> None:
    step, job = state.steps[2 * job_id], tables.jobs[job_id]
    route = state.routes[step.truck]
    route.load_kg -= job.weight_kg
    route.load_l -= job.volume_l
    step.truck = UNASSIGNED
    list_unassigned(state, plain_int(job.visit))


@jit_part
def close_up(tables: VehicleTables, state: State, truck: int) -> None:
    """Drops the steps that were taken out."""
    route, order = state.routes[truck], state.order[truck]
    kept, skipped, driven_m = 1, False, 0.0
    before = step_at(state, truck, 0)
    for index in range(1, route.length):
        step_id = order[np.uint64(index)]
        step = state.steps[step_id]
        if step.truck < 0:
            skipped = True
            continue
        if skipped:
            _connect(tables, before, step)
        order[np.uint64(kept)], step.index = step_id, kept
        kept, skipped, driven_m, before = kept + 1, False, driven_m + before.drive_m, step
    route.length, route.driven_m = kept, driven_m
    _stay_home_if_idle(state, truck)


@jit_part
def link(tables: VehicleTables, state: State, truck: int) -> None:
    """Renews indices and drives after the steps were rearranged."""
    route = state.routes[truck]
    route.driven_m = 0.0
    for index in range(1, route.length):
        before, step = step_at(state, truck, index - 1), step_at(state, truck, index)
        step.index = index
        _connect(tables, before, step)
        route.driven_m += before.drive_m
    _stay_home_if_idle(state, truck)


@jit_inner
def _stay_home_if_idle(state: State, truck: int) -> None:
    """Even if its route would end at another depot."""
    if state.routes[truck].length == 2:
        departure = step_at(state, truck, 0)
        departure.drive = departure.drive_m = state.routes[truck].driven_m = 0.0
