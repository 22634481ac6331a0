"""The legend: one entry for each thing that is really on the map."""

from collections.abc import Iterator
from typing import Any

from planner.model import Scenario
from planner.ui.operations import KIND_NAMES, operation_of

Entry = dict[str, Any]

MOST_NAMED = 12
_LOADED = {"customers": "With a parcel", "parcels": "With a parcel", "trips": "With passengers"}
_MARKED = {"number": "Driven", "flown": "Flown", "late": "Late", "locked": "Locked", "done": "Done"}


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
    # A truck stands for the drones that are a shade of it.
    several = sum(vehicle["kind"] == "truck" for vehicle in scene["vehicles"]) > 1
    named = [each for each in busy if each["truck"] is None or not several]
    for vehicle in named if len(named) <= MOST_NAMED else ():
        line = "drive" if vehicle["kind"] == "truck" else "loaded"
        route = {} if vehicle["truck"] else {"route": vehicle["id"]}
        yield {"label": vehicle["name"], "line": line, "colour": vehicle["colour"], **route}
    drawn = {step.get("line") for step in steps}
    yield from ({"label": name, "line": line} for line, name in names.items() if line in drawn)
    if any(request["failed"] for request in scene["requests"]):
        yield {"label": "Job not served", "line": "failed"}
    elif scene["requests"]:
        waiting = "Request" if operation_of(scenario).jobs == "trips" else "Job"
        yield {"label": "Declined" if scene["vehicles"] else waiting, "line": "request"}
    if any(step.get("low") for step in steps):
        yield {"label": "Low battery", "warning": True}
    if scene["conflicts"]:
        yield {"label": "Drones too near", "conflict": True}


def _places(scene: dict[str, Any]) -> Iterator[Entry]:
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
    for key, name in _MARKED.items():
        if marked := next((site for site in scene["sites"] if site.get(key)), None):
            yield {"label": name, "kind": marked["kind"], key: 1}
            kinds -= {"customer"} if key in ("number", "flown") else set()
    yield from ({"label": name, "kind": kind} for kind, name in KIND_NAMES.items() if kind in kinds)
    for timed in sorted(
        {zone["active"] is not None for zone in scene["zones"] if not zone["idle"]}
    ):
        yield {"label": "No flying at times" if timed else "No flying", "timed": timed}
