"""Hong's scheduling scheme, its construction, and the operators that change it."""

import functools
import math
import random
import warnings
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from scipy.cluster.vq import kmeans2

from planner.modes.rooftop.day import NONE, Day
from planner.modes.rooftop.sorties import costs_by_depot, least_cost, lone_sorties

# The tasks of one sortie, in order.
Route = tuple[int, ...]
# New routes for some of the depots.
Change = dict[int, list[Route]]
Scheme = list[list[Route]]

EXCHANGED_SHARE = 0.3
RELOCATED_SHARE = 0.1


class Operators:
    def __init__(self, day: Day, rng: random.Random) -> None:
        instance, lone = day.instance, lone_sorties(day.instance)
        self._day, self._rng, self._lone = day, rng, lone.tolist()
        self._roofs = np.where(lone[:, 0] == NONE, instance.pickups.roof, instance.drops.roof)
        self._distance = instance.spokes_ground.length_m[:, self._roofs].T
        self._lone_costs = costs_by_depot(instance, lone)
        self._drops = set(np.flatnonzero(lone[:, 1] == NONE).tolist())
        self._pickups = set(np.flatnonzero(lone[:, 0] == NONE).tolist())
        self._route_cost = functools.lru_cache(2**18)(self._price)
        self.neighbourhoods: list[Callable[[Scheme, int], Change]] = [
            functools.partial(self._exchange_few, 2),
            functools.partial(self._exchange_few, 3),
            self._exchange_share,
            self._relocation,
            self._other_relocation,
            self._share_relocation,
        ]

    def sortie(self, route: Route) -> tuple[int, int]:
        return self._lone[route[0]][0], self._lone[route[-1]][1]

    def cost(self, depot: int, routes: Iterable[Route]) -> float:
        return math.fsum(self._route_cost(depot, route) for route in routes)

    def allocate(self) -> list[list[int]]:
        """k-means from the depots. A task out of its cluster's range goes where it is cheapest."""
        day = self._day
        tasks = np.flatnonzero(np.isfinite(self._lone_costs).any(axis=1))
        if not len(tasks) or not day.scenario.drone.count:
            return [[] for _ in day.depots]
        with warnings.catch_warnings(action="ignore"):  # An empty cluster is an idle depot.
            _, depots = kmeans2(day.roofs_xy[self._roofs[tasks]], day.depots_xy, minit="matrix")
        in_range = np.isfinite(self._lone_costs[tasks, depots])
        depots = np.where(in_range, depots, self._lone_costs[tasks].argmin(axis=1))
        return [tasks[depots == depot].tolist() for depot in range(len(day.depots))]

    def plan_routes(self, depot: int, tasks: Sequence[int]) -> list[Route]:
        """One try of ERPA: in a random order, a pickup joins the drop before it half the time."""
        routes: list[Route] = []
        for task in self._rng.sample(tasks, len(tasks)):
            if routes and self._is_pair(depot, (*routes[-1], task)) and self._rng.random() > 0.5:
                routes[-1] += (task,)
            else:
                routes.append((task,))
        return routes

    def local_search(self, scheme: Scheme, depot: int) -> Change:
        """A lone drop and a lone pickup, both at random, go to one drone."""
        lone = [route[0] for route in scheme[depot] if len(route) == 1]
        drops, pickups = (
            [task for task in lone if task in kind] for kind in (self._drops, self._pickups)
        )
        if not drops or not pickups:
            return {}
        pair = self._rng.choice(drops), self._rng.choice(pickups)
        return {depot: self._repaired(depot, [*_without(scheme[depot], set(pair)), pair])}

    def _exchange_few(self, count: int, scheme: Scheme, depot: int) -> Change:
        untied = [it for it in _tasks(scheme[depot]) if it in self._drops or it in self._pickups]
        return self._exchange(scheme, depot, untied, count)

    def _exchange_share(self, scheme: Scheme, depot: int) -> Change:
        tasks = _tasks(scheme[depot])
        return self._exchange(scheme, depot, tasks, max(round(EXCHANGED_SHARE * len(tasks)), 2))

    def _exchange(self, scheme: Scheme, depot: int, among: list[int], count: int) -> Change:
        if len(among) < count:
            return {}
        chosen = self._rng.sample(among, count)
        stand_in = dict(zip(chosen, [*chosen[1:], chosen[0]], strict=True))
        routes = [tuple(stand_in.get(task, task) for task in route) for route in scheme[depot]]
        return {depot: self._repaired(depot, routes)}

    def _relocation(self, scheme: Scheme, depot: int) -> Change:
        pickups = [task for task in _tasks(scheme[depot]) if task in self._pickups]
        return self._relocate(scheme, depot, self._rng.sample(pickups, min(len(pickups), 1)))

    def _other_relocation(self, scheme: Scheme, depot: int) -> Change:
        tasks = [task for task in self._farthest_first(scheme, depot) if task not in self._drops]
        return self._relocate(scheme, depot, tasks[:1])

    def _share_relocation(self, scheme: Scheme, depot: int) -> Change:
        tasks = self._farthest_first(scheme, depot)
        return self._relocate(scheme, depot, tasks[: math.ceil(RELOCATED_SHARE * len(tasks))])

    def _farthest_first(self, scheme: Scheme, depot: int) -> list[int]:
        return sorted(_tasks(scheme[depot]), key=lambda task: -self._distance[task, depot])

    def _relocate(self, scheme: Scheme, depot: int, tasks: list[int]) -> Change:
        """To random places at the other depot that is nearest to these tasks."""
        if not tasks or len(scheme) == 1:
            return {}
        by_distance = np.argsort(self._distance[tasks].sum(axis=0), kind="stable")
        target = int(by_distance[by_distance != depot][0])
        routes = list(scheme[target])
        for task in tasks:
            place = self._rng.randrange(len(routes) + 1)
            pairs = [(*routes[place], task), (task, *routes[place])] if place < len(routes) else []
            if pair := next((pair for pair in pairs if self._is_pair(target, pair)), None):
                routes[place] = pair
            else:
                routes.insert(place, (task,))
        return {depot: _without(scheme[depot], set(tasks)), target: routes}

    def _repaired(self, depot: int, routes: list[Route]) -> list[Route]:
        """A route that is not one of the four kinds, or is out of range, splits in two."""
        repaired: list[Route] = []
        for route in routes:
            is_sound = len(route) == 1 or self._is_pair(depot, route)
            repaired += [route] if is_sound else [(task,) for task in route]
        return repaired

    def _is_pair(self, depot: int, route: Route) -> bool:
        is_kind = len(route) == 2 and route[0] in self._drops and route[1] in self._pickups
        return is_kind and math.isfinite(self._route_cost(depot, route))

    def _price(self, depot: int, route: Route) -> float:
        return least_cost(self._day.instance, depot, *self.sortie(route))


def _tasks(routes: list[Route]) -> list[int]:
    return [task for route in routes for task in route]


def _without(routes: list[Route], tasks: set[int]) -> list[Route]:
    return [rest for route in routes if (rest := tuple(it for it in route if it not in tasks))]
