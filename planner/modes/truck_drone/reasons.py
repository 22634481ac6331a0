"""Says why a customer is not served."""

import numpy as np

from planner.model.errors import some_of
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.feasibility import Cause, Feasibility
from planner.modes.truck_drone.search.state import State
from planner.modes.truck_drone.tables import ANY_TRUCK

NO_VEHICLES = "The fleet has no vehicles."
STOPPED = "Planning was stopped before the day was prepared."


def why_unserved(day: Day, feasibility: Feasibility, state: State, job: int) -> str:
    if cause := feasibility.cause(job):
        sentence = _sentence(day, cause)
        other = day.sites[cause.job].label
        return sentence if cause.job == job else f"It shares a visit with {other}. {sentence}"
    record, customer, trucks = day.instance.jobs[job], day.sites[job], day.instance.trucks
    if record.priority == 0:
        return f"No way was found to serve it for less than its skip cost of {record.skip_cost:g}."
    if not any(_has_room(day, state, job, truck) for truck in range(len(trucks))):
        return f"No way was found to pack it: no truck has room for its {customer.weight_kg:g} kg."
    if customer.windows:
        return "No way was found to meet its window without failing another customer."
    if np.isfinite(np.minimum(trucks["closes"], trucks["max_duty_min"])).any():
        return "No way was found to fit it into the shift without failing another customer."
    if record.by_truck:
        return "No way was found to serve it that keeps all the rules."
    return "Only a drone may serve it, and no flight was found that keeps all the rules."


def _has_room(day: Day, state: State, job: int, truck: int) -> bool:
    tables = day.instance.tables[day.instance.trucks["type"][truck]]
    record, rules = tables.jobs[job], tables.rules
    may_serve = (record.by_truck or record.by_drone) and record.truck in (ANY_TRUCK, truck)
    load_kg = 0.0 if rules.may_reload else state.routes["load_kg"][truck]
    return bool(may_serve and load_kg + record.weight_kg <= rules.capacity_kg)


def _sentence(day: Day, cause: Cause) -> str:
    customer, geography = day.sites[cause.job], day.geographies[cause.vehicle_type]
    needed, limit, clock = cause.needed, cause.limit, day.scenario.clock
    match cause.obstacle:
        case "no_vehicle":
            return f"It is pinned to {customer.truck}, which has no vehicle for it."
        case "needs":
            return f"No vehicle that may serve it has all that it needs: {some_of(customer.needs)}."
        case "too_heavy":
            return f"It weighs {needed:g} kg; a truck carries {limit:g} kg."
        case "too_bulky":
            return f"It takes up {needed:g} litres; a truck holds {limit:g}."
        case "pickup_too_heavy":
            return f"Its pickup weighs {needed:g} kg; a truck carries {limit:g} kg."
        case "depot_off_road":
            depots = [
                why for place, why in geography.off_road.items() if day.sites[place].kind == "depot"
            ]
            return f"Its truck can't leave the depot. {depots[0]}"
        case "visit":
            return f"No one vehicle may serve all the customers of the visit {customer.visit}."
        case "no_road":
            return "No road leads there and back."
        case "window_closed":
            return f"Its window closes at {clock(limit)}; the earliest arrival is {clock(needed)}."
        case "shift_over":
            return f"It can't be served before {clock(needed)}; the shift ends at {clock(limit)}."
        case "return_too_late":
            return f"A vehicle would be back at {clock(needed)}; the shift ends at {clock(limit)}."
        case "duty_too_long":
            return f"It takes {needed:.0f} min there and back; a duty lasts at most {limit:g} min."
    no_truck = geography.off_road.get(cause.job, "Only a drone may serve it.")
    return f"{no_truck} {_why_not_flown(day, cause)}"


def _why_not_flown(day: Day, cause: Cause) -> str:
    needed, limit = cause.needed, cause.limit
    match cause.obstacle:
        case "truck_only":
            return "Only the truck may serve it."
        case "no_drones":
            return "There are no drones."
        case "pickup":
            return "Only a truck collects a pickup."
        case "too_heavy_to_fly":
            return f"It weighs {needed:g} kg; a drone lifts {limit:g} kg."
        case "too_bulky_to_fly":
            return f"It takes up {needed:g} litres; a drone holds {limit:g}."
        case "in_zone":
            zones = day.geographies[cause.vehicle_type].airspace.zones_at(
                day.sites[cause.job].point
            )
            zone = next(it for it in zones if it.active is None)
            return f"It lies inside the no-fly zone {zone.label}."
        case "out_of_range":
            return (
                f"It is out of range: the nearest place to launch from is {needed / 1000:.1f} km "
                "away, and the battery doesn't last there and back."
            )
    return "No flight reaches it from any place where a drone may be launched."
