"""A scenario and its plan as the data that static/paint.js draws. No Streamlit in here."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from planner.drawing.colours import vehicle_colours
from planner.drawing.itinerary import has_begun
from planner.explain import Flight, flights
from planner.explain.words import distance, jobs_by_id, vehicle_name
from planner.geo.projection import Projection
from planner.geo.wind import ground_speeds_kmh
from planner.model import (
    Activity,
    Drone,
    Job,
    Plan,
    Point,
    Scenario,
    Site,
    Vehicle,
    Wind,
    Zone,
    resolve_fleet,
)
from planner.model.clock import parse_clock
from planner.model.heights import keeps_drones_apart
from planner.model.units import time_of_day
from planner.modes import mode_of
from planner.runtime.garbage import collection_paused
from planner.separation import conflicts_of
from planner.ui.extent import extent
from planner.ui.map.legend import legend
from planner.ui.map.sites import site_marks
from planner.ui.text import spans_text

Json = dict[str, Any]

DECIMALS = 6
TIME_DECIMALS = 3
# What the playback says beside a vehicle that stands still.
_DOING = {
    "park": "Parking",
    "break": "Break",
    "reload": "Reloading",
    "delay": "Delayed",
    "ground": "On the ground",
}


@collection_paused()
def build_scene(scenario: Scenario, plan: Plan | None) -> Json:
    scene: Json = {
        "start": parse_clock(scenario.start),
        "now": plan and plan.kept_until,
        "extent": extent(scenario),
        "sites": site_marks(scenario, plan),
        "zones": [_zone(scenario, zone) for zone in scenario.zones],
        "vehicles": _routes(scenario, plan) if plan else [],
        "requests": list(_open_requests(scenario, plan)),
        "conflicts": _conflicts(scenario, plan) if plan else [],
    }
    return {**scene, "legend": legend(scenario, scene)}


def _routes(scenario: Scenario, plan: Plan) -> list[Json]:
    colours, jobs = vehicle_colours(plan), jobs_by_id(scenario)
    flown = {(flight.vehicle, flight.index): flight for flight in flights(scenario, plan)}
    has_heights = keeps_drones_apart(scenario)
    fleet, projection = resolve_fleet(plan.fleet_of(scenario)), Projection.of(scenario)

    def step(vehicle: Vehicle, index: int, activity: Activity) -> Json:
        fields: Json = {
            "type": activity.type,
            "start": round(activity.start, TIME_DECIMALS),
            "end": round(activity.end, TIME_DECIMALS),
            "path": _rounded(activity.path),
        }
        if doing := _DOING.get("ground" if activity.on_ground else activity.type):
            fields["doing"] = doing
        if has_begun(plan, activity.start):
            fields["done"] = True
        if activity.type == "drive":
            fields["line"] = "drive"
        elif flight := flown.get((vehicle.id, index)):
            fields |= _flight(scenario, flight, jobs.get(flight.job or ""))
            drone = fleet.type_of(vehicle).drone
            if drone.takeoff_min or drone.landing_min or (scenario.is_windy and activity.path[2:]):
                fields["passes"] = _passing_times(activity, drone, scenario.wind, projection)
            if activity.height_m and has_heights:
                fields["tip"].append(f"At a height of {activity.height_m:g} m")
        return fields

    return [
        {
            "id": vehicle.id,
            "name": vehicle_name(scenario, vehicle.id),
            "kind": vehicle.kind,
            "truck": vehicle.truck,
            "route": vehicle.truck or vehicle.id,
            "colour": colours[vehicle.id],
            "steps": [step(vehicle, *numbered) for numbered in enumerate(vehicle.activities)],
        }
        for vehicle in plan.vehicles
    ]


def _passing_times(
    flight: Activity, drone: Drone, wind: Wind | None, projection: Projection
) -> Any:
    """When it is over each corner. It climbs and descends in place, and each leg has its speed."""
    cruise = flight.start + drone.takeoff_min, flight.end - drone.landing_min
    if len(flight.path) == 2:
        return [round(time, TIME_DECIMALS) for time in cruise]
    line_xy = projection.to_xy(flight.path)
    speeds = ground_speeds_kmh(wind, drone.speed_kmh or 1.0, line_xy)
    spent = np.cumsum([0.0, *np.hypot(*np.diff(line_xy, axis=0).T) / speeds])
    return np.interp(spent, (0.0, spent[-1]), cruise).round(TIME_DECIMALS).tolist()


def _conflicts(scenario: Scenario, plan: Plan) -> list[Point]:
    """Many may lie at one depot or roof, and one mark tells of them all."""
    places = (conflict.point for conflict in conflicts_of(scenario, plan))
    return list(dict.fromkeys((round(x, DECIMALS), round(y, DECIMALS)) for x, y in places))


def _rounded(points: Sequence[Point]) -> Any:
    return points if len(points) <= 2 else np.round(points, DECIMALS).tolist()


def _flight(scenario: Scenario, flight: Flight, job: Site | Job | None) -> Json:
    is_pickup = isinstance(job, Job) and job.destination is None
    more = f" and {len(flight.aboard) - 1} more" if len(flight.aboard) > 1 else ""
    load = f"with {job.label}{more}" if job else "empty"
    tip = [
        f"{vehicle_name(scenario, flight.vehicle)}, {load}",
        f"{spans_text(scenario, [(flight.start, flight.end)])} · {distance(flight.km)}",
    ]
    if flight.battery_left is not None:
        warning = ", near the reserve" if flight.near_reserve else ""
        tip.append(f"{flight.battery_left:.0%} battery left{warning}")
    line = "pickup" if is_pickup else "loaded" if job else "empty"
    return {"line": line, "job": flight.job, "low": flight.near_reserve, "tip": tip}


def _zone(scenario: Scenario, zone: Zone) -> Json:
    hours = "always" if zone.active is None else spans_text(scenario, zone.active)
    fields = {
        "id": zone.id,
        "active": zone.active,
        "idle": zone.active == (),
        "name": zone.name,
        "hours": hours if zone.active and len(zone.active) == 1 else None,
        "tip": [zone.label, f"No flying: {hours}" if hours else "Not active on this day"],
    }
    if zone.polygon is None:
        return {**fields, "at": zone.point, "radius": zone.radius_m}
    rings = [ring[:-1] if ring[0] == ring[-1] else ring for ring in (zone.polygon, *zone.holes)]
    return {**fields, "rings": rings}


def _open_requests(scenario: Scenario, plan: Plan | None) -> Iterator[Json]:
    """The jobs between two places that nobody flies; without a plan, all of them."""
    if scenario.has_trucks:
        return
    sites = {site.id: site for site in scenario.sites}
    reasons = {declined.job: declined.reason for declined in plan.unserved} if plan else {}
    for job in scenario.jobs:
        if job.origin and job.destination and (plan is None or job.id in reasons):
            when = "" if job.pickup is None else f" at {time_of_day(scenario, job.pickup)}"
            noun = mode_of(scenario).drone_noun
            yield {
                "id": job.id,
                "failed": plan is not None and not mode_of(scenario).may_decline,
                "path": [sites[job.origin].point, sites[job.destination].point],
                "tip": [f"{job.label}{when}", reasons.get(job.id, f"It has no {noun} yet.")],
            }
