"""The engines against trying everything, on small random days."""

import functools
import math
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from planner import solve
from planner.modes.figures import end_of_day
from planner.modes.rooftop.search.matching import add_rows, completed, empty_matching
from planner.modes.rooftop.search.pairing import Savings
from tests.depot_fleet.days import day, random_day
from tests.depot_fleet.physics import Physics


def all_sorties(scenario):
    """Each as the ids of its jobs, and its stops: (roof or None for home, job flown there)."""
    drops = [job for job in scenario.jobs if job.destination]
    pickups = [job for job in scenario.jobs if job.origin]
    ties = [{job.id, job.partner} for job in scenario.jobs if job.partner]
    for drop, pickup in product([None, *drops], [None, *pickups]):
        names = frozenset(job.id for job in (drop, pickup) if job)
        if names and all(names == tie or not names & tie for tie in ties):
            out = [(drop.destination, drop)] if drop else []
            yield names, [*out, *([(pickup.origin, None)] if pickup else []), (None, pickup)]


def fly(physics, depot, stops, time, flown_m):
    """Each flight takes the way that arrives first; None if one is beyond the battery."""
    place = depot
    for number, (roof, job) in enumerate(stops):
        kg, target = job.weight_kg if job else 0.0, roof or depot
        if flown_m and physics.shortest_m(place, target):
            time += physics.drone.battery.charge_min
        flights = [
            (round(arrival, 6), length_m)
            for _, arrival, length_m in physics.flights(place, target, time)
            if physics.share(length_m, kg) <= physics.usable
        ]
        if not flights:
            return None
        time, flown_m = min(flights)[0], flown_m + min(flights)[1]
        if roof or job:
            time += physics.service_min(roof or stops[number - 1][0])
        place = target
    return time, flown_m


def best_by_search(scenario):
    """(jobs served, cost), over every order of every choice of sorties for every drone."""
    physics, sorties = Physics(scenario), list(all_sorties(scenario))
    homes = [site.id for site in scenario.sites_of("depot") for _ in range(scenario.drone.count)]

    def flies(depot, stops):
        return any(physics.shortest_m(depot, roof) for roof, _ in stops if roof)

    # No sortie goes without a flight if one of its jobs has another way.
    must_fly = {
        name
        for names, stops in sorties
        if len(names) == 1 or any(job.partner for job in scenario.jobs if job.id in names)
        if any(flies(home, stops) and fly(physics, home, stops, 1e6, 0.0) for home in homes)
        for name in names
    }

    @functools.cache
    def rest(drone, served, time, flown_m):
        if drone == len(homes):
            return -len(served), 0.0
        outcomes = [rest(drone + 1, served, 0.0, 0.0)]
        for names, stops in sorties:
            if names & must_fly and not flies(homes[drone], stops):
                continue
            if not names & served and (after := fly(physics, homes[drone], stops, time, flown_m)):
                cost = scenario.cost_per_sortie + scenario.cost_per_km * (after[1] - flown_m) / 1e3
                clock = (after[0], min(after[1], 1.0)) if is_timed else (0.0, 0.0)
                count, more = rest(drone, served | names, *clock)
                outcomes.append((count, cost + more))
        return min(outcomes)

    is_timed = any(zone.active for zone in scenario.zones)
    count, cost = rest(0, frozenset(), 0.0, 0.0)
    return -count, cost


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("seed", range(40))
def test_without_timed_zones_the_plan_is_the_best_and_says_so(method, seed):
    scenario = random_day("rooftop", seed, jobs=7, timed=False)
    served, cost = best_by_search(scenario)
    plan = solve(scenario, method, iterations=500)
    assert len(scenario.jobs) - len(plan.unserved) == served
    assert plan.objective == pytest.approx(cost, rel=1e-4)
    assert plan.bound == plan.objective
    assert plan.status == ("partial" if plan.unserved else "optimal")


@pytest.mark.parametrize("seed", range(60))
def test_with_timed_zones_auto_finds_the_best_order_and_a_true_bound(seed):
    scenario = random_day("rooftop", seed, jobs=4)
    served, cost = best_by_search(scenario)
    plan = solve(scenario, iterations=30_000)
    assert len(scenario.jobs) - len(plan.unserved) == served
    assert plan.objective == pytest.approx(cost, rel=1e-4)
    assert plan.bound <= cost * (1 + 1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_the_day_ends_as_early_as_any_sharing_of_the_sorties_allows(seed):
    km = np.random.default_rng(seed).uniform(1, 9, 8)
    places = {"hub": (0, 0)} | {f"roof{k}": (far, 0) for k, far in enumerate(km)}
    jobs = [{"id": f"job{k}", "to": f"roof{k}"} for k in range(len(km))]
    plan = solve(day("rooftop", places, jobs, {"count": 3}), iterations=20_000)
    earliest = min(np.bincount(drones, 2 * km).max() for drones in product(range(3), repeat=8))
    assert end_of_day(plan) == pytest.approx(earliest, rel=1e-3)


@pytest.mark.parametrize("seed", range(20))
def test_the_matching_equals_scipys_and_bounds_it_when_cut_short(seed):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 40, 2)
    gains = rng.integers(-5, 9, (rows, columns)).clip(0) * rng.choice([1.0, math.pi])
    first = np.cumsum([0, *(gains > 0).sum(axis=1)])
    savings = Savings(first, np.nonzero(gains)[1].astype(np.int32), gains[gains > 0])
    most = gains[linear_sum_assignment(gains, maximize=True)].sum()
    for added in (0, rows // 2, rows):
        matching = empty_matching(rows, columns)
        add_rows(savings, matching._replace(mate=matching.mate[:added]), 0)
        mates, shortfall = completed(savings, matching, added)
        saved = gains[mates >= 0, mates[mates >= 0]].sum()
        assert len(set(mates[mates >= 0])) == (mates >= 0).sum()
        assert saved - 1e-9 <= most <= saved + shortfall + 1e-9
    assert shortfall == 0
