"""Between a solution's rows and the search's state."""

import numpy as np

from planner.modes.truck_drone.search.editing import (
    add_stop,
    assign,
    describe_serve,
    describe_sortie,
    link,
    new_reload,
    reset_step,
    start_sortie,
)
from planner.modes.truck_drone.search.repair import repair
from planner.modes.truck_drone.search.state import (
    HIDDEN,
    UNASSIGNED,
    State,
    clear_touched,
    clear_unassigned,
    list_unassigned,
    step_at,
    tables_of,
    touch,
)
from planner.modes.truck_drone.steps import (
    DEPART,
    DROP,
    HOLD,
    JOB,
    KIND,
    LAUNCH,
    PLACE,
    RECOVER,
    RELOAD,
    RETURN,
    SERVE,
    TRUCK,
    Steps,
)
from planner.modes.truck_drone.tables import ANY_TRUCK, NONE, Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part, plain_bool, plain_int


@jit_no_alloc
def load(instance: Instance, state: State, rows: Steps, strict: bool) -> int:
    """Schedules the rows, leaving out jobs that break a rule. Returns how many those are.

    `state.unassigned` then lists every job that is not served but might be.
    """
    jobs, steps = instance.jobs, state.steps
    for job in range(len(jobs)):
        steps[2 * job].truck = UNASSIGNED
    clear_unassigned(state)
    first = last = plain_int(0)
    for truck in range(len(state.routes)):
        tables, vehicle = tables_of(instance, truck), instance.trucks[truck]
        while last < len(rows) and rows[last, TRUCK] == truck:
            last += 1
        state.routes[truck].active = vehicle.opens <= vehicle.closes
        load_route(tables, state, truck, rows, first, last)
        repair(tables, state, truck, strict, plain_bool(True))
        first = last
    dropped = state.unassigned[0]
    clear_touched(state)
    clear_unassigned(state)
    for job in range(len(jobs)):
        if steps[2 * job].truck == UNASSIGNED:
            if jobs[job].by_truck or jobs[job].by_drone:
                list_unassigned(state, plain_int(jobs[job].visit))
            else:
                steps[2 * job].truck = HIDDEN
    return dropped


@jit_part
def load_route(
    tables: VehicleTables, state: State, truck: int, rows: Steps, first: int, end: int
) -> None:
    """Makes these rows the truck's route, but for the jobs that it may not serve so."""
    route, vehicle = state.routes[truck], tables.trucks[truck]
    route.length, route.not_before = 0, 0.0
    route.load_kg = route.load_l = 0.0
    touch(state, truck)
    start = plain_int(vehicle.start)
    _add_fixed(state, truck, plain_int(vehicle.first_step), plain_int(DEPART), start)
    if vehicle.under_way:
        _add_fixed(state, truck, vehicle.first_step + 2, plain_int(HOLD), start)
        step_at(state, truck, route.length - 1).deadline = vehicle.opens
        _add_sorties_under_way(tables, state, truck, rows, first, end)
    row = first
    while row < end:
        kind, job, place = rows[row, KIND], plain_int(rows[row, JOB]), plain_int(rows[row, PLACE])
        count = _rows_together(tables, rows, row, end)
        if kind == RELOAD:
            step_id = new_reload(tables, state, truck)
            if step_id != NONE:
                _add_step(state, truck, step_id)
        elif kind == RECOVER:
            launch = state.steps[2 * job]
            if launch.truck == truck:
                # Another type of truck may have more halts.
                target = place if place < len(tables.places) else plain_int(vehicle.end)
                if not tables.jobs[job].aloft:
                    describe_sortie(tables, state, truck, launch, plain_int(launch.place), target)
                _add_step(state, truck, 2 * job + 1)
        elif route.active and _may_serve(tables, truck, rows, row, count):
            _add_jobs(tables, state, truck, rows, row, count)
        else:
            for other in range(row, row + count):
                state.steps[2 * rows[other, JOB]].truck = UNASSIGNED
                list_unassigned(state, plain_int(tables.jobs[rows[other, JOB]].visit))
        row += count
    _add_fixed(state, truck, vehicle.first_step + 1, plain_int(RETURN), plain_int(vehicle.end))
    link(tables, state, truck)


