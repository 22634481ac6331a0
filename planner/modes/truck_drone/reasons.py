"""Says why a customer is not served.

What `feasibility.py` proves is stated as a fact. All else is only what the search didn't find.
"""

import numpy as np

from planner.model import Site
from planner.model.errors import some_of
from planner.model.plural import counted
from planner.model.units import amount, distance, duration, listed, money, time_of_day
from planner.modes.orders import skills, visit_of
from planner.modes.reasons import group_name, too_windy
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.feasibility import Cause, Feasibility
from planner.modes.truck_drone.lock_reasons import why_out_of_lock
from planner.modes.truck_drone.search.state import State
from planner.modes.truck_drone.tables import ANY_TRUCK, NONE

NO_VEHICLES = "The fleet has no vehicles."
STOPPED = "Planning was stopped before the day was prepared."

_GROUPS_TOLD = 3
# A job's field, a route's, the trucks' limit, and the words for them.
_MEASURES = (
    ("weight_kg", "load_kg", "capacity_kg", "kg", "weigh", "carry"),
    ("volume_l", "load_l", "capacity_l", "L", "take up", "hold"),
)


def why_unserved(day: Day, feasibility: Feasibility, state: State, job: int) -> str:
    if day.start and job in day.start.ruled_out:
        return day.start.ruled_out[job]
    if not (causes := feasibility.causes(job)):
        return _not_found(day, state, job)
    told = _by_group(day, causes)
    if (culprit := causes[0].job) == job or causes[0].obstacle == "depot_off_road":
        return told
    return f"It shares a visit with {day.sites[culprit].label}, which can't be served. {told}"


def _by_group(day: Day, causes: list[Cause]) -> str:
    """Groups that it is not meant for are passed over, unless there is no other."""
    meant = [it for it in causes if it.obstacle not in ("no_vehicle", "needs", "locked")]
    groups: dict[str, list[str]] = {}
    for cause in meant or causes[:1]:
        name = group_name(day.geographies[cause.vehicle_type].kind.group or "")
        groups.setdefault(_sentence(day, cause), []).append(name)
    if len(groups) == 1:
        return next(iter(groups))
    told = [f"{some_of(names)}: {sentence}" for sentence, names in groups.items()]
    rest = ["The other groups can't serve it either."] * (len(told) > _GROUPS_TOLD)
    return " ".join([*told[:_GROUPS_TOLD], *rest])


def _sentence(day: Day, cause: Cause) -> str:
    customer, geography = day.sites[cause.job], day.geographies[cause.vehicle_type]
    match cause.obstacle:
        case "no_vehicle":
            return f"It is pinned to {customer.truck}, which has no vehicle for it."
        case "needs":
            return _lacking_skills(customer)
        case "locked" if customer.serve_by == "drone":
            return "It is locked into a truck's route, but only a drone may serve it."
        case "locked":
            return geography.off_road.get(
                cause.job, "Its lock is for a truck that may not serve it."
            )
        case "all_left":
            return (
                "Its parcel is at the depot, and the trucks that may serve it have left. "
                "Add a truck, or give them a time for reloading, so that one can fetch it."
            )
        case "off_duty":
            return "The vehicles that may serve it have finished their day."
        case "too_heavy":
            its = "It" if cause.needed <= customer.weight_kg else "Its visit"
            return _beyond(f"{its} weighs", "a truck carries", cause, "kg")
        case "too_bulky":
            its = "It" if cause.needed <= customer.volume_l else "Its visit"
            return _beyond(f"{its} takes up", "a truck holds", cause, "L")
        case "pickup_too_heavy":
            its = "Its" if cause.needed <= customer.pickup_kg else "Its visit's"
            return _beyond(f"{its} pickup weighs", "a truck carries", cause, "kg")
        case "depot_off_road":
            return f"The depot is the cause: {_stranded_depot(day, cause)}"
        case "visit":
            return _split_visit(day, cause)
        case "no_road":
            subject = "The matrix has no road that" if day.scenario.truck.matrix_min else "No road"
            return f"{subject} leads there and back."
        case "window_closed" | "shift_over" | "return_too_late" | "duty_too_long":
            return _too_late(day, cause)
    if geography.kind.kind == "drone":
        return _not_flown(day, cause)
    if cause.job not in geography.off_road:
        return f"Only a drone may serve it. {_not_flown(day, cause)}"
    no_drones = cause.obstacle in ("no_drones", "truck_only")
    by_air = "" if no_drones else f" No drone can serve it either. {_not_flown(day, cause)}"
    return geography.off_road[cause.job] + by_air


def _lacking_skills(customer: Site) -> str:
    needs = f"It needs a vehicle with {skills(customer.needs)}"
    if customer.truck:
        return f"{needs}, but is pinned to {customer.truck}."
    return f"{needs}, and the fleet has none."


def _beyond(needs: str, has: str, cause: Cause, unit: str) -> str:
    needed = amount(cause.needed, unit, beside=cause.limit)
    return f"{needs} {needed}; {has} {amount(cause.limit, unit, beside=cause.needed)}."


def _stranded_depot(day: Day, cause: Cause) -> str:
    geography, pin = day.geographies[cause.vehicle_type], day.sites[cause.job].truck
    own = {
        depot.id
        for vehicle in day.fleet.vehicles
        if vehicle.type.group == geography.kind.group and vehicle.answers_to(pin)
        for depot in (vehicle.type.depot, vehicle.type.end)
    }
    stranded = sorted(geography.off_road, key=lambda place: day.sites[place].id not in own)
    return geography.off_road[next(it for it in stranded if day.sites[it].kind == "depot")]


