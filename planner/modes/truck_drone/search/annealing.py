"""Ruin and recreate, accepted by simulated annealing.

It follows SISR (Christiaens and Vanden Berghe, Transportation Science, 2020).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.search.candidates import list_spare_trucks
from planner.modes.truck_drone.search.cost import (
    Score,
    Weights,
    beats,
    is_strict,
    leaving_out_cost,
    overtime,
    route_cost,
    score_of,
    total_cost,
)
from planner.modes.truck_drone.search.ejection import insert_with_ejection
from planner.modes.truck_drone.search.loading import unload
from planner.modes.truck_drone.search.pricing.position import ENDLESS
from planner.modes.truck_drone.search.recreate import recreate, rise_in_cost
from planner.modes.truck_drone.search.removal import near
from planner.modes.truck_drone.search.repair import repair
from planner.modes.truck_drone.search.ruin import ruin
from planner.modes.truck_drone.search.state import (
    UNASSIGNED,
    State,
    clear_touched,
    clear_unassigned,
    copy_route,
    list_unassigned,
    tables_of,
)
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.steps import Steps
from planner.modes.truck_drone.tables import NONE, Instance
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_spliced, plain_bool, plain_int

RETRY_CHANCE = 0.4
RETRY_EJECTION_CHANCE = 0.3
MOST_RETRIED = 3
OPTIONAL_NEIGHBOURS = 12


class Batch(NamedTuple):
    """The iterations between two looks at the clock."""

    iterations: int
    first_temperature: float
    last_temperature: float
    seed: int
    jobs: NDArray[np.int32]
    """Those round which an iteration may ruin."""
    record: Score
    """The score that a solution must beat to be written out."""
    halt: NDArray[np.bool_]
    """Another thread sets its one element to end the batch."""
    least_gain: float = 0.0
    """A change must lower the cost by this much, less what the temperature allows."""


@jit_no_alloc
def anneal(
    instance: Instance,
    current: State,
    trial: State,
    weights: Weights,
    money: Weights,
    tuning: Tuning,
    batch: Batch,
    best: Steps,
) -> tuple[int, float, float]:
    """Moves `current` on. `trial` starts with a copy of its steps.

    Returns the rows in `best` or NONE, and the shares of the iterations that ended with an
    overload, and with overtime.
    """
    np.random.seed(batch.seed)
    record, best_rows = batch.record, plain_int(NONE)
    temperature = batch.first_temperature
    cooling = (batch.last_temperature / temperature) ** (1 / batch.iterations)
    total_cost(instance, current, weights)
    for truck in range(len(current.routes)):
        copy_route(tables_of(instance, truck), current, trial, truck)
    list_spare_trucks(instance, trial)
    excess, overloaded, over_time = _excess(instance, current), 0, 0
    for _ in range(batch.iterations):
        if batch.halt[0]:
            break
        temperature *= cooling
        if _iterate(instance, current, trial, weights, tuning, batch, temperature):
            _accept(instance, current, trial)
            excess = _excess(instance, current)
            score = record if excess[0] or excess[1] else score_of(instance, current, money)
            if beats(score, record):
                record, best_rows = score, unload(current, best)
        else:
            _restore(instance, current, trial)
        overloaded, over_time = overloaded + excess[0], over_time + excess[1]
    return best_rows, overloaded / batch.iterations, over_time / batch.iterations


@jit_spliced
def _iterate(
    instance: Instance,
    current: State,
    trial: State,
    weights: Weights,
    tuning: Tuning,
    batch: Batch,
    temperature: float,
) -> bool:
    """Ruins and recreates the trial, and says whether it is accepted."""
    seed = plain_int(batch.jobs[np.random.randint(0, len(batch.jobs))])
    retries = _retry_unserved(instance, current, trial)
    if retries and np.random.random() < 0.5:
        seed = plain_int(trial.unassigned[1])
    if current.unassigned[0] > 0:
        _offer_optional(instance, trial, seed)
    limit = -temperature * instance.jobs[seed].heat * np.log(1 - np.random.random())
    limit += _left_out_cost(instance, trial, weights) - batch.least_gain
    diversify = np.random.random() < tuning.diversify_chance
    if not ruin(instance, trial, weights, tuning, diversify, seed):
        return False
    chance = RETRY_EJECTION_CHANCE if retries and tuning.ejection_chance else tuning.ejection_chance
    neighbours = ENDLESS if retries or not instance.by_cost else tuning.neighbours
    if np.random.random() < chance and not insert_with_ejection(
        instance, trial, weights, neighbours
    ):
        return False
    if not recreate(instance, trial, weights, tuning, diversify, limit):
        return False
    # The changed routes are scheduled from scratch, as they will be when the plan is written.
    for position in range(1, trial.touched[0] + 1):
        truck = plain_int(trial.touched[position])
        tables = tables_of(instance, truck)
        if not repair(tables, trial, truck, is_strict(weights), plain_bool(True)):
            return False
        trial.routes[truck].cost = route_cost(weights, tables, trial, truck)
    return rise_in_cost(trial) + _left_out_cost(instance, trial, weights) <= limit


@jit_inner
def _retry_unserved(instance: Instance, current: State, trial: State) -> bool:
    """Now and then offers the trial a few of the jobs that had to be served and are not."""
    waiting = current.unassigned
    if waiting[0] > 0 and np.random.random() < RETRY_CHANCE:
        for _ in range(np.random.randint(1, MOST_RETRIED + 1)):
            job = plain_int(waiting[np.random.randint(1, waiting[0] + 1)])
            if instance.jobs[job].priority > 0:
                list_unassigned(trial, job)
    return trial.unassigned[0] > 0


@jit_inner
def _offer_optional(instance: Instance, trial: State, seed: int) -> None:
    for rank in range(
        min(np.random.randint(1, OPTIONAL_NEIGHBOURS), instance.neighbours.shape[1] + 1)
    ):
        job = instance.jobs[near(instance, seed, rank)]
        if job.priority == 0 and trial.steps[2 * job.visit].truck == UNASSIGNED:
            list_unassigned(trial, plain_int(job.visit))


@jit_inner
def _left_out_cost(instance: Instance, trial: State, weights: Weights) -> float:
    cost = 0.0
    for position in range(1, trial.unassigned[0] + 1):
        if trial.steps[2 * trial.unassigned[position]].truck == UNASSIGNED:
            cost += leaving_out_cost(weights, instance.jobs[trial.unassigned[position]])
    return cost


@jit_inner
def _accept(instance: Instance, current: State, trial: State) -> None:
    for position in range(1, trial.touched[0] + 1):
        route = trial.routes[trial.touched[position]]
        route.accepted_cost = route.cost
    _copy_touched(instance, trial, current, trial)
    waiting, kept = current.unassigned, 0
    for position in range(1, waiting[0] + 1):
        job = waiting[position]
        current.listed[job] = current.steps[2 * job].truck == UNASSIGNED
        waiting[kept + 1] = job
        kept += current.listed[job]
    waiting[0] = kept
    for position in range(1, trial.unassigned[0] + 1):
        job = plain_int(trial.unassigned[position])
        if trial.steps[2 * job].truck == UNASSIGNED:
            _mark_unassigned(instance, current, job)
            list_unassigned(current, job)
    clear_unassigned(trial)
    list_spare_trucks(instance, trial)


@jit_inner
def _restore(instance: Instance, current: State, trial: State) -> None:
    for position in range(1, trial.unassigned[0] + 1):
        _mark_unassigned(instance, trial, plain_int(trial.unassigned[position]))
    clear_unassigned(trial)
    _copy_touched(instance, current, trial, trial)


@jit_inner
def _mark_unassigned(instance: Instance, state: State, job: int) -> None:
    for _ in range(instance.jobs[job].visit_size):
        state.steps[2 * job].truck = UNASSIGNED
        job = plain_int(instance.jobs[job].next_in_visit)


@jit_inner
def _copy_touched(instance: Instance, source: State, target: State, trial: State) -> None:
    count = trial.touched[0]
    clear_touched(trial)
    for position in range(1, count + 1):
        truck = plain_int(trial.touched[position])
        copy_route(tables_of(instance, truck), source, target, truck)


@jit_inner
def _excess(instance: Instance, state: State) -> tuple[bool, bool]:
    """(whether a truck is overloaded, whether one is over time)."""
    overloaded = over_time = False
    for truck in range(len(state.routes)):
        route = state.routes[truck]
        if route.active and route.length > 2:
            overloaded |= route.overload > 0
            over_time |= overtime(instance.trucks[truck], route.finish, route.duty) > 0
    return overloaded, over_time
