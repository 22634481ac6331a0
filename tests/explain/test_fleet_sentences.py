"""Groups and orders in words, on the carrier's day that is worked out on paper."""

import pytest

from planner.explain import differences, explain_flight, explain_job, flights, what_moved
from tests.check import fleet_days


def told(job, day=None):
    return explain_job(*(day or fleet_days.carrier()).models(), job)


def test_a_late_parcel_on_the_second_trip():
    assert told("d")[:4] == [
        "Van 1 serves it at 08:45.",
        "That is 2 min late: its window is 08:00–08:43, and it may be 2 min late. "
        "That costs 8.00 USD.",
        "The parcel is at the depot from 08:34.",
        "It is on trip 2 of Van 1, after the reload at 08:29.",
    ]


def test_a_visit_with_a_pickup():
    first, visit, why_not = told("a")
    assert first == "Van 1 serves it at 08:08, and collects 8 kg."
    assert visit == "It is one visit with twin."
    assert "it has a pickup, which only a truck collects" in why_not
    assert "a, of the same visit, has a pickup" in told("twin")[-1]


def test_sorties_of_several_parcels_and_from_a_depot():
    assert told("c")[1:] == [
        "It leaves Van 1 at 08:00 (hub) and is back aboard at 08:19 (hub).",
        "That sortie serves b, then c.",
    ]
    assert told("e")[1] == "It leaves hub at 08:05 and is back at 08:14."


def test_each_flight_carries_what_is_still_aboard():
    scenario, plan = fleet_days.carrier().models()
    own = [it for it in flights(scenario, plan) if it.vehicle == "kite"]
    assert [(it.aboard, it.load_kg) for it in own] == [(("b", "c"), 3), (("c",), 1), ((), 0)]
    assert [(it.hover_min, it.ground_min) for it in own] == [(0, 0), (0, 0), (0, 4.5)]
    assert explain_flight(scenario, plan, "kite", 1)[1].startswith(
        "It carries the parcels for b and c: 3 kg"
    )
    assert "waits 4.5 min on the ground" in explain_flight(scenario, plan, "kite", 5)[3]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"weight_kg": 1, "volume_l": 11, "truck": "van"}, "at 11 L it is too bulky for a drone"),
        (
            {"weight_kg": 1, "volume_l": 11},
            "The drones of Express are allowed to take it, but that was no cheaper",
        ),
        (
            {"weight_kg": 1, "volume_l": 1, "needs": ["lift"]},
            "needs the skill “lift”, which the drones lack",
        ),
    ],
)
def test_the_group_that_comes_closest_says_why_it_is_not_flown(fields, reason):
    day = fleet_days.carrier()
    day.site("d").update(fields)
    assert reason in " ".join(told("d", day))


def test_under_cost_what_moved_is_money():
    before, after = fleet_days.carrier(), fleet_days.carrier()
    after.scenario["rates"]["truck_per_km"] = 3
    assert what_moved(*before.models(), *after.models()) == (
        "Running cost up by 38.00 USD; finishes at the same time; no parcel changed vehicle."
    )


def test_differences_between_fleets():
    before, after = fleet_days.carrier(), fleet_days.carrier()
    van = after.scenario["fleet"][0]
    van.update(count=3, shift=["09:00", "17:00"], rates={"truck_per_day": 50}, breaks=[])
    van["drone"]["count"] = 2
    after.scenario.update(objective="finish", fleet=[van, {"id": "bike", "depot": "hub"}])
    after.scenario["truck"]["stop_min"] = 2
    after.site("e").update(ready="10:00", truck=None, needs=["cold"])
    assert differences(before.models()[0], after.models()[0]) == [
        "Plan for: lowest cost → earliest finish",
        "Truck parking time: 1 min → 2 min",
        "Group Bike added: 1 truck",
        "Group Express removed: 1 drone",
        "Group Van, count: 2 → 3",
        "Group Van, shift: 08:00–09:03 → 09:00–17:00",
        "Group Van, breaks: 10 min from 08:15–08:25 → none",
        "Group Van, drone count: 1 → 2",
        "Group Van, truck, per day: 40 → 50",
        "Customer e: truck express-1 → none; time ready 08:05 → 10:00; needs none → cold",
    ]
