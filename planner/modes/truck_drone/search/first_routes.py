"""Truck routes to start from: a slice of the map for each truck, and a short tour through it."""

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.search.tour import short_tour
from planner.modes.truck_drone.steps import SERVE, Steps, as_steps
from planner.modes.truck_drone.tables import ANY_TRUCK, NONE, Instance

_NO_WAY_MIN = 1e9
_BALANCING_ROUNDS = 60


def share_out(
    instance: Instance, xy: NDArray[np.float64], drivers: NDArray[np.int64]
) -> dict[int, NDArray[np.int64]]:
    """These trucks' jobs. A tour ignores visits, locks and windows, so those are left out."""
    jobs, depots = instance.jobs, instance.trucks["depot"][drivers]
    trucks = jobs["truck"].copy()
    free = np.flatnonzero(jobs["by_truck"] & (trucks == ANY_TRUCK))
    depot_of = _depots_for(instance, free, drivers)
    for depot in np.unique(depots):
        mine = free[depot_of == depot]
        east, north = (xy[mine] - xy[depot]).T
        round_the_depot = mine[np.argsort(np.arctan2(north, east), kind="stable")]
        fleet = drivers[depots == depot]
        for truck, share in zip(fleet, np.array_split(round_the_depot, len(fleet)), strict=True):
            trucks[share] = truck
    toured = jobs["by_truck"] & (jobs["window_count"] == 0) & (jobs["visit_size"] == 1)
    toured &= jobs["lock"] == NONE
    return {truck: np.flatnonzero(toured & (trucks == truck)) for truck in drivers.tolist()}


def _depots_for(
    instance: Instance, jobs: NDArray[np.int64], drivers: NDArray[np.int64]
) -> NDArray[np.uint32]:
    """The nearest depot, but a depot whose trucks would finish late counts as further away."""
    trucks = instance.trucks[drivers]
    tables = instance.tables[trucks["type"][0]]
    depots, first, fleet = np.unique(trucks["depot"], return_index=True, return_counts=True)
    away = np.minimum(tables.drive_min[np.ix_(depots, jobs)], _NO_WAY_MIN)
    nearest = away.argmin(axis=0)
    if len(depots) == 1 or len(jobs) < 2:
        return depots[nearest]
    third_nearest = instance.neighbours[jobs, min(2, instance.neighbours.shape[1] - 1)]
    hops = np.minimum(tables.drive_min[jobs, third_nearest], away.min(axis=0))
    work = hops + tables.jobs["truck_service_min"][jobs]
    overhead = trucks["opens"][first] + 2 * away.min(axis=1)
    handicap, least = np.zeros(len(depots)), np.inf
    for stride in np.median(away.min(axis=0)) * np.geomspace(0.5, 0.005, _BALANCING_ROUNDS):
        chosen = (away + handicap[:, None]).argmin(axis=0)
        finish = overhead + np.bincount(chosen, work, len(depots)) / fleet
        if (last := finish[chosen].max()) < least:
            nearest, least = chosen, last
        handicap += stride * np.sign(finish - finish[chosen].mean())
    return depots[nearest]


def toured(
    instance: Instance,
    truck: int,
    jobs: NDArray[np.int64],
    kicks: int,
    seed: int,
    halt: NDArray[np.bool_],
) -> Steps:
    places = np.concatenate([[instance.trucks["depot"][truck]], jobs])
    tables = instance.tables[instance.trucks["type"][truck]]
    costs = np.minimum(tables.drive_min[np.ix_(places, places)], _NO_WAY_MIN)
    order = places[short_tour(costs, kicks, seed, halt)]
    return as_steps((truck, SERVE, job, job) for job in order)
