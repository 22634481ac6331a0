"""The zones round a mission as a geofence, which knows neither hours nor holes and is small."""

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyproj
import shapely
from numpy.typing import ArrayLike

from planner.files.export.autopilots import Autopilot
from planner.files.export.missions.enclosing import coarser_outlines
from planner.files.export.missions.sorties import Flight
from planner.geo.projection import EARTH_RADIUS_M, WGS84, Floats, as_points, middle
from planner.model import Point, Scenario, Zone

REACH_M = 20_000
MARGIN_M = 2.0
"""The least distance between a path and a fence: ArduPilot's default FENCE_MARGIN."""

# A simpler shape takes up at most half the room between zone and path, or leaves this much.
_AMPLE_M = 50.0
_CLEARANCE_STEP_M = 10
_SIZES = (60, 48, 32, 24, 16, 12, 8, 6, 4, 3)
_FEW_CORNERS = 8
_STRAIGHT_M = 1000
# PX4 measures on a sphere, where a large circle reaches some metres further.
_EARTHS = (WGS84, pyproj.Geod(a=EARTH_RADIUS_M, b=EARTH_RADIUS_M))
_SPHERE_ERROR = 0.006


class Circle(NamedTuple):
    centre: Point
    radius_m: float


class Ring(NamedTuple):
    corners: list[Point]
    """Clockwise, and not closed."""
    keeps_in: bool


Shape = Circle | Ring


@dataclass
class Fence:
    shapes: list[Shape] = field(default_factory=list)
    crossed: list[Zone] = field(default_factory=list)
    """Timed zones that the mission crosses while they are open."""
    too_near: list[Zone] = field(default_factory=list)
    """Those whose fence would touch the path."""
    clearance_m: float = 0.0
    """What would leave room for them."""
    no_room: list[Zone] = field(default_factory=list)
    """Those that the autopilot has no memory left for."""

    def needs_clearance(self, zone: Zone, metres: float) -> None:
        self.too_near.append(zone)
        rounded_m = _CLEARANCE_STEP_M * math.ceil(metres / _CLEARANCE_STEP_M)
        self.clearance_m = max(self.clearance_m, rounded_m)


class _Chart:
    """Longitude and latitude scaled to metres, since an autopilot's edges are straight in those."""

    def __init__(self, centre: Point) -> None:
        self._centre = np.array(centre)
        degree_m = math.radians(EARTH_RADIUS_M)
        self._scale = np.array([degree_m * math.cos(math.radians(centre[1])), degree_m])

    def to_xy(self, points: ArrayLike) -> Floats:
        offsets = np.array(points, dtype=np.float64).reshape(-1, 2) - self._centre
        offsets[:, 0] = np.unwrap((offsets[:, 0] + 180) % 360 - 180, period=360)
        return offsets * self._scale

    def to_points(self, xy: Floats) -> list[Point]:
        points = xy / self._scale + self._centre
        points[:, 0] = (points[:, 0] + 180) % 360 - 180
        return as_points(points)

    def area(self, ring: Sequence[Point]) -> shapely.Geometry:
        return shapely.make_valid(shapely.Polygon(self.to_xy(ring)), method="structure")


