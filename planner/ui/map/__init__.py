"""The map. The planning screen's editor is built on the same parts, in planner/ui/plan."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from planner.model import Point, Scenario
from planner.modes.mode import Bounds
from planner.ui.map.backdrop import streets
from planner.ui.map.bridge import Event, show_scene


def show_map(
    scenario: Scenario,
    scene: dict[str, Any],
    key: str,
    height: int,
    frame: tuple[str, Bounds] | None = None,
    on_click: Callable[[Point], object] | None = None,
    on_view: Callable[[Bounds], object] | None = None,
) -> None:
    """A map to look at and play. It moves to the `frame`'s bounds whenever its name changes.

    `on_click` gets (lon, lat), or (x, y), as a widget's callback. `on_view` gets the bounds once
    the user has moved the map.
    """

    def on_event(event: Event) -> None:
        if on_click is not None and event["type"] == "click":
            on_click((float(event["at"][0]), float(event["at"][1])))
        elif on_view is not None and event["type"] == "view":
            west, south, east, north = event["bounds"]
            on_view((west, south, east, north))

    name, bounds = frame or (str(scene["extent"]), scene["extent"])
    scene = scene | {
        "state": "current",
        "tools": [],
        "clickable": on_click is not None,
        "reportsView": on_view is not None,
        "streets": streets(scenario, bounds, key),
        "frame": {"key": name, "bounds": bounds},
    }
    # The frame has no height until it has loaded, and what lies below would jump under a click.
    with st.container(height=height, border=False, key=f"room-for-{key}"):
        show_scene(scene, key, height, on_event, on_plane=scenario.coordinates == "plane")
