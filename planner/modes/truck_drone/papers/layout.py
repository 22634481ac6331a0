"""A solution as both papers write it: the truck's points, and sorties between them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from planner.modes.truck_drone.steps import LAUNCH, RECOVER, SERVE, Steps, as_steps

NO_PLACE = -1


class SortiePositions(NamedTuple):
    """`launch` and `recovery` are positions among the truck's points."""

    job: int
    drone: int
    launch: int
    recovery: int


def steps_of(
    truck: int, jobs: int, points: Sequence[int], sorties: Iterable[SortiePositions] = ()
) -> Steps:
    """At each point the driver serves, recovers the drones in the order given, sending each on at
    once if it leaves from there, and then launches the others (Lan's Algorithm 6)."""
    arriving: dict[int, list[SortiePositions]] = defaultdict(list)
    leaving: dict[int, dict[int, int]] = defaultdict(dict)
    for sortie in sorties:
        arriving[sortie.recovery].append(sortie)
        leaving[sortie.launch][sortie.drone] = sortie.job
    rows = []
    for position, place in enumerate(points):
        if NO_PLACE < place < jobs:
            rows.append((truck, SERVE, place, place))
        launches = leaving.get(position, {})
        for sortie in arriving.get(position, ()):
            rows.append((truck, RECOVER, sortie.job, place))
            if sortie.drone in launches:
                rows.append((truck, LAUNCH, launches.pop(sortie.drone), place))
        for job in launches.values():
            rows.append((truck, LAUNCH, job, place))
    return as_steps(rows)
