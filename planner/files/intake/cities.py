"""What an import takes from the user's cities."""

import contextlib
import functools
from collections.abc import Sequence

from planner.files.intake.addresses.book import AddressBook
from planner.files.intake.values.words import key
from planner.geo.city import City, city_names, city_summary, load_city
from planner.model import InputError, Point

_SAMPLE = 50


def middle_of(name: str) -> Point:
    west, south, east, north = city_summary(name).bounds
    return (west + east) / 2, (south + north) / 2


def middles() -> list[Point]:
    found = []
    for name in city_names():
        with contextlib.suppress(InputError):  # A damaged city is no reason to refuse a list.
            found.append(middle_of(name))
    return found


def knowing(addresses: Sequence[str]) -> str | None:
    """The one city that has most of these streets, if it has at least half of them."""
    sample = list(dict.fromkeys(addresses))[:_SAMPLE]
    counts = {}
    for name in city_names():
        with contextlib.suppress(InputError):
            if city_summary(name).addresses:
                book, named = address_book(name), sum(key(name) in key(it) for it in sample)
                counts[name] = sum(map(book.has_street, sample)), named
    best = [name for name, count in counts.items() if count == max(counts.values())]
    return best[0] if len(best) == 1 and 2 * counts[best[0]][0] >= len(sample) else None


def address_book(name: str) -> AddressBook:
    return _book_of(load_city(name))


@functools.lru_cache(maxsize=1)
def _book_of(city: City) -> AddressBook:
    return AddressBook(city.addresses)
