"""Locks, delays and re-plans, on days worked out on paper."""

import copy

import pytest

from planner import InputError, Plan, check, solve
from planner.check import check_alone
from tests.check import days
from tests.check.days import HUB, NORTH, SOUTH, Day, circle, site, step
from tests.check.fleet_days import carrier_by_finish, vehicle


def rounds(*routes, **fields):
    """Each van takes 10 minutes between any two places, and 2 to serve. "|" is a reload."""
    places = {"hub": HUB} | {name: [1000 * (i + 1), 0] for i, name in enumerate("abcd")}
    vehicles = []
    for number, route in enumerate(routes, 1):
        steps, here, time = [], "hub", 0
        for stop in route + "." if route else "":
            there = stop if stop in places else "hub"
            steps.append(step("drive", time, time + 10, places[here], places[there], site=there))
            if stop != ".":
                kind, job = ("reload", None) if stop == "|" else ("serve", stop)
                steps.append(step(kind, time + 10, time + 12, places[there], site=there, job=job))
            here, time = there, time + 12
        vehicles.append(vehicle(f"van-{number}", "truck", steps))
    left = [{"job": it, "reason": "Left."} for it in "abcd" if it not in "".join(routes)]
    scenario = {
        "coordinates": "plane",
        "sites": [site(it, "depot" if it == "hub" else "customer", places[it]) for it in places],
        "truck": {"matrix_min": [[10] * 5] * 5, "service_min": 2},
        "drone": {"count": 0},
        "fleet": [{"id": "van", "depot": "hub", "count": 2, "reload_min": 2}],
    }
    plan = {
        "mode": "truck_drone",
        "status": "partial" if left else "feasible",
        "objective": 12 * max(map(len, routes)) + 10,
        "vehicles": vehicles,
        "unserved": left,
    }
    return Day(scenario | fields, plan)


def held_up(day, name, first, minutes, at):
    """The vehicle stands before its activity number `first`."""
    before = day.steps(name)[first - 1]
    day.delay(name, first, minutes)
    stand = step("delay", before["end"], before["end"] + minutes, before["path"][-1])
    day.steps(name).insert(first, stand)
    day.scenario.setdefault("delays", []).append({"vehicle": name, "at": at, "minutes": minutes})
    if day.plan["mode"] == "truck_drone":
        day.plan["objective"] += minutes
    return day


def broken(day, earlier, until):
    day.plan["kept_until"] = until
    return {it.rule for it in check(*day.models(), start_from=Plan.model_validate(earlier.plan))}


@pytest.mark.parametrize(
    ("routes", "truck", "fault"),
    [
        (["dabc"], None, None),
        (["d", "abc"], "van-2", None),
        (["ac", "d"], "van", None),
        (["ab|c"], None, None),
        (["bac"], None, "b is locked after a, but is served before it."),
        (["abdc"], None, "c is locked after b, but d is served between them."),
        (["adc"], None, "c is locked after a, but d is served between them."),
        (["ab", "c"], None, "c is locked after b, which van-1 serves."),
        (["d", "a"], "van-1", "a is locked to van-1."),
    ],
)
def test_a_lock(routes, truck, fault):
    day = rounds(*routes, locks=[{"customers": list("abc"), "truck": truck}])
    found = [it.message for it in check(*day.models())]
    assert found[:1] == ([fault] if fault else [])


def test_a_lock_is_held_only_to_what_is_still_to_do():
    day = rounds("bacd", locks=[{"customers": list("abcd")}])
    assert day.broken() == {"lock"}
    day.plan["kept_until"] = 23
    assert day.broken() == set()
    day.scenario["locks"] = [{"customers": list("abdc")}]
    assert day.broken() == {"lock"}


def test_a_lock_that_is_begun_goes_on():
    day = rounds("acb", locks=[{"customers": ["a", "b"]}])
    day.plan["kept_until"] = 11
    assert day.broken() == {"lock"}
    day.plan["kept_until"] = 13  # The van was on its way to c when the lock was made.
    assert day.broken() == set()


@pytest.mark.parametrize(
    ("first", "at", "kept_until", "is_right"),
    [
        (1, 5, None, True),
        (2, 5, None, False),
        (1, 11, None, False),
        (3, 5, 15, True),
        (2, 5, 15, True),  # An earlier re-plan placed it.
        (4, 5, 15, False),
        (3, 15, 5, True),
    ],
)
def test_a_delay_begins_when_the_vehicle_is_next_free(first, at, kept_until, is_right):
    day = held_up(rounds("abc"), "van-1", first, 25, at)
    day.plan["kept_until"] = kept_until
    assert day.broken() == (set() if is_right else {"delay"})


