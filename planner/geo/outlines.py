"""Zones as shapes on the local plane."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from planner.geo.projection import Floats, Projection, moved
from planner.model import Point, Zone

_DISTORTION_IGNORED_M = 0.2
_FAR_SIDE_M = 15e6
_BEARINGS = np.arange(0.0, 360.0, 15.0)
_MOST_PIECES = 64


class Outline(NamedTuple):
    """All that lies within `reach_m` of `core`, which is a point or an area."""

    core: shapely.Geometry
    reach_m: float


def outline_of(zone: Zone, clearance_m: float, projection: Projection) -> Outline | None:
    """None for a zone on the far side of the Earth, which the plane would turn inside out."""
    if zone.polygon is None:
        return _circle(zone.point, (zone.radius_m or 0.0) + clearance_m, projection)
    corners = projection.to_xy(zone.polygon)
    if projection.centre and np.hypot(*corners.T).min() > _FAR_SIDE_M:
        return None
    area = shapely.union_all(_readings(zone.polygon, projection))
    for hole in zone.holes:
        area = area.difference(shapely.intersection_all(_readings(hole, projection)))
    if area.is_empty:  # Its corners lie on one line, which still needs its clearance.
        area = shapely.LineString(corners).buffer(1e-4, cap_style="square", join_style="mitre")
    return Outline(area, clearance_m)


def _circle(centre: Point, radius_m: float, projection: Projection) -> Outline | None:
    [xy] = projection.to_xy(centre)
    if projection.centre:
        if np.hypot(*xy) - radius_m > _FAR_SIDE_M:
            return None
        rim = projection.to_xy(moved(np.array([centre]), _BEARINGS, radius_m))
        radius_m = max(radius_m, np.hypot(*(rim - xy).T).max() - _DISTORTION_IGNORED_M)
    return Outline(shapely.Point(xy), radius_m)


def _readings(ring: Sequence[Point], projection: Projection) -> list[shapely.Geometry]:
    """A long edge may mean the geodesic or a line on the map; flights keep out of both."""
    corners = np.array([*ring, ring[0]], dtype=np.float64)
    straight = projection.to_xy(corners)
    readings = [straight]
    if projection.centre:
        corners[:, 0] = np.unwrap(corners[:, 0], period=360)
        middles = projection.to_xy((corners[1:] + corners[:-1]) / 2)
        bulge_m = np.hypot(*(middles - (straight[1:] + straight[:-1]) / 2).T)
        pieces = np.ceil(np.sqrt(bulge_m / _DISTORTION_IGNORED_M)).clip(1, _MOST_PIECES)
        if pieces.max() > 1:
            readings.append(projection.to_xy(subdivided(corners, pieces)))
    return [
        shapely.make_valid(shapely.Polygon(xy), method="structure", keep_collapsed=False)
        for xy in readings
    ]


def subdivided(line: Floats, pieces: Floats) -> Floats:
    """The line with each segment cut into its number of equal pieces."""
    marks = np.concatenate([[0], np.cumsum(pieces)])
    steps = np.arange(marks[-1] + 1)
    return np.column_stack([np.interp(steps, marks, axis) for axis in line.T])
