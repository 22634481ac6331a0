"""No method plans a sortie without a flight, unless the parcel has no other way."""

import pytest

import planner
from planner.explain import warnings_of
from planner.modes import MODES
from tests.explain.days import day, site

DOOR = site("door", "customer", 1000, 0)
STOPS = [site("at-door", "stop", 1000, 0), site("further", "stop", 3000, 0)]
ROOF, BOX = site("roof", "rooftop", 0, 0), [{"id": "box", "to": "roof"}]
SHORT = {"battery": {"model": "range", "km": 1}}


def flightless(scenario, plan):
    assert not plan.unserved
    return [it.label for it in warnings_of(scenario, plan) if it.kind == "no_flight"]


@pytest.mark.parametrize("method", MODES["fixed_route"].methods)
def test_a_fixed_route_flies_from_another_stop(method):
    scenario = day("fixed_route", [*STOPS, DOOR])
    plan = planner.solve(scenario, method, iterations=200)
    assert flightless(scenario, plan) == []
    assert plan.objective == pytest.approx(4)
    assert plan.bound in (None, pytest.approx(4))


@pytest.mark.parametrize("changes", [{"drone": SHORT}, {"hub": {"windows": [[0, 15]]}}])
def test_with_no_other_way_it_is_handed_over_with_a_warning(changes):
    scenario = day("fixed_route", [*STOPS, DOOR], **changes)
    assert flightless(scenario, planner.solve(scenario, iterations=50)) == ["door"]


def test_a_stored_plan_with_such_a_sortie_stays_valid_and_is_not_kept():
    stored = planner.solve(day("fixed_route", [*STOPS, DOOR], SHORT), iterations=50)
    scenario = day("fixed_route", [*STOPS, DOOR])
    assert planner.check(scenario, stored) == []
    assert flightless(scenario, planner.solve(scenario, iterations=50, start_from=stored)) == []


@pytest.mark.parametrize("method", MODES["rooftop"].methods)
def test_a_roof_at_one_depot_is_flown_to_from_another(method):
    sites = [ROOF, site("other", "depot", 2000, 0)]
    scenario = day("rooftop", sites, jobs=BOX)
    plan = planner.solve(scenario, method, iterations=50)
    assert flightless(scenario, plan) == []
    assert plan.objective == pytest.approx(0.7 * 4 + 0.3)
    scenario = day("rooftop", sites, SHORT, jobs=BOX)
    assert flightless(scenario, planner.solve(scenario, method, iterations=50)) == ["box"]


def test_a_fixed_route_names_a_leg_that_its_matrix_lacks():
    matrix = [[0, 2, 6, None], [None, 0, 4, None], [6, None, 0, None], [None] * 4]
    scenario = day("fixed_route", [*STOPS, DOOR], truck={"matrix_min": matrix})
    assert planner.solve(scenario, iterations=50).vehicles[0].activities[-1].end == pytest.approx(
        16
    )
    matrix[1][2] = None
    with pytest.raises(
        planner.InputError, match="further: The matrix has no road here from at-door"
    ):
        planner.solve(day("fixed_route", [*STOPS, DOOR], truck={"matrix_min": matrix}))


PIANO = site("piano", "customer", 1000, 0, weight_kg=90)
SLOW_DRONE = {"payload_kg": 2, "takeoff_min": 9, "landing_min": 9}


@pytest.mark.parametrize("method", MODES["truck_drone"].methods)
def test_a_truck_delivers_what_its_drone_would_only_hand_over(method):
    """Handing the letter over would end the day at 8 minutes, and flying it takes longest."""
    scenario = day("truck_drone", [PIANO, DOOR], SLOW_DRONE, truck={"service_min": 4})
    plan = planner.solve(scenario, method, iterations=200)
    assert flightless(scenario, plan) == []
    if method in ("auto", "exact"):
        assert plan.objective == pytest.approx(12)
    assert (plan.status, plan.bound) == ("optimal", plan.objective) or method != "exact"


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize(("minutes", "finish", "handed_over"), [(60, 21, []), (5, 8, ["door"])])
def test_a_parcel_for_drones_is_handed_over_only_if_it_can_t_be_flown(
    method, minutes, finish, handed_over
):
    """Flown from the depot for 19 minutes, it is recovered at the door, 2 minutes from home."""
    drone = SLOW_DRONE | {"battery": {"model": "endurance", "minutes": minutes}}
    sites = [PIANO, DOOR | {"serve_by": "drone"}]
    scenario = day("truck_drone", sites, drone, truck={"service_min": 4})
    plan = planner.solve(scenario, method, iterations=2000)
    assert flightless(scenario, plan) == handed_over
    assert plan.objective == pytest.approx(finish)
    assert (plan.status, plan.bound) == ("optimal", plan.objective) or method != "exact"
