"""Lines and zones as map files want them: cut at the date line, and wound by the right hand."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.affinity import translate

from planner.geo.projection import WGS84
from planner.model import Point, Scenario, Zone

CIRCLE_CORNERS = 72


def line_parts(scenario: Scenario, path: Sequence[Point]) -> list[list[Point]]:
    parts = [[path[0]]]
    for (lon, lat), point in pairwise(path):
        if scenario.coordinates != "plane" and abs(point[0] - lon) > 180:
            edge = math.copysign(180, lon)
            width = point[0] + 2 * edge - lon
            crossing = lat + (point[1] - lat) * (edge - lon) / width if width else lat
            parts[-1].append((edge, crossing))
            parts.append([(-edge, crossing)])
        parts[-1].append(point)
    return parts


def zone_parts(scenario: Scenario, zone: Zone) -> list[shapely.Polygon]:
    """Valid polygons: shells run anticlockwise, holes clockwise."""
    as_area = _flat_area if scenario.coordinates == "plane" else _globe_area
    area = as_area(outline(scenario, zone))
    for hole in zone.holes:
        area = area.difference(as_area(hole))
    if zone.holes and (given := shapely.Polygon(zone.polygon, zone.holes)).is_valid:
        area = given if given.equals(area) else area  # Cutting holes moves a ring's first corner.
    return [part for part in shapely.get_parts(shapely.orient_polygons(area)) if part.area > 0]


def rings_of(polygon: shapely.Polygon) -> list[list[Point]]:
    return [list(ring.coords) for ring in (polygon.exterior, *polygon.interiors)]


def outline(scenario: Scenario, zone: Zone) -> Sequence[Point]:
    if zone.radius_m is None:
        return zone.polygon or ()
    angles = np.linspace(0, 360, CIRCLE_CORNERS, endpoint=False)
    first, second, radius = (np.full_like(angles, it) for it in (*zone.point, zone.radius_m))
    if scenario.coordinates == "plane":
        first += radius * np.cos(np.radians(angles))
        second += radius * np.sin(np.radians(angles))
    else:
        first, second, _ = WGS84.fwd(first, second, angles, radius)
    return list(zip(first.tolist(), second.tolist(), strict=True))


def _flat_area(ring: Sequence[Point]) -> shapely.Geometry:
    area = shapely.Polygon(ring)
    return area if area.is_valid else shapely.make_valid(area).buffer(0)


def _globe_area(ring: Sequence[Point]) -> shapely.Geometry:
    lon, lat = np.array([*ring, ring[0]]).T
    if np.abs(np.diff(lon)).max() <= 180:
        return _flat_area(ring)
    corners = list(zip(np.unwrap(lon, period=360), lat, strict=True))
    if abs(corners[-1][0] - corners[0][0]) > 180:  # The ring goes round a pole.
        pole = math.copysign(90, lat.mean())
        corners += [(corners[-1][0], pole), (corners[0][0], pole)]
    area, world = _flat_area(corners), shapely.box(-180, -90, 180, 90)
    return shapely.union_all([translate(area, turn).intersection(world) for turn in (-360, 0, 360)])
