"""Seeds, Stop, progress and earlier plans; and Hazama's operators on the paper's own examples."""

import threading

import numpy as np
import pytest

import planner
from planner import InputError
from planner.modes.fixed_route.day import prepare
from planner.modes.fixed_route.papers import ga
from tests.fixed_route.days import circle, day, scattered, site

TIMED = [circle("z", 10, 10, 4, active=[[10, 60]])]


@pytest.mark.parametrize(("method", "iterations"), [("auto", 500), ("exact", 300), ("ga", 1)])
def test_a_seed_gives_the_same_plan(method, iterations):
    scenario = scattered(25, 4, count=3, zones=TIMED)
    first, again = (planner.solve(scenario, method, iterations=iterations) for _ in range(2))
    assert first == again


@pytest.mark.parametrize("method", ["auto", "exact", "ga"])
def test_stop_gives_the_plan_so_far(method):
    stop, offered = threading.Event(), []

    def on_progress(progress):
        if progress.stage == "searching":
            offered.append(progress.plan())
            stop.set()

    scenario = scattered(60, 6, count=4)
    plan = planner.solve(scenario, method, iterations=10**9, on_progress=on_progress, stop=stop)
    assert plan.status == "feasible"
    assert plan.objective <= offered[0].objective


@pytest.mark.parametrize("zones", [(), TIMED])
def test_an_earlier_plan_is_kept_and_mended(zones):
    scenario = scattered(40, 6, count=4, zones=zones, battery={"charge_min": 1})
    good = planner.solve(scenario, iterations=2000)
    assert planner.solve(scenario, iterations=0).objective > good.objective
    kept = planner.solve(scenario, iterations=0, start_from=good)
    assert (kept.objective, kept.bound is None) == (good.objective, False)

    one_less = scenario.changed(sites=[site for site in scenario.sites if site.id != "c7"])
    warm, cold = (planner.solve(one_less, iterations=0, start_from=it) for it in (good, None))
    assert not warm.unserved and warm.objective <= good.objective < cold.objective

    sites = [site for site in scenario.sites if site.id not in ("s2", "c7")]
    edited = scenario.changed(sites=[*sites, site("new", "customer", 3, 3)]).with_counts(drones=3)
    assert not planner.solve(edited, iterations=0, start_from=good).unserved


def test_exact_refuses_a_far_too_large_day():
    with pytest.raises(InputError, match="far too large"):
        planner.solve(scattered(1000, 50, count=6), "exact")


def test_crossover_of_the_papers_figure_4():
    first, second = (
        np.array([0, 2, 3, 2, 2, 0, 3, 2, 0, 4]),
        np.array([0, 4, 1, 1, 2, 3, 3, 0, 0, 0]),
    )
    children = np.array([first, second], np.int16)
    for child, other in zip(children, (second, first), strict=True):
        ga.cross(np.ones((10, 5)), np.arange(10), child, other.astype(np.int16), 2)
    assert children[0].tolist() == [0, 2, 1, 2, 2, 3, 3, 2, 0, 0]
    displaced = [1, 3, 7]
    assert np.delete(children[1], displaced).tolist() == [0, 3, 2, 0, 3, 0, 4]
    assert 2 not in children[1, displaced]


def test_lpt_of_the_papers_figure_3():
    small = prepare(day([(0, 0)], [(0, w / 2) for w in (2, 6, 7, 9, 4)], count=3))
    decoder = ga.decoder_for(small)
    assert ga.decode(small.instance, decoder, np.zeros(5, np.int16)) == 10
    assert decoder.assignment.drone.tolist() == [1, 2, 1, 0, 2]


def test_evolution_improves_on_its_first_generation():
    scenario = scattered(20, 4, count=3, round_min=1)
    early, late = (planner.solve(scenario, "ga", iterations=n).objective for n in (1, 20))
    assert planner.solve(scenario, iterations=2000).objective <= late < early


def test_the_genetic_algorithm_says_what_it_cannot_do():
    parcels = [(2, 0, {"weight_kg": 2})] * 2
    with pytest.raises(InputError, match="capacity_kg"):
        planner.solve(day([(1, 0)], parcels, truck={"capacity_kg": 3}), "ga", iterations=1)
    with pytest.raises(InputError, match="shift"):
        planner.solve(day([(1, 0)], parcels, depot={"windows": [[0, 5]]}), "ga", iterations=1)
    assert "starting plan" in planner.solve(day([(1, 0)], parcels), "ga", iterations=0).notes[0]