def _split_visit(day: Day, cause: Cause) -> str:
    kind, visit = (
        day.geographies[cause.vehicle_type].kind,
        visit_of(day.scenario, day.sites[cause.job]),
    )
    flown = kind.kind == "drone" or any(site.serve_by == "drone" for site in visit)
    if len(pins := sorted({site.truck for site in visit if site.truck})) > 1:
        return f"One vehicle serves a visit, and its customers are pinned to {listed(pins)}."
    if flown and len(visit) > kind.drone.parcels:
        parcels = counted(len(visit), "parcel")
        return f"Its visit has {parcels}, and a sortie takes {kind.drone.parcels}."
    labels = some_of([site.label for site in visit])
    return f"No one {'drone' if flown else 'vehicle'} may serve all of its visit: {labels}."


def _too_late(day: Day, cause: Cause) -> str:
    customer, scenario = day.sites[cause.job], day.scenario
    needed, limit = (time_of_day(scenario, it) for it in (cause.needed, cause.limit))
    if needed == limit:  # They differ by seconds.
        needed, limit = (scenario.clock(it, seconds=True) for it in (cause.needed, cause.limit))
    opens = day.geographies[cause.vehicle_type].kind.shift[0]
    since = ""
    if customer.ready is not None and customer.ready > opens:
        since = f", since it is at the depot only from {time_of_day(scenario, customer.ready)}"
    match cause.obstacle:
        case "window_closed":
            closes = max(closes for _, closes in customer.windows)
            late = f"{time_of_day(scenario, closes)}, and it may be served until " * (
                cause.limit > closes
            )
            return f"Its window closes at {late}{limit}; the earliest arrival is {needed}{since}."
        case "shift_over":
            return f"It can't be served before {needed}{since}; the shift ends at {limit}."
        case "return_too_late":
            return f"A vehicle would be back at {needed}{since}; the shift ends at {limit}."
    return (
        f"It takes {duration(cause.needed)} there and back; "
        f"a duty lasts at most {duration(cause.limit)}."
    )


def _not_flown(day: Day, cause: Cause) -> str:
    geography = day.geographies[cause.vehicle_type]
    match cause.obstacle:
        case "truck_only":
            return "Only a truck may serve it."
        case "no_drones":
            return "There are no drones."
        case "too_windy":
            return too_windy(day.scenario, geography.kind.drone)
        case "pickup":
            return "Only a truck collects a pickup."
        case "too_heavy_to_fly":
            return _beyond("It weighs", "a drone lifts", cause, "kg")
        case "too_bulky_to_fly":
            return _beyond("It takes up", "a drone holds", cause, "L")
        case "in_zone":
            zones = geography.airspace.zones_at(day.sites[cause.job].point)
            zone = next(it for it in zones if it.active is None)
            return f"It lies inside the no-fly zone {zone.label}."
        case "out_of_range" if day.scenario.is_windy:
            return (
                "It is out of range in this wind: the quickest flights there and back take as much "
                f"as {distance(cause.needed / 500)} in still air, and the battery doesn't last."
            )
        case "out_of_range":
            return (
                "It is out of range: the nearest place to launch from is "
                f"{distance(cause.needed / 1000)} away, "
                "and the battery doesn't last there and back."
            )
    shortest_m = geography.kind.drone.min_flight_m
    flight = f"flight of {distance(shortest_m / 1000)} or more" if shortest_m else "flight"
    return f"No {flight} reaches it from any place where a drone may be launched."


def _not_found(day: Day, state: State, job: int) -> str:
    record, customer, trucks = day.instance.jobs[job], day.sites[job], day.instance.trucks
    visit = visit_of(day.scenario, customer)
    it = "it" if len(visit) == 1 else "its visit"
    if record.priority == 0:
        price = money(day.scenario, record.skip_cost)
        return f"No way was found to serve {it} for less than its skip cost of {price}."
    if record.lock != NONE and (miss := why_out_of_lock(day, state, job)):
        return miss
    if full := _no_room(day, state, job, visit):
        return full
    if any(site.windows for site in visit):
        window = "its window" if len(visit) == 1 else "the windows of its visit"
        return f"No way was found to meet {window} without failing another customer or a rule."
    if np.isfinite(np.minimum(trucks["closes"], trucks["max_duty_min"])).any():
        return f"No way was found to fit {it} into the shift without failing another customer."
    if not record.by_truck:
        return "Only a drone may serve it, and no flight was found that keeps all the rules."
    if any(site.pickup_kg for site in visit):
        return "No way was found to make room for its pickup."
    return f"No way was found to serve {it} that keeps all the rules."


def _no_room(day: Day, state: State, job: int, visit: list[Site]) -> str | None:
    """Where every truck that may serve it is too full in this plan, and can't reload."""
    instance = day.instance
    tables = [instance.tables[number] for number in instance.trucks["type"]]
    allowed = [
        truck
        for truck, record in enumerate(it.jobs[job] for it in tables)
        if (record.by_truck or record.by_drone) and record.truck in (ANY_TRUCK, truck)
    ]
    for field, load, capacity, unit, weigh, carry in _MEASURES:
        limits = [np.inf if it.rules.may_reload else getattr(it.rules, capacity) for it in tables]
        needed = sum(getattr(site, field) for site in visit)
        if allowed and all(state.routes[load][it] + needed > limits[it] for it in allowed):
            told = (
                "No way was found to pack it: in this plan no truck has room for its "
                f"{amount(needed, unit)}."
            )
            if (total := float(instance.jobs[field].sum())) <= (room := float(sum(limits))):
                return f"{told} Another packing may hold it."
            return (
                f"{told} The day's parcels {weigh} {amount(total, unit, beside=room)}, and the "
                f"trucks {carry} {amount(room, unit, beside=total)}, so some must stay."
            )
    return None
