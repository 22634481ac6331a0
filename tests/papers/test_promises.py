"""What all the papers' methods do. `solve` itself passes every plan through the checker."""

import threading
from functools import partial

import pytest

from benchmarks.papers.lan_setting import large_day, small_day
from planner import InputError, check, solve
from planner.examples import example
from planner.modes import mode_of
from tests.exact.days import tiny_day
from tests.papers.days import ALL, MODEL_METHODS, TOUR_METHODS, TRUCK_ONLY, day, flown, says

SPREAD = (3, 4), (6, 0, TRUCK_ONLY), (3, -4)


@pytest.mark.parametrize("method", ALL)
def test_the_bundled_example_is_served_in_full(method):
    plan = solve(example("truck_drone"), method, iterations=1000)
    assert (plan.method, plan.status, plan.bound) == (method, "feasible", None)
    assert says(plan, "far too large") == (method in MODEL_METHODS)
    if method in ("sa1", "sa2", "sa3", "tpcsa"):
        assert len(flown(plan)) > 10


@pytest.mark.parametrize("seed", range(20))
def test_any_rules_give_a_refusal_or_a_plan_no_better_than_the_optimum(seed):
    scenario = tiny_day(seed, 3, halts=seed % 2, stops=seed % 3 // 2)
    optimum, rank = (
        solve(scenario, "exact", iterations=10**7),
        partial(mode_of(scenario).rank, scenario),
    )
    for method in ALL:
        try:
            plan = solve(scenario, method, iterations=5, seed=seed)
        except InputError as refusal:
            assert refusal.problems[0].place in ("truck.capacity_kg", "sites.serve_by")
            continue
        if optimum.bound is not None:
            assert rank(plan) >= (len(optimum.unserved), 0, optimum.bound - 1e-3), method


@pytest.mark.parametrize("method", ALL)
def test_a_seed_gives_one_plan(method):
    scenario = small_day(3, 1) if method in MODEL_METHODS else large_day(30, 8, 1, halts=1)
    first, again = (solve(scenario, method, iterations=20, seed=5) for _ in range(2))
    assert first == again
    if method in TOUR_METHODS:
        assert first.vehicles != solve(scenario, method, iterations=20, seed=6).vehicles


@pytest.mark.parametrize("method", ALL)
def test_stop_during_a_progress_report_ends_with_a_whole_plan(method):
    scenario, stop, reports = small_day(6, 1), threading.Event(), []

    def watch(progress):
        if progress.stage == "searching":
            reports.append(progress)
            stop.set()

    plan = solve(scenario, method, seconds=3600, on_progress=watch, stop=stop)
    assert not plan.unserved
    assert reports[0].plan().objective == pytest.approx(reports[0].objective)
    assert check(scenario, reports[0].plan()) == []
    assert says(plan, "its starting plan") == (method in ("naive", *MODEL_METHODS))


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize("limit", [{"seconds": 0}, {"iterations": 0}])
def test_no_time_at_all_still_serves_everyone(method, limit):
    assert not solve(day(*SPREAD), method, **limit).unserved


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize(
    ("customers", "minutes"), [((), 0), (((3, 4),), 20), (((3, 4),) * 3, 20), (((0, 0),) * 2, 0)]
)
def test_the_smallest_days_without_drones(method, customers, minutes):
    plan = solve(day(*customers, drone={"count": 0}), method, iterations=10)
    assert (plan.objective, plan.unserved) == (pytest.approx(minutes), ())


@pytest.mark.parametrize("method", ALL)
def test_unused_parts_are_named(method):
    stop = {"id": "car park", "kind": "stop", "x": 500, "y": 0}
    fleet = {"truck": {"count": 2, "halts_per_leg": 1}, "drone": {"count": 2}}
    plan = solve(day(*SPREAD, **fleet, others=[stop]), method, iterations=5)
    assert says(plan, "all but truck-1 are unused")
    assert says(plan, "drones are unused") == (method not in ("sa2", "sa3"))
    assert says(plan, "halts") == (method in ("savings", "tpcsa"))
    assert says(plan, "car park") == (method != "savings")
    assert not plan.vehicles[1].activities


@pytest.mark.parametrize("method", ALL)
def test_rules_beyond_one_truck_are_refused_together_by_name(method):
    customers = [(1, number, {"weight_kg": 3, "truck": f"truck-{number}"}) for number in (1, 2)]
    with pytest.raises(InputError) as refusal:
        solve(day(*customers, truck={"count": 2, "capacity_kg": 5}), method)
    assert [problem.place for problem in refusal.value.problems] == [
        "truck.capacity_kg",
        "sites.truck",
    ]


def test_the_truck_with_the_pins_is_the_one_used():
    plan = solve(day((3, 4, {"truck": "truck-2"}), truck={"count": 2}), "savings")
    assert [bool(truck.activities) for truck in plan.vehicles[:2]] == [False, True]


def test_a_drone_only_customer_is_refused_by_tours_and_flown_by_the_model():
    scenario = day((3, 4, {"serve_by": "drone", "name": "Island"}), (6, 0))
    for method in TOUR_METHODS:
        with pytest.raises(InputError, match=r"serve_by.*Island"):
            solve(scenario, method)
    assert "c0" in flown(solve(scenario, "granular", iterations=1000))


@pytest.mark.parametrize("method", ALL)
def test_a_customer_that_nobody_can_reach_in_time_is_left_out(method):
    plan = solve(day((30, 0, {"windows": [[0, 5]]}), *SPREAD), method, iterations=5)
    assert [job.job for job in plan.unserved] == ["c0"]


@pytest.mark.parametrize("method", ["savings", "sa3", "tpcsa", "granular"])
def test_windows_that_exclude_each_other_give_a_partial_plan_that_says_so(method):
    early = {"windows": [[0, 10]], **TRUCK_ONLY}
    plan = solve(day((5, 0, early), (-5, 0, early)), method, iterations=5)
    assert (plan.status, len(plan.unserved)) == ("partial", 1)
    assert says(plan, "could not fit every customer")


@pytest.mark.parametrize("method", ALL)
def test_no_drone_is_handled_where_that_is_forbidden(method):
    customers = (3, 4), (6, 0, {"no_launch": True, **TRUCK_ONLY}), (3, -4)
    truck = solve(day(*customers), method, iterations=100).vehicles[0]
    assert "c1" not in [a.site for a in truck.activities if a.type in ("launch", "recover")]
