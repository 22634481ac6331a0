"""Lan's expanding and shrinking strategy: a sortie's ends move until neither vehicle waits."""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.truck_drone.papers.layout import NO_PLACE
from planner.modes.truck_drone.papers.tours import Ints
from planner.modes.truck_drone.search.sorties import air_min, battery_left, lasts
from planner.modes.truck_drone.tables import VehicleTables
from planner.runtime.compiled import jit_inline, jit_no_alloc

JOB, DRONE, LAUNCH, RECOVERY = range(4)
"""The columns of an array of `layout.SortiePositions`."""

MENDING_REACH = 4


class Course(NamedTuple):
    """The truck's stops with the same number of positions for halts after each but the last."""

    points: Ints
    driven: Floats
    worked: Floats
    """Driving and serving, the service at this point included."""


def course_of(tables: VehicleTables, stops: list[int], halts: int) -> Course:
    origins, targets = np.array(stops[:-1]), np.array(stops[1:])
    points = np.full((len(stops), halts + 1), NO_PLACE)
    points[:, 0], driven = stops, np.zeros(points.shape)
    if halts:
        first = tables.first_halt[origins, targets][:, None]
        points[:-1, 1:] = np.where(first < 0, NO_PLACE, first + np.arange(halts))
        driven[:-1, 1:] = np.where(first < 0, 0.0, tables.places["along_min"][points[:-1, 1:]])
    driven[1:] += np.cumsum(tables.drive_min[origins, targets])[:, None]
    served = np.cumsum([0.0, *tables.jobs["truck_service_min"][origins[1:]].tolist(), 0.0])
    size = len(origins) * (halts + 1) + 1
    worked = driven + served[:, None]
    return Course(points.ravel()[:size], driven.ravel()[:size], worked.ravel()[:size])


@jit_no_alloc
def truck_waits(
    tables: VehicleTables, job_id: int, origin: int, target: int, truck_min: float
) -> float:
    """Negative if the drone waits; infinite if it can't make this sortie."""
    if not (_open_to(tables, job_id, origin) and _open_to(tables, job_id, target)):
        return np.inf
    rules, job, lengths = tables.rules, tables.jobs[job_id], tables.flights.length_m
    out_m, back_m = lengths[job_id, origin], lengths[job_id, target]
    if out_m + back_m == 0:  # Nothing would be flown.
        return np.inf
    wait = air_min(rules, out_m) + job.drone_service_min + air_min(rules, back_m) - truck_min
    left = battery_left(rules, job, out_m, back_m)
    return wait if left >= 0 and -wait <= lasts(left, rules.per_hover_min) else np.inf


@jit_no_alloc
def fit(tables: VehicleTables, course: Course, sorties: Ints, lands: Floats) -> None:
    """Shrinks all, then expands all. The rows are in order of drone and launch.

    `lands` receives when each drone is back, on the clock of `course.worked`.
    """
    for expanding in (False, True):
        for row in range(len(sorties)):
            job, drone = sorties[row, JOB], sorties[row, DRONE]
            ends = sorties[row, LAUNCH], sorties[row, RECOVERY]
            first, last = 0, len(course.points) - 1
            if row > 0 and sorties[row - 1, DRONE] == drone:
                first = sorties[row - 1, RECOVERY]
            if row + 1 < len(sorties) and sorties[row + 1, DRONE] == drone:
                last = sorties[row + 1, LAUNCH]
            ends = _mended(tables, course, job, ends, (first, last))
            if expanding:
                ends = _expanded(tables, course, job, ends, (first, last))
            else:
                ends = _shrunk(tables, course, job, ends)
            sorties[row, LAUNCH], sorties[row, RECOVERY] = ends
            lands[row] = course.worked[ends[1]] + _wait(tables, course, job, ends[0], ends[1])


Span = tuple[int, int]


@jit_no_alloc
def _shrunk(tables: VehicleTables, course: Course, job: int, ends: Span) -> Span:
    launch, recovery = ends
    while True:
        earlier = _next_point(tables, course, job, recovery, launch)
        later = _next_point(tables, course, job, launch, recovery)
        if _wait(tables, course, job, launch, earlier) <= 0:
            recovery = earlier
        elif _wait(tables, course, job, later, recovery) <= 0:
            launch = later
        else:
            return launch, recovery


@jit_no_alloc
def _expanded(tables: VehicleTables, course: Course, job: int, ends: Span, room: Span) -> Span:
    launch, recovery = ends
    wait = _wait(tables, course, job, launch, recovery)
    while wait > 0:
        # Backwards first: no later sortie of this drone could use that room.
        earlier = _next_point(tables, course, job, launch, room[0])
        later = _next_point(tables, course, job, recovery, room[1])
        if _wait(tables, course, job, earlier, recovery) < wait:
            launch = earlier
        elif _wait(tables, course, job, launch, later) < wait:
            recovery = later
        else:
            break
        wait = _wait(tables, course, job, launch, recovery)
    return launch, recovery


@jit_no_alloc
def _mended(tables: VehicleTables, course: Course, job: int, ends: Span, room: Span) -> Span:
    """Random ends can fall in a zone or out of range, which the thesis needn't consider."""
    if _wait(tables, course, job, ends[0], ends[1]) < np.inf:
        return ends
    first, last = max(room[0], ends[0] - MENDING_REACH), min(room[1], ends[1] + MENDING_REACH)
    least = np.inf
    for launch in range(first, last):
        for recovery in range(launch + 1, last + 1):
            wait = abs(_wait(tables, course, job, launch, recovery))
            if wait < least:
                least, ends = wait, (launch, recovery)
    return ends


@jit_no_alloc
def _wait(tables: VehicleTables, course: Course, job: int, launch: int, recovery: int) -> float:
    rules, target = tables.rules, course.points[recovery]
    moved = course.driven[recovery] > course.driven[launch]
    if launch >= recovery or not (moved or rules.same_stop):
        return np.inf
    truck_min = course.worked[recovery] - course.worked[launch]
    truck_min += rules.halt_min if target >= rules.sites else 0.0
    return truck_waits(tables, job, course.points[launch], target, truck_min)


@jit_inline
def _next_point(tables: VehicleTables, course: Course, job: int, position: int, limit: int) -> int:
    """The next position towards `limit` that is open to this job's drone, or else the limit."""
    while position != limit:
        position += 1 if limit > position else -1
        if _open_to(tables, job, course.points[position]):
            break
    return position


@jit_inline
def _open_to(tables: VehicleTables, job: int, place: int) -> bool:
    if place == NO_PLACE or not tables.places[place].can_launch:
        return False
    return tables.flights.length_m[job, place] < np.inf
