"""An earlier plan, as far as it still fits the day."""

import numpy as np

from planner.model import Plan
from planner.modes.fixed_route.arrays import Assignment
from planner.modes.fixed_route.day import Day


def assignment_from(day: Day, plan: Plan) -> Assignment:
    """Keeps each sortie of the plan that is still possible."""
    customers = {site.id: index for index, site in enumerate(day.customers)}
    stops = {site.id: index for index, site in enumerate(day.stops)}
    stops_at = {site.point: index for index, site in enumerate(day.stops)}
    assignment, served_at = Assignment.empty(len(customers)), np.full(len(customers), np.inf)
    drones = [vehicle for vehicle in plan.vehicles if vehicle.kind == "drone"]
    for drone, vehicle in enumerate(drones[: day.instance.rules.drones]):
        stop = None
        for activity in vehicle.activities:
            customer = customers.get(activity.job or "")
            if activity.type == "launch":
                stop = stops.get(activity.site or "", stops_at.get(activity.path[0]))
            elif activity.type != "serve" or customer is None or stop is None:
                continue
            elif day.instance.sortie_min[customer, stop] < np.inf:
                assignment.stop[customer], assignment.drone[customer] = stop, drone
                served_at[customer] = activity.start
    return assignment._replace(order=np.argsort(served_at, kind="stable"))
