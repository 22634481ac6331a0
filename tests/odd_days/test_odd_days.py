"""Odd but ordinary days in every mode, with answers that can be worked out on paper."""

import math

import pytest

from benchmarks.days.trials import show
from planner import InputError, Scenario, solve
from planner.modes import MODES
from tests.odd_days.days import circle, day, ring

EAST = (6, 0)
ROUND_TRIP_COST = 0.7 * 12 + 0.3
every_mode = pytest.mark.parametrize("mode", MODES)


def by_mode(truck_drone, fixed_route, rooftop, air_taxi):
    answers = truck_drone, fixed_route, rooftop, air_taxi
    return pytest.mark.parametrize(("mode", "answer"), [*zip(MODES, answers, strict=True)])


def planned(scenario, objective, reason=None):
    """The plan, and all that is shown of it. With a `reason`, every job is left out for it."""
    mode = MODES[scenario.mode]
    jobs = mode.job_ids(scenario)
    plan, proof = (solve(scenario, method, iterations=200) for method in ("auto", "exact"))
    for each in (plan, proof):
        assert each.objective == pytest.approx(objective, rel=2e-3, abs=1e-6)
        assert [entry.job for entry in each.unserved] == (jobs if reason else [])
        assert all(reason in entry.reason for entry in each.unserved)
        assert (each.status == "partial") == bool(reason and not mode.may_decline)
    shown = show(scenario, plan)
    assert all(shown.values())
    for job in jobs:
        assert job.encode() in shown["geojson"]
        assert not reason or reason in shown[f"job {job}"]
    return plan, shown


def planned_without_flying(scenario, answer):
    """A number is the finish of a truck that does without its drone; a text is the reason."""
    plan, _ = planned(scenario, 0, answer) if isinstance(answer, str) else planned(scenario, answer)
    assert not any(it.activities for it in plan.vehicles if it.kind == "drone")


@every_mode
def test_no_jobs(mode):
    plan, _ = planned(day(mode, []), 0)
    assert plan.status == "optimal"


@by_mode(6, 6, ROUND_TRIP_COST, 3)
def test_one_job(mode, answer):
    planned(day(mode, [EAST]), answer)


@by_mode(12, 8 * 6, 8 * ROUND_TRIP_COST, 8 * 3)
def test_many_parcels_at_one_address(mode, answer):
    planned(day(mode, 8 * [EAST]), answer)


@by_mode((0, None), (0, None), (0.3, None), (0, "nothing to fly"))
def test_a_customer_at_the_depot(mode, answer):
    plan, _ = planned(day(mode, [(0, 0)]), *answer)
    assert not any(it.type == "fly" for vehicle in plan.vehicles for it in vehicle.activities)


@every_mode
def test_places_that_differ_in_their_last_digit(mode):
    """Whether that is a flight is a matter of rounding, so either answer will do."""
    fields = day(
        mode, [(0, 0)], drone={"landing_min": 0.5}, centre=(179.9781348690977, -16.8)
    ).to_dict()
    for site in fields["sites"]:
        site["lat"] = -16.843275942557817
    fields["sites"][-1]["lat"] = -16.843275942557813
    assert solve(Scenario.model_validate(fields), iterations=20).objective < 1.001


@by_mode(12, "Every stop to launch from lies inside", *2 * ["hub lies inside the no-fly zone fair"])
def test_the_depot_inside_a_zone(mode, answer):
    """The truck can't launch at the depot, and gains nothing by launching at the customer's."""
    planned_without_flying(day(mode, [EAST], zones=[circle(0, 0, 1)]), answer)


@by_mode(12, *3 * ["inside the no-fly zone fair"])
def test_everything_inside_a_zone(mode, answer):
    planned_without_flying(day(mode, [EAST], zones=[circle(3, 0, 5)]), answer)


@by_mode((12, None), (30 + 6, None), (ROUND_TRIP_COST, None), (0, "closes the way"))
def test_everything_inside_a_zone_for_half_an_hour(mode, answer):
    planned(day(mode, [EAST], zones=[circle(3, 0, 5, active=[[0, 30]])]), *answer)


@by_mode(12, "cut it off from every stop", *2 * ["close every way between"])
def test_a_site_ringed_in_by_zones(mode, answer):
    planned_without_flying(day(mode, [EAST], zones=[ring(*EAST)]), answer)


@by_mode(12, "There are no drones", "There are no drones", "There are no taxis")
def test_no_drones(mode, answer):
    planned_without_flying(day(mode, [EAST], drone={"count": 0, "speed_kmh": None}), answer)


@by_mode(12, *2 * ["weighs 5 kg; a drone lifts 2 kg"], "weighs 5 kg; a taxi lifts 2 kg")
def test_nothing_light_enough_to_fly(mode, answer):
    planned_without_flying(day(mode, [EAST, EAST], job={"weight_kg": 5}), answer)


def test_a_window_that_cannot_be_met():
    scenario = day("truck_drone", [EAST], job={"windows": [["08:00", "08:02"]]})
    planned(scenario, 0, "closes at 08:02; the earliest arrival is 08:03")


def test_a_pickup_that_cannot_be_met():
    scenario = day("air_taxi", [EAST], job={"from": "site0", "to": "hub", "pickup": "08:02"})
    planned(scenario, 0, "No taxi can reach site0 by 08:02")


@pytest.mark.parametrize(
    ("mode", "job", "words"),
    [
        ("fixed_route", {"windows": [[0, 2]]}, "job0.*no delivery windows"),
        ("rooftop", {"pickup": 2}, "job0.*no pickup time"),
    ],
)
def test_a_mode_without_windows_refuses_one_by_name(mode, job, words):
    with pytest.raises(InputError, match=words):
        solve(day(mode, [EAST], job=job))


@by_mode(6 + 40, 6 + 40, ROUND_TRIP_COST, 3)
def test_a_day_past_midnight(mode, answer):
    """The way opens at 00:30, which is 40 minutes after the start."""
    zone = circle(3, 0, 5, active=[["23:00", "00:30"]])
    job = {"truck_drone": {"serve_by": "drone"}, "air_taxi": {"pickup": "24:30"}}.get(mode, {})
    _, shown = planned(day(mode, [EAST], start="23:50", zones=[zone], job=job), answer)
    assert "00:33 next day" in shown["job job0"]
    assert b"24:33" in shown["csv"]


# Two tangents and an arc, round a zone of radius 1 halfway along 6 km.
DETOUR_KM = 2 * math.sqrt(8) + 2 * math.asin(1 / 3)


@pytest.mark.parametrize("centre", [(179.98, -16.8), (15.6, 78.2)], ids=["Fiji", "Svalbard"])
@by_mode(DETOUR_KM, DETOUR_KM, 0.7 * 2 * DETOUR_KM + 0.3, DETOUR_KM / 2)
def test_the_date_line_and_the_far_north(mode, answer, centre):
    _, shown = planned(day(mode, [EAST], centre=centre, zones=[circle(3, 0, 1, centre)]), answer)
    assert shown["drone_km"] == "12.7 km"


@every_mode
def test_more_vehicles_than_the_limit_are_refused(mode):
    scenario = day(mode, [], drone={"count": 200})
    depots = [scenario.sites[0].model_copy(update={"id": f"hub{n}"}) for n in range(126)]
    with pytest.raises(InputError, match=r"25,\d+ vehicles; the limit is 25,000"):
        solve(scenario.changed(sites=depots))
