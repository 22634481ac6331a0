"""The Export page, and the exported pages opened from disk."""

import json
import re
import zipfile

import pytest
from playwright.sync_api import expect

from benchmarks.browser import PATIENCE_MS
from planner.files.export import export
from tests.check import days
from tests.export.conftest import HOSTILE, awkward_day

pytestmark = pytest.mark.no_charts


@pytest.fixture
def open_offline(browser, tmp_path):
    context, faults = browser.new_context(offline=True), []

    def open_page(day, format):
        path = tmp_path / f"{format}.html"
        path.write_bytes(export(*day.models(), format))
        page = context.new_page()
        page.on("request", lambda it: it.url == path.as_uri() or faults.append(it.url))
        page.on("console", lambda it: it.type == "error" and faults.append(it.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(path.as_uri(), timeout=PATIENCE_MS)
        return page

    yield open_page
    context.close()
    assert faults == []


def test_the_report_draws_map_and_timeline_offline_and_shows_text_as_text(open_offline):
    page = open_offline(awkward_day(), "html")
    expect(page.locator("h1")).to_have_text(HOSTILE)
    expect(page.locator("#map .legendtext")).to_have_text(
        ["No flying", "Truck 1", "Drone 1", "Depot", "Customer", "Not served"]
    )
    expect(page.locator("#timeline .ytick").first).to_have_text("Truck 1")
    page.evaluate(
        """() => {
            const map = document.getElementById("map");
            const curveNumber = map.data.findIndex(it => it.marker?.symbol === "circle");
            Plotly.Fx.hover(map, [{curveNumber, pointNumber: 0}]);
        }"""
    )
    expect(page.locator("#map .hovertext")).to_contain_text(HOSTILE)
    expect(page.locator("b, img")).to_have_count(0)


def test_each_pilot_gets_a_printed_page(open_offline):
    day = days.air_taxi()
    day.scenario["drone"]["count"] = 2
    flown = day.steps("drone-1")
    second = {"id": "drone-2", "kind": "drone", "depot": "hub", "activities": flown[6:]}
    day.plan["vehicles"].append(second)
    del flown[6:]
    page = open_offline(day, "sheets")
    expect(page.locator("h1")).to_have_text(["Run sheet for Taxi 1", "Run sheet for Taxi 2"])
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == 2


def test_the_export_page_downloads_the_current_plan(screen):
    scenario, plan = awkward_day().models()
    many = [{"id": f"z{n}", "lon": 5.1 + n / 1000, "lat": 52.0, "radius_m": 20} for n in range(70)]
    page = screen.open(scenario.changed(zones=many), "export", plan).page
    expect(page.get_by_text("This plan is incomplete")).to_be_visible()
    expect(page.get_by_text("PX4's fence")).to_be_visible()
    page.get_by_text("ArduPilot", exact=True).click()
    expect(page.get_by_text("ArduPilot's fence")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Everything").click()
    archive = zipfile.ZipFile(download.value.path())
    assert json.loads(archive.read("plan.json")) == plan.to_dict()
    assert b"MIS_OPTIONS" in archive.read("missions/pilot-sheet.html")


def test_the_export_page_says_what_is_missing(screen):
    scenario, plan = days.truck_drone().models()
    page = screen.open(scenario, "export", plan).page
    expect(page.get_by_role("button", name="KML")).to_be_disabled()
    screen.open(scenario.changed(sites=scenario.sites[1:]), "export")
    expect(page.get_by_text("There is no depot")).to_be_visible()
