"""Why a customer is not served."""

import numpy as np

from planner.geo.projection import Floats
from planner.model import Unserved
from planner.model.errors import some_of
from planner.model.units import time_of_day, weight
from planner.modes.fixed_route.arrays import EPSILON, UNSERVED, Assignment
from planner.modes.fixed_route.day import Day, battery_needed
from planner.modes.reasons import kilometres, lasting_zone, too_heavy, too_windy


def unserved(day: Day, assignment: Assignment) -> tuple[Unserved, ...]:
    instance, left_out = day.instance, assignment.stop == UNSERVED
    needed = battery_needed(instance.rules, instance.parcels, instance.inbound, instance.flights)
    load_kg = float(instance.parcels.weight_kg[~left_out].sum())
    return tuple(
        Unserved(
            job=day.customers[customer].id,
            reason=_not_for_drones(day, customer)
            or _out_of_reach(day, customer, needed[customer])
            or _no_room(day, customer, load_kg),
        )
        for customer in np.flatnonzero(left_out).tolist()
    )


def _not_for_drones(day: Day, customer: int) -> str | None:
    drone, site = day.scenario.drone, day.customers[customer]
    if not drone.count:
        return "There are no drones, and on a fixed route only drones deliver."
    if grounded := too_windy(day.scenario, drone):
        return grounded
    if not drone.can_lift(site.weight_kg):
        return too_heavy(drone, site)
    if all(stop.no_launch for stop in day.stops):
        return "No stop allows drones to be launched."
    return None


def _out_of_reach(day: Day, customer: int, needed: Floats) -> str | None:
    needed = np.where([stop.no_launch for stop in day.stops], np.inf, needed)
    stop, usable = int(needed.argmin()), day.instance.rules.usable
    if needed[stop] == np.inf:
        return _cut_off(day, customer)
    if needed[stop] <= usable + EPSILON:
        return None
    label, away = day.stops[stop].label, kilometres(day.instance.flights.length_m[customer, stop])
    where = f": from the nearest stop, {label}, {away} away,"
    if day.scenario.is_windy:
        where = f" in this wind: from the best stop, {label},"
    return (
        f"It is out of range{where} the sortie needs "
        f"{needed[stop]:.1%} of a battery, and {usable:.0%} may be spent."
    )


def _cut_off(day: Day, customer: int) -> str:
    if zone := lasting_zone(day.airspace, day.customers[customer]):
        return f"It lies inside the no-fly zone {zone}."
    zones = [lasting_zone(day.airspace, stop) for stop in day.stops if not stop.no_launch]
    if all(zones):
        return (
            f"Every stop to launch from lies inside a no-fly zone: {some_of(sorted(set(zones)))}."
        )
    return "No-fly zones cut it off from every stop."


def _no_room(day: Day, customer: int, load_kg: float) -> str:
    weight_kg, capacity_kg = day.customers[customer].weight_kg, day.instance.rules.capacity_kg
    if weight_kg > capacity_kg + EPSILON:
        return (
            f"It weighs {weight(weight_kg, beside=capacity_kg)}, more than "
            f"the truck's capacity of {weight(capacity_kg, beside=weight_kg)}."
        )
    if load_kg + weight_kg > capacity_kg + EPSILON:
        return (
            f"It weighs {weight(weight_kg)}, and the truck already carries {weight(load_kg)} "
            f"of its capacity of {weight(capacity_kg)}."
        )
    if day.depot.windows:
        end = time_of_day(day.scenario, day.depot.windows[0][1])
        return f"No time was found for it before the shift ends at {end}."
    return "The search ended before it was placed. Search for longer."
