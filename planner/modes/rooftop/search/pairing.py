"""Which drop shares a sortie with which pickup: the savings, and the sorties of a choice."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.projection import Floats
from planner.modes.rooftop.day import NONE, Day, Instance, Ints, most_metres
from planner.modes.rooftop.sorties import costs_by_depot, least_cost, lone_sorties
from planner.runtime.compiled import jit


class Savings(NamedTuple):
    """A sparse matrix of what a drop (row) and a pickup (column) save by sharing a sortie."""

    first: Ints
    """Row r has the entries from first[r] up to first[r + 1]."""
    column: NDArray[np.int32]
    amount: Floats


class Choice(NamedTuple):
    sorties: Ints
    """[sortie]: (drop, pickup)"""
    depots: Ints
    bound: float
    """No plan that serves as many jobs costs less, by the instance's weights."""


@dataclass(frozen=True)
class Pairing:
    day: Day
    drops: Ints
    """The untied drops. The dearest come first, as they seldom have to give way later."""
    pickups: Ints
    savings: Savings

    def choice(self, mates: Ints, shortfall: float) -> Choice:
        """`mates[row]` is a column or `NONE`; the best choice saves at most `shortfall` more."""
        instance = self.day.instance
        sorties = lone_sorties(instance)
        joined = self.pickups[mates[mates != NONE]]
        sorties[self.drops[mates != NONE], 1] = joined
        sorties = np.delete(sorties, joined, axis=0)
        costs = costs_by_depot(instance, sorties)
        flown = np.isfinite(costs).any(axis=1) & (self.day.scenario.drone.count > 0)
        bound = float(costs[flown].min(axis=1).sum()) - shortfall
        return Choice(sorties[flown], _cheapest_depots(costs[flown]), bound)


def build_pairing(day: Day) -> Pairing:
    instance = day.instance
    lone = lone_sorties(instance)
    # Leaving a job out costs more than any whole plan, so serving more always wins.
    left_out = instance.cost_per_m * most_metres(instance.spokes, instance.returns, len(lone))
    left_out += instance.cost_per_sortie * len(lone)
    alone = costs_by_depot(instance, lone).min(axis=1, initial=left_out)
    drops, pickups = np.flatnonzero(lone[:, 1] == NONE), np.flatnonzero(lone[:, 0] == NONE)
    drops = drops[np.argsort(-alone[drops], kind="stable")]
    return Pairing(day, drops, pickups, Savings(*_savings(instance, drops, pickups, alone)))


@jit
def _savings(
    instance: Instance, drops: Ints, pickups: Ints, alone: Floats
) -> tuple[Ints, NDArray[np.int32], Floats]:
    first = np.zeros(len(drops) + 1, np.int64)
    columns = np.empty(len(drops) * len(pickups), np.int32)
    amounts = np.empty(len(columns))
    count = 0
    for row, drop in enumerate(drops):
        for column, pickup in enumerate(pickups):
            together = np.inf
            for depot in range(len(instance.spokes.length_m)):
                together = min(together, least_cost(instance, depot, drop, pickup))
            amount = alone[drop] + alone[pickup] - together
            if amount > 0:
                columns[count], amounts[count] = column, amount
                count += 1
        first[row + 1] = count
    return first, columns[:count], amounts[:count]


def _cheapest_depots(costs: Floats) -> Ints:
    """Depots that tie, such as two at one address, share the work."""
    depots, least = costs.argmin(axis=1), costs.min(axis=1)
    ties = costs <= least[:, None] * (1 + 1e-12)
    is_tied = ties.sum(axis=1) > 1
    work = np.bincount(depots[~is_tied], least[~is_tied], costs.shape[1]).astype(float)
    for sortie in sorted(np.flatnonzero(is_tied), key=lambda sortie: -least[sortie]):
        depots[sortie] = np.where(ties[sortie], work, np.inf).argmin()
        work[depots[sortie]] += least[sortie]
    return depots
