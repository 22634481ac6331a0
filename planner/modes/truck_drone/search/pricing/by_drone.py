"""The price of a new sortie for the job."""

from typing import NamedTuple

import numpy as np

from planner.geo.flights import SHORTEST
from planner.modes.truck_drone.search.cost import (
    FLIGHTLESS_SHARE,
    ROUNDED_DOWN,
    Weights,
    cost_of_delay,
    driving_cost,
    flying_cost,
    late_cost,
    least_time_cost,
    time_cost,
)
from planner.modes.truck_drone.search.pricing.meeting import detour_m, meeting, meeting_slots
from planner.modes.truck_drone.search.pricing.position import (
    NEW_SORTIE,
    InsertionParameters,
    Position,
    discount,
    noticed,
    on_trip,
    reaching,
    route_wide_cost,
    serve_by,
    time_cost_now,
)
from planner.modes.truck_drone.search.pricing.visits import ends_of, list_as_stops
from planner.modes.truck_drone.search.sorties import air_min, battery_left, lasts, time_sortie
from planner.modes.truck_drone.search.state import State, mate_of, step_at
from planner.modes.truck_drone.search.timing import charging_drone
from planner.modes.truck_drone.search.travel import (
    drive,
    lands_at,
    lateness,
    may_launch,
    may_recover,
    next_window,
)
from planner.modes.truck_drone.steps import LAUNCH, RECOVER
from planner.modes.truck_drone.tables import EPSILON, NONE, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


class Launch(NamedTuple):
    truck: int
    gap: int
    place: int
    time: float
    elapsed: float
    onward: float
    """The drive from there to the next step."""
    added_work: float
    least_finish: float
    cost: float
    """So far, without that of the route's time."""
    bias: float
    """What the price has beyond the cost, so far."""
    per_min: float
    """The least that a minute on the finish costs."""


@jit_part
def price_new_sortie(
    tables: VehicleTables,
    state: State,
    weights: Weights,
    parameters: InsertionParameters,
    job: Records,
    truck: int,
    best: Position,
) -> Position:
    rules, route, vehicle = tables.rules, state.routes[truck], tables.trucks[truck]
    lengths = tables.inbound.length_m[ends_of(state)[0]]
    route_wide = route_wide_cost(weights, tables, route, job)
    route_bias = -discount(weights, tables, parameters, route)
    if not route_wide + route_bias < best.price:
        return best
    standing, per_m = (
        rules.launch_min + job.drone_service_min,
        flying_cost(weights, tables, 1.0, 0.0),
    )
    per_min = cost_of_delay(weights, tables, vehicle, route)
    reach_m = np.inf if rules.stationary else parameters.reach_m
    gaps, back_m = _gaps_in_reach(tables, state, parameters, job, truck, reach_m)
    least_back = ROUNDED_DOWN * (parameters.per_span_min * air_min(rules, back_m) + per_m * back_m)
    for gap in state.gaps[:gaps]:
        before, after = step_at(state, truck, gap), step_at(state, truck, gap + 1)
        # An idle truck has yet to drive to the depot where it ends.
        leg = before.drive if route.length > 2 else drive(tables, before.leave, after.place)[0]
        here = plain_int(before.leave)
        for slot in range(meeting_slots(tables, parameters)):
            place, inward, onward = meeting(
                tables, state, parameters, truck, here, leg, after, slot
            )
            if place == NONE or lengths[place] > reach_m:
                continue
            work = inward + rules.launch_min + onward - before.drive
            bias = route_bias + parameters.per_work_min * work
            least = bias + parameters.per_work_min * rules.recover_min + least_back
            least += parameters.per_span_min * (air_min(rules, lengths[place]) + standing)
            cost = route_wide + per_m * (lengths[place] + job.inner_flight_m)
            if not cost + least < best.price or work > before.battery_slack:
                continue
            if lengths[place] < rules.min_flight_m or not may_launch(tables, vehicle, place):
                continue
            if tables.prices.per_driven_m > 0:
                metres = detour_m(tables, here, place, plain_int(after.place), 0.0 + before.drive_m)
                cost += driving_cost(weights, tables, metres)
            time, finish = before.time, route.finish
            if rules.has_trips:
                trip_cost, time, finish = on_trip(weights, tables, state, job, truck, gap)
                cost += trip_cost
            time = max(time + before.duration + inward, job.ready)
            elapsed = before.elapsed + before.duration + inward
            recovered = charging_drone(tables, state, truck, gap) if rules.charge_min > 0 else NONE
            if recovered != NONE:
                recovery, turnaround = (
                    step_at(state, truck, recovered),
                    rules.recover_min + rules.charge_min,
                )
                time = max(time, recovery.time + turnaround)
                elapsed = max(elapsed, recovery.elapsed + turnaround)
            ends = max(finish, time + rules.launch_min + onward + after.remaining)
            if cost + least + least_time_cost(weights, route, per_min, ends) < best.price:
                launch = Launch(
                    truck, gap, place, time, elapsed, onward, work, finish, cost, bias, per_min
                )
                best = _price_recoveries(tables, state, weights, parameters, job, launch, best)
    return best


