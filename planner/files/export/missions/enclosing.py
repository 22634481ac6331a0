"""Outlines with fewer corners that give up none of a zone."""

from collections.abc import Iterator

import numpy as np
import shapely

from planner.geo.projection import Floats

# Taking corners away one at a time is slow, so a finer outline is thinned out first.
_MOST_TO_START_WITH = 200
_PADDING_M = 0.2


def coarser_outlines(
    area: shapely.Polygon, is_hole: bool, route: shapely.Geometry | None = None, keep_m: float = 0.0
) -> Iterator[shapely.Polygon]:
    """Each has fewer corners than the last, and holds `area`, or lies within it if it is a hole.

    All stay `keep_m` from the route. Each step takes the corner that adds least to the zone.
    """
    outline = _thinned(area, is_hole)
    if outline is None or (route and outline.exterior.dwithin(route, keep_m)):
        return
    # The zone lies to the left of the ring.
    ring = shapely.get_coordinates(shapely.orient_polygons(outline, exterior_cw=is_hole))[:-1]
    while True:
        yield shapely.Polygon(ring)
        if len(ring) == 3 or (coarser := _without_a_corner(ring, route, keep_m)) is None:
            return
        ring = coarser


def _thinned(area: shapely.Polygon, is_hole: bool) -> shapely.Polygon | None:
    slack_m = _PADDING_M / 2
    while True:
        grown_m = (slack_m + _PADDING_M) * (-1 if is_hole else 1)
        outline = area.simplify(slack_m).buffer(grown_m, join_style="mitre")
        if not isinstance(outline, shapely.Polygon) or outline.is_empty:
            return None
        if len(outline.exterior.coords) <= _MOST_TO_START_WITH:
            return shapely.Polygon(outline.exterior)
        slack_m *= 1.5


def _without_a_corner(ring: Floats, route: shapely.Geometry | None, keep_m: float) -> Floats | None:
    """Bridges a corner that points into the zone, or extends two edges until they meet."""
    before, after, beyond = (np.roll(ring, shift, axis=0) for shift in (1, -1, -2))
    into, along, onward = ring - before, after - ring, beyond - after
    turn = _cross(into, along)
    bridges = turn <= 0
    extends = ~bridges & (_cross(along, onward) > 0) & (_cross(into, onward) > 1e-9)
    reach = np.divide(
        _cross(along, onward), _cross(into, onward), out=np.zeros(len(ring)), where=extends
    )
    apex = ring + reach[:, None] * into
    added = np.where(bridges, -turn, np.where(extends, reach * turn, np.inf))
    is_ccw = shapely.LinearRing(ring).is_ccw
    for at in np.argsort(added)[: np.isfinite(added).sum()]:
        gained = shapely.Polygon([before[at] if bridges[at] else apex[at], ring[at], after[at]])
        if route and gained.dwithin(route, keep_m):
            continue
        corners = ring.copy()
        if extends[at]:
            corners[(at + 1) % len(ring)] = apex[at]
        corners = np.delete(corners, at, axis=0)
        if (outline := shapely.LinearRing(corners)).is_simple and outline.is_ccw == is_ccw:
            return corners
    return None


def _cross(first: Floats, second: Floats) -> Floats:
    return np.asarray(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0])
