"""An assignment's true times, with timed zones and with charges that last from stop to stop."""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Assignment, Instance, Ints
from planner.modes.fixed_route.sortie import earliest_sortie
from planner.runtime.compiled import jit_no_alloc


class Timeline(NamedTuple):
    ready: Floats
    """[customer]: from when its drone could be launched."""
    arrives: Floats
    leaves: Floats
    # Working space: each drone's next free moment, and each stop's customers as a linked list.
    charged: Floats
    first: Ints
    following: Ints


class Score(NamedTuple):
    unserved: int
    standing_min: float
    busy_min: float
    """Of all drones together."""
    within_limits: bool
    """Of the shift and the truck's capacity."""


def blank_timeline(instance: Instance) -> Timeline:
    customers, stops = instance.sortie_min.shape
    return Timeline(
        ready=np.zeros(customers),
        arrives=np.zeros(stops),
        leaves=np.zeros(stops),
        charged=np.zeros(instance.rules.drones),
        first=np.zeros(stops, np.int64),
        following=np.zeros(customers, np.int64),
    )


@jit_no_alloc
def evaluate(instance: Instance, assignment: Assignment, timeline: Timeline) -> Score:
    """Fills in the timeline, with everything as early as it can be."""
    rules = instance.rules
    unserved, load_kg = 0, 0.0
    timeline.first[:] = -1
    for customer in assignment.order[::-1]:
        stop = assignment.stop[customer]
        if stop == UNSERVED:
            unserved += 1
        else:
            load_kg += instance.parcels.weight_kg[customer]
            timeline.following[customer], timeline.first[stop] = timeline.first[stop], customer

    now, standing_min, busy_min = rules.departure, 0.0, 0.0
    timeline.charged[:] = now
    for stop in range(len(timeline.first)):
        now += instance.drive_min[stop]
        arrival = timeline.arrives[stop] = now
        customer = timeline.first[stop]
        while customer >= 0:
            drone = assignment.drone[customer]
            ready = timeline.ready[customer] = max(arrival, timeline.charged[drone])
            end = ready + instance.sortie_min[customer, stop]
            if instance.timed[customer, stop]:
                end = earliest_sortie(instance, customer, stop, ready).end
            timeline.charged[drone] = end + rules.charge_min
            now = max(now, end)
            busy_min += end - ready
            customer = timeline.following[customer]
        timeline.leaves[stop] = now
        standing_min += now - arrival
    fits = (
        standing_min <= rules.most_standing_min + EPSILON and load_kg <= rules.capacity_kg + EPSILON
    )
    return Score(unserved, standing_min, busy_min, fits)


@jit_no_alloc
def lower_to_true_minutes(instance: Instance, ready: Floats, minutes: Floats) -> None:
    """Lowers `minutes[customer, stop]` to what that sortie takes from `ready[stop]` on."""
    for customer in range(minutes.shape[0]):
        for stop in range(minutes.shape[1]):
            taken = instance.sortie_min[customer, stop]
            if instance.timed[customer, stop]:
                taken = earliest_sortie(instance, customer, stop, ready[stop]).end - ready[stop]
            minutes[customer, stop] = min(minutes[customer, stop], taken)
