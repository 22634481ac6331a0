"""The safety margin: a plan is made, and checked, with longer drives and services."""

from typing import TypeVar

from planner.model.fleet import Drone, Truck
from planner.model.places import Site
from planner.model.scenario import Scenario

_Part = TypeVar("_Part", Site, Truck, Drone)


def with_longer_services(scenario: Scenario) -> Scenario:
    """Adds the margin to every service, so call it only once. `ground_for` adds it to drives."""
    if not scenario.safety_margin:
        return scenario

    def longer(part: _Part) -> _Part:
        if not part.service_min:  # A group's key that is not given must stay so.
            return part
        minutes = part.service_min * (1 + scenario.safety_margin)
        return part.model_copy(update={"service_min": minutes})

    changes: dict[str, object] = {
        "sites": tuple(map(longer, scenario.sites)),
        "truck": longer(scenario.truck),
        "drone": longer(scenario.drone),
    }
    if scenario.fleet is not None:
        changes["fleet"] = tuple(
            group.model_copy(
                update={
                    "truck": group.truck and longer(group.truck),
                    "drone": group.drone and longer(group.drone),
                }
            )
            for group in scenario.fleet
        )
    return scenario.model_copy(update=changes)
