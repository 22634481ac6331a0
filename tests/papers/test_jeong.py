from statistics import mean

import numpy as np
import pytest

from benchmarks.papers.jeong_setting import mixed_day
from planner import solve
from planner.modes.truck_drone.papers.jeong.construction import construct_all, new_route
from planner.modes.truck_drone.papers.jeong.operators import (
    central_routes,
    cross_move,
    next_generation,
)
from planner.modes.truck_drone.papers.jeong.tpcsa import offer_tour
from tests.papers.days import TRUCK_ONLY, attempt_on, day, flown


def constructed(attempt, tour):
    route, results = new_route(len(tour), attempt.scope.depot), np.empty((1, 2))
    construct_all(attempt.day.tables, 0, np.array([tour]), route, results)
    return route, results[0, 0]


def test_a_larger_alpha_passes_a_near_loner_for_the_crowd():
    scenario = day((-1, 0), (2, 0), (2.1, 0), (2.2, 0))
    routes = list(central_routes(attempt_on(scenario).day.tables.drive_min, 4, [0, 1, 2, 3], 100))
    assert (routes[0][0], routes[-1][-1]) == (0, 0)


def test_cross_move_is_the_partially_matched_crossover():
    route = np.array([9, 8, 4, 5, 6, 7, 1, 3, 2, 10])
    cross_move(route, np.array([8, 7, 1, 2, 3, 10, 9, 5, 4, 6]), 3, 5)
    assert route.tolist() == [9, 8, 4, 2, 3, 10, 1, 6, 5, 7]


def test_each_fifth_of_a_generation_has_its_own_operator():
    parent = np.arange(12)
    children = next_generation(np.tile(parent, (50, 1)), np.ones(50), np.random.default_rng(1))
    kept, reversed_, swapped, inserted, crossed = np.split(children, 5)
    assert (kept == parent).all() and (crossed == parent).all()
    assert ((swapped != parent).sum(axis=1) == 2).all()
    for rows, change in (reversed_, np.flip), (inserted, lambda stretch: np.roll(stretch, -1)):
        for child in rows:
            first, last = np.flatnonzero(child != parent)[[0, -1]]
            assert (child[first : last + 1] == change(parent[first : last + 1])).all()


def test_of_two_neighbours_the_more_suitable_is_flown():
    route, _ = constructed(attempt_on(day((1, 1), (2, -4), (4, 0, TRUCK_ONLY))), [0, 1, 2])
    assert route.places[route.flown].tolist() == [1]


@pytest.mark.parametrize(("weight_kg", "by_drone"), [(1, {"c0"}), (3, set())])
def test_a_heavy_parcel_takes_more_energy_than_there_is(weight_kg, by_drone):
    """Ten minutes empty take 100 Wh, and each kilogram 10 Wh more on the five minutes out."""
    battery = {"model": "power", "capacity_wh": 115, "base_w": 600, "w_per_kg": 120, "hover_w": 0}
    customers = (3, 4, {"weight_kg": weight_kg}), (6, 0, TRUCK_ONLY)
    plan = solve(day(*customers, drone={"battery": battery}), "tpcsa", iterations=5)
    assert flown(plan) == by_drone


@pytest.mark.parametrize(("active", "detour"), [([0, 60], True), ([100, 160], False)])
def test_a_zone_is_flown_round_only_while_it_is_active(active, detour):
    zone = {"id": "z", "x": 0, "y": 2000, "radius_m": 500, "active": [active]}
    scenario = day((0, 4), (0, -3, TRUCK_ONLY), zones=[zone])
    plan = solve(scenario, "tpcsa", iterations=5)
    flights = [activity for activity in plan.vehicles[1].activities if activity.type == "fly"]
    assert [len(flight.path) > 2 for flight in flights] == [detour, detour]


@pytest.mark.parametrize("seed", range(10))
def test_the_first_phase_times_a_route_as_the_engine_does(seed):
    attempt = attempt_on(mixed_day(20, seed))
    tour = np.random.default_rng(seed).permutation(20)
    route, finish = constructed(attempt, tour)
    offer_tour(attempt, tour)
    assert route.flown.any()
    assert attempt.best[:2] == (0, pytest.approx(finish))


def test_it_is_about_as_near_the_optimum_as_in_table_4():
    days = [mixed_day(10, seed) for seed in range(1, 7)]
    gaps = [
        solve(scenario, "tpcsa", iterations=10_000).objective
        / solve(scenario, "exact", iterations=10**7).objective
        for scenario in days
    ]
    assert 1 - 1e-6 <= mean(gaps) < 1.04
