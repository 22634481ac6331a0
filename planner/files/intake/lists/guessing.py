"""Guesses what a column holds, from its header and its cells."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from planner.files.intake.lists.columns import EXTRA, FIELDS, HEMISPHERES, KINDS, SERVE_BY
from planner.files.intake.values.angles import parse_pair
from planner.files.intake.values.numbers import KILOGRAMS, METRES, MINUTES
from planner.files.intake.values.times import TimeReader
from planner.files.intake.values.words import choice, key, says_nothing, vocabulary, words

_RANKS = {
    word: (name, rank)
    for name, field in FIELDS.items()
    for rank, word in enumerate(field.synonyms.split())
}
_FILLER_WORDS = (
    "customer client delivery parcel package order site stop job trip roof rooftop pad depot zone "
    "store recipient contact shipping gps geo coordinates coordinate coord location position "
    "address total wgs 84 dd dms deg degrees decimal utm hh mm hhmm in of de do del 1 2 3"
)
_FILLERS = set(_FILLER_WORDS.split())
_LOOSELY = 200  # Added to the rank of a header that matches only without its fillers.
_ALL_UNITS = {*KILOGRAMS, *MINUTES, *METRES}
_TRIP_ENDS = vocabulary(
    {"from": "from origin pickup start", "to": "to destination dest dropoff end"}
)


class Header(NamedTuple):
    field: str
    rank: int = 0
    unit: str = ""


@functools.lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[a-zA-Z])(?=[0-9])", " ", text[:100])
    outside = words(re.sub(r"[(\[].*[)\]]", " ", spaced))
    parts = words(spaced)
    units = [word for word in parts[1:] if word in _ALL_UNITS]
    unit = units[-1] if units else ""
    if len(parts) > 1 and parts[-1] in HEMISPHERES:
        field, rank = _look_up(parts[:-1]) or (EXTRA, 0)
        if field.endswith(("lat", "lon")):
            return Header(field, rank, parts[-1])
    for penalty, name in enumerate((parts, outside)):
        if found := _look_up([word for at, word in enumerate(name) if not at or word != unit]):
            return Header(found[0], found[1] + 1000 * penalty, unit)
    if text.strip() == "#":
        return Header("id", 5000)
    if parts and parts[-1] in ("kg", "kgs", "lb", "lbs", "grams"):
        return Header("weight_kg", 5000, parts[-1])
    return Header(EXTRA)


def _look_up(parts: list[str]) -> tuple[str, int] | None:
    if found := _RANKS.get("".join(parts)):
        return found
    if found := _RANKS.get("".join(word for word in parts if not word.isdigit())):
        return found[0], found[1] + 100
    core = [word for word in parts if word not in _FILLERS]
    if found := _RANKS.get("".join(core)):
        return found[0], found[1] + _LOOSELY
    for end, axis in (core, core[::-1]) if len(core) == 2 else ():
        field, _ = _RANKS.get(axis, ("", 0))
        if end in _TRIP_ENDS and field in ("lat", "lon"):
            return f"{_TRIP_ENDS[end]}_{field}", 0
        if end in _TRIP_ENDS and field in ("id", "name"):
            return _TRIP_ENDS[end], 100
    return None


def guess_fields(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    read = [read_header(header) for header in headers]
    fields = [EXTRA] * len(headers)
    sample = rows[:500]
    lats = [index for index, header in enumerate(read) if header.field == "lat"]
    all_places = any(all(row[index] for row in sample) for index in lats)
    for index in sorted(range(len(headers)), key=lambda i: (read[i].rank, not read[i].unit)):
        cells = [row[index] for row in sample if not says_nothing(row[index])]
        field = _judged_by_cells(read[index], cells, all_places)
        if FIELDS[field].repeats or field not in fields:
            fields[index] = field
    return _fitted_together(fields, headers)


def _judged_by_cells(header: Header, cells: list[str], all_places: bool) -> str:
    """A vague header such as "Type" or "From" counts only if the cells bear it out."""
    field, clock = header.field, TimeReader(0.0)

    def mostly(parse: Callable[[str], object]) -> bool:
        return 2 * sum(_parses(parse, cell) for cell in cells) > len(cells)

    may_be_ids = all(map(str.isdigit, cells)) and not all_places
    if field in ("from", "to") and mostly(clock.time) and not may_be_ids:
        return "window_start" if field == "from" else "window_end"
    if header[:2] == _RANKS["deliverto"] and not mostly(clock.time):
        return EXTRA  # It may as well be a person or an address.
    if field == "position" and any(re.match("(?i)(MULTI)?POLYGON", cell) for cell in cells):
        return "polygon"
    if field == "position" and header.rank and not mostly(parse_pair):
        return "address" if cells and header.rank == _RANKS["location"][1] else EXTRA
    if field == "pickup" and cells and not mostly(clock.time) and not header.rank:
        return field if any(cell[0].isdigit() for cell in cells) else "from"
    if field == "pickup" and header.rank and not mostly(clock.time) and mostly(clock.spans):
        return "windows"
    if field == "kind" and header.rank and not mostly(lambda cell: choice(cell, KINDS, "")):
        return field if any(KINDS.get(key(cell)) == "depot" for cell in cells) else EXTRA
    if field == "serve_by" and header.rank and not mostly(lambda cell: choice(cell, SERVE_BY, "")):
        return EXTRA
    if field == "radius_m" and _LOOSELY <= header.rank < 1000:
        return EXTRA  # A "delivery radius" makes no zone.
    if field == "truck" and not all(re.fullmatch(r"(?i)(truck\W?)?[0-9]+", c) for c in cells):
        return EXTRA
    return field


def _fitted_together(fields: list[str], headers: Sequence[str]) -> list[str]:
    """Some guesses make sense only beside others."""
    changes: dict[str, str] = {}
    if not {"lat", "position", "from", "to"} & {*fields} and "from_lat" not in fields:
        changes |= {"to_lat": "lat", "to_lon": "lon"}
    if not {"from", "to", "from_lat"} & {*fields}:
        changes |= {"pickup": EXTRA, "with": EXTRA}
    if not {"radius_m", "polygon"} & {*fields}:
        changes |= {"active": EXTRA, "holes": EXTRA}
    fitted = [changes.get(field, field) for field in fields]
    for index in range(1, len(fields)):
        is_number = words(headers[index]) in (["no"], ["nr"], ["number"], ["num"], ["numero"])
        if is_number and fields[index - 1] == "address" and "house_number" not in fitted:
            fitted[index] = "house_number"
    return fitted


def _parses(parse: Callable[[str], object], cell: str) -> bool:
    try:
        parse(cell)
    except ValueError:
        return False
    return True
