"""Puts loose jobs back, each at its cheapest position."""

import numpy as np
from numpy.typing import NDArray

from planner.compiled import jit_inner, jit_no_alloc, jit_part, jit_spliced, plain_int
from planner.modes.truck_drone.problem import ANY_TRUCK, Problem
from planner.modes.truck_drone.search.cost import Weights, cost_of
from planner.modes.truck_drone.search.editing import (
    close_up,
    describe_serve,
    describe_sortie,
    insert_op,
    lift_job,
)
from planner.modes.truck_drone.search.pricing import (
    ENDLESS,
    Position,
    Taste,
    nowhere,
    price_by_drone,
    price_by_truck,
)
from planner.modes.truck_drone.search.state import HAIR, NONE, UNSERVED, State
from planner.modes.truck_drone.search.timing import reschedule, schedule
from planner.modes.truck_drone.search.tuning import Tuning

TRIES = 4
SMALL_DAY_JOBS = 150
IDLE_SHARE = 0.5
"""A truck that is home within this share of the day is offered jobs anywhere."""
WINDOW_REACH = 4
LAST_RESORTS = 4
FIRST_REACH, FIRST_PATIENCE, FIRST_NEIGHBOURS = 1.5, 4, 20


@jit_spliced
def recreate(
    problem: Problem, state: State, weights: Weights, tuning: Tuning, wild: bool, limit: float
) -> bool:
    """Inserts the loose jobs in random order. Gives up once the cost has passed `limit`."""
    loose, count = state.loose, state.loose[0]
    _shuffle(problem, state, np.random.random() < tuning.grounded_first_chance)
    per_work_min = np.random.uniform(tuning.work_low, tuning.work_high)
    # The more drones there are, the less one's time is worth, and the more jobs should fly.
    drones = max(problem.rules.drones, 1)
    per_span_min = np.random.uniform(tuning.span_low, tuning.span_high) / drones
    blink, detour_chance = tuning.blink, tuning.detour_chance
    truck_share = tuning.truck_share / drones
    if wild:
        blink, truck_share, detour_chance = np.random.random() * tuning.wild_blink, 1.0, 0.6
        per_span_min *= np.random.random()
    # Greed alone would fly every job that it can, and leave the drones nowhere to land.
    by_truck = int(np.random.random() * (count * truck_share + 1))
    flight_reach, drive_reach, patience = tuning.flight_reach, tuning.drive_reach, tuning.patience
    neighbours, draw = tuning.neighbours, 0.0 if wild else np.random.random()
    if draw < tuning.far_flight_chance / drones:
        flight_reach = np.inf
    if draw < tuning.thorough_chance:
        drive_reach, patience, neighbours = np.inf, ENDLESS, ENDLESS
    with_detours = np.random.random() < detour_chance

    failed, is_small = 0, len(problem.jobs) <= SMALL_DAY_JOBS
    for index in range(1, count + 1):
        job = plain_int(loose[index])
        if state.ops[2 * job].truck != UNSERVED:  # It has crowded in.
            continue
        detour = other_detour = plain_int(NONE)
        if with_detours and np.random.random() < 0.5:
            detour, other_detour = (
                _any_meeting_place(problem, job),
                _any_meeting_place(problem, job),
            )
        reach_m, reach_min = _reach(problem, job, flight_reach, drive_reach)
        taste = Taste(
            per_work_min,
            per_span_min,
            blink,
            reach_m,
            reach_min,
            patience,
            neighbours,
            detour,
            other_detour,
            -np.inf,
        )
        effort = plain_int(LAST_RESORTS if is_small or not problem.jobs[job].by_truck else 1)
        failed += not insert(problem, state, weights, taste, job, index <= by_truck, effort)
        if cost_of(state, weights, failed) > limit:
            return False
    return True


@jit_inner
def _reach(problem: Problem, job_id: int, flight: float, drive: float) -> tuple[float, float]:
    """The longest flight and detour to try, from multiples of the job's vicinity."""
    job = problem.jobs[job_id]
    if job.window_count:  # The truck may be near only at the wrong time.
        return flight * WINDOW_REACH * (job.vicinity_m + HAIR), np.inf
    return flight * (job.vicinity_m + HAIR), drive * (job.vicinity_min + HAIR)


@jit_inner
def _shuffle(problem: Problem, state: State, grounded_first: bool) -> None:
    """Jobs that can't fly may go first: their stops are where the others' drones will meet."""
    loose, front = state.loose, 1
    for index in range(loose[0], 1, -1):
        other = np.random.randint(1, index + 1)
        loose[index], loose[other] = loose[other], loose[index]
    for index in range(1, loose[0] + 1 if grounded_first else 0):
        if not problem.jobs[loose[index]].by_drone:
            loose[index], loose[front] = loose[front], loose[index]
            front += 1


