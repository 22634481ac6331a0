"""An integer program with a variable for each customer, stop and drone.

It is the model of Karuno and Mishima, extended to charges that last from one stop to the next,
and to a shift or a truck that can't hold every customer.
"""

import math

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import UNSERVED, Assignment
from planner.modes.fixed_route.exact.model import Model
from planner.modes.fixed_route.search.driver import Search

# The variable of each (customer, stop, drone).
Choices = dict[tuple[int, int, int], int]


def prove(search: Search) -> None:
    """First the most customers that can be served, then the least standing time for as many."""
    if search.bound is None and not search.over:
        most = -_solve(search, None)
        if math.isfinite(most):
            search.raise_bound(0.0, math.floor(most + 1e-6))
    if search.bound is not None and not search.over:
        served = len(search.day.customers) - search.score.unserved
        search.raise_bound(_solve(search, served), served)


def _solve(search: Search, served: int | None) -> float:
    instance, model = search.day.instance, Model()
    choices = _choices(search, model, -1.0 if served is None else 0.0)
    standing = _standing_times(search, model, choices, 0.0 if served is None else 1.0)
    if served is not None:
        model.at_most(dict.fromkeys(choices.values(), -1.0), -served)
    if instance.rules.most_standing_min < math.inf:
        model.at_most(dict.fromkeys(standing, 1.0), instance.rules.most_standing_min)
    if instance.rules.capacity_kg < math.inf:
        weights = {choices[key]: instance.parcels.weight_kg[key[0]] for key in choices}
        model.at_most(weights, instance.rules.capacity_kg)

    def offer(values: Floats) -> None:
        assignment = Assignment.empty(len(search.day.customers))
        for (customer, stop, drone), variable in choices.items():
            if values[variable] > 0.5:
                assignment.stop[customer], assignment.drone[customer] = stop, drone
        search.offer(assignment)

    return model.solve(search, offer)


def _choices(search: Search, model: Model, cost: float) -> Choices:
    """The drones are alike, so the nth customer needs only the first n of them."""
    day, best = search.day, search.best
    in_use = dict.fromkeys(best.drone[best.stop != UNSERVED].tolist())
    renumbered = {drone: number for number, drone in enumerate(in_use)}
    choices: Choices = {}
    for rank, customer in enumerate(day.servable.tolist()):
        known = best.stop[customer], renumbered.get(best.drone[customer])
        own = {
            (customer, stop, drone): model.binary((stop, drone) == known, cost)
            for stop in np.flatnonzero(np.isfinite(day.costs.minutes[customer])).tolist()
            for drone in range(min(day.costs.drones, rank + 1))
        }
        model.at_most(dict.fromkeys(own.values(), 1.0), 1.0)
        choices |= own
    return choices


def _standing_times(search: Search, model: Model, choices: Choices, cost: float) -> list[int]:
    """A drone's `charged` moment at a stop is counted from the truck's arrival there."""
    instance, minutes = search.day.instance, search.day.costs.minutes
    charge_min, drones = instance.rules.charge_min, min(instance.rules.drones, len(minutes))
    loads: dict[tuple[int, int], dict[int, float]] = {}
    for (customer, stop, drone), variable in choices.items():
        loads.setdefault((stop, drone), {})[variable] = minutes[customer, stop]

    standing: list[int] = []
    before: list[int] = []
    for stop in range(len(search.day.stops)):
        standing.append(model.variable(math.nan, cost))
        charged = [model.variable(math.nan) for _ in range(drones)]
        for drone, moment in enumerate(charged):
            load = loads.get((stop, drone), {}) | {moment: -1.0}
            model.at_most(load, 0.0)
            model.at_most({moment: 1.0, standing[stop]: -1.0}, charge_min)
            if before:
                carried = {before[drone]: 1.0, standing[stop - 1]: -1.0}
                model.at_most(load | carried, instance.drive_min[stop])
        before = charged
    return standing
