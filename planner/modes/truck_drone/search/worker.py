"""One core's share of the search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.search.annealing import Batch, anneal
from planner.modes.truck_drone.search.cost import MONEY, Score, Weights, score_of, total_cost
from planner.modes.truck_drone.search.freezing import freeze
from planner.modes.truck_drone.search.loading import load, unload
from planner.modes.truck_drone.search.recreate import complete
from planner.modes.truck_drone.search.reference import by_reference
from planner.modes.truck_drone.search.regions import Region
from planner.modes.truck_drone.search.state import new_state
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.steps import JOB, Steps
from planner.modes.truck_drone.tables import NONE, Instance

JOBS_BETWEEN_LOOKS = 40
_NO_RECORD = Score(*[np.inf] * len(Score._fields))


class Solution(NamedTuple):
    """Steps that keep every rule, but for the excess in their score."""

    steps: Steps
    score: Score
    unserved: NDArray[np.int32]
    dropped: int
    """The jobs that were taken out of the given steps to make them keep the rules."""
    finishes: NDArray[np.float64]
    """[truck]."""

    @property
    def routes(self) -> int:
        return int(np.count_nonzero(self.finishes))


class Annealed(NamedTuple):
    last: Steps
    best: Steps | None
    """The best that kept every rule, if that beats the batch's record."""
    exceeded: tuple[float, float]
    """The shares of the iterations that had an overload, and overtime."""


class Worker:
    def __init__(self, instance: Instance, tuning: Tuning) -> None:
        self.instance, self.tuning = by_reference(instance), by_reference(tuning)
        self.state, self._trial = new_state(instance), new_state(instance)
        self._money = by_reference(MONEY)
        self._rows = np.zeros((instance.step_count, 4), np.int32)

    def evaluate(self, steps: Steps, *, strict: bool = True) -> Solution:
        """Also leaves the steps, with their times, in `state`."""
        state = self.state
        dropped = load(self.instance, state, steps, strict)
        unserved = state.unassigned[1 : state.unassigned[0] + 1].copy()
        score = score_of(self.instance, state, self._money)
        return Solution(self.steps(), score, unserved, dropped, state.routes["finish"].copy())

    def cost(self, weights: Weights) -> float:
        return total_cost(self.instance, self.state, by_reference(weights))

    def completed(
        self,
        steps: Steps,
        weights: Weights,
        seed: int,
        halt: NDArray[np.bool_] | None,
        only: NDArray[np.bool_] | None = None,
    ) -> Solution:
        """With the missing jobs inserted: locks first, then by priority, ready time and window.

        With a `halt`, far positions are tried too, until it is set. `only` is by job.
        """
        missing = np.random.default_rng(seed).permutation(self.evaluate(steps).unserved)
        missing = missing if only is None else missing[only[missing]]
        jobs, weights = self.instance.jobs[missing], by_reference(weights)
        keys = (
            jobs["closes"],
            jobs["by_drone"],
            np.isinf(jobs["closes"]),
            jobs["ready"],
            -jobs["priority"],
            jobs["lock_rank"],
            -jobs["lock"],
        )
        missing = missing[np.lexsort(keys)]
        for first in range(0, len(missing), JOBS_BETWEEN_LOOKS):
            thorough = halt is not None and not (first and halt[0])
            some = missing[first : first + JOBS_BETWEEN_LOOKS]
            complete(self.instance, self.state, weights, self.tuning, some, thorough)
        return self.evaluate(self.steps())

    def search(self, steps: Steps, weights: Weights, batch: Batch) -> Annealed:
        load(self.instance, self.state, steps, weights.overload == np.inf)
        return self._anneal(weights, batch)

    def search_region(
        self, steps: Steps, region: Region, weights: Weights, batch: Batch
    ) -> Annealed | None:
        """Its steps have HOLDs for the rest of each route that the region reaches."""
        if load(self.instance, self.state, steps, weights.overload == np.inf):
            return None
        if not freeze(self.instance, self.state, steps, region.free, region.idle, region.unserved):
            return None
        jobs = np.union1d(steps[region.free, JOB], region.unserved)
        return self._anneal(weights, batch._replace(jobs=jobs[jobs != NONE], record=_NO_RECORD))

    def _anneal(self, weights: Weights, batch: Batch) -> Annealed:
        self._trial.steps.view(np.uint8)[...] = self.state.steps.view(np.uint8)
        rows, overloaded, over_time = anneal(
            self.instance,
            self.state,
            self._trial,
            by_reference(weights),
            self._money,
            self.tuning,
            batch,
            self._rows,
        )
        best = None if rows == NONE else self._rows[:rows].copy()
        return Annealed(self.steps(), best, (overloaded, over_time))

    def steps(self) -> Steps:
        return self._rows[: unload(self.state, self._rows)].copy()
