"""Finds the cheapest position for a job, from the times that `timing` left on the ops.

A price is the rise in the finish's cost, plus a little for the driver's and the drone's time: many
positions leave the finish unchanged. Prices are exact but for the knock-on effects of batteries,
charging and timed zones, so the route is rescheduled after each insertion.
"""

from typing import NamedTuple

import numpy as np

from planner.compiled import jit_inner, jit_part, plain_int
from planner.geo.flights import SHORTEST
from planner.modes.truck_drone.problem import Problem, Records
from planner.modes.truck_drone.search.cost import Weights, finish_cost
from planner.modes.truck_drone.search.state import HAIR, NONE, State, mate_at, op_at
from planner.modes.truck_drone.search.timing import charging_drone
from planner.modes.truck_drone.search.travel import (
    air_min,
    charge_left,
    drive,
    fly,
    last_closing,
    lasts,
    next_window,
)
from planner.modes.truck_drone.steps import LAUNCH, RECOVER

ENDLESS = 1 << 30


class Taste(NamedTuple):
    """How one insertion weighs and limits its choices."""

    per_work_min: float
    per_span_min: float
    blink: float
    """The chance of overlooking a position."""
    reach_m: float
    """Longer flights aren't tried."""
    reach_min: float
    """Nor longer detours to serve by truck."""
    patience: int
    """Nor a recovery after the drone has hovered past so many others."""
    neighbours: int
    """Nor a busy truck that serves none of the job's so many nearest. ENDLESS lifts this."""
    detour: int
    other_detour: int
    """Sites that the truck may visit just for this sortie, or NONE."""
    above: float
    """Only dearer positions count: this one was tried and failed."""


class Position(NamedTuple):
    price: float
    finish: float
    truck: int
    gap: int
    place: int
    recovery_gap: int
    """NONE where the truck serves."""
    recovery_place: int


class Launch(NamedTuple):
    truck: int
    gap: int
    place: int
    time: float
    onward: float
    """The drive from there to the next op."""
    added_work: float


@jit_inner
def nowhere() -> Position:
    none = plain_int(NONE)
    return Position(np.inf, np.inf, none, none, none, none, none)


@jit_part
def price_by_truck(
    problem: Problem,
    state: State,
    weights: Weights,
    taste: Taste,
    job_id: int,
    truck: int,
    best: Position,
) -> Position:
    job, route, sites = problem.jobs[job_id], state.routes[truck], problem.rules.sites
    towards, away = problem.drive_min_to[job_id], problem.drive_min[job_id]
    cost_before = finish_cost(weights, route.finish)
    after = op_at(state, truck, 0)
    for gap in range(route.size - 1):
        before, after = after, op_at(state, truck, gap + 1)
        if before.leave >= sites or after.place >= sites:
            continue
        inward, onward = towards[before.leave], away[after.place]
        work = inward + onward - before.drive
        if work > taste.reach_min:
            continue
        work, onward = work + job.truck_service_min, onward + job.truck_service_min
        price = taste.per_work_min * work
        if not price < best.price or work > before.spare or before.closed:
            continue
        start, _ = next_window(problem, job, before.time + before.duration + inward)
        if start == np.inf or start + onward > after.latest + HAIR:
            continue
        finish = max(route.finish, start + onward + after.tail)
        price += finish_cost(weights, finish) - cost_before
        here, there = plain_int(before.leave), plain_int(after.place)
        cheaper = price < best.price and may_leave(problem, state, truck, here, there)
        if cheaper and _noticed(taste, price):
            best = Position(price, finish, truck, gap, job_id, plain_int(NONE), plain_int(NONE))
    return best


@jit_part
def price_by_drone(
    problem: Problem,
    state: State,
    weights: Weights,
    taste: Taste,
    job_id: int,
    truck: int,
    best: Position,
) -> Position:
    rules, lengths = problem.rules, problem.flights.length_m[job_id]
    route, standing = state.routes[truck], rules.launch_min + problem.jobs[job_id].drone_service_min
    cost_before = finish_cost(weights, route.finish)
    for gap in state.gaps[: _gaps_in_reach(problem, state, taste, job_id, truck)]:
        before, after = op_at(state, truck, gap), op_at(state, truck, gap + 1)
        for slot in range(_slots(problem, taste)):
            place, inward, onward = _meeting(
                problem, state, taste, truck, before.leave, before.drive, after, slot
            )
            if place == NONE or lengths[place] > taste.reach_m:
                continue
            work = inward + rules.launch_min + onward - before.drive
            least = taste.per_work_min * (work + rules.recover_min)
            least += taste.per_span_min * (air_min(rules, lengths[place]) + standing)
            if not least < best.price or work > before.spare:
                continue
            time = before.time + before.duration + inward
            if rules.charge_min > 0:
                recovered = charging_drone(problem, state, truck, gap)
                if recovered != NONE:
                    charged = op_at(state, truck, recovered).time + rules.recover_min
                    time = max(time, charged + rules.charge_min)
            finish = max(route.finish, time + rules.launch_min + onward + after.tail)
            if not least + finish_cost(weights, finish) - cost_before < best.price:
                continue
            launch = Launch(truck, gap, place, time, onward, work)
            best = _price_recoveries(problem, state, weights, taste, job_id, launch, best)
    return best


