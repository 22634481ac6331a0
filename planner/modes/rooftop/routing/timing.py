"""When a drone flies its next job, and what that costs. The search and the plan both ask here."""

import numpy as np

from planner.geo.flights import SHORTEST, flight_min, next_open
from planner.geo.projection import Floats
from planner.modes.rooftop.routing.tables import EPSILON, Instance, State
from planner.runtime.compiled import jit_inner, jit_part, plain_bool, plain_int
from planner.runtime.records import Records

# The rows of a log, in the order of flying: a job is fetched directly, or by way of the depot.
HOMEWARD, APPROACH, LOADED = 0, 1, 2
# Its columns. A length of 0 is no flight.
DEPARTURE, LENGTH, OPTION = 0, 1, 2


@jit_inner
def state_of(node: Records) -> State:
    return State(
        node.place,
        node.time,
        node.cost,
        node.late_min,
        node.warp_min,
        node.gaps,
        node.open_ties,
        node.charged,
        node.after_drop,
        plain_bool(True),
    )


@jit_inner
def store(node: Records, at: State) -> None:
    node.place, node.time, node.cost, node.late_min = at.place, at.time, at.cost, at.late_min
    node.warp_min, node.gaps, node.open_ties = at.warp_min, at.gaps, at.open_ties
    node.charged, node.after_drop = at.charged, at.after_drop


@jit_inner
def advance(instance: Instance, drone: Records, at: State, node: int, log: Floats) -> State:
    """After the job `node`, or at home if that is the route's end."""
    log[HOMEWARD, LENGTH] = 0.0
    is_end = node >= len(instance.jobs)
    origin, needed = drone.home, -np.inf
    if not is_end:
        leg = instance.legs[drone.type, node]
        origin, needed = leg.origin, instance.jobs[node].ready - leg.load_min - drone.swap_min
    there = _fly(instance, drone, at, origin, drone.empty_reach_m, -np.inf, needed, log[APPROACH])
    if is_end:
        valid = there.valid and at.open_ties == 0
        return _after(there, drone.closes, np.inf, 0.0, there.open_ties, plain_bool(False), valid)
    job, leg = instance.jobs[node], instance.legs[drone.type, node]
    is_held_up = log[APPROACH, OPTION] != SHORTEST and there.time > needed
    if (there.gaps > at.gaps or is_held_up) and at.open_ties == 0:
        there = _or_by_way_of_home(instance, drone, at, there, needed, log)

    cost, valid = there.cost, there.valid
    joins = at.after_drop and job.is_pickup and log[HOMEWARD, LENGTH] == 0
    if not instance.has_transfers and not joins:
        cost, valid = cost + instance.cost_per_sortie, valid and at.open_ties == 0
    loaded = State(there.place, there.time + leg.load_min, cost, *there[3:-1], valid)
    done = _fly(instance, drone, loaded, leg.target, leg.reach_m, job.ready, -np.inf, log[LOADED])
    valid, open_ties = done.valid and done.gaps == there.gaps, done.open_ties ^ job.tie
    return _after(done, job.deadline, job.due, leg.serve_min, open_ties, job.is_drop, valid)


@jit_inner
def _after(
    at: State,
    deadline: float,
    due: float,
    minutes: float,
    open_ties: int,
    after_drop: bool,
    valid: bool,
) -> State:
    """After a service of so many minutes, where it has just landed."""
    time = deadline if at.time > deadline + EPSILON else at.time
    late_min = at.late_min + (time - due if time > due + EPSILON else 0.0)
    warp_min = at.warp_min + (at.time - time if valid else 0.0)
    return State(
        at.place,
        time + minutes,
        at.cost,
        late_min,
        warp_min,
        at.gaps,
        open_ties,
        at.charged,
        after_drop,
        valid,
    )


@jit_part
def _or_by_way_of_home(
    instance: Instance, drone: Records, at: State, direct: State, needed: float, log: Floats
) -> State:
    """A swap at its own depot may bring a roof within reach, or a drone past a timed zone."""
    if at.place == drone.home or direct.place == drone.home:
        return direct
    departure, length_m, option = log[APPROACH, 0], log[APPROACH, 1], log[APPROACH, 2]
    via = at
    for row in range(HOMEWARD, LOADED):
        target, by = (drone.home, -np.inf) if row == HOMEWARD else (direct.place, needed)
        via = _fly(instance, drone, via, target, drone.empty_reach_m, -np.inf, by, log[row])
    if via.gaps == at.gaps and (direct.gaps > at.gaps or via.time < direct.time - EPSILON):
        return via
    log[HOMEWARD, LENGTH] = 0.0
    log[APPROACH, 0], log[APPROACH, 1], log[APPROACH, 2] = departure, length_m, option
    return direct


@jit_inner
def _fly(
    instance: Instance,
    drone: Records,
    at: State,
    target: int,
    reach_m: float,
    ready: float,
    needed: float,
    entry: Floats,
) -> State:
    """Takes the first of the ways that arrives by `needed`, or else the one that arrives first."""
    table, row = instance.flights, drone.first_row + at.place
    length_m = 0.0 if at.place == target else table.length_m[row, target]
    time, cost, gaps, valid = max(at.time, ready), at.cost, at.gaps, at.valid
    option, charged = plain_int(SHORTEST), at.charged
    if length_m > reach_m:
        gaps, valid = gaps + 1, valid and length_m < np.inf
    if length_m > 0:
        time = max(at.time + (0.0 if charged else drone.swap_min), ready)
        departure, ground_m = time, instance.ground.length_m[row, target]
        arrival = time + flight_min(length_m, drone.metres_per_min, drone.updown_min)
        way = plain_int(table.first_option[row, target] if length_m <= reach_m else SHORTEST)
        while way > SHORTEST and table.option_length_m[way] <= reach_m:
            minutes = flight_min(table.option_length_m[way], drone.metres_per_min, drone.updown_min)
            leaves = next_open(table, table.option_closure[way], time, minutes)
            if option == SHORTEST or leaves + minutes < arrival:
                option, departure, arrival = way, leaves, leaves + minutes
                length_m = table.option_length_m[way]
                ground_m = instance.ground.option_length_m[way]
            if leaves == time or arrival <= needed:
                break
            way = plain_int(table.option_next[way])
        entry[DEPARTURE], time, charged = departure, arrival, plain_bool(False)
        cost += instance.cost_per_m * ground_m
        if instance.has_transfers and instance.at_depot[at.place]:
            cost, valid = cost + instance.cost_per_sortie, valid and at.open_ties == 0
    entry[LENGTH], entry[OPTION] = length_m, option
    return State(
        target,
        time,
        cost,
        at.late_min,
        at.warp_min,
        gaps,
        at.open_ties,
        charged,
        at.after_drop,
        valid,
    )
