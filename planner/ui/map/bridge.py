"""Carries scenes to the map in the browser, and its events back.

The folium map is only a shell. It must be built afresh, and the same, on every run: any change in
it reloads the frame. All that changes travels as data to static/editor.js.
"""

import base64
import json
import time
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import folium
import streamlit as st
from folium.template import Template
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from planner.ui.map.backdrop import tiles
from planner.ui.session import token

Event = dict[str, Any]

PAINTED = "map-painted"
LONGEST_PAINTING_S = 2.0
_SENT_AHEAD = "map-sent-ahead"
_STATIC = Path(__file__).parent / "static"


class _Script(folium.MacroElement):
    _template = Template("{% macro script(this, kwargs) %}{{ this.code }}{% endmacro %}")

    def __init__(self, code: str) -> None:
        super().__init__()
        self.code = code

    def render(self, **_: Any) -> str:
        """streamlit-folium calls the macro itself. Folium would parse each scene as a template."""
        return ""


def show_scene(
    scene: dict[str, Any],
    key: str,
    height: int,
    on_event: Callable[[Event], None],
    *,
    on_plane: bool,
    stamp: Callable[[], str | None] = lambda: None,
    ahead: Callable[[], dict[str, Any] | None] = lambda: None,
) -> None:
    """`on_event` gets each event once and in order, before the page is drawn again.

    A `stamp` names the saved state in the scene. If a new session shows the same one, the edits
    that the old session left unanswered were never made, and the map sends them again.

    After events, `ahead` may give a scene to paint before the page is drawn again. The browser
    takes longer over the rest of the page than over the map, and does both on one thread.
    """
    session = token()
    answered = st.session_state.setdefault(f"{key}-answered", {"client": "", "number": 0})

    def take(value: dict[str, Any]) -> bool:
        if value.get("session") != session:
            return False
        if value["client"] != answered["client"]:
            answered.update(client=value["client"], number=0)
        events = [
            event for event in value.get("events", ()) if event["number"] > answered["number"]
        ]
        for event in events:
            answered["number"] = event["number"]
            on_event(event)
        return bool(events)

    drawn = False

    # As a fragment's, the map's messages wait their turn. They would otherwise cut short the run
    # that answers a button's press.
    @st.fragment
    def draw() -> None:
        nonlocal drawn
        if (latest := ahead() if drawn else scene) is None:
            st.rerun()
        receipt = {**answered, "session": session, "stamp": stamp(), "ahead": drawn}
        data = _packed({**latest, "answered": receipt})
        st.session_state[_SENT_AHEAD] = time.monotonic() if drawn else None
        drawn = True
        group = folium.FeatureGroup()
        _Script(f"window.editor.then(editor => editor.receive('{data}'));").add_to(group)
        value = st_folium(
            _shell(on_plane),
            key=key,
            height=height,
            use_container_width=True,
            returned_objects=[],
            feature_group_to_add=group,
            render=False,
            on_change=lambda: take(st.session_state[key] or {}),
        )
        if take(value or {}):  # A newer run cut the callback short.
            st.rerun()
        if (value or {}).get("painted"):
            st.session_state[PAINTED] = True

    draw()


def has_painted_a_plan() -> bool:
    """Whether this tab's map has said so."""
    return PAINTED in st.session_state


def is_painting() -> bool:
    """Whether a scene has gone ahead. The map asks for the rest of the page once it is painted."""
    sent_at = st.session_state.get(_SENT_AHEAD)
    return sent_at is not None and time.monotonic() - sent_at < LONGEST_PAINTING_S


def _shell(on_plane: bool) -> folium.Map:
    # Declaring a component is how Streamlit serves a folder; it must happen during a run.
    folder = f"../{declare_component('files', path=_STATIC).name}"
    shell = folium.Map(
        (0, 0),
        zoom_start=2,
        tiles=None,
        crs="Simple" if on_plane else "EPSG3857",
        double_click_zoom=False,
        box_zoom=False,
        track_resize=False,
        zoom_snap=0.1,
        wheel_px_per_zoom_level=90,
        minZoom=-24 if on_plane else 1,
        maxZoom=19,
    )
    shell.default_js = [("leaflet", f"{folder}/leaflet/leaflet.js")]
    shell.default_css = [
        (name, f"{folder}/{name}") for name in ("leaflet/leaflet.css", "editor.css", "routes.css")
    ]
    _Script(
        f"window.editor = import('{folder}/editor.js').then(({{ Editor }}) => "
        f"window.skyhaul = new Editor(map_div, {_as_script(None if on_plane else tiles())}));"
    ).add_to(shell)
    return shell


def _as_script(data: object) -> str:
    """Base 64, because Jinja, streamlit-folium and the browser would each read users' text."""
    return f"JSON.parse(atob('{base64.b64encode(_json(data)).decode()}'))"


def _packed(scene: dict[str, Any]) -> str:
    """Compressed too, since those three scan and copy it many times on its way."""
    return base64.b64encode(zlib.compress(_json(scene), 1)).decode()


def _json(data: object) -> bytes:
    return json.dumps(data, allow_nan=False, separators=(",", ":")).encode()
