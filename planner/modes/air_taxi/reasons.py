"""Why a request is declined."""

import math

import numpy as np

from planner.model import Unserved
from planner.model.units import time_of_day
from planner.modes.air_taxi.arrays import NONE, Instance, Ints
from planner.modes.air_taxi.day import Day
from planner.modes.air_taxi.links import Links, within_reach
from planner.modes.air_taxi.rules import battery_after, hop, share_home
from planner.modes.reasons import no_way
from planner.runtime.compiled import jit, jit_no_alloc

BUSY, FLAT, FITS = range(3)
_OBSTACLES = {
    BUSY: "No taxi is free: at {time} each is on another trip, or too far from one.",
    FLAT: "No taxi is free: those with time for it at {time} lack the battery or the range.",
    FITS: "A taxi has room for it, but the search ended before it was placed.",
}


def unserved(day: Day, links: list[Links], taken_by: Ints) -> tuple[Unserved, ...]:
    why, reachable = dict(day.refused), within_reach(links)
    found = obstacles(day.instance, day.depot_of, taken_by)
    for trip in np.flatnonzero(taken_by == NONE):
        job, _, _, way = day.requests[trip]
        if reachable[trip]:
            why[job.id] = _OBSTACLES[found[trip]].format(
                time=time_of_day(day.scenario, way.departure)
            )
        else:
            why[job.id] = _beyond_reach(day, int(trip))
    return tuple(Unserved(job=it.id, reason=why[it.id]) for it in day.scenario.jobs if it.id in why)


def _beyond_reach(day: Day, trip: int) -> str:
    instance, scenario, outbound = day.instance, day.scenario, day.instance.outbound
    _, origin, destination, way = day.requests[trip]
    out_m = day.departures.length_m[:, day.pad_number[origin.id]]
    home_m = day.returns.length_m[:, day.pad_number[destination.id]]
    nearest = int((out_m + home_m).argmin())
    if math.isinf(out_m[nearest]):
        return no_way(day.airspace, day.depots[nearest], origin)
    in_time = [
        (
            outbound.share[first] + instance.trips.share[trip] + share_home(instance, depot, trip),
            depot,
        )
        for depot, (first, stop) in enumerate(outbound.first[:, trip : trip + 2])
        if first < stop
    ]
    if not in_time:
        return f"No taxi can reach {origin.label} by {time_of_day(scenario, way.departure)}."
    share, depot = min(in_time)
    in_wind = " in this wind" * scenario.is_windy
    return (
        f"It is out of range{in_wind}: from {day.depots[depot].label} and back it takes "
        f"{math.ceil(round(1000 * share, 6)) / 10:g}% of a battery, and "
        f"{round(100 * instance.taxi.usable, 1):g}% may be spent."
    )


@jit
def obstacles(instance: Instance, depot_of: Ints, taken_by: Ints) -> Ints:
    """For each open trip, how near the best-placed taxi comes to fitting it into its day."""
    found = np.full(len(taken_by), BUSY)
    taken, battery = np.empty(len(taken_by), np.int64), np.empty(len(taken_by))
    for taxi, depot in enumerate(depot_of):
        length = 0
        for trip in range(len(taken_by)):
            if taken_by[trip] == taxi:
                last, left = (taken[length - 1], battery[length - 1]) if length else (NONE, 0.0)
                taken[length] = trip
                battery[length] = battery_after(instance, depot, last, left, trip)
                length += 1
        place = 0
        for trip in range(len(taken_by)):
            if taken_by[trip] == taxi:
                place += 1
            elif taken_by[trip] == NONE and found[trip] != FITS:
                last, left = (taken[place - 1], battery[place - 1]) if place else (NONE, 0.0)
                obstacle = _obstacle(instance, depot, last, left, trip, taken[place:length])
                found[trip] = max(found[trip], obstacle)
    return found


@jit_no_alloc
def _obstacle(
    instance: Instance, depot: int, last: int, battery: float, trip: int, rest: Ints
) -> int:
    in_time = last == NONE or hop(instance, last, trip)[1] < np.inf
    in_time = in_time and (len(rest) == 0 or hop(instance, trip, rest[0])[1] < np.inf)
    battery = battery_after(instance, depot, last, battery, trip)
    for after in rest:
        if battery >= 0:
            battery, trip = battery_after(instance, depot, trip, battery, after), after
    return FITS if battery >= 0 else (FLAT if in_time else BUSY)
