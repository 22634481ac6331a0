"""Each case spoils a good plan, or tightens its scenario, and names the rules that then break."""

from typing import get_args

import pytest

from planner import check
from planner.check.violation import Rule
from tests.check.days import (
    EAST,
    HUB,
    NORTH,
    SOUTH,
    air_taxi,
    fixed_route,
    out_and_back,
    rooftop,
    site,
    step,
    truck_drone,
    two_drones,
    with_halt,
)
from tests.check.fleet_days import FAR, by_matrix, carrier, carrier_by_finish, depot_drone


def plan(**fields):
    return lambda day: day.plan.update(fields)


def scenario(**fields):
    return lambda day: day.scenario.update(fields)


def truck(**fields):
    return lambda day: day.scenario["truck"].update(fields)


def drone(**fields):
    return lambda day: day.scenario["drone"].update(fields)


def place(name, /, **fields):
    return lambda day: day.site(name).update(fields)


def job(index, **fields):
    return lambda day: day.scenario["jobs"][index].update(fields)


def vehicle(index, **fields):
    return lambda day: day.plan["vehicles"][index].update(fields)


def driven(index, **fields):
    return lambda day: day.steps("truck-1")[index].update(fields)


def flown(index, **fields):
    return lambda day: day.steps("drone-1")[index].update(fields)


def without(name, index):
    return lambda day: day.steps(name).pop(index)


def delay(name, first, minutes):
    return lambda day: day.delay(name, first, minutes)


def added(*fields):
    return lambda day: day.scenario["sites"].append(site(*fields))


def unserved(*jobs, reason="Too far."):
    return plan(status="partial", unserved=[{"job": it, "reason": reason} for it in jobs])


def second_truck(day):
    day.plan["vehicles"].append({"id": "truck-2", "kind": "truck", "depot": "hub"})


def stops_swapped(day):
    day.scenario["sites"][1:3] = day.scenario["sites"][2:0:-1]


def back_to_a(day):
    day.steps("truck-1").extend(
        [step("drive", 16, 22, HUB, EAST, site="a"), step("drive", 22, 28, EAST, HUB, site="hub")]
    )
    day.plan["objective"] = 28


def early_at_the_halt(day):
    steps = day.steps("truck-1")
    steps[0]["end"], steps[3]["end"] = 5, 16
    steps[4].update(start=16, end=16)


def second_parcel(day):
    day.scenario["sites"].append(site("c", "customer", NORTH, service_min=0))
    day.steps("drone-1").insert(3, step("serve", 5, 5, NORTH, job="c"))


def second_drop(day):
    day.scenario["jobs"][1] = {"id": "pick", "to": "r2"}
    day.steps("drone-1")[2:] = [
        step("fly", 4, 8.5, NORTH, SOUTH, job="pick"),
        step("serve", 8.5, 9.5, SOUTH, job="pick"),
        step("fly", 9.5, 12.5, SOUTH, HUB),
    ]


def home_between(day):
    day.delay("drone-1", 3, 1.5)
    day.steps("drone-1")[2:3] = [step("fly", 4, 7, NORTH, HUB), step("fly", 7, 10, HUB, SOUTH)]
    day.plan["objective"] = 0.7 * 20 + 0.6


def group(index, part=None, /, **fields):
    def change(day):
        entry = day.scenario["fleet"][index]
        (entry if part is None else entry.setdefault(part, {})).update(fields)

    return change


def done_by(name, index, **fields):
    return lambda day: day.steps(name)[index].update(fields)


def rates(**fields):
    return lambda day: day.scenario["rates"].update(fields)


def cell(matrix, value):
    return lambda day: day.scenario["truck"][matrix][1].__setitem__(2, value)


def before_the_recovery(kind):
    """It takes no time, so nothing else moves."""
    return lambda day: day.steps("van-1").insert(6, step(kind, 18, 18, HUB))


def reload_at_d(day):
    day.steps("van-1")[8].update(start=34)
    day.steps("van-1").insert(12, step("reload", 47, 47, FAR))


def served_before_parking(day):
    day.steps("van-1")[10:12] = [step("serve", 44, 46, FAR, job="d"), step("park", 46, 47, FAR)]


def served_within_the_visit(day):
    day.scenario["sites"].append(site("x", "customer", EAST, service_min=0))
    day.steps("van-1").insert(4, step("serve", 10, 10, EAST, job="x"))


