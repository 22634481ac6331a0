"""Locks and delays: what is refused, and how they follow other edits."""

import pytest

from planner import InputError, Scenario
from planner.modes import mode_of
from tests.check.days import site


def day(**fields):
    sites = [site("north", "depot", [0, 0]), site("south", "depot", [0, -9])]
    sites += [site(name, "customer", [1, 1]) for name in "abc"]
    vehicles = {"truck": {"count": 2, "speed_kmh": 30}, "drone": {"speed_kmh": 60}}
    return Scenario.model_validate({"coordinates": "plane", "sites": sites} | vehicles | fields)


def lock(customers, truck=None):
    return {"customers": list(customers), "truck": truck}


def delay(vehicle):
    return {"vehicle": vehicle, "at": "09:00", "minutes": 5}


@pytest.mark.parametrize(
    ("locks", "words"),
    [
        ([lock("ax")], 'no customer has the id "x"'),
        ([lock(["north"])], '"north" is a depot'),
        ([lock("aba")], '"a" is listed twice'),
        ([lock("ab"), lock("cb")], r'"b" is listed in locks\[0\] too'),
        ([{"customers": [["a"]]}], "customers"),
        ([lock("a")] * 10_001, "the limit is 10,000"),
    ],
)
def test_a_lock_names_each_customer_once(locks, words):
    with pytest.raises(InputError, match=words):
        day(locks=locks)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"locks": [lock("ab", "truck-5")]}, 'group of trucks, is "truck-5"'),
        ({"delays": [delay("drone-4"), delay("truk-1")]}, 'Did you mean "truck-1"'),
    ],
)
def test_planning_names_a_vehicle_that_is_not_there(fields, words):
    scenario = day(**fields)
    [problem] = mode_of(scenario).needs(scenario)
    assert words in problem.message


def test_a_customer_that_goes_leaves_its_lock():
    scenario = day(locks=[lock("ab"), lock("c")])
    assert [it.customers for it in scenario.changed(sites=scenario.sites[:3]).locks] == [("a",)]


def test_locks_and_delays_stay_with_their_trucks_when_the_count_changes():
    delays = [delay("truck-2"), delay("truck-3"), delay("drone-3")]
    fewer = day(locks=[lock("a", "truck-3"), lock("b", "truck-2")], delays=delays).with_counts(
        trucks=1
    )
    assert [it.truck for it in fewer.locks] == ["truck-2", "truck-1"]
    assert [(it.vehicle, it.at) for it in fewer.delays] == [("truck-2", 60), ("drone-2", 60)]