@jit_part
def _add_sorties_under_way(
    tables: VehicleTables, state: State, truck: int, rows: Steps, first: int, end: int
) -> None:
    """They count as launched where and when the route starts, and have only RECOVER rows.

    Where the rows have none, the truck recovers these drones before all else.
    """
    vehicle, has_rows = tables.trucks[truck], False
    for row in range(first, end):
        has_rows |= rows[row, KIND] == RECOVER and tables.jobs[rows[row, JOB]].aloft
    for sortie in tables.aloft:
        if sortie.truck != truck:
            continue
        job = plain_int(sortie.job)
        launch, recovery = start_sortie(state, job), state.steps[2 * job + 1]
        reset_step(launch, LAUNCH, job, vehicle.start, 0.0)
        reset_step(recovery, RECOVER, job, sortie.place, tables.rules.recover_min)
        launch.mate, recovery.mate, launch.fixed, recovery.fixed = 2 * job + 1, 2 * job, True, True
        launch.span = recovery.span = max(sortie.lands - vehicle.opens, 0.0)
        launch.span_limit = max(sortie.recover_by - vehicle.opens, launch.span)
        launch.flown_m = launch.drain = launch.hover_min = 0.0
        _add_step(state, truck, 2 * job)
    for sortie in tables.aloft:
        if sortie.truck == truck and not has_rows:
            _add_step(state, truck, 2 * plain_int(sortie.job) + 1)


@jit_inner
def _rows_together(tables: VehicleTables, rows: Steps, first: int, end: int) -> int:
    """A sortie's jobs, or a visit's."""
    row = first + 1
    if rows[first, KIND] == LAUNCH:
        while row < end and rows[row, KIND] == DROP:
            row += 1
    elif rows[first, KIND] == SERVE:
        visit = tables.jobs[rows[first, JOB]].visit
        while row < end and rows[row, KIND] == SERVE and tables.jobs[rows[row, JOB]].visit == visit:
            row += 1
    return row - first


@jit_inner
def _may_serve(tables: VehicleTables, truck: int, rows: Steps, first: int, count: int) -> bool:
    rules, flown = tables.rules, rows[first, KIND] == LAUNCH
    kg = litres = 0.0
    visit, missing = NONE, 0
    for row in range(first, first + count):
        job = tables.jobs[rows[row, JOB]]
        is_free = job.truck == ANY_TRUCK and not tables.trucks[truck].overruns
        if not (job.by_drone if flown else job.by_truck) or not (is_free or job.truck == truck):
            return False
        if missing > 0 and job.visit != visit:
            return False
        visit, missing = job.visit, (missing if missing > 0 else job.visit_size) - 1
        kg, litres = kg + job.weight_kg, litres + job.volume_l
    fits = (
        count <= rules.parcels
        and kg <= rules.payload_kg + 1e-9
        and litres <= rules.payload_l + 1e-9
    )
    return missing == 0 and rows[first, PLACE] < len(tables.places) and (fits or not flown)


@jit_inner
def _add_jobs(
    tables: VehicleTables, state: State, truck: int, rows: Steps, first: int, count: int
) -> None:
    for row in range(first, first + count):
        job = plain_int(rows[row, JOB])
        if rows[row, KIND] == DROP:
            add_stop(state, state.steps[2 * rows[first, JOB]], plain_int(rows[row - 1, JOB]), job)
        else:
            if rows[row, KIND] == SERVE:
                describe_serve(tables, state, job)
            else:
                start_sortie(state, job).place = rows[row, PLACE]
            _add_step(state, truck, 2 * job)
        assign(tables, state, truck, job)


@jit_inner
def _add_step(state: State, truck: int, step_id: int) -> None:
    route, step = state.routes[truck], state.steps[step_id]
    step.truck, step.index, state.order[truck, route.length] = truck, route.length, step_id
    route.length += 1


@jit_inner
def _add_fixed(state: State, truck: int, step_id: int, kind: int, place: int) -> None:
    step = state.steps[step_id]
    reset_step(step, kind, plain_int(NONE), place, 0.0)
    step.fixed, step.latest = True, np.inf
    _add_step(state, truck, step_id)


@jit_no_alloc
def unload(state: State, rows: Steps) -> int:
    """Writes the active routes and returns the number of rows."""
    row = plain_int(0)
    for truck in range(len(state.routes)):
        if state.routes[truck].active:
            row = unload_stretch(
                state, truck, plain_int(1), state.routes[truck].length - 2, rows, row
            )
    return row


@jit_part
def unload_stretch(state: State, truck: int, first: int, last: int, rows: Steps, row: int) -> int:
    """Writes the steps between these indices from this row on, and returns the next free row."""
    for index in range(first, last + 1):
        step = step_at(state, truck, index)
        if step.truck < 0 or (step.job == NONE and step.kind != RELOAD):
            continue
        if step.kind == LAUNCH and step.fixed:
            continue
        rows[row, TRUCK], rows[row, KIND], rows[row, PLACE] = truck, step.kind, step.place
        rows[row, JOB] = step.job
        row += 1
        if step.kind == RECOVER:
            rows[row - 1, JOB] = state.steps[step.mate].first_stop
        elif step.kind == LAUNCH:
            rows[row - 1, JOB] = step.first_stop
            stop = state.steps[2 * plain_int(step.first_stop)].next_stop
            while stop != NONE:
                rows[row, TRUCK], rows[row, KIND] = truck, DROP
                rows[row, JOB] = rows[row, PLACE] = stop
                row, stop = row + 1, state.steps[2 * plain_int(stop)].next_stop
    return row
