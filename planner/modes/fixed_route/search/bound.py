"""A lower bound on the standing time, by Lagrangian relaxation.

Each customer offers a reward in place of the duty to serve it. Every stop then picks, on its own,
a standing time and the sorties that pay best: none longer than that time, and together no more
than its drones can fly in it, fractions allowed. Any rewards give a bound; subgradient steps
raise it.
"""

import math

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, Ints, SortieCosts
from planner.runtime.compiled import jit, jit_part

_PATIENCE = 12
_SMALLEST_PACE = 0.004
_MOMENTUM = 0.6
_FLOOR_RATE = 0.7


class Lagrangian:
    """For serving every customer of `costs`, each of which has a stop."""

    def __init__(self, costs: SortieCosts) -> None:
        self._costs = costs
        self._by_stop = np.ascontiguousarray(costs.minutes.T)
        shortest = costs.minutes.min(axis=1)
        self._rewards = (shortest - costs.credit.max()) / costs.drones
        self._value = max(self._rewards.sum(), self._rewards.max() * costs.drones)
        self._direction = np.zeros_like(shortest)
        self._pace, self._stalled = 1.0, 0

    @property
    def bound(self) -> float:
        return rounded_up(self._value, self._costs.step)

    @property
    def settled(self) -> bool:
        return self._pace < _SMALLEST_PACE

    def improve(self, known_min: float) -> None:
        """One step. `known_min` is the standing time of some solution."""
        served = np.zeros_like(self._rewards)
        value = _relaxed(self._costs, self._by_stop, self._rewards, served)
        self._stalled = 0 if value > self._value + 1e-5 * known_min else self._stalled + 1
        self._value = max(self._value, value)
        if self._stalled >= _PATIENCE:
            self._pace, self._stalled = self._pace / 2, 0
        self._direction = 1 - served + _MOMENTUM * self._direction
        norm = math.fsum(self._direction**2)
        if norm < EPSILON:
            self._pace = 0.0
            return
        stride = self._pace * max(min(known_min, 1.2 * self._value) - value, 0.0) / norm
        self._rewards = np.maximum(self._rewards + stride * self._direction, 0.0)


def rounded_up(bound: float, step: float) -> float:
    return step * math.ceil(bound / step - 1e-6) if step else float(bound)


@jit
def _relaxed(costs: SortieCosts, by_stop: Floats, rewards: Floats, served: Floats) -> float:
    """The bound for these rewards. Adds to `served` how much of each customer the stops take."""
    value = rewards.sum()
    for stop, minutes in enumerate(by_stop):
        # Beyond this time a stop is sure to lose, whatever it picks.
        longest = costs.credit[stop]
        for customer, reward in enumerate(rewards):
            longest += max(reward - _FLOOR_RATE * minutes[customer] / costs.drones, 0.0)
        longest /= 1 - _FLOOR_RATE
        offers, rates, count = np.empty(len(rewards), np.int64), np.empty(len(rewards)), 0
        for customer, reward in enumerate(rewards):
            if reward > 0 and minutes[customer] <= longest:
                offers[count], rates[count] = customer, minutes[customer] / reward
                count += 1
        offers = offers[np.argsort(rates[:count], kind="mergesort")]
        value += _best_stay(costs, stop, minutes, rewards, offers, longest, served)
    return value


@jit_part
def _best_stay(
    costs: SortieCosts,
    stop: int,
    minutes: Floats,
    rewards: Floats,
    offers: Ints,
    cap: float,
    served: Floats,
) -> float:
    """The least of standing time minus rewards, over all times up to `cap`.

    Between the longest sortie that is picked at `cap` and `cap` itself, no offer drops out, so the
    cost is convex there. The search steps down from one such stretch to the next.
    """
    best, best_span, best_cap = 0.0, 0.0, -1.0
    while cap >= 0:
        floor, paying, room = 0.0, 0.0, cap * costs.drones
        for customer in offers:
            if minutes[customer] <= cap:
                floor, room = max(floor, minutes[customer]), room - minutes[customer]
                if rewards[customer] * costs.drones > minutes[customer]:
                    paying += minutes[customer]
                if room < 0:
                    break
        ideal, step = min(max(paying / costs.drones, floor), cap), costs.step
        below = step * np.floor(ideal / step) if step else ideal
        for span in (below, below + step):
            earned = _pick(minutes, rewards, offers, span * costs.drones, cap, served[:0])
            if span >= floor - EPSILON and span - costs.credit[stop] - earned < best:
                best, best_span, best_cap = span - costs.credit[stop] - earned, span, cap
        cap = floor - step / 2 if step else np.nextafter(floor, -1.0)
    _pick(minutes, rewards, offers, best_span * costs.drones, best_cap, served)
    return best


@jit_part
def _pick(
    minutes: Floats, rewards: Floats, offers: Ints, room: float, cap: float, served: Floats
) -> float:
    """Fills `room` with the best offers up to `cap`, and notes them unless `served` is empty."""
    earned = 0.0
    for customer in offers:
        if minutes[customer] <= cap:
            share = 1.0 if minutes[customer] <= room else room / minutes[customer]
            earned += share * rewards[customer]
            room -= minutes[customer]
            if len(served):
                served[customer] += share
            if share < 1:
                break
    return earned
