"""From the shapes in a file to ones that a scenario accepts."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate

from planner.files.intake.airspace.area import Circle, Shape
from planner.files.intake.coordinates import require_decimal_points
from planner.geo.projection import Floats, Projection, as_points, middle
from planner.model import Point, limits
from planner.model.places import axes_of

Convert = Callable[[Floats], Floats]
"""From a file's coordinates to the scenario's. It raises `ValueError` for impossible ones."""

# So small a radius is more often kilometres, or "1.500" with a mark for thousands.
_DOUBTFUL_BELOW_M = 10
# A zone round the whole globe is cut to so many degrees on each side, which the local plane holds.
_KEPT_DEGREES = 20.0


class NoArea(ValueError):
    """The corners lie in one line, as those of a wall do in a three-dimensional drawing."""


def zone_fields(
    shape: Shape, convert: Convert, on_plane: bool, doubts: list[str], near: Point | None = None
) -> list[dict[str, Any]]:
    """The shape fields of one zone, or of several where an outline crosses itself.

    Of an outline round the whole globe, the part round `near` is kept.
    """
    if isinstance(shape, Circle):
        centre = convert(_positions([shape.centre]))[0].tolist()
        radius = _radius(shape.radius_m)
        if radius < _DOUBTFUL_BELOW_M:
            doubts.append(f"Its radius is read as only {radius:g} m. Check its size.")
        return [{**dict(zip(axes_of(on_plane), centre, strict=True)), "radius_m": radius}]
    if not isinstance(shape.rings, list | tuple) or not shape.rings:
        raise ValueError("It has no outline. Give its corners.")
    rings = [convert(_positions(ring)) for ring in shape.rings]
    rings = [ring for ring in rings if len(set(as_points(ring))) > 2]
    if not rings:
        raise NoArea("Its outline has no area. Give at least three different corners.")
    if on_plane:
        area = _enclosed(rings, doubts)
    elif any(map(_spans_the_globe, rings)):
        area = _part_of_globe(_enclosed(rings, doubts), rings, near, doubts)
    else:
        area = _enclosed([_unwrapped(ring, rings[0][0, 0]) for ring in rings], doubts)
    if not (parts := list(_usable(area, doubts))):
        raise NoArea("Its outline has no area. Give corners that are not all in one line.")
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
    if value is None:
        raise ValueError('This point has no radius. Give it a "radius" in metres.')
    try:
        if 0 < float(value) < 1e7 and not isinstance(value, bool):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError("Its radius is impossible. Give it in metres.")


def _unwrapped(ring: Floats, near_lon: float) -> Floats:
    """Longitudes that run on past 180°, so that a ring across the date line stays whole."""
    if np.abs(ring[:, 0] - near_lon).max() <= 180:
        return ring
    lon = np.unwrap(np.concatenate([[near_lon], ring[:, 0]]), period=360)[1:]
    return np.column_stack([lon, ring[:, 1]])


def _spans_the_globe(ring: Floats) -> bool:
    """Such as the rectangle that masks all but one country."""
    width, height = np.ptp(ring, axis=0)
    return bool(height > 90 or (width == 360 and np.ptp(_unwrapped(ring, ring[0, 0])[:, 0]) == 0))


def _part_of_globe(
    area: shapely.Geometry, rings: list[Floats], near: Point | None, doubts: list[str]
) -> shapely.Geometry:
    holes = [ring for ring in rings if not _spans_the_globe(ring)]
    if near is None and not holes:
        raise ValueError("It spans the globe. Import the sites first, or with it.")
    lon, lat = near or middle(as_points(np.vstack(holes)))
    doubts.append(
        f"It spans the globe; the part within {_KEPT_DEGREES:g}° of "
        f"{'the sites' if near else 'its opening'} is kept."
    )
    south, north = max(lat - _KEPT_DEGREES, -89.0), min(lat + _KEPT_DEGREES, 89.0)
    window = shapely.box(lon - _KEPT_DEGREES, south, lon + _KEPT_DEGREES, north)
    return shapely.union_all([translate(area, turn) & window for turn in (-360, 0, 360)])


def _enclosed(rings: list[Floats], doubts: list[str]) -> shapely.Geometry:
    """Files list their rings in any order, so one is a hole if it lies in a larger one."""
    given = shapely.Polygon(rings[0], rings[1:])
    if given.is_valid:
        return given
    if len(rings) > limits.HOLES:
        raise ValueError(f"It has more than {limits.HOLES:,} rings, in disorder. Split it.")
    areas = [shapely.Polygon(ring) for ring in rings]
    if not shapely.is_valid(areas).all():
        doubts.append("Its outline crosses itself; all that it encloses is kept.")
    areas = list(shapely.make_valid(areas, method="structure", keep_collapsed=False))
    whole, *others = sorted(areas, key=lambda area: -area.area)
    for area in others:
        is_hole = (whole & area).area > area.area / 2 and not whole.equals(area)
        whole = whole - area if is_hole else whole | area
    return whole


def _usable(area: shapely.Geometry, doubts: list[str]) -> Iterator[shapely.Polygon]:
    for part in shapely.get_parts(area):
        if not part.area:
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

    def lie_within(self, zone: dict[str, Any]) -> bool:
        """Whether the zone covers all the sites."""
        if "polygon" not in zone:
            return bool(self._centre(zone).buffer(zone["radius_m"]).covers(self._hull))
        outline, *holes = map(self._area, (zone["polygon"], *zone.get("holes", ())))
        return bool(outline.covers(self._hull) and not shapely.intersects(holes, self._hull).any())

    def distance_m(self, zone: dict[str, Any]) -> float:
        if "polygon" not in zone:
            return float(self._hull.distance(self._centre(zone)) - zone["radius_m"])
        distance = self._hull.distance(self._area(zone["polygon"]))
        return 0.0 if math.isnan(distance) else distance

    def _centre(self, zone: dict[str, Any]) -> shapely.Point:
        centre = [zone[axis] for axis in ("lon", "lat", "x", "y") if axis in zone]
        return shapely.Point(self._plane.to_xy(centre)[0])

    def _area(self, ring: list[Point]) -> shapely.Polygon:
        corners = np.array(ring)
        if self._plane.centre is not None:
            # A long edge follows its parallel, which is a curve on the local plane.
            line = shapely.LinearRing(_unwrapped(corners, corners[0, 0]))
            corners = shapely.get_coordinates(line.segmentize(max(0.5, line.length / 1000)))
        return shapely.Polygon(self._plane.to_xy(corners))
