"""First rosters: built greedily, and cut down to the shift and the truck."""

import bisect

import numpy as np

from planner.modes.fixed_route.arrays import TINY, UNSERVED, Ints, Problem, Roster
from planner.modes.fixed_route.problem import Day
from planner.modes.fixed_route.timeline import blank_timeline, play


def greedy(day: Day) -> Roster:
    return within_limits(day.problem, completed(day, Roster.empty(len(day.customers))))


def completed(day: Day, roster: Roster) -> Roster:
    """Adds the servable customers that it lacks at their nearest stops, the longest first."""
    roster, minutes = roster.copy(), day.problem.sortie_min + day.problem.rules.charge_min
    loads = np.zeros((len(day.stops), day.problem.rules.drones))
    served = np.flatnonzero(roster.stop != UNSERVED)
    stops = roster.stop[served]
    np.add.at(loads, (stops, roster.drone[served]), minutes[served, stops])
    lacking = np.setdiff1d(day.servable, served)
    for customer in sorted(lacking, key=lambda customer: -minutes[customer].min()):
        stop = roster.stop[customer] = minutes[customer].argmin()
        drone = roster.drone[customer] = loads[stop].argmin()
        loads[stop, drone] += minutes[customer, stop]
    return roster


def within_limits(problem: Problem, roster: Roster) -> Roster:
    """Leaves out the heaviest parcels, then the longest sorties, until the rest fits."""
    served = np.flatnonzero(roster.stop != UNSERVED)
    minutes = problem.sortie_min[served, roster.stop[served]]
    lightest = np.lexsort((minutes, problem.parcels.weight_kg[served]))
    load_kg = np.cumsum(problem.parcels.weight_kg[served[lightest]])
    aboard = lightest[load_kg <= problem.rules.capacity_kg + TINY]
    shortest = served[aboard[np.argsort(minutes[aboard], kind="stable")]]
    timeline = blank_timeline(problem)

    def overruns(count: int) -> bool:
        return not play(problem, _only(roster, shortest[:count]), timeline).within_limits

    count = len(shortest)
    if overruns(count):
        count = bisect.bisect_left(range(count), True, key=overruns) - 1
    return _only(roster, shortest[:count])


def _only(roster: Roster, customers: Ints) -> Roster:
    stop = np.full_like(roster.stop, UNSERVED)
    stop[customers] = roster.stop[customers]
    return roster._replace(stop=stop)
