"""From the shapes in a file to ones that a scenario accepts."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import shapely

from planner.files.intake.airspace.area import Circle, Shape
from planner.files.intake.coordinates import require_decimal_points
from planner.geo.projection import Floats, Projection, as_points
from planner.model import Point, limits
from planner.model.places import axes_of

Convert = Callable[[Floats], Floats]
"""From a file's coordinates to the scenario's. It raises `ValueError` for impossible ones."""

# So small a radius is more often kilometres, or "1.500" with a mark for thousands.
_DOUBTFUL_BELOW_M = 10


def zone_fields(
    shape: Shape, convert: Convert, on_plane: bool, doubts: list[str]
) -> list[dict[str, Any]]:
    """The shape fields of one zone, or of several where an outline crosses itself."""
    if isinstance(shape, Circle):
        centre = convert(_positions([shape.centre]))[0].tolist()
        radius = _radius(shape.radius_m)
        if radius < _DOUBTFUL_BELOW_M:
            doubts.append(f"Its radius is read as only {radius:g} m. Check its size.")
        return [{**dict(zip(axes_of(on_plane), centre, strict=True)), "radius_m": radius}]
    if not isinstance(shape.rings, list | tuple) or not shape.rings:
        raise ValueError("It has no outline. Give its corners.")
    rings = [convert(_positions(ring)) for ring in shape.rings]
    if any(len(set(as_points(ring))) < 3 for ring in rings):
        raise ValueError("Its outline has no area. Give at least three different corners.")
    if not on_plane:
        rings = [_unwrapped(ring, rings[0][0, 0]) for ring in rings]
    parts = list(_usable(shapely.Polygon(rings[0], rings[1:]), doubts))
    if not parts:
        raise ValueError("Its outline has no area. Give corners that are not all in one line.")
    return [
        {"polygon": _corners(part.exterior, on_plane)}
        | (
            {"holes": [_corners(hole, on_plane) for hole in part.interiors]}
            if part.interiors
            else {}
        )
        for part in parts
    ]


def _positions(ring: Any) -> Floats:
    try:
        points = np.array([(p[0], p[1]) for p in ring if not isinstance(p, str)], dtype=np.float64)
        are_pairs = points.shape == (len(ring), 2) and (np.abs(points) < limits.QUANTITY).all()
    except (TypeError, ValueError, LookupError, OverflowError):
        are_pairs = False
    if not are_pairs:
        raise ValueError("Its coordinates are not all pairs of numbers. Correct them.")
    require_decimal_points(max(ring, key=len))
    return points


def _radius(value: Any) -> float:
    try:
        if 0 < float(value) < 1e7 and not isinstance(value, bool):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError("Its radius is missing or impossible. Give it in metres.")


def _unwrapped(ring: Floats, near_lon: float) -> Floats:
    """Longitudes that run on past 180°, so that a ring across the date line stays whole."""
    if np.abs(ring[:, 0] - near_lon).max() <= 180:
        return ring
    lon = np.unwrap(np.concatenate([[near_lon], ring[:, 0]]), period=360)[1:]
    return np.column_stack([lon, ring[:, 1]])


def _usable(polygon: shapely.Polygon, doubts: list[str]) -> Iterator[shapely.Polygon]:
    if not polygon.is_valid:
        doubts.append("Its outline crosses itself; all that it encloses is kept.")
        polygon = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    for part in shapely.get_parts(polygon):
        if part.is_empty:
            continue
        slack = part.length / limits.ZONE_VERTICES / 100
        if _is_too_fine(part):
            doubts.append("Its outline has too many corners; a simpler one encloses it.")
        original = part
        while _is_too_fine(part):
            part = original.simplify(slack).buffer(slack, join_style="mitre")
            slack *= 2
        yield from shapely.get_parts(part)


def _is_too_fine(area: shapely.Geometry) -> bool:
    """Whether a ring has too many corners. Counting all rings together is far quicker."""
    if shapely.get_num_coordinates(area) <= limits.ZONE_VERTICES:
        return False
    rings = shapely.get_rings(shapely.get_parts(area))
    return bool(shapely.get_num_points(rings).max() - 1 > limits.ZONE_VERTICES)


def _corners(ring: shapely.LinearRing, on_plane: bool) -> list[Point]:
    corners = shapely.get_coordinates(ring)[:-1].tolist()
    return [(x if on_plane or abs(x) <= 180 else (x + 180) % 360 - 180, y) for x, y in corners]


class Surroundings:
    """Measures how far zones are from the part of the map that some sites span."""

    def __init__(self, points: list[Point], plane: Projection) -> None:
        self._plane = plane
        self._hull = shapely.MultiPoint(plane.to_xy(points)).convex_hull

    def distance_m(self, zone: dict[str, Any]) -> float:
        if "polygon" not in zone:
            centre = [zone[axis] for axis in ("lon", "lat", "x", "y") if axis in zone]
            return (
                self._hull.distance(shapely.Point(self._plane.to_xy(centre)[0])) - zone["radius_m"]
            )
        corners = np.array(zone["polygon"])
        if self._plane.centre is not None:
            # A long edge follows its parallel, which is a curve on the local plane.
            ring = shapely.LinearRing(_unwrapped(corners, corners[0, 0]))
            corners = shapely.get_coordinates(ring.segmentize(max(0.5, ring.length / 1000)))
        distance = self._hull.distance(shapely.Polygon(self._plane.to_xy(corners)))
        return 0.0 if math.isnan(distance) else distance
