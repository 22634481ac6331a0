"""The one cost evaluator: pricing, acceptance and ranking all ask it."""

from typing import NamedTuple

import numpy as np

from planner.modes.truck_drone.search.state import State, tables_of
from planner.modes.truck_drone.tables import EPSILON, Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part
from planner.runtime.records import Records

TIE = 1e-6
ROUNDED_DOWN = 1 - 1e-6
"""Keeps a lower bound below the price that it bounds, whatever the rounding."""
FLIGHTLESS_SHARE = 1e-3
"""A sortie that never takes off counts as this much of a job left out: it is a last resort."""


class Weights(NamedTuple):
    """What the search minimises. Most moves leave the true objective as it is, but change this.

    Each minute of a truck's finish costs `finish`. The minutes after `knee`, squared, also cost
    `bend`, which evens out a fleet. A finish before `floor` counts as `floor`, so that a truck that
    is done early is free to wait for a late window.
    """

    finish: float = 0.0
    knee: float = np.inf
    bend: float = 0.0
    floor: float = 0.0
    money: float = 0.0
    duty: float = 0.0
    late: float = 0.0
    unserved: float = 0.0
    depot_drone: float = 1.0
    """Scales `finish` and `busy` for it. A flight from the depot takes far longer than the detour
    that it saves a truck, and is worth it all the same."""
    # Infinite where the limit is strict.
    overload: float = np.inf
    overtime: float = np.inf
    # These break ties when a solution is accepted. An insertion's price leaves them out.
    busy: float = 0.0
    metres: float = 0.0
    hover: float = 0.0


class Score(NamedTuple):
    """The true objective, in order of importance."""

    excess: float
    """The trucks that are overloaded or over time."""
    unserved: float
    late_min: float
    """Under `cost`, lateness is in the objective instead."""
    objective: float
    duty: float
    metres: float
    hover_min: float


@jit_inner
def is_strict(weights: Weights) -> bool:
    return weights.overload == np.inf


@jit_inner
def time_share(weights: Weights, tables: VehicleTables) -> float:
    return weights.depot_drone if tables.rules.stationary else 1.0


@jit_inner
def overtime(truck: Records, finish: float, duty: float) -> float:
    late, long = finish - truck.closes, duty - truck.max_duty_min
    return (late if late > EPSILON else 0.0) + (long if long > EPSILON else 0.0)


@jit_inner
def time_cost(
    weights: Weights, tables: VehicleTables, truck: Records, finish: float, duty: float
) -> float:
    over = max(finish - weights.knee, 0.0)
    cost = weights.finish * time_share(weights, tables) * max(finish, weights.floor)
    cost += weights.bend * over * over
    cost += (weights.duty + weights.money * tables.prices.per_duty_min) * duty
    if finish > truck.closes + EPSILON or duty > truck.max_duty_min + EPSILON:
        cost += weights.overtime * overtime(truck, finish, duty)
    return cost


@jit_inner
def cost_of_delay(weights: Weights, tables: VehicleTables, truck: Records, route: Records) -> float:
    """What each minute on a route's finish costs at least: `time_cost` only gets steeper."""
    slope = 2 * weights.bend * max(route.finish - weights.knee, 0.0)
    if route.finish >= weights.floor:
        slope += weights.finish * time_share(weights, tables)
    if route.finish - route.leave_by >= route.duty - EPSILON:
        slope += weights.duty + weights.money * tables.prices.per_duty_min
    return slope + (weights.overtime if route.finish > truck.closes + EPSILON else 0.0)


@jit_inner
def least_time_cost(weights: Weights, route: Records, per_min: float, finish: float) -> float:
    """A lower bound on what it costs to put the finish off until then, from `cost_of_delay`."""
    over = max(finish - max(weights.knee, route.finish), 0.0)
    return per_min * (finish - route.finish) + ROUNDED_DOWN * weights.bend * over * over


@jit_inner
def load_cost(weights: Weights, overload: float) -> float:
    return weights.overload * overload if overload > 0 else 0.0


@jit_inner
def late_cost(weights: Weights, tables: VehicleTables, late_min: float) -> float:
    return (weights.late + weights.money * tables.prices.per_late_min) * late_min


@jit_inner
def driving_cost(weights: Weights, tables: VehicleTables, metres: float) -> float:
    return weights.money * tables.prices.per_driven_m * metres


@jit_inner
def flying_cost(weights: Weights, tables: VehicleTables, metres: float, drain: float) -> float:
    return weights.money * (tables.prices.per_flown_m * metres + tables.prices.per_battery * drain)


@jit_inner
def opening_cost(weights: Weights, tables: VehicleTables) -> float:
    return weights.money * tables.prices.per_day


@jit_inner
def leaving_out_cost(weights: Weights, job: Records) -> float:
    return weights.unserved * job.priority + weights.money * job.skip_cost


@jit_part
def route_cost(weights: Weights, tables: VehicleTables, state: State, truck: int) -> float:
    route = state.routes[truck]
    if route.length == 2:
        return weights.finish * time_share(weights, tables) * weights.floor
    return (
        opening_cost(weights, tables)
        + time_cost(weights, tables, tables.trucks[truck], route.finish, route.duty)
        + driving_cost(weights, tables, route.driven_m)
        + flying_cost(weights, tables, route.flown_m, route.drain)
        + late_cost(weights, tables, route.late_min)
        + load_cost(weights, route.overload)
        + weights.unserved * FLIGHTLESS_SHARE * route.flightless
        + weights.busy * time_share(weights, tables) * route.busy
        + weights.metres * (route.driven_m + route.flown_m)
        + weights.hover * route.hover_min
    )


@jit_no_alloc
def total_cost(instance: Instance, state: State, weights: Weights) -> float:
    """Also notes each route's cost on it."""
    cost = 0.0
    for truck in range(len(state.routes)):
        route = state.routes[truck]
        route.cost = route_cost(weights, tables_of(instance, truck), state, truck)
        route.accepted_cost = route.cost
        cost += route.cost
    for position in range(1, state.unassigned[0] + 1):
        cost += leaving_out_cost(weights, instance.jobs[state.unassigned[position]])
    return cost


@jit_no_alloc
def score_of(instance: Instance, state: State, money: Weights) -> Score:
    """Of the routes that are being searched. `money` weighs nothing but money, at 1."""
    excess = unserved = late_min = finish = duty = metres = hover_min = 0.0
    cost = instance.standing_cost
    for truck in range(len(state.routes)):
        route = state.routes[truck]
        if route.length == 2 or not route.active:
            continue
        excess += route.overload + overtime(instance.trucks[truck], route.finish, route.duty) > 0
        unserved += FLIGHTLESS_SHARE * route.flightless
        finish, duty, late_min = (
            max(finish, route.finish),
            duty + route.duty,
            late_min + route.late_min,
        )
        metres, hover_min = metres + route.driven_m + route.flown_m, hover_min + route.hover_min
        if instance.by_cost:
            cost += route_cost(money, tables_of(instance, truck), state, truck)
    for position in range(1, state.unassigned[0] + 1):
        job = instance.jobs[state.unassigned[position]]
        unserved, cost = unserved + job.priority, cost + job.skip_cost
    if instance.by_cost:
        return Score(excess, unserved, 0.0, cost, duty, metres, hover_min)
    return Score(excess, unserved, late_min, finish, duty, metres, hover_min)


MONEY = Weights(money=1.0, overload=0.0, overtime=0.0)


@jit_no_alloc
def beats(score: Score, other: Score) -> bool:
    for part in range(len(score)):
        if abs(score[part] - other[part]) > TIE:
            return score[part] < other[part]
    return False
