"""Reads numbers, times and places as people type them. Each reader may raise `InputError`."""

import datetime
import re

from planner.model import InputError, Point

_TIME = r"(\d{1,3})(?:[:.h]([0-5]\d))?(?::([0-5]\d))?"
_SPAN = re.compile(rf"\s*({_TIME})\s*(?:-|–|to)\s*(?P<end>{_TIME})\s*")
_PLACE = re.compile(r"\s*(-?\d+(?:\.\d+)?)\s*[,; ]\s*(-?\d+(?:\.\d+)?)\s*")


def read_number(text: str) -> float | None:
    """None for an empty field. A comma may stand for the point, unless it could mark thousands."""
    text = text.strip()
    if text and not re.fullmatch(r"-?(\d+|\d*\.\d+|\d+,\d{1,2})", text):
        raise InputError.at("", f'"{text[:40]}" is not a number. Write it like 1200 or 2.5.')
    return float(text.replace(",", ".")) if text else None


def read_date(text: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(text.strip()) if text.strip() else None
    except ValueError:
        raise InputError.at("", f'"{text[:40]}" is not a date. Write it like 2027-03-31.') from None


def read_clock(text: str) -> str:
    """A time as people type it ("9", "9.30") in the files' form ("09:30")."""
    match = re.fullmatch(_TIME, text.strip())
    if match is None:
        raise InputError.at("", f'"{text[:40]}" is not a time. Write it like 09:30.')
    hours, minutes, seconds = match.groups()
    return f"{int(hours):02d}:{minutes or '00'}{f':{seconds}' if seconds else ''}"


def read_spans(text: str) -> list[tuple[str, str]]:
    """The reverse of `text.spans_text`."""
    spans = []
    for part in filter(str.strip, re.split("[,;]", text)):
        match = _SPAN.fullmatch(part)
        if match is None:
            message = f'"{part.strip()[:40]}" is not a span of time. Write it like 09:00-11:00.'
            raise InputError.at("", message)
        spans.append((read_clock(match[1]), read_clock(match["end"])))
    return spans


def read_place(text: str) -> Point:
    """Latitude comes first, as map sites show it."""
    match = _PLACE.fullmatch(text)
    if match is None or abs(float(match[1])) > 85 or abs(float(match[2])) > 180:
        raise InputError.at("", "Give a latitude and a longitude, such as 52.09, 5.12.")
    return float(match[2]), float(match[1])
