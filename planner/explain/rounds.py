"""A drone's sorties and a truck's trips, read from a finished plan."""

import bisect
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.model import Activity, Vehicle

_TOLERANCE_MIN = 0.002


class PlannedSortie(NamedTuple):
    launch: Activity
    serves: list[Activity]
    recovery: Activity
    indices: range
    """Of all its activities, among the drone's."""


class Trip(NamedTuple):
    reload: Activity | None
    """That begins it. The first trip has none."""
    jobs: list[str]
    """In the order in which the parcels leave the truck."""


def sorties(drone: Vehicle) -> Iterator[PlannedSortie]:
    """In the modes with trucks, where each begins with a launch."""
    steps, first = drone.activities, 0
    for index, activity in enumerate(steps):
        if activity.type == "launch":
            first = index
        elif activity.type == "recover":
            serves = [each for each in steps[first:index] if each.type == "serve"]
            yield PlannedSortie(steps[first], serves, activity, range(first, index + 1))


def trips(truck: Vehicle, drones: Sequence[Vehicle]) -> list[Trip]:
    reloads = [each for each in truck.activities if each.type == "reload"]
    found = [Trip(reload, []) for reload in (None, *reloads)]
    leaving = [(each.start, each.job) for each in truck.activities if each.type == "serve"]
    leaving += [
        (sortie.launch.start, serve.job)
        for drone in drones
        for sortie in sorties(drone)
        for serve in sortie.serves
    ]
    ends = [reload.end - _TOLERANCE_MIN for reload in reloads]
    for minute, job in sorted(leaving, key=lambda pair: pair[0]):
        found[bisect.bisect_left(ends, minute)].jobs.append(str(job))
    return found
