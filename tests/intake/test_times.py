"""One grammar of times, for the cells of a list and the fields on the screen."""

import datetime as dt

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from planner.files.intake.values.times import TimeReader
from planner.model import InputError, Scenario
from planner.ui import typed
from planner.ui.text import spans_text
from tests.intake.imports import imported, remarks


@pytest.mark.parametrize(
    ("text", "clock"),
    [
        ("9:30", 570),
        ("09:30:00", 570),
        ("9.30", 570),
        ("9h30", 570),
        ("0930", 570),
        ("9:30 Uhr", 570),
        ("9", 540),
        ("9:30\u202fPM", 1290),
        ("12 a.m.", 0),
        ("noon", 720),
        ("25:00", 1500),
        ("0.395833333", 570),
        ("0,5", 720),
        ("1.0416666667", 1500),
        ("46085.375", 540),
        ("2026-03-04T09:30:00", 570),
        ("4/3/2026 9:30 AM", 570),
        ("3/4/2026 09:30", 570),
        ("5 Mar 2026 01:00", 1500),
        ("2026-03-04 12:30:00+00:00", 570),
    ],
)
def test_times(text, clock):
    reader = TimeReader(480, None, dt.date(2026, 3, 4), "America/Santiago")
    assert reader.time(text) == clock - 480


@pytest.mark.parametrize("text", ["9.5", "9:75", "13 pm", "morning", "2026-03-04", "46085", "-5"])
def test_what_is_no_time(text):
    with pytest.raises(ValueError, match="not a time"):
        TimeReader(480).time(text)


@pytest.mark.parametrize(
    ("text", "spans"),
    [
        ("09:00–11:00; 14:00 to 16:00", [(540, 660), (840, 960)]),
        ("9-11, 14-16", [(540, 660), (840, 960)]),
        ("9:00-11:00,14:00-16:00", [(540, 660), (840, 960)]),
        ("2-4pm", [(840, 960)]),
        ("11-1pm", [(660, 780)]),
        ("9-5", [(540, 1020)]),
        ("22:00-02:00", [(1320, 1560)]),
        ("22-2", [(1320, 1560)]),
        ("before 11:00", [(0, 660)]),
        ("after 3pm", [(900, 1440)]),
        ('[["09:00", 600]]', [(540, 600)]),
        ("any time", []),
    ],
)
def test_windows(text, spans):
    assert TimeReader(0).spans(text) == spans


def in_a_list(text, start="08:00"):
    day = imported(f'lat,lon,window\n52,5,"{text}"', day={"start": start})
    return [tuple(map(day.clock, window)) for window in day.sites[0].windows]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("10:00-2:00", "10:00-14:00"),
        ("9:00 - 5:00", "09:00-17:00"),
        ("12-2", "12:00-14:00"),
        ("12:30-1.15", "12:30-13:15"),
        ("2-4", "14:00-16:00"),
        ("5:30-7", "17:30-19:00"),
        ("6-9", "06:00-09:00"),
        ("9-9", "09:00-21:00"),
        ("7-19", "07:00-19:00"),
        ("9-12, 2-5", "09:00-12:00 14:00-17:00"),
        ("9am-5", "09:00-17:00"),
        ("1pm-3", "13:00-15:00"),
        ("9pm-11", "21:00-23:00"),
        ("13:00-5:00", "13:00-17:00"),
        ("9-5pm", "09:00-17:00"),
        ("930am-1130am", "09:30-11:30"),
        ("11-2am", "23:00-26:00"),
        ("10pm-2", "22:00-26:00"),
        ("18-7", "18:00-31:00"),
        ("18:00-00:00", "18:00-24:00"),
        ("09:00-09:00", "09:00-09:00"),
        ("11:00-10:00 +1", "11:00-34:00"),
        ("01:00 (+1)–02:00 next day", "25:00-26:00"),
        ("between 9 and 11", "09:00-11:00"),
        ("by 5", "08:00-17:00"),
        ("after 2", "14:00-24:00"),
        ("after 7", "07:00-24:00"),
    ],
)
def test_a_list_and_a_field_read_a_window_alike(text, meant):
    spans = [tuple(span.split("-")) for span in meant.split()]
    assert in_a_list(text) == typed.read_spans(text) == spans
    assert "ends before" not in remarks(f'lat,lon,window\n52,5,"{text}"')


