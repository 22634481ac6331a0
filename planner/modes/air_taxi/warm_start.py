"""An earlier plan, as far as it still fits the day."""

import numpy as np

from planner.model import Plan
from planner.modes.air_taxi.arrays import NONE, Ints
from planner.modes.air_taxi.day import Day
from planner.modes.air_taxi.rules import assign


def taxis_from(day: Day, plan: Plan) -> Ints:
    """Each trip's taxi, or `NONE`."""
    count = day.scenario.drone.count
    trip_of = {request.job.id: trip for trip, request in enumerate(day.requests)}
    taken_by = np.full(len(trip_of), NONE)
    for number, depot in enumerate(day.depots):
        own = [vehicle for vehicle in plan.vehicles if vehicle.depot == depot.id]
        for taxi, vehicle in enumerate(own[:count], number * count):
            taken_by[[trip_of[it.job] for it in vehicle.activities if it.job in trip_of]] = taxi
    trips = np.flatnonzero(taken_by != NONE)
    return assign(day.instance, day.depot_of, trips, taken_by[trips])