class _Outline:
    """A zone's outer ring or one of its holes, with the shapes that can stand for it."""

    def __init__(self, chart: _Chart, ring: Sequence[Point], *, is_hole: bool) -> None:
        self._chart, self._ring, self.is_hole = chart, ring, is_hole
        self.area = chart.area(ring)

    def shapes(self, route: shapely.LineString, keep_m: float) -> list[Shape]:
        """Those that stay `keep_m` from the route, from the fewest corners to the most."""
        clear = [it for it in self._coarser if self._gap_m(it, route) >= keep_m]
        if not clear or _corners(clear[-1]) > _FEW_CORNERS:
            start = clear[-1] if clear else self._whole
            clear += _sample(coarser_outlines(start, self.is_hole, route, keep_m))
        shapes: list[Shape] = [self._ring_of(it) for it in reversed(clear)]
        if self._as_given:
            shapes = [it for it in shapes if _size(it) < _size(self._as_given)] + [self._as_given]
        if not self.is_hole and _circle_gap_m(self._circle, self._chart, route) >= keep_m:
            shapes.insert(0, self._circle)
        return shapes

    def overshoot_m(self) -> float:
        """How far an outline of a few corners lies outside the zone."""
        few = next((it for it in self._coarser if _corners(it) <= 2 * _FEW_CORNERS), self._whole)
        return float(shapely.hausdorff_distance(few.exterior, self._whole.exterior, densify=0.05))

    def _gap_m(self, outline: shapely.Polygon, route: shapely.LineString) -> float:
        is_on_its_side = outline.intersects(route) == self.is_hole
        return float(outline.exterior.distance(route)) if is_on_its_side else 0.0

    @functools.cached_property
    def _whole(self) -> shapely.Polygon:
        """One simple polygon, also where the given ring crosses itself or has no area."""
        if isinstance(self.area, shapely.Polygon) and not self.area.is_empty:
            return shapely.Polygon(self.area.exterior)
        if self.is_hole:
            return max(shapely.get_parts(self.area), key=lambda part: part.area)
        return shapely.Polygon(self.area.buffer(MARGIN_M / 10, join_style="mitre").exterior)

    @functools.cached_property
    def _coarser(self) -> list[shapely.Polygon]:
        return _sample(coarser_outlines(self._whole, self.is_hole))

    @functools.cached_property
    def _as_given(self) -> Ring | None:
        corners = list(dict.fromkeys(self._ring))
        outline = shapely.LinearRing(self._chart.to_xy(self._ring))
        if not outline.is_simple:
            return None
        return Ring(corners[::-1] if outline.is_ccw else corners, self.is_hole)

    @functools.cached_property
    def _circle(self) -> Circle:
        middle_xy = shapely.minimum_bounding_circle(self._whole).centroid
        [centre] = self._chart.to_points(shapely.get_coordinates(middle_xy))
        _, metres = _seen_from(centre, self._ring, WGS84)
        return Circle(centre, math.ceil(metres.max() * (1 + _SPHERE_ERROR)))

    def _ring_of(self, outline: shapely.Polygon) -> Ring:
        clockwise = shapely.orient_polygons(outline, exterior_cw=True)
        return Ring(self._chart.to_points(shapely.get_coordinates(clockwise)[:-1]), self.is_hole)


class _Barrier:
    """A zone on the chart."""

    def __init__(self, chart: _Chart, zone: Zone) -> None:
        self.zone, self._chart = zone, chart
        self.circle = Circle(zone.point, zone.radius_m) if zone.radius_m else None
        rings = [zone.polygon, *zone.holes] if zone.polygon else []
        self._outlines = [_Outline(chart, it, is_hole=bool(n)) for n, it in enumerate(rings)]
        self._core = self._outlines[0].area if rings else shapely.Point(chart.to_xy(zone.point)[0])

    def gap_m(self, route: shapely.LineString) -> float:
        if self.circle is None:
            outline = self.outline_facing(route)
            return float(route.distance(outline.area.boundary if outline.is_hole else outline.area))
        rough_m = float(route.distance(self._core)) - self.circle.radius_m
        is_near = rough_m < self.circle.radius_m + 2 * _AMPLE_M
        return _circle_gap_m(self.circle, self._chart, route) if is_near else rough_m

    def outline_facing(self, route: shapely.LineString) -> _Outline:
        outer, *holes = self._outlines
        start = shapely.get_point(route, 0)
        return next((hole for hole in holes if hole.area.dwithin(start, MARGIN_M / 2)), outer)


