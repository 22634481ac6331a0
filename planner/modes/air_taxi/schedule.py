"""From each trip's taxi to a plan."""

import numpy as np

from planner.model import Activity, Plan
from planner.modes.air_taxi.arrays import NONE, Ints
from planner.modes.air_taxi.day import Day, charge_min
from planner.modes.air_taxi.links import Links
from planner.modes.air_taxi.reasons import obstacles, unserved
from planner.modes.air_taxi.routes import Step, days_of
from planner.modes.air_taxi.rules import assign, hop, share_home
from planner.modes.battery import service_min
from planner.modes.depot_fleet import ActivityWriter, truck_settings_note, vehicles

PROOF_TOLERANCE = 1e-7
UNPROVEN = "The zones have too many different timetables for a proof or a bound."


def is_proven(minutes: float, bound: float) -> bool:
    return bound <= minutes + PROOF_TOLERANCE * (1 + minutes)


def compile_schedule(day: Day) -> None:
    """Call before the clock starts."""
    instance, nothing = day.instance, np.zeros(0, np.int64)
    obstacles(instance, nothing, assign(instance, nothing, nothing, nothing))
    if day.requests:
        hop(instance, 0, 0)
        share_home(instance, 0, 0)


def write_plan(day: Day, links: list[Links], taken_by: Ints, bound: float | None) -> Plan:
    scenario, minutes = day.scenario, day.minutes(taken_by)
    notes = truck_settings_note(scenario)
    if bound is not None and not day.airspace.complete:
        bound, notes = None, (*notes, UNPROVEN)
    proven = bound is not None and is_proven(minutes, bound)
    return Plan(
        mode="air_taxi",
        status="optimal" if proven else "feasible",
        objective=minutes,
        bound=minutes if proven else bound,
        vehicles=vehicles(scenario, [_activities(day, *route) for route in days_of(day, taken_by)]),
        unserved=unserved(day, links, taken_by),
        notes=notes,
    )


def _activities(day: Day, depot: int, steps: tuple[Step, ...]) -> list[Activity]:
    scenario, instance = day.scenario, day.instance
    writer = ActivityWriter(scenario.drone, day.airspace, day.depots[depot])
    for step in steps:
        request = day.requests[step.trip]
        if step.home != NONE:
            writer.fly(day.returns, writer.home, day.home_ways[step.home])
            if scenario.drone.battery.model != "unlimited":
                writer.stay("charge", charge_min(scenario))
        if step.hop is None:
            writer.fly(day.departures, request.origin, day.out_ways[step.out])
        else:
            writer.fly(instance.hops, request.origin, step.hop)
        writer.fly(day.direct, request.destination, request.way, request.job)
        writer.stay("serve", service_min(scenario.drone, request.destination), request.job)
    if steps:
        way_home = day.home_ways[instance.inbound.first[depot, steps[-1].trip]]
        writer.fly(day.returns, writer.home, way_home)
    return writer.activities
