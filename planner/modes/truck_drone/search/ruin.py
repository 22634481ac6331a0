"""The first half of an iteration: chooses how to ruin the solution round one job."""

import numpy as np

from planner.modes.truck_drone.search.cost import Weights, is_strict, route_cost
from planner.modes.truck_drone.search.editing import close_up, insert_step, new_reload
from planner.modes.truck_drone.search.rearranging import exchange_stretches, rearrange_route
from planner.modes.truck_drone.search.removal import (
    remove_cluster,
    remove_lock,
    remove_meetings,
    remove_stretch,
    remove_strings,
    step_of,
)
from planner.modes.truck_drone.search.repair import drop_empty_trips, repair
from planner.modes.truck_drone.search.state import State, step_at, tables_of, touch
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.tables import NONE, Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_bool, plain_int

SHORT_ROUTE, LONGEST_ROUTE_EMPTIED = 25, 150


@jit_part
def ruin(
    instance: Instance, state: State, weights: Weights, tuning: Tuning, diversify: bool, seed: int
) -> bool:
    """Removes jobs round `seed` and schedules what is left. False if that proves impossible."""
    step = step_of(state, seed)
    truck, index = plain_int(step.truck), plain_int(step.index)
    if np.random.random() >= tuning.exchange_chance or not exchange_stretches(
        instance, state, tuning, seed
    ):
        _remove(instance, state, tuning, seed)
        if not (diversify and np.random.random() < tuning.keep_meeting_chance):
            remove_meetings(instance, state)
    elif np.random.random() < 0.5:
        remove_cluster(instance, state, seed, np.random.randint(1, tuning.cluster_jobs + 1))
        remove_meetings(instance, state)

    adds_trip = np.random.random() < tuning.new_trip_chance
    if adds_trip and truck < 0:
        truck = np.random.randint(0, len(state.routes))
        index = np.random.randint(0, 2 * state.routes[truck].length)
    if adds_trip and state.routes[truck].active:
        touch(state, truck)
    for position in range(1, state.touched[0] + 1):
        touched = plain_int(state.touched[position])
        tables = tables_of(instance, touched)
        close_up(tables, state, touched)
        if tables.rules.may_reload:
            drop_empty_trips(tables, state, touched)
            if adds_trip and touched == truck:
                _add_reload(tables, state, truck, index)
        if not repair(tables, state, touched, is_strict(weights), plain_bool(False)):
            return False
        state.routes[touched].cost = route_cost(weights, tables, state, touched)
    return True


@jit_inner
def _remove(instance: Instance, state: State, tuning: Tuning, seed: int) -> None:
    draw, truck = np.random.random(), plain_int(state.steps[2 * seed].truck)
    if draw < tuning.reversal_chance + tuning.shift_chance and rearrange_route(
        instance, state, seed, draw < tuning.shift_chance
    ):
        return
    if draw > 1 - tuning.cluster_chance:
        remove_cluster(instance, state, seed, np.random.randint(1, tuning.cluster_jobs + 1))
    else:
        remove_strings(instance, state, tuning, seed)
    if instance.jobs[seed].lock != NONE:
        remove_lock(instance, state, seed)
    # A long route takes longer to put back, so it is emptied less often.
    length = plain_int(state.routes[truck].length) if truck >= 0 else LONGEST_ROUTE_EMPTIED
    chance = tuning.empty_route_chance * min(SHORT_ROUTE / length, 1.0)
    if length < LONGEST_ROUTE_EMPTIED and np.random.random() < chance:
        remove_stretch(instance, state, truck, plain_int(1), length)


@jit_inner
def _add_reload(tables: VehicleTables, state: State, truck: int, index: int) -> None:
    """Splits a trip, or starts an empty one. A job that needs a drone gets its trip only so."""
    gap = min(index, state.routes[truck].length - 2)
    while gap > 0 and step_at(state, truck, gap).closed:
        gap -= 1
    reload = new_reload(tables, state, truck)
    if reload != NONE and not step_at(state, truck, gap).closed:
        insert_step(tables, state, truck, gap, reload)
