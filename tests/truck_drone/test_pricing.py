"""What an insertion is predicted to cost, against what the route then costs.

The search's parts run as plain Python here, so a debugger can follow them.
"""

from collections import Counter

import numpy as np
import pytest

from planner import Scenario
from planner.modes.running_cost import running_cost
from planner.modes.truck_drone.day import prepare
from planner.modes.truck_drone.schedule import write_plan
from planner.modes.truck_drone.search.candidates import list_spare_trucks
from planner.modes.truck_drone.search.cost import Weights
from planner.modes.truck_drone.search.duty import SEARCH_PRECISION_MIN
from planner.modes.truck_drone.search.insertion import cheapest, put
from planner.modes.truck_drone.search.pricing import position as ways
from planner.modes.truck_drone.search.pricing.position import InsertionParameters
from planner.modes.truck_drone.search.pricing.visits import list_members
from planner.modes.truck_drone.search.state import tables_of
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Worker
from planner.modes.truck_drone.steps import as_steps
from tests.truck_drone.days import circle, scattered, site

pytestmark = pytest.mark.filterwarnings("ignore:invalid value:RuntimeWarning")

CUSTOMERS = 14
POWER = {"model": "power", "capacity_wh": 5000, "base_w": 400, "w_per_kg": 150}


def on_customers(every, **fields):
    def draw(day, rng):
        for number, customer in enumerate(day["sites"][2:][::every]):
            customer.update({k: v(rng, number) if callable(v) else v for k, v in fields.items()})

    return draw


def on(part, **fields):
    return lambda day, _: (day["fleet"][0] if part == "group" else day[part]).update(fields)


def both(*draws):
    return lambda day, rng: [draw(day, rng) for draw in draws]


def window(rng, _):
    opens = rng.uniform(0, 100)
    return [[opens, opens + 40]]


# For these the prediction is exact.
EXACT = {
    "windows": on_customers(3, windows=window),
    "capacity": on("truck", capacity_kg=6),
    "volume": both(on("truck", capacity_l=50), on_customers(2, volume_l=20)),
    "shift": on("group", shift=[20, 70]),
    "max_duty": on("group", max_duty_min=60),
    "end": on("group", end="yard"),
    "skills": both(on("group", skills=["cold"]), on_customers(4, needs=["cold"])),
    "pins": on_customers(5, truck="van"),
    "parking": on("truck", stop_min=1.5),
    "pickups": on_customers(4, pickup_kg=4),
    "reloads": both(on("group", reload_min=5), on("truck", capacity_kg=3)),
    "ready": on_customers(3, ready=lambda rng, _: rng.uniform(0, 60)),
    "visits": on_customers(3, visit=lambda _, number: f"v{number // 2}"),
    "parcels": on("drone", parcels=3),
    "landing": on("drone", land_at_depot=True),
    "min_flight": on("drone", min_flight_m=2000),
    "zones": lambda day, _: day.update(zones=[circle("z", 3, 3, 1.5)]),
    "depot_drones": lambda day, _: day["fleet"].append(
        {"id": "air", "kind": "drone", "depot": "yard"}
    ),
}
# These have knock-on effects that only scheduling finds.
ESTIMATED = {
    "lateness": on_customers(2, windows=window, late_min=60),
    "battery": on("drone", battery={"model": "endurance", "minutes": 14, "charge_min": 4}),
    "timed_zones": lambda day, _: day.update(zones=[circle("z", 3, 3, 2, active=[[10, 50]])]),
    "breaks": on("group", breaks=[{"window": [30, 60], "minutes": 10}]),
}
WEIGHTS = {
    "finish": Weights(finish=0.5, knee=40.0, bend=0.01, duty=0.1, late=2.0, depot_drone=0.5),
    "cost": Weights(money=1.0),
}


