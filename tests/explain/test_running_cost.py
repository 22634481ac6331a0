import pytest

from planner.costs import assumptions, cost_figures, running_cost
from planner.costs.energy import draws
from planner.modes.figures import total_km
from tests.check.days import EAST, HUB, site, step
from tests.check.fleet_days import CARRIER_COST, CARRIER_WH, by_matrix, carrier


@pytest.mark.parametrize("on_globe", [False, True])
def test_each_part_of_a_day_worked_out_on_paper(on_globe):
    scenario, plan = (carrier().on_globe() if on_globe else carrier()).models()
    cost = running_cost(scenario, plan)
    assert {name: getattr(cost, name) for name in CARRIER_COST} == pytest.approx(CARRIER_COST)
    assert cost_figures(scenario, plan)[0].value == cost.total == pytest.approx(plan.objective)


def test_each_vehicle_is_priced_at_the_rates_of_its_group():
    by_vehicle = running_cost(*carrier().models()).by_vehicle
    assert {name: cost.total for name, cost in by_vehicle.items()} == pytest.approx(
        {"van-1": 76 + 63 + 40 + 8, "kite": 9 + CARRIER_WH / 10 + 7, "van-2": 0, "express-1": 18}
    )


def test_the_objective_and_the_counts_that_a_plan_records_hold():
    day = carrier()
    day.plan.update(planned_for="finish", group_drones={"van": 3, "express": 2})
    cost = running_cost(*day.models())
    assert (cost.skipped, cost.drones) == (0, 2 * 3 * 7 + 2 * 3)


def test_the_battery_is_spent_by_the_load_still_aboard_and_not_on_the_ground():
    scenario, plan = carrier().models()
    steps = list(draws(scenario, plan.vehicles[1]))
    assert [it.load_kg for it in steps] == [0, 3, 3, 1, 1, 0, 0, 0]
    assert steps[5].left == steps[-1].left == pytest.approx(1 - CARRIER_WH / 27.1)


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("on_globe", [False, True])
def test_a_matrix_gives_the_lengths(named, on_globe):
    day = by_matrix()
    day.steps("truck-1")[:1] = [
        step("drive", 0, 2, HUB, [2000, 0]),
        step("drive", 2, 6, [2000, 0], EAST, site="a"),
    ]
    for activity in () if named else day.steps("truck-1"):
        activity.pop("site", None)
    scenario, plan = (day.on_globe() if on_globe else day).models()
    assert total_km(scenario, plan, "truck") == running_cost(scenario, plan).total == 31
    assert not any("straight" in line for line in assumptions(scenario))


def test_a_leg_starts_at_the_last_site_that_was_served_at_a_shared_place():
    day = by_matrix()
    day.scenario["sites"].append(site("twin", "customer", EAST))
    day.scenario["truck"] = {
        "matrix_min": [[0, 6, 9, 6], [9, 0, 4, 0], [5, 9, 0, 9], [9, 0, 4, 0]],
        "matrix_km": [[0, 7, 9, 7], [9, 0, 11, 0], [13, 9, 0, 9], [9, 0, 12, 0]],
    }
    day.steps("truck-1").insert(2, step("serve", 6, 6, EAST, job="twin"))
    assert total_km(*day.models(), "truck") == 32