@jit_inner
def _gaps_in_reach(
    tables: VehicleTables,
    state: State,
    parameters: InsertionParameters,
    job: Records,
    truck: int,
    reach_m: float,
) -> tuple[int, float]:
    """Lists in `state.gaps` where a launch may be worth pricing. Returns how many those are, and a
    lower bound on the flight back to the truck.

    Most gaps are far away. Sifting them out without a branch is several times faster.
    """
    rules, lengths = tables.rules, tables.inbound.length_m[ends_of(state)[0]]
    reach_m = reach_m if parameters.detour == NONE else np.inf
    to_halt = 0.5 if rules.halts_per_leg else 0.0
    homeward, back_m = tables.flights.length_m[ends_of(state)[1]], np.inf
    count, after = np.uint64(0), step_at(state, truck, 0)
    for gap in range(state.routes[truck].length - 1):
        before, after = after, step_at(state, truck, gap + 1)
        near = (
            min(lengths[before.leave], lengths[after.place]) <= reach_m + to_halt * before.drive_m
        )
        back_m = min(back_m, min(homeward[before.leave], homeward[after.place]))
        state.gaps[count] = gap
        usable = (before.aloft < rules.drones) & (before.time <= job.closes + EPSILON)
        count += np.uint64(near & usable & (not before.closed))
    if rules.stationary and not rules.by_the_clock:  # Then one gap is as good as another.
        count = min(count, np.uint64(1))
    return plain_int(count), back_m if meeting_slots(tables, parameters) == 2 else 0.0


@jit_inner
def _price_recoveries(
    tables: VehicleTables,
    state: State,
    weights: Weights,
    parameters: InsertionParameters,
    job: Records,
    launch: Launch,
    best: Position,
) -> Position:
    """Follows the truck from a launch, trying a recovery in each gap while the drone is free."""
    rules, truck, (first, last) = tables.rules, launch.truck, ends_of(state)
    lengths, route, vehicle = (
        tables.flights.length_m[last],
        state.routes[truck],
        tables.trucks[truck],
    )
    out_m = tables.inbound.length_m[first, launch.place]
    outward = rules.launch_min + air_min(rules, out_m)
    serves, closes, due = next_window(tables, job, launch.time + outward)
    most_left, served = battery_left(rules, job, out_m, 0.0), serves + job.drone_service_min
    sunk = launch.cost + late_cost(weights, tables, lateness(serves, due))
    handling = sunk + launch.bias + parameters.per_work_min * rules.recover_min
    if serves == np.inf or most_left < 0:
        return best
    longest = outward + job.drone_service_min + lasts(most_left, rules.per_hover_min)
    if rules.per_m * rules.drone_m_per_min < rules.per_hover_min or rules.land_at_depot:
        longest = np.inf  # Flying, or standing at the depot, outlasts hovering.
    reach_m = np.inf if rules.stationary else parameters.reach_m

    per_m = flying_cost(weights, tables, 1.0, 0.0)

    next_step = step_at(state, truck, launch.gap + 1)
    to_next, before = rules.launch_min + launch.onward, step_at(state, truck, launch.gap)
    here, leg, slack = launch.place, launch.onward, before.battery_slack - launch.added_work
    free_at, work, driven = launch.time + rules.launch_min, rules.launch_min, 0.0
    least_finish, patience = launch.least_finish, parameters.patience
    # The same again, counted from the departure and without waiting for windows: for the duty.
    free_after, least_busy = launch.elapsed + rules.launch_min, route.busy
    least_leave = min(
        route.leave_by, serve_by(tables, serves, closes, due) - outward - launch.elapsed
    )
    for gap in range(launch.gap, route.length - 1):
        least = parameters.per_span_min * (max(free_at, served) - launch.time) + handling
        if not least + least_time_cost(weights, route, launch.per_min, least_finish) < best.price:
            break
        after = step_at(state, truck, gap + 1)
        for slot in range(0 if before.closed else meeting_slots(tables, parameters)):
            place, inward, onward = meeting(
                tables, state, parameters, truck, here, leg, after, slot
            )
            if place == NONE or lengths[place] > reach_m:
                continue
            if not rules.same_stop and driven + inward == 0:
                continue
            back_m, added = lengths[place], inward + rules.recover_min + onward - leg
            homeward = job.drone_service_min + air_min(rules, back_m)
            recovers = max(serves + homeward, free_at + inward)
            bias = launch.bias + parameters.per_work_min * added
            bias += parameters.per_span_min * (recovers - launch.time)
            onward += rules.recover_min
            finish = max(least_finish, recovers + onward + after.remaining)
            cost = sunk + per_m * back_m
            delay_cost = least_time_cost(weights, route, launch.per_min, finish)
            if not cost + bias + delay_cost < best.price:
                continue
            left = battery_left(rules, job, out_m, back_m)
            hovers = lasts(left, rules.per_hover_min)
            grounded, starts = lands_at(tables, place), launch.time
            if left < 0 or added > slack or back_m < rules.min_flight_m:
                continue
            if not may_recover(tables, vehicle, place):
                continue
            if not grounded and work + inward > outward + homeward + hovers + EPSILON:
                continue
            if out_m + job.inner_flight_m + back_m == 0:
                cost += np.inf if job.drivable else weights.unserved * FLIGHTLESS_SHARE
            lands = serves + homeward if grounded else recovers
            starts = max(starts, lands - outward - homeward - hovers)
            if rules.timed_zones and _meets_timed_zone(tables, first, launch.place, last, place):
                starts, recovers = _through_zones(
                    tables, state, launch.place, place, starts, work + inward, recovers
                )
            next_starts, resumes = starts + to_next, recovers + onward
            finish = max(finish, next_starts + next_step.remaining, resumes + after.remaining)
            late_min, latest = reaching(tables, state, truck, gap + 1, resumes)
            recovers_after = max(launch.elapsed + outward + homeward, free_after + inward)
            busy = max(least_busy, recovers_after + onward + after.remaining)
            if rules.charge_min > 0:
                after_charge = _remaining_after_charge(tables, state, truck, gap)
                finish, busy = (
                    max(finish, recovers + after_charge),
                    max(busy, recovers_after + after_charge),
                )
            duty = max(busy, finish - min(least_leave, latest - onward - recovers_after))
            cost += time_cost(weights, tables, vehicle, finish, duty)
            cost -= time_cost_now(weights, tables, vehicle, route)
            cost += late_cost(weights, tables, late_min)
            drain = (
                rules.usable - left + (lands - starts - outward - homeward) * rules.per_hover_min
            )
            cost += flying_cost(weights, tables, 0.0, drain)
            if tables.prices.per_driven_m > 0 and slot > 1:
                there = plain_int(after.place)
                metres = detour_m(tables, here, place, there, drive(tables, here, there)[1])
                cost += driving_cost(weights, tables, metres)
            on_time = (
                starts + outward <= closes + EPSILON
                and next_starts <= next_step.latest + EPSILON
                and resumes <= after.latest + EPSILON
            )
            if on_time and cost + bias < best.price and noticed(parameters, cost + bias):
                way = plain_int(NEW_SORTIE)
                best = Position(cost + bias, cost, way, truck, launch.gap, launch.place, gap, place)

        patience -= not rules.land_at_depot and free_at >= served + air_min(rules, lengths[here])
        if after.aloft >= rules.drones or after.kind > RECOVER or patience < 0:
            break
        time, elapsed = max(free_at + leg, after.time), max(free_after + leg, after.elapsed)
        if after.kind == LAUNCH:
            state.scratch[gap + 1, 0], state.scratch[gap + 1, 1] = time, elapsed
        elif after.kind == RECOVER and mate_of(state, after).index > launch.gap:
            other = mate_of(state, after)
            time = max(time, state.scratch[other.index, 0] + other.span)
            elapsed = max(elapsed, state.scratch[other.index, 1] + other.span)
        least_finish = max(least_finish, time + after.remaining)
        least_busy = max(least_busy, elapsed + after.remaining)
        least_leave = min(least_leave, reaching(tables, state, truck, gap + 1, time)[1] - elapsed)
        free_at, free_after = time + after.duration, elapsed + after.duration
        work, driven = work + leg + after.duration, driven + leg
        before, here, leg, slack = after, plain_int(after.leave), after.drive, after.battery_slack
        if time > after.latest + EPSILON or work > longest:
            break
    return best


