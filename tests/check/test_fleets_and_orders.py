"""What the rules for fleets and orders allow. `test_spoiled.py` has what they refuse."""

import pytest

from planner import check
from planner.costs import running_cost
from tests.check import days
from tests.check.days import EAST, HUB, NORTH, circle, site, sortie, step
from tests.check.fleet_days import FAR, YARD, by_matrix, carrier, carrier_by_finish, depot_drone


def van(day):
    return day.scenario["fleet"][0]


def test_groups_need_not_be_named_and_idle_vehicles_not_listed():
    day = carrier()
    del day.plan["vehicles"][2]
    for vehicle in day.plan["vehicles"]:
        del vehicle["group"]
    assert day.broken() == set()


def test_without_a_fleet_another_program_s_group_is_ignored():
    day = days.truck_drone()
    day.plan["vehicles"][0]["group"] = "theirs"
    assert day.broken() == set()
    assert running_cost(*day.models()).driving == pytest.approx(12 * 0.45)


def test_a_group_s_shift_replaces_the_depot_s_window():
    day = carrier_by_finish()
    day.site("hub")["windows"] = [[5, 14]]
    assert day.broken() == set()
    del van(day)["shift"]
    assert day.broken() == {"shift"}


@pytest.mark.parametrize(
    ("window", "broken"),
    [([50, 63], {"break"}), ([0, 1], {"break"}), ([50, 63.01], set()), ([-0.01, 5], set())],
)
def test_a_break_is_owed_only_if_the_duty_covers_its_window(window, broken):
    day = carrier_by_finish()
    van(day)["breaks"].append({"window": window, "minutes": 5})
    assert day.broken() == broken


def test_breaks_with_overlapping_windows_are_told_apart():
    day = carrier_by_finish()
    van(day)["breaks"] = [{"window": [15, 25], "minutes": 5}, {"window": [15, 20], "minutes": 5}]
    day.steps("van-1")[7:8] = [step("break", 19, 24, HUB), step("break", 24, 29, HUB)]
    assert day.broken() == set()
    van(day)["breaks"][0]["window"] = [15, 20]
    assert day.broken() == {"break"}


def test_a_break_that_is_not_owed_stands_in_for_none_that_is():
    day = carrier_by_finish()
    van(day)["breaks"].insert(0, {"window": [0, 99], "minutes": 10})
    assert day.broken() == set()


def test_a_drone_s_parcels_make_room_at_its_launch():
    day = days.truck_drone()
    day.site("a")["pickup_kg"] = day.scenario["truck"]["capacity_kg"] = 7
    assert day.broken() == set()


def test_a_pickup_must_fit_beside_the_parcel_of_a_later_launch():
    driven = [
        step("drive", 0, 6, HUB, EAST),
        step("serve", 6, 6, EAST, job="a"),
        step("launch", 6, 7, EAST),
        step("recover", 14, 15, EAST),
        step("drive", 15, 21, EAST, HUB),
    ]
    sites = [site("a", "customer", EAST, pickup_kg=6), site("b", "customer", NORTH, weight_kg=2)]
    flown, drone = sortie(6, EAST, NORTH, "b", EAST), days.DRONE | days.HANDLING
    for capacity_kg, broken in ((8, set()), (7.9, {"capacity"})):
        truck = {"speed_kmh": 60, "capacity_kg": capacity_kg}
        day = days.day("truck_drone", 21, sites, driven, flown, truck=truck, drone=drone)
        assert day.broken() == broken


def ending_at_the_yard():
    """The truck only drives from the hub to the yard, where it recovers its drone."""
    day = days.truck_drone()
    day.site("a").update(kind="depot", weight_kg=0)
    day.scenario["fleet"] = [{"id": "truck", "depot": "hub", "end": "a"}]
    del day.steps("truck-1")[4], day.steps("truck-1")[2]
    day.plan["objective"] = 10
    return day


def test_a_drone_may_land_and_be_recovered_at_the_end_depot():
    day = ending_at_the_yard()
    day.scenario["drone"] |= {
        "land_at_depot": True,
        "battery": {"model": "endurance", "minutes": 7},
    }
    day.scenario["zones"] = [circle(EAST, 50, active=[[8.2, 8.8]])]
    assert day.broken() == {"battery", "zone"}
    day.steps("drone-1")[4]["on_ground"] = True
    assert day.broken() == set()


