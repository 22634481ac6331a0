"""What is done on the map, as edits of the workspace. static/gestures.js sends the events."""

from collections.abc import Sequence

from planner.drawing.selection import Selection
from planner.model import Job, Point, Scenario, Site, Zone
from planner.ui.edits import jobs, sites, zones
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
        case {"type": "move", "id": site_id, "at": [x, y]}:
            place = position(workspace.scenario, (x, y))
            label = f"Moved {label_of(workspace.scenario, Selection('site', site_id))}"
            attempt(workspace, lambda scenario: sites.change(scenario, site_id, place), label)
        case {"type": "circle", "at": [x, y], "radius": radius}:
            shape = {**position(workspace.scenario, (x, y)), "radius_m": float(f"{radius:.3g}")}
            _shape_zone(workspace, event.get("id"), shape)
        case {"type": "polygon", "rings": [outline, *holes]}:
            _shape_zone(workspace, event.get("id"), {"polygon": outline, "holes": holes})
        case {"type": "request", "ends": ends}:
            places: list[str | Point] = [end.get("id") or tuple(end["at"]) for end in ends]
            if attempt(workspace, lambda day: sites.add_request(day, places), "Added a request"):
                workspace.selection = Selection("job", workspace.scenario.jobs[-1].id)
        case {"type": "wind", "speed_kmh": speed_kmh, "from_deg": from_deg}:
            wind.change(workspace, speed_kmh, from_deg)
        case {"type": "forecast"}:
            wind.take_forecast(workspace)
        case {"type": "delete", "kind": kind, "id": entry_id}:
            delete(workspace, Selection(kind, entry_id))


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
