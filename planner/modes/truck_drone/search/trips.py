"""What a truck carries. A *trip* lies between its departure, its reloads and its return."""

import numpy as np

from planner.modes.truck_drone.search.sorties import list_stops
from planner.modes.truck_drone.search.state import State, label_at, step_at
from planner.modes.truck_drone.steps import LAUNCH, RELOAD, RETURN, SERVE
from planner.modes.truck_drone.tables import NONE, Rules, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part
from planner.runtime.records import Records

_ROUNDING = 1e-9


@jit_inner
def overload(rules: Rules, load_kg: float, load_l: float) -> float:
    """In average parcels."""
    over_kg, over_l = load_kg - rules.capacity_kg, load_l - rules.capacity_l
    by_weight = over_kg * rules.parcels_per_kg if over_kg > _ROUNDING else 0.0
    return by_weight + (over_l * rules.parcels_per_l if over_l > _ROUNDING else 0.0)


@jit_part
def weigh_trips(tables: VehicleTables, state: State, truck: int) -> int:
    """Labels each gap with its trip's peak loads, and holds trips until their parcels are ready.

    Returns the index of a step whose parcel the truck has left without, or NONE.
    """
    rules, route, vehicle = tables.rules, state.routes[truck], tables.trucks[truck]
    route.overload, first = 0.0, 0
    while first < route.length - 1:
        # Until the whole trip is summed up, loads are counted from what it starts with.
        last, change_kg, start_kg, litres, ready = first, 0.0, 0.0, 0.0, -np.inf
        label_at(state, truck, first).peak_after_kg = 0.0
        has_left = first == 0 and vehicle.has_left
        while step_at(state, truck, last + 1).kind not in (RELOAD, RETURN):
            last += 1
            step = step_at(state, truck, last)
            kg, volume, collected, comes, aboard = _parcels(tables, state, step)
            if has_left and not aboard:
                return last
            change_kg, start_kg, litres = change_kg - kg + collected, start_kg + kg, litres + volume
            label_at(state, truck, last).peak_after_kg = change_kg
            if rules.stationary:
                step.release = max(step.release, comes)
            else:
                ready = max(ready, comes)
        start = step_at(state, truck, first)
        if has_left:
            start_kg, litres = vehicle.aboard_kg, 0.0
        start.release = ready - start.duration

        peak_kg = 0.0
        for index in range(first, last + 1):
            label = label_at(state, truck, index)
            label.peak_after_kg += start_kg
            peak_kg = label.peak_before_kg = max(peak_kg, label.peak_after_kg)
            label.trip, label.trip_l = state.order[truck, first], litres
        excess = overload(rules, peak_kg, litres)
        if excess > 0:
            route.overload, route.overloaded_until = route.overload + excess, last
        peak_kg = 0.0
        for index in range(last, first - 1, -1):
            label = label_at(state, truck, index)
            peak_kg = label.peak_after_kg = max(peak_kg, label.peak_after_kg)
        first = last + 1
    return NONE


@jit_inner
def _parcels(
    tables: VehicleTables, state: State, step: Records
) -> tuple[float, float, float, float, bool]:
    """(kg and litres that leave the truck at this step, kg collected, when the last is ready,
    whether all are aboard a truck that has left)."""
    if step.kind == SERVE:
        job = tables.jobs[step.job]
        return job.weight_kg, job.volume_l, job.pickup_kg, job.ready, job.aboard
    kg = litres = ready = 0.0
    aboard = True
    for number in range(list_stops(state, step) if step.kind == LAUNCH and not step.fixed else 0):
        job = tables.jobs[state.legs[number].job]
        kg, litres, ready = kg + job.weight_kg, litres + job.volume_l, max(ready, job.ready)
        aboard = aboard and job.aboard
    return kg, litres, 0.0, ready, aboard
