"""The legend: one entry for each thing that is really on the map."""

from collections.abc import Iterator
from typing import Any

from planner.drawing.colours import MOST_VEHICLES
from planner.explain.words import listed
from planner.model import Scenario
from planner.model.plural import counted
from planner.ui.operations import KIND_NAMES, operation_of

Entry = dict[str, Any]

MOST_CREWS = 30
MOST_IDLE_NAMED = 2
_LOADED = {"customers": "With a parcel", "parcels": "To a drop", "trips": "With passengers"}


def legend(scenario: Scenario, scene: dict[str, Any]) -> list[Entry]:
    return [*_lines(scenario, scene), *_places(scene)]


def _lines(scenario: Scenario, scene: dict[str, Any]) -> Iterator[Entry]:
    busy = [vehicle for vehicle in scene["vehicles"] if vehicle["steps"]]
    steps = [step for vehicle in busy for step in vehicle["steps"]]
    names = {
        "loaded": _LOADED[operation_of(scenario).jobs],
        "pickup": "From a pickup",
        "empty": "Flying empty",
    }
    # In a large fleet a truck stands for its drones. The timeline names every colour.
    named = [each for each in busy if len(busy) <= MOST_VEHICLES or each["truck"] is None]
    if len(named) > MOST_CREWS:
        named, names = [], {"drive": "Driving", **names}
    for vehicle in named:
        line = "drive" if vehicle["kind"] == "truck" else "loaded"
        crew = {"crew": vehicle["id"]} if len(named) > 1 else {}
        yield {"label": vehicle["name"], "line": line, "colour": vehicle["colour"], **crew}
    idle = [it["name"] for it in scene["vehicles"] if it["kind"] == "truck" and not it["steps"]]
    if idle:
        who = listed(idle) if len(idle) <= MOST_IDLE_NAMED else counted(len(idle), "truck")
        yield {"label": f"At the depot: {who}", "kind": "depot", "state": "unused"}
    drawn = {step.get("line") for step in steps}
    yield from ({"label": name, "line": line} for line, name in names.items() if line in drawn)
    if scene["requests"]:
        yield {"label": "Declined" if scene["vehicles"] else "Request", "line": "request"}
    if any(step.get("low") for step in steps):
        yield {"label": "Battery nearly spent", "warning": True}
    if scene["conflicts"]:
        yield {"label": "Drones too near", "conflict": True}


def _places(scene: dict[str, Any]) -> Iterator[Entry]:
    """What needs attention comes first: a long legend scrolls."""
    kinds = {site["kind"] for site in scene["sites"] if site.get("state") != "foreign"}
    states = {site.get("state"): site["kind"] for site in scene["sites"]}
    for state, name in (
        ("unserved", "Not served"),
        ("skipped", "Skipped"),
        ("unused", "Unused stop"),
        ("foreign", "Of another operation"),
    ):
        if state in states:
            yield {"label": name, "kind": states[state], "state": state}
    if any(site.get("late") for site in scene["sites"]):
        yield {"label": "Late", "kind": "customer", "late": True}
    yield from ({"label": name, "kind": kind} for kind, name in KIND_NAMES.items() if kind in kinds)
    for timed in sorted(
        {zone["active"] is not None for zone in scene["zones"] if not zone["idle"]}
    ):
        yield {"label": "No flying at times" if timed else "No flying", "timed": timed}
