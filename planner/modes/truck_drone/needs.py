"""What a scenario needs before it can be planned as a day of trucks with drones."""

from collections.abc import Iterator

from planner.model import Problem, Scenario
from planner.modes.needs import depot_and_drone, truck_speed


def truck_ids(scenario: Scenario) -> list[str]:
    """Trucks are numbered through the depots, in the order of the sites."""
    count = len(scenario.sites_of("depot")) * scenario.truck.count
    return [f"truck-{number}" for number in range(1, count + 1)]


def needs(scenario: Scenario) -> Iterator[Problem]:
    yield from depot_and_drone(scenario)
    yield from truck_speed(scenario)
    trucks = truck_ids(scenario)
    known = {None, *trucks}
    for site in scenario.sites:
        if trucks and site.truck not in known:
            yield Problem(
                site.label,
                f"It is pinned to {site.truck}, but the last truck is {trucks[-1]}. "
                "Pin it to another, or add a truck.",
            )
