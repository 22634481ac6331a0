"""Coordinates: decimal, or in degrees, minutes and seconds; alone or as a pair."""

import re
from typing import Literal, NamedTuple

from planner.files.intake.values.links import is_link, is_map_link, pin_of
from planner.files.intake.values.numbers import is_number, parse_decimal, parse_number
from planner.files.intake.values.words import plain, quoted

Axis = Literal["lon", "lat"]

_PART = r"[0-9]+(?:[.,][0-9]+)?"
_SEXAGESIMAL = re.compile(
    rf"(?P<before>[NSEWO])? ?(?P<sign>[-+])? ?(?P<degrees>{_PART})"
    rf"(?:(?: ?[°:] ?| )(?P<minutes>{_PART})(?:(?: ?[':] ?| )(?P<seconds>{_PART}))?)?"
    r" ?(?P<mark>[°'\"])? ?(?P<after>[NSEWO])?"
)
_PACKED = re.compile(r"([0-9]{2,3})([0-5][0-9])([0-5][0-9](?:\.[0-9]+)?)(?= ?[NSEW]$)")
_WKT = re.compile(
    r"(?i)(?:SRID=[0-9]+; ?)?((?:MULTI)?(POINT|LINESTRING|POLYGON) ?Z?M? ?\(.*)", re.S
)
_WKT_POINT = re.compile(r"(?:MULTI)?POINT ?Z?M?[ (]+(\S+) ([^\s)]+)(?: [^\s),]+){0,2}[ )]+")
_LONGEST = 500


class Coordinate(NamedTuple):
    value: float
    axis: Axis | None = None
    """Known where a hemisphere's letter, or the notation, tells it."""


def parse_coordinate(text: str) -> Coordinate:
    if is_number(text):
        degrees = parse_decimal(text) if text.count(",") + text.count(".") < 2 else None
        return Coordinate(parse_number(text, ".") if degrees is None else degrees)
    match = _SEXAGESIMAL.fullmatch(_PACKED.sub(r"\1 \2 \3", _with_usual_marks(text)))
    if match is None or (match["before"] and match["after"]):
        raise ValueError(
            f"{quoted(text)} is not a coordinate. Write one such as -29.9045 or 29°54.27'S."
        )
    parts = [match[name] for name in ("degrees", "minutes", "seconds") if match[name]]
    numbers = [parse_decimal(part) for part in parts]
    letter = match["before"] or match["after"] or ""
    if any(number > 60 for number in numbers[1:]) or not all(map(str.isdigit, parts[:-1])):
        raise ValueError(f"{quoted(text)} has impossible minutes or seconds. Correct them.")
    if letter == "O":
        raise ValueError(
            f'{quoted(text)}: "O" is east in some languages, west in others. Use E or W.'
        )
    if match["sign"] == "-" and letter in ("N", "E"):
        raise ValueError(f"{quoted(text)} has both a minus and {letter}. Remove the wrong one.")
    value = sum(number / 60**power for power, number in enumerate(numbers))
    axis: Axis | None = ("lat" if letter in "NS" else "lon") if letter else None
    return Coordinate(-value if match["sign"] == "-" or letter in ("S", "W") else value, axis)


def parse_pair(text: str) -> tuple[Coordinate, Coordinate]:
    """Two coordinates in one cell, in the order written."""
    if is_link(text):
        lon, lat = pin_of(text)
        return Coordinate(lat, "lat"), Coordinate(lon, "lon")
    pair = _with_usual_marks(bare_wkt(text))
    if point := _WKT_POINT.fullmatch(pair):
        return Coordinate(parse_decimal(point[1]), "lon"), Coordinate(
            parse_decimal(point[2]), "lat"
        )
    pair = re.sub(r'"(-?[0-9.]+)"', r"\1", pair) if pair.startswith('["') else pair  # From JSON.
    pair = pair.strip("()[] ")
    # The clearest separator first: a comma or a space may also stand inside a coordinate.
    after_letter = r"(?<=.[NSEW]),? ?" if pair[-1:].isalpha() else r",? ?(?=[NSEW])"
    for separator in (r"[;/|]", after_letter, r", ", r",", r" "):
        cuts = list(re.finditer(separator, pair))[:12]
        readings = {_both(pair[: cut.start()], pair[cut.end() :]) for cut in cuts} - {None}
        if separator in (", ", ",", " ") and len(readings) > 1 and len(cuts) % 2:
            middle = cuts[len(cuts) // 2]
            readings = {_both(pair[: middle.start()], pair[middle.end() :])}
        if len(readings) == 1 and (reading := readings.pop()):
            return reading
    raise ValueError(
        f"{quoted(text)} is not a pair of coordinates. Write one such as -29.9045, -71.2489."
    )


def bare_wkt(text: str) -> str:
    """Without the "SRID=4326;" that PostGIS puts first."""
    return wkt[1] if (wkt := _WKT.match(text)) else text


def wkt_shape(text: str) -> str:
    """One of "point", "linestring" and "polygon"; empty for other text."""
    return wkt[2].lower() if (wkt := _WKT.match(text[:100])) else ""


def is_wkt_area(text: str) -> bool:
    return wkt_shape(text) == "polygon"


def names_a_place(text: str) -> bool:
    """Whether it can only be meant as a position, whatever column it stands in."""
    is_pair = re.fullmatch(r"-?[0-9]{1,3}\.[0-9]{3,}, ?-?[0-9]{1,3}\.[0-9]{3,}", text)
    return bool(is_pair or wkt_shape(text) or is_map_link(text))


def _both(first: str, second: str) -> tuple[Coordinate, Coordinate] | None:
    try:
        return parse_coordinate(first.strip()), parse_coordinate(second.strip())
    except ValueError:
        return None


def _with_usual_marks(text: str) -> str:
    text = plain(re.sub("[º˚]", "°", text[:_LONGEST]).replace("\xb4", "'")).upper()
    text = re.sub("[′’\u2018`]", "'", text).replace("''", '"')
    return " ".join(re.sub("[“”]", '"', text).split())
