"""Ruin and recreate, accepted by simulated annealing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.compiled import jit_inner, jit_no_alloc, plain_int
from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search.cost import Score, Weights, beats, cost_of, measure, score_of
from planner.modes.truck_drone.search.crowding import crowd_in
from planner.modes.truck_drone.search.insertion import recreate
from planner.modes.truck_drone.search.loading import unload
from planner.modes.truck_drone.search.removal import ruin
from planner.modes.truck_drone.search.state import NONE, UNSERVED, State, copy_route, push_loose
from planner.modes.truck_drone.search.timing import schedule
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.steps import Steps

RETRY_CHANCE = 0.4
RETRY_CROWDING_CHANCE = 0.3
MOST_RETRIED = 3


class Spell(NamedTuple):
    """A run of steps between two looks at the clock."""

    steps: int
    first_temperature: float
    last_temperature: float
    seed: int
    jobs: NDArray[np.int32]
    """Those round which a step may ruin."""
    record: Score
    """The score that a solution must beat to be written out."""
    halt: NDArray[np.bool_]
    """Another thread sets its one element to end the spell."""


@jit_no_alloc
def anneal(
    problem: Problem,
    current: State,
    trial: State,
    weights: Weights,
    tuning: Tuning,
    spell: Spell,
    best: Steps,
) -> int:
    """Moves `current` on; `trial` starts as its copy. Returns the rows in `best`, or NONE."""
    np.random.seed(spell.seed)
    record, best_rows = spell.record, plain_int(NONE)
    temperature = spell.first_temperature
    cooling = (spell.last_temperature / temperature) ** (1 / spell.steps)
    cost = cost_of(current, weights, plain_int(0))
    # Some plans can't be built greedily. Only a small day has the steps to spare for them.
    wild_chance = min(tuning.wild_jobs / len(problem.jobs), tuning.wild_most)
    has_deadlines = len(problem.windows) > 0
    for _ in range(spell.steps):
        if spell.halt[0]:
            break
        temperature *= cooling
        seed = plain_int(spell.jobs[np.random.randint(0, len(spell.jobs))])
        retried = _retry_unserved(current, trial)
        if retried > 0 and np.random.random() < 0.5:
            seed = plain_int(trial.loose[1])
        leeway = -temperature * problem.jobs[seed].heat * np.log(1 - np.random.random())
        limit = cost + leeway + weights.unserved * retried
        wild = np.random.random() < wild_chance
        crowding = has_deadlines and np.random.random() < (
            RETRY_CROWDING_CHANCE if retried else tuning.crowding_chance
        )
        ruined = ruin(problem, trial, tuning, wild, seed) and (
            not crowding or crowd_in(problem, trial)
        )
        if (
            ruined
            and recreate(problem, trial, weights, tuning, wild, limit)
            and _confirmed(problem, trial, weights, limit)
        ):
            _adopt(trial, current, trial)
            current.loose[0] -= retried
            for height in range(1, trial.loose[0] + 1):
                if trial.ops[2 * trial.loose[height]].truck == UNSERVED:
                    current.ops[2 * trial.loose[height]].truck = UNSERVED
                    push_loose(current, trial.loose[height])
            cost = cost_of(current, weights, plain_int(0))
            score = score_of(current, plain_int(current.loose[0]))
            if beats(score, record):
                record, best_rows = score, unload(current, best)
        else:
            for height in range(1, trial.loose[0] + 1):
                trial.ops[2 * trial.loose[height]].truck = UNSERVED
            _adopt(current, trial, trial)
    return best_rows


@jit_inner
def _retry_unserved(current: State, trial: State) -> int:
    """Moves a few unserved jobs to the top of the current stack, and offers them to the trial."""
    waiting, trial.loose[0] = current.loose, 0
    if waiting[0] == 0 or np.random.random() > RETRY_CHANCE:
        return 0
    count = min(waiting[0], np.random.randint(1, MOST_RETRIED + 1))
    for top in range(waiting[0], waiting[0] - count, -1):
        other = np.random.randint(1, top + 1)
        waiting[top], waiting[other] = waiting[other], waiting[top]
        push_loose(trial, waiting[top])
    return count


@jit_inner
def _confirmed(problem: Problem, trial: State, weights: Weights, limit: float) -> bool:
    """Schedules the changed routes from scratch, as they will be when the plan is written."""
    for truck in range(len(trial.routes)):
        if trial.routes[truck].touched:
            if schedule(problem, trial, truck) != NONE:
                return False
            measure(problem, trial, truck)
    failed = 0
    for height in range(1, trial.loose[0] + 1):
        failed += trial.ops[2 * trial.loose[height]].truck == UNSERVED
    return cost_of(trial, weights, failed) <= limit


@jit_inner
def _adopt(source: State, target: State, trial: State) -> None:
    for truck in range(len(trial.routes)):
        if trial.routes[truck].touched:
            trial.routes[truck].touched = False
            copy_route(source, target, truck)
