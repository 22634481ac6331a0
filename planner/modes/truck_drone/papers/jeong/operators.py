"""TPCSA's first routes (Algorithm 1) and its second phase (Algorithm 4)."""

from collections.abc import Iterator

import numpy as np

from planner.geo.projection import Floats
from planner.modes.truck_drone.papers.tours import Ints, random_cuts, reverse
from planner.runtime.compiled import jit, jit_inline

LARGEST_ALPHA = 2.0
FIFTHS = 5
KEEP, TWO_OPT, SWAP, INSERT, CROSS = range(FIFTHS)


def central_routes(drive_min: Floats, depot: int, jobs: list[int], count: int) -> Iterator[Ints]:
    """Each goes on to the nearest customer, and each prefers central ones more than the last."""
    places = np.array([*jobs, depot])
    nearness = 1 / (1 + drive_min[np.ix_(places, places[:-1])])
    centrality = nearness[:-1].sum(axis=0) - 1  # (14)
    for number in range(1, count + 1):
        yield places[_greedy(nearness, centrality ** (LARGEST_ALPHA * number / count))]


@jit
def _greedy(nearness: Floats, weights: Floats) -> Ints:
    route, here = np.arange(len(weights)), len(weights)
    for position in range(len(route)):
        best, fitness = position, -1.0
        for other in range(position, len(route)):
            if weights[route[other]] * nearness[here, route[other]] > fitness:  # (15)
                best, fitness = other, weights[route[other]] * nearness[here, route[other]]
        route[position], route[best] = route[best], route[position]
        here = route[position]
    return route


def next_generation(routes: Ints, costs: Floats, rng: np.random.Generator) -> Ints:
    """A fifth of the routes are drawn. Each is kept, and has a child by each operator."""
    count = len(routes) // FIFTHS
    parents = routes[_roulette(costs, count, rng)]
    children = np.tile(parents, (FIFTHS, 1))
    _vary(children, parents, random_cuts(rng, routes.shape[1], len(children)))
    return children


def _roulette(costs: Floats, count: int, rng: np.random.Generator) -> Ints:
    """By rank: finishing times differ too little for shares by time to favour anything."""
    shares = 1 / np.arange(1, len(costs) + 1)
    return rng.choice(np.argsort(costs, kind="stable"), count, p=shares / shares.sum())


@jit
def _vary(children: Ints, parents: Ints, cuts: Ints) -> None:
    for row in range(len(children)):
        child, first, last = children[row], cuts[row, 0], cuts[row, 1]
        operator = row // len(parents)
        if operator == TWO_OPT:
            reverse(child, first, last)
        elif operator == SWAP:
            child[first], child[last] = child[last], child[first]
        elif operator == INSERT:
            reverse(child, first, last)
            reverse(child, first, last - 1)
        elif operator == CROSS:
            cross_move(child, parents[(row + 1) % len(parents)], first, last)


@jit_inline
def cross_move(route: Ints, other: Ints, first: int, last: int) -> None:
    """Takes the other's stretch; each customer that it displaces goes where the newcomer was."""
    for position in range(first, last + 1):
        was = position
        while route[was] != other[position]:
            was = (was + 1) % len(route)
        route[was], route[position] = route[position], route[was]
