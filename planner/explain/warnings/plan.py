"""Doubts about a finished plan."""

from collections.abc import Iterator

from planner.explain.flying import flights
from planner.explain.warnings.caution import Caution
from planner.explain.words import jobs_by_id, vehicle_name
from planner.model import Plan, Scenario
from planner.model.clock import DAY_MIN
from planner.model.units import duration, share, time_of_day
from planner.modes.figures import served_without_flight
from planner.separation import Conflict, conflicts_of

LOW_BATTERY = 0.1


def long_days(scenario: Scenario, plan: Plan) -> Iterator[Caution]:
    """A single leg that takes a whole day, wherever the mistake behind it lies."""
    labels = {site.id: site.label for site in scenario.sites}
    for vehicle in plan.vehicles:
        legs = [each for each in vehicle.activities if each.type in ("drive", "fly")]
        if sum(leg.minutes for leg in legs) <= DAY_MIN:
            continue
        longest = max(legs, key=lambda leg: (leg.site != vehicle.depot, leg.minutes))
        if longest.minutes < DAY_MIN / 4:
            continue
        name, place = vehicle_name(scenario, vehicle.id), labels.get(longest.site or "", "a halt")
        text = (
            f"{name} is not home until {time_of_day(scenario, legs[-1].end)}: the way to {place} "
            f"takes {duration(longest.minutes)}. Check that place, and the speed."
        )
        yield Caution("long_day", text, name, site=longest.site, vehicle=vehicle.id)


def low_batteries(scenario: Scenario, plan: Plan) -> Iterator[Caution]:
    """Each landing that ends a battery nearly empty, the lowest first."""
    low = [
        (flight.battery_left, flight)
        for flight in flights(scenario, plan)
        if flight.ends_battery and flight.battery_left is not None
        if flight.battery_left < LOW_BATTERY - 1e-6
    ]
    for left, flight in sorted(low, key=lambda pair: pair[0]):
        name = vehicle_name(scenario, flight.vehicle)
        when = time_of_day(scenario, flight.end + flight.hover_min)
        text = (
            f"{name} lands at {when} with only {share(left)} of its battery left: little room for "
            f"wind or delay. Set a battery reserve of {share(LOW_BATTERY)} or more."
        )
        label = f"{name} at {when}"
        yield Caution("battery", text, label, vehicle=flight.vehicle, activity=flight.index)


def flightless_sorties(scenario: Scenario, plan: Plan) -> Iterator[Caution]:
    jobs = jobs_by_id(scenario)
    for drone, index in served_without_flight(plan):
        serve = drone.activities[index]
        label = jobs[str(serve.job)].label
        text = (
            f"{label} is at the very place where {vehicle_name(scenario, drone.id)} starts, so "
            "nothing is flown and there is no mission. Hand the parcel over there."
        )
        yield Caution("no_flight", text, label, site=serve.site, vehicle=drone.id, activity=index)


def conflicts(scenario: Scenario, plan: Plan) -> Iterator[Caution]:
    for conflict in conflicts_of(scenario, plan):
        text = conflict_text(scenario, conflict)
        cure = "Hold one back." if conflict.site else "Add a height, or hold one back."
        drone, when = conflict.second.vehicle.id, time_of_day(scenario, conflict.time)
        label = f"{vehicle_name(scenario, drone)} at {when}"
        yield Caution(
            "conflict", f"{text} {cure}", label, vehicle=drone, activity=conflict.second.number
        )


def conflict_text(scenario: Scenario, conflict: Conflict) -> str:
    first, second = (vehicle_name(scenario, it.vehicle.id) for it in conflict.flights)
    when = time_of_day(scenario, conflict.time)
    if conflict.site:
        return f"{first} and {second} are both at {conflict.site.label} at {when}."
    return (
        f"{first} and {second} are {conflict.metres:.0f} m apart at {when}, "
        f"both at a height of {conflict.height_m:g} m."
    )