def test_delays_follow_one_another_and_none_is_invented_or_cut():
    day = held_up(held_up(rounds("abc"), "van-1", 1, 25, 5), "van-1", 2, 25, 6)
    assert day.broken() == set()
    day.scenario["delays"][1]["minutes"] = 30
    assert day.broken() == {"delay"}
    del day.scenario["delays"][1]
    assert day.broken() == {"delay"}


def test_a_vehicle_that_has_finished_owes_no_delay():
    day = rounds("a|b", delays=[{"vehicle": "van-1", "at": 50, "minutes": 9}])
    assert day.broken() == set()
    day.scenario["delays"][0]["at"] = 20
    assert broken(day, rounds("a"), 22) == set()
    assert broken(day, rounds("a|b"), 22) == {"delay"}


def test_a_truck_may_be_delayed_before_it_parks():
    day = rounds("a")
    day.scenario["truck"] |= {"stop_min": 2, "service_min": 0}
    drive, serve, _ = day.steps("van-1")
    day.steps("van-1")[1:2] = [serve | {"type": "park", "job": None}, serve | {"start": 12}]
    assert held_up(day, "van-1", 1, 25, drive["start"] + 1).broken() == set()


def test_the_drone_of_a_delayed_truck_waits_on_the_ground_for_nothing():
    day = held_up(days.truck_drone(), "truck-1", 2, 25, 3)
    day.scenario["drone"]["battery"] = {"model": "endurance", "minutes": 8}
    day.delay("drone-1", 5, 25)
    assert day.broken() == {"battery"}
    day.steps("drone-1")[4].update(end=34, on_ground=True)
    assert day.broken() == set()
    day.scenario["delays"] = []
    day.steps("truck-1")[2]["type"] = "wait"
    assert day.broken() == {"on_ground"}


@pytest.mark.parametrize(("kept_until", "rules"), [(0, {"zone", "window", "skills"}), (0.5, set())])
def test_a_sortie_under_way_is_held_to_no_later_rule(kept_until, rules):
    day = days.truck_drone()
    day.scenario["zones"] = [circle(NORTH, 100)]
    day.site("b").update(windows=[[30, 40]], needs=["cold"])
    day.plan["kept_until"] = kept_until
    assert day.broken() == rules


@pytest.mark.parametrize(
    ("keys", "rules"),
    [
        ({"windows": [[30, 40]]}, set()),
        ({"needs": ["cold"]}, {"skills"}),
        ({"serve_by": "truck"}, {"serve_by"}),
        ({"pickup_kg": 1}, {"pickup_kg"}),
    ],
)
def test_a_delay_lifts_a_sortie_s_windows_but_not_who_may_serve(keys, rules):
    day = held_up(days.truck_drone(), "truck-1", 1, 25, 0.5)
    day.delay("drone-1", 5, 25)
    day.site("b").update(keys)
    assert day.broken() == rules
    day.scenario["locks"] = [{"customers": ["b"]}]
    assert day.broken() == rules | {"lock"}
    day.plan["kept_until"] = 0.5
    assert day.broken() == set()


@pytest.mark.parametrize("day", [days.fixed_route, days.air_taxi])
def test_no_past_is_excused_where_there_are_no_re_plans(day):
    day = day()
    day.plan["kept_until"] = 1000
    assert day.broken() == {"form"}


def test_a_load_names_the_job_that_is_served_next():
    day = days.rooftop()
    first = next(it for it in day.steps("drone-1") if it["type"] == "serve")
    next(it for it in day.steps("drone-1") if it["type"] == "load")["job"] = first["job"]
    assert day.broken() == {"sortie"}


def test_among_roofs_a_sortie_lasts_until_the_depot():
    day = held_up(days.rooftop(), "drone-1", 1, 5, 1)
    day.steps("drone-1").append(step("fly", 20, 23, HUB, NORTH))
    day.scenario["zones"] = [circle(SOUTH, 100), circle(NORTH, 100, id="other")]
    day.plan["kept_until"] = 1
    assert [it.time for it in check(*day.models()) if it.rule == "zone"] == [20]


def test_a_delay_may_force_an_overrun_but_no_order_is_added_to_it():
    earlier, day = rounds("ab"), held_up(rounds("ab"), "van-1", 1, 25, 5)
    longer = held_up(rounds("ab|c"), "van-1", 1, 25, 5)
    for it in (day, longer):
        it.scenario["fleet"][0].update(shift=[0, 58], max_duty_min=58)
    assert broken(day, earlier, 5) == set()
    assert broken(longer, earlier, 5) == {"shift", "max_duty"}


