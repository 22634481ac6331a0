"""A city's address points, searched by street and house number."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from planner.files.intake.entry import Match
from planner.files.intake.values.words import vocabulary, words
from planner.geo.projection import WGS84
from planner.model import Point

SAME_PLACE_M = 200.0

_SPELLED_OUT = vocabulary(
    {
        "street": "st",
        "avenue": "av ave avda avenida",
        "road": "rd",
        "boulevard": "bd blvd",
        "drive": "dr",
        "lane": "ln",
        "court": "ct",
        "place": "pl",
        "square": "sq",
        "highway": "hwy",
        "rua": "r",
        "travessa": "tv trav",
        "pasaje": "pje psje",
        "north": "n",
        "south": "s",
        "east": "e",
        "west": "w",
        "northeast": "ne",
        "northwest": "nw",
        "southeast": "se",
        "southwest": "sw",
    }
)
_DIRECTION = re.compile("(north|south)?(east|west)?")
_NUMBER = re.compile(r"([0-9]{1,6})[a-z]?")
_FLAT = re.compile(r"(?i)\b(?:apt|apartment|flat|unit|suite|floor|depto|dpto|piso)\b\.? ?#?\w+")
_MOST_WORDS = 30


def metres_apart(a: Point, b: Point) -> float:
    return WGS84.inv(*a, *b)[2]


class AddressBook:
    def __init__(self, addresses: Iterable[tuple[str, str, float, float]]) -> None:
        """From rows of street, house number, longitude and latitude."""
        self._streets: dict[str, dict[str, list[Point]]] = defaultdict(lambda: defaultdict(list))
        self._names: dict[str, str] = {}
        for street, numbers, lon, lat in addresses:
            name = "".join(_words(street))
            self._names[name] = street
            for number in _words(numbers):  # "12;14" and "12-14" are two doors.
                if _NUMBER.fullmatch(number):
                    self._streets[name][number].append((lon, lat))

    def __bool__(self) -> bool:
        return bool(self._streets)

    def has_street(self, address: str) -> bool:
        return any(street in self._streets for street, _, _ in _readings(address))

    def find(self, address: str) -> Match | None:
        readings = sorted(_readings(address), key=lambda reading: (reading[2], -len(reading[0])))
        for street, number, is_partial in readings:
            if street in self._streets:
                return self._on_street(street, number, is_partial)
        for street, number, _ in readings[:6]:
            for similar in difflib.get_close_matches(street, self._streets, n=1, cutoff=0.85):
                return self._on_street(similar, number, True)
        return None

    def _on_street(self, street: str, number: str, is_guess: bool) -> Match:
        doors, name = self._streets[street], self._names[street]
        nearest = min(doors, key=lambda door: (abs(_value(door) - _value(number)), door != number))
        points = doors[nearest]
        if nearest != number or is_guess:
            return Match(points[0], f"The nearest match is {name} {nearest}.")
        if any(metres_apart(points[0], point) > SAME_PLACE_M for point in points):
            return Match(points[0], f"The city has {name} {number} in more than one place.")
        return Match(points[0])


def names_door(address: str, house_number: str) -> bool:
    """Whether an address gives this house number, or one of several such as "12;14"."""
    doors = [word for word in _words(house_number) if _NUMBER.fullmatch(word)]
    given = _FLAT.sub("", address)
    return not {*doors}.isdisjoint(_words(given))


def _words(text: str) -> list[str]:
    text = re.sub(r"(?i)\b(?:n[º°]|nro?\b|no\b)\.? ?(?=[0-9])", " ", text[:300])
    text = re.sub(r"(?i)(?<=[0-9]) ([a-d])\b(?! ?\w)", r"\1", text)  # "12 a" is 12a.
    return [re.sub("str$", "strasse", _SPELLED_OUT.get(word, word)) for word in words(text)]


def _readings(address: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to see a street beside a number, and whether it leaves part of a name out."""
    parts = [_words(part) for part in re.split("[,\n]", address)[:10]]
    tokens = [word for part in parts for word in part][:_MOST_WORDS]
    starts = {sum(map(len, parts[:index])) for index in range(len(parts))}
    numbers = [at for at, word in enumerate(tokens) if _NUMBER.fullmatch(word)]
    for at in numbers:
        for begin in range(at):
            yield "".join(tokens[begin:at]), tokens[at], begin not in starts
        for end in range(at + 2, len(tokens) + 1):
            goes_on = end < len(tokens) and end not in starts and _DIRECTION.fullmatch(tokens[end])
            yield "".join(tokens[at + 1 : end]), tokens[at], at not in starts or bool(goes_on)
    if not numbers:
        yield from (("".join(part), "", True) for part in parts if part)


def _value(number: str) -> int:
    return int(match[1]) if (match := _NUMBER.fullmatch(number)) else 0
