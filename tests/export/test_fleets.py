"""Groups, trips, breaks, lateness and the streets' credit, in every export."""

import csv
import io
import json
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

import planner
from planner.drawing.timeline import timeline_figure
from planner.examples import example
from planner.files.export import FORMATS, export, run_sheets
from planner.files.export.archive import download_name
from tests.check import fleet_days
from tests.explain.days import POWER, round_trip, round_trip_plan


def sheets_of(scenario, plan):
    return run_sheets.sheets(scenario, plan, run_sheets.crewed(scenario, plan))


def on_earth(format):
    """Lengths differ a little there, so these are written without the checker."""
    return FORMATS[format].write(*fleet_days.carrier().on_globe().models()).decode()


def test_a_van_s_sheet_has_its_trips_break_pickup_and_late_delivery():
    van, express = sheets_of(*fleet_days.carrier().models())
    assert van.summary == (
        "From hub to yard · 08:00 to 09:03 · 38.0 km · 5 parcels · 18.0 kg in all · "
        "8 kg to collect · 2 trips"
    )
    assert [(line.time, line.task, line.details, line.alert) for line in van.lines] == [
        ("08:00", "Load for trip 1", "4 parcels, 9 kg, 30 L", ""),
        (
            "08:00",
            "Launch Kite to b, then c",
            "b: 2 kg, 4 L; c: 1 kg, 6 L, priority 5; back 08:18",
            "",
        ),
        (
            "08:08",
            "Deliver to and collect from a and twin",
            "a: 5 kg, 20 L, collect 8 kg; twin: 1 kg, needs cold",
            "",
        ),
        ("08:12", "Drive to hub", "6.0 km, arrive 08:18", ""),
        ("08:18", "Recover Kite", "on the ground since 08:14", "Only 0.1% battery left"),
        ("08:19", "Break until 08:29", "10 min", ""),
        (
            "08:29",
            "Reload for trip 2",
            "1 parcel, 9 kg, 30 L, all ready by 08:34, first unload the 8 kg collected",
            "",
        ),
        ("08:45", "Deliver to d", "9 kg, 30 L, window 08:00–08:43", "2 min late"),
        ("08:47", "Drive to yard", "16.0 km, arrive 09:03", ""),
    ]
    assert [(it.stop, it.orders) for it in van.lines if it.orders] == [
        (None, ["b", "c"]),
        (1, ["a", "twin"]),
        (2, ["d"]),
    ]
    assert [[parcel.order for parcel in it.parcels] for it in van.lines if it.parcels] == [
        ["twin", "a", "c", "b"],
        ["d"],
    ]
    assert (van.vehicle, van.late, express.vehicle) == ("Van 1", 1, "Express 1")
    assert [line.task for line in express.lines] == ["Launch Express 1 to e", "Recover Express 1"]
    assert (len(van.warnings), express.warnings) == (1, [])


def test_a_sheet_warns_of_a_battery_that_lands_nearly_empty():
    scenario = round_trip(drone={"battery": {**POWER, "capacity_wh": 191}})
    for format in ("sheets", "html"):
        page = export(scenario, round_trip_plan(), format).decode()
        assert "lands at 08:13 with only 0.5% of its battery left" in page


def test_a_sheet_goes_by_the_matrix_s_kilometres():
    [sheet] = sheets_of(*fleet_days.by_matrix().models())
    assert "31.0 km" in sheet.summary


def test_the_schedule_marks_groups_lateness_and_skipped_orders():
    text = export(*fleet_days.carrier().models(), "csv").decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))

    def marked(column):
        return [(row["activity"], row["job"], row[column]) for row in rows if row[column]]

    assert marked("late_by_min") == [("serve", "d", "2.0")]
    assert marked("on_ground") == [("wait", "", "true")]
    assert marked("pickup_kg") == [("serve", "a", "8.0")]
    assert {row["group"] for row in rows} == {"van", "express", ""}
    assert (rows[-1]["activity"], rows[-1]["job"]) == ("skipped", "f")


def test_the_workbook_and_the_report_say_where_the_money_goes():
    scenario, plan = fleet_days.carrier().models()
    book = openpyxl.load_workbook(io.BytesIO(export(scenario, plan, "xlsx")))
    header, *_, whole_day = book["Costs"].values
    assert dict(zip(header, whole_day, strict=True))["Skipped orders"] == 12
    assert whole_day[-1] == pytest.approx(plan.objective)
    report = export(scenario, plan, "html").decode()
    for words in ("76.00 USD", "08:45, 2 min late", ">Skipped</h2>"):
        assert words in report
    assert "This plan is incomplete" not in report


def test_map_files_mark_a_late_delivery():
    sites = {
        it["properties"].get("id"): it["properties"]
        for it in json.loads(on_earth("geojson"))["features"]
    }
    assert (sites["d"]["late_by_min"], sites["d"]["ready"]) == (2, "08:34")
    assert (sites["f"]["status"], sites["twin"]["needs"]) == ("skipped", "cold")
    assert "<name>Served late</name>" in on_earth("kml")
    gpx = on_earth("gpx")
    for words in ("08:44 d (late)", "Collect 8 kg; Also twin", "Break 08:19–08:29; Reload 08:29"):
        assert words in gpx


def test_the_timeline_names_the_new_activities():
    chart = timeline_figure(*fleet_days.carrier().models())
    assert {"Break, reload or charge", "Late"} <= {it.name for it in chart.data}
    tips = [tip for trace in chart.data for tip in trace.hovertext or ()]
    assert "Stop 2: serving d, 2 min late<br>08:44–08:47" in tips
    assert "Reload at hub<br>08:29–08:34" in tips


def test_a_fleet_with_no_truck_is_exported():
    names = zipfile.ZipFile(
        io.BytesIO(export(*fleet_days.depot_drone().models(), "zip"))
    ).namelist()
    assert "run-sheets/express-1.html" in names


@pytest.mark.parametrize("format", ["geojson", "gpx", "kml", "html"])
def test_street_lines_carry_openstreetmap_s_credit(format):
    scenario = example("fixed_route")
    text = export(scenario, planner.solve(scenario, iterations=1), format).decode()
    assert "© OpenStreetMap contributors" in text
    assert "https://www.openstreetmap.org/copyright" in text
    if format == "gpx":  # The schema fixes this order.
        tags = [it.tag.rpartition("}")[2] for it in ElementTree.fromstring(text)[0]]
        assert tags == ["name", "desc", "copyright", "link"]
    if format != "html":
        assert "OpenStreetMap" not in on_earth(format)


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ({}, "plan.zip"),
        ({"name": "Ñuñoa: ../early", "date": "2026-07-01"}, "ñuñoa-early-2026-07-01-plan.zip"),
        ({"name": "Round 2026-07-01", "date": "2026-07-01"}, "round-2026-07-01-plan.zip"),
    ],
)
def test_downloads_are_named_after_the_day(fields, name):
    assert download_name(round_trip(**fields), "plan.zip") == name