def recovered_at_a_stop(day):
    day.scenario["sites"].append(site("s", "stop", EAST))
    day.steps("express-1")[-2]["path"] = [SOUTH, EAST]
    day.steps("express-1")[-1]["path"] = [EAST]


def waits_first(day):
    day.delay("express-1", 0, 1)
    day.steps("express-1").insert(0, step("wait", 0, 1, HUB))
    day.plan["objective"] += 1


BREAK = {"window": [15, 25], "minutes": 10}
MATRIX = [[0, 6, 9], [6.5, 0, 9], [9, 9, 0]]

CASES = [
    (truck_drone, "form", plan(mode="rooftop")),
    (truck_drone, "form", driven(1, type="fly")),
    (truck_drone, "form", driven(1, site="nowhere")),
    (truck_drone, "form", driven(2, job="nothing")),
    (truck_drone, "form", driven(2, job=None)),
    (fixed_route, "form", driven(1, type="launch")),
    (truck_drone, "fleet", drone(count=0)),
    (truck_drone, "fleet", plan(drones=0)),
    (truck_drone, "fleet", second_truck),
    (truck_drone, "fleet", vehicle(1, id="truck-1")),
    (truck_drone, "fleet", vehicle(1, truck="truck-9")),
    (truck_drone, "fleet", vehicle(0, depot="a")),
    (rooftop, "fleet", drone(count=0)),
    (rooftop, "fleet", vehicle(0, truck="truck-1")),
    (truck_drone, "order", driven(2, start=6.9, end=8.9)),
    (truck_drone, "order", flown(4, start=9, end=8)),
    (rooftop, "order", delay("drone-1", 0, -1)),
    (truck_drone, "continuity", flown(4, path=[[6000, 1]])),
    (air_taxi, "continuity", flown(1, path=[NORTH, HUB, NORTH])),
    (out_and_back, "continuity", flown(5, path=[NORTH])),
    (truck_drone, "depot", without("truck-1", 4), plan(objective=10)),
    (air_taxi, "depot", without("drone-1", 0)),
    (air_taxi, "depot", without("drone-1", 8)),
    (truck_drone, "coverage", added("c", "customer", SOUTH)),
    (truck_drone, "coverage", unserved("a")),
    (truck_drone, "coverage", unserved("hub")),
    (truck_drone, "coverage", added("c", "customer", SOUTH), unserved("c", "c")),
    (truck_drone, "coverage", added("c", "customer", SOUTH), unserved("c", reason=" ")),
    (out_and_back, "coverage place", flown(7, job="b"), flown(8, job="b"), unserved("c")),
    (truck_drone, "place", place("b", x=3000.05)),
    (truck_drone, "place", flown(4, site="hub")),
    (rooftop, "place sortie objective", job(0, to="r2")),
    (air_taxi, "place", job(0, **{"from": "hub"})),
    (truck_drone, "duration", drone(launch_min=1.01)),
    (truck_drone, "duration", drone(recover_min=0.5)),
    (truck_drone, "duration", drone(service_min=2)),
    (truck_drone, "duration", truck(service_min=3)),
    (truck_drone, "duration", place("a", service_min=0)),
    (rooftop, "duration", drone(service_min=2)),
    (truck_drone, "window", place("a", windows=[[0, 6.99], [7.01, 20]])),
    (truck_drone, "window", place("b", windows=[["08:05", "09:00"]])),
    (truck_drone, "serve_by", place("a", serve_by="drone")),
    (truck_drone, "serve_by", place("b", serve_by="truck")),
    (truck_drone, "pinned", truck(count=2), place("a", truck="truck-2")),
    (truck_drone, "pinned", truck(count=2), place("b", truck="truck-2")),
    (truck_drone, "payload", drone(payload_kg=1.99)),
    (rooftop, "payload", job(1, weight_kg=4)),
    (air_taxi, "payload", job(0, weight_kg=4)),
    (truck_drone, "capacity", truck(capacity_kg=6.9)),
    (fixed_route, "capacity", truck(capacity_kg=1)),
    (truck_drone, "shift", place("hub", windows=[[0.5, 99]])),
    (truck_drone, "shift", place("hub", windows=[[0, 15.99]])),
    (truck_drone, "drive_time", truck(speed_kmh=59.9)),
    (truck_drone, "drive_time", truck(speed_kmh=None)),
    (truck_drone, "drive_time", truck(matrix_min=MATRIX)),
    (with_halt, "drive_time", early_at_the_halt),
    (truck_drone, "drive_path", driven(1, path=[HUB, [3000, 10], EAST])),
    (fixed_route, "drive_path drive_time", truck(travel="manhattan")),
    (with_halt, "halt", truck(halts_per_leg=2)),
    (with_halt, "halt", truck(halt_min=2.1)),
    (with_halt, "launch_place", truck(halts_per_leg=0)),
    (with_halt, "launch_place", added("x", "depot", EAST), driven(0, site="x")),
    (truck_drone, "revisit", back_to_a, truck(revisit=False)),
    (truck_drone, "handover", without("truck-1", 3)),
    (truck_drone, "handover", driven(0, drone="drone-2")),
    (truck_drone, "handover", delay("drone-1", 5, 0.5)),
    (fixed_route, "handover", delay("drone-1", 0, -1)),
    (truck_drone, "no_launch", place("a", no_launch=True)),
    (fixed_route, "no_launch", place("s1", no_launch=True)),
    (out_and_back, "same_stop", drone(same_stop=False)),
    (truck_drone, "sortie", second_parcel),
    (truck_drone, "sortie", flown(1, job=None)),
    (truck_drone, "sortie", flown(3, job="b")),
    (truck_drone, "sortie", without("drone-1", 5), without("truck-1", 3)),
    (truck_drone, "sortie", without("drone-1", 0), without("truck-1", 0)),
    (rooftop, "sortie objective", second_drop),
    (air_taxi, "sortie place pickup", flown(2, job="t3")),
    (truck_drone, "flight_time", drone(speed_kmh=119)),
    (truck_drone, "flight_time", drone(landing_min=0)),
    (truck_drone, "flight_time", scenario(wind={"speed_kmh": 5, "from_deg": 90})),
    (truck_drone, "wind", scenario(wind={"speed_kmh": 120, "from_deg": 90})),
    (truck_drone, "wind", scenario(wind={"speed_kmh": 5, "from_deg": 0}), drone(max_wind_kmh=4)),
    (truck_drone, "flight_time", drone(speed_kmh=None)),
    (truck_drone, "flight_time sortie", flown(4, type="fly")),
    (truck_drone, "zone", scenario(zones=[{"id": "z", "x": 1500, "y": 2000, "radius_m": 9}])),
    (air_taxi, "battery", flown(5, type="wait")),
    (out_and_back, "charge", drone(battery={"charge_min": 2.1})),
    (fixed_route, "charge", drone(battery={"charge_min": 0.5})),
    (rooftop, "charge", drone(battery={"charge_min": 1.1})),
    (air_taxi, "charge", flown(5, end=27)),
    (air_taxi, "charge", flown(1, type="charge")),
    (fixed_route, "route handover objective", stops_swapped),
    (fixed_route, "route", without("truck-1", 3)),
    (fixed_route, "route", added("s3", "stop", SOUTH)),
    (fixed_route, "round_min", drone(round_min=4)),
    (fixed_route, "round_min", delay("drone-1", 5, 0.5)),
    (rooftop, "with", home_between, job(0, **{"with": "pick"})),
    (air_taxi, "pickup", job(0, pickup=10.01)),
    (air_taxi, "horizon", scenario(horizon_min=32.9)),
    (truck_drone, "objective", plan(objective=15.99)),
    (fixed_route, "objective", plan(objective=18)),
    (fixed_route, "objective", delay("truck-1", 2, 1)),
    (rooftop, "objective", plan(objective=0.7 * 18 + 0.6)),
    (rooftop, "objective", home_between, plan(objective=0.7 * 20 + 0.3)),
    (air_taxi, "objective", plan(objective=6.5)),
    (truck_drone, "status", plan(status="partial")),
    (truck_drone, "status", added("c", "customer", SOUTH), unserved("c"), plan(status="feasible")),
    (air_taxi, "status", plan(status="partial")),
    (truck_drone, "bound", plan(status="optimal")),
    (truck_drone, "bound", plan(status="optimal", bound=15)),
    (truck_drone, "bound", plan(bound=17)),
    (air_taxi, "bound", plan(bound=7)),
    (fixed_route, "form", driven(1, type="park")),
    (depot_drone, "form", done_by("express-1", 5, type="break")),
    (carrier, "fleet", group(0, count=1)),
    (carrier, "fleet", group(0, depot="yard")),
    (carrier, "fleet", group(1, kind="truck")),
    (carrier, "fleet", vehicle(2, id="truck-2")),
    (carrier, "fleet", vehicle(2, id="van-02")),
    (carrier, "fleet", vehicle(2, truck="express-1")),
    (carrier, "fleet", vehicle(0, group="express")),
    (carrier, "fleet", vehicle(1, group="express")),
    (carrier, "fleet", vehicle(1, truck=None)),
    (carrier, "fleet", plan(group_drones={"express": 0})),
    (carrier, "fleet", plan(group_drones={"nobody": 1})),
    (carrier_by_finish, "fleet", plan(group_drones={"van": 0})),
    (carrier_by_finish, "fleet", group(0, "drone", count=0)),
    (depot_drone, "fleet", scenario(fleet=[])),
    (depot_drone, "fleet", scenario(fleet=None)),
    (carrier, "depot", group(0, end=None)),
    (carrier, "duration", group(0, reload_min=4)),
    (carrier, "duration", group(0, "truck", stop_min=2)),
    (carrier, "duration", group(1, "drone", service_min=2)),
    (carrier, "drive_time", group(0, "truck", speed_kmh=61)),
    (carrier, "flight_time", group(1, "drone", speed_kmh=121)),
    (by_matrix, "drive_time", cell("matrix_min", None), plan(objective=25)),
    (by_matrix, "drive_time", cell("matrix_km", None), plan(objective=25)),
    (carrier, "window", place("d", late_min=1.99)),
    (carrier_by_finish, "window", place("d", windows=[[45.01, 50]])),
    (depot_drone, "window", place("c", windows=[[0, 14]])),
    (depot_drone, "serve_by", place("c", serve_by="truck")),
    (carrier, "pinned", place("b", truck="express")),
    (carrier, "pinned", place("b", truck="van-2")),
    (carrier, "pinned", place("e", truck="van")),
    (carrier, "skills", group(0, skills=["heavy"])),
    (carrier, "skills", place("c", needs=["cold", "keys"])),
    (carrier, "skills", place("e", needs=["cold"])),
    (truck_drone, "skills", place("a", needs=["cold"])),
    (carrier, "pickup_kg", place("b", pickup_kg=0.1)),
    (carrier, "pickup_kg", place("e", pickup_kg=0.1)),
    (carrier, "ready", place("d", ready=34.01)),
    (carrier, "ready", place("a", ready=0.5)),
    (carrier, "ready", place("c", ready=0.5)),
    (carrier, "ready", place("e", ready=5.5)),
    (carrier, "visit", place("b", visit="door")),
    (carrier, "visit", place("f", visit="door")),
    (carrier, "visit", served_within_the_visit),
    (depot_drone, "visit", place("b", visit="v"), place("c", visit="v")),
    (carrier, "payload", group(0, "drone", payload_kg=2.9)),
    (carrier, "payload", group(0, "drone", payload_l=9.9)),
    (carrier, "payload", place("e", weight_kg=3.1)),
    (carrier, "capacity", place("twin", weight_kg=1.1), place("a", pickup_kg=0)),
    (carrier, "capacity", place("a", pickup_kg=8.1)),
    (carrier, "capacity", place("twin", pickup_kg=1.1)),
    (carrier, "capacity", place("d", weight_kg=9.1)),
    (carrier, "capacity", place("a", volume_l=20.1)),
    (carrier, "capacity", without("van-1", 8), place("d", ready=0), truck(revisit=True)),
    (carrier, "shift", group(0, shift=[0.5, 99])),
    (carrier, "shift", group(0, shift=[0, 62.9])),
    (depot_drone, "shift", place("hub", windows=[[0, 19.9]])),
    (carrier, "max_duty", group(0, max_duty_min=62.9)),
    (depot_drone, "max_duty", group(0, max_duty_min=20), waits_first),
    (carrier, "break", without("van-1", 7)),
    (carrier, "break", group(0, breaks=[])),
    (carrier, "break", group(0, breaks=[BREAK, BREAK])),
    (carrier, "break", group(0, breaks=[BREAK | {"minutes": 11}])),
    (carrier, "break", group(0, breaks=[BREAK | {"window": [10, 18.9]}])),
    (
        carrier,
        "break",
        group(0, breaks=[BREAK, BREAK | {"minutes": 0}]),
        before_the_recovery("break"),
    ),
    (carrier, "reload", group(0, reload_min=None)),
    (carrier, "reload", group(0, reload_min=0), reload_at_d),
    (
        carrier,
        "reload",
        group(0, reload_min=0),
        without("van-1", 8),
        before_the_recovery("reload"),
    ),
    (carrier, "park", without("van-1", 2)),
    (carrier_by_finish, "park", served_before_parking),
    (truck_drone, "park", lambda day: day.steps("truck-1").append(step("park", 16, 16, HUB))),
    (
        carrier,
        "revisit",
        without("van-1", 8),
        place("d", ready=0),
        group(0, "truck", capacity_kg=99, capacity_l=99),
    ),
    (depot_drone, "launch_place", recovered_at_a_stop),
    (carrier, "sortie", group(0, "drone", parcels=1)),
    (carrier, "sortie", done_by("kite", 1, job="c")),
    (carrier, "sortie", done_by("kite", 3, job=None)),
    (carrier, "min_flight", group(1, "drone", min_flight_m=5001)),
    (truck_drone, "min_flight", drone(min_flight_m=5001)),
    (truck_drone, "height", drone(heights_m=[60])),
    (two_drones, "height", drone(heights_m=[70, 80])),
    (two_drones, "separation"),
    (two_drones, "separation", plan(notes=["drone-1 meets drone-2."])),
    (two_drones, "separation", drone(heights_m=[60]), plan(notes=["drone-1 is near another."])),
    (carrier, "on_ground", group(0, "drone", land_at_depot=False)),
    (truck_drone, "on_ground", drone(land_at_depot=True), flown(4, on_ground=True)),
    (carrier_by_finish, "battery", done_by("kite", 6, on_ground=None)),
    (carrier_by_finish, "battery", place("b", weight_kg=1.9), place("c", weight_kg=1.1)),
    (depot_drone, "battery", drone(battery={"model": "range", "km": 9.9})),
    (depot_drone, "charge", drone(battery={"charge_min": 2.1})),
    (depot_drone, "zone", scenario(zones=[{"id": "z", "x": 1500, "y": 2000, "radius_m": 9}])),
    (depot_drone, "objective", plan(objective=19)),
    (carrier, "objective", plan(objective=63)),
    (carrier, "objective", place("f", skip_cost=12.1)),
    (carrier, "objective", group(0, count=3)),
    (carrier, "objective", group(0, "rates", truck_per_day=40.1)),
    (carrier, "objective", group(1, "rates", drone_kwh_per_km=0.011)),
    (carrier, "objective", group(0, "rates", drone_per_kwh=103)),
    *(
        (carrier, "objective", rates(**{name: 0}))
        for name in ("truck_per_km", "driver_per_hour", "late_per_min", "drone_per_km")
    ),
    (by_matrix, "objective", cell("matrix_km", 11.01)),
    (carrier, "status", plan(status="partial")),
    (carrier, "status", plan(planned_for="finish", objective=63)),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case[0].__name__}-{case[1]}")
def test_the_broken_rule_is_named(case):
    build, rules, *changes = case
    day = build()
    for change in changes:
        change(day)
    assert day.broken() == set(rules.split())


def test_every_rule_has_a_case_that_breaks_it_alone():
    in_test_under_way = {"lock", "delay", "kept", "aboard"}
    assert {case[1] for case in CASES} >= set(get_args(Rule)) - in_test_under_way


@pytest.mark.parametrize(("build", "change"), [(truck_drone, back_to_a), (rooftop, home_between)])
def test_detours_that_break_no_rule(build, change):
    day = build()
    change(day)
    assert day.broken() == set()


def test_a_violation_names_rule_vehicle_and_time():
    day = truck_drone()
    day.site("b")["windows"] = [["08:05", "09:00"]]
    scenario, plan = day.models()
    [violation] = check(scenario, plan)
    assert (violation.rule, violation.vehicle, violation.time) == ("window", "drone-1", 4)
    assert violation.text(scenario) == (
        "window, drone-1, 08:04:00: Service at b must start within 08:05–09:00."
    )
