"""What one sortie costs, and when it flies."""

import numpy as np

from planner.geo.airspace.directions import GroundLengths
from planner.geo.flights import SHORTEST, FlightTable, earliest_flight, flight_min
from planner.geo.projection import Floats
from planner.modes.rooftop.day import NONE, Instance, Ints
from planner.runtime.compiled import jit, jit_inline, jit_no_alloc

OUT, HOP, BACK = 0, 1, 2
# The minute at which a drone is free, and the metres that it has flown.
Clock = tuple[float, float]


@jit_inline
def _needlessly_flightless(instance: Instance, depot: int, drop: int, pickup: int) -> bool:
    """Its roofs are at the depot's very place, and another depot could fly one of its tasks."""
    length_m = instance.spokes.length_m
    if drop != NONE and length_m[depot, instance.drops.roof[drop]] > 0:
        return False
    if pickup != NONE and length_m[depot, instance.pickups.roof[pickup]] > 0:
        return False
    return (drop != NONE and instance.must_fly[drop]) or (
        pickup != NONE and instance.must_fly[pickup]
    )


@jit_inline
def shortest_m(instance: Instance, depot: int, drop: int, pickup: int) -> float:
    """The length of a sortie that goes round no timed zone; infinite if it can't be flown."""
    drops, pickups = instance.drops, instance.pickups
    first = drops.roof[drop] if drop != NONE else pickups.roof[pickup]
    last = pickups.roof[pickup] if pickup != NONE else first
    out_m, back_m = instance.spokes.length_m[depot, first], instance.returns.length_m[depot, last]
    hop_m = hop_ground_m = 0.0
    if drop != NONE and pickup != NONE:
        row, column = drops.hop_index[drop], pickups.hop_index[pickup]
        hop_m = instance.hops.length_m[row, column]
        hop_ground_m = instance.hops_ground.length_m[row, column]
    if (
        out_m > (drops.reach_m[drop] if drop != NONE else instance.empty_reach_m)
        or back_m > (pickups.reach_m[pickup] if pickup != NONE else instance.empty_reach_m)
        or hop_m > instance.empty_reach_m
        or _needlessly_flightless(instance, depot, drop, pickup)
    ):
        return np.inf
    ground_m = instance.spokes_ground.length_m
    return ground_m[depot, first] + hop_ground_m + ground_m[depot, last]


@jit_inline
def least_cost(instance: Instance, depot: int, drop: int, pickup: int) -> float:
    return instance.cost_per_sortie + instance.cost_per_m * shortest_m(
        instance, depot, drop, pickup
    )


@jit
def costs_by_depot(instance: Instance, sorties: Ints) -> Floats:
    """[sortie, depot]"""
    costs = np.empty((len(sorties), len(instance.spokes.length_m)))
    for sortie in range(costs.shape[0]):
        for depot in range(costs.shape[1]):
            costs[sortie, depot] = least_cost(
                instance, depot, sorties[sortie, 0], sorties[sortie, 1]
            )
    return costs


def lone_sorties(instance: Instance) -> Ints:
    """For each task, the sortie that does nothing else."""
    roofs = np.column_stack([instance.drops.roof, instance.pickups.roof])
    return np.where(roofs == NONE, NONE, np.arange(len(roofs))[:, None])


@jit_no_alloc
def fly_sortie(
    instance: Instance, depot: int, drop: int, pickup: int, clock: Clock, log: Floats
) -> Clock:
    """`log[leg]` receives (departure, air length, option) for the legs `OUT`, `HOP` and `BACK`."""
    drops, pickups, empty_m = instance.drops, instance.pickups, instance.empty_reach_m
    if _needlessly_flightless(instance, depot, drop, pickup):
        return np.inf, np.inf
    roof = drops.roof[drop] if drop != NONE else pickups.roof[pickup]
    reach_m = drops.reach_m[drop] if drop != NONE else empty_m
    ground = instance.spokes_ground
    clock = _fly(instance, instance.spokes, ground, depot, roof, reach_m, clock, log[OUT])
    if drop != NONE:
        clock = clock[0] + drops.service_min[drop], clock[1]
    if pickup == NONE:
        return _fly(instance, instance.returns, ground, depot, roof, empty_m, clock, log[BACK])
    if drop != NONE:
        row, column = drops.hop_index[drop], pickups.hop_index[pickup]
        clock = _fly(
            instance, instance.hops, instance.hops_ground, row, column, empty_m, clock, log[HOP]
        )
    roof, reach_m = pickups.roof[pickup], pickups.reach_m[pickup]
    clock = clock[0] + pickups.service_min[pickup], clock[1]
    clock = _fly(instance, instance.returns, ground, depot, roof, reach_m, clock, log[BACK])
    return clock[0] + pickups.service_min[pickup], clock[1]


@jit_inline
def _fly(
    instance: Instance,
    table: FlightTable,
    ground: GroundLengths,
    row: int,
    column: int,
    reach_m: float,
    clock: Clock,
    entry: Floats,
) -> Clock:
    time, metres = clock
    if table.length_m[row, column] == 0 and reach_m >= 0:
        entry[1] = 0.0
        return clock
    if metres > 0:
        time += instance.swap_min
    speed, updown = instance.metres_per_min, instance.updown_min
    departure, length, option = earliest_flight(table, row, column, time, speed, updown, reach_m)
    entry[0], entry[1], entry[2] = departure, length, option
    if length == np.inf:
        return np.inf, np.inf
    metres += ground.length_m[row, column] if option == SHORTEST else ground.option_length_m[option]
    return departure + flight_min(length, speed, updown), metres


@jit
def quickest_minutes(instance: Instance, depot: int, sorties: Ints) -> Floats:
    """How long each sortie takes once all timed zones are over, with a swap before each flight."""
    minutes, log = np.empty(len(sorties)), np.zeros((3, 3))
    late = 0.0
    for until in instance.spokes.closed_until:
        late = max(late, until)
    for until in instance.hops.closed_until:
        late = max(late, until)
    for sortie in range(len(sorties)):
        drop, pickup = sorties[sortie, 0], sorties[sortie, 1]
        minutes[sortie] = fly_sortie(instance, depot, drop, pickup, (late, 1.0), log)[0] - late
    return minutes
