"""First assignments: built greedily, and cut down to the shift and the truck."""

import bisect

import numpy as np

from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Assignment, Instance, Ints
from planner.modes.fixed_route.day import Day
from planner.modes.fixed_route.timeline import blank_timeline, evaluate


def greedy(day: Day) -> Assignment:
    return within_limits(day.instance, completed(day, Assignment.empty(len(day.customers))))


def completed(day: Day, assignment: Assignment) -> Assignment:
    """Adds the servable customers that it lacks at their nearest stops, the longest first."""
    assignment, minutes = assignment.copy(), day.instance.sortie_min + day.instance.rules.charge_min
    loads = np.zeros((len(day.stops), day.instance.rules.drones))
    served = np.flatnonzero(assignment.stop != UNSERVED)
    stops = assignment.stop[served]
    np.add.at(loads, (stops, assignment.drone[served]), minutes[served, stops])
    lacking = np.setdiff1d(day.servable, served)
    for customer in sorted(lacking, key=lambda customer: -minutes[customer].min()):
        stop = assignment.stop[customer] = minutes[customer].argmin()
        drone = assignment.drone[customer] = loads[stop].argmin()
        loads[stop, drone] += minutes[customer, stop]
    return assignment


def within_limits(instance: Instance, assignment: Assignment) -> Assignment:
    """Leaves out the heaviest parcels, then the longest sorties, until the rest fits."""
    served = np.flatnonzero(assignment.stop != UNSERVED)
    minutes = instance.sortie_min[served, assignment.stop[served]]
    lightest = np.lexsort((minutes, instance.parcels.weight_kg[served]))
    load_kg = np.cumsum(instance.parcels.weight_kg[served[lightest]])
    aboard = lightest[load_kg <= instance.rules.capacity_kg + EPSILON]
    shortest = served[aboard[np.argsort(minutes[aboard], kind="stable")]]
    timeline = blank_timeline(instance)

    def overruns(count: int) -> bool:
        return not evaluate(instance, _only(assignment, shortest[:count]), timeline).within_limits

    count = len(shortest)
    if overruns(count):
        count = bisect.bisect_left(range(count), True, key=overruns) - 1
    return _only(assignment, shortest[:count])


def _only(assignment: Assignment, customers: Ints) -> Assignment:
    stop = np.full_like(assignment.stop, UNSERVED)
    stop[customers] = assignment.stop[customers]
    return assignment._replace(stop=stop)
