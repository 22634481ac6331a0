"""Who flies which sortie in what order, and the compiled steps that improve it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.rooftop.day import NONE, Day, Instance, Ints
from planner.modes.rooftop.sorties import fly_sortie, shortest_m
from planner.runtime.compiled import jit, jit_inline, jit_no_alloc

# A share of the cost that is rounding, not a difference.
SAME_COST = 1e-10
LOOK_AHEAD = 300
DRAWS_PER_STEP = 7


class Assignment(NamedTuple):
    slots: Ints
    """[drone, turn]: (drop, pickup). Empty slots leave room, so that every move is a swap."""
    cost: Floats
    end: Floats
    drones_per_depot: int

    def copy(self) -> "Assignment":
        return Assignment(
            self.slots.copy(), self.cost.copy(), self.end.copy(), self.drones_per_depot
        )


def assignment_of(day: Day, days: Sequence[Ints]) -> Assignment:
    most = max(map(len, days), default=0)
    slots = np.full((len(days), most + 3 + most // 4, 2), NONE)
    assignment = Assignment(
        slots, np.zeros(len(days)), np.zeros(len(days)), day.scenario.drone.count
    )
    for drone, turns in enumerate(days):
        slots[drone, : len(turns)] = turns
        fly_day(day.instance, assignment, drone, np.zeros((3, 3)))
    return assignment


def sorties_in(slots: Ints) -> Ints:
    return slots[(slots != NONE).any(axis=-1)]


@jit_no_alloc
def fly_day(instance: Instance, assignment: Assignment, drone: int, log: Floats) -> None:
    """Brings a drone's cost and end up to date with its slots."""
    clock, sorties = (0.0, 0.0), 0
    for turn in range(assignment.slots.shape[1]):
        drop, pickup = assignment.slots[drone, turn, 0], assignment.slots[drone, turn, 1]
        if drop != NONE or pickup != NONE:
            clock = fly_sortie(
                instance, drone // assignment.drones_per_depot, drop, pickup, clock, log
            )
            sorties += 1
    assignment.cost[drone] = instance.cost_per_m * clock[1] + instance.cost_per_sortie * sorties
    assignment.end[drone] = clock[0]


@jit
def deal(instance: Instance, depot: int, sorties: Ints, drones: int) -> tuple[Ints, Ints]:
    """The drone that is free first takes the next sortie that it can fly by the shortest ways,
    or else the one with the least detour. Gives for each turn the sortie and its drone."""
    order, flown_by = np.arange(len(sorties)), np.empty(len(sorties), np.int64)
    free, metres, log = np.zeros(drones), np.zeros(drones), np.zeros((3, 3))
    for turn in range(len(sorties)):
        drone = flown_by[turn] = free.argmin()
        clock, chosen, least_detour = (free[drone], metres[drone]), turn, np.inf
        for place in range(turn, min(turn + LOOK_AHEAD, len(sorties))):
            drop, pickup = sorties[order[place], 0], sorties[order[place], 1]
            after = fly_sortie(instance, depot, drop, pickup, clock, log)
            detour = after[1] - clock[1] - shortest_m(instance, depot, drop, pickup)
            if detour < least_detour:
                chosen, least_detour = place, detour
                free[drone], metres[drone] = after
            if detour < 1e-3:
                break
        for place in range(chosen, turn, -1):
            order[place], order[place - 1] = order[place - 1], order[place]
    return order, flown_by


@jit_no_alloc
def anneal(
    instance: Instance,
    assignment: Assignment,
    best: Assignment,
    draws: Floats,
    heat: float,
    for_cost: bool,
    log: Floats,
) -> None:
    """One swap for each row of `draws`: for a lower cost, or for an earlier end at no cost."""
    latest, total = _latest(assignment), _total(assignment)
    best_end, best_total = best.end[_latest(best)], _total(best)
    for draw in draws:
        one, other = _two_drones(assignment, latest, draw, for_cost)
        turns = int(draw[3] * assignment.slots.shape[1]), int(draw[4] * assignment.slots.shape[1])
        here, there = assignment.slots[one, turns[0]], assignment.slots[other, turns[1]]
        halves = _halves_to_swap(here, there, draw[5] if for_cost else 1.0)
        if not _swap(here, there, halves):
            continue
        costs, ends = (
            (assignment.cost[one], assignment.cost[other]),
            (assignment.end[one], assignment.end[other]),
        )
        fly_day(instance, assignment, one, log)
        fly_day(instance, assignment, other, log)
        rise = (
            assignment.cost[one]
            - costs[0]
            + (assignment.cost[other] - costs[1] if other != one else 0.0)
        )
        delay = max(assignment.end[one], assignment.end[other]) - max(ends)
        allowed, rounding = -heat * math.log(1 - draw[6]), SAME_COST * total
        if rise <= allowed if for_cost else (rise <= rounding and delay <= allowed):
            latest, total = _latest(assignment), _total(assignment)
            if total < best_total - rounding or (
                total <= best_total + rounding and assignment.end[latest] < best_end - 1e-9
            ):
                best_end, best_total = assignment.end[latest], total
                _copy(assignment, best)
        else:
            _swap(here, there, halves)
            assignment.cost[one], assignment.cost[other] = costs
            assignment.end[one], assignment.end[other] = ends


@jit_inline
def _two_drones(
    assignment: Assignment, latest: int, draw: Floats, for_cost: bool
) -> tuple[int, int]:
    """Mostly two of one depot. Only the depot that ends last can make the day end earlier."""
    drones, per_depot = len(assignment.end), assignment.drones_per_depot
    one = int(draw[0] * drones)
    if not for_cost:
        one = latest if draw[0] < 0.5 else latest - latest % per_depot + int(draw[5] * per_depot)
    if draw[1] < (0.3 if for_cost else 0.03):
        return one, int(draw[2] * drones)
    return one, one - one % per_depot + int(draw[2] * per_depot)


@jit_inline
def _halves_to_swap(here: Ints, there: Ints, draw: float) -> tuple[int, int]:
    """A range: the drops, the pickups or both. Swapping one half joins, parts or pairs anew."""
    if draw >= 0.4 or here[0] == here[1] != NONE or there[0] == there[1] != NONE:
        return 0, 2
    return (0, 1) if draw < 0.2 else (1, 2)


@jit_inline
def _swap(here: Ints, there: Ints, halves: tuple[int, int]) -> bool:
    changed = False
    for half in range(halves[0], halves[1]):
        changed |= here[half] != there[half]
        here[half], there[half] = there[half], here[half]
    return changed


@jit_no_alloc
def _latest(assignment: Assignment) -> int:
    latest = 0
    for drone in range(len(assignment.end)):
        if assignment.end[drone] > assignment.end[latest]:
            latest = drone
    return latest


@jit_no_alloc
def _total(assignment: Assignment) -> float:
    total = 0.0
    for cost in assignment.cost:
        total += cost
    return total


@jit_no_alloc
def _copy(source: Assignment, target: Assignment) -> None:
    for drone in range(len(source.end)):
        target.cost[drone], target.end[drone] = source.cost[drone], source.end[drone]
        for turn in range(source.slots.shape[1]):
            for half in range(2):
                target.slots[drone, turn, half] = source.slots[drone, turn, half]
