"""The price of having a truck serve the job."""

import numpy as np

from planner.modes.truck_drone.search.cost import (
    Weights,
    cost_of_delay,
    driving_cost,
    late_cost,
    least_time_cost,
    load_cost,
    time_cost,
)
from planner.modes.truck_drone.search.locks import keeps_locks
from planner.modes.truck_drone.search.pricing.position import (
    BY_TRUCK,
    RELOAD_AFTER,
    RELOAD_FIRST,
    InsertionParameters,
    Position,
    discount,
    may_leave,
    noticed,
    on_trip,
    reaching,
    route_wide_cost,
    serve_by,
    time_cost_now,
)
from planner.modes.truck_drone.search.pricing.visits import ends_of
from planner.modes.truck_drone.search.state import State, step_at
from planner.modes.truck_drone.search.travel import lateness, next_window
from planner.modes.truck_drone.search.trips import overload
from planner.modes.truck_drone.steps import DEPART, RELOAD, RETURN
from planner.modes.truck_drone.tables import EPSILON, NONE, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


@jit_part
def price_by_truck(
    tables: VehicleTables,
    state: State,
    weights: Weights,
    parameters: InsertionParameters,
    job: Records,
    truck: int,
    best: Position,
) -> Position:
    rules, route, towards = tables.rules, state.routes[truck], tables.towards
    least = route_wide_cost(weights, tables, route, job)
    least += driving_cost(weights, tables, job.inner_drive_m)
    bias = -discount(weights, tables, parameters, route)
    if not least + bias < best.price:
        return best
    first, last = ends_of(state)
    away_min, away_m, row = tables.drive_min[last], tables.drive_m[last], first * towards.row
    per_m = driving_cost(weights, tables, 1.0)
    per_min = cost_of_delay(weights, tables, tables.trucks[truck], route)
    for number in range(
        _short_detours(tables, state, parameters, truck, per_m, best.price - least - bias)
    ):
        gap = state.gaps[number]
        before, after = step_at(state, truck, gap), step_at(state, truck, gap + 1)
        cost, cell = least, np.uint64(row + before.leave * towards.step)
        if per_m > 0:
            cost += per_m * (0.0 + towards.metres[cell] + away_m[after.place] - before.drive_m)
        inward, onward = towards.minutes[cell], away_min[after.place] + job.truck_service_min
        work = inward + onward - before.drive
        extra = bias + parameters.per_work_min * work
        ends = max(before.time + before.duration + inward + onward + after.remaining, route.finish)
        if not cost + extra + least_time_cost(weights, route, per_min, ends) < best.price:
            continue
        if work > before.battery_slack or before.closed:
            continue
        time, finish = before.time, route.finish
        if time > job.closes + EPSILON:
            break
        if rules.has_trips:
            trip_cost, time, finish = on_trip(weights, tables, state, job, truck, gap)
            if rules.has_locks and not keeps_locks(tables, state, truck, gap):
                continue
            cost += trip_cost
        inward += before.duration
        cost += _time_cost(
            weights, tables, state, job, truck, gap, time + inward, inward, onward, finish
        )
        here, there = plain_int(before.leave), plain_int(after.place)
        cheaper = cost + extra < best.price and may_leave(tables, state, truck, here, there)
        if cheaper and noticed(parameters, cost + extra):
            none = plain_int(NONE)
            best = Position(cost + extra, cost, plain_int(BY_TRUCK), truck, gap, none, none, none)
    return best


@jit_inner
def _short_detours(
    tables: VehicleTables,
    state: State,
    parameters: InsertionParameters,
    truck: int,
    per_m: float,
    most: float,
) -> int:
    """Lists in `state.gaps` those that are worth pricing, and returns how many they are.

    Most gaps are far away. Sifting them out without a branch is several times faster.
    """
    towards, (first, last) = tables.towards, ends_of(state)
    row, step = np.uint64(first * towards.row), np.uint64(towards.step)
    last_site, gaps = np.uint64(tables.rules.sites - 1), state.gaps
    towards_min, towards_m = towards.minutes, towards.metres
    away_min, away_m = tables.drive_min[last], tables.drive_m[last]
    longest = most / per_m if per_m > 0 else parameters.reach_min
    count, after = np.uint64(0), step_at(state, truck, 0)
    for gap in range(state.routes[truck].length - 1):
        before, after = after, step_at(state, truck, gap + 1)
        here, there = np.uint64(before.leave), np.uint64(after.place)
        at_sites = max(here, there) <= last_site
        cell, there = row + min(here, last_site) * step, min(there, last_site)
        if per_m > 0:
            detour = 0.0 + towards_m[cell] + away_m[there] - before.drive_m
        else:
            detour = towards_min[cell] + away_min[there] - before.drive
        gaps[count] = gap
        count += np.uint64((detour <= longest) & at_sites)
    return plain_int(count)


