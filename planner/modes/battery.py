"""What flying, hovering and serving take: in time, and as shares of a full battery."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.model import Drone, Scenario, Site


@dataclass(frozen=True)
class Drain:
    """Every battery model is linear once the load is known, so the solvers need only this.

    In wind its metres are air lengths.
    """

    per_flight: float = 0.0
    per_m: float = 0.0
    per_hover_min: float = 0.0
    per_serve_min: float = 0.0

    def flight(self, length_m: Any) -> Any:
        """For a length or an array of them. Between two equal places there is no flight."""
        finite_m = np.nan_to_num(length_m, posinf=0.0)
        used = np.where(finite_m > 0, self.per_flight + self.per_m * finite_m, 0.0)
        return np.where(np.isinf(length_m), np.inf, used)[()]


def usable_share(drone: Drone) -> float:
    return 1.0 - drone.battery.reserve


def metres_per_min(drone: Drone) -> float:
    """A fleet of no drones needs no speed, and never flies."""
    return (drone.speed_kmh or 1.0) * 1000 / 60


def updown_min(drone: Drone) -> float:
    """What every flight takes beyond its cruise."""
    return float(drone.takeoff_min + drone.landing_min)


def flight_table_key(scenario: Scenario, drone: Drone) -> tuple[float, float | None]:
    """Drones that are alike in this take the same ways, and can share a flight table."""
    feels_wind = scenario.is_windy and drone.can_fly_in(scenario.wind)
    return drone.clearance_m if scenario.zones else 0.0, drone.speed_kmh if feels_wind else None


def service_min(drone: Drone, site: Site) -> float:
    return drone.service_min if site.service_min is None else site.service_min


def drain(drone: Drone, load_kg: float = 0.0) -> Drain:
    battery, speed = drone.battery, metres_per_min(drone)
    if battery.minutes is not None:
        rate = 1 / battery.minutes
        return Drain(rate * updown_min(drone), rate / speed, rate, rate)
    if battery.km is not None:
        load_share = load_kg / drone.payload_kg if drone.payload_kg else 0.0
        shrink = 1 + ((battery.full_load_factor or 1.0) - 1) * load_share
        return Drain(per_m=shrink / (battery.km * 1000))
    if battery.capacity_wh is None:
        return Drain()
    per_watt_min = 1 / (60 * battery.capacity_wh)
    if battery.loads is None:
        watts = (battery.base_w or 0.0) + (battery.w_per_kg or 0.0) * load_kg
        hover_w = watts if battery.hover_w is None else battery.hover_w
        rate = watts * per_watt_min
        return Drain(rate * updown_min(drone), rate / speed, hover_w * per_watt_min, rate)
    kg, cruise_w, updown_wh = zip(
        *sorted((row.kg, row.cruise_w, row.updown_wh) for row in battery.loads), strict=True
    )
    hover_w = battery.hover_w or 0.0
    return Drain(
        float(np.interp(load_kg, kg, updown_wh)) / battery.capacity_wh,
        float(np.interp(load_kg, kg, cruise_w)) * per_watt_min / speed,
        hover_w * per_watt_min,
        (hover_w if battery.serve_w is None else battery.serve_w) * per_watt_min,
    )