@jit_inner
def _meets_timed_zone(
    tables: VehicleTables, first: int, origin: int, last: int, target: int
) -> bool:
    out, back = (
        tables.inbound.first_option[first, origin],
        tables.flights.first_option[last, target],
    )
    return out != SHORTEST or back != SHORTEST


@jit_inner
def _through_zones(
    tables: VehicleTables,
    state: State,
    origin: int,
    target: int,
    starts: float,
    work: float,
    ends: float,
) -> tuple[float, float]:
    """(launch, recovery) once timed zones are reckoned with; infinite if they rule it out."""
    count = list_as_stops(state, plain_int(0))
    for _ in range(3):
        ends = max(ends, starts + work)
        sortie = time_sortie(tables, state.legs, count, origin, target, starts, ends)
        if sortie.delay <= EPSILON:
            return starts, max(ends, sortie.lands)
        starts += sortie.delay
        if starts == np.inf:
            break
    return np.inf, np.inf


@jit_inner
def _remaining_after_charge(tables: VehicleTables, state: State, truck: int, gap: int) -> float:
    """The least time from a recovery in this gap to the return, if its drone flies again soon."""
    rules, before = tables.rules, step_at(state, truck, gap)
    aboard = rules.drones - plain_int(before.aloft)
    for index in range(gap + 1, state.routes[truck].length):
        step = step_at(state, truck, index)
        if step.kind == LAUNCH:
            aboard -= 1
            if aboard == 0:
                return rules.recover_min + rules.charge_min + step.remaining
        if step.work - before.work > rules.charge_min + before.duration + before.drive:
            break
    return 0.0
