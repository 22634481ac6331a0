"""What follows a plan in wind: sweeps, missions and explanations."""

from itertools import pairwise

import pytest

from planner import solve
from planner.compare.axes import axis_for
from planner.compare.grid import Sweep
from planner.compare.run import run_sweep
from planner.explain.cures import cure
from planner.explain.differences import differences
from planner.explain.flying import explain_flight
from planner.files.export.autopilots import AUTOPILOTS
from planner.files.export.missions.briefing import missions_of
from planner.geo.projection import WGS84
from tests.wind.test_flights import errand, flights


def test_a_sweep_varies_the_speed_and_keeps_the_direction():
    scenario = errand("rooftop")
    sweep = Sweep(scenario, (1,), axis=axis_for(scenario, "wind", [0, 30, 60]), iterations=2)
    minutes = {row.cell.value: [it.minutes for it in flights(row.plan)] for row in run_sweep(sweep)}
    assert minutes == {0: [3, 3], 30: pytest.approx([6, 2]), 60: []}


def test_a_flight_tells_its_ground_speed():
    scenario = errand("rooftop")
    plan = solve(scenario, iterations=1)
    assert "30 km/h over the ground" in " ".join(explain_flight(scenario, plan, "drone-1", 0))


def test_the_cure_for_a_grounded_drone_is_less_wind():
    scenario = errand("rooftop", max_wind_kmh=22)
    cures = cure(scenario, solve(scenario, iterations=1), scenario.jobs[0])
    assert cures == ("To serve it, wait for the wind to drop to 22 km/h.",)
    assert differences(scenario.changed(wind=None), scenario) == ["Wind: none → 30 km/h from 90°"]


@pytest.mark.parametrize("autopilot", AUTOPILOTS.values())
def test_a_mission_takes_the_planned_time_round_a_zone(autopilot):
    scenario = errand("rooftop", clearance_m=20).changed(
        coordinates="wgs84",
        sites=[
            {"id": "d", "kind": "depot", "lon": 10, "lat": 50},
            {"id": "c", "kind": "rooftop", "lon": 10.04, "lat": 50.01},
        ],
        zones=[{"id": "z", "lon": 10.02, "lat": 50.005, "radius_m": 900}],
    )
    plan = solve(scenario, iterations=1)
    [mission] = missions_of(scenario, plan, autopilot)
    visits, speed = [], None
    for item in mission.document["mission"]["items"]:
        if item["command"] == 178:
            speed = item["params"][1]
        elif item["command"] != 93:
            visits.append((item["params"][5:3:-1], speed))
    seconds = sum(WGS84.inv(*a, *b)[2] / speed for (a, _), (b, speed) in pairwise(visits))
    assert seconds / 60 == pytest.approx(sum(it.minutes for it in flights(plan)), rel=1e-3)
