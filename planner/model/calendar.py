"""A zone's published dates and weekly hours, and what they close on the day being planned."""

import datetime as dt
from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple, Self, get_args
from zoneinfo import ZoneInfo

from pydantic import Field, model_validator

from planner.model import limits
from planner.model.clock import parse_clock
from planner.model.fields import Model, Spans, Text

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
MOST_PERIODS = 2_000

_Interval = tuple[dt.datetime, dt.datetime]
_MINUTE, _DAY = dt.timedelta(minutes=1), dt.timedelta(days=1)
_EARLIEST, _LATEST = dt.datetime(1900, 1, 1), dt.datetime(2999, 1, 1)
_WIDEST_OFFSET = dt.timedelta(hours=14)


class PlannedDay(NamedTuple):
    date: dt.date | None
    start: str
    time_zone: str | None
    minutes: float

    def __str__(self) -> str:
        parts = (self.date, self.start, self.time_zone, f"{self.minutes / 60:g} h")
        return " ".join(str(part) for part in parts if part)


class WeeklyHours(Model):
    days: tuple[Weekday, ...] = Field(default=WEEKDAYS, min_length=1, max_length=7)
    begin: dt.time
    end: dt.time = Field(description="If it is not after the beginning, it is on the next day.")


class Period(Model):
    """Times without a UTC offset are the scenario's local ones."""

    begin: dt.datetime | None = None
    end: dt.datetime | None = None
    weekly: tuple[WeeklyHours, ...] = Field(default=(), max_length=limits.WINDOWS)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.begin and self.end and _utc(self.end, dt.UTC) < _utc(self.begin, dt.UTC):
            raise ValueError("ends before it begins. Swap the two times.")
        return self

    @property
    def is_always(self) -> bool:
        return not (self.begin or self.end or self.weekly)


class Calendar(Model):
    periods: Annotated[tuple[Period, ...], Field(min_length=1, max_length=MOST_PERIODS)]
    applied_to: Text | None = Field(
        default=None, description='The day for which the zone\'s "active" was worked out.'
    )

    def lacks(self, day: PlannedDay) -> Literal["date", "time_zone"] | None:
        """What the scenario must say before these times can be put on its clock."""
        if day.date is None:
            return "date"
        hours = [entry for period in self.periods for entry in period.weekly]
        spans: list[Period | WeeklyHours] = [*self.periods, *hours]
        has_offset = any(time and time.tzinfo for span in spans for time in (span.begin, span.end))
        return "time_zone" if has_offset and not day.time_zone else None

    def active_on(self, day: PlannedDay) -> Spans | None:
        """In minutes after the start. None means all day, which is also assumed when in doubt."""
        if day.date is None:
            return None
        zone = ZoneInfo(day.time_zone) if day.time_zone else dt.UTC
        start_min = parse_clock(day.start)
        midnight = dt.datetime.combine(min(day.date, _LATEST.date()), dt.time())
        start = _utc(midnight + start_min * _MINUTE, zone)
        end = start + day.minutes * _MINUTE
        if self.lacks(day):
            anywhere = self._intervals(start - _WIDEST_OFFSET, end + _WIDEST_OFFSET, zone)
            return None if anywhere else ()
        spans = []
        for begin, until in self._intervals(start, end, zone):
            if begin <= start and until >= end:
                return None
            first, last = (begin - start) / _MINUTE, (min(until, end + _DAY) - start) / _MINUTE
            spans.append((max(first, -start_min), last))
        return tuple(spans) if len(spans) <= limits.WINDOWS else ((spans[0][0], spans[-1][1]),)

    def _intervals(self, first: dt.datetime, last: dt.datetime, zone: dt.tzinfo) -> list[_Interval]:
        """Those that touch the time from `first` to `last`, in order and joined where they meet."""
        found = sorted(
            (begin, end)
            for period in self.periods
            for begin, end in _stretches(period, first, last, zone)
            if begin < end and begin < last and end > first
        )
        joined: list[_Interval] = []
        for begin, end in found:
            # Schedules end a day at 23:59 or 23:59:59, and mean no gap.
            if joined and begin <= joined[-1][1] + _MINUTE:
                joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
            else:
                joined.append((begin, end))
        return joined


def _stretches(
    period: Period, first: dt.datetime, last: dt.datetime, zone: dt.tzinfo
) -> Iterator[_Interval]:
    opens, closes = _utc(period.begin or _EARLIEST, zone), _utc(period.end or _LATEST, zone)
    if not period.weekly:
        yield opens, closes
    for hours in period.weekly if opens < last and closes > first else ():
        for offset in range(-2, (last - first).days + 3):
            date = first.date() + offset * _DAY
            if WEEKDAYS[date.weekday()] in hours.days:
                begin = _utc(dt.datetime.combine(date, hours.begin), zone)
                end = _utc(dt.datetime.combine(date, hours.end), zone)
                if end <= begin:
                    end = _utc(dt.datetime.combine(date + _DAY, hours.end), zone)
                yield max(begin, opens), min(end, closes)


def _utc(moment: dt.datetime, zone: dt.tzinfo) -> dt.datetime:
    """Files write the years 1 and 9999 for "always", and reckoning with those overflows."""
    within = min(max(moment.replace(tzinfo=None), _EARLIEST), _LATEST)
    return within.replace(tzinfo=moment.tzinfo or zone).astimezone(dt.UTC)
