"""All that a driver can do next, and how long the rest of the day takes at least."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.exact.halves import Halves, Sorties, windows_of
from planner.modes.truck_drone.tables import Rules
from planner.runtime.compiled import jit
from planner.runtime.records import Records, record_type

Floats = NDArray[np.float64]

MOVE = record_type(("minutes", "f8"), ("to", "i4"), ("leaves", "?"))
"""A move between sites at one place doesn't leave it."""
_SAME_PLACE_M = {"wgs84": 1.0, "plane": 0.02}


class Estimates(NamedTuple):
    """Lower bounds, in minutes. All but `home` are for the last truck, which must do the rest."""

    home: Floats
    """[truck, place]."""
    rest: Floats
    """[set of jobs done, site]: the driver's own work from there."""
    next_site: NDArray[np.int64]
    to_next_site: Floats
    """[place]: for a halt, the rest of its leg."""
    detour: Floats
    """[place, job]: serving only this job, and getting home."""
    set_out_by: Floats
    """[place, job]: the last moment to be there and still meet the job's last window."""
    return_min: Floats
    """[truck, job]: from the end of a drone's service until the truck is home."""


class Space(NamedTuple):
    rules: Rules
    jobs: Records
    places: Records
    trucks: Records
    windows: Floats
    moves: Records
    first_move: NDArray[np.int64]
    """[place]."""
    closed: NDArray[np.bool_]
    """[truck, place]: it may come there only to serve, or to end its day."""
    outs: Halves
    backs: Halves
    estimates: Estimates


def space_of(day: Day) -> Space:
    tables, sorties = day.tables, Sorties(day)
    drive_min = _drive_min(day)
    origins, targets = np.nonzero(np.isfinite(drive_min) & ~np.eye(len(drive_min), dtype=bool))
    points = np.array(day.geography.points)
    moves = np.zeros(len(origins), MOVE)
    moves["minutes"], moves["to"] = drive_min[origins, targets], targets
    moves["leaves"] = (moves["minutes"] > 0) | (points[origins] != points[targets]).any(axis=1)
    return Space(
        *(tables.rules, tables.jobs, tables.places, tables.trucks, tables.windows),
        moves=moves,
        first_move=np.searchsorted(origins, np.arange(len(drive_min) + 1)),
        closed=_closed(day),
        outs=sorties.outs,
        backs=sorties.backs,
        estimates=_estimates(day, sorties, drive_min),
    )


def _closed(day: Day) -> NDArray[np.bool_]:
    """Without `revisit`: the customers, its own depot, and other depots at the place of either."""
    tables, sites = day.tables, day.tables.rules.sites
    closed = np.zeros((len(tables.trucks), len(tables.places)), bool)
    if tables.rules.revisit:
        return closed
    closed[:, : len(tables.jobs)] = True
    closed[np.arange(len(closed)), tables.trucks["depot"]] = True
    xy = day.projection.to_xy(day.geography.points[:sites])
    together = cdist(xy, xy) <= _SAME_PLACE_M[day.scenario.coordinates]
    at_a_stop = together @ np.array([site.kind == "stop" for site in day.sites])
    closed[:, :sites] |= closed[:, :sites] @ together & ~at_a_stop
    return closed


def _drive_min(day: Day) -> Floats:
    """[from place, to place]. A halt can only be reached and left along its leg."""
    tables = day.tables
    sites, places = tables.rules.sites, tables.places
    minutes = np.full((len(places), len(places)), np.inf)
    minutes[:sites, :sites] = tables.drive_min
    for place in range(sites, len(places)):
        along_min, origin, target = places[["along_min", "leg_from", "leg_to"]][place].item()
        minutes[origin, place] = along_min + tables.rules.halt_min
        minutes[place, target] = max(tables.drive_min[origin, target] - along_min, 0.0)
        before = slice(tables.first_halt[origin, target], place)
        minutes[before, place] = minutes[origin, place] - places["along_min"][before]
    return minutes


def _estimates(day: Day, sorties: Sorties, drive_min: Floats) -> Estimates:
    tables, rules, jobs = day.tables, day.tables.rules, day.tables.jobs
    apart = csgraph.dijkstra(csgraph.csgraph_from_dense(drive_min, null_value=np.inf))
    home = apart[:, tables.trucks["depot"]].T
    out_min, back_min = (_quickest(half, len(apart)) for half in (sorties.outs, sorties.backs))
    return_min = (back_min + home[:, None]).min(axis=2) + rules.recover_min
    flown = np.column_stack([(apart + minutes).min(axis=1) for minutes in out_min])
    driven = np.where(jobs["by_truck"], apart[:, : len(jobs)], np.inf)
    closes = np.array([windows_of(tables, job)[-1][1] for job in range(len(jobs))])
    reached = np.minimum(driven, flown - jobs["drone_service_min"])

    places = np.arange(len(apart))
    next_site = np.where(places < rules.sites, places, tables.places["leg_to"])
    can_fly = np.isfinite(out_min.min(axis=1) + return_min[-1])
    return Estimates(
        home=np.ascontiguousarray(home),
        rest=_least_work(
            driven[: rules.sites] + jobs["truck_service_min"],
            np.where(can_fly, rules.launch_min + rules.recover_min, np.inf),
            home[-1, : rules.sites].copy(),
        ),
        next_site=next_site,
        to_next_site=apart[places, next_site],
        detour=np.minimum(
            driven + jobs["truck_service_min"] + home[-1, : len(jobs)], flown + return_min[-1]
        ),
        set_out_by=closes - np.nan_to_num(reached, posinf=0.0),
        return_min=np.ascontiguousarray(return_min),
    )


def _quickest(halves: Halves, places: int) -> Floats:
    """[job, place]. The quickest row comes first."""
    first_rows = np.append(halves.rows["minutes"], np.inf)[halves.start[:-1]]
    return np.where(np.diff(halves.start) > 0, first_rows, np.inf).reshape(-1, places)


@jit
def _least_work(by_truck: Floats, by_drone: Floats, home: Floats) -> Floats:
    """Held and Karp's recursion, in which a job may cost a launch and a recovery instead."""
    sites, jobs = by_truck.shape
    rest = np.empty((1 << jobs, sites))
    for done in range(len(rest) - 1, -1, -1):
        for site in range(sites):
            least = home[site] if done == len(rest) - 1 else np.inf
            for job in range(jobs):
                if not done >> job & 1:
                    after = rest[done | 1 << job]
                    least = min(
                        least, by_truck[site, job] + after[job], by_drone[job] + after[site]
                    )
            rest[done, site] = least
    return rest
