"""First rosters: built greedily, and cut down to the shift and the truck."""

import bisect

import numpy as np

from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Instance, Ints, Roster
from planner.modes.fixed_route.day import Day
from planner.modes.fixed_route.timeline import blank_timeline, play


def greedy(day: Day) -> Roster:
    return within_limits(day.instance, completed(day, Roster.empty(len(day.customers))))


def completed(day: Day, roster: Roster) -> Roster:
    """Adds the servable customers that it lacks at their nearest stops, the longest first."""
    roster, minutes = roster.copy(), day.instance.sortie_min + day.instance.rules.charge_min
    loads = np.zeros((len(day.stops), day.instance.rules.drones))
    served = np.flatnonzero(roster.stop != UNSERVED)
    stops = roster.stop[served]
    np.add.at(loads, (stops, roster.drone[served]), minutes[served, stops])
    lacking = np.setdiff1d(day.servable, served)
    for customer in sorted(lacking, key=lambda customer: -minutes[customer].min()):
        stop = roster.stop[customer] = minutes[customer].argmin()
        drone = roster.drone[customer] = loads[stop].argmin()
        loads[stop, drone] += minutes[customer, stop]
    return roster


def within_limits(instance: Instance, roster: Roster) -> Roster:
    """Leaves out the heaviest parcels, then the longest sorties, until the rest fits."""
    served = np.flatnonzero(roster.stop != UNSERVED)
    minutes = instance.sortie_min[served, roster.stop[served]]
    lightest = np.lexsort((minutes, instance.parcels.weight_kg[served]))
    load_kg = np.cumsum(instance.parcels.weight_kg[served[lightest]])
    aboard = lightest[load_kg <= instance.rules.capacity_kg + EPSILON]
    shortest = served[aboard[np.argsort(minutes[aboard], kind="stable")]]
    timeline = blank_timeline(instance)

    def overruns(count: int) -> bool:
        return not play(instance, _only(roster, shortest[:count]), timeline).within_limits

    count = len(shortest)
    if overruns(count):
        count = bisect.bisect_left(range(count), True, key=overruns) - 1
    return _only(roster, shortest[:count])


def _only(roster: Roster, customers: Ints) -> Roster:
    stop = np.full_like(roster.stop, UNSERVED)
    stop[customers] = roster.stop[customers]
    return roster._replace(stop=stop)
