"""What the screen calls things in each operation, and which settings it offers there."""

from dataclasses import dataclass
from typing import Literal

from planner.explain.words import capital, vehicle_name
from planner.model import Scenario, SiteKind
from planner.modes import mode_of
from planner.modes.truck_drone.needs import truck_ids

KIND_NAMES: dict[SiteKind, str] = {
    "depot": "Depot",
    "customer": "Customer",
    "stop": "Stop",
    "rooftop": "Roof",
    "pad": "Pad",
}
AXIS_NAMES = {"lon": "Longitude", "lat": "Latitude", "x": "East (m)", "y": "North (m)"}
SERVE_BY = {"any": "Either", "truck": "Truck", "drone": "Drone"}


@dataclass(frozen=True)
class Operation:
    summary: str
    jobs: Literal["customers", "parcels", "trips"]
    """What the jobs are: the customers themselves, parcels at roofs, or trips between pads."""
    settings: frozenset[str]
    """The fields that matter here, of those that matter only in some operations."""
    day_of: str = "customers"
    """What the planner adds to fill a day."""
    truck_can_go_alone: bool = False


OPERATIONS = {
    "truck_drone": Operation(
        "Trucks deliver, and launch drones on their way. The day ends as early as it can.",
        "customers",
        frozenset(
            {"count", "service_min", "halts_per_leg", "revisit", "same_stop"}
            | {"launch_min", "windows", "serve_by", "no_launch"}
        ),
        truck_can_go_alone=True,
    ),
    "fixed_route": Operation(
        "The truck drives through your stops in order, and its drones deliver from them.",
        "customers",
        frozenset({"launch_min", "round_min"}),
    ),
    "rooftop": Operation(
        "Drones fly from depots to drop and pick up parcels on roofs, at the least flight "
        "cost. Its prices are under Day.",
        "parcels",
        frozenset({"cost_per_km"}),
        day_of="roofs",
    ),
    "air_taxi": Operation(
        "Air taxis take the requests that give the most minutes with passengers.",
        "trips",
        frozenset({"horizon_min"}),
        day_of="requests",
    ),
}


def count_label(scenario: Scenario, noun: str) -> str:
    """Such as "Drones on each truck"."""
    rides = mode_of(scenario).has_truck and noun != "truck"
    return f"{capital(noun)}s {'on each truck' if rides else 'at each depot'}"


def pin_choices(scenario: Scenario) -> dict[str, str]:
    """The trucks by name, where a customer has a choice or a pin to clear."""
    trucks = truck_ids(scenario)
    pinned = [site.truck for site in scenario.sites if site.truck]
    offered = [*trucks, *pinned] if len(trucks) > 1 or pinned else []
    return {truck: vehicle_name(scenario, truck) for truck in offered}


def operation_of(scenario: Scenario) -> Operation:
    return OPERATIONS[scenario.mode]
