"""Rooftop days whose answers can be worked out on paper. Drones fly 1 km a minute."""

import pytest

from benchmarks.papers.hong_days import hong_day
from planner import InputError, Scenario, solve
from planner.modes.rooftop import MODE, exact
from tests.depot_fleet.days import circle, day, reasons

TRIANGLE = {"hub": (0, 0), "a": (3, 0), "b": (3, 4)}
DROP, PICKUP = {"id": "drop", "to": "a"}, {"id": "pickup", "from": "b"}
LINE = {"hub": (0, 0), "a": (10, 0), "b": (-10, 0)}


def plan_of(places, jobs, drone=(), **fields):
    return solve(day("rooftop", places, jobs, drone, **fields), iterations=20_000)


def itinerary(plan):
    return [(it.type, it.site, it.job, pytest.approx(it.end)) for it in plan.vehicles[0].activities]


def test_a_drop_and_a_pickup_share_a_sortie():
    drone = {"service_min": 1, "battery": {"charge_min": 2}}
    scenario = day("rooftop", TRIANGLE, [PICKUP, DROP], drone)
    plan = solve(scenario, iterations=1)
    assert itinerary(plan) == [
        ("fly", "a", "drop", 3),
        ("serve", "a", "drop", 4),
        ("charge", "a", None, 6),
        ("fly", "b", None, 10),
        ("load", "b", "pickup", 11),
        ("charge", "b", None, 13),
        ("fly", "hub", "pickup", 18),
        ("serve", "hub", "pickup", 19),
    ]
    figures = {figure.key: figure.value for figure in MODE.figures(scenario, plan)}
    assert figures == pytest.approx(
        {"cost": 8.7, "drone_km": 12, "sorties": 1, "empty_percent": 100 / 3, "finish_min": 19}
    )


def test_a_hop_beyond_the_battery_makes_two_sorties():
    scenario = day("rooftop", LINE, [DROP, PICKUP], {"battery": {"model": "range", "km": 10}})
    plan = solve(scenario, iterations=1)
    assert plan.objective == pytest.approx(0.7 * 40 + 0.3 * 2)
    assert MODE.figures(scenario, plan)[2].value == 2


def test_a_tie_holds_where_another_pair_would_be_cheaper():
    jobs = [DROP | {"with": "pickup"}, PICKUP, {"id": "near", "from": "a"}]
    assert plan_of(LINE, jobs).objective == pytest.approx(0.7 * 60 + 0.3 * 2)


def test_a_roof_out_of_range_says_by_how_much():
    drone = {"payload_kg": 4, "battery": {"model": "range", "km": 12, "full_load_factor": 2}}
    plan = plan_of(LINE, [DROP | {"weight_kg": 2}, PICKUP], drone)
    assert plan.status == "partial"
    assert reasons(plan) == {
        "drop": "It is 2.0 km out of range: the flight from hub to a is 10.0 km, "
        "and a battery lasts 8.0 km with 2 kg."
    }


def test_a_parcel_that_is_too_heavy_takes_its_partner_with_it():
    plan = plan_of(TRIANGLE, [DROP | {"weight_kg": 5, "with": "pickup"}, PICKUP], {"payload_kg": 4})
    assert reasons(plan) == {
        "drop": "It weighs 5 kg; a drone lifts 4 kg.",
        "pickup": "It must share a sortie with drop. drop is too heavy for a drone.",
    }


@pytest.mark.parametrize(("inside", "x"), [("a", 10), ("hub", 0)])
def test_a_site_in_a_zone_is_named_with_the_zone(inside, x):
    plan = plan_of(LINE, [DROP], zones=[circle(x, 0, 1)])
    assert reasons(plan) == {"drop": f"{inside} lies inside the no-fly zone fair."}


def test_a_roof_that_is_ringed_in_says_so():
    ring = [(10, 2), (12, 0), (10, -2), (8, 0)]
    zones = [circle(x, y, 1.6, id=f"zone{x}{y}") for x, y in ring]
    assert "close every way" in reasons(plan_of(LINE, [DROP], zones=zones))["drop"]


def test_a_flight_waits_for_a_zone_that_ends_soon():
    plan = plan_of(LINE, [DROP], zones=[circle(5, 0, 3, active=[[0, 1]])])
    assert (plan.vehicles[0].activities[0].start, plan.status) == (1, "optimal")


def test_a_flight_goes_round_a_zone_that_lasts_and_the_plan_claims_no_proof():
    plan = plan_of(LINE, [DROP], zones=[circle(5, 0, 3, active=[[0, 100]])])
    assert (plan.vehicles[0].activities[0].start, plan.status) == (0, "feasible")
    assert plan.objective > plan.bound == pytest.approx(14.3)


