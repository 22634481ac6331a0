"""Groups of vehicles: their faults, how they are resolved, and what other counts do to them."""

import math

import pytest

from planner import InputError, Scenario
from planner.files.native import parse, to_bytes
from planner.model import Drone, Group, resolve_fleet
from planner.model.vehicles import with_pins_carried
from tests.model.test_scenario import CUSTOMER, HUB, customer, problems

YARD = HUB | {"id": "yard", "windows": [["07:00", "12:00"]]}
VAN = {"id": "van", "depot": "hub"}
EXPRESS = {"id": "express", "kind": "drone", "depot": "hub"}
ENDURANCE = {"model": "endurance", "minutes": 30, "reserve": 0.2}


def day(*groups, pin=None, **fields):
    sites = [HUB, YARD, CUSTOMER | {"truck": pin}]
    return Scenario.model_validate({"sites": sites, "fleet": list(groups) or None, **fields})


def fleet(*groups, **fields):
    return {"sites": [HUB], "fleet": list(groups), **fields}


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        (fleet(VAN, VAN), "fleet[1] (van): duplicate id"),
        (fleet(VAN | {"depot": "Hub"}), 'depot: no depot has the id "Hub". Did you mean "hub"?'),
        (fleet(VAN | {"end": "c1"}), 'end: no depot has the id "c1". Add it'),
        (fleet(VAN | {"skill": []}), 'Did you mean "skills"?'),
        (fleet(VAN | {"skills": "cold"}), "Make it a list in [ ]."),
        (fleet(VAN | {"drone": {"parcel": 2}}), 'Did you mean "parcels"?'),
        (fleet(VAN | {"breaks": [{"minutes": 30}]}), "breaks[0].window: is missing"),
        (fleet(VAN | {"shift": [60, 30]}), "shift: ends before it begins"),
        (fleet(VAN | {"count": 101}), "Give at most 100 trucks."),
        (fleet(VAN | {"truck": {"count": 2}}), 'Give the group\'s "count".'),
        (fleet(EXPRESS | {"drone": {"count": 2}}), 'Give the group\'s "count".'),
        (fleet(EXPRESS | {"reload_min": 0}), 'A group of drones has no "reload_min"'),
        (fleet(VAN | {"truck": {"travel": "manhattan"}}), "is the same for all groups"),
        (fleet(VAN | {"rates": {"currency": "EUR"}}), "is the same for all groups"),
        (
            fleet(VAN | {"truck": {"halts_per_leg": 1}}, truck={"matrix_min": [[0]]}),
            "fleet[0] (van).truck.halts_per_leg: a matrix has no roads",
        ),
        (
            fleet(VAN | {"drone": {"battery": {"minutes": 9}}}, drone={"battery": ENDURANCE}),
            'battery whole. Give its "model", such as "endurance", and all its keys.',
        ),
        (fleet(VAN, EXPRESS | {"id": "van-1-drone"}), "the ids of the drones on van-1"),
        (
            fleet(VAN, VAN | {"id": "van-1"}, sites=[HUB, CUSTOMER | {"truck": "van-1"}]),
            '(c1).truck: "van-1" is both a group and a vehicle of van.',
        ),
        (fleet(*201 * [VAN]), "fleet: has 201 entries; the limit is 200."),
        (fleet(VAN | {"skills": 101 * ["a"]}), "skills: has 101 entries; the limit is 100."),
        (fleet(VAN | {"breaks": 11 * [{}]}), "breaks: has 11 entries; the limit is 10."),
        (customer(needs=101 * ["a"]), "needs: has 101 entries; the limit is 100."),
        (customer(priority=0), "Make it at least 1."),
        (customer(priority="high"), "Make it a whole number"),
        (customer(ready="noon"), "is not a clock time"),
        ({"objective": "time"}, "Make it one of 'finish' or 'cost'."),
        ({"sites": [HUB], "truck": {"matrix_km": [[0]]}}, 'matrix_km: needs "matrix_min"'),
        (
            {"sites": [HUB], "truck": {"matrix_min": [[0]], "matrix_km": [[0, 1]]}},
            "matrix_km: must be 1 by 1",
        ),
        ({"sites": [HUB], "truck": {"matrix_min": [None]}}, "[0]: is null. Make it a list"),
        *(
            ({"sites": [HUB | {key: value}]}, f"{key}: is for customers, not a depot")
            for key, value in {
                **dict.fromkeys(("pickup_kg", "volume_l", "priority", "late_min"), 2),
                **{"ready": 0, "skip_cost": 0, "visit": "a", "needs": ["a"]},
            }.items()
        ),
    ],
)
def test_a_fault_is_named_with_its_cure(fields, told):
    assert told in problems(**fields)[-1]


def test_what_is_harmless_is_accepted():
    assert day(VAN | {"count": 2}, VAN | {"id": "van-2"}, pin="van-1").fleet
    assert Scenario.model_validate({"sites": [HUB | {"needs": [], "priority": 1}]}).sites


def test_null_cells_and_keys_at_their_defaults_survive_a_file():
    matrix = [[0, None, 1], [1, 0, 1], [None, 1, 0]]
    group = VAN | {"drone": {"count": 1}}
    scenario = day(group, truck={"matrix_min": matrix}, drone={"count": 3})
    again = parse(Scenario, to_bytes(scenario), "")
    assert again == scenario and again.truck.matrix_min[0][1] is None
    assert resolve_fleet(again).drone_count == 1


def test_a_key_given_at_its_default_makes_another_group():
    inherits, replaces = (Group(**VAN, drone=it) for it in (Drone(), Drone(count=1)))
    assert inherits != replaces and len({inherits, replaces, Group(**VAN, drone=Drone())}) == 2


