"""Reads numbers, times and places as people type them. Each reader may raise `InputError`.

The grammar is that of imported lists. A doubt that a list gets a warning for is refused here,
as whoever types can settle it at once.
"""

import contextlib
import datetime
from collections.abc import Iterable, Iterator

from planner.files.intake.values.angles import parse_pair
from planner.files.intake.values.dates import is_day_first, parse_date
from planner.files.intake.values.numbers import parse_numbers, parse_typed_number
from planner.files.intake.values.times import Span, TimeReader
from planner.files.intake.values.words import quoted
from planner.model import InputError, Point
from planner.model.clock import format_clock, parse_clock
from planner.model.fields import DEFAULT_START


def read_number(text: str) -> float | None:
    """None for an empty field."""
    with _told():
        return parse_typed_number(text) if text.strip() else None


def read_numbers(text: str) -> list[float]:
    with _told():
        return parse_numbers(text)


def read_date(text: str) -> datetime.date | None:
    if not text.strip():
        return None
    if (day_first := is_day_first([text], None)) is None:
        message = f"{quoted(text)} may give the day or the month first. Write it like 2027-03-31."
        raise InputError.at("", message)
    with _told():
        return parse_date(text, day_first)


def read_clock(text: str, start: str = "00:00") -> str:
    """A time in the files' form. On a day that starts at 08:00, "2.30" is "14:30"."""
    times = TimeReader(parse_clock(start))
    with _told():
        return _clock(times.time(text), times)


def read_spans(text: str, start: str = DEFAULT_START) -> list[tuple[str, str]]:
    """The reverse of `text.spans_text`."""
    times = TimeReader(parse_clock(start))
    with _told():
        return _clocks(times.spans(text), times)


def read_closures(text: str, start: str = DEFAULT_START) -> list[tuple[str, str]]:
    """A zone's hours: "20:00-09:30" closes the morning of this day too."""
    times = TimeReader(parse_clock(start))
    with _told():
        return _clocks(times.closures(text), times)


def read_place(text: str) -> Point:
    """Latitude comes first, as map sites show it. A link to a pin on one will do too."""
    with _told():
        first, second = parse_pair(text)
    lon, lat = (first, second) if first.axis == "lon" or second.axis == "lat" else (second, first)
    if abs(lat.value) > 85 or abs(lon.value) > 180:
        raise InputError.at("", "Give a latitude and a longitude, such as 52.09, 5.12.")
    return lon.value, lat.value


def _clocks(spans: Iterable[Span], times: TimeReader) -> list[tuple[str, str]]:
    return [(_clock(begin, times), _clock(end, times)) for begin, end in spans]


def _clock(minutes: float, times: TimeReader) -> str:
    if times.doubts:
        raise ValueError(times.doubts[0])
    if times.dates:
        raise ValueError("Give the time without a date, like 09:30, or 09:30 +1 for the next day.")
    return format_clock(times.start_min + minutes, seconds=True).removesuffix(":00")


@contextlib.contextmanager
def _told() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError.at("", str(error)) from None
