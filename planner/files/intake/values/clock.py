"""A time of day, and what two of them mean as the ends of a span."""

import re
from typing import NamedTuple

from planner.model.clock import DAY_MIN

NOON = 720

_NAMED = {"noon": NOON, "midday": NOON, "12 noon": NOON, "midnight": DAY_MIN}
_CLOCK = re.compile(
    r"(?P<hours>[0-9]{1,3})"
    r"(?: ?[:.h] ?(?P<minutes>[0-5][0-9])(?::(?P<seconds>[0-5][0-9](?:[.,][0-9]+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|h|hs|hrs?\.?|uhr|uur|u|o'clock)?"
)
_LATER_DAY = re.compile(r"(.+?) ?\(?(?:\+([1-9])(?: ?d| ?days?)?|(?:the )?next day|tomorrow)\)?")
_DAWN = 5 * 60
_OPENING = 8 * 60
_EVENING, _MORNING_END = 16 * 60, 10 * 60


class Clock(NamedTuple):
    minutes: float
    """After midnight of the day being planned."""
    half_told: bool = True
    """False if it could as well be twelve hours later."""
    is_padded: bool = False
    """Written "02:00", which hints at the 24-hour clock."""
    day_told: bool = False
    on_twelve_hours: bool = False
    """Written with am or pm."""
    has_minutes: bool = True

    @property
    def may_be_afternoon(self) -> bool:
        return not self.half_told and not self.is_padded and self.minutes < NOON

    @property
    def is_short_form(self) -> bool:
        """Written as no 24-hour clock shows it: "2:00" or "10", but not "10:00"."""
        return self.may_be_afternoon and (self.minutes < 600 or not self.has_minutes)


class Reading(NamedTuple):
    """The likeliest one of a span, in minutes after midnight."""

    begin: float
    end: float
    is_doubtful: bool = False


def parse_time_of_day(text: str) -> Clock | None:
    """`text` is in lower case, with single spaces."""
    if later := _LATER_DAY.fullmatch(text):
        clock = parse_time_of_day(later[1])
        return clock and Clock(clock.minutes + DAY_MIN * int(later[2] or 1), day_told=True)
    if text in _NAMED:
        return Clock(_NAMED[text])
    match = _CLOCK.fullmatch(re.sub(r"^([0-9]{1,2})([0-9]{2})(?= ?[a-z]|$)", r"\1:\2", text))
    if match is None:
        return None
    hours, half = int(match["hours"]), match["half"]
    if hours > (12 if half else 999 if ":" in text else 48):
        return None
    half_told = bool(half) or not 1 <= hours <= 12
    if half:
        hours = hours % 12 + (12 if half == "p" else 0)
    seconds = float((match["seconds"] or "0").replace(",", "."))
    minutes = hours * 60 + int(match["minutes"] or 0) + seconds / 60
    return Clock(
        minutes,
        half_told,
        text.startswith("0"),
        minutes > DAY_MIN,
        bool(half),
        bool(match["minutes"]),
    )


def alone(clock: Clock, start: float, *, is_deadline: bool = False) -> float:
    """On a day from 08:00, "after 2" and "by 6" mean the afternoon, and "after 6" does not."""
    too_early = clock.minutes <= start if is_deadline else clock.minutes < min(start, _DAWN)
    is_later = clock.is_short_form and too_early and clock.minutes + NOON > start
    return clock.minutes + NOON * is_later


def between(first: Clock, last: Clock, start: float) -> Reading:
    """The span from one time to the other, on a day that starts at `start`."""
    begin, end = first.minutes, last.minutes
    if last.day_told and end >= begin:
        return Reading(begin, end)
    if begin == end == 0:
        return Reading(0, DAY_MIN)
    if begin == end and not (first.half_told or first.has_minutes or last.has_minutes):  # "9-9"
        return Reading(begin, end + NOON)
    if last.on_twelve_hours and end < 60 <= begin < NOON:  # "8-12am" mostly means noon.
        return Reading(begin, end + NOON, is_doubtful=True)
    if first.is_short_form and last.may_be_afternoon and begin <= end:  # "2-4"
        too_early = end <= start or begin < min(start, _DAWN)
        later = NOON * (too_early and end + NOON > start)
        return Reading(begin + later, end + later)
    if first.may_be_afternoon and last.on_twelve_hours and not begin <= end < begin + NOON:
        begin += NOON  # "2-4pm", "11-2am"
    if end >= begin:
        return Reading(begin, end)
    # "18-7" is a night, though "6pm-7" is an hour.
    is_night = not first.on_twelve_hours and _is_night(begin, end)
    if not last.half_told and not is_night and begin < end + NOON:  # "9-5"
        # "11:00-10:00" may be two morning times the wrong way round.
        return Reading(begin, end + NOON, last.is_padded or _OPENING <= end < begin < NOON + 60)
    end += DAY_MIN * -((end - begin) // DAY_MIN)
    is_usual = end - begin <= NOON or _is_night(begin, end - DAY_MIN) or last.minutes == 0
    return Reading(begin, end, last.day_told or not is_usual)


def _is_night(begin: float, end: float) -> bool:
    return begin >= _EVENING and end <= _MORNING_END
