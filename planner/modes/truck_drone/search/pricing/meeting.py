"""The places in a gap where a drone could be launched or recovered."""

import numpy as np

from planner.modes.truck_drone.search.pricing.position import InsertionParameters, may_leave
from planner.modes.truck_drone.search.state import State
from planner.modes.truck_drone.search.travel import drive
from planner.modes.truck_drone.tables import NONE, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


@jit_inner
def meeting_slots(tables: VehicleTables, parameters: InsertionParameters) -> int:
    return 2 + tables.rules.halts_per_leg + (0 if parameters.detour == NONE else 2)


@jit_inner
def meeting(
    tables: VehicleTables,
    state: State,
    parameters: InsertionParameters,
    truck: int,
    here: int,
    leg: float,
    after: Records,
    slot: int,
) -> tuple[int, float, float]:
    """The slots are the gap's two ends, its halts, then the detours.

    Returns the place or NONE, the drive to it, and the drive on to `after`.
    """
    there, halts = plain_int(after.place), tables.rules.halts_per_leg
    if slot == 0:
        return here, 0.0, leg
    if slot == 1:
        return there if there != here and not after.instant else NONE, leg, 0.0
    detour = parameters.detour if slot == 2 + halts else parameters.other_detour
    return _off_site(tables, state, truck, here, there, slot - 2, detour)


@jit_part
def _off_site(
    tables: VehicleTables, state: State, truck: int, here: int, there: int, halt: int, place: int
) -> tuple[int, float, float]:
    rules, places = tables.rules, tables.places
    if halt < rules.halts_per_leg:
        origin = here if here < rules.sites else plain_int(places[here].leg_from)
        target = there if there < rules.sites else plain_int(places[there].leg_to)
        first = tables.first_halt[origin, target]
        place = NONE if first == NONE else first + halt
    elif (
        place != NONE and not rules.revisit and (place < len(tables.jobs) or places[place].is_depot)
    ):
        place = NONE
    if place in (NONE, here, there) or not may_leave(tables, state, truck, here, there):
        return NONE, 0.0, 0.0
    inward, onward = drive(tables, here, place)[0], drive(tables, place, there)[0]
    return place if inward + onward < np.inf else NONE, inward, onward


@jit_part
def detour_m(tables: VehicleTables, here: int, place: int, there: int, direct_m: float) -> float:
    return drive(tables, here, place)[1] + drive(tables, place, there)[1] - direct_m
