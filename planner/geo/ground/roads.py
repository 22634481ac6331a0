"""Driving on the streets of a stored city."""

import functools
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from planner.geo.city import City, load_city
from planner.geo.ground import recent
from planner.geo.ground.base import Ground, Line, Tables, without_repeats
from planner.geo.ground.off_street import far_from_city
from planner.geo.ground.router import Router
from planner.geo.ground.street_lines import StreetLines
from planner.geo.ground.street_map import FAR_M, street_map
from planner.model import InputError, Point, Problem, Scenario, Site, limits

_LEGS_KEPT = 2 * limits.SITES


class _Leg(NamedTuple):
    path: Sequence[Point]
    minutes: float


class RoadGround(Ground):
    """A single leg is searched by itself, so checking a plan works out no table."""

    def __init__(self, scenario: Scenario, sites: Sequence[Site], speed_kmh: float | None) -> None:
        super().__init__(sites)
        city, top_kmh = _city_of(scenario), speed_kmh or math.inf
        self._router, self._legs = router, _ = _network(city, top_kmh)
        self._kerbs = kerbs = router.map.kerbs(self.places)
        self._network = city, top_kmh
        far = np.flatnonzero(kerbs.distance_m > FAR_M).tolist()
        reasons = far_from_city(city, [sites[site] for site in far], kerbs.distance_m[far])
        self.unreachable = dict(zip(far, reasons, strict=True))

    def _all_legs(self) -> Tables:
        router, kerbs = self._router, self._kerbs
        if len(self.places) ** 2 > recent.CELLS_KEPT:  # A second copy would cost too much memory.
            tables = router.tables(kerbs, kerbs)
            for table in tables:
                np.fill_diagonal(table, 0.0)
            for sites in _sharing_places(self.places):
                tables.minutes[np.ix_(sites, sites)] = tables.metres[np.ix_(sites, sites)] = 0.0
        else:
            tables = recent.tables_between(
                self._network,
                self.places,
                lambda origins, targets: router.tables(kerbs.take(origins), kerbs.take(targets)),
            )
        tables.cut_off(list(self.unreachable))
        return tables

    def leg_minutes(self, origin: int, target: int) -> float:
        return self._leg(origin, target).minutes

    def path(self, origin: int, target: int) -> list[Point]:
        return list(self._leg(origin, target).path)

    def _leg(self, origin: int, target: int) -> _Leg:
        known = self._legs.get((self.places[origin], self.places[target]))
        return known or self._drive(origin, target)[1]

    def _line(self, origin: int, target: int) -> Line:
        return self._drive(origin, target)[0]

    def _drive(self, origin: int, target: int) -> tuple[Line, _Leg]:
        ends = self.places[origin], self.places[target]
        if origin in self.unreachable or target in self.unreachable:
            line, minutes = Line(ends), math.inf
        elif ends[0] == ends[1]:
            line, minutes = Line(ends), 0.0
        else:
            line, minutes = self._lines.drive(origin, target)
        if len(self._legs) >= _LEGS_KEPT:
            self._legs.clear()
        leg = self._legs[ends] = _Leg(tuple(without_repeats(line.points)), minutes)
        return line if minutes else Line(ends), leg

    @functools.cached_property
    def _lines(self) -> StreetLines:
        return StreetLines(self._router, self.places, self._kerbs)


def _sharing_places(places: Sequence[Point]) -> Iterable[list[int]]:
    sites_at: dict[Point, list[int]] = {}
    for site, place in enumerate(places):
        sites_at.setdefault(place, []).append(site)
    return (sites for sites in sites_at.values() if len(sites) > 1)


def _city_of(scenario: Scenario) -> City:
    try:
        return load_city(scenario.truck.city or "")
    except InputError as error:
        raise InputError([Problem("truck.city", str(error))]) from None


@functools.lru_cache(maxsize=2)
def _network(city: City, top_kmh: float) -> tuple[Router, dict[Sequence[Point], _Leg]]:
    """A router, and the legs found with it by their ends: successive plans share most legs."""
    return Router(street_map(city), top_kmh), {}
