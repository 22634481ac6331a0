import threading

import numpy as np
import pytest

from benchmarks.city_days import square_day
from planner import check, solve
from planner.examples import example
from planner.modes.run import Run
from planner.modes.truck_drone import auto
from planner.modes.truck_drone.day import prepare
from planner.modes.truck_drone.search import annealer
from planner.modes.truck_drone.search.cost import Weights
from planner.modes.truck_drone.search.ejection import insert_with_ejection
from planner.modes.truck_drone.search.freezing import can_fold
from planner.modes.truck_drone.search.tour import short_tour
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Worker
from planner.modes.truck_drone.steps import SERVE, as_steps
from tests.truck_drone.days import day, random_day, scattered, served_by, site


def finishes(plan):
    return [v.activities[-1].end if v.activities else 0 for v in plan.vehicles if v.kind == "truck"]


def rank(plan):
    trucks = [v.activities for v in plan.vehicles if v.kind == "truck" and v.activities]
    return len(plan.unserved), plan.objective, sum(day[-1].end - day[0].start for day in trucks)


@pytest.mark.parametrize("seed", range(150))
def test_every_plan_passes_the_checker(seed):
    scenario = random_day(seed)
    plan = solve(scenario, iterations=300, seed=seed)
    assert check(scenario, plan) == []
    assert len(served_by(plan)) + len(plan.unserved) == len(scenario.sites_of("customer"))


@pytest.mark.parametrize(("drone", "folds"), [({"payload_l": 5}, True), ({"parcels": 2}, False)])
def test_a_group_s_rule_decides_whether_routes_are_folded(drone, folds):
    scenario = day(site("a", 1))
    fleet = [{"id": "van", "depot": scenario.sites_of("depot")[0].id, "drone": drone}]
    assert can_fold(prepare(scenario.changed(fleet=fleet)).instance) == folds


@pytest.mark.parametrize("seed", [1, 2])
def test_many_hovering_drones_never_send_the_search_off_the_start_of_a_route(seed):
    scenario = random_day(11, customers=180)
    assert check(scenario, solve(scenario, iterations=3000, seed=seed)) == []


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 5, 6, 7, 8])
def test_days_searched_in_regions_pass_the_checker_and_improve(seed):
    scenario = random_day(seed, customers=Tuning().whole_up_to_jobs + 30)
    first, searched = (solve(scenario, iterations=steps) for steps in (0, 8000))
    assert check(scenario, searched) == []
    assert rank(searched) < rank(first)


@pytest.mark.parametrize("customers", [20, 170])
def test_seed_and_iterations_give_one_plan_on_any_number_of_cores(customers, monkeypatch):
    scenario = day(*scattered(customers, 1), drone={"count": 2})
    plans = []
    for count in (1, 3):
        monkeypatch.setattr(annealer, "cores", lambda count=count: count)
        plans.append(solve(scenario, iterations=2000, seed=5))
    assert plans[0] == plans[1]
    assert plans[0].vehicles != solve(scenario, iterations=2000, seed=6).vehicles


def test_it_reports_checked_plans_and_stops_on_request():
    scenario, stop, reported = day(*scattered(60, 2)), threading.Event(), []

    def watch(progress):
        if progress.stage == "searching":
            reported.append(progress.plan())
            stop.set()

    plan = solve(scenario, iterations=10**12, on_progress=watch, stop=stop)
    assert check(scenario, reported[0]) == []
    assert plan.objective <= reported[0].objective


@pytest.mark.parametrize("seed", range(40))
def test_a_valid_starting_plan_is_read_back_whole(seed):
    """Called without `solve`, which would hand back the better starting plan in any case."""
    scenario = random_day(seed)
    plan = solve(scenario, iterations=400)
    again = auto.solve(scenario, Run(iterations=0, start_from=plan))
    assert served_by(again).keys() >= served_by(plan).keys()
    assert len(again.unserved) < len(plan.unserved) or again.objective <= plan.objective + 1e-6


def test_it_starts_from_a_plan_after_sites_were_moved_added_and_deleted():
    customers = scattered(40, 3)
    plan = solve(day(*customers, drone={"count": 2}), iterations=20_000)
    edited = day(*customers[2:], site("c0", 3, 3), site("new", -4, 1), drone={"count": 2})
    warm, cold = solve(edited, iterations=0, start_from=plan), solve(edited, iterations=0)
    assert warm.unserved == ()
    assert warm.objective < cold.objective
    flown, was_flown = ({j for j, v in served_by(p).items() if "drone" in v} for p in (warm, plan))
    assert len(flown ^ was_flown) <= 8


@pytest.mark.parametrize("drones", [0, 1, 4])
def test_it_starts_from_a_plan_for_another_fleet(drones):
    scenario = day(*scattered(25, 4), drone={"count": 2})
    plan = solve(scenario, iterations=4000)
    other = solve(scenario.with_counts(drones=drones), iterations=1000, start_from=plan)
    assert other.unserved == ()
    assert (other.objective <= plan.objective) == (drones > 2)
    if drones:
        warm, cold = (
            auto.solve(scenario.with_counts(drones=drones), Run(iterations=0, start_from=start))
            for start in (plan, None)
        )
        assert warm.objective < cold.objective


@pytest.mark.parametrize("seed", range(4))
def test_halts_never_give_a_worse_plan_and_are_used(seed):
    drone = {"battery": {"model": "endurance", "minutes": 8}}
    plain, halting = (
        solve(
            day(*scattered(20, seed), truck={"halts_per_leg": halts}, drone=drone), iterations=6000
        )
        for halts in (0, 2)
    )
    assert halting.objective < plain.objective
    assert any(a.type == "drive" and a.site is None for a in halting.vehicles[0].activities)


