"""Each cure is the least that works, as worked out on paper."""

import pytest

import planner
from planner.explain import explain_job
from tests.explain.days import day, site

TEN_MINUTES = {"battery": {"model": "endurance", "minutes": 10}}
STADIUM = {"id": "stadium", "x": 6000, "y": 0, "radius_m": 300}
STOP = site("stop", "stop", 0, 0)
ROOF, PAD = site("far", "rooftop", 6000, 0), site("far", "pad", 6000, 0)


def customer(**fields):
    return site("job", "customer", 6000, 0, **fields)


def trip(name="job", pickup=30):
    return {"id": name, "from": "far", "to": "hub", "pickup": pickup}


CASES = {
    "late": (
        day("truck_drone", [customer(windows=[[0, 5.5]])], {"count": 0}),
        "To serve it, keep its window open until 08:12.",
    ),
    "late, on a matrix": (
        day(
            "truck_drone",
            [site("other", "customer", 1, 1), customer(windows=[[0, 5]])],
            {"payload_kg": 0, "speed_kmh": 1},
            truck={"matrix_min": [[0, 30, 20], [30, 0, 30], [20, 30, 0]]},
        ),
        "To serve it, keep its window open until 08:20.",
    ),
    "shift": (
        day("truck_drone", [customer(serve_by="truck")], hub={"windows": [[0, 10]]}),
        "To serve it, let the shift at hub run until 08:24.",
    ),
    "heavy": (
        day("truck_drone", [customer(serve_by="drone", weight_kg=3)], {"payload_kg": 2}),
        "To serve it, let the truck take it, or use a drone that lifts 3 kg.",
    ),
    "heavy and closed": (
        day("fixed_route", [STOP, customer(weight_kg=3)], {"payload_kg": 2}, zones=[STADIUM]),
        "To serve it, use a drone that lifts 3 kg and lift the no-fly zone stadium.",
    ),
    "under many zones": (
        day("fixed_route", [STOP, customer()], zones=[STADIUM | {"id": z} for z in "abcde"]),
        "To serve it, lift the no-fly zones over it or its depot.",
    ),
    "far from the stops": (
        day("fixed_route", [STOP, customer()], TEN_MINUTES),
        "To serve it, use a battery of 12 min (now 10 min).",
    ),
    "far roof": (
        day(
            "rooftop",
            [ROOF],
            {"battery": {"model": "range", "km": 4}},
            jobs=[{"id": "job", "to": "far"}],
        ),
        "To serve it, use a battery of 6 km (now 4 km).",
    ),
    "early pickup": (
        day("air_taxi", [PAD], jobs=[trip(pickup=2)]),
        "To serve it, move its pickup to 08:06.",
    ),
    "short day": (
        day("air_taxi", [PAD], jobs=[trip()], horizon_min=32),
        "To serve it, let the day run until 08:36.",
    ),
    "hopeless": (
        day(
            "rooftop",
            [ROOF],
            {"battery": {"model": "range", "km": 0.1}},
            jobs=[{"id": "job", "to": "far"}],
        ),
        "No change that was tried would serve it. Check where it is placed.",
    ),
    "no taxi free": (
        day("air_taxi", [PAD], jobs=[trip(), trip("rival")]),
        "To make room, add a taxi, or move its pickup to 08:42.",
    ),
    "truck full": (
        day(
            "truck_drone",
            [customer(weight_kg=3), site("rival", "customer", 10, 0, weight_kg=3)],
            truck={"capacity_kg": 5},
        ),
        "To make room, use a truck that carries 6 kg, or add a truck.",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_an_unserved_job_gets_its_cause_and_cure(case):
    scenario, cure = CASES[case]
    plan = planner.solve(scenario, iterations=50)
    [unserved] = plan.unserved
    sentences = explain_job(scenario, plan, unserved.job)
    assert sentences[0].endswith(unserved.reason)
    assert sentences[-1] == cure
