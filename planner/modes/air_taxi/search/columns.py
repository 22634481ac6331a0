"""Column generation over duties, and a dive from its fractional answer to a whole one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.modes.air_taxi.routes import taxis_for
from planner.modes.air_taxi.search.duties import Duty, best_duties, unpack
from planner.modes.air_taxi.search.incumbent import Incumbent
from planner.modes.air_taxi.search.master import Master

LEAST_GAIN_MIN = 1e-6
TRACE = 1e-6
ROUNDS_PER_DIVE_STEP = 2
# Of the fractional duties, a dive fixes one in so many at each step.
DIVE_STRIDE = 25


class Round(NamedTuple):
    bound: float
    """On the plans that respect the closed and required trips, while no duty is fixed."""
    gain: float
    added: int


class Columns:
    """Starts from `duties`, and holds the first `fixed` of them as they are."""

    def __init__(self, best: Incumbent, duties: Sequence[Duty], fixed: int = 0) -> None:
        self.best, self.master = best, Master(best.day)
        self.instance, self.links = best.day.instance, best.links
        self.closed, self.required = np.zeros((2, len(best.taken_by)), bool)
        self.values = np.zeros(0)
        self.master.add(duties)
        self._fix(range(fixed))

    def solve(self, *, primal: bool) -> bool:
        """False if the search is done first."""
        if self.best.done or not self.master.program.solve_linear(self.best.run, primal=primal):
            return False
        self.values = self.master.values()
        return True

    def price(self, *, primal: bool = True) -> Round | None:
        """Solves, and adds the duties that beat the prices; None if the search is done first."""
        self.best.steps += 1
        if not self.solve(primal=primal):
            return None
        best, master, instance = self.best, self.master, self.instance
        gain, (prices, floor) = master.program.gain, master.prices()
        prices = np.where(self.required, prices, np.maximum(prices, 0.0))
        prize = np.where(self.closed, -np.inf, instance.trips.minutes - prices)
        worth, duties = floor.copy(), []
        for links in self.links:
            if not best.label(instance, links, prize, worth):
                return None
            duties += unpack(
                best_duties(instance, links.depot, best.labels, floor + LEAST_GAIN_MIN)
            )
        best.report()
        bound = float(prices[~self.closed].sum() + master.supply @ worth)
        return Round(bound, gain, master.add(duties))

    def improve(self, rounds: int, *, primal: bool = True) -> bool:
        """Prices at most so often; false if the search is done first."""
        for number in range(rounds):
            if not (priced := self.price(primal=primal or number > 0)) or not priced.added:
                return priced is not None
        return self.solve(primal=True)

    def dive(self) -> None:
        """Fixes the duties with the largest shares, and prices anew, until it is whole."""
        while fractional := int(((self.values > TRACE) & (self.values < 1 - TRACE)).sum()):
            wanted = int((self.values >= 1 - TRACE).sum()) + 1 + fractional // DIVE_STRIDE
            self._fix(self.master.compatible(self.in_solution(), wanted))
            if not self.improve(ROUNDS_PER_DIVE_STEP, primal=False):
                break
            if self.master.program.gain < self.best.minutes + LEAST_GAIN_MIN:
                break
        self.offer_rounded()

    def in_solution(self) -> np.ndarray:
        """The numbers of the duties in the solution, the largest share first."""
        held = np.flatnonzero(self.values > TRACE)
        return held[np.argsort(-self.values[held], kind="stable")]

    def offer_rounded(self) -> None:
        master = self.master
        numbers = master.compatible(self.in_solution(), len(self.values))
        self.best.polish(taxis_for(self.best.day, [master.duties[it] for it in numbers]))

    def _fix(self, numbers: Sequence[int]) -> None:
        self.master.limit_duties(numbers, 1, np.inf)
        self.closed[[trip for it in numbers for trip in self.master.duties[it].trips]] = True
