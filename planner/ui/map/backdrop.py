"""What lies behind the plan: map tiles, and a city's streets for when no tiles arrive."""

import html
import json
import os

from streamlit import runtime

from planner.geo.city import city_holding, load_city
from planner.geo.city.city import OSM_COPYRIGHT
from planner.geo.city.drawing import geojson
from planner.model import InputError, Scenario
from planner.modes.mode import Bounds
from planner.ui.extent import centre

OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
OPENSTREETMAP_CREDIT = "© OpenStreetMap contributors"

_last_drawing: tuple[object, bytes] = (None, b"")


def tiles() -> dict[str, str] | None:
    address = os.environ.get("SKYHAUL_TILES", OPENSTREETMAP).strip()
    if address.lower() in ("", "off"):
        return None
    credit = os.environ.get("SKYHAUL_TILES_CREDIT", OPENSTREETMAP_CREDIT)
    return {"address": address, "credit": _linked(credit)}


def streets(scenario: Scenario, bounds: Bounds, key: str) -> dict[str, str] | None:
    """Where the map fetches the streets from, once: they are too large to travel with a scene."""
    if scenario.coordinates == "plane" or not runtime.exists():
        return None
    points = [site.point for site in scenario.sites] or [centre(bounds)]
    city = scenario.truck.city if scenario.truck.travel == "roads" else city_holding(points)
    if city is None:  # The lines of a routing server need their credit too.
        on_server = scenario.truck.travel == "osrm"
        return {"address": "", "credit": _linked(OPENSTREETMAP_CREDIT)} if on_server else None
    try:
        content, credit = _encoded(geojson(city)), load_city(city).credit
    except InputError:  # Planning tells of the missing city.
        return None
    path = runtime.get_instance().media_file_mgr.add(content, "application/json", f"streets-{key}")
    return {"address": f"../..{path}", "credit": _linked(credit)}


def _linked(credit: str) -> str:
    """As HTML, with the link that OpenStreetMap's licence asks for."""
    link = f'<a href="{OSM_COPYRIGHT}" target="_blank" rel="noopener">OpenStreetMap</a>'
    return html.escape(credit).replace("OpenStreetMap", link, 1)


def _encoded(drawing: object) -> bytes:
    """The same city comes as the same object, so one encoding serves every rerun."""
    global _last_drawing
    known, content = _last_drawing
    if known is not drawing:
        content = json.dumps(drawing, separators=(",", ":")).encode()
        _last_drawing = drawing, content
    return content