@jit_no_alloc
def complete(
    problem: Problem, state: State, weights: Weights, jobs: NDArray[np.int32], thorough: bool
) -> None:
    """Inserts these jobs in this order, where they fit nearby or, if `thorough`, at all."""
    none, is_small = plain_int(NONE), len(problem.jobs) <= SMALL_DAY_JOBS
    np.random.seed(len(jobs))
    for index in range(len(jobs)):
        job = plain_int(jobs[index])
        reach_m, reach_min = _reach(problem, job, FIRST_REACH, np.inf)
        taste = Taste(
            0.3, 0.3, 0.0, reach_m, reach_min, FIRST_PATIENCE, FIRST_NEIGHBOURS, none, none, -np.inf
        )
        effort = ENDLESS if is_small or not problem.jobs[job].by_truck else 1
        flies = problem.jobs[job].by_drone
        insert(problem, state, weights, taste, job, not flies, effort * thorough)


@jit_part
def insert(
    problem: Problem,
    state: State,
    weights: Weights,
    taste: Taste,
    job: int,
    truck_first: bool,
    last_resorts: int,
) -> bool:
    """If the taste finds no position, it overlooks nothing, and then sends a truck out of its way
    to launch the job's drone. Each such try is a last resort."""
    possible = 1 + problem.meeting_places.shape[1] if problem.jobs[job].by_drone else 1
    for attempt in range(1 + min(last_resorts, possible)):
        if attempt > 0:
            taste, truck_first = _last_resort(problem, job, attempt - 1), False
        for _ in range(TRIES):
            position = cheapest(problem, state, weights, taste, job, not truck_first)
            if position.truck == NONE:
                break
            if put(problem, state, job, position):
                return True
            taste = Taste(*taste[:-1], position.price + HAIR)
    return False


@jit_inner
def _last_resort(problem: Problem, job: int, attempt: int) -> Taste:
    detour = other = plain_int(NONE)
    if attempt > 0:
        detour, other = problem.meeting_places[job, attempt - 1], _any_meeting_place(problem, job)
    return Taste(0.3, 0.3, 0.0, np.inf, np.inf, ENDLESS, ENDLESS, detour, other, -np.inf)


@jit_inner
def cheapest(
    problem: Problem, state: State, weights: Weights, taste: Taste, job_id: int, may_fly: bool
) -> Position:
    job, best = problem.jobs[job_id], nowhere()
    invite_trucks(problem, state, job_id, taste.neighbours * (2 if job.window_count else 1))
    # All trucks are priced before any drone: a low price lets the dearer scan skip more.
    for truck in range(len(state.routes) if job.by_truck else 0):
        if state.routes[truck].invited:
            best = price_by_truck(problem, state, weights, taste, job_id, truck, best)
    for truck in range(len(state.routes) if job.by_drone and may_fly else 0):
        if state.routes[truck].invited:
            best = price_by_drone(problem, state, weights, taste, job_id, truck, best)
    return best


@jit_inner
def put(problem: Problem, state: State, job: int, position: Position) -> bool:
    """Inserts the job, or leaves the route as it was if the schedule then breaks a rule."""
    truck, last = position.truck, position.gap + 1
    if position.recovery_gap == NONE:
        describe_serve(problem, state, job)
    else:
        describe_sortie(problem, state, job, position.place, position.recovery_place)
        insert_op(problem, state, truck, position.recovery_gap, 2 * job + 1)
        last = position.recovery_gap + 2
    insert_op(problem, state, truck, position.gap, 2 * job)
    if reschedule(problem, state, truck, position.gap + 1, last) == NONE:
        return True
    lift_job(problem, state, job)
    close_up(problem, state, truck)
    schedule(problem, state, truck)
    return False


@jit_inner
def invite_trucks(problem: Problem, state: State, job_id: int, neighbours: int) -> None:
    job, routes = problem.jobs[job_id], state.routes
    all_trucks = len(routes) == 1 or job.truck != ANY_TRUCK or neighbours >= len(problem.jobs)
    latest = 0.0
    for truck in range(len(routes)):
        latest = max(latest, routes[truck].finish)
    for truck in range(len(routes)):
        routes[truck].invited = all_trucks or routes[truck].finish <= IDLE_SHARE * latest
    for rank in range(0 if all_trucks else min(neighbours, problem.neighbours.shape[1])):
        truck = state.ops[2 * problem.neighbours[job_id, rank]].truck
        if truck != UNSERVED:
            routes[truck].invited = True
    for truck in range(len(routes)):
        route = routes[truck]
        has_room = route.load_kg + job.weight_kg <= problem.rules.capacity_kg + 1e-9
        route.invited &= (
            route.active and has_room and (job.truck == ANY_TRUCK or job.truck == truck)
        )


@jit_inner
def _any_meeting_place(problem: Problem, job: int) -> int:
    count = problem.meeting_places.shape[1]
    if count == 0:
        return NONE
    return problem.meeting_places[job, int(count * np.random.random() ** 2)]
