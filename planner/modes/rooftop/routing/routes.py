"""Routes as linked lists: editing them, bringing them up to date, and pricing an insertion."""

from typing import NamedTuple

import numpy as np

from planner.geo.flights import SHORTEST, flight_min, next_open
from planner.geo.projection import Floats
from planner.modes.rooftop.day import NONE, Ints
from planner.modes.rooftop.routing.tables import EPSILON, NODE, Instance, State
from planner.modes.rooftop.routing.timing import (
    APPROACH,
    DEPARTURE,
    LENGTH,
    LOADED,
    OPTION,
    advance,
    state_of,
    store,
)
from planner.runtime.compiled import (
    jit_inner,
    jit_no_alloc,
    jit_part,
    plain_bool,
    plain_int,
)
from planner.runtime.records import Records

DUTY_TRIES = 3
# What an evaluation lets pass, as bits. A plan has neither.
STRICT, GAPS, WARP = 0, 1, 2
# Positions that would warp the time by more are not tried.
MOST_WARP_MIN = 15.0


class Prices(NamedTuple):
    """What an insertion weighs besides the cost."""

    late_per_min: float
    per_warp_min: float
    """Infinite where deadlines and shifts must hold."""
    per_priority: float
    """Of a job that is left out. No position may cost more."""
    per_move: float
    """For leaving the planned drone, and half of it for leaving the planned position."""
    per_end_min: float
    """Slight: of two equal positions, it takes that on the drone that is home first."""
    per_gap: float
    """Infinite where no gap may be opened."""
    blink_chance: float
    """Of overlooking a position."""


@jit_inner
def allowed_by(prices: Prices) -> int:
    """While an iteration lasts. Gaps are closed or cut out at its end."""
    return plain_int(GAPS | WARP if prices.per_warp_min < np.inf else GAPS)


def empty_routes(instance: Instance) -> Records:
    """Each route still needs a `set_route`."""
    nodes = np.zeros(len(instance.jobs) + 2 * len(instance.drones), NODE)
    nodes["drone"] = NONE
    return nodes


def route_of(instance: Instance, following: Ints, drone: int) -> Ints:
    """Its jobs, read from the nodes' `next`."""
    jobs, node = [], following[start_of(instance, drone)]
    while node < len(instance.jobs):
        jobs.append(node)
        node = following[node]
    return np.array(jobs, np.int64)


@jit_inner
def start_of(instance: Instance, drone: int) -> int:
    """The route's end is the next node."""
    return len(instance.jobs) + 2 * drone


@jit_no_alloc
def set_route(instance: Instance, nodes: Records, drone: int, jobs: Ints, log: Floats) -> int:
    """Returns as `evaluate` does."""
    last = start_of(instance, drone)
    nodes[last].next, nodes[last + 1].previous = last + 1, last
    nodes[last].drone = nodes[last + 1].drone = drone
    for job in jobs:
        link(nodes, last, job)
        last = job
    return evaluate(instance, nodes, drone, plain_int(STRICT), log)


@jit_inner
def link(nodes: Records, before: int, job: int) -> None:
    after = nodes[before].next
    nodes[job].previous, nodes[job].next, nodes[job].drone = before, after, nodes[before].drone
    nodes[before].next = nodes[after].previous = job


@jit_inner
def unlink(nodes: Records, job: int) -> None:
    before, after = nodes[job].previous, nodes[job].next
    nodes[before].next, nodes[after].previous, nodes[job].drone = after, before, NONE


@jit_part
def evaluate(instance: Instance, nodes: Records, number: int, allowed: int, log: Floats) -> int:
    """Brings the route's states up to date. Returns the first job that breaks a rule, or NONE."""
    drone, start = instance.drones[number], start_of(instance, number)
    time, zero, yes = drone.time, plain_int(0), plain_bool(True)
    for _ in range(DUTY_TRIES):
        at = State(
            drone.place, time, 0.0, 0.0, 0.0, zero, zero, drone.charged, drone.after_drop, yes
        )
        store(nodes[start], at)
        node = start
        while node != start + 1:
            node = nodes[node].next
            at = advance(instance, drone, at, node, log)
            store(nodes[node], at)
            is_warped = at.warp_min > 0 and not allowed & WARP
            if not at.valid or is_warped or (at.gaps > 0 and not allowed & GAPS):
                culprit = nodes[node].previous if node == start + 1 else node
                if culprit != start:
                    return culprit
                nodes[node].warp_min = 0.0  # A drone that is out may always fly home.
        if at.time <= time + drone.max_duty_min + EPSILON:
            return NONE
        time = at.time - drone.max_duty_min  # Its duty is shorter if it sets out later.
    return plain_int(nodes[start + 1].previous)


