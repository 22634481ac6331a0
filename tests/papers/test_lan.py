import itertools
import random

import numpy as np
import pytest

from benchmarks.papers.lan_setting import large_day, small_day
from planner import solve
from planner.modes.run import Run
from planner.modes.truck_drone.halts import with_halts
from planner.modes.truck_drone.papers.lan.fitting import course_of, fit
from planner.modes.truck_drone.papers.lan.model_heuristics import Solver, solve_model
from planner.modes.truck_drone.papers.lan.picking import Picker
from planner.modes.truck_drone.papers.lan.savings import clarke_wright
from planner.modes.truck_drone.papers.layout import SortiePositions, steps_of
from planner.modes.truck_drone.steps import LAUNCH, RECOVER, SERVE
from tests.papers.days import TRUCK_ONLY, attempt_on, day, flown, says


def picker_for(scenario, seed=1):
    attempt = attempt_on(scenario)
    return Picker(attempt.day.tables, attempt.scope, random.Random(seed))


def fitted(scenario, stops, *sorties):
    day_, halts = attempt_on(scenario).day, scenario.truck.halts_per_leg
    if halts:
        day_ = with_halts(day_, set(itertools.pairwise(stops)))
    rows = np.array(sorties)
    fit(day_.tables, course_of(day_.tables, stops, halts), rows, np.empty(len(rows)))
    return rows[:, 2:].tolist()


def test_savings_joins_the_customers_round_a_square():
    minutes = attempt_on(day((0, 1), (1, 0), (1, 1))).day.tables.drive_min
    assert clarke_wright(minutes, 3, [0, 1, 2]).tolist() in ([0, 2, 1], [1, 2, 0])


def test_savings_takes_the_longer_way_for_a_window():
    plan = solve(day((0, 3), (4, 0), (4, 3, {"windows": [[0, 10]]})), "savings")
    assert (plan.objective, plan.unserved) == (pytest.approx(2 * (5 + 3 + 5 + 3)), ())


def test_sa1_picks_every_other_customer_and_drops_those_that_do_not_pay():
    """His Figure 12: the first customer lies on the way, and the third far off it."""
    scenario = day((1, 0), (2, 0), (3, 4), (4, 0), drone={"launch_min": 1, "recover_min": 1})
    assert picker_for(scenario).sa1([0, 1, 2, 3]) == (
        [4, 0, 1, 3, 4],
        [SortiePositions(2, 0, 2, 3)],
    )


def test_sa2_reads_the_string_of_his_figure_13():
    scenario = day((1, 1), (2, 0, TRUCK_ONLY), (3, 1), (4, 0), (2, -2))
    stops, sorties = picker_for(scenario).sa2([-1, -1, 0, -1, -1, 1, 2, -1, 3, -1, -1, 4, -1])
    assert stops == [5, 1, 2, 3, 5]
    assert sorties == [SortiePositions(0, 0, 0, 2), SortiePositions(4, 0, 3, 4)]


def test_sa2_leaves_the_first_drones_meeting_places_to_the_truck():
    scenario = day((1, 1), (2, 0), (3, 1), (4, 0), drone={"count": 2})
    stops, sorties = picker_for(scenario).sa2([-1, -2, 0, 1, -1, 2, 3, -2])
    assert (stops, sorties) == (
        [4, 1, 3, 4],
        [SortiePositions(0, 0, 0, 1), SortiePositions(2, 1, 0, 2)],
    )


def test_sa3_shares_a_run_of_customers_among_the_drones():
    customers = (1, 3), (2, -3), (3, 3), (4, 0, TRUCK_ONLY)
    scenario = day(*customers, truck={"halts_per_leg": 1}, drone={"count": 2})
    stops, sorties = picker_for(scenario).sa3([0, 1, 2, 3])
    assert stops == [4, 3, 4]
    assert sorties[:2] == [SortiePositions(0, 0, 0, 1), SortiePositions(2, 0, 1, 2)]
    assert sorties[2][:2] == (1, 1)


