"""The planning screen, used as a planner uses it."""

import json
import math
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from planner import Scenario, check, load, load_plan
from planner.files.native import to_bytes

ODD_NAME = "<img src=x onerror=alert(1)> {{ ${7*7} **Ana** _1"


def village(**fields):
    """Four customers in open country. The heavy one must go by truck."""
    customers = [
        {"id": "north", "lon": 5.12, "lat": 52.11, "weight_kg": 1, "name": ODD_NAME},
        {"id": "heavy", "lon": 5.16, "lat": 52.09, "weight_kg": 9},
        {"id": "south", "lon": 5.13, "lat": 52.07, "weight_kg": 1, "windows": [["08:00", "10:00"]]},
        {"id": "west", "lon": 5.08, "lat": 52.09, "weight_kg": 1},
    ]
    return Scenario.model_validate(
        {
            "name": "Village",
            "sites": [
                {"id": "hub", "kind": "depot", "lon": 5.12, "lat": 52.09},
                *({**customer, "kind": "customer"} for customer in customers),
            ],
            "truck": {"travel": "manhattan", "speed_kmh": 25, "service_min": 2},
            "drone": {"count": 1, "speed_kmh": 60, "payload_kg": 2, "service_min": 1}
            | {"battery": {"model": "endurance", "minutes": 30}},
            **fields,
        }
    )


def site(scenario, site_id):
    return next(each for each in scenario.sites if each.id == site_id)


def download(screen, label):
    with screen.page.expect_download() as started:
        screen.press(label)
    return Path(started.value.path())


def test_from_the_first_drag_to_geojson(screen):
    screen.open()
    screen.map.wait_for_function("document.body.dataset.streets === 'true'")
    expect(screen.figure("Saved against truck alone")).to_contain_text("%")
    scene = screen.scene
    depot = next(each for each in scene["sites"] if each["kind"] == "depot")
    depot_was = screen.pixel(depot["at"])
    customer = min(scene["sites"], key=lambda each: each["at"][1])
    circle = next(zone for zone in scene["zones"] if "radius" in zone)

    start = screen.pixel(customer["at"])
    screen.drag(start, 6, -14)
    assert screen.pixel_of(customer["id"]) == pytest.approx((start[0] + 6, start[1] - 14), abs=1.5)
    expect(screen.status).to_contain_text(f"Moved {customer['id']}")

    lon, lat = circle["at"]
    rim = screen.pixel((lon + circle["radius"] / 111_320 / math.cos(math.radians(lat)), lat))
    screen.drag(rim, 10, 0)
    screen.enter("Drones on each truck", "3")
    assert screen.pixel(depot["at"]) == pytest.approx(depot_was, abs=1), "the view jumped"

    screen.press("Download")
    features = json.loads(download(screen, "Plan for maps (GeoJSON)").read_text())["features"]
    by_id = {feature["properties"].get("id"): feature for feature in features}
    scenario = load(download(screen, "Scenario (JSON)"))
    moved = site(scenario, customer["id"]).point
    assert moved[1] > customer["at"][1]
    assert by_id[customer["id"]]["geometry"]["coordinates"] == pytest.approx(moved)
    assert by_id[circle["id"]]["properties"]["radius_m"] > circle["radius"] + 100
    assert "drone-3" in {feature["properties"].get("vehicle") for feature in features}
    assert check(scenario, load_plan(download(screen, "Plan (JSON)"))) == []


def test_a_day_is_built_from_an_empty_map_across_the_date_line(screen):
    screen.open(village())
    screen.press("Open…")
    screen.page.get_by_label("Latitude, longitude").fill("-16.8, 180")
    with screen.editing():
        screen.press("Start empty")
    expect(screen.panel).to_contain_text("There is no depot")

    x, y = screen.pixel((180, -16.8))
    screen.use_tool("Depot")
    screen.click((x - 90, y))
    screen.use_tool("Customer")
    for offset in ((90, 60), (90, -60), (-90, 90)):
        screen.page.mouse.click(x + offset[0], y + offset[1])  # Faster than the plans come.
    screen.wait_for_plan("scene.sites.length === 4")
    screen.use_tool("No-fly circle")
    screen.drag((x, y - 100), 30, 0)
    screen.enter("No flying during", "9-10.30")
    screen.use_tool("No-fly area")
    for corner in ((-30, 20), (40, 20), (0, 120), (-30, 20)):
        screen.click((x + corner[0], y + corner[1]))
    screen.drag((x + 20, y + 70), 25, 0)  # The middle of an edge becomes a corner.
    screen.use_tool("Delete")
    screen.click((x - 90, y + 90))

    scenario = screen.saved()
    assert [each.lon > 0 for each in scenario.sites] == [True, False, False]
    assert scenario.zones[0].active == ((60, 150),)
    assert len(scenario.zones[1].polygon) == 4
    expect(screen.status).to_contain_text("Plan ready")


