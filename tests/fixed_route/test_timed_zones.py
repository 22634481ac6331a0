"""Timed zones against trying every launch time, and every assignment in every order."""

import itertools

import numpy as np
import pytest

import planner
from planner.geo.flights import SHORTEST
from planner.modes.fixed_route.arrays import UNSERVED, Assignment
from planner.modes.fixed_route.day import prepare
from planner.modes.fixed_route.sortie import earliest_sortie
from planner.modes.fixed_route.timeline import blank_timeline, evaluate
from tests.fixed_route.days import circle, day, random_day


def is_open(flights, closure, begin, end):
    spans = slice(*flights.closure_start[closure : closure + 2])
    opens, closes = flights.closed_until[spans], flights.closed_from[spans]
    return ((end[..., None] <= closes) | (begin[..., None] >= opens)).all(axis=-1)


def ways(flights):
    option = flights.first_option[0, 0]
    if option == SHORTEST:
        yield flights.length_m[0, 0] / 1000, 0
    while option > SHORTEST:
        yield flights.option_length_m[option] / 1000, flights.option_closure[option]
        option = flights.option_next[option]


@pytest.mark.parametrize("seed", range(25))
def test_no_launch_time_or_hovering_ends_a_sortie_sooner(seed):
    rng = np.random.default_rng(seed)
    zones = [
        circle(f"z{k}", rng.uniform(-1, 1), rng.uniform(0, 4), 1.2, active=[[begin, begin + 4]])
        for k, begin in enumerate(rng.uniform(0, 14, 3).tolist())
    ]
    endurance = rng.uniform(9.1, 14)
    battery = {"model": "endurance", "minutes": endurance}
    durations = {"launch_min": 1, "service_min": 1, "recover_min": 1}
    instance = prepare(day([(0, 0)], [(0, 4)], zones, battery=battery, **durations)).instance
    flights, best = instance.flights, np.inf
    launch, hover = np.meshgrid(np.arange(0, 20, 0.1), np.arange(0, 5, 0.1))
    for (out, way_out), (back, way_back) in itertools.product(ways(flights), repeat=2):
        arrives = launch + 1 + out
        leaves = arrives + 1 + hover
        allowed = (
            (out + 1 + hover + back <= endurance)
            & is_open(flights, flights.target_closure[0], launch, launch + 1)
            & is_open(flights, way_out, launch + 1, arrives)
            & is_open(flights, flights.origin_closure[0], arrives, leaves)
            & is_open(flights, way_back, leaves, leaves + back)
            & is_open(flights, flights.target_closure[0], leaves + back, leaves + back + 1)
        )
        best = min(best, (leaves + back + 1)[allowed].min(initial=np.inf))
    assert earliest_sortie(instance, 0, 0, 0.0).end <= best + 1e-6 < np.inf


@pytest.mark.parametrize("seed", range(25))
def test_auto_finds_the_best_assignment_and_order(seed):
    scenario = random_day(seed, 3, timed=True)
    instance = prepare(scenario).instance
    timeline, drones = blank_timeline(instance), range(instance.rules.drones)
    options = [
        [(UNSERVED, 0), *itertools.product(np.flatnonzero(np.isfinite(row)), drones[: rank + 1])]
        for rank, row in enumerate(instance.sortie_min)
    ]
    scores = [
        evaluate(instance, Assignment(*np.array(choice).T.copy(), np.array(order)), timeline)
        for choice in itertools.product(*options)
        for order in itertools.permutations(range(3))
    ]
    unserved, least = min(score[:2] for score in scores if score.within_limits)
    plan = planner.solve(scenario, iterations=600)
    assert (len(plan.unserved), plan.objective) == (unserved, pytest.approx(least, abs=1e-5))
    assert plan.bound is None or plan.bound <= least + 1e-5
