"""The checker accepts whatever the rules allow, and survives whatever they don't."""

import copy
import random

import pytest

from planner import check
from tests.check import days, fleet_days
from tests.check.days import EAST, HUB, NORTH, site, step


@pytest.mark.parametrize("place", [None, (5.12, 52.09), (179.98, -16.8), (15.6, 78.2)])
@pytest.mark.parametrize("build", days.ALL + fleet_days.ALL)
def test_good_plans_pass_anywhere_on_earth(build, place):
    day = build()
    assert (day.on_globe(*place) if place else day).broken() == set()


@pytest.mark.parametrize("build", days.ALL)
def test_names_that_can_be_worked_out_may_be_left_out(build):
    day = build()
    for vehicle in day.plan["vehicles"]:
        vehicle.pop("truck", None)
        for activity in vehicle["activities"]:
            activity.pop("site", None)
            activity.pop("drone", None)
    assert day.broken() == set()


@pytest.mark.parametrize("build", [days.truck_drone, days.with_halt, days.air_taxi])
def test_a_gap_stands_for_a_wait(build):
    day = build()
    for vehicle in day.plan["vehicles"]:
        vehicle["activities"] = [it for it in vehicle["activities"] if it["type"] != "wait"]
    assert day.broken() == set()


def test_limits_may_be_met_exactly():
    day = days.truck_drone()
    day.site("hub")["windows"] = [[0, 16]]
    day.site("a").update(windows=[[0, 1], [7.001, 7.001]], truck="truck-1", serve_by="truck")
    day.scenario["truck"].update(capacity_kg=7, revisit=False)
    day.scenario["drone"].update(payload_kg=2, same_stop=False)
    day.plan.update(status="optimal", bound=16)
    assert day.broken() == set()


def test_the_counts_that_a_plan_records_replace_the_scenarios():
    day = days.truck_drone()
    day.scenario["drone"]["count"] = 0
    day.plan["vehicles"].append({"id": "truck-2", "kind": "truck", "depot": "hub"})
    day.plan.update(drones=1, trucks=2)
    assert day.broken() == set()


def test_the_last_of_several_depots_trucks_sets_the_finish():
    day = days.truck_drone()
    day.scenario["sites"] += [site("yard", "depot", NORTH), site("c", "customer", [3000, 14000])]
    driven = [
        step("drive", 0, 10, NORTH, [3000, 14000]),
        step("serve", 10, 12, [3000, 14000], job="c"),
        step("drive", 12, 22, [3000, 14000], NORTH),
    ]
    day.plan["vehicles"] += [{"id": "t", "kind": "truck", "depot": "yard", "activities": driven}]
    assert day.broken() == {"objective"}
    day.plan["objective"] = 22
    assert day.broken() == set()


def test_customers_at_one_address_are_one_visit():
    day = days.truck_drone()
    day.scenario["truck"]["revisit"] = False
    day.scenario["sites"].append(site("twin", "customer", EAST, service_min=0, no_launch=True))
    day.steps("truck-1")[3:3] = [
        step("drive", 9, 9, EAST, EAST, site="twin"),
        step("serve", 9, 9, EAST, job="twin"),
    ]
    assert day.broken() == set()


def test_a_halt_on_a_customers_place_is_no_visit():
    day = days.with_halt()
    day.scenario["truck"]["revisit"] = False
    day.scenario["sites"].append(site("c", "customer", EAST))
    day.plan.update(status="partial", unserved=[{"job": "c", "reason": "Closed."}])
    assert day.broken() == set()


def test_manhattan_goes_east_or_west_first():
    for corner, rules in (([0, 8000], set()), (EAST, {"drive_path"})):
        day = days.fixed_route()
        day.scenario["truck"]["travel"] = "manhattan"
        day.steps("truck-1")[4].update(end=48, path=[[6000, 8000], corner, HUB])
        assert day.broken() == rules


def test_a_matrix_may_be_asymmetric():
    day = days.truck_drone()
    day.scenario["truck"] = {"matrix_min": [[0, 6, 9], [2, 0, 9], [9, 9, 0]], "service_min": 2}
    day.steps("truck-1")[4]["end"] = day.plan["objective"] = 12
    assert day.broken() == set()


def test_a_roof_at_the_depot_is_a_sortie_without_a_flight():
    day = days.rooftop()
    day.scenario["sites"].append(site("own", "rooftop", HUB))
    day.scenario["jobs"] += [{"id": "in", "to": "own", "with": "out"}, {"id": "out", "from": "own"}]
    day.steps("drone-1").append(step("serve", 14, 15, HUB, job="in"))
    day.steps("drone-1").append(step("serve", 15, 16, HUB, job="out"))
    day.plan["objective"] += 0.3
    assert day.broken() == set()


