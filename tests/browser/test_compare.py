import csv
import zipfile

import pytest
from playwright.sync_api import expect

import planner
from benchmarks.browser import choose
from tests.browser.widgets import button, download
from tests.compare.cases import random_day
from tests.explain.days import round_trip, round_trip_plan


def set_most(page, most):
    """Moves the upper end of the range down from 5, as the keyboard does."""
    handle = page.get_by_role("slider").last
    for count in range(4, most - 1, -1):
        handle.press("ArrowLeft")
        expect(page.get_by_test_id("stSliderThumbValue").last).to_have_text(str(count))


def compare(page):
    button(page, "Compare").click()
    expect(page.get_by_role("heading", name="Side by side")).to_be_visible()


def table_of(page):
    return list(csv.DictReader(download(page, "Download table").read_text().splitlines()))


def test_a_sweep_from_the_click_to_the_adopted_plan(screen, page):
    day = random_day("truck_drone")
    screen.open(day, "compare")
    compare(page)
    expect(page.get_by_text("running cost is lowest with")).to_be_visible()
    expect(page.get_by_role("main").locator(".gtitle")).to_have_text(
        ["Finish", "Running cost (USD)", "Gain from each further drone"]
    )
    expect(page.get_by_text("reported, not optimised").first).to_be_visible()
    table = table_of(page)
    finishes = [float(line["objective"]) for line in table]
    assert [line["drones"] for line in table] == list("012345")
    assert finishes == sorted(finishes, reverse=True)
    assert len(zipfile.ZipFile(download(page, "Download all plans")).namelist()) == 7

    choose(page, "Right plan", "3 drones")
    right = page.locator(".st-key-side-Right")
    expect(page.get_by_role("main").get_by_text("Drone 5", exact=True)).to_have_count(0)
    expect(page.get_by_role("main").get_by_text("Drone 3", exact=True)).to_be_visible()
    for side in range(2):
        expect(page.frame_locator("iframe").nth(side).locator(".leaflet-container")).to_be_visible()
    plan = planner.load_plan(download(right, "Download plan"))
    assert (plan.drones, planner.check(day, plan)) == (3, [])

    page.get_by_text("Rates for cost").click()
    page.get_by_label("Drone, per day").fill("1015")
    page.get_by_label("Currency").fill("CLP")
    button(page, "Apply rates").click()
    expect(page.get_by_text("The running cost is lowest with 0 drones")).to_contain_text("CLP")
    assert float(table_of(page)[1]["money"]) == pytest.approx(float(table[1]["money"]) + 1000)

    page.locator(".st-key-use-Right").get_by_role("button").first.click()
    expect(page.get_by_text("Drone count: 1 → 3")).to_be_visible()
    button(page, "Change this scenario").click()
    expect(screen.figure("Finish")).to_contain_text(day.clock(plan.objective))
    assert (screen.saved().drone.count, screen.saved().rates.drone_per_day) == (3, 1015)

    screen.wait_for_plan()
    screen.enter("Trucks at each depot", "2")
    page.get_by_role("link", name="Compare").click()
    warning = page.get_by_role("alert").filter(has_text="Out of date")
    expect(warning).to_contain_text("with 14 parcels")
    expect(warning).to_contain_text("Truck count: 1 → 2")
    expect(page.locator(".st-key-use-Right").get_by_role("button").first).to_be_disabled()


def test_a_row_without_the_zones_is_taken_in_a_copy(screen, page, server):
    zone = {"id": "park", "x": 3000, "y": 3000, "radius_m": 500}
    screen.open(random_day("truck_drone").changed(name="Zoned", zones=[zone]), "compare")
    set_most(page, 1)
    choose(page, "Also vary", "Zones on and off")
    compare(page)
    page.locator(".st-key-use-Right").get_by_role("button").first.click()
    expect(page.get_by_text("1 no-fly zone removed: park")).to_be_visible()
    button(page, "Use it in a copy").click()
    expect(page.get_by_role("heading", name="Zoned (copy)")).to_be_visible()
    saved = [server.library.load(entry.id).scenario for entry in server.library.entries()]
    zones = {each.name: len(each.zones) for each in saved if "Zoned" in each.name}
    assert zones == {"Zoned": 1, "Zoned (copy)": 0}


def test_rows_appear_as_they_finish_and_stop_keeps_them(screen, page):
    screen.open(random_day("truck_drone"), "compare")
    choose(page, "Also vary", "Speed")
    page.get_by_label("Speed (km/h)", exact=True).fill("fast")
    button(page, "Compare").click()
    expect(page.get_by_text('"fast" is not a number')).to_be_visible()
    page.get_by_label("Speed (km/h)", exact=True).fill(",".join(map(str, range(40, 90))))
    button(page, "Compare").click()
    expect(page.get_by_role("main").locator(".gtitle").first).to_have_text(
        "Finish: darker is better"
    )
    button(page, "Stop").click()
    expect(page.get_by_text("Stopped after")).to_be_visible()
    assert 1 <= len(table_of(page)) < 300


@pytest.mark.parametrize(
    ("mode", "chart", "words"),
    [
        ("rooftop", "End of day", "“Flight score” stays at"),
        ("air_taxi", "Jobs served", "No saving is claimed"),
        ("fixed_route", "Standing at stops", "“Standing at stops” goes from"),
    ],
)
def test_each_operation_charts_what_changes(screen, page, mode, chart, words):
    screen.open(random_day(mode), "compare")
    set_most(page, 2)
    compare(page)
    expect(page.get_by_role("main").locator(".gtitle").first).to_have_text(chart)
    expect(page.get_by_text(words)).to_be_visible()


def test_two_saved_scenarios(screen, page, server):
    server.library.create(round_trip(name="Open sky"), round_trip_plan())
    zone = {"id": "**Air show**", "x": 3000, "y": 4000, "radius_m": 500}
    screen.open(round_trip(name="Closure", zones=[zone]), "compare")
    page.get_by_text("Two scenarios").click()
    expect(page.get_by_text("1 no-fly zone added: **Air show**")).to_be_visible()
    expect(page.get_by_text("Right against left")).to_be_visible()
    expect(page.get_by_text("later;")).to_be_visible()
    expect(page.locator("iframe")).to_have_count(2)
