"""Lets the search overload a truck or overrun its shift for a while, at a price.

That is how nearly full trucks are packed. As in PyVRP, each price follows the share of the
iterations that keep its limit.
"""

import numpy as np

from planner.modes.truck_drone.search.cost import Weights
from planner.modes.truck_drone.search.guidance import LATE_WEIGHT, Scale
from planner.modes.truck_drone.search.worker import Solution
from planner.modes.truck_drone.tables import Instance

LEAST_KEPT, MOST_KEPT = 0.1, 0.4
RISE, STEEP_RISE, FALL = 1.15, 1.5, 0.9
LOWEST, RESTART, HIGHEST = 0.02, 10.0, 1000.0
"""Times the first price."""
SOFT_WINDOW_DRIVES = 3
PATIENCE = 0.5
"""If so much of a cycle passes with no solution inside the limits, they become strict."""


class Penalties:
    def __init__(self, instance: Instance, unit_min: float) -> None:
        trucks = instance.trucks
        capacities = [min(it.rules.capacity_kg, it.rules.capacity_l) for it in instance.tables]
        self.is_limited = min(*capacities, *trucks["closes"], *trucks["max_duty_min"]) < np.inf
        self._first = np.array([4 * unit_min, 2.0])
        self._prices, self._kept_at = self._first, 0.0
        self.is_strict = True

    def start_cycle(self, best: Solution, *, strict: bool) -> None:
        self.is_strict, self._kept_at = strict or not self.is_limited, 0.0
        # While a job is left out the packing is hard, and needs a high price from the start.
        bound = np.maximum if best.score.unserved else np.minimum
        self._prices = bound(self._prices, RESTART * self._first)

    def applied_to(self, weights: Weights) -> Weights:
        if self.is_strict:
            return weights
        overload, overtime = self._prices.tolist()
        return weights._replace(overload=overload, overtime=overtime)

    def update(self, exceeded: tuple[float, float], progress: float) -> None:
        """From the shares of a round's iterations that had an overload, and overtime."""
        kept = 1 - np.array(exceeded)
        factors = np.select(
            [kept < 0.01, kept < LEAST_KEPT, kept > MOST_KEPT], [STEEP_RISE, RISE, FALL], 1
        )
        self._prices = np.clip(self._prices * factors, LOWEST * self._first, HIGHEST * self._first)
        if kept.min() > 0:
            self._kept_at = progress
        self.is_strict = self.is_strict or progress - self._kept_at > PATIENCE


def with_soft_windows(instance: Instance, scale: Scale) -> Instance:
    """Each job may be served somewhat after its last window, and that counts as its lateness."""
    softened = []
    for tables in instance.tables:
        jobs, windows = tables.jobs.copy(), tables.windows.copy()
        jobs["due"] = jobs["closes"]
        jobs["closes"] += SOFT_WINDOW_DRIVES * (scale.minutes + jobs["truck_service_min"].mean())
        timed = jobs[jobs["window_count"] > 0]
        windows[timed["first_window"] + timed["window_count"] - 1, 1] = timed["closes"]
        per_late_min = instance.by_cost * LATE_WEIGHT * scale.money / scale.minutes
        softened.append(
            tables._replace(
                rules=tables.rules._replace(may_be_late=True, punctual=True),
                prices=tables.prices._replace(per_late_min=per_late_min),
                jobs=jobs,
                windows=windows,
                window_due=tables.windows[:, 1].copy(),
            )
        )
    return instance._replace(tables=softened)
