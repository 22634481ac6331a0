"""The map of what an import would add."""

import functools
from typing import Any

from planner.files.intake.entry import Entry
from planner.files.intake.review import Review
from planner.geo.cluster import Cluster
from planner.model import InputError, Point, Scenario
from planner.modes.mode import Bounds
from planner.ui.extent import around, extent
from planner.ui.import_data.state import Pending
from planner.ui.map import show_map
from planner.ui.map.scene import build_scene

_NEW_COLOUR = "#0072b2"
_HEIGHT = 440
_KEY = "import-map"


def show_preview(
    state: Pending, review: Review, result: Scenario, placing: Entry | None, city: str | None
) -> None:
    """A click places the row that `placing` names."""
    scene = build_scene(result, None)
    _mark(scene, review, placing)
    bounds = _bounds(review, result, placing, city)
    # Placing a row must not move the map, unless the next one's suggestion is elsewhere.
    frame = str([*state.read, *(round(edge, 1) for edge in bounds)]), bounds
    on_click = functools.partial(state.place, placing.where) if placing else None
    show_map(result, scene, _KEY, _HEIGHT, frame, on_click)


def _mark(scene: dict[str, Any], review: Review, placing: Entry | None) -> None:
    new = {entry.fields["id"]: entry for entry in review.good if entry.group == "sites"}
    marks = [mark for mark in scene["sites"] if not (mark["id"] in new and new[mark["id"]].doubt)]
    if new and review.scenario.sites:
        scene["legend"].append({"label": "New", "kind": "customer", "colour": _NEW_COLOUR})
        marks = [mark | {"colour": _NEW_COLOUR} if mark["id"] in new else mark for mark in marks]
    doubtful = [
        {
            "id": entry.where,
            "kind": "customer",
            "at": at,
            "state": "unserved",
            "caption": entry.title if entry is placing else "",
            "tip": [entry.title, entry.misplaced or entry.doubt],
        }
        for entry in review.entries
        if (entry.misplaced or entry.doubt) and (at := entry.suggestion or entry.point)
    ]
    scene["sites"] = marks + doubtful
    if doubtful:
        scene["legend"].append({"label": "Doubtful", "kind": "customer", "state": "unserved"})


def _bounds(review: Review, result: Scenario, placing: Entry | None, city: str | None) -> Bounds:
    """Round the bulk of the sites: a stray would shrink them to a dot."""
    if result.coordinates == "plane":
        return extent(result)
    new = [entry.point for entry in review.good if entry.point and entry.group == "sites"]
    points = new or review.points
    if not points:
        middle = (placing and placing.suggestion) or _whereabouts(review, city)
        return around(middle) if middle else extent(result)
    bulk = Cluster.of(points)
    shown = [*review.points, *([placing.suggestion] if placing and placing.suggestion else [])]
    near = [point for point, held in zip(shown, bulk.holds(shown), strict=True) if held]
    return _extent_of(near)


def _whereabouts(review: Review, city: str | None) -> Point | None:
    try:
        return review.whereabouts(city)
    except InputError:  # Planning tells of the missing city.
        return None


def _extent_of(points: list[Point]) -> Bounds:
    sites = [
        {"id": str(number), "kind": "stop", "lon": lon, "lat": lat}
        for number, (lon, lat) in enumerate(points)
    ]
    return extent(Scenario.model_validate({"sites": sites}))
