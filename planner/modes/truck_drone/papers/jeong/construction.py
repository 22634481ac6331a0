"""TPCSA's first phase: from a truck's route to one with sorties (Algorithms 2 and 3)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.projection import Floats
from planner.modes.truck_drone.papers.tours import Ints, serve
from planner.modes.truck_drone.search.sorties import air_min, battery_left, time_sortie
from planner.modes.truck_drone.search.state import LEG
from planner.modes.truck_drone.tables import EPSILON, NONE, VehicleTables
from planner.runtime.compiled import jit_inline, jit_no_alloc, plain_int
from planner.runtime.records import Records

FARTHEST = 12
"""Stops before and after a customer that are tried for its launch and its rendezvous."""


class Route(NamedTuple):
    """By position, with the depot at both ends."""

    places: Ints
    flown: NDArray[np.bool_]
    launch: Ints
    rendezvous: Ints
    free: Floats
    """When the driver has served and recovered there."""
    late: Floats
    driven: Floats
    legs: Records
    """Room to time a sortie in."""


def new_route(customers: int, depot: int) -> Route:
    size = customers + 2
    positions = np.zeros(size, np.int64), np.zeros(size, np.int64)
    free, late, driven = np.zeros((3, size))
    return Route(
        np.full(size, depot),
        np.zeros(size, bool),
        *positions,
        free,
        late,
        driven,
        np.zeros(2, LEG),
    )


@jit_no_alloc
def construct_all(
    tables: VehicleTables, truck: int, tours: Ints, route: Route, results: Floats
) -> None:
    """Writes (finish, minutes late) for each tour. `route` is left with the last one."""
    shift, end = tables.trucks[truck], len(route.places) - 1
    for row in range(len(tours)):
        for position in range(1, end):
            route.places[position] = tours[row, position - 1]
        _assign(tables, route)
        route.free[0] = shift.opens
        _schedule(tables, route)
        late = max(route.free[end] - shift.closes, 0.0) if shift.closes < np.inf else 0.0
        for position in range(1, end):
            late += 0.0 if route.flown[position] else route.late[position]
        results[row, 0], results[row, 1] = route.free[end], late


@jit_no_alloc
def _assign(tables: VehicleTables, route: Route) -> None:
    """Algorithm 2: a customer is flown if that is quicker between its neighbours."""
    drive, lengths, rules = tables.drive_min, tables.flights.length_m, tables.rules
    previous = 0.0
    for position in range(1, len(route.places) - 1):
        before, after = route.places[position - 1], route.places[position + 1]
        job_id, suitability = route.places[position], 0.0
        job = tables.jobs[job_id]
        if job.by_drone:
            flying = air_min(rules, lengths[job_id, before]) + air_min(
                rules, lengths[job_id, after]
            )
            by_truck = drive[before, job_id] + job.truck_service_min + drive[job_id, after]
            suitability = by_truck - max(drive[before, after], flying + job.drone_service_min)
        route.flown[position] = suitability > previous + EPSILON
        if route.flown[position]:
            route.flown[position - 1] = False
        previous = suitability if route.flown[position] else 0.0


@jit_no_alloc
def _schedule(tables: VehicleTables, route: Route) -> None:
    """Algorithm 3: each sortie in turn, between the last rendezvous and the next flown customer."""
    rules, end = tables.rules, len(route.places) - 1
    anchor, charged = 0, 0.0
    _drive_on(tables, route, anchor, _last_stop(route, anchor))
    for position in range(1, end):
        if not route.flown[position]:
            continue
        last = _last_stop(route, position)
        _drive_on(tables, route, position - 1, last)
        launch, meeting, lands = _best_ends(tables, route, position, (anchor, last), charged)
        if launch == NONE:
            route.flown[position] = False
            _drive_on(tables, route, position - 1, last)
            continue
        route.launch[position], route.rendezvous[position] = launch, meeting
        route.free[launch] = max(route.free[launch], charged) + rules.launch_min
        _drive_on(tables, route, launch, meeting)
        route.free[meeting] = max(route.free[meeting], lands) + rules.recover_min
        anchor, charged = meeting, route.free[meeting] + rules.charge_min
        _drive_on(tables, route, meeting, last)


@jit_no_alloc
def _best_ends(
    tables: VehicleTables, route: Route, position: int, room: tuple[int, int], charged: float
) -> tuple[int, int, float]:
    """(launch, rendezvous, when the drone is there) that keep the truck waiting least, within the
    battery and round the zones active at that time. Of equals, the earliest rendezvous."""
    rules, job_id, lengths = tables.rules, route.places[position], tables.flights.length_m
    best, least = (NONE, NONE, 0.0), np.inf
    route.legs[0].job = job_id
    for meeting in range(position + 1, min(room[1], position + FARTHEST) + 1):
        for launch in range(position - 1, max(room[0], position - FARTHEST) - 1, -1):
            origin, target = route.places[launch], route.places[meeting]
            out_m, back_m = lengths[job_id, origin], lengths[job_id, target]
            if not (
                tables.places[origin].can_launch
                and tables.places[target].can_launch
                and (rules.same_stop or route.driven[meeting] > route.driven[launch])
                and out_m + back_m > 0
                and battery_left(rules, tables.jobs[job_id], out_m, back_m) >= 0
            ):
                continue
            begins = max(route.free[launch], charged)
            ready = route.free[meeting] + begins - route.free[launch] + rules.launch_min
            sortie = time_sortie(tables, route.legs, plain_int(1), origin, target, begins, ready)
            held_up = max(sortie.lands, ready) - route.free[meeting] - rules.launch_min
            if sortie.delay <= EPSILON and held_up < least:
                best, least = (launch, meeting, sortie.lands), held_up
                if held_up <= EPSILON:
                    return best
    return best


@jit_no_alloc
def _drive_on(tables: VehicleTables, route: Route, first: int, last: int) -> None:
    """Times the truck's stops after `first`, up to `last`."""
    here = first
    for position in range(first + 1, last + 1):
        if not route.flown[position]:
            place = route.places[position]
            minutes = tables.drive_min[route.places[here], place]
            time, late = route.free[here] + minutes, 0.0
            if place < len(tables.jobs):
                time, late = serve(tables, place, time)
            route.free[position], route.late[position] = time, late
            route.driven[position], here = route.driven[here] + minutes, position


@jit_inline
def _last_stop(route: Route, position: int) -> int:
    """The stop before the next flown customer, or the depot."""
    while position + 1 < len(route.places) and not route.flown[position + 1]:
        position += 1
    return position
