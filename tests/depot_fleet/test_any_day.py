"""What holds for every method of both modes. `solve` itself refuses a plan that breaks a rule."""

import threading

import pytest

from benchmarks.days import drawing
from benchmarks.papers.hong_days import hong_day
from benchmarks.papers.tangpattanakul_days import taxi_day
from planner import InputError, check, solve
from planner.examples import example
from planner.modes import MODES
from planner.modes.run import Run
from tests.depot_fleet.days import day, random_day

NAMES = ("rooftop", "air_taxi")
METHODS = [(name, method) for name in NAMES for method in MODES[name].methods]


def middling_day(name):
    return hong_day(60, 3, 1) if name == "rooftop" else taxi_day(40, 3, 2, side_km=10)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seed", range(26))
def test_on_any_day_auto_is_unbeaten_and_no_plan_passes_a_bound(name, seed):
    scenario, mode = drawing.random_day(name, seed, jobs=seed % 13), MODES[name]
    auto = solve(scenario, iterations=20_000)
    sign = -1 if mode.maximise else 1
    for method in mode.methods:
        plan = auto if method == "auto" else solve(scenario, method, iterations=20, seed=seed)
        assert mode.rank(scenario, auto) <= (
            *mode.rank(scenario, plan)[:2],
            mode.rank(scenario, plan).objective + 1e-6,
        )
        if mode.rank(scenario, plan)[0] == mode.rank(scenario, auto)[0] and plan.bound is not None:
            assert sign * plan.bound <= sign * auto.objective + 1e-6
        assert all(entry.reason.endswith(".") for entry in plan.unserved)
        assert len(plan.vehicles) == len(scenario.sites_of("depot")) * scenario.drone.count
        assert mode.figures(scenario, plan)[0].value == plan.objective


@pytest.mark.parametrize(("name", "method"), METHODS)
def test_a_day_without_jobs_is_an_empty_plan(name, method):
    plan = solve(day(name, {"hub": (0, 0)}, []), method, iterations=5)
    assert (plan.objective, plan.unserved) == (0, ())
    assert [vehicle.activities for vehicle in plan.vehicles] == [()]


@pytest.mark.parametrize(("name", "method"), METHODS)
def test_without_drones_every_job_says_so(name, method):
    scenario = middling_day(name).with_counts(drones=0)
    plan = solve(scenario, method, iterations=5)
    assert len(plan.unserved) == len(scenario.jobs)
    assert {entry.reason for entry in plan.unserved} == {f"There are no {MODES[name].drone_noun}s."}


@pytest.mark.parametrize(("name", "method"), METHODS)
def test_the_same_seed_and_iterations_give_the_same_plan(name, method):
    first, second = (solve(middling_day(name), method, iterations=4, seed=3) for _ in range(2))
    assert first == second


@pytest.mark.parametrize(("name", "method"), METHODS)
@pytest.mark.parametrize("limit", ["stop", "seconds"])
def test_a_run_that_ends_at_once_gives_a_plan_and_no_false_claim(name, method, limit):
    scenario, stop = middling_day(name), threading.Event()
    optimum = solve(scenario, iterations=5000).objective
    if limit == "stop":
        stop.set()
    plan = solve(scenario, method, seconds=0 if limit == "seconds" else 1e6, stop=stop)
    assert plan.objective > 0
    if plan.bound is not None:
        low, high = sorted((plan.objective, plan.bound))
        assert low - 1e-6 <= optimum <= high + 1e-6


@pytest.mark.parametrize(("name", "method"), METHODS)
def test_progress_offers_a_checked_plan(name, method):
    scenario, reports = middling_day(name), []
    solve(scenario, method, iterations=50, on_progress=reports.append)
    progress = next(report for report in reports if report.stage == "searching")
    assert progress.plan().objective == pytest.approx(progress.objective)


@pytest.mark.parametrize("name", NAMES)
def test_auto_takes_up_the_plan_that_it_starts_from(name):
    """Called without `solve`, which would hand back the better starting plan in any case."""
    scenario, mode = middling_day(name), MODES[name]
    good = solve(scenario, iterations=20_000)
    cold, warm = (
        mode.methods["auto"](scenario, Run(iterations=0, start_from=it)) for it in (None, good)
    )
    assert warm.vehicles == good.vehicles != cold.vehicles


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("seed", range(15))
def test_a_plan_for_quite_another_day_does_no_harm_as_a_start(name, seed):
    scenario, other = (random_day(name, seed + shift, jobs=8, timed=False) for shift in (0, 100))
    plan = solve(scenario, iterations=2000, start_from=solve(other, iterations=100))
    assert plan.objective == pytest.approx(solve(scenario, iterations=2000).objective)


@pytest.mark.parametrize("name", NAMES)
def test_a_trucks_settings_are_named_as_unused(name):
    plan = solve(day(name, {"hub": (0, 0)}, [], {"launch_min": 1}), iterations=1)
    assert "launch" in plan.notes[0]


@pytest.mark.parametrize("name", NAMES)
def test_generate_gives_a_seeded_day_within_the_view(name):
    bounds, generate = (-71.3, -29.95, -71.22, -29.88), MODES[name].generate
    scenario = generate(example(name), bounds, 30, 4)
    assert (
        scenario == generate(example(name), bounds, 30, 4) != generate(example(name), bounds, 30, 5)
    )
    assert len(scenario.sites_of("rooftop") or scenario.jobs) == 30
    for site in scenario.sites_of("rooftop", "pad"):
        assert bounds[0] <= site.lon <= bounds[2] and bounds[1] <= site.lat <= bounds[3]
    assert solve(scenario, iterations=50).objective > 0


@pytest.mark.parametrize("name", NAMES)
def test_the_example_is_solved_to_a_proof(name):
    plan = solve(example(name), iterations=2000)
    assert plan.status == "optimal"
    assert check(example(name), plan) == []


@pytest.mark.parametrize(("name", "count"), [("rooftop", 14_000), ("air_taxi", 5001)])
def test_a_day_beyond_the_limit_is_refused_before_any_work(name, count):
    ends = [{"to": "a"}, {"from": "a"}]
    if name == "air_taxi":
        ends = 2 * [{"from": "hub", "to": "a", "pickup": 1}]
    jobs = [{"id": str(number), **ends[number % 2]} for number in range(count)]
    with pytest.raises(InputError, match="Split the scenario"):
        solve(day(name, {"hub": (0, 0), "a": (1, 1)}, jobs))
