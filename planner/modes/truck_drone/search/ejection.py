"""Insertion with ejection: gives a job a place at the cost of others.

A good route leaves no slack before its deadlines, so a job that needs a long detour fits nowhere.
Those that it makes late are often easier to place, by drone.
"""

import numpy as np

from planner.modes.truck_drone.search.candidates import list_candidates
from planner.modes.truck_drone.search.cost import Weights, is_strict, route_cost
from planner.modes.truck_drone.search.insertion import put_in_route
from planner.modes.truck_drone.search.pricing.position import may_leave, route_wide_cost
from planner.modes.truck_drone.search.pricing.visits import ends_of, job_to_price, list_members
from planner.modes.truck_drone.search.repair import repair
from planner.modes.truck_drone.search.state import State, step_at, tables_of
from planner.modes.truck_drone.search.travel import drive, next_window
from planner.modes.truck_drone.tables import NONE, Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_bool, plain_int
from planner.runtime.records import Records

NOISE = 0.5


@jit_part
def insert_with_ejection(
    instance: Instance, state: State, weights: Weights, neighbours: int
) -> bool:
    """Has a truck serve the first unassigned job in its window, and ejects those that this fails.

    The job stays on the list. False if a fixed step is in the way.
    """
    job_id = plain_int(state.unassigned[1])
    if state.unassigned[0] == 0 or not instance.jobs[job_id].by_truck:
        return True
    list_members(instance, state, job_id)
    list_candidates(instance, state, job_id, neighbours)
    best_truck, best_gap, least = plain_int(NONE), plain_int(NONE), np.inf
    for position in range(1, state.candidates[0] + 1):
        truck = plain_int(state.candidates[position])
        tables, route = tables_of(instance, truck), state.routes[truck]
        job = job_to_price(tables, state, plain_bool(False))
        if not job.by_truck or route_wide_cost(weights, tables, route, job) == np.inf:
            continue
        for gap in range(route.length - 1):
            delay = _delay(tables, state, job, truck, gap)
            delay *= 1 + NOISE * np.random.random() if delay < least else 1.0
            if delay < least:
                best_truck, best_gap, least = truck, gap, delay
    if best_truck == NONE:
        return True
    tables = tables_of(instance, best_truck)
    put_in_route(tables, state, best_truck, best_gap)
    repaired = repair(tables, state, best_truck, is_strict(weights), plain_bool(False))
    state.routes[best_truck].cost = route_cost(weights, tables, state, best_truck)
    return repaired


@jit_inner
def _delay(tables: VehicleTables, state: State, job: Records, truck: int, gap: int) -> float:
    before, after = step_at(state, truck, gap), step_at(state, truck, gap + 1)
    here, there, (first, last) = plain_int(before.leave), plain_int(after.place), ends_of(state)
    if before.closed or not may_leave(tables, state, truck, here, there):
        return np.inf
    free = before.time + before.duration
    start, _, _ = next_window(tables, job, free + drive(tables, here, first)[0])
    return start + job.truck_service_min + drive(tables, last, there)[0] - free - before.drive
