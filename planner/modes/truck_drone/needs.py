"""What a scenario needs before it can be planned as a day of trucks with drones."""

from collections.abc import Iterator

from planner.model import Fleet, Problem, Scenario, limits, resolve_fleet
from planner.model.errors import some_of
from planner.modes.dispatch_needs import delayed_vehicles, locked_trucks
from planner.modes.needs import aircraft, depot_and_drone, depot_and_fleet, truck_speed


def needs(scenario: Scenario) -> Iterator[Problem]:
    fleet = resolve_fleet(scenario)
    vehicles = sum(kind.drones + kind.count * (kind.kind == "truck") for kind in fleet.types)
    if scenario.fleet is None:
        yield from depot_and_drone(scenario)
        yield from truck_speed(scenario.truck)
    else:
        yield from depot_and_fleet(scenario, vehicles)
        for kind in fleet.types:
            if kind.count and kind.kind == "truck":
                yield from truck_speed(kind.truck, f"fleet ({kind.group}).truck")
            if kind.drones:
                yield from aircraft(kind.drone, f"fleet ({kind.group}).drone")
    if fleet.types and vehicles <= limits.VEHICLES:
        yield from _pins(scenario, fleet)
        yield from locked_trucks(scenario, fleet)
        yield from delayed_vehicles(scenario, fleet)


def _pins(scenario: Scenario, fleet: Fleet) -> Iterator[Problem]:
    groups = [kind.group for kind in fleet.types if kind.group is not None]
    for site in scenario.sites:
        if site.truck is None or site.truck in groups or fleet.named(site.truck):
            continue
        known = (
            f"the last truck is {fleet.vehicles[-1].id}"
            if not groups
            else (f"that is neither a vehicle nor one of the groups ({some_of(groups)})")
        )
        cure = "Pin it to another, or add a truck."
        yield Problem(site.label, f"It is pinned to {site.truck}, but {known}. {cure}")