@jit_inner
def _gaps_in_reach(problem: Problem, state: State, taste: Taste, job: int, truck: int) -> int:
    """Lists in `state.gaps` where a launch may be worth pricing, and returns how many those are.

    Most gaps are far away. Sifting them out without a branch is several times faster.
    """
    rules, lengths = problem.rules, problem.flights.length_m[job]
    reach_m = taste.reach_m if taste.detour == NONE else np.inf
    to_halt = rules.truck_m_per_min / 2 if rules.halts_per_leg else 0.0
    closes = last_closing(problem, problem.jobs[job])
    count, after = np.uint64(0), op_at(state, truck, 0)
    for gap in range(state.routes[truck].size - 1):
        before, after = after, op_at(state, truck, gap + 1)
        near = min(lengths[before.leave], lengths[after.place]) <= reach_m + to_halt * before.drive
        state.gaps[count] = gap
        usable = (before.aloft < rules.drones) & (before.time <= closes) & (not before.closed)
        count += np.uint64(near & usable)
    return plain_int(count)


@jit_inner
def _price_recoveries(
    problem: Problem,
    state: State,
    weights: Weights,
    taste: Taste,
    job_id: int,
    launch: Launch,
    best: Position,
) -> Position:
    """Follows the truck from a launch, trying a recovery in each gap while the drone is free."""
    rules, job, truck = problem.rules, problem.jobs[job_id], launch.truck
    lengths, route = problem.flights.length_m[job_id], state.routes[truck]
    out_m = lengths[launch.place]
    outward = rules.launch_min + air_min(rules, out_m)
    serves, closes = next_window(problem, job, launch.time + outward)
    most_left = charge_left(rules, job, out_m, 0.0)
    cost_before, served = finish_cost(weights, route.finish), serves + job.drone_service_min
    handling = taste.per_work_min * (launch.added_work + rules.recover_min) - cost_before
    least = taste.per_span_min * (served - launch.time) + handling + cost_before
    if serves == np.inf or most_left < 0 or least >= best.price:
        return best
    longest = outward + job.drone_service_min + lasts(most_left, rules.per_hover_min)
    if rules.per_m * rules.drone_m_per_min < rules.per_hover_min:  # Flying outlasts hovering.
        longest = np.inf

    next_op = op_at(state, truck, launch.gap + 1)
    to_next = rules.launch_min + launch.onward
    here, leg, spare = launch.place, launch.onward, op_at(state, truck, launch.gap).spare
    spare -= launch.added_work
    free_at, work, driven = launch.time + rules.launch_min, rules.launch_min, 0.0
    least_finish, patience = route.finish, taste.patience
    for gap in range(launch.gap, route.size - 1):
        after = op_at(state, truck, gap + 1)
        for slot in range(_slots(problem, taste)):
            place, inward, onward = _meeting(problem, state, taste, truck, here, leg, after, slot)
            if place == NONE or lengths[place] > taste.reach_m:
                continue
            if not rules.same_stop and driven + inward == 0:
                continue
            added = inward + rules.recover_min + onward - leg
            homeward = job.drone_service_min + air_min(rules, lengths[place])
            recovers = max(serves + homeward, free_at + inward)
            price = taste.per_work_min * (launch.added_work + added)
            price += taste.per_span_min * (recovers - launch.time)
            onward += rules.recover_min
            finish = max(least_finish, recovers + onward + after.tail)
            if not price + finish_cost(weights, finish) - cost_before < best.price:
                continue
            left = charge_left(rules, job, out_m, lengths[place])
            span_limit = outward + homeward + lasts(left, rules.per_hover_min)
            if left < 0 or added > spare or work + inward > span_limit + HAIR:
                continue
            starts = max(launch.time, recovers - span_limit)
            options = problem.flights.first_option[job_id]
            if rules.timed_zones and max(options[launch.place], options[place]) != SHORTEST:
                starts, recovers = _through_zones(
                    problem, job_id, launch.place, place, starts, work + inward, recovers
                )
            finish = max(finish, starts + to_next + next_op.tail, recovers + onward + after.tail)
            if rules.charge_min > 0:
                finish = max(finish, recovers + _tail_after_charge(problem, state, truck, gap))
            price += finish_cost(weights, finish) - cost_before
            on_time = (
                starts + outward <= closes + HAIR
                and starts + to_next <= next_op.latest + HAIR
                and recovers + onward <= after.latest + HAIR
            )
            if on_time and price < best.price and _noticed(taste, price):
                best = Position(price, finish, truck, launch.gap, launch.place, gap, place)

        patience -= free_at >= served + air_min(rules, lengths[here])
        if after.aloft >= rules.drones or after.kind > RECOVER or patience < 0:
            break
        time = max(free_at + leg, after.time)
        if after.kind == LAUNCH:
            after.trial = time
        elif after.kind == RECOVER:
            other = mate_at(state, truck, gap + 1)
            if other.index > launch.gap:
                time = max(time, other.trial + other.span)
        least_finish = max(least_finish, time + after.tail)
        free_at, work, driven = time + after.duration, work + leg + after.duration, driven + leg
        here, leg, spare = plain_int(after.leave), after.drive, after.spare
        least = taste.per_span_min * (max(free_at, served) - launch.time) + handling
        least += finish_cost(weights, least_finish)
        if time > after.latest + HAIR or work > longest or least >= best.price:
            break
    return best


