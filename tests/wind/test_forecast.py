import json
from urllib.parse import parse_qs, urlsplit

import pytest

from planner import InputError, Scenario
from planner.geo import forecast
from planner.geo.forecast import strongest_wind
from tests.geo.town import answering

DEPOT = {"id": "d", "kind": "depot", "lon": 13.41234, "lat": 52.52}
DAY = Scenario(sites=[DEPOT], date="2026-03-01")


def reply(speeds=(), height_m=80, unit="km/h", hours=48):
    """10 km/h but for `speeds`, by hour. The direction is 5 degrees for each hour."""
    speed, direction = f"wind_speed_{height_m}m", f"wind_direction_{height_m}m"
    hourly = {
        "time": [f"2026-03-{1 + it // 24:02d}T{it % 24:02d}:00" for it in range(hours)],
        speed: [dict(speeds).get(it, 10.0) for it in range(hours)],
        direction: [5 * it for it in range(hours)],
    }
    return 200, json.dumps({"hourly_units": {speed: unit}, "hourly": hourly}).encode(), {}


@pytest.fixture
def ask(monkeypatch):
    def ask(answer, scenario=DAY, *arguments):
        def answer_to(path, *_):
            ask.path, ask.query = urlsplit(path).path, parse_qs(urlsplit(path).query)
            return answer

        with answering(answer_to) as url:
            monkeypatch.setenv("SKYHAUL_OPEN_METEO_URL", f"{url}?apikey=secret")
            return strongest_wind(scenario, *arguments)

    return ask


def test_it_takes_the_strongest_of_the_working_hours(ask):
    windy = reply({7: 60, 14: 31.5, 18: 50})
    assert dict(ask(windy).wind) == {"speed_kmh": 31.5, "from_deg": 70}
    assert ask.path == "/v1/forecast"
    asked = [ask.query[it][0] for it in ("longitude", "start_date", "apikey")]
    assert asked == ["13.41", "2026-03-01", "secret"]
    assert ask(windy, DAY.changed(date=None)).wind.speed_kmh == 31.5
    assert ask(windy, DAY, 9.5 * 60).wind.speed_kmh == 50
    morning = DAY.changed(sites=[{**DEPOT, "windows": [["08:00", "12:00"]]}])
    assert ask(windy, morning).wind.speed_kmh == 10


def test_a_rooftop_day_lasts_until_its_deadlines_or_its_groups_shifts(ask):
    windy = reply({14: 31.5, 18: 50})
    roofs = DAY.changed(mode="rooftop", sites=[DEPOT, {**DEPOT, "id": "r", "kind": "rooftop"}])
    evening = roofs.changed(jobs=[{"id": "j", "to": "r", "due": "17:30"}])
    group = {"id": "g", "kind": "drone", "depot": "d", "shift": ["08:00", "12:00"]}
    days = roofs, evening, roofs.changed(fleet=[group])
    assert [ask(windy, day).wind.speed_kmh for day in days] == [31.5, 50, 10]


def test_a_night_shift_at_another_height(ask):
    night = DAY.changed(start="22:00", cruise_height_m=100, time_zone="Europe/Berlin")
    found = ask(reply({2: 70, 26: 25}, 120), night)
    assert (found.wind.speed_kmh, found.height_m) == (25, 120)
    assert (ask.query["end_date"], ask.query["timezone"]) == (["2026-03-02"], ["Europe/Berlin"])


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((429, b'{"error": true, "reason": "Limit exceeded"}', {}), "is busy"),
        ((503, b"<html>", {}), "is busy"),
        ((400, b'{"error": true, "reason": "Out of range"}', {}), "refuses .*Out of range"),
        ((200, b"", {}), "no Open-Meteo answer"),
        ((404, b"[]", {}), "no Open-Meteo answer"),
        ((200, reply()[1][:-30], {}), "no Open-Meteo answer"),
        ((200, b"null", {}), "no wind at 80 m"),
        (reply(hours=0), "no wind at 80 m"),
        (reply(hours=12), "no wind at 80 m"),
        (reply(unit="m/s"), "no wind at 80 m"),
        (reply(height_m=10), "no wind at 80 m"),
        *((reply({9: it}), "no wind at 80 m") for it in (None, -1, "9", float("nan"))),
    ],
)
def test_a_bad_reply_is_told(ask, answer, words):
    with pytest.raises(InputError, match=words) as error:
        ask(answer)
    assert "secret" not in str(error.value)


def test_a_silent_server_is_told(ask, monkeypatch):
    monkeypatch.setattr(forecast, "_TIMEOUTS_S", 0.05)
    with pytest.raises(InputError, match="does not answer"):
        ask(None)


def test_it_needs_a_server_and_a_place(ask, monkeypatch):
    with pytest.raises(InputError, match="place on the map"):
        ask(reply(), Scenario())
    monkeypatch.delenv("SKYHAUL_OPEN_METEO_URL")
    with pytest.raises(InputError, match="No forecast server is set"):
        strongest_wind(DAY)
