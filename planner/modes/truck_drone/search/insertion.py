"""Puts one job into a route, at its cheapest position."""

import numpy as np

from planner.modes.truck_drone.search.candidates import list_candidates
from planner.modes.truck_drone.search.cost import Weights, is_strict, route_cost, time_share
from planner.modes.truck_drone.search.duty import schedule_with_breaks
from planner.modes.truck_drone.search.editing import (
    add_stop,
    assign,
    close_up,
    describe_serve,
    describe_sortie,
    insert_step,
    new_reload,
    redescribe_sortie,
    start_sortie,
    unassign,
)
from planner.modes.truck_drone.search.pricing.by_drone import price_new_sortie
from planner.modes.truck_drone.search.pricing.by_truck import price_by_truck, price_new_trip
from planner.modes.truck_drone.search.pricing.joining import price_joining
from planner.modes.truck_drone.search.pricing.position import (
    BY_TRUCK,
    ENDLESS,
    JOIN_SORTIE,
    NEW_SORTIE,
    RELOAD_FIRST,
    InsertionParameters,
    Position,
    nowhere,
)
from planner.modes.truck_drone.search.pricing.visits import job_to_price, list_members
from planner.modes.truck_drone.search.repair import exceeded_at
from planner.modes.truck_drone.search.state import UNASSIGNED, State, step_at, tables_of, touch
from planner.modes.truck_drone.search.timing import reschedule
from planner.modes.truck_drone.tables import EPSILON, NONE, Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_bool, plain_int

TRIES = 4


@jit_part
def insert(
    instance: Instance,
    state: State,
    weights: Weights,
    parameters: InsertionParameters,
    job: int,
    truck_first: bool,
    last_resorts: int,
    worth: float,
) -> bool:
    """False if no position is found at a price below `worth`.

    If the parameters find none, the first last resort looks everywhere. Each further one sends a
    truck out of its way to launch the job's drone.
    """
    possible = 1 + instance.meeting_places.shape[1] if instance.jobs[job].by_drone else 1
    for attempt in range(1 + min(last_resorts, possible)):
        list_members(instance, state, job)
        if attempt > 0:
            parameters, truck_first = _last_resort(instance, parameters, job, attempt - 1), False
        for _ in range(TRIES):
            position = cheapest(instance, state, weights, parameters, not truck_first, worth)
            if position.truck == NONE:
                break
            if put(tables_of(instance, position.truck), state, weights, position):
                return True
            parameters = InsertionParameters(*parameters[:-1], position.price + EPSILON)
    return False


@jit_inner
def _last_resort(
    instance: Instance, usual: InsertionParameters, job: int, attempt: int
) -> InsertionParameters:
    detour = other = plain_int(NONE)
    if attempt > 0:
        detour, other = instance.meeting_places[job, attempt - 1], any_meeting_place(instance, job)
    return InsertionParameters(
        *usual[:3], 0.0, np.inf, np.inf, ENDLESS, ENDLESS, detour, other, -np.inf
    )


@jit_inner
def any_meeting_place(instance: Instance, job: int) -> int:
    count = instance.meeting_places.shape[1]
    if count == 0:
        return NONE
    return instance.meeting_places[job, int(count * np.random.random() ** 2)]


@jit_inner
def cheapest(
    instance: Instance,
    state: State,
    weights: Weights,
    parameters: InsertionParameters,
    may_fly: bool,
    worth: float,
) -> Position:
    """For the job or visit in `state.members`."""
    job_id, best = plain_int(state.members[1]), nowhere(worth)
    anyone, candidates = instance.jobs[job_id], state.candidates
    list_candidates(
        instance, state, job_id, parameters.neighbours * (2 if anyone.window_count else 1)
    )
    # All trucks are priced before any drone: a low price lets the dearer scan skip more.
    for number in range(candidates[0] if anyone.by_truck else 0):
        truck = plain_int(candidates[1 + number])
        tables = tables_of(instance, truck)
        job = job_to_price(tables, state, plain_bool(False))
        if job.by_truck:
            best = price_by_truck(tables, state, weights, parameters, job, truck, best)
            if tables.rules.may_reload:
                best = price_new_trip(tables, state, weights, parameters, job, truck, best)
    for number in range(candidates[0] if anyone.by_drone and may_fly else 0):
        truck = plain_int(candidates[1 + number])
        tables = tables_of(instance, truck)
        job = job_to_price(tables, state, plain_bool(True))
        if job.by_drone:
            share = time_share(weights, tables)
            per_work, per_span = parameters.per_work_min * share, parameters.per_span_min * share
            scaled = InsertionParameters(per_work, per_span, *parameters[2:])
            if tables.rules.parcels > 1:
                best = price_joining(tables, state, weights, scaled, job, truck, best)
            best = price_new_sortie(tables, state, weights, scaled, job, truck, best)
    return best


@jit_inner
def put(tables: VehicleTables, state: State, weights: Weights, position: Position) -> bool:
    """Inserts `state.members`, or leaves the route as it was if the schedule then breaks a rule."""
    rules, truck, reload = tables.rules, position.truck, plain_int(NONE)
    last = position.gap + state.members[0]
    if position.way in (NEW_SORTIE, JOIN_SORTIE):
        _put_in_sortie(tables, state, position)
        last = position.recovery_gap + 2
    else:
        if position.way != BY_TRUCK:
            reload = new_reload(tables, state, truck)
            if reload == NONE:
                return False
        put_in_route(tables, state, truck, position.gap)
        if reload != NONE:
            gap = position.gap if position.way == RELOAD_FIRST else last
            insert_step(tables, state, truck, gap, reload)
    if rules.has_trips or rules.may_be_late or len(tables.breaks) or position.way == JOIN_SORTIE:
        culprit = schedule_with_breaks(tables, state, truck, plain_bool(False))
    else:
        culprit = reschedule(tables, state, truck, position.gap + 1, last)
    fits = culprit == NONE and not (
        is_strict(weights) and exceeded_at(tables, state, truck) != NONE
    )
    if not fits:
        unassign(tables, state, plain_int(state.members[1]))
        if reload != NONE:
            state.steps[reload].truck = UNASSIGNED
        close_up(tables, state, truck)
        schedule_with_breaks(tables, state, truck, plain_bool(False))
    state.routes[truck].cost = route_cost(weights, tables, state, truck)
    return fits


@jit_inner
def put_in_route(tables: VehicleTables, state: State, truck: int, gap: int) -> None:
    for number in range(state.members[0]):
        job = plain_int(state.members[1 + number])
        describe_serve(tables, state, job)
        insert_step(tables, state, truck, gap + number, 2 * job)
        assign(tables, state, truck, job)


@jit_inner
def _put_in_sortie(tables: VehicleTables, state: State, position: Position) -> None:
    truck, first, is_new = position.truck, plain_int(state.members[1]), position.way == NEW_SORTIE
    launch = start_sortie(state, first) if is_new else step_at(state, truck, position.gap)
    after = position.place
    for number in range(state.members[0]):
        job = plain_int(state.members[1 + number])
        if number > 0 or not is_new:
            add_stop(state, launch, after, job)
        assign(tables, state, truck, job)
        after = job
    if not is_new:
        touch(state, truck)
        redescribe_sortie(tables, state, launch)
        return
    describe_sortie(tables, state, truck, launch, position.place, position.recovery_place)
    insert_step(tables, state, truck, position.recovery_gap, 2 * first + 1)
    insert_step(tables, state, truck, position.gap, 2 * first)
    route = state.routes[truck]
    route.flown_m += launch.flown_m
    route.drain += launch.drain
    route.flightless += launch.flown_m == 0
