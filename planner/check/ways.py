"""The line and the time that the scenario gives a truck between two sites."""

import functools
import math
from typing import TYPE_CHECKING, NamedTuple

from planner.check.geometry import SLACK_MIN, Geometry, Path
from planner.model import Site

if TYPE_CHECKING:
    from planner.geo.ground import Ground


class Way(NamedTuple):
    path: Path
    minutes: float
    slack_min: float = SLACK_MIN
    km: float | None = None
    """Where a matrix gives it."""


class Ways:
    """For the trucks of one speed."""

    def __init__(self, geometry: Geometry, speed_kmh: float | None) -> None:
        self._geometry, self._speed_kmh = geometry, speed_kmh
        self._truck = geometry.scenario.truck
        self._index = {name: index for index, name in enumerate(geometry.sites)}
        self._on_streets = self._truck.travel in ("roads", "osrm")
        self._at_once: dict[str, set[str]] = {}

    def between(self, origin: Site, target: Site) -> Way:
        """Its minutes are infinite where the truck can't go."""
        truck, geometry = self._truck, self._geometry
        slower = 1 + geometry.scenario.safety_margin  # Street times include it already.
        start, end = geometry.points[origin.id], geometry.points[target.id]
        path: Path = start, end
        if truck.matrix_min is not None:
            row, column = self._index[origin.id], self._index[target.id]
            cell = truck.matrix_min[row][column]
            km = None if truck.matrix_km is None else truck.matrix_km[row][column]
            no_road = cell is None or (truck.matrix_km is not None and km is None)
            return Way(path, math.inf if no_road else (cell or 0.0) * slower, km=km)
        if self._on_streets:
            leg = self._index[origin.id], self._index[target.id]
            minutes = self._streets.leg_minutes(*leg)
            return Way(tuple(self._streets.path(*leg)) if minutes < math.inf else path, minutes)
        if self._speed_kmh is None:
            return Way(path, math.inf)
        if truck.travel == "manhattan" and (turn := (end[0], start[1])) not in path:
            path = start, turn, end
        min_per_m = slower * 60 / (1000 * self._speed_kmh)
        return Way(
            path, geometry.length_m(path) * min_per_m, SLACK_MIN + geometry.slack_m * min_per_m
        )

    def reached_at_once(self, name: str) -> set[str]:
        """The sites at this one's place, itself too, to which the truck gets in no time."""
        if name not in self._at_once:
            reached = [self._geometry.sites[name]]
            rest = {site.id: site for site in self._geometry.sites_at(self._geometry.xy[name])}
            for origin in reached:  # The list grows.
                near = [to for to in rest if self.between(origin, rest[to]).minutes <= SLACK_MIN]
                reached += map(rest.pop, near)
            self._at_once[name] = {site.id for site in reached}
        return self._at_once[name]

    def piece_minutes(self, origin: Site, target: Site, way: Way, halts: int) -> list[float]:
        """For each of the equally long pieces between a leg's halts."""
        if not self._on_streets:
            return [way.minutes / (halts + 1)] * (halts + 1)
        pieces = self._streets.pieces(self._index[origin.id], self._index[target.id], halts)
        return [minutes for _, minutes in pieces]

    @functools.cached_property
    def _streets(self) -> "Ground":
        from planner.geo.ground import ground_for  # Slow to import, and only streets need it.

        return ground_for(self._geometry.scenario, self._geometry.scenario.sites, self._speed_kmh)