def scramble(rng, steps, donors):
    one, other = rng.choice(steps), rng.choice(rng.choice([steps, donors]))
    field = rng.choice(list(other))
    changes = [
        lambda: one.update({field: other[field]}),
        lambda: one.update(start=rng.choice([-1e9, 0, 1e9])),
        lambda: one.update(path=[rng.choice([[1e9, -1e9], HUB, EAST])] * 2),
        lambda: steps.insert(0, copy.deepcopy(one)),
        steps.reverse,
    ]
    rng.choice(changes)()


@pytest.mark.parametrize("build", days.ALL + fleet_days.ALL)
def test_a_shuffled_plan_is_judged_without_a_crash(build):
    rng = random.Random(1)
    others = days.ALL if build in days.ALL else fleet_days.ALL
    donors = [it for one in others for v in one().plan["vehicles"] for it in v["activities"]]
    refused = 0
    for _ in range(150):
        day = build()
        day.scenario["zones"] = [days.circle([-3000, 0], 500)]
        for _ in range(rng.randint(1, 4)):
            busy = [it["activities"] for it in day.plan["vehicles"] if it["activities"]]
            scramble(rng, rng.choice(busy), donors)
        refused += bool(check(*day.models()))
    assert refused > 120


def test_a_stray_site_on_another_continent_does_not_blunt_the_lengths():
    day = days.truck_drone().on_globe()
    day.scenario["sites"].append({"id": "stray", "kind": "stop", "lon": 0, "lat": 0})
    assert day.broken() == set()
    day.scenario["drone"]["speed_kmh"] = 119.5
    assert day.broken() == {"flight_time"}


@pytest.mark.parametrize(("between_min", "broken"), [(0, set()), (3, {"drive_time"})])
def test_a_matrix_holds_between_two_customers_at_one_place(between_min, broken):
    driven = [
        step("drive", 0, 6, HUB, EAST, site="a"),
        step("serve", 6, 6, EAST, site="a", job="a"),
        step("serve", 6, 6, EAST, site="b", job="b"),
        step("drive", 6, 12, EAST, HUB, site="hub"),
    ]
    sites = [site("a", "customer", EAST), site("b", "customer", EAST)]
    truck = {"matrix_min": [[0, 6, 6], [6, 0, between_min], [6, 0, 0]]}
    day = days.day("truck_drone", 12, sites, driven, [], truck=truck)
    assert day.broken() == broken
    driven.insert(2, step("drive", 6, 6 + between_min, EAST, EAST, site="b"))
    day.delay("truck-1", 3, between_min)
    day.plan["objective"] += between_min
    assert day.broken() == set()


def test_a_truck_may_leave_by_a_site_at_its_place_that_it_reaches_in_no_time():
    driven = [
        step("drive", 0, 1, HUB, EAST, site="a"),
        step("serve", 1, 1, EAST, site="a", job="a"),
        step("drive", 1, 7, EAST, HUB, site="hub"),
    ]
    sites = [site("a", "customer", EAST), site("gate", "stop", HUB)]
    matrix = [[0, 6, 0], [6, 0, 6], [0, 1, 0]]
    day = days.day("truck_drone", 7, sites, driven, [], truck={"matrix_min": matrix})
    assert day.broken() == set()
    matrix[0][2] = 2
    assert day.broken() == {"drive_time"}


@pytest.mark.parametrize(("lat", "broken"), [(-16.843275942557813, set()), (None, {"flight_time"})])
def test_places_that_differ_in_the_last_digit_may_have_a_flight(lat, broken):
    hub = [179.9781348690977, -16.843275942557817]
    roof = [hub[0], lat or hub[1]]
    sites = [
        {"id": name, "kind": kind, "lon": place[0], "lat": place[1]}
        for name, kind, place in (("hub", "depot", hub), ("roof", "rooftop", roof))
    ]
    flown = [step("fly", 0, 0.5, hub, roof, job="d"), step("serve", 0.5, 0.5, roof, job="d")]
    day = days.day("rooftop", 0.3, [], None, flown, jobs=[{"id": "d", "to": "roof"}])
    day.scenario |= {"coordinates": "wgs84", "sites": sites, "drone": days.DRONE}
    assert day.broken() == broken


@pytest.mark.parametrize(("first_barred", "broken"), [(False, set()), (True, {"no_launch"})])
def test_an_instant_sortie_may_leave_from_either_of_two_stops_at_one_place(first_barred, broken):
    sites = [
        site("one", "stop", EAST, no_launch=first_barred),
        site("two", "stop", EAST, no_launch=True),
        site("c", "customer", EAST),
    ]
    driven = [
        step("drive", 0, 6, HUB, EAST),
        *(step("wait", 6, 6, EAST, site=name) for name in ("one", "two")),
        step("drive", 6, 12, EAST, HUB),
    ]
    flown = [step(kind, 6, 6, EAST, job="c") for kind in ("launch", "serve", "recover")]
    day = days.day("fixed_route", 0, sites, driven, flown, truck={"speed_kmh": 60})
    assert day.broken() == broken
