"""Trucks, drones and batteries."""

from typing import Any

from planner.model import Scenario
from planner.model.fleet import BATTERY_NEEDS, BATTERY_OPTIONS
from planner.ui.edits import groups
from planner.ui.edits.entries import Fields, merged

MATRICES = ("matrix_min", "matrix_km")
USUAL_TRUCK_KMH = 25.0
USUAL_PARKING_MIN = 2.0
USUAL_SHORTEST_FLIGHT_M = 200.0

# What a battery starts with when the planner chooses its model.
_BATTERIES: dict[str, dict[str, Any]] = {
    "unlimited": {},
    "endurance": {"minutes": 30},
    "power": {"capacity_wh": 300, "base_w": 500, "w_per_kg": 80},
    "measured": {
        "capacity_wh": 300,
        "hover_w": 550,
        "loads": [{"kg": 0, "cruise_w": 500}, {"kg": 2.5, "cruise_w": 700}],
    },
    "range": {"km": 20},
}


def change_truck(scenario: Scenario, changes: Fields, group: str | None = None) -> Scenario:
    return groups.change_part(scenario, group, "truck", changes)


def change_drone(scenario: Scenario, changes: Fields, group: str | None = None) -> Scenario:
    return groups.change_part(scenario, group, "drone", changes)


def change_battery(scenario: Scenario, changes: Fields, group: str | None = None) -> Scenario:
    """Another model keeps the figures that it shares with the present one."""
    drone = scenario.drone if group is None else groups.type_of(scenario, group).drone
    battery = merged(drone.battery, changes)
    if model := changes.get("model"):
        kept = {"model", "reserve", "charge_min", *BATTERY_NEEDS[model]}
        kept.update(BATTERY_OPTIONS.get(model, ()))
        battery = _BATTERIES[model] | {name: battery[name] for name in battery.keys() & kept}
    return change_drone(scenario, {"battery": battery}, group)


def set_travel(scenario: Scenario, travel: str, city: str | None = None) -> Scenario:
    """Leaves a table of driving times behind, and gives a speed where one is needed."""
    changes: dict[str, Any] = {"travel": travel, "city": city, **dict.fromkeys(MATRICES)}
    if travel in ("manhattan", "euclidean") and scenario.truck.speed_kmh is None:
        changes["speed_kmh"] = USUAL_TRUCK_KMH
    return change_truck(scenario, changes)