class Fences:
    def __init__(self, scenario: Scenario, autopilot: Autopilot) -> None:
        self._autopilot = autopilot
        self._chart = _Chart(middle([site.point for site in scenario.sites]))
        self._barriers = [_Barrier(self._chart, it) for it in scenario.zones if it.active != ()]

    def crossed_by(self, flight: Flight) -> list[Zone]:
        """The timed zones that the flight meets while they are open."""
        timed = [it for it in self._barriers if not _is_closed(it.zone, flight)]
        route = self._route([flight])
        return [barrier.zone for barrier in timed if barrier.gap_m(route) < MARGIN_M]

    def around(self, flights: Sequence[Flight]) -> Fence:
        """The nearest zones come first, each in its simplest shape. Spare room refines them."""
        route = self._route(flights)
        crossed = {zone.id: zone for flight in flights for zone in self.crossed_by(flight)}
        fence, room = Fence(crossed=list(crossed.values())), self._autopilot.fence_capacity
        gaps = [(it.gap_m(route), it) for it in self._barriers if it.zone.id not in crossed]
        choices: list[list[Shape]] = []
        for gap_m, barrier in sorted(gaps, key=lambda pair: pair[0]):
            if gap_m > REACH_M:
                break
            is_tried = gap_m >= MARGIN_M and room >= self._autopilot.fence_size(1)
            shapes = _shapes(barrier, route, gap_m) if is_tried else []
            # Firmware differs in how it combines two fences to stay within.
            if shapes and _keeps_in(shapes[0]) and any(_keeps_in(it[0]) for it in choices):
                fence.no_room.append(barrier.zone)
            elif shapes and self._cost(shapes[0]) <= room:
                room -= self._cost(shapes[0])
                choices.append(shapes)
            else:
                _leave_out(fence, barrier, route, gap_m, is_tried)
        fence.shapes = self._refined(choices, room)
        return fence

    def _refined(self, choices: list[list[Shape]], room: int) -> list[Shape]:
        chosen = [shapes[0] for shapes in choices]
        for step in range(1, max(map(len, choices), default=0)):
            for at, shapes in enumerate(choices):
                finer = shapes[min(step, len(shapes) - 1)]
                if (extra := self._cost(finer) - self._cost(chosen[at])) <= room:
                    chosen[at], room = finer, room - extra
        return chosen

    def _cost(self, shape: Shape) -> int:
        return self._autopilot.fence_size(_size(shape))

    def _route(self, flights: Sequence[Flight]) -> shapely.LineString:
        """Long legs follow their geodesics, which are curves on the chart."""
        path = [point for flight in flights for point in flight.activity.path]
        points = [path[0]]
        for origin, target in pairwise(path):
            between = int(WGS84.inv(*origin, *target)[2] // _STRAIGHT_M)
            points += [*(WGS84.npts(*origin, *target, between) if between else ()), target]
        return shapely.LineString(self._chart.to_xy(points))


def _shapes(barrier: _Barrier, route: shapely.LineString, gap_m: float) -> list[Shape]:
    if barrier.circle:
        return [barrier.circle]
    return barrier.outline_facing(route).shapes(route, max(MARGIN_M, min(gap_m / 2, _AMPLE_M)))


def _leave_out(
    fence: Fence, barrier: _Barrier, route: shapely.LineString, gap_m: float, was_tried: bool
) -> None:
    needed_m = MARGIN_M
    if gap_m < MARGIN_M and barrier.circle:
        needed_m += 1 + _SPHERE_ERROR * barrier.circle.radius_m
    elif (gap_m < MARGIN_M or was_tried) and not barrier.circle:
        needed_m = 2 * (MARGIN_M + barrier.outline_facing(route).overshoot_m())
    if gap_m < needed_m and (gap_m < MARGIN_M or gap_m < 2 * _AMPLE_M):
        fence.needs_clearance(barrier.zone, needed_m)
    else:
        fence.no_room.append(barrier.zone)


def _is_closed(zone: Zone, flight: Flight) -> bool:
    """For more than an instant of the flight."""
    begin, end = flight.activity.start + 0.01, flight.activity.end - 0.01
    return zone.active is None or any(a < end and b > begin for a, b in zone.active)


def _circle_gap_m(circle: Circle, chart: _Chart, route: shapely.LineString) -> float:
    points = chart.to_points(shapely.get_coordinates(route))
    gaps = []
    for earth in _EARTHS:
        bearings, metres = _seen_from(circle.centre, points, earth)
        line = shapely.LineString(np.column_stack([np.sin(bearings), np.cos(bearings)]) * metres)
        gaps.append(float(line.distance(shapely.Point(0, 0))) - circle.radius_m)
    return min(gaps)


def _seen_from(centre: Point, points: Sequence[Point], earth: pyproj.Geod) -> tuple[Floats, Floats]:
    """Bearings in radians, and distances as a column."""
    origins = np.tile(centre, (len(points), 1))
    bearings, _, metres = earth.inv(*origins.T, *np.array(points).T)
    return np.radians(bearings), np.reshape(metres, (-1, 1))


def _sample(outlines: Iterable[shapely.Polygon]) -> list[shapely.Polygon]:
    """Those of a few sizes, and the last."""
    every = list(outlines)
    return [it for it in every if _corners(it) in _SIZES or it is every[-1]]


def _corners(outline: shapely.Polygon) -> int:
    return int(shapely.get_num_coordinates(outline)) - 1


def _size(shape: Shape) -> int:
    return 1 if isinstance(shape, Circle) else len(shape.corners)


def _keeps_in(shape: Shape) -> bool:
    return isinstance(shape, Ring) and shape.keeps_in
