"""`exact` against brute force and published optima, and `auto` against `exact`."""

import csv
import itertools
import threading

import pytest

import planner
from benchmarks.agatz import read_agatz
from benchmarks.papers import jeong_setting, lan_setting
from planner import InputError, Scenario
from planner.modes.truck_drone import exact, halts
from planner.modes.truck_drone.day import prepare
from planner.modes.truck_drone.search.loading import load
from planner.modes.truck_drone.search.reference import by_reference
from planner.modes.truck_drone.search.state import new_state
from planner.modes.truck_drone.steps import LAUNCH, RECOVER, SERVE, as_steps
from tests.exact.days import tiny_day
from tests.fixed_route.days import site

ENOUGH = 10**6


@pytest.fixture
def unaided(monkeypatch):
    """With next to no help from `auto`, the proof has to find the optimum itself."""
    monkeypatch.setattr(exact, "AUTO_ITERATIONS_PER_CUSTOMER", 0)


def all_steps(tables):
    """Every choice of jobs, vehicles, places and order for one truck."""
    places = tables.places["can_launch"].nonzero()[0].tolist()
    ways = [
        [()]
        + [((0, SERVE, job, job),)] * int(parcel["by_truck"])
        + [
            ((0, LAUNCH, job, origin), (0, RECOVER, job, target))
            for origin, target in itertools.product(places * int(parcel["by_drone"]), places)
        ]
        for job, parcel in enumerate(tables.jobs)
    ]
    for choice in itertools.product(*ways):
        turns = [job for job, steps in enumerate(choice) for _ in steps]
        for order in set(itertools.permutations(turns)):
            remaining = [iter(steps) for steps in choice]
            yield choice.count(()), as_steps(next(remaining[job]) for job in order)


def brute_force(scenario):
    """(unserved, finish), by the scheduler of `auto`, which `exact` doesn't use in its search."""
    day = prepare(scenario)
    if scenario.truck.halts_per_leg:
        day = halts.with_halts(day, set(itertools.permutations(range(len(day.sites)), 2)))
    instance, state = by_reference(day.instance), new_state(day.instance)
    best = (len(day.customers), 0.0)
    for unserved, steps in all_steps(day.tables):
        if unserved <= best[0] and load(instance, state, steps, True) == 0:
            best = min(best, (unserved, float(state.routes["finish"][0])))
    return best


@pytest.mark.parametrize("seed", range(30))
def test_no_sequence_of_steps_beats_the_proof(seed, unaided):
    scenario = tiny_day(seed, 3, truck_only=1) if seed % 5 else tiny_day(seed // 5, 2, halts=1)
    unserved, finish = brute_force(scenario)
    plan = planner.solve(scenario, "exact", iterations=ENOUGH)
    assert (len(plan.unserved), plan.objective) <= (unserved, finish + 1e-4)


@pytest.mark.parametrize(
    "settings",
    [{}, {"halts": 1, "drones": 1}, {"trucks": 2}, {"stops": 1}, {"drones": 0}, {"drones": 3}],
    ids=str,
)
def test_auto_never_beats_the_bound_and_mostly_meets_it(settings, unaided):
    proven = met = 0
    for seed in range(10):
        scenario = tiny_day(seed, 4, **settings)
        proof = planner.solve(scenario, "exact", iterations=ENOUGH)
        plan = planner.solve(scenario, iterations=4000)
        if proof.bound is not None:
            best, found = (len(proof.unserved), proof.bound), (len(plan.unserved), plan.objective)
            assert found >= (best[0], best[1] - 1e-4), seed
            proven += proof.bound == proof.objective
            met += found <= (best[0], best[1] + 1e-4)
    assert proven >= 9
    assert met >= 8


def line(customers, truck=None, **drone):
    """The truck drives half a kilometre a minute, and a drone flies one."""
    sites = [site(f"c{k}", "customer", x, y, **more) for k, (x, y, more) in enumerate(customers)]
    return Scenario.model_validate(
        {
            "coordinates": "plane",
            "sites": [site("depot", "depot", 0, 0), *sites],
            "truck": {"speed_kmh": 30, **(truck or {})},
            "drone": {"speed_kmh": 60, **drone},
        }
    )


LATE = {"serve_by": "drone", "windows": [[30, 31]]}
FAR_AND_ASIDE = [(8, 0, {"serve_by": "truck"}), (4, 1, {"serve_by": "drone"})]
SHORT = {"model": "endurance", "minutes": 2}


@pytest.mark.parametrize(
    ("scenario", "finish"),
    [
        (line([]), 0),
        (line([(0, 0, {})] * 3), 0),
        (line([(3, 0, {}), (-3, 0, {})], count=0), 24),
        (line([(3, 0, {}), (-3, 0, {})], count=2), 6),
        (line([(3, 0, {"serve_by": "drone"})] * 2, battery={"charge_min": 1}, count=2), 6),
        (line([(3, 0, {}), (-3, 0, {})], {"count": 2}, count=0), 12),
        (line([(3, 0, LATE)], battery={"model": "endurance", "minutes": 7}), 33),
        (line(FAR_AND_ASIDE, {"halts_per_leg": 1, "revisit": False}, battery=SHORT), 34),
    ],
)
def test_days_worked_out_on_paper(scenario, finish, unaided):
    plan = planner.solve(scenario, "exact", iterations=ENOUGH)
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(finish))


