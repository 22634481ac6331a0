"""Adds places along legs, where a truck may halt to launch or recover."""

import dataclasses
import itertools

import numpy as np

from planner.modes.truck_drone.problem import NO_DRIVE_MIN, PLACE, Day
from planner.modes.truck_drone.steps import PLACE as PLACE_COLUMN
from planner.modes.truck_drone.steps import TRUCK, Steps

Leg = tuple[int, int]

MOST_NEAR_LEGS = 8
FLIGHT_TABLE_CELLS = 400_000
"""Halts on legs that no route drives yet are added while the flight table stays this small."""


def with_halts(day: Day, legs: set[Leg]) -> Day:
    """The day with halts on these legs, and on no others. Its sites keep their places."""
    problem, count = day.problem, day.scenario.truck.halts_per_leg
    sites = problem.rules.sites
    first_halt = np.full((sites, sites), -1, np.int32)
    points, rows = day.points[:sites], []
    for origin, target in sorted(legs):
        if not 2 * (count + 1) * NO_DRIVE_MIN < problem.drive_min[origin, target] < np.inf:
            continue
        first_halt[origin, target], along_min = len(points), 0.0
        for path, minutes in day.ground.pieces(origin, target, count)[:-1]:
            along_min += minutes
            points.append(path[-1])
            rows.append((along_min, origin, target, True, False))
    xy = day.projection.to_xy(points)
    problem = problem._replace(
        rules=problem.rules._replace(halts_per_leg=count),
        places=np.concatenate([problem.places[:sites], np.array(rows, PLACE)], dtype=PLACE),
        first_halt=first_halt,
        flights=day.airspace.table(xy[: len(problem.jobs)], xy),
    )
    return dataclasses.replace(day, points=points, problem=problem)


def legs_driven(day: Day, steps: Steps) -> set[Leg]:
    legs: set[Leg] = set()
    for truck, depot in enumerate(day.problem.trucks["depot"].tolist()):
        places = steps[steps[:, TRUCK] == truck, PLACE_COLUMN]
        sites = places[places < day.problem.rules.sites].tolist()
        legs.update(itertools.pairwise([depot, *sites, depot]))
    return legs


def likely_legs(day: Day) -> set[Leg]:
    """On a small day every leg; on a larger one, those between near neighbours."""
    problem = day.problem
    sites, jobs = problem.rules.sites, len(problem.jobs)
    most = FLIGHT_TABLE_CELLS // max(jobs * day.scenario.truck.halts_per_leg, 1)
    if sites * sites <= min(most, 1000):
        return set(itertools.permutations(range(sites), 2))
    near = problem.neighbours[:, : min(MOST_NEAR_LEGS, most // max(jobs, 1))].tolist()
    return {(job, other) for job, others in enumerate(near) for other in others}