def test_without_groups_the_vehicles_are_numbered_through_the_depots():
    found = resolve_fleet(day(truck={"count": 2}, drone={"count": 2}))
    assert [(it.id, it.type.depot.id, it.drones) for it in found.vehicles] == [
        ("truck-1", "hub", ("drone-1", "drone-2")),
        ("truck-2", "hub", ("drone-3", "drone-4")),
        ("truck-3", "yard", ("drone-5", "drone-6")),
        ("truck-4", "yard", ("drone-7", "drone-8")),
    ]
    assert [kind.shift for kind in found.types] == [(0, math.inf), (0, 240)]
    assert [found.named(it.id).drones for it in found.vehicles] == [
        it.drones for it in found.vehicles
    ]
    assert not any(map(found.named, ("truck-5", "truck-0", "truck-01", "drone-1", "truck")))


def test_where_there_are_no_trucks_each_drone_is_a_vehicle():
    found = resolve_fleet(day(mode="rooftop", drone={"count": 2}))
    assert [it.drones for it in found.vehicles] == [(f"drone-{n}",) for n in (1, 2, 3, 4)]
    assert (found.trucks, found.drone_count, found.named("drone-3").type.depot.id) == (
        [],
        4,
        "yard",
    )
    assert resolve_fleet(day(mode="rooftop", drone={"count": 0})).named("drone-1") is None


def test_a_group_replaces_single_keys_and_a_battery_whole():
    own = {
        "drone": {"parcels": 2, "battery": {"model": "range", "km": 9}},
        "truck": {"stop_min": 0},
    }
    scenario = day(
        VAN | own | {"count": 2, "end": "yard", "shift": ["09:00", "10:00"]},
        EXPRESS | {"depot": "yard", "count": 3},
        truck={"count": 7, "stop_min": 2, "service_min": 1},
        drone={"count": 2, "speed_kmh": 50, "battery": ENDURANCE},
    )
    found = resolve_fleet(scenario)
    van, express = found.types
    assert (van.truck.stop_min, van.truck.service_min, van.end.id) == (0, 1, "yard")
    assert (van.drone.speed_kmh, van.drone.parcels, van.drone.battery.reserve) == (50, 2, 0)
    assert (van.shift, express.shift, express.drone.battery.minutes) == ((60, 120), (0, 240), 30)
    assert [it.id for it in found.vehicles] == ["van-1", "van-2", *(f"express-{n}" for n in "123")]
    assert found.named("van-2").drones == ("van-2-drone-1", "van-2-drone-2")
    assert (found.drone_count, found.named("van-3")) == (7, None)
    assert [found.named("van-2").answers_to(it) for it in ("van", "van-2", "van-1")] == [1, 1, 0]


@pytest.mark.parametrize(
    ("counts", "sizes"),
    [
        ({}, [(1, 2), (2, 0), (3, 1)]),
        ({"drones": 2}, [(1, 2), (2, 2), (3, 1)]),
        ({"drones": 0, "trucks": 4}, [(4, 0), (4, 0), (3, 1)]),
        ({"group_drones": {"van": 1}}, [(1, 1), (2, 0), (3, 1)]),
        ({"drones": 3, "group_drones": {"bike": 1, "express": 0}}, [(1, 3), (2, 1), (0, 1)]),
    ],
)
def test_other_counts(counts, sizes):
    bike = VAN | {"id": "bike", "count": 2, "drone": {"count": 0}}
    groups = VAN | {"drone": {"parcels": 2}}, bike, EXPRESS | {"count": 3}
    types = resolve_fleet(day(*groups, drone={"count": 2}).with_counts(**counts)).types
    assert [(kind.count, kind.drone.count) for kind in types] == sizes
    assert types[0].drone.parcels == 2


def test_a_count_for_no_group_is_refused():
    with pytest.raises(InputError, match=r'No group is "vans"\. Did you mean "van"'):
        day(VAN).with_counts(group_drones={"vans": 1})


def pin_of(scenario):
    return scenario.sites_of("customer")[0].truck


@pytest.mark.parametrize(
    ("before", "pin", "after", "carried"),
    [(1, "truck-2", 3, "truck-4"), (3, "truck-6", 2, "truck-4"), (2, "truck-2", 1, "truck-1")],
)
def test_a_pin_stays_at_its_depot_when_the_count_changes(before, pin, after, carried):
    assert pin_of(day(pin=pin, truck={"count": before}).with_counts(trucks=after)) == carried


@pytest.mark.parametrize(
    ("pin", "sites", "carried"),
    [
        ("truck-2", [YARD, HUB], "truck-1"),
        ("truck-2", [YARD], "truck-1"),
        ("truck-1", [YARD], None),
        ("truck-1", [HUB | {"id": "renamed"}, YARD], "truck-1"),
    ],
)
def test_a_pin_never_passes_to_another_depot(pin, sites, carried):
    before = day(pin=pin)
    after = before.changed(sites=[*sites, before.sites[2]])
    assert pin_of(with_pins_carried(before, after)) == carried


def test_a_pin_follows_its_truck_into_a_fleet_and_out_of_it():
    plain, groups = day(pin="truck-2"), [VAN, VAN | {"id": "lorry", "depot": "yard"}]
    grouped = with_pins_carried(plain, plain.changed(fleet=groups))
    assert pin_of(grouped) == "lorry-1"
    assert pin_of(with_pins_carried(grouped, grouped.changed(fleet=None))) == "truck-2"


def test_a_pin_that_the_same_edit_sets_is_left_alone():
    after = day(pin="truck-2", truck={"count": 2})
    assert pin_of(with_pins_carried(day(pin="truck-1"), after)) == "truck-2"