@pytest.mark.parametrize("seed", [113, 239, 281])
def test_passing_through_a_site_to_reach_a_halt(seed):
    scenario = tiny_day(seed, 4, halts=2, drones=1)
    assert planner.solve(scenario, "exact", iterations=ENOUGH).status == "optimal"


@pytest.mark.parametrize("km", [None, [[0, 9, 1], [9, 0, 3], [1, 3, 0]]])
def test_a_matrix_in_which_a_detour_is_quicker(km):
    scenario = line([(5, 0, {})], count=0)
    scenario = scenario.changed(
        sites=[*scenario.sites, site("bridge", "stop", 2, 2)],
        truck={"matrix_min": [[0, 20, 1], [20, 0, 2], [1, 2, 0]], "matrix_km": km},
    )
    plan = planner.solve(scenario, "exact", iterations=ENOUGH)
    assert (plan.status, plan.objective) == ("optimal", 6)


def test_the_papers_settings_are_proven():
    for scenario in (jeong_setting.mixed_day(8, 1), lan_setting.small_day(6, 1, window_share=0.3)):
        plan = planner.solve(scenario, "exact", iterations=ENOUGH)
        assert plan.bound == plan.objective


def test_agatz_optima_with_revisits(public_data, unaided):
    folder = public_data / "benchmarks/agatz"
    index = csv.DictReader((folder / "solutions_index.csv").read_text().splitlines())
    rows = [row for row in index if int(row["nodes"]) <= 9 and row["truck_revisits_node"] == "1"]
    assert rows
    for row in rows:
        scenario = read_agatz(next(folder.glob(f"*/{row['instance']}.txt")))
        plan = planner.solve(scenario, "exact", iterations=ENOUGH)
        assert (plan.status, plan.objective) == ("optimal", pytest.approx(float(row["cost"])))


def test_an_unfinished_proof_gives_a_bound_and_says_why(monkeypatch):
    scenario = lan_setting.small_day(9, 1, window_share=0)
    stop = threading.Event()
    plans = [
        planner.solve(scenario, "exact", iterations=20),
        planner.solve(scenario, "exact", stop=stop, on_progress=lambda _: stop.set()),
    ]
    monkeypatch.setattr(exact, "MOST_BYTES", 10**5)
    plans.append(planner.solve(scenario, "exact", iterations=ENOUGH))
    for plan, words in zip(plans, ("not finished", "not finished", "more memory"), strict=True):
        assert plan.status == "feasible"
        assert 0 < plan.bound < min(other.objective for other in plans)
        assert words in plan.notes[0]


def test_a_far_too_large_day_is_refused():
    with pytest.raises(InputError, match=r"far too large.*60 customers"):
        planner.solve(lan_setting.small_day(60, 1), "exact")


def test_another_depot_is_no_back_door_to_a_customers_place():
    # The way through the other depot is quicker, but comes to the customer's place twice.
    scenario = Scenario.model_validate(
        {
            "coordinates": "plane",
            "sites": [
                {"id": "hub", "kind": "depot", "x": 0, "y": 0},
                {"id": "other", "kind": "depot", "x": 500, "y": 0},
                {"id": "a", "kind": "customer", "x": 500, "y": 0, "truck": "truck-1"},
            ],
            "truck": {"matrix_min": [[0, 1, 9], [1, 0, 1], [9, 1, 0]], "revisit": False},
            "drone": {"count": 0},
        }
    )
    plan = planner.solve(scenario, "exact", iterations=100)
    assert (plan.status, plan.objective) == ("optimal", 18)
