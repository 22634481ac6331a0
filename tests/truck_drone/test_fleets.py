"""The search on days with a `fleet`: warm starts, large days, and Stop."""

import threading

import pytest

from benchmarks.days.drawing import random_day
from benchmarks.days.rules import RULES
from planner import InputError, Scenario, solve
from planner.modes import run
from planner.modes.truck_drone.day import prepare
from planner.modes.truck_drone.schedule import write_plan
from planner.modes.truck_drone.warm_start import steps_from
from tests.truck_drone.days import scattered, served_by, site


def fleet_day(customers, *groups, **fields):
    return Scenario.model_validate(
        {
            "coordinates": "plane",
            "sites": [site("hub", 0, 0, "depot"), *customers],
            "truck": {"speed_kmh": 60, "service_min": 1},
            "drone": {"count": 0, "speed_kmh": 120},
            "fleet": [{"depot": "hub", **group} for group in groups],
            **fields,
        }
    )


VAN = {"id": "van", "reload_min": 2, "truck": {"capacity_kg": 4}}
CARRIER = {"id": "carrier", "truck": {"capacity_kg": 12}, "drone": {"count": 1, "parcels": 3}}
EXPRESS = {"id": "express", "kind": "drone"}


def test_a_plan_is_read_back_whole_though_the_groups_are_in_another_order():
    customers = scattered(30, 1, weight_kg=1)
    plan = solve(fleet_day(customers, VAN, CARRIER, EXPRESS), iterations=3000)
    assert {"van-1", "carrier-1-drone-1", "express-1"} <= set(served_by(plan).values())
    assert any(a.type == "reload" for vehicle in plan.vehicles for a in vehicle.activities)

    day = prepare(fleet_day(customers, EXPRESS, CARRIER, VAN))
    again = write_plan(day, steps_from(day, plan))
    assert served_by(again) == served_by(plan)
    assert again.objective == pytest.approx(plan.objective)


def test_a_dearer_day_for_a_van_empties_it_from_a_warm_start():
    customers = scattered(30, 2)
    fleet = {"id": "van", "count": 3}
    quick = solve(fleet_day(customers, fleet), iterations=2000)
    dear = fleet_day(customers, fleet, objective="cost", rates={"truck_per_day": 100})
    cheap = solve(dear, iterations=2000, start_from=quick)
    assert [len(set(served_by(plan).values())) for plan in (quick, cheap)] == [3, 1]


def test_many_short_routes_are_searched_in_regions_and_packed():
    customers = scattered(200, 3, weight_kg=1)
    vans = {"id": "van", "count": 40, "truck": {"capacity_kg": 10}}
    scenario = fleet_day(customers, vans, objective="cost", rates={"truck_per_day": 30})
    first, searched = (solve(scenario, iterations=iterations) for iterations in (0, 20_000))
    assert searched.objective < 0.98 * first.objective
    assert len(set(served_by(searched).values())) == 20


@pytest.mark.parametrize("seed", range(4))
def test_a_large_day_with_every_rule_gives_a_checked_plan(seed):
    scenario = random_day("truck_drone", seed, 170, RULES)
    plan = solve(scenario, iterations=600)
    assert len(served_by(plan)) + len(plan.unserved) == 170


def test_a_fleet_without_vehicles_serves_nobody():
    plan = solve(fleet_day([site("a", 1)], {"id": "van", "count": 0}))
    assert (plan.status, plan.unserved[0].reason) == ("partial", "The fleet has no vehicles.")


def test_a_pin_to_neither_a_vehicle_nor_a_group_is_refused():
    with pytest.raises(InputError, match=r"pinned to van-2.*groups \(van\)"):
        solve(fleet_day([site("a", 1, truck="van-2")], VAN))


def test_a_long_preparation_is_reported_and_obeys_stop(monkeypatch):
    monkeypatch.setattr(run, "BRIEF_PREPARATION_S", 0.0)
    stop, stages = threading.Event(), []

    def watch(progress):
        stages.append(progress.stage)
        stop.set()

    plan = solve(fleet_day(scattered(600, 1), VAN), on_progress=watch, stop=stop)
    assert set(stages) - {"compiling"} == {"preparing"}
    assert (len(plan.unserved), plan.vehicles) == (600, ())
