import io
import zipfile

import pytest

from planner import Plan, Scenario
from planner.files.export import FORMATS, export, run_sheets
from tests.check import days
from tests.check.test_under_way import held_up, rounds
from tests.export.conftest import HOSTILE


def tasks(day):
    scenario, plan = day.models()
    [sheet] = run_sheets.sheets(scenario, plan, run_sheets.crewed(scenario, plan))
    return [f"{line.time} {line.task}" for line in sheet.lines]


def test_a_sheet_says_which_wind_its_times_are_for():
    scenario, plan = days.with_halt().models()
    windy = scenario.changed(wind={"speed_kmh": 40, "from_deg": 270})
    assert "a wind of 40 km/h from 270°" in run_sheets.write(windy, plan).decode()
    assert b"a wind of" not in run_sheets.write(scenario, plan)


def test_a_drivers_sheet_has_the_days_work_in_order():
    assert tasks(days.with_halt()) == [
        "08:00 Load",
        "08:00 Drive to the next halt",
        "08:06 Wait until 08:08",
        "08:08 Launch Drone 1 to b",
        "08:15 Deliver to a",
        "08:16 Recover Drone 1",
        "08:17 Drive to hub",
    ]


def test_a_stop_has_its_address_and_a_link_to_navigate_by(day):
    scenario, plan = day.models()
    [sheet] = run_sheets.sheets(scenario, plan, run_sheets.crewed(scenario, plan))
    assert [it.contact for it in sheet.lines if it.stop] == ["Café Øst 1\n2nd floor · +31 30 123"]
    page = export(scenario, plan, "sheets").decode()
    assert "destination=52.09000%2C5.12000" in page and ">52.09000, 5.12000</a>" in page
    assert "<a " not in export(*days.truck_drone().models(), "sheets").decode()


def test_a_re_plan_s_sheet_shows_what_is_done_and_the_delay():
    day = held_up(rounds("ab|c"), "van-1", 2, 25, 11)
    day.plan["kept_until"] = 11
    scenario, plan = day.models()
    [sheet] = run_sheets.sheets(scenario, plan, run_sheets.crewed(scenario, plan))
    assert [(it.task, it.is_done) for it in sheet.lines[:4]] == [
        ("Load for trip 1", True),
        ("Deliver to a", True),
        ("Delay until 08:37", False),
        ("Deliver to b", False),
    ]
    page = export(scenario, plan, "sheets").decode()
    assert "Planned again at 08:11" in page and page.count("<li>") == 1


def test_on_a_fixed_route_the_sheet_has_the_drones_launches():
    assert tasks(days.fixed_route())[2:7] == [
        "08:06 Wait until 08:26",
        "08:06 Launch Drone 1 to b",
        "08:14 Recover Drone 1",
        "08:16 Launch Drone 1 to c",
        "08:24 Recover Drone 1",
    ]


@pytest.mark.parametrize("format", ["sheets", "html"])
def test_pages_hold_no_markup_of_the_users(day, format):
    page = export(*day.models(), format).decode()
    assert "This plan is incomplete" in page
    assert "&lt;b&gt;" in page
    assert not any(tag in page for tag in (HOSTILE, "<img src=x", "</script><img"))


def test_the_zip_has_every_file_that_suits_the_plan(day):
    assert sorted(zipfile.ZipFile(io.BytesIO(export(*day.models(), "zip"))).namelist()) == [
        *("gpx/truck-1.gpx", "missions/drone-1-sortie-01.plan", "missions/missions.csv"),
        "missions/pilot-sheet.html",
        *("plan.geojson", "plan.html", "plan.json", "plan.kml", "plan.xlsx"),
        *("run-sheets.html", "run-sheets/truck-1.html"),
        *("scenario.json", "schedule.csv", "sites.csv", "zones.csv"),
    ]


@pytest.mark.parametrize("build", days.ONE_OF_EACH_MODE)
def test_a_day_on_a_plane_is_zipped_without_the_files_that_need_the_earth(build):
    names = zipfile.ZipFile(io.BytesIO(export(*build().models(), "zip"))).namelist()
    assert "plan.html" in names
    assert not any(name.endswith((".kml", ".gpx", ".plan")) for name in names)


@pytest.mark.parametrize("format", sorted(FORMATS.keys() - {"gpx", "plan"}))
def test_a_day_with_nothing_to_do_is_exported(format):
    hub = {"id": "hub", "kind": "depot", "lon": 5, "lat": 52}
    truck = {"id": "truck-1", "kind": "truck", "depot": "hub"}
    plan = Plan(mode="truck_drone", status="feasible", objective=0, vehicles=[truck])
    assert export(Scenario(sites=[hub]), plan, format)
