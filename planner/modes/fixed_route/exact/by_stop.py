"""Logic-based Benders decomposition, for stops that are independent of each other.

The integer program picks each customer's stop and each stop's *span*, the time that its busiest
drone needs, as if sorties could be split between drones. Wherever they can't be shared out in
that span, a cut says so, and it is solved again.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, Assignment
from planner.modes.fixed_route.exact.makespan import MARGIN_MIN, best_sharing, overfull_core
from planner.modes.fixed_route.exact.model import Model
from planner.modes.fixed_route.search.bound import rounded_up
from planner.modes.fixed_route.search.driver import Search

_MOST_GRID_LEVELS = 150
_DIGITS = 9


class Cut(NamedTuple):
    """These customers, or as many with longer sorties, need this span at this stop."""

    stop: int
    customers: frozenset[int]
    span: float


def prove(search: Search) -> None:
    cuts: dict[Cut, None] = {}
    while not search.over:
        master = _Master(search, list(cuts))
        least = master.model.solve(search, master.examine) - search.day.costs.credit.sum()
        if math.isfinite(least):
            search.raise_bound(rounded_up(least, search.day.costs.step), len(search.day.servable))
        if master.new_cuts.keys() <= cuts.keys():
            return
        cuts |= master.new_cuts


class _Master:
    def __init__(self, search: Search, cuts: list[Cut]) -> None:
        self._search, self._costs = search, search.day.costs
        self.model = Model()
        self.new_cuts: dict[Cut, None] = {}
        self._unit = self._costs.step or 1.0
        self._spans: list[int] = []
        self._flies: list[dict[int, int]] = []
        """[stop][customer]: the variable."""
        for stop in range(len(search.day.stops)):
            self._add_stop(stop, [cut for cut in cuts if cut.stop == stop])
        for customer in search.day.servable.tolist():
            self.model.exactly_one(flies[customer] for flies in self._flies if customer in flies)

    def _add_stop(self, stop: int, cuts: list[Cut]) -> None:
        model, best, drones = self.model, self._search.best, self._costs.drones
        minutes, credit = self._costs.minutes[:, stop], float(self._costs.credit[stop])
        longest = self._search.score.standing_min + credit + MARGIN_MIN
        here = best.stop == stop
        known_span = np.bincount(best.drone[here], minutes[here]).max(initial=credit)
        span = model.variable(known_span / self._unit, self._unit, whole=self._costs.step > 0)
        model.at_most({span: -self._unit}, -credit)
        model.at_most({span: self._unit}, longest)
        flies = {c: model.binary(here[c]) for c in np.flatnonzero(minutes <= longest).tolist()}
        model.at_most({span: -drones * self._unit} | {flies[c]: minutes[c] for c in flies}, 0.0)
        self._spans.append(span)
        self._flies.append(flies)

        grid = self._unit * math.ceil(longest / self._unit / _MOST_GRID_LEVELS)
        marks = [_level(grid * count) for count in range(1, int(longest / grid) + 1)]
        levels = {0.0, *marks, *map(_level, minutes[list(flies)]), *(cut.span for cut in cuts)}
        reaches = self._staircase(span, sorted(levels), known_span)
        for customer, variable in flies.items():
            model.at_most({variable: 1.0, reaches[_level(minutes[customer])]: -1.0}, 0.0)
        # A drone has room for one sortie of at least a mark's length in each multiple of it.
        for count, mark in enumerate(marks, 1):
            long = {flies[c]: 1.0 for c in flies if minutes[c] >= mark - EPSILON}
            if len(long) > drones:
                room = {reaches[multiple]: -drones for multiple in marks[count - 1 :: count]}
                model.at_most(long | room, 0.0)
        for cut in cuts:
            if cut.customers <= flies.keys():
                top = minutes[list(cut.customers)].max()
                alike = [c for c in flies if c in cut.customers or top <= minutes[c] < cut.span]
                spare = len(alike) - len(cut.customers) + 1
                terms = {flies[c]: 1.0 for c in alike} | {reaches[cut.span]: -spare}
                model.at_most(terms, len(cut.customers) - 1)

    def _staircase(self, span: int, levels: list[float], known_span: float) -> dict[float, int]:
        """For each level, a variable that can be 1 only if the span reaches it."""
        reaches = {level: self.model.binary(level <= known_span + EPSILON) for level in levels}
        rises = {}
        for lower, upper in pairwise(levels):
            self.model.at_most({reaches[upper]: 1.0, reaches[lower]: -1.0}, 0.0)
            rises[reaches[upper]] = upper - lower
        self.model.at_most(rises | {span: -self._unit}, 0.0)
        return reaches

    def examine(self, values: Floats) -> None:
        """Shares out the sorties of a solution, which gives an assignment and perhaps cuts."""
        assignment, drones = Assignment.empty(len(self._costs.minutes)), self._costs.drones
        for stop, flies in enumerate(self._flies):
            if self._search.over:
                return
            customers = np.array([c for c in flies if values[flies[c]] > 0.5], np.int64)
            customers = customers[np.argsort(-self._costs.minutes[customers, stop], kind="stable")]
            minutes = self._costs.minutes[customers, stop]
            sharing = best_sharing(minutes, drones)
            assignment.stop[customers], assignment.drone[customers] = stop, sharing.drone
            promised = values[self._spans[stop]] * self._unit + MARGIN_MIN
            for limit in (promised, sharing.span - MARGIN_MIN) if sharing.span > promised else ():
                core = overfull_core(minutes, drones, limit)
                if core and (needed := best_sharing(minutes[core], drones)).proven:
                    members = frozenset(customers[core].tolist())
                    self.new_cuts[Cut(stop, members, _level(needed.span))] = None
        self._search.offer(assignment)


def _level(minutes: float) -> float:
    return round(float(minutes), _DIGITS)
