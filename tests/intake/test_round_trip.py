"""What Skyhaul exports, it imports again."""

import pytest

from planner.files.export import geojson, kml, tables, workbook
from planner.files.native import to_bytes
from planner.model import InputError, Plan, Scenario
from tests.intake.imports import imported, remarks

NO_PLAN = Plan(mode="truck_drone", status="feasible", objective=0.0)
TEXTS = {"name": "=1+1 <b>ñ</b>", "phone": "+56 9 0012", "notes": "'Two'\nlines; \"quoted\""}
RING = [[5.0, 52.0], [5.1, 52.0], [5.1, 52.1], [5.0, 52.1]]
DAY = Scenario(
    sites=[
        {"id": "hub", "kind": "depot", "lon": 5.1, "lat": 52.1, "windows": [["07:00", "18:00"]]},
        {"id": "007", "kind": "customer", "lon": 5.123456789012, "lat": 52.09, **TEXTS}
        | {"weight_kg": 1.125, "windows": [[30.5, 60], ["23:00", "25:30"]], "serve_by": "drone"}
        | {"service_min": 0.0, "no_launch": True, "truck": "truck-1", "address": "-"},
        {"id": "ret", "kind": "customer", "lon": 5.13, "lat": 52.08, "truck": "van"}
        | {"pickup_kg": 8.5, "volume_l": 12.25, "ready": "02:30", "priority": 5, "skip_cost": 0.0}
        | {"late_min": 20.0, "visit": "Faro 12", "needs": ["cold", "tail lift"]},
        {"id": "Total", "kind": "stop", "lon": 5.2, "lat": 52.1, "name": "NA"},
        {"id": "-1", "kind": "rooftop", "lon": 5.2, "lat": 52.2},
        {"id": "2", "kind": "pad", "lon": 5.21, "lat": 52.2},
    ],
    jobs=[
        {"id": "drop", "to": "-1", "weight_kg": 2.0, "with": "trip"},
        {"id": "trip", "from": "2", "to": "hub", "pickup": "09:15", "notes": "@home"},
    ],
    zones=[
        {"id": "far", "lon": 9.0, "lat": 50.0, "radius_m": 600.125, "active": [[30, 90]]},
        {"id": "park", "polygon": RING, "holes": [[[5.02, 52.02], [5.02, 52.04], [5.04, 52.02]]]},
        {"id": "idle", "name": "Idle", "polygon": RING, "active": [], "notes": "Ask first"},
    ],
)
WRITERS = {
    "geojson": [geojson.write],
    "csv": [tables.jobs, tables.zones, tables.sites],
    "xlsx": [workbook.write],
    "scenario": [lambda scenario, _: to_bytes(scenario)],
}


def things(scenario):
    return scenario.sites, scenario.jobs, scenario.zones


@pytest.mark.parametrize("name", WRITERS)
def test_nothing_is_lost(name):
    files = [write(DAY, NO_PLAN) for write in WRITERS[name]]
    assert things(imported(*files)) == things(DAY)
    assert imported(*files, into=DAY) == DAY


def test_kml_brings_back_sites_jobs_and_near_zones():
    back = imported(kml.write(DAY, NO_PLAN))
    assert (back.sites[2:], back.jobs, back.zones) == (DAY.sites[2:], DAY.jobs, DAY.zones[1:2])
    assert dict(back.sites[1]) == dict(DAY.sites[1]) | {"lon": 5.12345679}


def test_geojson_brings_its_day_and_keeps_clock_times_in_another():
    late = DAY.changed(start="10:00", date="2026-08-01")
    content = geojson.write(late, NO_PLAN)
    assert (imported(content).start, imported(content).date) == (late.start, late.date)
    assert imported(content, into=Scenario()).zones[0].active == ((150, 210),)


def test_geojson_of_a_plane():
    plane = Scenario(coordinates="plane", sites=[{"id": "a", "kind": "depot", "x": 0, "y": 0}])
    content = geojson.write(plane, NO_PLAN)
    assert imported(content).sites == plane.sites
    with pytest.raises(InputError, match="don't mix"):
        imported(content, into=DAY)


def test_geojson_that_was_edited_is_read_like_any_other():
    edited = geojson.write(DAY, NO_PLAN).replace(b'"weight_kg": 1.125', b'"weight_kg": "2 kg"')
    assert imported(edited).sites[1].weight_kg == 2
    assert "changed since Skyhaul wrote it" in remarks(edited)


def test_a_schedule_is_no_list_of_sites():
    with pytest.raises(InputError, match="is a plan's schedule"):
        imported(tables.schedule(DAY, NO_PLAN))
