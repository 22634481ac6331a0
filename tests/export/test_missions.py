"""Missions, against QGroundControl's plan format and the rules of PX4 and ArduCopter."""

import functools
import io
import json
import re
import zipfile

import numpy as np
import pytest
import shapely

import planner
from planner.examples import example
from planner.files.export import export
from planner.model import resolve_fleet
from tests.check import days, fleet_days
from tests.export.autopilot_rules import (
    DELAY,
    LAND,
    SPEED,
    TAKE_OFF,
    WAYPOINT,
    faults,
    metres,
    path_of,
)
from tests.export.conftest import HOSTILE
from tests.export.test_tables import rows_of

EITHER = pytest.mark.parametrize("autopilot", ["px4", "ardupilot"])
FLIGHT = [SPEED, WAYPOINT, LAND]


def exported(scenario, plan, autopilot):
    """The missions, which the autopilot must accept, their index and the pilot's sheet."""
    archive = zipfile.ZipFile(io.BytesIO(export(scenario, plan, "plan", autopilot)))
    index, sheet = rows_of(archive.read("missions.csv")), archive.read("pilot-sheet.html").decode()
    named = {"missions.csv", "pilot-sheet.html", *(row["file"] for row in index)}
    assert sorted(archive.namelist()) == sorted(named)
    documents = [json.loads(archive.read(row["file"])) for row in index]
    for document, row in zip(documents, index, strict=True):
        assert faults(document, autopilot, row["parameters"]) == set()
        assert faults(document, autopilot, sheet) == set()
    return documents, index, sheet


def missions(day, autopilot="px4"):
    return exported(*day.models(), autopilot)[:2]


def commands(document):
    return [item["command"] for item in document["mission"]["items"]]


def is_fenced(zone, document):
    """Whether one fence holds all of a polygon."""
    origin, fence = zone.polygon[0], document["geoFence"]
    area = shapely.Polygon(metres(zone.polygon, origin))
    rings = [[corner[::-1] for corner in it["polygon"]] for it in fence["polygons"]]
    circles = [(it["circle"]["center"][::-1], it["circle"]["radius"]) for it in fence["circles"]]
    return any(shapely.Polygon(metres(ring, origin)).covers(area) for ring in rings) or any(
        np.hypot(*metres(zone.polygon, centre).T).max() <= radius for centre, radius in circles
    )


def ragged(centre, radius_m, corners, seed):
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    radii = radius_m * np.random.default_rng(seed).uniform(0.9, 1, corners)
    return (centre + np.column_stack([np.cos(angles), np.sin(angles)]) * radii[:, None]).tolist()


@functools.cache
def solved(mode):
    scenario = example(mode)
    return scenario, planner.solve(scenario, iterations=50, seed=1)


@EITHER
@pytest.mark.parametrize("mode", ["truck_drone", "fixed_route", "rooftop", "air_taxi"])
def test_every_example_s_flights_are_in_missions_that_the_autopilot_accepts(mode, autopilot):
    scenario, plan = solved(mode)
    documents, index, _ = exported(scenario, plan, autopilot)
    flights = [step for it in plan.vehicles for step in it.activities if step.type == "fly"]
    assert sum(commands(document).count(LAND) for document in documents) == len(flights) > 0
    assert {point for it in flights for point in it.path} == {
        point for document in documents for point in path_of(document)
    }
    assert all(is_fenced(scenario.zones[0], document) for document in documents)
    assert not any("clearance" in row["warnings"] for row in index)


def test_the_rules_refuse_the_other_autopilot_s_mission(day):
    [for_px4], _ = missions(day, "px4")
    [for_ardupilot], _ = missions(day, "ardupilot")
    assert {"second take-off", "frame", "firmware"} <= faults(for_ardupilot, "px4", "")
    assert {"disarms at a landing", "fence is off"} <= faults(for_px4, "ardupilot", "MIS_OPTIONS")


@pytest.mark.parametrize(("autopilot", "climb"), [("px4", WAYPOINT), ("ardupilot", TAKE_OFF)])
def test_a_sortie_flies_out_serves_flies_back_and_hovers(day, autopilot, climb):
    day.scenario["cruise_height_m"] = 80
    [document], [row] = missions(day, autopilot)
    items = document["mission"]["items"]
    assert commands(document) == [TAKE_OFF, *FLIGHT, DELAY, climb, *FLIGHT]
    assert [item["doJumpId"] for item in items] == list(range(1, 10))
    assert all(len(item["params"]) == 7 for item in items)
    customer = day.site("b")
    assert items[2]["params"][4:] == [customer["lat"], customer["lon"], 80]
    assert items[1]["params"][1] == pytest.approx(120 / 3.6)
    assert (items[4]["params"][0], items[7]["params"][0]) == (60, 60)
    assert (row["file"], row["start"], row["jobs"]) == ("drone-1-sortie-01.plan", "08:01:00", "b")