@pytest.mark.parametrize(("limit", "rules"), [(24, set()), (20, {"shift", "max_duty"})])
def test_a_delay_excuses_no_overrun_that_began_before_it(limit, rules):
    day = held_up(rounds("abc"), "van-1", 4, 5, 23)
    day.scenario["fleet"][0].update(shift=[0, limit], max_duty_min=limit)
    assert day.broken() == rules


def test_a_delay_puts_a_break_off_but_does_not_cancel_it():
    day = held_up(held_up(rounds("abc"), "van-1", 2, 10, 0), "van-1", 1, 25, 5)
    day.scenario["fleet"][0]["breaks"] = [{"window": [11, 20], "minutes": 10}]
    del day.scenario["delays"][0]
    day.steps("van-1")[3]["type"] = "break"
    assert day.broken() == set()
    day.steps("van-1")[3]["type"] = "wait"
    assert day.broken() == {"break"}


def test_a_truck_on_its_way_arrives_though_it_can_no_longer_serve():
    day = rounds("ab")
    day.scenario["truck"]["revisit"] = False
    day.steps("van-1")[1].update(type="wait", job=None)
    day.plan["unserved"].append({"job": "a", "reason": "Too late."})
    assert day.broken() == {"revisit"}
    assert broken(day, rounds("ab"), 5) == set()


@pytest.mark.parametrize(
    ("routes", "until", "rules"),
    [
        (["ab|c", ""], 15, set()),
        (["ab|d", ""], 15, set()),
        (["a|bc", ""], 11, set()),
        (["ba|c", ""], 5, {"kept"}),
        (["ab", "c"], 5, {"kept", "aboard"}),
        (["abc", ""], 5, {"aboard"}),
        (["abd|c", ""], 5, {"aboard"}),
        (["c", "ba"], 0, set()),
    ],
)
def test_a_re_plan_keeps_the_past_and_the_parcels(routes, until, rules):
    assert broken(rounds(*routes), rounds("ab|c", ""), until) == rules


def test_a_parcel_stays_in_its_van():
    assert broken(rounds("a", "c|b"), rounds("ab", "c"), 5) == {"aboard"}


def test_a_second_re_plan_knows_what_the_first_left_aboard():
    earlier = rounds("a|b", "c")
    earlier.plan["kept_until"] = 2
    earlier.plan["vehicles"][0]["aboard"] = ["a", "b", "d"]
    assert broken(rounds("abd", "c"), earlier, 5) == set()
    assert broken(rounds("ab", "c|d"), earlier, 5) == {"aboard"}


def test_only_a_kept_wait_may_end_at_another_time():
    earlier = days.truck_drone()
    day = copy.deepcopy(earlier)
    day.delay("truck-1", 3, 2), day.delay("drone-1", 5, 2)
    day.steps("drone-1")[4]["end"] += 2
    day.plan["objective"] += 2
    assert broken(day, earlier, 8.5) == set()
    assert broken(day, earlier, 9.5) == {"kept"}


def test_a_sortie_under_way_still_serves_its_customers():
    day = carrier_by_finish()
    day.steps("kite")[3:6] = [
        step("fly", 5, 8, NORTH, HUB),
        step("wait", 8, 9, HUB, on_ground=True),
    ]
    day.plan.update(status="partial", unserved=[{"job": "c", "reason": "Left."}])
    assert day.broken() == set()
    assert broken(day, carrier_by_finish(), 2) == {"aboard"}


def test_kept_flights_keep_their_heights():
    day = days.two_drones(flown_at=(70, 60), kept_until=5)
    assert day.broken() == set()


@pytest.mark.parametrize(
    ("name", "index", "change", "rule"),
    [
        ("truck-1", 2, {"job": None}, "form"),
        ("truck-1", 2, {"job": "b"}, "coverage"),
        ("truck-1", 1, {"end": 8}, "order"),
        ("truck-1", 3, {"drone": "other"}, "handover"),
        ("truck-1", 3, {"site": None}, "place"),
        ("truck-1", 4, {"site": None}, "place"),
        ("drone-1", 1, {"job": "a"}, "sortie"),
        ("drone-1", 1, {"type": "drive"}, "form"),
        ("drone-1", 2, {"path": [SOUTH]}, "continuity"),
        ("drone-1", 4, {"type": "fly"}, "flight_time"),
        ("drone-1", 5, {"type": "wait"}, "sortie"),
        ("drone-1", 5, {"start": 9.5}, "handover"),
    ],
)
def test_a_plan_that_contradicts_itself_is_not_re_planned(name, index, change, rule):
    day = days.truck_drone()
    assert check_alone(*day.models()) == []
    day.steps(name)[index].update(change)
    scenario, plan = day.models()
    with pytest.raises(InputError, match=f"can't be continued.* {rule}[,:]"):
        solve(scenario, start_from=plan, keep_until=2, iterations=0)
