"""Annealing on the true timeline, for all that `SortieCosts` leave out.

That is timed zones, charges that outlast the drive to the next stop, and the choice of customers
where the shift or the truck can't hold them all. Every move replays the whole day.
"""

import numpy as np

from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Assignment, Instance
from planner.modes.fixed_route.search.choices import Nearby, any_below, one_near, tolerated
from planner.modes.fixed_route.timeline import Score, Timeline, evaluate
from planner.runtime.compiled import jit_inner, jit_no_alloc

_BUSY_SHARE = 0.3


@jit_no_alloc
def polish(
    instance: Instance,
    near: Nearby,
    assignment: Assignment,
    best: Assignment,
    timeline: Timeline,
    moves: int,
    temperature: float,
) -> None:
    """Moves `assignment` on, and copies it to `best` whenever it beats that."""
    record, score = evaluate(instance, best, timeline), evaluate(instance, assignment, timeline)
    stop, drone, order = assignment
    for _ in range(moves):
        one = any_below(len(stop))
        other = one_near(near.customers[one], len(stop))
        before = stop[one], drone[one], stop[other], drone[other]
        ranks = _change(instance, near, assignment, one, other)
        if _is_allowed(instance, assignment, one) and _is_allowed(instance, assignment, other):
            changed = evaluate(instance, assignment, timeline)
            if _is_accepted(instance, changed, score, temperature):
                score = changed
                if (score.unserved, score.standing_min + EPSILON) < record[:2]:
                    record = score
                    for customer in range(len(stop)):
                        best.stop[customer], best.drone[customer] = stop[customer], drone[customer]
                        best.order[customer] = order[customer]
                continue
        stop[one], drone[one], stop[other], drone[other] = before
        order[ranks[0]], order[ranks[1]] = order[ranks[1]], order[ranks[0]]


@jit_inner
def _change(
    instance: Instance, near: Nearby, assignment: Assignment, one: int, other: int
) -> tuple[int, int]:
    """Changes two customers at most. Gives the two ranks in the order that were swapped."""
    stop, drone, order = assignment
    draw = np.random.random()
    if draw < 0.3 and stop[one] != UNSERVED:  # Trade places, or hand one's place to the unserved.
        stop[one], stop[other] = stop[other], stop[one]
        drone[one], drone[other] = drone[other], drone[one]
    elif draw < 0.85:
        if draw < 0.5:  # The other takes one's place, or gives way to it.
            stop[other], drone[other] = stop[one], drone[one]
        stop[one] = one_near(near.stops[one], instance.sortie_min.shape[1])
        drone[one] = any_below(instance.rules.drones)
    if 0.15 < draw < 0.7:
        return 0, 0
    first, second = 0, any_below(len(order))
    for rank, customer in enumerate(order):
        if customer == one:
            first = rank
        elif customer == other and draw < 0.3:
            second = rank
    order[first], order[second] = order[second], order[first]
    return first, second


@jit_inner
def _is_allowed(instance: Instance, assignment: Assignment, customer: int) -> bool:
    stop = assignment.stop[customer]
    return stop == UNSERVED or instance.sortie_min[customer, stop] < np.inf


@jit_inner
def _is_accepted(instance: Instance, new: Score, old: Score, temperature: float) -> bool:
    if not new.within_limits or new.unserved != old.unserved:
        return new.within_limits and new.unserved < old.unserved
    worse = (1 - _BUSY_SHARE) * (new.standing_min - old.standing_min)
    worse += _BUSY_SHARE * (new.busy_min - old.busy_min) / instance.rules.drones
    return worse <= tolerated(temperature)