def test_explaining_forcing_and_undoing(screen):
    screen.open(village())
    screen.click(screen.pixel_of("heavy"))
    expect(screen.panel).to_contain_text("9 kg")
    assert screen.saved() == village(), "looking changed the scenario"
    expect(screen.page.locator(".shapelayer path").first).to_be_attached()

    with screen.editing():
        screen.panel.get_by_text("Drone", exact=True).click()
    expect(screen.status).to_contain_text("Forced heavy onto a drone. 1 more parcel unserved")
    expect(screen.figure("Not served")).to_contain_text("1")
    with screen.editing():
        screen.press("Undo")
    assert site(screen.saved(), "heavy").serve_by == "any"
    expect(screen.panel.get_by_role("radio", name="Either")).to_be_checked()
    with screen.editing():
        screen.press("Redo")
    assert site(screen.saved(), "heavy").serve_by == "drone"

    screen.click(screen.pixel_of("north"))
    expect(screen.panel.locator("h2")).to_contain_text(ODD_NAME)
    expect(screen.map.locator(".tip")).to_contain_text(ODD_NAME)
    screen.field("Delivery windows").fill("soon")
    screen.page.keyboard.press("Enter")
    expect(screen.page.get_by_text('"soon" is not a time window')).to_be_visible()
    expect(screen.field("Delivery windows")).to_have_value("")


def test_the_timeline_selects_on_the_map_and_the_day_plays(screen):
    fair = {"id": "fair", "lon": 5.15, "lat": 52.11, "radius_m": 300, "active": [[0, 3]]}
    screen.open(village(zones=[fair]))
    expect(screen.figure("Saved against truck alone")).to_contain_text("%")
    bars = screen.page.locator('.barlayer .point path[style*="rgb(230, 159, 0)"]')
    expect(bars.first).to_be_attached()
    hours = "document.querySelector('.js-plotly-plot')?.layout?.xaxis.range.join()"
    whole_day = screen.page.evaluate(hours)
    screen.page.get_by_label("Zoom out", exact=True).click()
    screen.page.wait_for_function(f"{hours} !== '{whole_day}'")
    zoomed = screen.page.evaluate(hours)
    thin = [box for bar in bars.all() if (box := bar.bounding_box())["height"] < 10]
    flight = max(thin, key=lambda box: box["width"])
    screen.page.mouse.click(
        flight["x"] + flight["width"] / 2, flight["y"] + flight["height"] / 2, delay=50
    )
    screen.wait_for_plan("scene.selected?.kind === 'flight'")
    expect(screen.panel).to_contain_text("of the battery is left")
    expect(screen.page.locator(".shapelayer path")).to_be_attached()
    assert screen.page.evaluate(hours) == zoomed, "the selection undid the zoom"

    screen.map.get_by_label("Time", exact=True).fill("1")
    assert screen.map.evaluate("skyhaul.zonesOff") == []
    screen.map.evaluate("void (window.sceneBefore = skyhaul.scene)")
    screen.map.get_by_label("Play the day").click()
    screen.map.wait_for_function("skyhaul.zonesOff.includes('fair')")
    assert screen.map.evaluate("sceneBefore === skyhaul.scene"), "playing reached the server"


