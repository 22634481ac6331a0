"""Where most of some places are, so that the strays can be pointed out."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.geo.projection import EARTH_RADIUS_M, Floats, directions
from planner.model import Point

NEAR_KM = 50.0
_SPREADS = 6.0


class Cluster(NamedTuple):
    """Medians keep the strays from moving it. Of two points, the first is the centre."""

    centre: Point
    reach_km: float = NEAR_KM
    on_plane: bool = False

    @classmethod
    def of(cls, points: Sequence[Point], *, on_plane: bool = False) -> "Cluster":
        vectors = np.array(points) / 1e6 if on_plane else directions(points).T
        middle = np.median(vectors, axis=0)
        centre = points[np.linalg.norm(vectors - middle, axis=1).round(9).argmin()]
        spread = np.quantile(cls(centre, 0.0, on_plane).km(points), 0.5, method="lower")
        return cls(centre, max(NEAR_KM, _SPREADS * float(spread)), on_plane)

    def km(self, points: Sequence[Point]) -> Floats:
        if self.on_plane:
            return np.hypot(*(np.array(points) - self.centre).T) / 1000
        cosines = directions([self.centre])[:, 0] @ directions(points)
        return EARTH_RADIUS_M / 1000 * np.arccos(np.clip(cosines, -1, 1))

    def holds(self, points: Sequence[Point]) -> np.ndarray:
        return self.km(points) <= self.reach_km
