"""Puts the unassigned jobs back, one after another."""

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.search.candidates import list_spare_trucks
from planner.modes.truck_drone.search.cost import Weights, leaving_out_cost
from planner.modes.truck_drone.search.insertion import any_meeting_place, insert
from planner.modes.truck_drone.search.pricing.position import ENDLESS, InsertionParameters
from planner.modes.truck_drone.search.state import UNASSIGNED, State, clear_touched
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.tables import EPSILON, NONE, Instance
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_spliced, plain_int
from planner.runtime.records import Records

SMALL_DAY_JOBS = 150
WINDOW_REACH = 4
LAST_RESORTS = 4
FIRST_REACH, FIRST_PATIENCE, FIRST_NEIGHBOURS, FIRST_BIAS = 1.5, 4, 20, 0.3

_AS_DRAWN, _HEAVY_FIRST, _FAR_FIRST, _NEAR_FIRST, _URGENT_FIRST = range(5)
_SORTINGS = _HEAVY_FIRST, _HEAVY_FIRST, _FAR_FIRST, _FAR_FIRST, _NEAR_FIRST, _URGENT_FIRST


@jit_spliced
def recreate(
    instance: Instance,
    state: State,
    weights: Weights,
    tuning: Tuning,
    diversify: bool,
    limit: float,
) -> bool:
    """Gives up once the routes' cost and that of the jobs left out have risen by `limit`."""
    jobs, count, drones = state.unassigned, state.unassigned[0], tuning.drones
    _order(instance, state, tuning)
    per_work_min = np.random.uniform(tuning.work_low, tuning.work_high)
    # The more drones there are, the less one's time is worth, and the more jobs should fly.
    per_span_min = np.random.uniform(tuning.span_low, tuning.span_high) / drones
    blink, detour_chance = tuning.blink, tuning.detour_chance
    truck_share = tuning.truck_share / drones
    if diversify:
        blink, truck_share, detour_chance = np.random.random() * tuning.diverse_blink, 1.0, 0.6
        per_span_min *= np.random.random()
        per_work_min *= np.random.random() if len(state.routes) > 1 else 1.0
    # Greed alone would fly every job that it can, and leave the drones nowhere to land.
    by_truck = int(np.random.random() * (count * truck_share + 1))
    flight_reach, drive_reach, patience = tuning.flight_reach, tuning.drive_reach, tuning.patience
    neighbours, draw = tuning.neighbours, 0.0 if diversify else np.random.random()
    if draw < tuning.far_flight_chance / drones:
        flight_reach = np.inf
    if draw < tuning.thorough_chance:
        drive_reach, patience, neighbours = np.inf, ENDLESS, ENDLESS
    with_detours = np.random.random() < detour_chance
    # A truck, or a way to an optional job, may only pay for itself with the jobs that follow.
    optimism = np.random.random() if np.random.random() < tuning.optimism_chance else 0.0

    is_small = len(instance.jobs) <= SMALL_DAY_JOBS
    for position in range(1, count + 1):
        job_id = plain_int(jobs[position])
        job = instance.jobs[job_id]
        if state.steps[2 * job_id].truck != UNASSIGNED:  # It was inserted with ejection.
            continue
        detour = other_detour = plain_int(NONE)
        if with_detours and np.random.random() < 0.5:
            detour = any_meeting_place(instance, job_id)
            other_detour = any_meeting_place(instance, job_id)
        reach_m, reach_min = _reach(job, flight_reach, drive_reach)
        parameters = InsertionParameters(
            *(per_work_min, per_span_min, optimism, blink, reach_m, reach_min),
            *(patience, neighbours, detour, other_detour, -np.inf),
        )
        last_resorts = plain_int(LAST_RESORTS if is_small or not job.by_truck else 1)
        worth, truck_first = np.inf, position <= by_truck and job.by_truck
        if job.priority == 0:
            last_resorts, truck_first = plain_int(0 if job.by_truck else 2), False
            worth = leaving_out_cost(weights, job) / (1 - optimism) ** 2
        if not insert(
            instance, state, weights, parameters, job_id, truck_first, last_resorts, worth
        ):
            limit -= leaving_out_cost(weights, job)
        if rise_in_cost(state) > limit:
            return False
    return True


@jit_inner
def rise_in_cost(state: State) -> float:
    rise = 0.0
    for position in range(1, state.touched[0] + 1):
        route = state.routes[state.touched[position]]
        rise += route.cost - route.accepted_cost
    return rise


@jit_inner
def _reach(job: Records, flight: float, drive: float) -> tuple[float, float]:
    """The longest flight and detour to try, from multiples of the job's vicinity."""
    if job.window_count:  # The truck may be near only at the wrong time.
        return flight * WINDOW_REACH * (job.vicinity_m + EPSILON), np.inf
    return flight * (job.vicinity_m + EPSILON), drive * (job.vicinity_min + EPSILON)


@jit_inner
def _order(instance: Instance, state: State, tuning: Tuning) -> None:
    """At random or by one of SISR's keys, but mostly the jobs of the highest priority first, and
    then those that can't fly: their stops are where the others' drones will meet."""
    jobs, keys = state.unassigned, state.scratch
    rule = _AS_DRAWN
    if np.random.random() < tuning.sorting_chance:
        rule = _SORTINGS[np.random.randint(0, len(_SORTINGS))]
    ranked = np.random.random() < tuning.ranked_order_chance
    for position in range(1, jobs[0] + 1):
        job_id = jobs[position]
        job = instance.jobs[job_id]
        rank = -2 * job.priority + job.by_drone if ranked else 0.0
        key = np.random.random()
        if rule == _HEAVY_FIRST:
            key = 1e-9 * key - job.weight_kg - job.pickup_kg - job.volume_l
        elif rule == _FAR_FIRST:
            key = -job.depot_min
        elif rule == _NEAR_FIRST:
            key = job.depot_min
        elif rule == _URGENT_FIRST and job.window_count:
            key = -1 / (1 + job.closes - job.opens)
        place = position
        while place > 1 and (
            keys[place - 1, 0] > rank or (keys[place - 1, 0] == rank and keys[place - 1, 1] > key)
        ):
            jobs[place] = jobs[place - 1]
            keys[place, 0], keys[place, 1] = keys[place - 1, 0], keys[place - 1, 1]
            place -= 1
        jobs[place], keys[place, 0], keys[place, 1] = job_id, rank, key


@jit_no_alloc
def complete(
    instance: Instance,
    state: State,
    weights: Weights,
    tuning: Tuning,
    jobs: NDArray[np.int32],
    thorough: bool,
) -> None:
    """Inserts these jobs in this order, where they fit nearby or, if `thorough`, at all."""
    none, is_small = plain_int(NONE), len(instance.jobs) <= SMALL_DAY_JOBS
    np.random.seed(len(jobs))
    bias = min(FIRST_BIAS, tuning.work_high)
    for position in range(len(jobs)):
        job_id = plain_int(jobs[position])
        job = instance.jobs[job_id]
        reach_m, reach_min = _reach(job, FIRST_REACH, np.inf)
        parameters = InsertionParameters(
            *(bias, bias, 0.0, 0.0, reach_m, reach_min),
            *(FIRST_PATIENCE, FIRST_NEIGHBOURS, none, none, -np.inf),
        )
        last_resorts = ENDLESS if is_small or not job.by_truck else 1
        list_spare_trucks(instance, state)
        insert(
            instance,
            state,
            weights,
            parameters,
            job_id,
            not job.by_drone,
            last_resorts * thorough,
            np.inf,
        )
        clear_touched(state)
