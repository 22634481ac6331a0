"""Problems and amounts as the screen words them."""

import pytest

from planner.model import Problem, Scenario
from planner.model.units import span, time_of_day, weight
from planner.modes.figures import Figure
from planner.ui.text import sentence
from planner.ui.typed import read_closures

DAY = Scenario()


@pytest.mark.parametrize(
    ("place", "message", "shown"),
    [
        ("drone.speed_kmh", "is 0. Make it more.", "The drone speed is 0. Make it more."),
        ("sites[3] (c4).weight_kg", "is -1.", "c4: The weight is -1."),
        ("fleet[0] (van).drone.battery.reserve", "is 2.", "van: The battery reserve is 2."),
        ("rates.driver_per_hour", "is -1.", "The rate “Driver, per hour” is -1."),
        ("zones[0] (park)", "needs one shape.", "park: It needs one shape."),
        (
            "Ana.pickup_kg",
            "It can't plan with it.",
            "Ana: Weight to collect: it can't plan with it.",
        ),
        ("r1.pickup", "A request needs it.", "r1: Pickup time: a request needs it."),
        ("", "Start `dask worker`.", "Start “dask worker”."),
    ],
)
def test_a_problem_names_its_field_in_words(place, message, shown):
    assert sentence(Problem(place, message)) == shown


@pytest.mark.parametrize(
    ("minutes", "text"),
    [
        ((900, 1020), "23:00–01:00"),
        ((840, 960), "22:00–24:00"),
        ((720, 1530), "20:00–09:30 next day"),
        ((1020, 1140), "01:00 next day–03:00 next day"),
        ((60, 2500), "09:00–01:40 +2"),
    ],
)
def test_hours_past_midnight_read_as_on_a_clock_and_are_read_back(minutes, text):
    assert span(DAY, *minutes) == text
    zone = {"id": "z", "lon": 0, "lat": 0, "radius_m": 9, "active": read_closures(text, DAY.start)}
    assert minutes in Scenario(zones=[zone]).zones[0].active


def test_long_times_and_odd_weights():
    assert Figure("", "", 1609.1, "min").text(DAY) == "26 h 49 min"
    assert time_of_day(DAY, 1030) == "01:10 next day"
    assert [weight(kg) for kg in (2.26796, 1200, 0.004)] == ["2.27 kg", "1,200 kg", "0.004 kg"]
    assert weight(2.504, beside=2.5) == "2.504 kg"
