"""Driving on the streets of a stored city."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from planner.geo.city import City, load_city
from planner.geo.ground.base import Ground, Line, Tables
from planner.geo.ground.recent import tables_between
from planner.geo.ground.router import Router
from planner.geo.ground.street_lines import StreetLines
from planner.geo.ground.street_map import FAR_M, far_from_streets, street_map
from planner.model import InputError, Point, Problem, Scenario, Site, limits

_PATHS_KEPT = 2 * limits.SITES


class RoadGround(Ground):
    def __init__(self, scenario: Scenario, sites: Sequence[Site], speed_kmh: float | None) -> None:
        super().__init__(sites)
        city, top_kmh = _city_of(scenario), speed_kmh or math.inf
        self._router, self._paths = router, _ = _network(city, top_kmh)
        self._kerbs = kerbs = router.map.kerbs(self.places)
        self._network = city, top_kmh
        self.unreachable = {
            far: far_from_streets(sites[far], kerbs.distance_m[far], f"of {city.name}")
            for far in np.flatnonzero(kerbs.distance_m > FAR_M).tolist()
        }

    def _all_legs(self) -> Tables:
        router, kerbs = self._router, self._kerbs
        tables = tables_between(
            self._network,
            self.places,
            lambda origins, targets: router.tables(kerbs.take(origins), kerbs.take(targets)),
        )
        tables.cut_off(list(self.unreachable))
        return tables

    def path(self, origin: int, target: int) -> list[Point]:
        ends = self.places[origin], self.places[target]
        if (path := self._paths.get(ends)) is None:
            if len(self._paths) >= _PATHS_KEPT:
                self._paths.clear()
            path = self._paths[ends] = tuple(super().path(origin, target))
        return list(path)

    def _line(self, origin: int, target: int) -> Line:
        if not 0 < self.leg_minutes(origin, target) < math.inf:
            return self._straight(origin, target)
        return self._lines.line(origin, target)

    @functools.cached_property
    def _lines(self) -> StreetLines:
        return StreetLines(self._router, self.places, self._kerbs)


def _city_of(scenario: Scenario) -> City:
    try:
        return load_city(scenario.truck.city or "")
    except InputError as error:
        raise InputError([Problem("truck.city", str(error))]) from None


@functools.lru_cache(maxsize=2)
def _network(city: City, top_kmh: float) -> tuple[Router, dict[Sequence[Point], Sequence[Point]]]:
    """A router, and the paths found with it by their ends: successive plans share most legs."""
    return Router(street_map(city), top_kmh), {}