def test_on_an_early_shift_small_hours_are_the_morning():
    assert in_a_list("5-7", "04:00") == typed.read_spans("5-7", "04:00") == [("05:00", "07:00")]
    assert (typed.read_clock("2.30", "08:00"), typed.read_clock("2.30")) == ("14:30", "02:30")


@pytest.mark.parametrize(
    ("text", "end"),
    [("11:00-10:00", "22:00"), ("09:00-05:00", "17:00"), ("14:00-13:00", "37:00")],
)
def test_a_doubtful_window_is_pointed_out(text, end):
    assert in_a_list(text) == [(text[:5], end)]
    assert f'"{text}" ends before it begins' in remarks(f"lat,lon,window\n52,5,{text}")
    with pytest.raises(InputError, match="ends before it begins"):
        typed.read_spans(text)


def test_twelve_am_after_a_morning_hour_is_a_doubt():
    assert in_a_list("8-12am") == [("08:00", "12:00")]
    with pytest.raises(InputError, match="Write 08:00-12:00 for the same day"):
        typed.read_spans("8-12am")


@settings(max_examples=300)
@given(st.integers(0, 23), st.integers(0, 100), st.integers(0, 60))
def test_what_a_field_shows_reads_back(start_hour, begin, length):
    day = Scenario(start=f"{start_hour:02d}:00")
    window = (30 * begin - 60 * start_hour, 30 * (begin + length) - 60 * start_hour)
    assume(begin or length)  # 00:00-00:00 stands for the whole day.
    read = typed.read_spans(spans_text(day, [window]), day.start)
    assert read == [tuple(map(day.clock, window))]


def test_two_columns_are_read_as_one_window():
    day = imported("lat,lon,from,to\n52,5,10:00,2:00\n52,5,1:00,3:00\n52,5,,4:00")
    assert [site.windows for site in day.sites] == [((120, 360),), ((300, 420),), ((0, 480),)]


def test_a_scenario_file_keeps_its_rule():
    site = {"id": "a", "kind": "customer", "lon": 5, "lat": 52, "windows": [["10:00", "2:00"]]}
    assert Scenario(sites=[site]).sites[0].windows == ((120, 1080),)


def test_a_night_curfew_closes_the_morning_too():
    spans = typed.read_closures("20:00-09:30")
    assert spans == [("00:00", "09:30"), ("20:00", "33:30")]
    assert typed.read_closures(", ".join(map("-".join, spans))) == spans
    assert typed.read_closures("22-6") == [("22:00", "30:00")]
    assert ("25:00", "27:00") in typed.read_closures("01:00-03:00", "22:00")
    [zone] = imported("lat,lon,radius,active\n52,5,300,20:00-09:30").zones
    assert zone.active == ((-480, 90), (720, 1530))


def test_a_zone_keeps_the_longer_reading_of_a_doubt():
    assert TimeReader(480).closures("11:00-10:00") == [(-480, 120), (180, 1560)]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("1,5; 2,5", [1.5, 2.5]),
        ("1,5 2,5", [1.5, 2.5]),
        ("1,5, 2,5", [1.5, 2.5]),
        ("1, 2, 5,", [1, 2, 5]),
        ("10,20,30", [10, 20, 30]),
        ("1.5,2.5, 4", [1.5, 2.5, 4]),
        ("", []),
    ],
)
def test_a_typed_list_of_numbers(text, numbers):
    assert typed.read_numbers(text) == numbers


@pytest.mark.parametrize("text", ["1,5", "1,200; 5", "1, two"])
def test_an_unclear_list_of_numbers_is_refused(text):
    with pytest.raises(InputError, match="Write"):
        typed.read_numbers(text)


def test_a_typed_date_is_never_guessed():
    for text in ("2027-03-31", "31/3/2027", "3/31/2027", "31 March 2027"):
        assert typed.read_date(text) == dt.date(2027, 3, 31)
    for text in ("4/3/2027", "March 2027", "5", "2027-13-01"):
        with pytest.raises(InputError, match="2027-03-31"):
            typed.read_date(text)
