"""The engines against trying everything, and against each other."""

import functools

import pytest

from benchmarks.papers.tangpattanakul_days import taxi_day
from planner import solve
from planner.modes.air_taxi.day import prepare
from planner.modes.air_taxi.search.columns import Columns
from planner.modes.air_taxi.search.incumbent import Incumbent
from planner.modes.air_taxi.search.tree import Tree
from planner.modes.run import Run
from tests.depot_fleet.days import random_day
from tests.depot_fleet.physics import Physics


def possible_days(scenario, physics, depot):
    """For each set of requests that one taxi can fly, its passenger minutes."""
    days = {frozenset(): 0.0}

    def go_on(place, time, battery, flown):
        states = {(place, time, battery)}
        for _, arrival, length_m in physics.flights(place, depot, time):
            if physics.share(length_m) <= battery:
                states.add((depot, arrival + scenario.drone.battery.charge_min, physics.usable))
        for job in (job for job in scenario.jobs if job.id not in flown):
            at_pickup = [
                left - physics.share(length_m)
                for here, ready, left in states
                for _, arrival, length_m in physics.flights(here, job.origin, ready)
                if arrival <= job.pickup + 1e-7
            ]
            ways = physics.flights(job.origin, job.destination, job.pickup)
            open_now = [(length_m, end) for start, end, length_m in ways if start == job.pickup]
            if not at_pickup or not open_now or min(open_now)[0] == 0:
                continue
            length_m, landing = min(open_now)
            left = max(at_pickup) - physics.share(length_m, job.weight_kg)
            home = physics.share(physics.shortest_m(job.destination, depot))
            if left >= home and landing <= scenario.horizon_min:
                days[flown | {job.id}] = days[flown] + landing - job.pickup
                free = landing + physics.service_min(job.destination)
                go_on(job.destination, free, left, flown | {job.id})

    go_on(depot, 0.0, physics.usable, frozenset())
    return days


@functools.cache
def best_by_search(seed):
    """The day, its most passenger minutes, and the requests that some taxi could fly."""
    scenario = random_day("air_taxi", seed, jobs=8)
    physics, best, flyable = Physics(scenario), {frozenset(): 0.0}, set()
    for depot in scenario.sites_of("depot"):
        days = possible_days(scenario, physics, depot.id)
        flyable.update(*days)
        for _ in range(scenario.drone.count):
            best = {
                flown | more: minutes + more_minutes
                for flown, minutes in best.items()
                for more, more_minutes in days.items()
                if not flown & more
            }
    return scenario, max(best.values()), flyable


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("seed", range(80))
def test_the_plan_is_the_best_and_its_reasons_are_true(method, seed):
    scenario, minutes, flyable = best_by_search(seed)
    plan = solve(scenario, method, iterations=2000)
    assert plan.objective == pytest.approx(minutes, rel=1e-4)
    assert (plan.status, plan.bound) == ("optimal", plan.objective)
    for entry in plan.unserved:
        assert entry.reason.startswith("No taxi is free") == (entry.job in flyable), entry


@pytest.mark.parametrize("seed", range(6))
def test_auto_and_exact_prove_the_same_optimum_beyond_exhaustive_search(seed):
    scenario = taxi_day(30, 2, seed, side_km=14)
    auto, exact = (solve(scenario, method, iterations=5000) for method in ("auto", "exact"))
    assert auto.status == exact.status == "optimal"
    assert auto.objective == pytest.approx(exact.objective)


@pytest.mark.parametrize("seed", range(8))
def test_the_tree_alone_reaches_the_optimum(seed, monkeypatch):
    """Without dives it must branch down to whole solutions, on arrivals too."""
    scenario = taxi_day(45, 3, seed, side_km=10)
    optimum = solve(scenario, iterations=5000)
    monkeypatch.setattr(Columns, "offer_rounded", lambda self: None)
    best = Incumbent(prepare(scenario), Run(iterations=20_000))
    tree = Tree(best)
    while tree.is_open:
        tree.explore_node()
        assert best.bound >= optimum.objective - 1e-4
    assert best.plan().status == optimum.status == "optimal"
    assert best.minutes == pytest.approx(optimum.objective)