@jit_inner
def _time_cost(
    weights: Weights,
    tables: VehicleTables,
    state: State,
    job: Records,
    truck: int,
    gap: int,
    arrival: float,
    inward: float,
    onward: float,
    least_finish: float,
) -> float:
    """`inward` runs from the start of the step before the gap; `onward` to that of the next."""
    route, vehicle = state.routes[truck], tables.trucks[truck]
    after = step_at(state, truck, gap + 1)
    start, closes, due = next_window(tables, job, arrival)
    if not start + onward <= after.latest + EPSILON or start + onward == np.inf:
        return np.inf
    late_min, latest = reaching(tables, state, truck, gap + 1, start + onward)
    elapsed = step_at(state, truck, gap).elapsed + inward
    finish = max(least_finish, start + onward + after.remaining)
    leave_by = min(serve_by(tables, start, closes, due), latest - onward) - elapsed
    busy = max(route.busy, elapsed + onward + after.remaining)
    duty = max(busy, finish - min(route.leave_by, leave_by))
    cost = time_cost(weights, tables, vehicle, finish, duty)
    cost -= time_cost_now(weights, tables, vehicle, route)
    return cost + late_cost(weights, tables, late_min + lateness(start, due))


@jit_part
def price_new_trip(
    tables: VehicleTables,
    state: State,
    weights: Weights,
    parameters: InsertionParameters,
    job: Records,
    truck: int,
    best: Position,
) -> Position:
    """The job alone on a trip, before or after any of the truck's others.

    A truck that has left without the parcel may also turn back for it anywhere.
    """
    rules, route, depot = tables.rules, state.routes[truck], tables.trucks[truck].depot
    first, last = ends_of(state)
    least = load_cost(weights, overload(rules, max(job.weight_kg, job.pickup_kg), job.volume_l))
    fetches = tables.trucks[truck].has_left and not job.aboard
    for gap in range(route.length - 1 if route.length > 2 else 0):
        before, after = step_at(state, truck, gap), step_at(state, truck, gap + 1)
        fetches = fetches and before.kind != RELOAD
        reloads_first = after.kind == RETURN or (fetches and before.aloft == 0)
        if not (reloads_first or before.kind in (DEPART, RELOAD)) or before.closed:
            continue
        if before.leave >= rules.sites or after.place >= rules.sites:
            continue
        if rules.has_locks and not keeps_locks(tables, state, truck, gap):
            continue
        inward, onward = before.duration, job.truck_service_min + 0.0
        metres = job.inner_drive_m + tables.drive_m[depot, first] - before.drive_m
        if reloads_first:
            inward += tables.drive_min[before.leave, depot] + rules.reload_min
            onward += tables.drive_min[last, after.place]
            metres = (
                metres + tables.drive_m[before.leave, depot] + tables.drive_m[last, after.place]
            )
        else:
            onward += tables.drive_min[last, depot] + rules.reload_min + before.drive
            metres = metres + tables.drive_m[last, depot] + before.drive_m
        arrival = max(before.time + inward, job.ready) + tables.drive_min[depot, first]
        inward += tables.drive_min[depot, first]
        cost = least + driving_cost(weights, tables, metres)
        cost += _time_cost(
            weights, tables, state, job, truck, gap, arrival, inward, onward, route.finish
        )
        price = cost + parameters.per_work_min * (inward + onward - before.duration - before.drive)
        if price < best.price and noticed(parameters, price):
            way, none = plain_int(RELOAD_FIRST if reloads_first else RELOAD_AFTER), plain_int(NONE)
            best = Position(price, cost, way, truck, gap, none, none, none)
    return best
