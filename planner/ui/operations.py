"""What the screen calls things in each operation, and which settings it offers there."""

from dataclasses import replace
from string import ascii_uppercase

from planner.explain.words import vehicle_name
from planner.model import Plan, Scenario, SiteKind, resolve_fleet
from planner.model.scenario import Objective
from planner.modes import mode_of
from planner.modes.mode import Presentation

KIND_NAMES: dict[SiteKind, str] = {
    "depot": "Depot",
    "customer": "Customer",
    "stop": "Stop",
    "rooftop": "Roof",
    "pad": "Pad",
}
AXIS_NAMES = {"lon": "Longitude", "lat": "Latitude", "x": "East (m)", "y": "North (m)"}
OBJECTIVES: dict[Objective, str] = {"finish": "Earliest finish", "cost": "Lowest cost"}
SERVE_BY = {"any": "Either", "truck": "Truck", "drone": "Drone"}


def offers(scenario: Scenario, setting: str) -> bool:
    return setting in operation_of(scenario).settings


def pin_choices(scenario: Scenario) -> dict[str, str]:
    """The groups and vehicles by name, where a customer has a choice or a pin to clear."""
    vehicles = resolve_fleet(scenario).vehicles if mode_of(scenario).has_truck else ()
    pinned = [site.truck for site in scenario.sites if site.truck]
    if len(vehicles) < 2 and not pinned:
        return {}
    names = {}
    for vehicle in vehicles:
        group = vehicle.type.group
        if group and (group in pinned or 1 < vehicle.type.count < len(vehicles)):
            names[group] = f"Any of “{group}”"
        names[vehicle.id] = vehicle_name(scenario, vehicle.id)
        if group is None and vehicle.type.count < len(vehicles):
            names[vehicle.id] += f" from {vehicle.type.depot.label}"
    return names | {pin: vehicle_name(scenario, pin) for pin in pinned if pin not in names}


def depot_letters(scenario: Scenario) -> dict[str, str]:
    """By id. "Depot B" keeps its letter when another depot goes."""
    depots = scenario.sites_of("depot")
    by_name = {f"Depot {letter}": letter for letter in ascii_uppercase}
    own = {it.id: by_name.pop(it.label) for it in depots if it.label in by_name}
    others = (it.id for it in depots if it.id not in own)
    return own | dict(zip(others, by_name.values(), strict=False))


def skipped_jobs(scenario: Scenario, plan: Plan) -> set[str]:
    """The optional orders that are left out at their price. They are no failure."""
    if scenario.objective != "cost":
        return set()
    optional = {site.id for site in scenario.sites if site.skip_cost is not None}
    return optional & {entry.job for entry in plan.unserved}


def operation_of(scenario: Scenario) -> Presentation:
    """Its `settings` include the optional rules that the default method keeps."""
    mode = mode_of(scenario)
    settings = mode.presentation.settings | mode.methods["auto"].optional_rules
    return replace(mode.presentation, settings=settings)
