"""A local plane in metres, on which all geometry is done."""

from collections.abc import Sequence

import numpy as np
import pyproj
from numpy.typing import ArrayLike, NDArray

from planner.geo.blocks import for_each_block
from planner.model import Point, Scenario

Floats = NDArray[np.float64]

WGS84 = pyproj.Geod(ellps="WGS84")
EARTH_RADIUS_M = 6_371_000.0
ARCS_HOLD_M = 250_000
"""Up to here `arc_m` is right to 20 cm. Longer ways need the true geodesic."""
_SHORT_CHORD_M = 50_000  # Up to here, two terms of the arcsine are right to a micrometre.


class Projection:
    """Azimuthal equidistant round the middle of some points; with no centre, the identity."""

    def __init__(self, centre: Point | None) -> None:
        self.centre = centre
        self._project = centre and pyproj.Proj(
            proj="aeqd", lon_0=centre[0], lat_0=centre[1], ellps="WGS84"
        )

    @classmethod
    def of(cls, scenario: Scenario) -> "Projection":
        if scenario.coordinates == "plane":
            return cls(None)
        return cls(middle([site.point for site in scenario.sites]))

    def to_xy(self, points: ArrayLike) -> Floats:
        pairs = np.asarray(points, dtype=np.float64).reshape(-1, 2)
        return np.column_stack(self._project(*pairs.T)) if self._project else pairs

    def to_points(self, xy: ArrayLike) -> list[Point]:
        return as_points(self._unproject(xy))

    def to_space(self, xy: ArrayLike) -> Floats:
        """Positions for measuring, since the plane stretches lengths far from its centre."""
        pairs = self._unproject(xy)
        return in_space(pairs) if self._project else pairs

    def metres(self, first: Floats, second: Floats) -> Floats:
        """True distances, row by row, between two results of `to_space`."""
        apart = first - second
        return self._over_ground(np.sqrt(np.einsum("...k,...k", apart, apart)), first, second)

    def metres_between_all(self, first: Floats, second: Floats) -> Floats:
        """As `metres`, from every row of `first` to every row of `second`."""
        from scipy.spatial.distance import cdist  # Slow to import, and every command loads this.

        metres = np.empty((len(first), len(second)))

        def fill(rows: slice) -> None:
            metres[rows] = self._over_ground(cdist(first[rows], second), first[rows, None], second)

        for_each_block(fill, len(first), len(second))
        return metres

    def _unproject(self, xy: ArrayLike) -> Floats:
        pairs = np.asarray(xy, dtype=np.float64).reshape(-1, 2)
        if not self._project:
            return pairs
        return np.column_stack(self._project(pairs[:, 0], pairs[:, 1], inverse=True))

    def _over_ground(self, chord_m: Floats, first: Floats, second: Floats) -> Floats:
        """The chords' ends are broadcast to their shape."""
        if not self._project:
            return chord_m
        metres = arc_m(chord_m)
        if (far := metres > ARCS_HOLD_M).any():
            ends = (np.broadcast_to(end, (*far.shape, 3))[far] for end in (first, second))
            metres[far] = geodesic_m(*map(_on_earth, ends))
        return metres


def as_points(pairs: Floats) -> list[Point]:
    return [(first, second) for first, second in pairs.tolist()]


def in_space(lon_lat: ArrayLike) -> Floats:
    """Metres from the Earth's centre, along three axes."""
    lon, lat = np.radians(np.asarray(lon_lat, dtype=np.float64).reshape(-1, 2)).T
    normal = WGS84.a / np.sqrt(1 - WGS84.es * np.sin(lat) ** 2)
    from_axis, height = normal * np.cos(lat), normal * (1 - WGS84.es) * np.sin(lat)
    return np.column_stack([from_axis * np.cos(lon), from_axis * np.sin(lon), height])


def _on_earth(space: Floats) -> Floats:
    """Undoes `in_space`."""
    x, y, z = space.T
    lon, lat = np.arctan2(y, x), np.arctan2(z, (1 - WGS84.es) * np.hypot(x, y))
    return np.degrees(np.column_stack([lon, lat]))


def geodesic_m(first: Floats, second: Floats) -> Floats:
    """Row by row, between longitudes and latitudes."""
    return np.asarray(WGS84.inv(*first.T, *second.T)[2])


def moved(lon_lat: Floats, bearings: ArrayLike, metres: ArrayLike) -> Floats:
    """The places that lie so far along geodesics; the arguments are broadcast."""
    lon, lat, bearings, metres = np.broadcast_arrays(*lon_lat.T, bearings, metres)
    return np.column_stack(WGS84.fwd(lon, lat, bearings, metres)[:2])


def arc_m(chord_m: Floats) -> Floats:
    """The geodesic over a chord: right to a centimetre at 100 km, and far quicker to find."""
    if chord_m.max(initial=0.0) < _SHORT_CHORD_M:
        return chord_m * (1 + chord_m**2 * (1 / (24 * EARTH_RADIUS_M**2)))
    return 2 * EARTH_RADIUS_M * np.arcsin(np.minimum(chord_m / (2 * EARTH_RADIUS_M), 1.0))


def directions(points: Sequence[Point]) -> Floats:
    """[axis, point]: unit vectors from the centre of a round Earth."""
    lon, lat = np.radians(points).T
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def middle(points: Sequence[Point]) -> Point:
    """Averaged as vectors from the Earth's centre, which holds at the date line and the poles."""
    if not points:
        return 0.0, 0.0
    x, y, z = directions(points).mean(axis=1)
    return float(np.degrees(np.arctan2(y, x))), float(np.degrees(np.arctan2(z, np.hypot(x, y))))
