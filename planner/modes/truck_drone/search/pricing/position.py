"""What the prices by truck and by drone have in common."""

from typing import NamedTuple

import numpy as np

from planner.modes.truck_drone.search.cost import (
    Weights,
    late_cost,
    load_cost,
    opening_cost,
    time_cost,
)
from planner.modes.truck_drone.search.state import State, label_at, step_at
from planner.modes.truck_drone.search.trips import overload
from planner.modes.truck_drone.tables import EPSILON, NONE, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records

ENDLESS = 1 << 30

# The ways to serve a job.
BY_TRUCK, RELOAD_FIRST, RELOAD_AFTER, NEW_SORTIE, JOIN_SORTIE = range(5)


class InsertionParameters(NamedTuple):
    """How one insertion weighs and limits its choices."""

    per_work_min: float
    per_span_min: float
    opening_discount: float
    """The share of a truck's price for the day that is overlooked, as later jobs will share it."""
    blink: float
    """The chance of overlooking a position."""
    reach_m: float
    """The longest flight to try."""
    reach_min: float
    """The longest detour to try for serving by truck."""
    patience: int
    """How many of the truck's steps a drone may hover through before its recovery."""
    neighbours: int
    """A busy truck is tried only if it serves one of so many nearest jobs. ENDLESS tries all."""
    detour: int
    other_detour: int
    """Sites that the truck may visit just for this sortie, or NONE."""
    above: float
    """Only dearer positions count: this one was tried and failed."""


class Position(NamedTuple):
    price: float
    cost: float
    way: int
    truck: int
    gap: int
    """To join a sortie: the index of its launch."""
    place: int
    """Of the launch. To join a sortie: the job to follow, or NONE."""
    recovery_gap: int
    recovery_place: int


@jit_inner
def nowhere(price: float) -> Position:
    none = plain_int(NONE)
    return Position(price, np.inf, none, none, none, none, none, none)


@jit_inner
def noticed(parameters: InsertionParameters, price: float) -> bool:
    """False for a position that has been tried already, or that is overlooked by chance."""
    return price > parameters.above and np.random.random() >= parameters.blink


@jit_inner
def route_wide_cost(weights: Weights, tables: VehicleTables, route: Records, job: Records) -> float:
    """What it costs to give the job to this truck, wherever in its route."""
    cost = opening_cost(weights, tables) if route.length == 2 else 0.0
    if tables.rules.has_trips:
        return cost
    excess = overload(tables.rules, route.load_kg + job.weight_kg, route.load_l + job.volume_l)
    return cost + load_cost(weights, excess - route.overload)


@jit_inner
def discount(
    weights: Weights, tables: VehicleTables, parameters: InsertionParameters, route: Records
) -> float:
    return parameters.opening_discount * opening_cost(weights, tables) if route.length == 2 else 0.0


@jit_inner
def time_cost_now(weights: Weights, tables: VehicleTables, truck: Records, route: Records) -> float:
    return time_cost(weights, tables, truck, route.finish, route.duty)


@jit_part
def on_trip(
    weights: Weights, tables: VehicleTables, state: State, job: Records, truck: int, gap: int
) -> tuple[float, float, float]:
    """If the job's parcel leaves the truck in this gap: (the cost of the load and of waiting for
    the parcel, when the step before the gap can start, when the route can end)."""
    rules, label, before = tables.rules, label_at(state, truck, gap), step_at(state, truck, gap)
    vehicle, peak_kg = tables.trucks[truck], max(label.peak_before_kg, label.peak_after_kg)
    new_kg = max(label.peak_before_kg + job.weight_kg, label.peak_after_kg + job.pickup_kg)
    litres = label.trip_l + job.volume_l
    if vehicle.has_left and label.trip == vehicle.first_step:
        if not job.aboard:
            return np.inf, np.inf, np.inf
        new_kg = max(label.peak_before_kg, label.peak_after_kg + job.pickup_kg - job.weight_kg)
        litres = 0.0
    excess = overload(rules, new_kg, litres)
    cost = load_cost(weights, excess - overload(rules, peak_kg, label.trip_l))
    start = state.steps[label.trip]
    starts = job.ready - start.duration
    if rules.stationary or starts <= start.time:
        return cost, before.time, state.routes[truck].finish
    if starts > start.latest + EPSILON:
        return np.inf, np.inf, np.inf
    if rules.may_be_late:
        cost += late_cost(weights, tables, max(starts - state.labels[label.trip].on_time, 0.0))
    time = max(before.time, starts + before.elapsed - start.elapsed)
    return cost, time, max(state.routes[truck].finish, starts + start.remaining)


@jit_inner
def reaching(
    tables: VehicleTables, state: State, truck: int, index: int, time: float
) -> tuple[float, float]:
    """For a step that is reached at `time`: (the least lateness that this adds, how late the step
    may start if the truck puts its departure off)."""
    if not tables.rules.punctual:
        return 0.0, step_at(state, truck, index).latest
    on_time = label_at(state, truck, index).on_time
    return max(time - on_time, 0.0), max(time, on_time)


@jit_inner
def serve_by(tables: VehicleTables, start: float, closes: float, due: float) -> float:
    """How late a service may start if the truck puts its departure off."""
    return max(start, due) if tables.rules.punctual else closes


@jit_inner
def may_leave(tables: VehicleTables, state: State, truck: int, here: int, there: int) -> bool:
    """Whether the truck may go elsewhere between two steps, without a forbidden second visit."""
    if tables.rules.revisit or here != there:
        return True
    if tables.places[here].is_depot:
        never_left = step_at(state, truck, state.routes[truck].length - 1).driven == 0
        return never_left or tables.rules.may_reload
    return here >= len(tables.jobs)
