"""When the timed zones close a flight's path, or a place."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from planner.geo.outlines import outline_of
from planner.geo.projection import Projection
from planner.model import Point, Scenario

# A detour touches its zone's rim, which is allowed.
_GRAZE_M, _GRAZE_ON_PLANE_M = 1.0, 0.02


class Closure(NamedTuple):
    zone: str
    begins: float
    ends: float


class TimedZones:
    def __init__(self, scenario: Scenario, clearance_m: float) -> None:
        self._projection = Projection.of(scenario)
        graze_m = _GRAZE_ON_PLANE_M if scenario.coordinates == "plane" else _GRAZE_M
        self._zones, self._reaches_m, cores = [], [], []
        for zone in scenario.zones:
            if zone.active and (outline := outline_of(zone, clearance_m, self._projection)):
                reach_m = outline.reach_m - graze_m
                self._zones.append(zone)
                self._reaches_m.append(max(reach_m, 0.0))
                cores.append(outline.core if reach_m > 0 else outline.core.buffer(reach_m - 1e-9))
        self._cores = shapely.STRtree(cores)
        self.closures = functools.cache(self._closures)

    def _closures(self, path: Sequence[Point]) -> list[Closure]:
        if not self._zones:
            return []
        xy = self._projection.to_xy(path)
        shape = shapely.linestrings(xy) if len(set(path)) > 1 else shapely.points(xy[0])
        near = self._cores.query(shape, "dwithin", distance=max(self._reaches_m)).tolist()
        return [
            Closure(self._zones[index].id, begins, ends)
            for index in sorted(near)
            if shape.dwithin(self._cores.geometries[index], self._reaches_m[index])
            for begins, ends in self._zones[index].active or ()
            if begins < ends
        ]