def test_a_fleet_is_set_up_and_one_order_and_one_truck_are_picked_out(screen):
    orders = [
        {"id": f"{n:03}", "kind": "customer", "lon": 5.1 + n % 4 / 50, "lat": 52 + n // 4 / 80}
        for n in range(12)
    ]
    orders[0]["truck"], orders[7]["name"] = "truck-1", "João"
    screen.open(village(sites=orders, truck={"count": 2, "travel": "manhattan", "speed_kmh": 25}))
    screen.use_tool("Depot")
    x, y = screen.pixel_of("005")
    screen.click((x + 4, y))  # On a customer, as every click is in a crowded town.
    screen.unfold("Drone")
    screen.choose("Model", "Matternet M2")
    expect(screen.page.get_by_text("not checked with the maker")).to_be_visible()

    finder = screen.map.get_by_label("Find a place")
    finder.fill("joaox")
    finder.press("Backspace")  # Not for the selected depot.
    finder.press("Enter")
    expect(screen.panel.locator("h2")).to_contain_text("Customer · 007")
    screen.choose("Pinned to", "Truck 2")
    screen.enter("Delivery windows", "9-9.30, 14-15")
    saved = screen.saved()
    assert (len(saved.sites_of("depot")), saved.drone.payload_kg) == (1, 2)
    assert site(saved, "007").windows == ((60, 90), (360, 420))

    order = screen.routes.get_by_role("treeitem", selected=True)
    expect(order).to_have_attribute("title", re.compile("João.*Window 09:00–09:30, 14:00", re.S))
    assert screen.map.evaluate("skyhaul.chosen") == ["truck-2"]
    screen.routes.get_by_role("button", name="Truck 1", exact=True).click()
    expect(order).to_have_count(0)
    assert screen.map.evaluate("skyhaul.chosen") == ["truck-1"]


def test_a_long_search_can_be_stopped_or_overtaken_by_an_edit(screen):
    screen.open()  # A village's search ends by itself.
    screen.unfold("Advanced")
    screen.page.get_by_label("Improve searches for (s)").fill("3000")
    screen.page.keyboard.press("Enter")
    screen.press("Improve")
    expect(screen.status).to_contain_text("best plan so far")
    screen.press("Stop")
    expect(screen.status).to_contain_text("stopped early")

    screen.press("Improve")
    expect(screen.status).to_contain_text("best plan so far")
    screen.drag(screen.pixel_of("c1"), 6, 0)
    expect(screen.status).to_contain_text("Moved c")


def test_files_are_opened_or_refused_with_their_faults(screen):
    def upload(name, content):
        file = {"name": name, "mimeType": "application/json", "buffer": content}
        screen.page.locator("input[type=file]").set_input_files(file)

    screen.open(village())
    screen.press("Open…")
    upload("bad.json", b'{"drone": {"sped_kmh": 3}}')
    expect(screen.page.get_by_text('Did you mean "speed_kmh"?')).to_be_visible()

    sites = [
        {"id": name, "kind": kind, "x": x, "y": x % 700}
        for name, kind, x in (("a", "depot", 0), ("b", "customer", 900), ("c", "customer", 2000))
    ]
    matrix = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    plane = Scenario(
        coordinates="plane", sites=sites, truck={"matrix_min": matrix}, drone={"count": 0}
    )
    upload("plane.json", to_bytes(plane))
    expect(screen.figure("Finish")).to_have_text("08:10")
    screen.wait_for_plan("scene.sites.length === 3")
    screen.use_tool("Customer")
    screen.click(screen.pixel((1200, 500)))
    expect(screen.page.get_by_text("no row for a new place")).to_be_visible()
    screen.use_tool("Delete")
    screen.click(screen.pixel_of("b"))
    expect(screen.figure("Finish")).to_have_text("08:07")


def test_work_survives_a_second_tab_a_broken_disk_and_a_killed_server(new_screen, server):
    first, second = new_screen().open(village()), new_screen()
    second.page.goto(first.page.url)
    second.wait_for_plan()
    first.enter("Drones on each truck", "2")
    second.enter("Drones on each truck", "4")
    expect(second.page.get_by_text("Your latest changes are not saved")).to_be_visible()
    with second.editing():
        second.press("Keep mine as a copy")
    second.page.wait_for_url(lambda url: url != first.page.url)
    assert (first.saved().drone.count, second.saved().drone.count) == (2, 4)
    second.page.close()

    path = server.library.path
    aside = path.rename(path.with_suffix(".aside"))
    path.mkdir()  # Not even root can write a database there.
    first.enter("Drones on each truck", "3")
    assert load(download(first, "Download my version")).drone.count == 3
    path.rmdir()
    aside.rename(path)
    first.press("Try saving again")
    expect(first.page.get_by_text("Your latest changes are not saved")).to_be_hidden()

    server.kill()
    server.start()
    first.page.reload()
    expect(first.page.get_by_label("Drones on each truck", exact=True)).to_have_value("3")
