"""Where sites meet a city's streets."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from planner.geo import progress
from planner.geo.blocks import for_each_block
from planner.geo.city import City
from planner.geo.ground.dissection import Dissection
from planner.geo.projection import Floats, Projection, as_points, middle
from planner.model import Point, limits

FAR_M = 500.0
_SAME_PLACE_M = 0.01
_KERBS_KEPT = 2 * limits.SITES
_COURSES_KEPT = 20_000


class Kerbs(NamedTuple):
    """For each site, the nearest place on a street where a truck can stop."""

    street: NDArray[np.intp]
    along_m: Floats
    point: Floats
    distance_m: Floats

    def take(self, chosen: NDArray[np.intp] | list[int]) -> "Kerbs":
        return Kerbs._make(field[chosen] for field in self)


class StreetMap:
    def __init__(self, city: City) -> None:
        self.streets = streets = city.streets
        self.lon_lat = streets.lon_lat()
        sample = self.lon_lat[:: max(1, len(self.lon_lat) // 1000)]
        self._projection = Projection(middle(as_points(sample)))
        xy, street = self._on_plane(), streets.street_of_point()
        along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(xy, axis=0).T))])
        self.along_m = along - along[streets.start[street]]
        """For each point, the way from its street's beginning."""
        self.lengths_m = self.along_m[streets.start[1:] - 1]
        self._lines = shapely.linestrings(xy, indices=street)
        [self._stoppable] = np.nonzero(streets.can_stop | ~streets.can_stop.any())
        self._index = shapely.STRtree(self._lines[self._stoppable])
        self._known_kerbs: dict[Point, list[float]] = {}
        self._middles = (xy[streets.start[:-1]] + xy[streets.start[1:] - 1]) / 2
        self._dissection: Dissection | None = None
        self.course = functools.lru_cache(_COURSES_KEPT)(self._course)

    def kerbs(self, points: Sequence[Point]) -> Kerbs:
        known = self._known_kerbs
        if len(known) > _KERBS_KEPT:
            known = self._known_kerbs = {}  # Not cleared: another thread may be reading it.
        if new := [point for point in points if point not in known]:
            rows = np.column_stack(self._find_kerbs(np.array(new, dtype=np.float64))).tolist()
            known.update(zip(new, rows, strict=True))
        table = np.array([known[point] for point in points]).reshape(-1, 5)
        # Contiguous, as `take` makes them: numba would compile again for another layout.
        street, along_m, _, _, distance_m = table.T.copy()
        return Kerbs(street.astype(np.intp), along_m, table[:, 2:4], distance_m)

    def passing_streets(self, points: Sequence[Point]) -> dict[int, int]:
        """For each point within `FAR_M` of a street where a truck may not stop, the nearest one."""
        [passing] = np.nonzero(~self.streets.can_stop)
        places = shapely.points(self._projection.to_xy(points))
        near, street = shapely.STRtree(self._lines[passing]).query_nearest(places, FAR_M)
        return dict(zip(near.tolist(), passing[street].tolist(), strict=True))

    def dissection(self) -> Dissection:
        if self._dissection is None:
            self._dissection = Dissection(self.streets.junctions, self._middles)
        return self._dissection

    def _on_plane(self) -> Floats:
        xy = np.empty_like(self.lon_lat)

        def fill(rows: slice) -> None:
            xy[rows] = self._projection.to_xy(self.lon_lat[rows])

        with progress.part(0, 0):
            for_each_block(fill, len(xy), 1, may_compile=False)
        return xy

    def _course(self, street: int) -> list[tuple[float, Point]]:
        """A street's points, each with the way from its beginning."""
        own = slice(*self.streets.start[street : street + 2])
        return list(zip(self.along_m[own].tolist(), as_points(self.lon_lat[own]), strict=True))

    def _find_kerbs(self, points: Floats) -> Kerbs:
        places = shapely.points(self._projection.to_xy(points))
        (_, nearest), distance_m = self._index.query_nearest(
            places, return_distance=True, all_matches=False
        )
        street = self._stoppable[nearest]
        along_m = shapely.line_locate_point(self._lines[street], places)
        feet = shapely.get_coordinates(shapely.line_interpolate_point(self._lines[street], along_m))
        feet = np.array(self._projection.to_points(feet)).reshape(-1, 2)

        length_m = self.lengths_m[street]
        along_m = np.where(along_m > length_m - _SAME_PLACE_M, length_m, along_m)
        along_m[along_m < _SAME_PLACE_M] = 0.0
        on_street = distance_m < _SAME_PLACE_M
        feet[on_street], distance_m[on_street] = points[on_street], 0.0
        return Kerbs(street, along_m, feet, distance_m)


@functools.lru_cache(maxsize=2)
def street_map(city: City) -> StreetMap:
    return StreetMap(city)
