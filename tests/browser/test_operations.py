"""Editing the fixed route, rooftop delivery and air taxis on the map."""

import functools
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from planner import Scenario

TILE = b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "image/svg+xml")
        self.end_headers()
        self.wfile.write(TILE)

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def server_settings():
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as tiles:
        threading.Thread(target=tiles.serve_forever, daemon=True).start()
        yield {
            "SKYHAUL_TILES": f"http://127.0.0.1:{tiles.server_port}/{{z}}/{{x}}/{{y}}.svg",
            "SKYHAUL_TILES_CREDIT": "Tiles of <our> own",
        }
        tiles.shutdown()


def place(site_id, kind, east, north, **fields):
    return {"id": site_id, "kind": kind, "lon": 5.1 + east / 100, "lat": 52 + north / 100, **fields}


def day(mode, *sites, **fields):
    return Scenario(
        mode=mode,
        sites=[place("hub", "depot", 0, 0), *sites],
        truck={"travel": "euclidean", "speed_kmh": 30},
        drone={"speed_kmh": 60, "battery": {"model": "range", "km": 20, "charge_min": 5}},
        **fields,
    )


def test_stops_are_placed_and_reordered(screen):
    stops = place("a", "stop", 2, 1), place("b", "stop", 4, 0)
    screen.open(day("fixed_route", *stops, place("c", "customer", 2, 2)))
    expect(screen.map.locator(".leaflet-tile-loaded").first).to_be_attached()
    expect(screen.map.get_by_text("Tiles of <our> own")).to_be_visible()
    expect(screen.routes).to_contain_text("Stands 2.2 min for 1 parcel")
    expect(screen.routes).to_contain_text("Not used")

    screen.use_tool("Stop")
    screen.click(screen.pixel((5.11, 52.005)))
    screen.enter("Turn in the route", "1")
    assert [stop.id for stop in screen.saved().sites_of("stop")] == ["stop-1", "a", "b"]
    expect(screen.figure("Unused stops")).to_have_text("2")


def test_a_roof_gets_its_parcels(screen):
    roofs = place("near", "rooftop", 3, 2), place("far", "rooftop", 6, 0)
    screen.open(day("rooftop", *roofs, jobs=[{"id": "one", "to": "near"}]))
    screen.use_tool("Roof")
    screen.click(screen.pixel((5.13, 52.005)))
    with screen.editing():
        screen.press("Add pickup")
    screen.enter("Pickup weight (kg)", "2.5")

    parcels = [(job.origin, job.destination, job.weight_kg) for job in screen.saved().jobs[1:]]
    assert parcels == [(None, "roof-1", 1), ("roof-1", None, 2.5)]
    expect(screen.figure("Sorties")).to_have_text("2")
    screen.press("Improve")  # A repair proves nothing.
    expect(screen.status).to_contain_text("Proven best")
    lines = {step.get("line") for step in screen.scene["vehicles"][0]["steps"]}
    assert lines >= {"loaded", "pickup", "empty"}


def test_a_request_is_two_clicks_and_a_time(screen):
    pads = place("a", "pad", 3, 2), place("b", "pad", 6, 0)
    jobs = [{"id": "long", "from": "a", "to": "b", "pickup": "10:00"}]
    screen.open(day("air_taxi", *pads, jobs=jobs))
    screen.use_tool("Request")
    screen.click(screen.pixel_of("a"))
    screen.click(screen.pixel((5.12, 52.015)))
    expect(screen.figure("Requests served")).to_have_text("2of 2")
    expect(screen.page.locator(".legend").get_by_text("Battery level")).to_be_attached()

    screen.enter("Pickup time", "10:01")
    assert [request["id"] for request in screen.scene["requests"]] == ["request-1"]
    screen.press("Close")
    expect(screen.routes).to_contain_text("1 request declined")


def test_switching_keeps_everything_and_generate_fills_the_view(screen):
    customer = place("c", "customer", 4, 3, windows=[["09:00", "10:00"]])
    before = day("truck_drone", customer)
    screen.open(before)
    screen.choose("Operation", "Fixed route")
    expect(screen.panel).to_contain_text("There is no stop")
    expect(screen.panel).to_contain_text("c: A fixed route has no delivery windows")
    with screen.editing():
        screen.press("Remove all delivery windows")
    expect(screen.panel).not_to_contain_text("delivery windows")
    with screen.editing():
        screen.press("Undo")
    screen.choose("Operation", "Rooftop delivery")
    assert screen.saved().sites == before.sites
    with screen.editing():
        screen.press("Make the customers roofs")
    expect(screen.figure("Sorties")).to_have_text("1")

    zoom = screen.map.evaluate("skyhaul.map.getZoom()")
    screen.map.get_by_role("button", name="Zoom in").click()
    screen.map.wait_for_function(f"skyhaul.map.getZoom() > {zoom} && !skyhaul.map._animatingZoom")
    screen.unfold("Generate a day")
    screen.field("Roofs").fill("12")
    with screen.editing():
        screen.press("Generate")
    roofs = screen.saved().sites_of("rooftop")
    in_view = functools.partial(screen.map.evaluate, "at => skyhaul.map.getBounds().contains(at)")
    assert len(roofs) == 12
    assert all(in_view([roof.lat, roof.lon]) for roof in roofs)
