import pytest

import planner
from data import make_carrier_example, make_truck_drone_example
from planner import examples
from planner.explain import flights
from planner.files.export import export
from planner.model.optional_rules import optional_rules_used
from planner.modes import MODES


def test_each_mode_has_an_example():
    assert all(examples.example(name).mode == name for name in MODES)


@pytest.mark.parametrize("name", examples.names())
def test_each_example_comes_with_a_plan_that_passes(name):
    """After a change to an example or a rule: python -m data.make_example_plans"""
    plan = examples.example_plan(name)
    assert planner.check(examples.example(name), plan) == []
    assert plan.status != "partial"


@pytest.mark.parametrize("name", ["truck-drone", "../examples/truck_drone"])
def test_an_unknown_name_gets_a_suggestion(name):
    with pytest.raises(planner.InputError, match='Did you mean "truck_drone"'):
        examples.example(name)


def test_the_truck_example_is_what_its_script_makes():
    assert examples.example("truck_drone") == make_truck_drone_example.scenario()


def test_in_the_truck_example_all_are_served_and_the_drones_pay():
    scenario = examples.example("truck_drone")
    alone = planner.solve(scenario.with_counts(drones=0), iterations=3000)
    together = planner.solve(scenario, iterations=3000)
    assert alone.unserved == together.unserved == ()
    assert together.objective < 0.8 * alone.objective


def test_the_modes_own_examples_use_no_rule_that_a_method_refuses():
    for name in MODES:
        assert list(optional_rules_used(examples.example(name))) == []


def test_the_carrier_example_shows_its_rules_at_work():
    scenario = examples.example("carrier")
    assert scenario == make_carrier_example.scenario()
    plan = planner.solve(scenario, iterations=3000)
    assert plan.status == "feasible"
    done = {activity.type for vehicle in plan.vehicles for activity in vehicle.activities}
    assert done >= {"park", "break", "reload", "launch"}
    flown = flights(scenario, plan)
    assert max(len(flight.aboard) for flight in flown) == 2
    assert min(flight.battery_left for flight in flown) > 0.199
    assert plan.objective < planner.solve(scenario.with_counts(drones=0), iterations=3000).objective
    assert export(scenario, plan, "zip")
