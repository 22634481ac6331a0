"""The map that can be edited, with the list of routes: its tools, and the scene that it is sent."""

import functools
from typing import Any

from planner.drawing.selection import Selection
from planner.explain import Caution, condensed
from planner.explain.words import job_noun, jobs_by_id, late_by
from planner.model import Plan, Scenario
from planner.model.plural import counted
from planner.modes import mode_of
from planner.modes.figures import lateness
from planner.ui.map.backdrop import streets
from planner.ui.map.bridge import has_painted_a_plan, show_scene
from planner.ui.map.routes import route_list
from planner.ui.map.scene import build_scene
from planner.ui.operations import KIND_NAMES, operation_of
from planner.ui.plan import events, replays, status, wind
from planner.ui.plan.inspector import subject_of
from planner.ui.plan.shown import Shown, remembered
from planner.ui.session import token
from planner.ui.workspace import Workspace, warm_up

KEY = "planning-map"
HEIGHT_PX = 500  # Until style.css fits it to the window.


def show(workspace: Workspace, shown: Shown) -> None:
    edits, coordinates = workspace.edits, shown.scenario.coordinates

    def new_routes() -> dict[str, Any] | None:
        nonlocal edits
        if edits == workspace.edits or coordinates != workspace.scenario.coordinates:
            return None
        edits = workspace.edits
        status.wait_for_quick_search(workspace)
        latest = Shown.of(workspace.planning)
        return _scene(workspace, latest) if latest.state == "current" else None

    show_scene(
        _scene(workspace, shown),
        KEY,
        HEIGHT_PX,
        functools.partial(events.handle, workspace),
        on_plane=coordinates == "plane",
        stamp=lambda: workspace.autosave.stamp,
        ahead=new_routes,
    )


def _streets(workspace: Workspace, shown: Shown) -> dict[str, str] | None:
    """A server that has just started paints the routes first, and then loads all the rest."""
    if has_painted_a_plan() or not (shown.plan and shown.plan.vehicles):
        warm_up.go_ahead.set()
    is_due = warm_up.go_ahead.is_set()
    return streets(shown.scenario, workspace.view_bounds, KEY) if is_due else None


def _scene(workspace: Workspace, shown: Shown) -> dict[str, Any]:
    scenario, selection, view = shown.scenario, workspace.selection, workspace.view
    scene: dict[str, Any] = {
        **_drawing(shown),
        "board": _board(shown),
        "state": shown.state,
        "edits": workspace.edits,
        "version": shown.version,
        "banner": _banner(shown),
        "wind": wind.box(scenario),
        "tools": _tools(scenario),
        "selected": selection and {**selection._asdict(), "jobs": selection.jobs(scenario)},
        "streets": _streets(workspace, shown),
        "frame": {
            "key": f"{token()}-{workspace.framings}",
            "bounds": workspace.focus,
            "view": view and view._asdict(),
        },
    }
    if fragile := replays.marks(shown):
        entry = {"label": "Fragile", "fragile": True}
        scene |= {"fragile": fragile, "legend": [*scene["legend"], entry]}
    return scene


def _drawing(shown: Shown) -> dict[str, Any]:
    if shown.plan is not None:
        return remembered(build_scene, shown.scenario, shown.plan)
    scene = build_scene(shown.scenario, None)
    if shown.on_screen is None:
        return scene
    earlier = remembered(build_scene, *shown.on_screen)
    return {**scene, "vehicles": earlier["vehicles"], "legend": earlier["legend"], "requests": []}


def _board(shown: Shown) -> dict[str, Any]:
    """The list beside the map."""
    planned, scenario = shown.on_screen, shown.scenario
    warnings = [
        {"kind": "warning", "reason": text, "target": _subject_named_in(text, shown.warnings)}
        for text in condensed(shown.warnings)
    ]
    return {
        **(remembered(route_list, *planned) if planned else {"routes": [], "unserved": []}),
        "late": planned and remembered(_late_jobs, *planned),
        "warnings": {
            "id": "warnings",
            "name": counted(len(shown.warnings), "warning"),
            "rows": warnings,
        },
        "by_hand": scenario.mode == "truck_drone",
        "locks": len(scenario.locks),
    }


def _late_jobs(scenario: Scenario, plan: Plan) -> dict[str, Any]:
    """All in one place, the latest first: in their routes they may be folded away."""
    jobs, late = jobs_by_id(scenario), lateness(scenario, plan)
    rows = [
        {
            "kind": "warning",
            "reason": f"{jobs[job].label} is {late_by(late[job])}.",
            "target": Selection.of_job(scenario, job)._asdict(),
        }
        for job in sorted(late, key=late.__getitem__, reverse=True)
    ]
    name = f"{counted(len(rows), job_noun(scenario))} late"
    return {"id": "late", "name": name, "brief": f"{len(rows):,} late", "alarm": True, "rows": rows}


def _subject_named_in(text: str, warnings: list[Caution]) -> dict[str, Any] | None:
    subject = next((subject_of(it) for it in warnings if text.startswith(it.text)), None)
    return subject and subject._asdict()


def _banner(shown: Shown) -> str | None:
    scenario = shown.scenario
    if not scenario.sites and scenario.truck.city is None:
        return "Move the map to your area. Then choose Depot above, and click where it is."
    if not scenario.sites_of("depot"):
        return "Choose Depot above, and click where the day starts."
    if mode_of(scenario).fixed_stops and not scenario.sites_of("stop"):
        return "Choose Stop above, and click each stop in turn."
    return "Planning…" if shown.state == "stale" else None


def _tools(scenario: Scenario) -> list[dict[str, str]]:
    tools = [("move", "Move", "Drag to move things; click one to see and edit it.")]
    for kind in mode_of(scenario).site_kinds:
        hint = f"Click the map to add a {KIND_NAMES[kind].lower()}. Esc ends."
        tools.append((kind, KIND_NAMES[kind], hint))
    if operation_of(scenario).jobs == "trips":
        tools.append(("request", "Request", "Click where the trip starts, then where it ends."))
    elif operation_of(scenario).jobs == "parcels":
        tools.append(("request", "Job", "Click where the parcel is, then where it must go."))
    tools += [
        ("circle", "No-fly circle", "Click the centre, or drag from the centre to the rim."),
        ("polygon", "No-fly area", "Click each corner, then the first one again. Esc cancels."),
        ("delete", "Delete", "Click what you want to delete. Esc ends."),
    ]
    return [dict(zip(("id", "label", "hint"), tool, strict=True)) for tool in tools]
