"""The points, arcs and branch routes over which Lan's integer model chooses."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.halts import with_halts
from planner.modes.truck_drone.papers.scope import Scope
from planner.modes.truck_drone.search.sorties import air_min, battery_left, lasts
from planner.modes.truck_drone.tables import VehicleTables

START, END = 0, 1
"""The depot's two points. The customers' follow, then the halts."""


class Arc(NamedTuple):
    points: list[int]
    """Its two ends, with its halts between them."""
    minutes: list[float]
    """From each of them to the next."""


class Branch(NamedTuple):
    """A possible sortie. Its minutes count from the start of the launch."""

    job: int
    launch: int
    recovery: int
    arrives_min: float
    least_min: float
    most_min: float
    """Until the end of the recovery, when the drone has hovered as long as it can."""


@dataclass(frozen=True)
class Network:
    day: Day
    places: list[int]
    """Of each point."""
    arcs: list[Arc]
    branches: list[Branch]


def most_branches(tables: VehicleTables, scope: Scope, arc_share: float) -> float:
    """An estimate of the model's size that takes no time."""
    customers = len(scope.jobs)
    arcs = 2 * customers + arc_share * customers * (customers - 1)
    flyable = tables.jobs["by_drone"][scope.jobs].sum()
    return max(arcs, flyable * (1 + customers + arcs * scope.halts) ** 2)


def network_of(day: Day, scope: Scope, arc_share: float) -> Network:
    """With the arcs at the depot, and this share of those between customers: the shortest."""
    tables, drive_min = day.tables, day.tables.drive_min
    places = [
        scope.depot,
        scope.depot,
        *(job for job in scope.jobs if tables.jobs["by_truck"][job]),
    ]
    customers = range(END + 1, len(places))
    pairs = list(itertools.permutations(customers, 2))
    if pairs:
        minutes = np.array([drive_min[places[one], places[other]] for one, other in pairs])
        longest = np.sort(minutes)[math.ceil(arc_share * len(pairs)) - 1]
        pairs = list(itertools.compress(pairs, minutes <= longest))
    pairs += [pair for point in customers for pair in ((START, point), (point, END))]
    pairs += [(START, END)] if tables.rules.same_stop else []
    pairs = [pair for pair in pairs if drive_min[places[pair[0]], places[pair[1]]] < math.inf]
    if scope.halts:
        day = with_halts(day, {(places[one], places[other]) for one, other in pairs})

    arcs = []
    for one, other in pairs:
        leg = places[one], places[other]
        first = int(day.tables.first_halt[leg]) if scope.halts else -1
        halts = list(range(first, first + scope.halts)) if first >= 0 else []
        along = [0.0, *day.tables.places["along_min"][halts], drive_min[leg]]
        points = [one, *range(len(places), len(places) + len(halts)), other]
        arcs.append(Arc(points, np.diff(along).tolist()))
        places += halts
    flyable = [job for job in scope.jobs if tables.jobs["by_drone"][job]]
    return Network(
        day, places, arcs, [b for j in flyable for b in _branches(day.tables, places, j)]
    )


def _branches(tables: VehicleTables, places: list[int], job_id: int) -> list[Branch]:
    """Within the battery (12d_02), between points that don't need the truck at the job."""
    rules, job = tables.rules, tables.jobs[job_id]
    lengths_m = tables.flights.length_m[job_id, places].tolist()
    points = [
        point
        for point, place in enumerate(places)
        if tables.places["can_launch"][place] and job_id not in _sites_behind(tables, place)
    ]
    flying = {point: air_min(rules, lengths_m[point]) for point in points}
    # A sortie's charge is linear in its two lengths, which spares a call for each pair.
    full = battery_left(rules, job, 0.0, 0.0)
    out = {point: full - battery_left(rules, job, lengths_m[point], 0.0) for point in points}
    back = {point: full - battery_left(rules, job, 0.0, lengths_m[point]) for point in points}
    rest_min = float(job["drone_service_min"]) + rules.recover_min
    branches = []
    for launch, recovery in itertools.permutations(points, 2):
        left = full - out[launch] - back[recovery]
        if launch != END and recovery != START and left >= 0:
            arrives = rules.launch_min + flying[launch]
            least = arrives + flying[recovery] + rest_min
            most = least + lasts(left, rules.per_hover_min)
            branches.append(Branch(job_id, launch, recovery, arrives, least, most))
    flown = [it for it in branches if lengths_m[it.launch] + lengths_m[it.recovery] > 0]
    return flown if flown or job["by_truck"] else branches  # No flight is the last resort.


def _sites_behind(tables: VehicleTables, place: int) -> tuple[int, ...]:
    """Those that the truck must visit to be at this place."""
    if place < tables.rules.sites:
        return (place,)
    return int(tables.places["leg_from"][place]), int(tables.places["leg_to"][place])
