"""When an area is active, from the ways in which files write it."""

import datetime as dt
import re
from typing import Any

from planner.files.intake.airspace.area import Area
from planner.files.intake.formats.loose import Json, listed, mapping
from planner.files.intake.values.words import as_text, quoted
from planner.model.calendar import WEEKDAYS, Period, WeeklyHours

PERMANENT_WITH_TIMES = "It is called permanent but also has times, so it is always active."

_END_OF_DAY = re.compile(r"(^|(?<=[T ]))24(?=:?00(?::?00(?:\.0+)?)?(?:$|[Z+-]))")
_DATE_CHARACTERS = 10


def add_period(area: Area, begin: Any, end: Any, zone: dt.tzinfo | None) -> bool:
    """Adds the time between two ISO 8601 moments. If they can't be read, it adds all time."""
    try:
        period = Period(begin=_moment(begin, zone), end=_moment(end, zone, is_end=True))
    except ValueError:
        written = quoted(f"{begin or '…'} to {end or '…'}")
        add_all_time(area, f"Its times, {written}, are not understood, so it is always active.")
        return False
    area.periods.append(period)
    if not period.is_always:
        area.notes.append(f"Active from {begin or 'any time'} to {end or 'further notice'}.")
    return True


def add_all_time(area: Area, doubt: str) -> None:
    area.doubts.append(doubt)
    area.periods.append(Period())


def add_notam_times(area: Area) -> None:
    add_all_time(area, "Its times are announced by NOTAM, so it is always active here.")


def add_applicability(area: Area, applicability: Any) -> None:
    """The periods of ED-269 and ED-318."""
    for period in map(mapping, listed(applicability)):
        if not add_period(area, period.get("startDateTime"), period.get("endDateTime"), dt.UTC):
            continue
        try:
            schedule = listed(period.get("schedule") or period.get("dailyPeriod"))
            set_weekly(area, [_daily_period(area, mapping(entry)) for entry in schedule])
        except ValueError:
            area.doubts.append("Its daily schedule is not understood, so it is active all day.")
        is_permanent = as_text(period.get("permanent")).upper() in ("YES", "TRUE")
        if is_permanent and not area.periods[-1].is_always:
            add_all_time(area, PERMANENT_WITH_TIMES)


def set_weekly(area: Area, weekly: list[WeeklyHours]) -> None:
    """Narrows the area's last period to these hours."""
    whole_days = {day for hours in weekly if _is_whole_day(hours) for day in hours.days}
    if len(whole_days) < len(WEEKDAYS):
        last = area.periods[-1]
        area.periods[-1] = Period(begin=last.begin, end=last.end, weekly=tuple(weekly))


def time_of_day(text: str, zone: dt.tzinfo | None) -> dt.time:
    time = dt.time.fromisoformat(_END_OF_DAY.sub("00", text.upper() or "00:00"))
    return time.replace(tzinfo=time.tzinfo or zone)


def _is_whole_day(hours: WeeklyHours) -> bool:
    """From midnight to midnight, which many write as 23:59."""
    ends_late = (hours.end.hour, hours.end.minute) in ((0, 0), (23, 59))
    return (hours.begin.hour, hours.begin.minute) == (0, 0) and ends_late


def _daily_period(area: Area, entry: Json) -> WeeklyHours:
    if not entry or entry.get("startEvent") or entry.get("endEvent"):
        raise ValueError("sunrise, sunset, or no schedule at all")
    names = [as_text(day).lower()[:3] for day in listed(entry.get("day"))]
    begin, end = (as_text(entry.get(name)) for name in ("startTime", "endTime"))
    if begin or end:
        area.notes.append(f"On {', '.join(names).upper() or 'ANY'} from {begin} to {end}.")
    days = WEEKDAYS if not names or "any" in names else list(dict.fromkeys(names))
    return WeeklyHours.model_validate(
        {"days": days, "begin": time_of_day(begin, dt.UTC), "end": time_of_day(end, dt.UTC)}
    )


def _moment(text: Any, zone: dt.tzinfo | None, *, is_end: bool = False) -> dt.datetime | None:
    if text is None or text == "":
        return None
    if not isinstance(text, str):
        raise ValueError("not a date")
    text, at_midnight = _END_OF_DAY.subn("00", text.strip().upper())
    moment = dt.datetime.fromisoformat(text)
    # A date alone includes its whole day.
    is_next_day = at_midnight or (is_end and len(text) <= _DATE_CHARACTERS)
    if is_next_day and moment.date() < dt.date.max:
        moment += dt.timedelta(days=1)
    return moment.replace(tzinfo=moment.tzinfo or zone)