@jit_inner
def cheapest_position(
    instance: Instance, nodes: Records, first: int, second: int, prices: Prices, log: Floats
) -> int:
    """The node to put `first` after, or NONE. `second`, if any, follows it directly."""
    job, best = instance.jobs[first], plain_int(NONE)
    least = prices.per_priority * (job.priority + (second != NONE) * instance.jobs[second].priority)
    slack = EPSILON + (MOST_WARP_MIN if prices.per_warp_min < np.inf else 0.0)
    for number in range(len(instance.drones)):
        leg, start = instance.legs[instance.drones[number].type, first], start_of(instance, number)
        if leg.reach_m < 0:
            continue
        surcharge = prices.per_end_min * nodes[start + 1].time
        surcharge += prices.per_move * (job.planned_drone != number)
        free_from = job.ready + leg.least_min + leg.serve_min - slack
        before = start
        while before != start + 1 and nodes[before].time + leg.least_min <= job.deadline + slack:
            after = nodes[before].next
            if after == start + 1 or instance.jobs[after].deadline >= free_from:
                extra = surcharge + prices.per_move * (job.planned_after != before) / 2
                price = _price(instance, nodes, before, first, second, prices, least - extra, log)
                if price + extra < least and np.random.random() >= prices.blink_chance:
                    best, least = before, price + extra
            before = after
    return best


@jit_inner
def _price(
    instance: Instance,
    nodes: Records,
    before: int,
    first: int,
    second: int,
    prices: Prices,
    limit: float,
    log: Floats,
) -> float:
    """Flies on until the route is as it was. It gives up once the price has reached `limit`."""
    number = nodes[before].drone
    drone, start = instance.drones[number], start_of(instance, number)
    if _least_rise(instance, nodes, drone, before, first) >= limit:
        return np.inf
    at, node = state_of(nodes[before]), first
    while True:
        at = advance(instance, drone, at, node, log)
        if not at.valid:
            return np.inf
        if node in (first, second):
            node = second if node == first and second != NONE else nodes[before].next
            continue
        old = nodes[node]
        price = _rise(prices, state_of(old), at)
        if price >= limit:
            return np.inf
        if node == start + 1:
            if at.time <= nodes[start].time + drone.max_duty_min + EPSILON:
                return price
            return _price_by_trial(instance, nodes, before, first, second, prices, log)
        if at.time == old.time and at.charged == old.charged:
            return price
        node = old.next


@jit_inner
def _least_rise(instance: Instance, nodes: Records, drone: Records, before: int, job: int) -> float:
    """By the shortest ways alone. It rules out most positions at a fraction of the work."""
    old, after, leg = nodes[before], nodes[nodes[before].next], instance.legs[drone.type, job]
    if after.gaps > old.gaps:
        return -np.inf
    fetches = (
        instance.legs[drone.type, old.next].origin if old.next < len(instance.jobs) else drone.home
    )
    metres, row = instance.ground.length_m, drone.first_row
    flown_m = metres[row + old.place, leg.origin] + metres[row + leg.origin, leg.target]
    flown_m += metres[row + leg.target, fetches] + metres[row + fetches, after.place]
    return float(old.cost + instance.cost_per_m * flown_m - after.cost)


@jit_inner
def _rise(prices: Prices, old: State, new: State) -> float:
    rise = new.cost - old.cost + prices.late_per_min * (new.late_min - old.late_min)
    if new.warp_min != old.warp_min:
        rise += prices.per_warp_min * (new.warp_min - old.warp_min)
    if new.gaps > old.gaps or (new.gaps < old.gaps and prices.per_gap < np.inf):
        rise += prices.per_gap * (new.gaps - old.gaps)
    return rise


@jit_part
def _price_by_trial(
    instance: Instance,
    nodes: Records,
    before: int,
    first: int,
    second: int,
    prices: Prices,
    log: Floats,
) -> float:
    """For a drone that would have to set out later, which moves its whole route."""
    number = nodes[before].drone
    end = nodes[start_of(instance, number) + 1]
    old = state_of(end)
    link(nodes, before, first)
    if second != NONE:
        link(nodes, first, second)
    is_valid = evaluate(instance, nodes, number, allowed_by(prices), log) == NONE
    price = _rise(prices, old, state_of(end)) if is_valid else np.inf
    unlink(nodes, first)
    if second != NONE:
        unlink(nodes, second)
    evaluate(instance, nodes, number, allowed_by(prices), log)
    return price


@jit_no_alloc
def trace(instance: Instance, nodes: Records, number: int, logs: Floats) -> None:
    """Fills a log for each job of an evaluated route, and one for its end.

    A drone leaves just in time for a parcel that is not ready, so that a re-plan finds it free.
    """
    drone, node, table = instance.drones[number], start_of(instance, number), instance.flights
    for index in range(len(logs)):
        log, at = logs[index], state_of(nodes[node])
        node = nodes[node].next
        advance(instance, drone, at, node, log)
        if index == len(logs) - 1 or log[APPROACH, LENGTH] == 0 or log[LOADED, LENGTH] == 0:
            continue
        leg, option = instance.legs[drone.type, node], int(log[APPROACH, OPTION])
        minutes = flight_min(log[APPROACH, LENGTH], drone.metres_per_min, drone.updown_min)
        latest = log[LOADED, DEPARTURE] - leg.load_min - drone.swap_min - minutes
        is_open = option == SHORTEST
        is_open = (
            is_open or next_open(table, table.option_closure[option], latest, minutes) == latest
        )
        if leg.origin != drone.home and instance.jobs[node].ready > 0 and is_open:
            log[APPROACH, DEPARTURE] = max(log[APPROACH, DEPARTURE], latest)
