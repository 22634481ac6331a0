"""The strongest wind of the working hours, from an Open-Meteo server."""

import datetime as dt
import math
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from planner.geo.projection import Projection
from planner.geo.servers import FORECAST_SETTING, forecast_url, host_of, session_for
from planner.model import InputError, Scenario, Wind, resolve_fleet
from planner.model.clock import DAY_MIN, parse_clock
from planner.model.heights import DEFAULT_HEIGHT_M, highest_m

HEIGHTS_M = (10, 80, 120, 180)
USUAL_DAY_MIN = 480.0
_MOST_DAYS = 16
_PATH = "/v1/forecast"
_TIMEOUTS_S = 4, 10


class Forecast(NamedTuple):
    wind: Wind
    height_m: int
    hours: list[dt.datetime]
    """Those that were looked at, in local time."""
    strongest_at: dt.datetime


def strongest_wind(scenario: Scenario, plan_ends_min: float = 0.0) -> Forecast:
    """In the middle of the sites, on the scenario's date or else today."""
    if (url := forecast_url()) is None:
        raise InputError.at("", f"No forecast server is set. Name one in {FORECAST_SETTING}.")
    if not scenario.sites or (centre := Projection.of(scenario).centre) is None:
        raise InputError.at("", "A forecast needs a place on the map. Add a depot there.")
    # Wind grows with height, so the next one up errs on the safe side.
    cruising_m = highest_m(scenario) or DEFAULT_HEIGHT_M
    height_m = next((it for it in HEIGHTS_M if it >= cruising_m), HEIGHTS_M[-1])
    start = parse_clock(scenario.start)
    end = min(start + max(_working_min(scenario), plan_ends_min), _MOST_DAYS * DAY_MIN - 60)
    hours = range(int(start // 60), math.ceil(end / 60) + 1)
    names = f"wind_speed_{height_m}m", f"wind_direction_{height_m}m"
    query: dict[str, Any] = {
        "longitude": round(centre[0], 2),
        "latitude": round(centre[1], 2),
        "hourly": ",".join(names),
        "wind_speed_unit": "kmh",
        "timezone": scenario.time_zone or "auto",
    }
    if scenario.date is None:
        query["forecast_days"] = hours[-1] // 24 + 1
    else:
        last = min(scenario.date.toordinal() + hours[-1] // 24, dt.date.max.toordinal())
        query |= {"start_date": scenario.date, "end_date": dt.date.fromordinal(last)}
    answer = _ask(url, query)
    try:
        hourly = answer["hourly"]
        times = [dt.datetime.fromisoformat(time) for time in hourly["time"]]
        midnight = dt.datetime.combine(scenario.date or times[0].date(), dt.time())
        wanted = [midnight + dt.timedelta(hours=hour) for hour in hours]
        given = dict(zip(times, zip(*(hourly[name] for name in names), strict=True), strict=True))
        winds = {it: Wind(speed_kmh=given[it][0], from_deg=given[it][1]) for it in wanted}
        if answer["hourly_units"][names[0]] != "km/h":
            raise ValueError("another unit")
    except (LookupError, OverflowError, TypeError, ValueError):
        raise _failure(url, f"gives no wind at {height_m} m for all the working hours") from None
    strongest_at = max(wanted, key=lambda hour: winds[hour].speed_kmh)
    return Forecast(winds[strongest_at], height_m, wanted, strongest_at)


def _working_min(scenario: Scenario) -> float:
    """To the end of the last shift. Without one, the usual day, or to the last job's time."""
    if scenario.mode == "air_taxi" and "horizon_min" in scenario.model_fields_set:
        return scenario.horizon_min
    has_shifts = scenario.has_trucks or scenario.fleet is not None
    ends = [kind.shift[1] for kind in resolve_fleet(scenario).types if has_shifts]
    if ends and math.isfinite(max(ends)):
        return max(*ends, 0.0)
    windows = (end for site in scenario.sites for _, end in site.windows)
    times = (time or 0.0 for job in scenario.jobs for time in (job.pickup, job.ready, job.due))
    return max([USUAL_DAY_MIN, *windows, *times])


def _ask(url: str, query: dict[str, Any]) -> Any:
    host_of(url, FORECAST_SETTING)
    parts = urlsplit(url)  # A paid server's key stays in its query.
    address = parts._replace(path=parts.path.rstrip("/").removesuffix(_PATH) + _PATH).geturl()
    try:
        with session_for(url) as session:
            reply = session.get(address, params=query, timeout=_TIMEOUTS_S)
    except OSError:
        raise _failure(url, "does not answer") from None
    if reply.status_code in (429, 502, 503, 504):
        raise _failure(url, "is busy", "Try again in a minute")
    try:
        answer = reply.json()
        reason = "" if reply.ok else str(answer["reason"])[:200]
    except (LookupError, RecursionError, TypeError, ValueError):
        raise _failure(url, f"gives no Open-Meteo answer (HTTP {reply.status_code})") from None
    if not reply.ok:
        raise _failure(url, f"refuses the request ({reason})", "Check the day's date")
    return answer


def _failure(url: str, what: str, cure: str = f"Check {FORECAST_SETTING}") -> InputError:
    host = host_of(url, FORECAST_SETTING)
    return InputError.at("", f"The forecast server at {host} {what}. {cure}, or enter the wind.")
