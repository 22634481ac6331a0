"""Days on which a plain ruin and recreate gets stuck."""

import itertools
from pathlib import Path

import pytest

from benchmarks.city_days import clustered_day
from planner import load, solve
from planner.modes.figures import served_without_flight
from tests.truck_drone.days import day, scattered, served_by, site


def awkward(name):
    return load(Path(__file__).with_name("awkward") / f"{name}.json")


@pytest.mark.parametrize(
    ("name", "iterations"),
    [("full-trucks-12", 20_000), ("full-trucks-30", 300_000), ("tight-windows-40", 60_000)],
)
def test_everyone_is_served(name, iterations):
    assert solve(awkward(name), iterations=iterations).unserved == ()


def test_only_one_truck_goes_out_to_the_far_customers():
    assert solve(awkward("outliers-50"), iterations=80_000).objective <= 114


@pytest.mark.parametrize(
    ("name", "iterations"), [("two-depots-50", 120_000), ("third-drone", 60_000)]
)
def test_one_more_drone_does_not_end_the_day_later(name, iterations):
    days = (awkward(name).with_counts(drones=count) for count in (1, 2, 3))
    finishes = [solve(each, iterations=iterations).objective for each in days]
    assert all(more <= fewer + 1e-6 for fewer, more in itertools.pairwise(finishes))


def test_seeds_agree_on_a_clustered_day_with_outliers():
    finishes = [solve(clustered_day(0), iterations=60_000, seed=s).objective for s in (1, 2, 3)]
    assert max(finishes) < 1.02 * min(finishes)


def test_no_drone_delivers_to_the_door_where_its_truck_stands():
    assert not served_without_flight(solve(awkward("zero-flight"), iterations=500))


@pytest.mark.parametrize(("battery_min", "flies"), [(30, True), (1, False)])
def test_a_customer_for_drones_only_gets_a_real_flight_if_there_is_one(battery_min, flies):
    scenario = day(
        site("piano", 5, serve_by="truck"),
        site("letter", 5, serve_by="drone"),
        drone={"takeoff_min": 3, "battery": {"model": "endurance", "minutes": battery_min}},
    )
    plan = solve(scenario, iterations=500)
    assert served_by(plan)["letter"] == "drone-1"
    assert bool(served_without_flight(plan)) != flies


def test_three_light_parcels_to_a_sortie_end_the_day_sooner_than_one():
    handling = {"launch_min": 1, "recover_min": 1, "service_min": 1, "payload_kg": 2.5}
    battery = {"model": "endurance", "minutes": 25}
    one, three = (
        solve(
            day(
                *scattered(50, 1, side=8, weight_kg=0.5),
                truck={"speed_kmh": 25, "service_min": 3},
                drone={"speed_kmh": 60, "parcels": parcels, "battery": battery, **handling},
            ),
            iterations=10_000,
        ).objective
        for parcels in (1, 3)
    )
    assert three < 0.95 * one
