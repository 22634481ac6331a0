"""What a scenario needs before it can be planned as a day of trucks with drones."""

from collections.abc import Iterator

from planner.model import Fleet, Problem, Scenario, VehicleType, limits, resolve_fleet
from planner.model.errors import some_of
from planner.modes.dispatch_needs import delayed_vehicles, locked_trucks
from planner.modes.needs import depot_and_drone, truck_speed


def needs(scenario: Scenario) -> Iterator[Problem]:
    fleet = resolve_fleet(scenario)
    vehicles = sum(kind.drones + kind.count * (kind.kind == "truck") for kind in fleet.types)
    if scenario.fleet is None:
        yield from depot_and_drone(scenario)
        yield from truck_speed(scenario)
    elif not scenario.sites_of("depot"):
        yield Problem("sites", "There is no depot. Add one.")
    elif vehicles > limits.VEHICLES:
        limit = f"the limit is {limits.VEHICLES:,}"
        yield Problem("fleet", f"It has {vehicles:,} vehicles; {limit}. Use fewer.")
    for kind in fleet.types:
        if kind.group is not None and kind.count:
            yield from _group_needs(kind)
    if fleet.types and vehicles <= limits.VEHICLES:
        yield from _pins(scenario, fleet)
        yield from locked_trucks(scenario, fleet)
        yield from delayed_vehicles(scenario, fleet)


def _group_needs(kind: VehicleType) -> Iterator[Problem]:
    place, truck, drone = f"fleet ({kind.group})", kind.truck, kind.drone
    drives_at_a_speed = kind.kind == "truck" and truck.travel in ("manhattan", "euclidean")
    if drives_at_a_speed and truck.speed_kmh is None:
        yield Problem(f"{place}.truck.speed_kmh", "The truck has no speed. Give one.")
    if drone.count and drone.speed_kmh is None:
        cure = "Give one, or use 0 drones."
        yield Problem(f"{place}.drone.speed_kmh", f"The drones have no speed. {cure}")
    if drone.count and (drone.battery.full_load_factor or 1.0) > 1 and drone.payload_kg is None:
        cure = "Give one."
        yield Problem(
            f"{place}.drone.payload_kg", f"A range that shrinks with load needs it. {cure}"
        )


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
