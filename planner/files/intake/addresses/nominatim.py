"""Asks a Nominatim server, once for each address and no faster than its policy allows."""

import contextlib
import functools
import json
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from typing import Any
from urllib.parse import urlsplit

from geopy.exc import (
    GeocoderInsufficientPrivileges,
    GeocoderParseError,
    GeocoderQuotaExceeded,
    GeopyError,
)
from geopy.extra.rate_limiter import RateLimiter
from geopy.geocoders import Nominatim
from pydantic import TypeAdapter
from requests.utils import get_environ_proxies

from planner.files.intake.addresses.book import SAME_PLACE_M, metres_apart, names_door
from planner.files.intake.entry import Match
from planner.files.intake.values.words import quoted
from planner.geo.servers import host_of, session_for, url_in
from planner.model import InputError, Point
from planner.model.fields import Latitude, Longitude
from planner.runtime import settings

SETTING = "SKYHAUL_NOMINATIM_URL"
DELAY_S = 1.0

_TIMEOUT_S = 15
_BOX_DEGREES = 0.5
_MALFORMED = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)

Place = tuple[Longitude, Latitude, str, str]
"""With its name, and its house number if it has one."""
_PLACES = TypeAdapter(list[Place])


def server() -> str | None:
    """There is no default: addresses go only where the installation sends them."""
    url = url_in(SETTING)
    return url and url.removesuffix("/search")


def look_up(addresses: Sequence[str], near: Point | None) -> Iterator[tuple[str, Match | None]]:
    """Call only once the user has agreed. Answers are kept, also if a later one fails."""
    url = server()
    if url is None:
        raise InputError.at(SETTING, "is not set. Set it to the address of a Nominatim server.")
    ask, box = _client(url), near and _box(near)
    for address in addresses:
        question = json.dumps([url, " ".join(address.casefold().split()), box])
        if (places := _remembered(question)) is None:
            places = _places(ask, address, box)
            _remember(question, places)
        yield address, _best(places, address)


@functools.cache
def _client(url: str) -> Callable[..., Any]:
    """One for the whole process, so that all its users share the rate limit."""
    host_of(url, SETTING)
    parts = urlsplit(url)
    with session_for(url) as ours:
        geocoder = Nominatim(
            domain=parts.netloc + parts.path,
            scheme=parts.scheme,
            timeout=_TIMEOUT_S,
            user_agent=ours.headers["User-Agent"],
            # Left to itself, geopy takes the proxies but not NO_PROXY.
            proxies=get_environ_proxies(url) if ours.trust_env else {},
        )
    limiter: Callable[..., Any] = RateLimiter(
        geocoder.geocode,
        min_delay_seconds=DELAY_S,
        max_retries=0,
        error_wait_seconds=DELAY_S,
        swallow_exceptions=False,
    )
    return limiter


def _box(near: Point) -> list[tuple[float, float]]:
    """The area to prefer. It is coarse, so that the same question is asked tomorrow."""
    lon, lat = (round(axis / _BOX_DEGREES) * _BOX_DEGREES for axis in near)
    return [
        (max(-90, min(90, lat + side)), max(-180, min(180, lon + side)))
        for side in (-_BOX_DEGREES, _BOX_DEGREES)
    ]


def _places(ask: Callable[..., Any], address: str, box: Any) -> list[Place]:
    try:
        found = ask(address[:500], exactly_one=False, limit=3, addressdetails=True, viewbox=box)
        return _PLACES.validate_python(
            (float(it.raw["lon"]), float(it.raw["lat"]), str(it.address), _house_number(it.raw))
            for it in found or ()
        )
    except (GeocoderQuotaExceeded, GeocoderInsufficientPrivileges):
        cause = "refuses more questions"
    except (GeocoderParseError, *_MALFORMED):
        cause = "gave an answer that can't be read"
    except GeopyError:
        cause = "is down, or can't be reached"
    raise InputError.at(
        "", f"The address server {cause}. Try again later: the answers so far are kept."
    )


def _house_number(place: dict[str, Any]) -> str:
    """A place's rank doesn't tell a house: a bus stop or a shop has the same."""
    return str(place.get("address", {}).get("house_number", ""))


def _best(places: list[Place], address: str) -> Match | None:
    if not places:
        return None
    houses = [place for place in places if names_door(address, place[3])]
    lon, lat, name, _ = (houses or places)[0]
    if not houses:
        return Match((lon, lat), f"The server knows only {quoted(name)}, not the house.")
    if any(metres_apart((lon, lat), house[:2]) > SAME_PLACE_M for house in houses):
        return Match((lon, lat), f"The server knows several; the first is {quoted(name)}.")
    return Match((lon, lat))


@contextlib.contextmanager
def _cache() -> Iterator[sqlite3.Connection]:
    settings.home().mkdir(parents=True, exist_ok=True)
    with contextlib.closing(sqlite3.connect(settings.home() / "addresses.sqlite3")) as cache, cache:
        cache.execute("CREATE TABLE IF NOT EXISTS answers (question TEXT PRIMARY KEY, places TEXT)")
        yield cache


def _remembered(question: str) -> list[Place] | None:
    """A cache that can't be used, or an answer in an older form, only costs time."""
    with contextlib.suppress(OSError, sqlite3.Error, ValueError), _cache() as cache:
        for (places,) in cache.execute("SELECT places FROM answers WHERE question = ?", [question]):
            return _PLACES.validate_json(places)
    return None


def _remember(question: str, places: list[Place]) -> None:
    with contextlib.suppress(OSError, sqlite3.Error), _cache() as cache:
        cache.execute("REPLACE INTO answers VALUES (?, ?)", [question, json.dumps(places)])