@pytest.mark.parametrize("transform", [Picker.naive, Picker.sa1, Picker.sa2, Picker.sa3])
@pytest.mark.parametrize("halts", [0, 2])
def test_each_draft_serves_all_once_and_no_drone_flies_twice_at_a_time(transform, halts):
    picker = picker_for(large_day(30, 8, 1, halts, drones=3))
    for _ in range(30):
        tour = picker.rng.sample(range(30), 30)
        stops, sorties = transform(
            picker, picker.with_markers(tour) if transform is Picker.sa2 else tour
        )
        assert sorties
        assert sorted(stops[1:-1] + [sortie.job for sortie in sorties]) == list(range(30))
        back = {}
        for sortie in sorties:
            last = (len(stops) - 1) * (halts + 1)
            assert back.get(sortie.drone, 0) <= sortie.launch < sortie.recovery <= last
            back[sortie.drone] = sortie.recovery


def test_shrinking_recovers_at_the_midpoint_as_in_his_figure_3():
    scenario = day((4, 3), (8, 0), truck={"halts_per_leg": 1})
    assert fitted(scenario, [2, 1, 2], (0, 0, 0, 2)) == [[0, 1]]


def test_expanding_ends_the_trucks_wait_but_keeps_out_of_the_next_sortie():
    scenario = day((2, 2), (5, 0.5), (1, 0), (2, 0), (4, 0), (6, 0))
    stops = [6, 2, 3, 4, 5, 6]
    assert fitted(scenario, stops, (0, 0, 1, 2)) == [[0, 3]]
    assert fitted(scenario, stops, (0, 0, 1, 2), (1, 0, 2, 3))[0] == [0, 2]


def test_a_recovered_drone_leaves_again_before_the_next_is_recovered():
    sorties = [
        SortiePositions(2, 1, 0, 1),
        SortiePositions(1, 0, 0, 1),
        SortiePositions(3, 1, 1, 2),
    ]
    steps = steps_of(0, 4, [4, 0, 4], sorties)
    assert steps[2:6, 1:3].tolist() == [[SERVE, 0], [RECOVER, 2], [LAUNCH, 3], [RECOVER, 1]]


def test_the_heuristics_rank_as_in_his_tables_7_and_10():
    scenario = large_day(40, 8, 1, halts=2, drones=2)
    minutes = {
        method: solve(scenario, method, iterations=1000).objective
        for method in ("naive", "savings", "sa1", "sa3")
    }
    assert minutes["sa3"] < minutes["sa1"] < min(minutes["savings"], minutes["naive"])


@pytest.mark.parametrize(
    ("customers", "halts", "seed"), [(3, 1, 1), (3, 1, 2), (3, 1, 3), (4, 0, 1), (5, 0, 2)]
)
def test_the_whole_model_has_the_optimum_that_exact_proves(customers, halts, seed):
    scenario = small_day(customers, seed, halts, window_share=0.3)
    plan = solve_model(scenario, Run(iterations=10**6), 1.0, Solver.solve_whole)
    optimum = solve(scenario, "exact", iterations=10**7)
    assert plan.objective == pytest.approx(optimum.objective, abs=1e-3)


@pytest.mark.parametrize("method", ["relax-and-fix", "granular", "granular-fix"])
def test_model_heuristics_fly_the_far_customer(method):
    scenario = day((0, 4), (3, 0, TRUCK_ONLY), drone={"launch_min": 1, "recover_min": 1})
    plan = solve(scenario, method, iterations=1000)
    assert (plan.objective, flown(plan), plan.notes) == (pytest.approx(14), {"c0"}, ())


def test_granular_never_drives_a_long_leg_between_customers():
    """The short legs lie within two clusters, and a tour needs one between them."""
    scenario = day((-9, 1), (-9, 0), (9, 1), (9, 0), (-9, 2), (9, 2), drone={"count": 0})
    assert says(solve(scenario, "granular", iterations=1000), "no solution")
    assert not says(solve(scenario, "relax-and-fix", iterations=1000), "no solution")


def test_rounding_mostly_ends_without_a_plan_as_he_found():
    plans = [solve(small_day(4, seed), "lp-rounding", iterations=1) for seed in range(1, 9)]
    failed = [plan for plan in plans if says(plan, "its starting plan")]
    assert len(failed) > 4
    assert not any(flown(plan) or plan.unserved for plan in failed)


def test_the_model_says_what_it_does_not_know():
    customer = 3, 4, {"windows": [[0, 30], [60, 90]]}
    scenario = day(customer, (6, 0), drone={"battery": {"charge_min": 5}})
    plan = solve(scenario, "granular", iterations=1000)
    assert says(plan, "the others of c0 are unused")
    assert says(plan, "recharging")
