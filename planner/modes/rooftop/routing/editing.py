"""Changes to a trial solution, with a record of what they touch."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.projection import Floats
from planner.modes.rooftop.day import NONE, Ints
from planner.modes.rooftop.routing.routes import (
    Prices,
    allowed_by,
    cheapest_position,
    empty_routes,
    evaluate,
    link,
    start_of,
    unlink,
)
from planner.modes.rooftop.routing.tables import Instance
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part
from planner.runtime.records import Records


class Trial(NamedTuple):
    nodes: Records
    pool: Ints
    """The number of jobs that were taken out or offered again, and then those jobs."""
    is_pooled: NDArray[np.bool_]
    is_touched: NDArray[np.bool_]
    """[drone]"""
    keys: Floats
    """Room to sort the pool."""
    log: Floats


def empty_trial(instance: Instance) -> Trial:
    jobs = len(instance.jobs)
    return Trial(
        empty_routes(instance),
        np.zeros(jobs + 1, np.int64),
        np.zeros(jobs, np.bool_),
        np.zeros(len(instance.drones), np.bool_),
        np.zeros(jobs + 1),
        np.zeros((3, 3)),
    )


@jit_part
def take_out(instance: Instance, trial: Trial, job: int) -> None:
    """Puts it and its partner in the pool. Their route then needs a `trim`."""
    for each in (job, instance.jobs[job].partner):
        if each == NONE:
            continue
        if trial.nodes[each].drone != NONE:
            trial.is_touched[trial.nodes[each].drone] = True
            unlink(trial.nodes, each)
        if not trial.is_pooled[each]:
            trial.is_pooled[each] = True
            trial.pool[0] += 1
            trial.pool[trial.pool[0]] = each


@jit_no_alloc
def trim(instance: Instance, trial: Trial, drone: int, allowed: int) -> None:
    """Takes jobs out of a route until it keeps the rules."""
    while True:
        job = evaluate(instance, trial.nodes, drone, allowed, trial.log)
        if job == NONE:
            return
        take_out(instance, trial, job)


@jit_no_alloc
def insert(instance: Instance, trial: Trial, first: int, second: int, prices: Prices) -> bool:
    """At the cheapest position, if there is any. `second`, unless NONE, follows directly."""
    before = cheapest_position(instance, trial.nodes, first, second, prices, trial.log)
    if before == NONE:
        return False
    link(trial.nodes, before, first)
    if second != NONE:
        link(trial.nodes, first, second)
    trial.is_touched[trial.nodes[first].drone] = True
    trim(instance, trial, trial.nodes[first].drone, allowed_by(prices))
    return True


@jit_inner
def swap_tails(instance: Instance, trial: Trial, one: int, other: int) -> None:
    """Two routes exchange all that follows these nodes. Both then need a `trim`."""
    nodes = trial.nodes
    ends = start_of(instance, nodes[one].drone) + 1, start_of(instance, nodes[other].drone) + 1
    tails = nodes[one].next, nodes[other].next
    for side in range(2):
        last = (one, other)[side]
        drone, node = nodes[last].drone, tails[1 - side]
        trial.is_touched[drone] = True
        while node != ends[1 - side]:
            nodes[last].next, nodes[node].previous, nodes[node].drone = node, last, drone
            last, node = node, nodes[node].next
        nodes[last].next, nodes[ends[side]].previous = ends[side], last


@jit_part
def settle(instance: Instance, trial: Trial, source: Records, target: Records) -> None:
    """Copies all that the trial has touched, and forgets it: to accept it, or to undo it."""
    for position in range(1, trial.pool[0] + 1):
        job = trial.pool[position]
        target[job].drone, trial.is_pooled[job] = source[job].drone, False
    trial.pool[0] = 0
    for drone in range(len(instance.drones)):
        if trial.is_touched[drone]:
            trial.is_touched[drone] = False
            node = start = start_of(instance, drone)
            while node != start + 1:
                target[node] = source[node]
                node = source[node].next
            target[node] = source[node]
