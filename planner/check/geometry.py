"""A scenario measured on a plane in metres, and how exact a plan has to be."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np

from planner.geo.projection import EARTH_RADIUS_M, WGS84, Floats, Projection
from planner.model import Fleet, Point, Scenario, Site

Path = tuple[Point, ...]
"""A line as plans write it."""

SLACK_MIN = 0.002


def exceeds(amount: float, limit: float | None) -> bool:
    """For weights and volumes, which have no tolerance beyond rounding."""
    return limit is not None and amount > limit + 1e-9 * max(limit, 1.0)


def differs(minutes: float, wanted: float) -> bool:
    return abs(minutes - wanted) > SLACK_MIN


class Geometry:
    """Places and lengths are worked out in bulk and remembered, since large plans have many."""

    def __init__(self, scenario: Scenario, fleet: Fleet) -> None:
        self.scenario, self.fleet = scenario, fleet
        self.projection = Projection.of(scenario)
        self.on_plane = scenario.coordinates == "plane"
        self.slack_m = 0.02 if self.on_plane else 1.0
        self.wind_kmh = scenario.wind.speed_kmh if scenario.wind else 0.0
        self.sites = {site.id: site for site in scenario.sites}
        self.points = {site.id: site.point for site in scenario.sites}
        self._xy_of: dict[Point, Point] = {}
        self._length_of: dict[Path, float] = {}
        self.xy = dict(zip(self.sites, self.to_xy(list(self.points.values())), strict=True))
        offsets = {name: _offset(xy) for name, xy in self.xy.items()}
        self._by_offset = sorted(offsets, key=offsets.__getitem__)
        self._offsets = sorted(offsets.values())
        self._sites_at: dict[Point, list[Site]] = {}

    def to_xy(self, points: Sequence[Point]) -> Sequence[Point]:
        if self.on_plane:
            return points
        if new := list(set(points).difference(self._xy_of)):
            xs, ys = self.projection.to_xy(corners_of([new])).T.tolist()
            self._xy_of.update(zip(new, zip(xs, ys, strict=True), strict=True))
        return [self._xy_of[point] for point in points]

    def measure(self, paths: Sequence[Path]) -> list[float]:
        """True lengths: far from its middle, the plane stretches them."""
        if not paths:
            return []
        corners, sizes = corners_of(paths), np.array([len(path) for path in paths])
        if self.on_plane:
            segments_m = np.hypot(*np.diff(corners, axis=0).T)
        else:
            segments_m = WGS84.inv(*corners[:-1].T, *corners[1:].T)[2]
        segments_m, ends = np.append(segments_m, 0.0), np.cumsum(sizes)
        segments_m[ends - 1] = 0.0  # These lead from one path to the next.
        lengths_m: list[float] = np.add.reduceat(segments_m, ends - sizes).tolist()
        self._length_of.update(zip(paths, lengths_m, strict=True))
        return lengths_m

    def length_m(self, path: Path) -> float:
        known = self._length_of.get(path)
        return self.measure([path])[0] if known is None else known

    def cruise_min(self, path: Path, length_m: float, airspeed_kmh: float) -> float:
        """Piece by piece, at the speed over the ground. The wind must be below the airspeed."""
        wind = self.scenario.wind
        if wind is None or not wind.speed_kmh:
            return length_m * 60 / (1000 * airspeed_kmh)
        east, north = math.sin(math.radians(wind.from_deg)), math.cos(math.radians(wind.from_deg))
        lengths_m = [length_m]
        if len(path) > 2 and self.on_plane:
            lengths_m = list(map(math.dist, path, path[1:]))
        elif len(path) > 2:
            lengths_m = WGS84.line_lengths([it[0] for it in path], [it[1] for it in path])
        minutes = 0.0
        for metres, ((x, y), (to_x, to_y)) in zip(
            lengths_m, pairwise(self.to_xy(path)), strict=False
        ):
            if metres:
                tail = wind.speed_kmh * ((x - to_x) * east + (y - to_y) * north) / metres
                cross_squared = wind.speed_kmh**2 - tail**2
                minutes += 0.06 * metres / (tail + math.sqrt(airspeed_kmh**2 - cross_squared))
        return minutes

    def bow(self, length_m: float) -> float:
        """How far a line that is straight in degrees can lie from one that is straight here."""
        if self.projection.centre is None:
            return 0.0
        slant = 1 + abs(math.tan(math.radians(self.projection.centre[1])))
        return length_m**2 * slant / (8 * EARTH_RADIUS_M)

    def same_place(self, first: Point, second: Point) -> bool:
        return math.dist(first, second) <= self.slack_m

    def is_at(self, point: Point, site_id: str) -> bool:
        return math.dist(point, self.xy[site_id]) <= self.slack_m

    def sites_at(self, point: Point) -> list[Site]:
        if (sites := self._sites_at.get(point)) is None:
            offset, margin = _offset(point), 1.01 * self.slack_m
            first = bisect_left(self._offsets, offset - margin)
            near = self._by_offset[first : bisect_right(self._offsets, offset + margin, first)]
            sites = [self.sites[name] for name in near if self.is_at(point, name)]
            self._sites_at[point] = sites
        return sites

    def clock(self, minutes: float) -> str:
        return self.scenario.clock(minutes, seconds=True)


def corners_of(paths: Iterable[Sequence[Point]]) -> Floats:
    numbers = chain.from_iterable(chain.from_iterable(paths))
    return np.fromiter(numbers, np.float64).reshape(-1, 2)


def _offset(point: Point) -> float:
    """How far along a slanted axis it lies. Few sites share that, even on a grid of streets."""
    return 0.8775825619 * point[0] + 0.4794255386 * point[1]
