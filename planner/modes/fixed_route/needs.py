"""What a scenario needs before it can be planned as a fixed route."""

from collections.abc import Iterator

from planner.model import Problem, Scenario, resolve_fleet
from planner.model.errors import some_of
from planner.modes.needs import depot_and_drone, named, truck_speed


def needs(scenario: Scenario) -> Iterator[Problem]:
    yield from depot_and_drone(scenario)
    yield from truck_speed(scenario.truck)
    yield from _route_needs(scenario)
    yield from _customer_needs(scenario)


def _route_needs(scenario: Scenario) -> Iterator[Problem]:
    if len(depots := [site.label for site in scenario.sites_of("depot")]) > 1:
        yield Problem("sites", f"A fixed route has one depot. Keep one of {some_of(depots)}.")
    if scenario.sites_of("customer") and not scenario.sites_of("stop"):
        yield Problem("sites", "There is no stop for the drones to fly from. Add one.")
    if scenario.truck.count > 1:
        yield Problem("truck.count", "A fixed route has one truck. Use 1.")
    if not scenario.drone.same_stop:
        yield Problem(
            "drone.same_stop",
            "On a fixed route a drone returns to the stop that it left. Allow that.",
        )


def _customer_needs(scenario: Scenario) -> Iterator[Problem]:
    fleet = resolve_fleet(scenario)
    trucks = [fleet.vehicle(kind, 1) for kind in fleet.types[:1]]
    for site in scenario.sites_of("customer"):
        if site.windows:
            yield Problem(named(site), "A fixed route has no delivery windows. Remove its windows.")
        if site.serve_by == "truck":
            yield Problem(
                f"{named(site)}.serve_by",
                "It is for the truck only, but on a fixed route only drones deliver. "
                "Let a drone serve it, or remove it.",
            )
        if not all(truck.answers_to(site.truck) for truck in trucks):
            yield Problem(
                named(site),
                f"It is pinned to {site.truck}, but a fixed route has one truck. Unpin it.",
            )