@jit_inner
def _slots(problem: Problem, taste: Taste) -> int:
    return 2 + problem.rules.halts_per_leg + (0 if taste.detour == NONE else 2)


@jit_inner
def _meeting(
    problem: Problem,
    state: State,
    taste: Taste,
    truck: int,
    here: int,
    leg: float,
    after: Records,
    slot: int,
) -> tuple[int, float, float]:
    """A gap's places for a launch or recovery: its two ends, its halts, then the detours.

    Returns the place or NONE, the drive to it, and the drive on to `after`.
    """
    here, there = plain_int(here), plain_int(after.place)
    if slot == 0:
        return here if problem.places[here].can_launch else NONE, 0.0, leg
    if slot == 1:
        useful = there != here and not after.instant and problem.places[there].can_launch
        return there if useful else NONE, leg, 0.0
    return _meeting_off_site(problem, state, taste, truck, here, there, slot - 2)


@jit_inner
def _meeting_off_site(
    problem: Problem, state: State, taste: Taste, truck: int, here: int, there: int, slot: int
) -> tuple[int, float, float]:
    rules, places = problem.rules, problem.places
    if slot < rules.halts_per_leg:
        origin = here if here < rules.sites else plain_int(places[here].leg_from)
        target = there if there < rules.sites else plain_int(places[there].leg_to)
        first = problem.first_halt[origin, target]
        place = NONE if first == NONE else first + slot
    else:
        place = taste.detour if slot == rules.halts_per_leg else taste.other_detour
        if place != NONE and places[place].is_depot and place != problem.trucks[truck].depot:
            place = NONE
    if place in (NONE, here, there) or not may_leave(problem, state, truck, here, there):
        return NONE, 0.0, 0.0
    inward, onward = drive(problem, here, place), drive(problem, place, there)
    return place if inward + onward < np.inf else NONE, inward, onward


@jit_inner
def may_leave(problem: Problem, state: State, truck: int, here: int, there: int) -> bool:
    """Whether the truck may go elsewhere between two ops, without a forbidden second visit."""
    if problem.rules.revisit or here != there:
        return True
    if problem.places[here].is_depot:
        return op_at(state, truck, state.routes[truck].size - 1).driven == 0
    return here >= len(problem.jobs)


@jit_inner
def _through_zones(
    problem: Problem, job: int, origin: int, target: int, starts: float, work: float, ends: float
) -> tuple[float, float]:
    """(launch, recovery) once timed zones are reckoned with; infinite if they rule it out."""
    for _ in range(3):
        ends = max(ends, starts + work)
        sortie = fly(problem, job, origin, target, starts, ends)
        if sortie.delay <= HAIR:
            return starts, max(ends, sortie.lands)
        starts += sortie.delay
        if starts == np.inf:
            break
    return np.inf, np.inf


@jit_inner
def _tail_after_charge(problem: Problem, state: State, truck: int, gap: int) -> float:
    """The least time from a recovery in this gap to the return, if its drone flies again soon."""
    rules, before = problem.rules, op_at(state, truck, gap)
    aboard = rules.drones - before.aloft
    for index in range(gap + 1, state.routes[truck].size):
        op = op_at(state, truck, index)
        if op.kind == LAUNCH:
            aboard -= 1
            if aboard == 0:
                return rules.recover_min + rules.charge_min + op.tail
        if op.work - before.work > rules.charge_min + before.duration + before.drive:
            break
    return 0.0


@jit_inner
def _noticed(taste: Taste, price: float) -> bool:
    return price > taste.above and np.random.random() >= taste.blink
