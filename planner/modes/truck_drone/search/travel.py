"""Drives, windows, and where a drone may meet its truck."""

import numpy as np

from planner.modes.truck_drone.tables import EPSILON, VehicleTables
from planner.runtime.compiled import jit_inline, jit_inner
from planner.runtime.records import Records


@jit_inner
def drive(tables: VehicleTables, origin: int, target: int) -> tuple[float, float]:
    """(minutes, metres), with a halt's own time. A halt is only reached and left along its leg."""
    rules = tables.rules
    if origin < rules.sites and target < rules.sites:
        return tables.drive_min[origin, target], float(tables.drive_m[origin, target]) + 0.0
    if origin == target:
        return 0.0, 0.0
    here, there = tables.places[origin], tables.places[target]
    if target < rules.sites:
        if target == here.leg_to:
            return (
                tables.drive_min[here.leg_from, target] - here.along_min,
                tables.drive_m[here.leg_from, target] - here.along_m,
            )
    elif origin < rules.sites:
        if origin == there.leg_from:
            return there.along_min + rules.halt_min, there.along_m
    elif here.leg_from == there.leg_from and here.leg_to == there.leg_to and origin < target:
        return there.along_min - here.along_min + rules.halt_min, there.along_m - here.along_m
    return np.inf, np.inf


@jit_inline
def next_window(tables: VehicleTables, job: Records, arrival: float) -> tuple[float, float, float]:
    """(when service can start, when that window closes, when the job is due in it).

    The start is infinite if it is too late.
    """
    if job.window_count > 1:
        for row in range(job.first_window, job.first_window + job.window_count - 1):
            if arrival <= tables.windows[row, 1] + EPSILON:
                opens, closes = tables.windows[row, 0], tables.windows[row, 1]
                return max(arrival, opens), closes, tables.window_due[row]
        arrival = max(arrival, tables.windows[job.first_window + job.window_count - 1, 0])
    start = max(arrival, job.opens) if arrival <= job.closes + EPSILON else np.inf
    return start, job.closes, job.due


@jit_inner
def lateness(start: float, due: float) -> float:
    return start - due if start > due + EPSILON else 0.0


@jit_inner
def may_launch(tables: VehicleTables, truck: Records, place: int) -> bool:
    here = tables.places[place]
    return here.can_launch and (not here.is_depot or place == truck.depot)


@jit_inner
def may_recover(tables: VehicleTables, truck: Records, place: int) -> bool:
    here = tables.places[place]
    return here.can_launch and (not here.is_depot or place in (truck.depot, truck.end))


@jit_inner
def lands_at(tables: VehicleTables, place: int) -> bool:
    """Whether a drone waits for its recovery there on the ground."""
    return tables.rules.land_at_depot and tables.places[place].is_depot
