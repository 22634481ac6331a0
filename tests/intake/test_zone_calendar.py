"""Imported zones keep their calendar and follow the day."""

import json

import pytest

import planner
from planner.files.export import geojson, kml, tables, workbook
from planner.files.native import to_bytes
from planner.model import InputError, Scenario
from planner.ui.edits import day as day_edits
from planner.ui.edits import zones as zone_edits
from tests.intake.imports import imported
from tests.intake.test_airspace import daily
from tests.intake.test_published_airspace import DAY, zone
from tests.intake.test_round_trip import NO_PLAN

FILES = [
    zone(identifier=name, applicability=[daily([name], "07:00Z", "09:00Z")])
    for name in ("WED", "SAT")
]
WEDNESDAY = imported(*FILES, into=DAY)


def closures(scenario):
    return [it.active for it in scenario.zones]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, [((60, 180),), ()]),
        ({"date": "2026-08-22"}, [(), ((60, 180),)]),
        ({"date": "2026-12-19"}, [(), ((0, 120),)]),
        ({"time_zone": "Europe/Lisbon"}, [((0, 120),), ()]),
        ({"start": "10:00"}, [((-60, 60),), ()]),
        ({"date": "2026-08-21", "start": "22:00"}, [(), ((660, 780),)]),
        ({"horizon_min": 5000}, [((60, 180),), ((4380, 4500),)]),
        ({"date": None}, [None, None]),
        ({"time_zone": None}, [None, ()]),
        ({"date": "0001-01-01"}, [(), ()]),
    ],
)
def test_an_edit_of_the_day_brings_that_day_s_closures(changes, expected):
    edited = day_edits.change(WEDNESDAY, changes)
    assert closures(edited) == expected
    back = {name: getattr(WEDNESDAY, name) for name in changes}
    assert day_edits.change(edited, back).zones == WEDNESDAY.zones


def test_a_date_given_after_the_import_counts():
    undated = imported(*FILES, into=DAY.changed(date=None, time_zone=None))
    assert "set the day's date" in zone_edits.calendar_note(undated, undated.zones[0])
    assert undated.changed(date=DAY.date, time_zone=DAY.time_zone).zones == WEDNESDAY.zones


def test_the_file_holds_the_day_s_hours_and_follows_an_editor_too():
    raw = json.loads(to_bytes(WEDNESDAY))
    assert [it["active"] for it in raw["zones"]] == [[[60, 180]], []]
    assert Scenario(**raw) == WEDNESDAY
    assert closures(Scenario(**raw | {"date": "2026-08-22"})) == [(), ((60, 180),)]
    raw["zones"][0]["active"] = [[0, 5]]
    assert closures(Scenario(**raw)) == [((0, 5),), ()]


def test_yesterday_s_plan_is_refused_where_today_s_zone_closes():
    at_ten = DAY.sites[0].model_copy(update={"windows": ((120, 600),)})
    door = DAY.sites[1].model_copy(update={"lon": 8.015, "windows": ((120, 170),)})
    thursday = WEDNESDAY.changed(date="2026-08-20", sites=[at_ten, door])
    plan = planner.solve(thursday, iterations=20)
    assert not plan.unserved
    assert {it.rule for it in planner.check(thursday.changed(date="2026-08-22"), plan)} == {"zone"}


def test_typed_hours_replace_the_calendar():
    renamed = zone_edits.change(WEDNESDAY, "WED", {"name": "Range"})
    typed = zone_edits.change(renamed, "SAT", {"active": [["09:00", "09:30"]]})
    assert closures(typed.changed(date="2026-08-20")) == [(), ((60, 90),)]


def test_importing_again_on_another_day_adds_nothing():
    saturday = WEDNESDAY.changed(date="2026-08-22")
    assert imported(*FILES, into=saturday) == saturday


@pytest.mark.parametrize("write", [geojson.write, kml.write, tables.zones, workbook.write])
def test_exports_carry_the_calendar_to_another_day(write):
    back = imported(write(WEDNESDAY, NO_PLAN), into=DAY.changed(date="2026-08-22", sites=[]))
    assert closures(back) == [(), ((60, 180),)]


def test_local_hours_last_an_hour_less_when_the_clocks_go_forward():
    night = {"periods": [{"weekly": [{"begin": "22:00", "end": "06:00"}]}]}
    zones = [{"id": "night", "lon": 8, "lat": 50, "radius_m": 500, "calendar": night}]
    assert closures(DAY.changed(date="2026-03-28", zones=zones)) == [((840, 1260),)]


@pytest.mark.parametrize(
    ("period", "told"),
    [
        ({"begin": "2026-08-02T00:00", "end": "2026-08-01T00:00"}, "ends before it begins"),
        ({"weekly": [{"days": ["monday"], "begin": "09:00", "end": "10:00"}]}, "one of 'mon'"),
        ({"bgin": "2026-08-02T00:00"}, 'Did you mean "begin"'),
    ],
)
def test_a_faulty_calendar_is_named(period, told):
    zones = [{"id": "z", "lon": 8, "lat": 50, "radius_m": 5, "calendar": {"periods": [period]}}]
    with pytest.raises(InputError, match=rf"calendar\.periods\[0\].*{told}"):
        DAY.changed(zones=zones)