def test_a_flight_waits_if_the_way_round_is_beyond_the_battery():
    drone = {"battery": {"model": "range", "km": 10.5}}
    plan = plan_of(LINE, [DROP], drone, zones=[circle(5, 0, 3, active=[[0, 100]])])
    assert plan.vehicles[0].activities[0].start == 100


def test_sorties_are_ordered_to_miss_a_timed_zone():
    jobs = [DROP, {"id": "other", "to": "b"}]
    plan = plan_of(LINE, jobs, zones=[circle(5, 0, 3, active=[[0, 19]])])
    assert (plan.vehicles[0].activities[0].job, plan.status) == ("other", "optimal")


def test_many_parcels_on_the_depots_own_roof_need_no_flight():
    jobs = [{"id": f"job{k}", ("to" if k < 3 else "from"): "a"} for k in range(5)]
    plan = plan_of({"hub": (1, 1), "a": (1, 1)}, jobs, {"takeoff_min": 1})
    assert plan.objective == pytest.approx(0.9)
    assert {activity.type for activity in plan.vehicles[0].activities} == {"load", "serve"}


def test_two_depots_at_one_address_share_the_work():
    jobs = [DROP, {"id": "other", "to": "b"}]
    plan = plan_of({**LINE, "hub2": (0, 0)}, jobs)
    assert [vehicle.activities[-1].end for vehicle in plan.vehicles] == [20, 20]


@pytest.mark.parametrize(
    ("jobs", "words"),
    [
        ([DROP | {"from": DROP["to"]}], "drop.to: It would go to where"),
        ([{"id": "lost"}], "lost: A parcel is dropped"),
        ([DROP | {"pickup": 5}], "drop.pickup"),
        ([{"id": "home", "to": "hub"}], "home.to: hub is a depot"),
        ([DROP | {"with": "drop"}], "drop.with"),
        ([DROP, PICKUP | {"with": "drop"}, {"id": "x", "from": "a", "with": "drop"}], "pickup, x"),
    ],
)
def test_jobs_that_have_no_place_here_are_refused_by_name(jobs, words):
    with pytest.raises(InputError, match=words):
        plan_of(TRIANGLE, jobs)


def test_exact_refuses_a_day_that_is_too_large(monkeypatch):
    monkeypatch.setattr(exact, "MOST_PAIRS", 10)
    with pytest.raises(InputError, match="too large for exact"):
        solve(hong_day(20, 2, 1), "exact")


def test_sato_ivnd_improves_on_its_start_and_comes_near_the_optimum():
    scenario = hong_day(40, 4, 1)
    start, end = (solve(scenario, "sato-ivnd", iterations=steps) for steps in (1, 10_000))
    optimum = solve(scenario, iterations=1).objective
    assert optimum <= end.objective < 1.03 * optimum < start.objective
    assert (end.status, end.bound) == ("feasible", None)


def test_a_flight_of_one_centimetre_is_paid_for():
    plan = plan_of({"hub": (0, 0), "a": (1e-5, 0)}, [DROP], cost_per_km=1000, cost_per_sortie=0)
    assert plan.objective == pytest.approx(0.02)


def test_a_roof_that_only_a_loaded_drone_reaches_is_served_by_sharing_or_says_so():
    loads = [{"kg": 0, "cruise_w": 900}, {"kg": 1, "cruise_w": 300}]
    drone = {"battery": {"model": "measured", "capacity_wh": 60, "hover_w": 0, "loads": loads}}
    jobs = [DROP | {"weight_kg": 1}, {"id": "pickup", "from": "a", "weight_kg": 1}]
    assert not plan_of(LINE, jobs, drone).unserved
    assert "that it could share" in reasons(plan_of(LINE, jobs[:1], drone))["drop"]


def test_a_hop_as_long_as_the_checkers_tolerance_passes():
    places = [
        ("hub", "depot", 179.9846044815865, -16.787283555590637),
        ("a", "rooftop", 179.984609171788, -16.787283555941386),
        ("b", "rooftop", 179.9846138619895, -16.787283556292024),
        ("far", "rooftop", 179.96568063400173, -16.8335876316474),
    ]
    sites = [dict(zip(("id", "kind", "lon", "lat"), place, strict=True)) for place in places]
    fields = {"mode": "rooftop", "sites": sites, "jobs": [DROP, PICKUP], "drone": {"speed_kmh": 50}}
    assert solve(Scenario.model_validate(fields), iterations=1).unserved == ()