def test_a_mission_has_the_keys_of_one_that_qgroundcontrol_wrote(day, public_data):
    sample = json.loads((public_data / "geo/plan/qgroundcontrol_sample.plan").read_text())
    [document], _ = missions(day)
    assert document.keys() == sample.keys()
    for part in ("mission", "geoFence", "rallyPoints"):
        assert document[part].keys() == sample[part].keys()
        assert document[part]["version"] == sample[part]["version"]
    shapes = {(item["frame"], *sorted(item)) for item in sample["mission"]["items"]}
    assert {(item["frame"], *sorted(item)) for item in document["mission"]["items"]} == shapes


def test_a_detour_gives_waypoints():
    day = days.rooftop()
    day.steps("drone-1")[2].update(path=[days.NORTH, days.EAST, days.SOUTH], end=9.5)
    day.delay("drone-1", 3, 1)
    day.plan["objective"] += 0.7 * 2
    [document], _ = missions(day.on_globe())
    corner = [item for item in document["mission"]["items"] if item["command"] == WAYPOINT][2]
    assert corner["params"][4:6] == day.steps("drone-1")[2]["path"][1][::-1]


@pytest.mark.parametrize(
    ("build", "count"), [(days.fixed_route, 2), (days.rooftop, 1), (days.air_taxi, 2)]
)
def test_each_sortie_has_a_file(build, count):
    assert len(missions(build().on_globe())[0]) == count


def test_zones_are_fences_to_stay_out_of(day):
    [document], _ = missions(day)
    [circle], [polygon] = document["geoFence"]["circles"], document["geoFence"]["polygons"]
    zone = day.scenario["zones"][0]
    assert circle["circle"] == {"center": [zone["lat"], zone["lon"]], "radius": 600}
    assert not circle["inclusion"] and not polygon["inclusion"]
    assert not shapely.LinearRing([corner[::-1] for corner in polygon["polygon"]]).is_ccw


def test_no_fence_stands_across_the_route():
    day = days.truck_drone()
    hole = days.box(-500, -500, 6500, 4500)
    day.scenario["zones"] = [
        days.circle([1500, 2000], 300, active=[[60, 90]], name="Market"),
        {"id": "ring", "polygon": days.box(-9000, -9000, 9000, 9000), "holes": [hole]},
    ]
    [document], [row] = missions(day.on_globe())
    assert document["geoFence"]["circles"] == []
    assert [polygon["inclusion"] for polygon in document["geoFence"]["polygons"]] == [True]
    assert row["unfenced_zones"] == "Market"


def test_a_vehicles_id_is_no_path():
    day = days.rooftop().on_globe()
    day.plan["vehicles"][0]["id"] = "../../up"
    assert missions(day)[1][0]["file"] == "1--up-sortie-01.plan"


@EITHER
@pytest.mark.parametrize(
    ("closed", "told", "column", "time"),
    [
        ([10, 60], "Don't take off after 08:06.", "latest_start", "08:06:00"),
        ([-60, 4.5], "Don't take off before 08:05.", "earliest_start", "08:04:30"),
    ],
)
def test_a_flight_that_races_a_zone_is_started_by_the_pilot(autopilot, closed, told, column, time):
    day = days.truck_drone()
    day.scenario["zones"] = [days.circle([4500, 2000], 300, active=[closed], name="Market")]
    (out, back), (first, second) = missions(day.on_globe(), autopilot)
    assert commands(out) == commands(back) == [TAKE_OFF, *FLIGHT]
    assert (len(out["geoFence"]["circles"]), len(back["geoFence"]["circles"])) == (1, 0)
    assert (second["file"], second["start"]) == ("drone-1-sortie-01-flight-2.plan", "08:05:00")
    assert second[column] == time and told in second["warnings"]
    # A late start would strand it at the customer's; an early one harms nothing.
    races = column == "latest_start"
    warning = "Its sortie must be past Market before that closes. Don't take off after 08:02."
    assert (first[column], first["warnings"]) == (("08:02:00", warning) if races else ("", ""))


