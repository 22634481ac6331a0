"""What is done on the map, as edits of the workspace. static/gestures.js sends the events."""

from collections.abc import Sequence

from planner.drawing.selection import Selection
from planner.explain.words import job_noun, vehicle_name
from planner.model import Job, Point, Scenario, Site, Zone
from planner.model.errors import some_of
from planner.ui.edits import jobs, locks, sites, zones
from planner.ui.edits.entries import Fields, position
from planner.ui.map.bridge import Event
from planner.ui.operations import KIND_NAMES
from planner.ui.plan import wind
from planner.ui.plan.forms import attempt
from planner.ui.workspace import Workspace
from planner.ui.workspace.state import View

INTERRUPTED = (
    "The connection was lost during your last change on the map. The map shows what is saved: "
    "if the change is missing, make it again."
)
_DELETE = {"site": sites.delete, "zone": zones.delete, "job": jobs.delete}


def handle(workspace: Workspace, event: Event) -> None:
    if event["type"] != "view":
        workspace.hold(event.get("seen"))
    match event:
        case {"type": "view", "bounds": [west, south, east, north], "centre": [x, y]}:
            workspace.view = View((west, south, east, north), (x, y), event["zoom"])
        case {"type": "select", "selected": selected}:
            workspace.selection = selected and Selection(**selected)
        case {"type": "interrupted"}:
            workspace.remark = INTERRUPTED
        case {"type": "undo"}:
            workspace.undo()
        case {"type": "redo"}:
            workspace.redo()
        case {"type": "add", "kind": kind, "at": [x, y]}:
            label = f"Added a {KIND_NAMES[kind].lower()}"
            if attempt(workspace, lambda scenario: sites.add(scenario, kind, (x, y)), label):
                workspace.selection = Selection("site", workspace.scenario.sites[-1].id)
        case {"type": "move", "ids": [first, *_] as ids, "at": [x, y]}:
            label = f"Moved {label_of(workspace.scenario, Selection('site', first))}"
            label += f" and {len(ids) - 1} more" if len(ids) > 1 else ""
            attempt(workspace, lambda scenario: sites.move(scenario, ids, (x, y)), label)
        case {"type": "circle", "at": [x, y], "radius": radius}:
            shape = {**position(workspace.scenario, (x, y)), "radius_m": float(f"{radius:.3g}")}
            _shape_zone(workspace, event.get("id"), shape)
        case {"type": "polygon", "rings": [outline, *holes]}:
            _shape_zone(workspace, event.get("id"), {"polygon": outline, "holes": holes})
        case {"type": "request", "ends": ends}:
            places: list[str | Point] = [end.get("id") or tuple(end["at"]) for end in ends]
            label = f"Added a {job_noun(workspace.scenario)}"
            if attempt(workspace, lambda day: sites.add_request(day, places), label):
                workspace.selection = Selection("job", workspace.scenario.jobs[-1].id)
        case {"type": "wind", "speed_kmh": speed_kmh, "from_deg": from_deg}:
            wind.change(workspace, speed_kmh, from_deg)
        case {"type": "forecast"}:
            wind.take_forecast(workspace)
        case {"type": "delete", "kind": kind, "id": entry_id}:
            delete(workspace, Selection(kind, entry_id))
        case _:
            _arrange(workspace, event)


def _arrange(workspace: Workspace, event: Event) -> None:
    """What is done in the list of routes. static/arrange.js sends it."""
    scenario, customers = workspace.scenario, event.get("jobs", [])
    who = some_of([label_of(scenario, Selection("site", it)) for it in customers])
    name = vehicle_name(scenario, event.get("vehicle", ""))
    match event:
        case {"type": "assign", "vehicle": vehicle}:
            label = f"Moved {who} to {name}"
            attempt(workspace, lambda day: locks.assign(day, customers, vehicle), label)
        case {"type": "insert", "vehicle": truck, "after": after, "before": before}:
            side, stop = ("after", after[-1:]) if after else ("before", before[:1])
            place = f"{side} {label_of(scenario, Selection('site', stop[0]))} " if stop else ""
            label = f"Put {who} {place}on {name}"
            attempt(
                workspace, lambda day: locks.insert(day, customers, truck, after, before), label
            )
        case {"type": "lock", "vehicle": truck, "stretch": stretch}:
            label = f"Locked {who} on {name}"
            attempt(workspace, lambda day: locks.lock(day, stretch, truck), label)
        case {"type": "unlock"}:
            attempt(workspace, lambda day: locks.unlock(day, customers), f"Unlocked {who}")
        case {"type": "unlock-all"}:
            attempt(workspace, locks.unlock_all, "Unlocked all stops")
        case {"type": "unpin"}:
            attempt(workspace, lambda day: locks.unpin(day, customers), f"Unpinned {who}")
        case {"type": "turn", "id": stop_id, "number": number}:
            label = f"Made {label_of(scenario, Selection('site', stop_id))} stop {number}"
            attempt(workspace, lambda day: sites.reorder_stop(day, stop_id, number), label)


def delete(workspace: Workspace, target: Selection) -> None:
    label = f"Deleted {label_of(workspace.scenario, target)}"
    attempt(workspace, lambda scenario: _DELETE[target.kind](scenario, target.id), label)
    if workspace.selection == target:
        workspace.selection = None


def entry_of(scenario: Scenario, target: Selection) -> Site | Zone | Job | None:
    groups: dict[str, Sequence[Site | Zone | Job]] = {
        "site": scenario.sites,
        "zone": scenario.zones,
        "job": scenario.jobs,
    }
    return next((entry for entry in groups.get(target.kind, ()) if entry.id == target.id), None)


def label_of(scenario: Scenario, target: Selection) -> str:
    entry = entry_of(scenario, target)
    return entry.label if entry else target.id


def _shape_zone(workspace: Workspace, zone_id: str | None, shape: Fields) -> None:
    if zone_id is not None:
        label = f"Changed {label_of(workspace.scenario, Selection('zone', zone_id))}"
        attempt(workspace, lambda scenario: zones.change(scenario, zone_id, shape), label)
    elif attempt(workspace, lambda scenario: zones.add(scenario, shape), "Added a no-fly zone"):
        workspace.selection = Selection("zone", workspace.scenario.zones[-1].id)