def drawn_day(rules, objective, seed):
    rng = np.random.default_rng(seed)
    handling = {"launch_min": 0.7, "recover_min": 0.4, "service_min": 1, "takeoff_min": 0.2}
    day = {
        "coordinates": "plane",
        "objective": objective,
        "sites": [
            site("hub", 0, 0, "depot"),
            site("yard", 4, -3, "depot"),
            *scattered(CUSTOMERS, seed, weight_kg=1),
        ],
        "truck": {"speed_kmh": 60, "service_min": 2},
        "drone": {"count": 1 + seed % 2, "speed_kmh": 120, **handling},
        "rates": {"truck_per_day": 5, "late_per_min": 0.5, "drone_per_km": 0.2},
        "fleet": [
            {"id": "van", "depot": "hub"},
            {"id": "slow", "depot": "yard", "truck": {"speed_kmh": 35}, "drone": {"count": 0}},
        ],
    }
    for name in rules:
        (EXACT | ESTIMATED)[name](day, rng)
    return day


def insertions(scenario, seed):
    """For each job in turn: (the position, the rise in the cost when all is scheduled anew)."""
    np.random.seed(seed)
    instance = prepare(scenario).instance
    weights = WEIGHTS[scenario.objective]._replace(overload=3.0, overtime=0.7)
    worker, steps = Worker(instance, Tuning()), as_steps([])
    instance, state = worker.instance, worker.state
    worker.evaluate(steps)
    for job in np.unique(instance.jobs["visit"]).tolist():
        before = worker.cost(weights)
        detours = np.random.randint(0, CUSTOMERS, 2).tolist()
        parameters = InsertionParameters(
            0.2, 0.1, 0, 0.4, np.inf, np.inf, 99, 99, *detours, -np.inf
        )
        list_spare_trucks(instance, state)
        list_members(instance, state, job)
        position = cheapest(instance, state, weights, parameters, job > 2, np.inf)
        if position.truck >= 0:
            fitted = put(tables_of(instance, position.truck), state, weights, position)
            worker.evaluate(worker.steps(), strict=False)
            yield position, worker.cost(weights) - before if fitted else None


@pytest.mark.parametrize("objective", WEIGHTS)
def test_the_predicted_cost_is_the_recomputed_one(objective):
    names, used = list(EXACT), Counter()
    mixed = [np.random.default_rng(seed).permutation(names)[:5] for seed in range(12)]
    for seed, rules in enumerate([*([name] for name in names), *mixed]):
        scenario = Scenario.model_validate(drawn_day(rules, objective, seed))
        for position, rise in insertions(scenario, seed):
            assert rise == pytest.approx(position.cost, abs=1e-3), (rules, position)
            used[position.way] += 1
    assert used.keys() >= {ways.BY_TRUCK, ways.NEW_SORTIE, ways.JOIN_SORTIE}
    assert used[ways.RELOAD_FIRST] + used[ways.RELOAD_AFTER] > 0


@pytest.mark.parametrize("objective", WEIGHTS)
@pytest.mark.parametrize("rule", ESTIMATED)
def test_where_a_rule_has_knock_on_effects_most_predictions_still_hold(rule, objective):
    results = [
        rise == pytest.approx(position.cost, abs=1e-3)
        for seed in range(4)
        for position, rise in insertions(
            Scenario.model_validate(drawn_day([rule], objective, seed)), seed
        )
    ]
    assert len(results) > 40
    assert np.mean(results) > 0.75


@pytest.mark.parametrize("seed", range(12))
def test_the_cost_that_is_minimised_is_the_one_that_is_reported(seed):
    names = np.random.default_rng(seed).permutation([*EXACT, *ESTIMATED])
    fields = drawn_day(names[: 2 * seed], "cost", seed)
    fields["drone"]["battery"] = POWER
    day = prepare(Scenario.model_validate(fields))
    solution = Worker(day.instance, Tuning()).completed(as_steps([]), WEIGHTS["cost"], seed, None)
    plan = write_plan(day, solution.steps)
    # The search finds a truck's latest departure only to a quarter of a minute.
    wages = len(day.fleet.trucks) * SEARCH_PRECISION_MIN * day.scenario.rates.driver_per_hour / 60
    assert -1e-3 < solution.score.objective - running_cost(day.scenario, plan).total < wages