@EITHER
def test_fine_outlines_are_enclosed_and_the_furthest_zones_named(autopilot):
    day = days.truck_drone()
    near = [([3000, 1000], 1600), ([-700, 2500], 1900), ([6500, 3000], 2000)]
    far = [([-9000 + 250 * number, -3000 - 100 * number], 100) for number in range(70)]
    day.scenario["zones"] = [
        {"id": f"z{number}", "polygon": ragged(centre, radius_m, 657 if number < 3 else 9, number)}
        for number, (centre, radius_m) in enumerate(near + far)
    ]
    day.scenario["zones"].append(days.circle([1500, 2000], 300, active=[]))
    scenario, plan = day.on_globe().models()
    [document], [row], sheet = exported(scenario, plan, autopilot)
    unfenced = [zone.id for zone in scenario.zones[:-1] if not is_fenced(zone, document)]
    assert sorted(row["unfenced_zones"].split("; ")) == sorted(unfenced)
    assert "z72" in unfenced and not {"z0", "z1", "z2"} & {*unfenced}
    assert "fence is full" in row["warnings"] and all(name in sheet for name in unfenced)


@EITHER
def test_a_fine_hole_is_fenced_from_within(autopilot):
    day = days.truck_drone()
    hole = ragged([3000, 1000], 3800, 300, 1)
    day.scenario["zones"] = [
        {"id": "abroad", "polygon": days.box(-9000, -9000, 9000, 9000), "holes": [hole]}
    ]
    scenario, plan = day.on_globe().models()
    [document], _, _ = exported(scenario, plan, autopilot)
    [fence] = document["geoFence"]["polygons"]
    within = shapely.Polygon([corner[::-1] for corner in fence["polygon"]])
    assert fence["inclusion"] and shapely.Polygon(scenario.zones[0].holes[0]).covers(within)


@EITHER
@pytest.mark.parametrize(
    "shape",
    [
        {"polygon": days.box(2000, -1500, 4000, 400)},
        {"polygon": shapely.Point(3000, 100).buffer(2500, quad_segs=90).exterior.coords[:]},
        days.circle([3000, 100], 2500),
    ],
)
def test_the_clearance_that_the_export_names_makes_room_for_the_fence(autopilot, shape):
    day = days.truck_drone()
    day.scenario["sites"][1:] = [days.site("b", "customer", days.EAST, serve_by="drone")]
    day.scenario |= {"zones": [{"id": "zone", **shape}], "truck": {"speed_kmh": 0.1}}
    scenario, _ = day.on_globe().models()
    _, [row], _ = exported(scenario, planner.solve(scenario, iterations=10), autopilot)
    assert row["unfenced_zones"] == "zone"
    clearance_m = float(re.search(r"clearance to (\d+) m", row["warnings"])[1])
    assert clearance_m <= 200
    scenario = scenario.changed(drone=day.scenario["drone"] | {"clearance_m": clearance_m})
    [document], [row], _ = exported(scenario, planner.solve(scenario, iterations=10), autopilot)
    assert row["unfenced_zones"] == row["warnings"] == ""
    assert document["geoFence"]["circles"] or is_fenced(scenario.zones[0], document)


def test_a_nearly_empty_battery_is_told_with_its_mission(day):
    day.scenario["drone"] = day.scenario["drone"] | {
        "battery": {"model": "endurance", "minutes": 8.1}
    }
    _, [row], sheet = exported(*day.models(), "px4")
    assert "of its battery left" in row["warnings"] and "of its battery left" in sheet
    assert HOSTILE not in sheet and "&lt;b&gt;" in sheet


@EITHER
def test_a_fleet_s_drones_fly_at_their_own_speeds_and_land_at_each_customer(autopilot):
    scenario, plan = fleet_days.carrier().on_globe().models()
    documents, index, _ = exported(scenario, plan, autopilot)
    drones = {it.id: it for it in plan.vehicles if it.kind == "drone" and it.activities}
    assert sorted(row["drone"] for row in index) == sorted(drones)
    for document, row in zip(documents, index, strict=True):
        drone = drones[row["drone"]]
        served = [step.job for step in drone.activities if step.type == "serve"]
        assert (
            row["jobs"] == "; ".join(served) and commands(document).count(LAND) == len(served) + 1
        )
        speed_kmh = resolve_fleet(scenario).type_of(drone).drone.speed_kmh
        assert document["mission"]["hoverSpeed"] == pytest.approx(speed_kmh / 3.6)
