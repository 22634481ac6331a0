"""Adds places along legs, where a truck may halt to launch or recover."""

import dataclasses
import itertools

import numpy as np

from planner.modes.truck_drone.day import Day, Geography
from planner.modes.truck_drone.steps import DROP, KIND, TRUCK, Steps
from planner.modes.truck_drone.steps import PLACE as PLACE_COLUMN
from planner.modes.truck_drone.tables import NO_DRIVE_MIN, NONE, PLACE, VehicleTables

Leg = tuple[int, int]

MOST_NEAR_LEGS = 8
FLIGHT_TABLE_CELLS = 400_000
"""Halts on legs that no route drives yet are added while the flight table stays this small."""


def halts_per_leg(geography: Geography) -> int:
    kind = geography.kind
    return kind.truck.halts_per_leg if kind.kind == "truck" and kind.drone.count else 0


def with_halts(day: Day, legs: set[Leg]) -> Day:
    """The day with halts on these legs, and on no others. Its sites keep their places."""
    types = [
        _with_halts(day, geography, tables, legs)
        for geography, tables in zip(day.geographies, day.instance.tables, strict=True)
    ]
    return dataclasses.replace(
        day,
        geographies=[geography for geography, _ in types],
        instance=day.instance._replace(tables=[tables for _, tables in types]),
    )


def _with_halts(
    day: Day, geography: Geography, tables: VehicleTables, legs: set[Leg]
) -> tuple[Geography, VehicleTables]:
    count, sites, ground = halts_per_leg(geography), tables.rules.sites, geography.ground
    if ground is None or not count:
        return geography, tables
    first_halt = np.full((sites, sites), NONE, np.int32)
    points, rows = geography.points[:sites], []
    for origin, target in sorted(legs):
        parking = 0.0 if tables.places["is_depot"][target] else geography.kind.truck.stop_min
        driving = tables.drive_min[origin, target] - parking
        if not 2 * (count + 1) * NO_DRIVE_MIN < driving < np.inf:
            continue
        first_halt[origin, target], along_min = len(points), 0.0
        pieces = ground.pieces(origin, target, count)
        whole_min = sum(minutes for _, minutes in pieces)
        piece_m = tables.drive_m[origin, target] / len(pieces)
        for number, (path, minutes) in enumerate(pieces[:-1], 1):
            along_min += minutes / whole_min * driving
            points.append(path[-1])
            rows.append((along_min, number * piece_m, origin, target, True, False))
    xy = day.projection.to_xy(points)
    flights, inbound = geography.airspace.both_ways(xy[: len(tables.jobs)], xy)
    rules = tables.rules._replace(halts_per_leg=count)
    if len(flights.closed_from):  # A zone that no flight between sites meets may lie over a halt.
        rules = rules._replace(timed_zones=True, by_the_clock=True)
    return dataclasses.replace(geography, points=points), tables._replace(
        rules=rules,
        places=np.concatenate([tables.places[:sites], np.array(rows, PLACE)], dtype=PLACE),
        first_halt=first_halt,
        flights=flights,
        inbound=inbound,
    )


def legs_driven(day: Day, steps: Steps) -> set[Leg]:
    legs: set[Leg] = set()
    for truck, (depot, end) in enumerate(day.instance.trucks[["depot", "end"]].tolist()):
        places = steps[(steps[:, TRUCK] == truck) & (steps[:, KIND] != DROP), PLACE_COLUMN]
        sites = places[places < len(day.sites)].tolist()
        legs.update(itertools.pairwise([depot, *sites, end]))
    return legs


def likely_legs(day: Day) -> set[Leg]:
    """On a small day every leg; on a larger one, those between near neighbours."""
    sites, jobs = len(day.sites), len(day.customers)
    most = FLIGHT_TABLE_CELLS // max(jobs * sum(map(halts_per_leg, day.geographies)), 1)
    if sites * sites <= min(most, 1000):
        return set(itertools.permutations(range(sites), 2))
    near = day.instance.neighbours[:, : min(MOST_NEAR_LEGS, most // max(jobs, 1))].tolist()
    return {(job, other) for job, others in enumerate(near) for other in others}
