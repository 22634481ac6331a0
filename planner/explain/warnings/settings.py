"""Keys that are valid, and don't do what they seem to."""

from collections.abc import Iterator

from planner.explain.warnings.caution import Caution
from planner.explain.words import vehicle_name
from planner.model import Group, Scenario, resolve_fleet
from planner.model.errors import some_of
from planner.model.groups import given_keys
from planner.model.units import span


def idle_settings(scenario: Scenario) -> Iterator[Caution]:
    for group in scenario.fleet or ():
        name = vehicle_name(scenario, group.id)
        for doubt in _of_group(scenario, group):
            yield Caution("setting", f"The group {name} {doubt}", name)
    drones = [kind.drone for kind in resolve_fleet(scenario).types]
    if any(len(it.heights_m or ()) > 1 for it in drones) and not any(
        it.separation_m for it in drones
    ):
        text = "The drones have no distance to keep, so all fly at their lowest height. Give one."
        yield Caution("setting", text, "heights")
    priced = [site for site in scenario.sites if site.skip_cost is not None]
    if priced and scenario.objective != "cost" and scenario.mode == "truck_drone":
        text = (
            "A skip cost counts only when the day is planned for the lowest cost, so these must "
            f"be served: {some_of([site.label for site in priced])}."
        )
        yield Caution("setting", text, "skip costs")


def _of_group(scenario: Scenario, group: Group) -> Iterator[str]:
    limited = scenario.drone.battery.model != "unlimited"
    own = group.drone.battery if group.drone and "battery" in given_keys(group.drone) else None
    if limited and own is not None and "model" not in own.model_fields_set:
        yield (
            "has a battery with no model. It replaces the scenario's whole battery, so it never "
            "runs out. Give its model and size too."
        )
    hours = [("shift", group.shift), *(("break", each.window) for each in group.breaks)]
    for noun, window in hours:
        if window is not None and window[1] < 0:
            yield (
                f"has a {noun}, {span(scenario, *window)}, that is over before the day starts at "
                f"{scenario.start}. Start the day earlier, or write tomorrow's 01:00 as 25:00."
            )
