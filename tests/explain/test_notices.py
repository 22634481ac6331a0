"""Who must be told, on days worked out on paper."""

import csv

from planner.explain import who_must_be_told
from planner.files.export import notices as notices_file
from tests.check import days
from tests.check.test_under_way import held_up, rounds


def told(before, now):
    notices = who_must_be_told(*before.models(), *now.models())
    crews = {it.name: it.changes for it in notices.crews}
    return crews, [(it.name, it.news) for it in notices.customers]


def test_the_same_plan_is_no_news():
    assert told(days.truck_drone(), days.truck_drone()) == ({}, [])


def test_a_delay_a_new_order_and_a_cancelled_one():
    now = held_up(rounds("a|c"), "van-1", 1, 25, 5)
    del now.scenario["sites"][2], now.scenario["truck"]["matrix_min"]
    assert told(rounds("ab"), now) == (
        {
            "Van 1": [
                "Held up for 25 min, until 08:35.",
                "Leave out b: cancelled.",
                "Reload at the depot at 08:47, for c.",
                "New: c at 08:59.",
                "The day ends at 09:11, 37 min later.",
            ]
        },
        [("a", "Now at 08:35, 25 min later."), ("c", "At 08:59.")],
    )


def test_both_drivers_hear_of_a_move_and_only_the_changed_stretch_is_read_out():
    crews, customers = told(rounds("abcd", ""), rounds("acb", "d"))
    assert crews["Van 1"][:2] == [
        "Leave out d: now with Van 2.",
        "From 08:22, go in this order: c, b.",
    ]
    assert crews["Van 2"] == ["New, from Van 1: d at 08:10.", "The day ends at 08:22."]
    assert [name for name, _ in customers] == ["d", "b", "c"]


def test_a_roof_hears_when_its_parcel_is_picked_up():
    _, customers = told(days.rooftop(), held_up(days.rooftop(), "drone-1", 2, 10, 3.5))
    assert customers == [("pick (r2)", "Pickup now at 08:18, 10 min later.")]


def test_the_list_has_phones_and_keeps_text_as_text():
    now = rounds("b")
    now.site("a").update(name="=1+1", phone="555 0100")
    scenario, plan = now.models()
    notices = who_must_be_told(*rounds("a").models(), scenario, plan)
    rows = csv.reader(notices_file.write(scenario, notices).decode().splitlines())
    assert [
        "customer",
        "'=1+1",
        "555 0100",
        "a",
        "",
        "08:10",
        "",
        "No longer served. Left.",
    ] in rows
