"""One core's share of the search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search.annealing import Spell, anneal
from planner.modes.truck_drone.search.cost import Score, Weights, cost_of, score_of
from planner.modes.truck_drone.search.insertion import complete
from planner.modes.truck_drone.search.loading import freeze, load, unload
from planner.modes.truck_drone.search.reference import by_reference
from planner.modes.truck_drone.search.regions import Region
from planner.modes.truck_drone.search.state import NONE, State, new_state
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.steps import JOB, Steps

JOBS_BETWEEN_LOOKS = 40


class Solution(NamedTuple):
    """Steps that keep every rule."""

    steps: Steps
    score: Score
    unserved: NDArray[np.int32]
    dropped: int
    """The jobs that were taken out of the given steps to make them keep the rules."""
    finishes: NDArray[np.float64]
    """[truck]."""


class Worker:
    def __init__(self, problem: Problem, tuning: Tuning) -> None:
        self.problem, self.tuning = by_reference(problem), by_reference(tuning)
        self.state, self._trial = new_state(problem), new_state(problem)
        self._rows = np.zeros((2 * len(problem.jobs), 4), np.int32)

    def evaluate(self, steps: Steps) -> Solution:
        """Also leaves the steps, with their times, in `state`."""
        dropped = load(self.problem, self.state, steps)
        return self._solution(dropped)

    def cost(self, weights: Weights) -> float:
        return cost_of(self.state, weights, int(self.state.loose[0]))

    def completed(
        self, steps: Steps, weights: Weights, seed: int, halt: NDArray[np.bool_] | None
    ) -> Solution:
        """With the missing jobs inserted, those with windows first.

        With a `halt`, far positions are tried too, until it is set.
        """
        missing = np.random.default_rng(seed).permutation(self.evaluate(steps).unserved)
        jobs = self.problem.jobs[missing]
        last_window = jobs["first_window"] + jobs["window_count"] - 1
        closes = np.append(self.problem.windows[:, 1], np.inf)
        due = closes[np.where(jobs["window_count"] > 0, last_window, -1)]
        missing = missing[np.lexsort((due, jobs["by_drone"], np.isinf(due)))]
        for first in range(0, len(missing), JOBS_BETWEEN_LOOKS):
            thorough = halt is not None and not (first and halt[0])
            some = missing[first : first + JOBS_BETWEEN_LOOKS]
            complete(self.problem, self.state, weights, some, thorough)
        return self.evaluate(self.steps())

    def search(self, steps: Steps, weights: Weights, spell: Spell) -> tuple[Solution, Steps | None]:
        """(where the annealing ended, the best that it met if that beats the spell's record)."""
        load(self.problem, self.state, steps)
        best_rows = self._anneal(weights, spell)
        best = None if best_rows == NONE else self._rows[:best_rows].copy()
        return self._solution(0), best

    def search_region(
        self, steps: Steps, region: Region, weights: Weights, spell: Spell, may_use_idle: bool
    ) -> Steps | None:
        """Where the annealing ended, with HOLDs for the rest of each route that it reaches."""
        state = self.state
        load(self.problem, state, steps)
        if not freeze(self.problem, state, region.free):
            return None
        state.routes["active"] &= may_use_idle | (state.routes["size"] > 2)
        state.loose[: len(region.unserved) + 1] = len(region.unserved), *region.unserved
        self._anneal(weights, spell._replace(jobs=np.unique(steps[region.free, JOB])))
        return self.steps()

    def _anneal(self, weights: Weights, spell: Spell) -> int:
        for part in State._fields:
            getattr(self._trial, part).view(np.uint8)[...] = getattr(self.state, part).view(
                np.uint8
            )
        return anneal(
            self.problem, self.state, self._trial, weights, self.tuning, spell, self._rows
        )

    def steps(self) -> Steps:
        return self._rows[: unload(self.state, self._rows)].copy()

    def _solution(self, dropped: int) -> Solution:
        unserved = self.state.loose[1 : self.state.loose[0] + 1].copy()
        score, finishes = score_of(self.state, len(unserved)), self.state.routes["finish"].copy()
        return Solution(self.steps(), score, unserved, dropped, finishes)
