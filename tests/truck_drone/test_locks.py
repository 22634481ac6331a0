"""Locks, and repairs that change only what they must."""

import itertools
import math

import numpy as np
import pytest

from planner import solve
from planner.modes.truck_drone.day import prepare
from planner.modes.truck_drone.steps import JOB
from planner.modes.truck_drone.warm_start import steps_from
from tests.truck_drone.days import circle, day, scattered, served_by, site

ALONE = {"count": 0}


def routes(plan):
    return {it.id: [a.job for a in it.activities if a.type == "serve"] for it in plan.vehicles}


def repaired(scenario, plan):
    return solve(scenario, start_from=plan, repair=True)


@pytest.fixture(scope="module")
def busy():
    scenario = day(*scattered(40, 1), truck={"count": 3, "service_min": 1}, drone={"count": 1})
    return scenario, solve(scenario, iterations=2000)


@pytest.mark.parametrize("seed", range(8))
def test_it_finds_the_shortest_tour_that_keeps_the_locks(seed):
    customers = scattered(6, seed)
    names = np.random.default_rng(seed).permutation([it["id"] for it in customers]).tolist()
    locks = [names[:3], names[3:5]]
    points = {it["id"]: (it["x"] / 1000, it["y"] / 1000) for it in customers}
    tours = (
        [(0, 0), *(points[name] for part in order for name in part), (0, 0)]
        for order in itertools.permutations([*locks, names[5:]])
    )
    best = min(sum(itertools.starmap(math.dist, itertools.pairwise(tour))) for tour in tours)
    scenario = day(*customers, drone=ALONE).changed(locks=[{"customers": it} for it in locks])
    assert solve(scenario, iterations=600).objective == pytest.approx(best)


def test_a_warm_start_forces_no_job_back_in_that_its_lock_left_out():
    soon = site("soon", 2, windows=[[0, 5]], priority=2)
    scenario = day(site("far", 10), soon, drone=ALONE)
    scenario = scenario.changed(locks=[{"customers": ["far", "soon"]}])
    prepared = prepare(scenario)
    steps = steps_from(prepared, solve(scenario, iterations=200))
    assert [prepared.sites[job].id for job in steps[:, JOB]] == ["soon"]


def test_the_stop_that_fails_is_named_with_its_minutes():
    scenario = day(site("far", 10), site("soon", 2, windows=[[0, 5]]), drone=ALONE)
    pinned = scenario.changed(
        sites=[
            *scenario.sites[:1],
            scenario.sites[1].model_copy(update={"priority": 2}),
            scenario.sites[2],
        ],
        locks=[{"customers": ["far", "soon"]}],
    )
    [left_out] = solve(pinned, iterations=200).unserved
    assert left_out.job == "soon"
    assert (
        left_out.reason
        == "In its locked order, the truck would reach it at 08:18, 13 min too late."
    )


def test_a_customer_that_the_locked_truck_may_not_serve_is_left_out_alone():
    scenario = day(site("a", 1), site("roof", 2, serve_by="drone"), site("b", 3))
    plan = solve(scenario.changed(locks=[{"customers": ["b", "roof", "a"]}]), iterations=200)
    assert routes(plan)["truck-1"] == ["b", "a"]
    assert "locked into a truck's route" in plan.unserved[0].reason


def test_a_lock_may_span_a_break_and_a_reload():
    group = {"id": "van", "depot": "hub", "reload_min": 1, "truck": {"capacity_kg": 1}}
    group["breaks"] = [{"window": [5, 6], "minutes": 2}]
    scenario = day(site("a", 5, weight_kg=1), site("b", 1, weight_kg=1), drone=ALONE)
    plan = solve(scenario.changed(fleet=[group], locks=[{"customers": ["a", "b"]}]), iterations=400)
    assert (routes(plan), plan.objective) == ({"van-1": ["a", "b"]}, 15)


def test_locking_every_route_or_closing_the_sea_changes_nothing(busy):
    scenario, plan = busy
    trucks = {name: jobs for name, jobs in routes(plan).items() if "truck" in name}
    locks = [{"customers": jobs, "truck": name} for name, jobs in trucks.items()]
    for edit in ({"locks": locks}, {"zones": [circle("sea", 90, 90, 1)]}):
        assert repaired(scenario.changed(**edit), plan).vehicles == plan.vehicles


def test_a_stop_dragged_into_another_route_moves_no_other_stop(busy):
    scenario, plan = busy
    before = routes(plan)
    stop, (first, second, *rest) = before["truck-1"][1], before["truck-2"]
    lock = {"customers": [first, stop, second], "truck": "truck-2"}
    after = repaired(scenario.changed(locks=[lock]), plan)
    kept = [job for job in routes(after)["truck-2"] if job in {stop, *before["truck-2"]}]
    assert kept == [first, stop, second, *rest]
    assert crews(after) == crews(plan) | {stop: "truck-2"}


def crews(plan):
    carriers = {it.id: it.truck or it.id for it in plan.vehicles}
    return {job: carriers[vehicle] for job, vehicle in served_by(plan).items()}


def test_a_moved_customer_leaves_the_others_on_their_trucks_and_in_order(busy):
    scenario, plan = busy
    moved = routes(plan)["truck-1"][2]
    sites = [
        it.model_copy(update={"x": -it.x, "y": -it.y}) if it.id == moved else it
        for it in scenario.sites
    ]
    after = repaired(scenario.changed(sites=sites), plan)
    assert {**crews(after), moved: None} == {**crews(plan), moved: None}
    for truck in ("truck-1", "truck-2", "truck-3"):
        old = [job for job in routes(plan)[truck] if job != moved]
        assert [job for job in routes(after)[truck] if job in old] == old


def test_a_repair_makes_room_where_a_rule_forces_it():
    fleet = {"count": 2, "capacity_kg": 2}
    sites = [site(name, x, weight_kg=1) for name, x in (("a", 5), ("b", 6), ("c", -5), ("d", -6))]
    plan = solve(day(*sites, truck=fleet, drone=ALONE), iterations=400)
    sites[0]["truck"] = crews(plan)["c"]
    after = repaired(day(*sites, truck=fleet, drone=ALONE), plan)
    assert not after.unserved
    assert sum(crews(after)[job] != truck for job, truck in crews(plan).items()) == 2
