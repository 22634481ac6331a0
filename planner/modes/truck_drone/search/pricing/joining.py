"""The price of adding the job to a sortie that has room for another parcel."""

import numpy as np

from planner.modes.truck_drone.search.cost import Weights, flying_cost, late_cost, time_cost
from planner.modes.truck_drone.search.pricing.position import (
    JOIN_SORTIE,
    InsertionParameters,
    Position,
    noticed,
    on_trip,
    reaching,
    route_wide_cost,
    time_cost_now,
)
from planner.modes.truck_drone.search.pricing.visits import ends_of, list_as_stops
from planner.modes.truck_drone.search.sorties import outline, span_limit, time_sortie
from planner.modes.truck_drone.search.state import State, mate_of, step_at
from planner.modes.truck_drone.search.travel import lands_at
from planner.modes.truck_drone.steps import LAUNCH
from planner.modes.truck_drone.tables import EPSILON, NONE, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


@jit_part
def price_joining(
    tables: VehicleTables,
    state: State,
    weights: Weights,
    parameters: InsertionParameters,
    job: Records,
    truck: int,
    best: Position,
) -> Position:
    route = state.routes[truck]
    route_wide = route_wide_cost(weights, tables, route, job)
    for index in range(1, route.length - 1 if route_wide < best.price else 0):
        launch = step_at(state, truck, index)
        is_open = launch.kind == LAUNCH and not launch.fixed
        if not (is_open and _has_room(tables, state, parameters, job, launch)):
            continue
        after, following = plain_int(NONE), plain_int(launch.first_stop)
        while True:
            inside_visit = (
                after != NONE
                and following != NONE
                and tables.jobs[after].visit == tables.jobs[following].visit
            )
            if not inside_visit:
                cost, longer = _cost(
                    tables, state, weights, job, launch, _list(state, launch, after)
                )
                price = route_wide + cost + parameters.per_span_min * longer
                if price < best.price and noticed(parameters, price):
                    way, none = plain_int(JOIN_SORTIE), plain_int(NONE)
                    best = Position(price, route_wide + cost, way, truck, index, after, none, none)
            if following == NONE:
                break
            after, following = following, plain_int(state.steps[2 * following].next_stop)
    return best


@jit_inner
def _has_room(
    tables: VehicleTables,
    state: State,
    parameters: InsertionParameters,
    job: Records,
    launch: Records,
) -> bool:
    rules, lengths = tables.rules, tables.inbound.length_m[ends_of(state)[0]]
    count, kg, litres = plain_int(state.members[0]), job.weight_kg, job.volume_l
    nearest_m, stop = lengths[launch.place], plain_int(launch.first_stop)
    while stop != NONE:
        other = tables.jobs[stop]
        count, kg, litres = count + 1, kg + other.weight_kg, litres + other.volume_l
        nearest_m, stop = min(nearest_m, lengths[stop]), plain_int(state.steps[2 * stop].next_stop)
    fits = (
        count <= rules.parcels
        and kg <= rules.payload_kg + 1e-9
        and litres <= rules.payload_l + 1e-9
    )
    return fits and nearest_m <= parameters.reach_m and launch.time <= job.closes + EPSILON


@jit_inner
def _list(state: State, launch: Records, after: int) -> int:
    """Puts the sortie's jobs in `state.legs`, with the new ones after that one."""
    count = list_as_stops(state, plain_int(0)) if after == NONE else 0
    stop = plain_int(launch.first_stop)
    while stop != NONE:
        state.legs[count].job = stop
        count = list_as_stops(state, count + 1) if stop == after else count + 1
        stop = plain_int(state.steps[2 * stop].next_stop)
    return count


@jit_inner
def _cost(
    tables: VehicleTables, state: State, weights: Weights, job: Records, launch: Records, count: int
) -> tuple[float, float]:
    """(the rise in the route's cost, how much longer the sortie takes at least)."""
    rules, truck, recovery = tables.rules, plain_int(launch.truck), mate_of(state, launch)
    route, vehicle = state.routes[truck], tables.trucks[truck]
    origin, target = plain_int(launch.place), plain_int(recovery.place)
    sortie = outline(tables, state.legs, count, origin, target)
    limit = span_limit(tables, sortie, job, target)
    if limit < sortie.span or recovery.work - launch.work > limit + EPSILON:
        return np.inf, 0.0
    cost, starts, finish = 0.0, launch.time, route.finish
    if rules.has_trips:
        gap, before = plain_int(launch.index) - 1, step_at(state, truck, launch.index - 1)
        cost, time, finish = on_trip(weights, tables, state, job, truck, gap)
        starts = max(starts, time + before.duration + before.drive, job.ready)
    driver_free = max(recovery.time, starts + recovery.work - launch.work)
    timing = time_sortie(tables, state.legs, count, origin, target, starts, driver_free)
    starts += timing.delay
    recovers = max(timing.lands, driver_free, starts + sortie.span)
    too_late = starts > min(timing.launch_by, launch.latest) + EPSILON
    if recovers == np.inf or too_late or recovers > recovery.latest + EPSILON:
        return np.inf, 0.0

    late_min, latest = reaching(tables, state, truck, plain_int(recovery.index), recovers)
    launch_by = timing.launch_due if rules.punctual else timing.launch_by
    leave_by = min(route.leave_by, min(launch_by, latest - sortie.span) - launch.elapsed)
    finish = max(finish, starts + launch.remaining, recovers + recovery.remaining)
    duty = max(route.busy, launch.elapsed + sortie.span + recovery.remaining, finish - leave_by)
    cost += time_cost(weights, tables, vehicle, finish, duty)
    cost -= time_cost_now(weights, tables, vehicle, route)
    late_before = state.labels[recovery.mate].late_min if launch.timed else 0.0
    cost += late_cost(weights, tables, late_min + timing.late_min - late_before)
    drain = timing.drain - launch.drain
    if not lands_at(tables, target):
        hovered = recovery.time - launch.time - recovery.span
        drain += (recovers - timing.lands - hovered) * rules.per_hover_min
    cost += flying_cost(weights, tables, timing.flown_m - launch.flown_m, drain)
    return cost, sortie.span - launch.span