def test_no_drone_is_launched_at_the_end_depot():
    day = ending_at_the_yard()
    day.scenario["sites"].append(site("c", "customer", NORTH))
    day.steps("drone-1").extend(sortie(10, EAST, NORTH, "c", EAST))
    day.steps("truck-1").extend([step("launch", 10, 11, EAST), step("recover", 18, 19, EAST)])
    day.plan["objective"] = 19
    assert day.broken() == {"launch_place"}


def test_each_group_keeps_its_own_clearance():
    day = carrier()
    day.scenario["zones"] = [circle([-3000, 4500], 400)]  # 100 m from the depot drone's customer.
    van(day)["drone"]["clearance_m"] = 200
    assert day.broken() == set()
    day.scenario["fleet"][1]["drone"] = {"clearance_m": 200}
    assert {(it.rule, it.vehicle) for it in check(*day.models())} == {("zone", "express-1")}


def test_a_depot_drone_needs_no_driver_and_no_other_halt():
    day = depot_drone()
    day.scenario["drone"]["same_stop"] = False
    day.site("hub")["no_launch"] = True
    day.steps("express-1").append(step("charge", 20, 22, HUB))
    assert day.broken() == set()


def test_a_drive_to_a_depot_at_a_customer_s_place_needs_no_park():
    day = carrier_by_finish()
    day.scenario["sites"] += [site("gate", "stop", YARD), site("door", "stop", HUB)]
    assert day.broken() == set()
    day.steps("van-1")[-1]["site"] = "gate"
    assert day.broken() == {"park"}


def test_a_visit_may_be_one_sortie_or_be_left_out_whole():
    day = carrier_by_finish()
    day.site("b")["visit"] = day.site("c")["visit"] = "farm"
    day.scenario["sites"] += [site(name, "customer", FAR, visit="far") for name in "xy"]
    day.plan.update(status="partial", unserved=[{"job": it, "reason": "Shut."} for it in "xy"])
    assert day.broken() == set()


def test_lateness_counts_from_the_last_window_that_opened():
    day = carrier()
    day.site("d").update(windows=[[0, 10], [30, 43], [50, 60]], late_min=40)
    assert day.broken() == set()


def test_of_sites_at_one_place_the_minutes_tell_which_length_counts():
    day = by_matrix()
    day.scenario["sites"].append(site("gate", "stop", EAST))
    day.scenario["truck"] = {
        "matrix_min": [[0, 6, 9, 6], [9, 0, 8, 0], [5, 9, 0, 9], [9, 0, 4, 0]],
        "matrix_km": [[0, 7, 9, 7], [9, 0, 11, 0], [13, 9, 0, 9], [9, 0, 12, 0]],
    }
    assert day.broken() == {"objective"}
    day.plan["objective"] = running_cost(*day.models()).total
    assert (day.plan["objective"], day.broken()) == (32, set())


def test_rooftop_drones_keep_the_figures_and_the_shift_of_their_group():
    day = days.rooftop()
    group = {"id": "drone", "kind": "drone", "depot": "hub", "drone": day.scenario.pop("drone")}
    day.scenario["fleet"] = [group]
    assert day.broken() == set()
    group["shift"] = [0, 13]
    assert day.broken() == {"shift"}


def test_a_fleet_of_millions_is_never_listed():
    day = days.truck_drone()
    day.scenario["sites"] += [site(f"d{it}", "depot", [it, -9000]) for it in range(2000)]
    day.scenario["truck"]["count"], day.scenario["drone"]["count"] = 100, 200
    assert day.broken() == set()


@pytest.mark.parametrize(
    ("pin", "broken"), [("truck-1", {"pinned"}), ("truck-2", set()), ("truck-3", set())]
)
def test_with_more_trucks_a_pin_holds_at_its_depot_or_as_the_first_release_read_it(pin, broken):
    """With two trucks at each depot, the hub's truck-2 is now truck-3."""
    day = days.truck_drone()
    day.scenario["sites"][:0] = [site("yard", "depot", YARD)]
    day.scenario["sites"].append(site("shed", "depot", FAR))
    day.plan["trucks"], day.site("a")["truck"] = 2, pin
    truck, drone = day.plan["vehicles"]
    truck["id"] = drone["truck"] = "truck-3"
    assert day.broken() == broken
