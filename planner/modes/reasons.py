"""Reasons for leaving a job out that several modes give."""

import math

from planner.geo.airspace import Airspace
from planner.model import Drone, Job, Scenario, Site
from planner.model.units import weight


def too_heavy(drone: Drone, job: Job | Site, noun: str = "drone") -> str:
    kg, limit = job.weight_kg, drone.payload_kg or 0.0
    return f"It weighs {weight(kg, beside=limit)}; a {noun} lifts {weight(limit, beside=kg)}."


def too_windy(scenario: Scenario, drone: Drone, noun: str = "drone") -> str:
    """Empty if the drone can fly."""
    if scenario.wind is None or drone.can_fly_in(scenario.wind):
        return ""
    wind_kmh, limit = scenario.wind.speed_kmh, drone.max_wind_kmh
    if limit is not None and wind_kmh > limit:
        return f"The wind is {wind_kmh:g} km/h; a {noun} stays on the ground above {limit:g} km/h."
    return f"The wind is {wind_kmh:g} km/h; a {noun} flies only {drone.speed_kmh:g} km/h."


def lasting_zone(airspace: Airspace, site: Site) -> str:
    """The name of a permanent zone that holds the site; empty if there is none."""
    return next((zone.label for zone in airspace.zones_at(site.point) if zone.active is None), "")


def no_way(airspace: Airspace, one: Site, other: Site) -> str:
    for site in (one, other):
        if zone := lasting_zone(airspace, site):
            return f"{site.label} lies inside the no-fly zone {zone}."
    return f"No-fly zones close every way between {other.label} and {one.label}."


def group_name(group: str) -> str:
    name = group.replace("-", " ")
    return name[:1].upper() + name[1:]


def kilometres(length_m: float) -> str:
    return (
        f"{length_m / 1000:,.1f} km" if length_m >= 1000 else f"{math.ceil(round(length_m, 3))} m"
    )