def test_halts_on_streets_pass_the_checker():
    scenario = example("truck_drone")
    scenario = scenario.changed(truck=scenario.truck.model_copy(update={"halts_per_leg": 2}))
    plan = solve(scenario, iterations=4000)
    assert check(scenario, plan) == []
    assert any(a.type == "drive" and a.site is None for a in plan.vehicles[0].activities)


def test_a_fleet_finishes_together_though_the_work_lies_unevenly():
    near, far = scattered(60, 5, side=6), scattered(30, 6, side=40)
    customers = [{**customer, "id": str(number)} for number, customer in enumerate(near + far)]
    scenario = day(*customers, truck={"count": 3, "service_min": 1})
    plan = solve(scenario, iterations=30_000)
    assert min(finishes(plan)) > 0.93 * max(finishes(plan))


def test_a_truck_that_does_not_set_the_finish_gets_a_tight_route():
    on_a_line = [site(f"c{x}", -x, truck="truck-2") for x in (5, 1, 8, 3, 9, 2, 7)]
    far = site("far", 100, truck="truck-1")
    plan = solve(day(far, *on_a_line, truck={"count": 2}, drone={"count": 0}), iterations=2000)
    assert finishes(plan) == pytest.approx([200, 18])


def test_a_large_fleet_does_not_pool_its_work_on_a_few_trucks():
    scenario = day(
        *scattered(300, 1),
        truck={"count": 16, "service_min": 2},
        drone={"count": 2, "launch_min": 0.5, "recover_min": 0.5},
    )
    plan = solve(scenario, iterations=30_000)
    assert np.mean(finishes(plan)) > 0.9 * plan.objective


def test_every_truck_helps_with_the_windows_that_open_late():
    # Each of these takes a truck 20 minutes, so the day ends soonest with one truck for each.
    late = [site(f"late{n}", 1, n, windows=[[600, 900]], service_min=20) for n in range(5)]
    scenario = day(*late, *scattered(160, 1), truck={"count": 5}, drone={"count": 0})
    assert solve(scenario, iterations=8000).objective == pytest.approx(620 + 17**0.5)


@pytest.mark.parametrize("from_earlier", [False, True])
def test_an_overloaded_fleet_leaves_the_heaviest_parcels(from_earlier):
    customers = [
        customer | {"weight_kg": 5 if number % 4 == 0 else 1}
        for number, customer in enumerate(scattered(200, 1))
    ]
    earlier = solve(day(*customers, truck={"count": 3}), iterations=50) if from_earlier else None
    scenario = day(*customers, truck={"count": 3, "capacity_kg": 50})
    plan = solve(scenario, iterations=50, start_from=earlier)
    assert {entry.job for entry in plan.unserved} == {f"c{n}" for n in range(0, 200, 4)}


def test_the_first_tour_goes_round_a_grid_without_a_wasted_step():
    grid = np.random.default_rng(0).permutation([(x, y) for x in range(8) for y in range(8)])
    costs = np.linalg.norm(grid[:, None] - grid[None], axis=2)
    order = [0, *short_tour(costs, 500, 1, np.zeros(1, bool)), 0]
    assert sorted(order[1:]) == list(range(64))
    assert costs[order[:-1], order[1:]].sum() == pytest.approx(64)


def test_trucks_at_a_second_depot_take_a_share_though_every_customer_is_nearer_the_first():
    customers = scattered(200, 7)
    scenario = day(*customers, site("yard", 0, 12, kind="depot"), truck={"service_min": 2})
    assert min(ends := finishes(solve(scenario, iterations=0))) > 0.8 * max(ends)


def test_added_trucks_are_used_when_starting_from_a_smaller_fleets_plan():
    scenario = day(*scattered(200, 8), truck={"service_min": 2})
    plan = solve(scenario, iterations=2000)
    larger = solve(scenario.with_counts(trucks=4), iterations=2000, start_from=plan)
    assert larger.objective < 0.35 * plan.objective


@pytest.mark.parametrize("seed", range(3))
def test_the_first_plan_of_a_large_day_with_windows_serves_everyone(seed):
    scenario = square_day(600, seed, trucks=3, drones=2, window_share=0.2)
    assert solve(scenario, iterations=0).unserved == ()


def test_a_job_that_fits_nowhere_ejects_the_one_that_it_makes_late():
    heavy, light = site("heavy", -5, windows=[[0, 5]]), site("light", 4, windows=[[0, 5]])
    worker = Worker(prepare(day(heavy, light)).instance, Tuning())
    assert worker.evaluate(as_steps([(0, SERVE, 1, 1)])).unserved.tolist() == [0]
    assert insert_with_ejection(worker.instance, worker.state, Weights(), 10)
    assert worker.steps().tolist() == [[0, SERVE, 0, 0]]
    assert sorted(worker.state.unassigned[1:3]) == [0, 1]


@pytest.mark.parametrize("gap_km", [1e-9, 1e-5])
def test_a_hair_of_a_drive_does_not_count_as_moving_on(gap_km):
    customers = site("beside", gap_km, serve_by="truck"), site("far", 9, serve_by="drone")
    scenario = day(*customers, truck={"revisit": False}, drone={"same_stop": False})
    assert [entry.job for entry in solve(scenario, iterations=200).unserved] == ["far"]
