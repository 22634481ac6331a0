"""Which trips can follow each other in one duty."""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.air_taxi.arrays import Instance, Ints
from planner.modes.air_taxi.rules import (
    battery_from_depot,
    charged_at,
    empty_share,
    hop,
    share_home,
)
from planner.runtime.compiled import jit


class Links(NamedTuple):
    """For the taxis of one depot."""

    depot: int
    fullest: Floats
    """[trip]: the most battery that a taxi can have after it; negative if none can fly it."""
    first: Ints
    """A trip's links run from first[trip] up to first[trip + 1]."""
    trip: Ints
    share: Floats


def build_links(instance: Instance) -> list[Links]:
    depots = range(len(instance.first_moment) - 1)
    return [Links(depot, *_links(instance, depot)) for depot in depots]


def within_reach(links: list[Links]) -> np.ndarray:
    """[trip]: whether any day at all holds it."""
    return np.any([of_depot.fullest >= 0 for of_depot in links], axis=0)


@jit
def _links(instance: Instance, depot: int) -> tuple[Floats, Ints, Ints, Floats]:
    """Leaves out a link if there is time for a recharge that leaves the taxi no emptier."""
    count, trip_share = len(instance.trips.share), instance.trips.share
    fullest, first = np.empty(count), np.zeros(count + 1, np.int64)
    afters, shares = np.empty(count * count // 2, np.int64), np.empty(count * count // 2)
    for trip in range(count):
        fullest[trip] = battery_from_depot(instance, depot, 0, trip) - trip_share[trip]
    for trip in range(count):
        first[trip + 1] = first[trip]
        if fullest[trip] < share_home(instance, depot, trip):
            fullest[trip] = -np.inf
            continue
        charged = charged_at(instance, depot, trip, 0.0)
        for after in range(trip + 1, count):
            share = empty_share(instance.taxi, hop(instance, trip, after)[1])
            left = fullest[trip] - share
            if left - trip_share[after] < share_home(instance, depot, after):
                continue
            if left > battery_from_depot(instance, depot, charged, after):
                fullest[after] = max(fullest[after], left - trip_share[after])
                afters[first[trip + 1]], shares[first[trip + 1]] = after, share
                first[trip + 1] += 1
    return fullest, first, afters[: first[count]].copy(), shares[: first[count]].copy()
