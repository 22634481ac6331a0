"""Groups, pins and the rules that an operation refuses, as edits of a scenario."""

import pytest

from planner import InputError, Scenario
from planner.model import resolve_fleet
from planner.model.optional_rules import RULE_NAMES
from planner.ui.edits import day, fleet, groups, rules, sites
from planner.ui.edits.pins import pin_news
from planner.ui.map.sites import site_marks
from planner.ui.operations import pin_choices
from tests.check.days import site
from tests.check.fleet_days import by_matrix, carrier


def two_depots(pin="truck-2", trucks=1):
    places = [site("west", "depot", [0, 0]), site("east", "depot", [9000, 0])]
    return Scenario(
        coordinates="plane",
        sites=[*places, site("Ana", "customer", [100, 0], truck=pin)],
        truck={"count": trucks, "speed_kmh": 30, "capacity_kg": 500},
        drone={"count": 2, "speed_kmh": 60, "payload_kg": 2.5},
    )


def seat(scenario):
    """Of the vehicle that Ana is pinned to."""
    vehicle = resolve_fleet(scenario).named(scenario.sites_of("customer")[0].truck)
    return vehicle and (vehicle.type.depot.id, vehicle.number)


def vehicles(scenario):
    return [
        (it.type.depot.id, it.type.truck.capacity_kg, it.type.drone.payload_kg, len(it.drones))
        for it in resolve_fleet(scenario).vehicles
    ]


@pytest.mark.parametrize(
    "edit",
    [
        lambda old: fleet.change_truck(old, {"count": 3}),
        lambda old: sites.delete(old, "west"),
        lambda old: sites.change(old, "west", {"kind": "stop"}),
        lambda old: sites.add(old, "depot", (5, 5)),
        groups.as_groups,
        lambda old: groups.add(old, "drone"),
        lambda old: groups.remove(groups.as_groups(old), "truck A"),
        lambda old: groups.change(groups.as_groups(old), "truck B", {"id": "lorry", "count": 2}),
        lambda old: groups.without_groups(groups.duplicate(groups.as_groups(old), "truck A")),
    ],
)
def test_a_pin_stays_with_its_vehicle(edit):
    before = two_depots()
    after = edit(before)
    assert seat(before) == seat(after) == ("east", 1)
    assert pin_news(before, after) == ""


def test_a_pin_that_loses_its_vehicle_is_told_of():
    before = two_depots("truck-1")
    after = sites.delete(before, "west")
    assert after.sites[-1].truck is None
    assert pin_news(before, after) == "Truck 1 is gone. No longer pinned: Ana."

    before = two_depots("truck-2", trucks=2)
    after = fleet.change_truck(before, {"count": 1})
    assert seat(after) == ("west", 1)
    assert pin_news(before, after) == "Truck 2 is gone. Now pinned to Truck 1: Ana."


def test_a_pin_to_a_group_follows_its_name_and_goes_with_it():
    scenario, _ = carrier().models()
    renamed = groups.change(scenario, "van", {"id": "cold van"})
    assert [it.truck for it in renamed.sites if it.truck] == ["cold van", "express-1"]
    assert list(pin_choices(renamed)) == ["cold van", "cold van-1", "cold van-2", "express-1"]
    without = groups.remove(scenario, "van")
    assert pin_news(scenario, without) == "Van is gone. No longer pinned: b."
    with pytest.raises(InputError, match="Another group is called"):
        groups.change(scenario, "van", {"id": "express"})


def test_setting_up_a_fleet_and_removing_it_keep_the_vehicles():
    before = two_depots(trucks=2)
    grouped = groups.as_groups(before)
    assert vehicles(grouped) == vehicles(before)
    one = fleet.change_truck(groups.remove(grouped, "truck A"), {"capacity_kg": 80}, "truck B")
    plain = groups.remove(one, "truck B")
    assert (plain.fleet, plain.truck.count, plain.truck.capacity_kg) == (None, 2, 80)


def test_a_copy_is_edited_alone_even_where_a_limit_is_cleared():
    copied = groups.duplicate(groups.as_groups(two_depots()), "truck B")
    changed = fleet.change_drone(copied, {"payload_kg": None, "count": 1}, "truck C")
    changed = fleet.change_truck(changed, {"capacity_kg": None}, "truck C")
    changed = fleet.change_battery(changed, {"model": "range"}, "truck C")
    assert vehicles(changed) == [*vehicles(two_depots()), ("east", None, None, 1)]
    batteries = [it.drone.battery.model for it in resolve_fleet(changed).types]
    assert batteries == ["unlimited", "unlimited", "range"]


@pytest.mark.parametrize("depot", ["hub", "yard"])
def test_a_depot_that_a_group_uses_is_not_taken_from_it(depot):
    scenario, _ = carrier().models()
    for edit in (sites.delete, lambda old, name: sites.change(old, name, {"kind": "stop"})):
        with pytest.raises(InputError, match="choose another for “van”"):
            edit(scenario, depot)


def test_another_start_keeps_the_clock_times_of_shifts_breaks_and_parcels():
    before, _ = carrier().models()
    after = day.change(before, {"start": "07:30"})
    van = after.fleet[0]
    assert (van.shift, van.breaks[0].window) == ((30, 93), (45, 55))
    assert [it.ready for it in after.sites if it.ready] == [64, 35]


def test_breaks_are_added_changed_and_removed():
    scenario = groups.as_groups(two_depots())
    for _ in range(2):
        scenario = groups.add_break(scenario, "truck A")
    scenario = groups.change_break(scenario, "truck A", 1, {"minutes": 20})
    [left] = groups.change_break(scenario, "truck A", 0, None).fleet[0].breaks
    assert ([scenario.clock(time) for time in left.window], left.minutes) == (
        ["15:00", "16:30"],
        20,
    )


def test_both_tables_of_driving_follow_a_deleted_site():
    scenario, _ = by_matrix().models()
    km = scenario.truck.matrix_km
    after = sites.delete(scenario, scenario.sites[1].id)
    assert after.truck.matrix_km == ((km[0][0], km[0][2]), (km[2][0], km[2][2]))
    assert fleet.set_travel(scenario, "euclidean").truck.matrix_km is None


@pytest.mark.parametrize(("mode", "method"), [("truck_drone", "exact"), ("fixed_route", "auto")])
def test_every_rule_that_is_refused_is_named_and_can_be_removed(mode, method):
    scenario = carrier().models()[0].changed(mode=mode)
    refused = set(rules.refused_rules(scenario, method))
    assert {"fleet", "objective", "ready"} <= refused <= RULE_NAMES.keys()
    plain = rules.without_refused_rules(scenario, method)
    assert rules.refused_rules(plain, method) == []
    assert (plain.truck.count, plain.truck.capacity_kg, len(plain.sites)) == (2, 9, 9)


def test_a_new_depot_is_called_by_the_letter_on_the_map():
    scenario = sites.add(two_depots(None), "depot", (5, 5))
    for each in (scenario, sites.delete(scenario, "west")):
        mark = site_marks(each, None)[-1]
        assert (mark["mark"], mark["caption"]) == ("C", "Depot C")
