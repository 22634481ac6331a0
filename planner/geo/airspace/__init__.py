"""Quickest flights round no-fly zones."""

import math
from collections.abc import Callable

import numpy as np
import shapely
from numpy.typing import ArrayLike

from planner.geo import progress
from planner.geo.airspace.detours import Detours, Way
from planner.geo.airspace.directions import Directions, GroundLengths
from planner.geo.airspace.layer import Places
from planner.geo.airspace.obstacles import Obstacles
from planner.geo.airspace.options import Options
from planner.geo.airspace.timetables import Timetables, from_words
from planner.geo.blocks import for_each_block
from planner.geo.dijkstra import Indices
from planner.geo.flights import SHORTEST, FlightTable
from planner.geo.outlines import outline_of, subdivided
from planner.geo.projection import EARTH_RADIUS_M, Floats, Projection, as_points
from planner.geo.wind import Measure, StretchedPlane
from planner.model import Drone, Point, Scenario, Zone

__all__ = ["Airspace"]

_GRAZE_ON_EARTH_M, _GRAZE_ON_PLANE_M = 0.05, 1e-4
_SAME_LENGTH_M = 1e-6
_STRAY_M = 0.2
_STRAIGHT_SHARE = 0.2  # Of the work on a table with zones.
_CELLS_AT_ONCE, _CELLS_PER_PAIR = 2**22, 16


class Airspace:
    """A scenario's zones, widened by the clearance of `drone`, or else of the scenario's drones.

    In wind, a table's lengths are that drone's air lengths, and hold for one direction.
    There is no way from or to a place inside a permanent zone, not even to the place itself.
    """

    def __init__(
        self, scenario: Scenario, projection: Projection, drone: Drone | None = None
    ) -> None:
        self.projection = projection
        drone, wind = drone or scenario.drone, scenario.wind
        self._stretched = None
        if wind and wind.speed_kmh and drone.speed_kmh and drone.can_fly_in(wind):
            self._stretched = StretchedPlane(projection, wind, drone.speed_kmh)
        self._measure: Measure = self._stretched or projection
        outlined = [
            (zone, outline)
            for zone in scenario.zones
            if zone.active != () and (outline := outline_of(zone, drone.clearance_m, projection))
        ]
        self._zones = [zone for zone, _ in outlined]
        self._cores = np.array([outline.core for _, outline in outlined], dtype=object)
        self._reaches_m = np.array([outline.reach_m for _, outline in outlined])
        self._timetables = Timetables(self._zones)
        self._detours = None
        self._site_xy: dict[Point, Point] = {}
        self._stray_per_m2 = _stray_per_m2(projection)
        if outlined:
            points = [site.point for site in scenario.sites]
            sites_xy = projection.to_xy(points)
            self._site_xy = dict(zip(points, as_points(sites_xy), strict=True))
            obstacles = Obstacles(
                [outline for _, outline in outlined],
                self._timetables,
                sites_xy,
                _GRAZE_ON_EARTH_M if projection.centre else _GRAZE_ON_PLANE_M,
            )
            self._detours = Detours(obstacles, self._measure)

    @property
    def complete(self) -> bool:
        """Whether a table's options hold the shortest allowed way for every time of flight.

        With very many different timetables they don't: all are allowed, but a proof of
        optimality can't rest on them.
        """
        return self._detours is None or self._detours.complete

    def table(self, origins_xy: ArrayLike, targets_xy: ArrayLike) -> FlightTable:
        """Flights from every origin to every target."""
        table, _ = self._undirected(origins_xy, targets_xy)
        directions = self._directions(table, origins_xy, targets_xy)
        return directions.outward() if directions else table

    def both_ways(
        self, origins_xy: ArrayLike, targets_xy: ArrayLike
    ) -> tuple[FlightTable, FlightTable]:
        """The flights there, and those back, both [origin, target]. In still air they are one."""
        table, _ = self._undirected(origins_xy, targets_xy)
        directions = self._directions(table, origins_xy, targets_xy)
        return directions.both() if directions else (table, table)

    def with_ground_lengths(
        self, origins_xy: ArrayLike, targets_xy: ArrayLike
    ) -> tuple[FlightTable, FlightTable, GroundLengths]:
        """As `both_ways`, with the lengths over the ground, which in wind are not the tables'."""
        table, ground = self._undirected(origins_xy, targets_xy, over_ground=True)
        if (directions := self._directions(table, origins_xy, targets_xy)) is None:
            return table, table, ground
        return *directions.both(), directions.over_ground(ground)

    def paired(self, origins_xy: ArrayLike, targets_xy: ArrayLike) -> FlightTable:
        """A table of one column: row i is the flight from origin i to target i."""
        origins, targets = self._places(origins_xy), self._places(targets_xy)
        options = Options(self._timetables)
        length_m = self._measure.metres(origins.space, targets.space)
        first_option = np.full(len(length_m), SHORTEST, dtype=np.int32)
        if detours := self._detours:

            def measure(block: slice) -> None:
                rows = np.arange(block.start, block.stop, dtype=np.int32)
                ways, first_option[block] = detours.measure(origins, targets, rows, rows, options)
                length_m[block] = ways.length_m

            _measure_in_blocks(measure, detours, len(length_m), 1)
        columns = length_m.reshape(-1, 1), first_option.reshape(-1, 1)
        table = options.table(*columns, origins.cover, targets.cover)
        if self._stretched is None:
            return table
        gains_m = (self._stretched.gain_m(ends.xy)[:, None] for ends in (origins, targets))
        return Directions(table, *gains_m).outward()

    def path(self, table: FlightTable, origin: Point, target: Point, option: int) -> list[Point]:
        """The line of one of the table's ways. In wind, `origin` must be where it takes off."""
        if self._detours is None:
            return [origin, target]
        start, end = (
            self._site_xy.get(point) or as_points(self.projection.to_xy(point))[0]
            for point in (origin, target)
        )
        if not self._detours.is_clear(start, end):
            way = self._find_way(self._detours, self._places([start, end]), table, option)
            line = np.vstack([start, way.turns, end])
        elif self._stray_per_m2 * math.dist(start, end) ** 2 > _STRAY_M:
            line = np.array([start, end])
        else:
            return [origin, target]
        return [origin, *self.projection.to_points(self._densified(line)[1:-1]), target]

    def zones_at(self, point: Point) -> list[Zone]:
        """The zones, permanent or timed, in which or in whose clearance the point lies."""
        place = self._places(self.projection.to_xy(point))
        if not (groups := from_words(place.cover[0])):
            return []
        near = shapely.dwithin(self._cores, shapely.Point(place.xy[0]), self._reaches_m)
        group_of = self._timetables.group_of
        return [self._zones[k] for k in np.flatnonzero(near) if groups >> group_of[k] & 1]

    def _places(self, xy: ArrayLike) -> Places:
        pairs = np.array(xy, dtype=np.float64, order="C").reshape(-1, 2)
        cover = np.zeros((len(pairs), 1), dtype=np.uint64)
        if self._detours:
            cover = self._detours.obstacles.cover(pairs)
        return Places(pairs, self._measure.to_space(pairs), cover, {})

    def _undirected(
        self, origins_xy: ArrayLike, targets_xy: ArrayLike, *, over_ground: bool = False
    ) -> tuple[FlightTable, GroundLengths]:
        origins, targets = self._places(origins_xy), self._places(targets_xy)
        options = Options(self._timetables, over_ground=over_ground and bool(self._stretched))
        if len(origins.xy) > len(targets.xy):  # Each row costs a search of the graph.
            length_m, ground_m, first_option = self._grid(targets, origins, options)
            length_m, ground_m, first_option = length_m.T, ground_m.T, _transposed(first_option)
        else:
            length_m, ground_m, first_option = self._grid(origins, targets, options)
        table = options.table(length_m, first_option, origins.cover, targets.cover)
        if not options.over_ground:
            return table, GroundLengths(table.length_m, table.option_length_m)
        ground_m = np.ascontiguousarray(ground_m)
        return table, GroundLengths(ground_m, np.asarray(options.ground_lengths))

    def _directions(
        self, table: FlightTable, origins_xy: ArrayLike, targets_xy: ArrayLike
    ) -> Directions | None:
        if (plane := self._stretched) is None:
            return None
        return Directions(table, plane.gain_m(origins_xy)[:, None], plane.gain_m(targets_xy))

    def _grid(
        self, origins: Places, targets: Places, options: Options
    ) -> tuple[Floats, Floats, Indices]:
        """Straight lengths for all pairs, then the detours of those that a zone may affect."""
        with progress.part(0, _STRAIGHT_SHARE if self._detours else 1):
            length_m = ground_m = self._measure.metres_between_all(origins.space, targets.space)
        if self._stretched and options.over_ground:
            ground_m = self._stretched.ground_between_all(origins.space, targets.space)
        first_option = np.zeros(length_m.shape, dtype=np.int32)
        if (detours := self._detours) is None:
            return length_m, ground_m, first_option
        # Where the origins are also the first targets, a way serves for both directions.
        mirrored = np.array_equal(origins.xy, targets.xy[: len(origins.xy)])
        starts = targets if mirrored else origins  # So that what they see is worked out once.

        def measure(block: slice) -> None:
            rows, columns = detours.affected(origins, targets, block, from_diagonal=mirrored)
            if not len(rows):
                return
            (metres, _, over_m), firsts = detours.measure(starts, targets, rows, columns, options)
            back, timed = (columns < len(origins.xy)) & mirrored, firsts != SHORTEST
            length_m[rows, columns], length_m[columns[back], rows[back]] = metres, metres[back]
            if options.over_ground:
                ground_m[rows, columns], ground_m[columns[back], rows[back]] = over_m, over_m[back]
            # Pages that are never written take no memory.
            first_option[rows[timed], columns[timed]] = firsts[timed]
            first_option[columns[back & timed], rows[back & timed]] = firsts[back & timed]

        with progress.part(_STRAIGHT_SHARE, 1):
            _measure_in_blocks(measure, detours, len(origins.xy), len(targets.xy))
        return length_m, ground_m, first_option

    def _find_way(self, detours: Detours, ends: Places, table: FlightTable, option: int) -> Way:
        """Tables keep no lines. This finds the way again by its length and its closure."""
        length_m, closure = None, 0
        if option != SHORTEST:
            length_m, closure = table.option_length_m[option], table.option_closure[option]
            if self._stretched:
                length_m += np.diff(self._stretched.gain_m(ends.xy))[0]
        spans = slice(*table.closure_start[closure : closure + 2])
        shut_from, shut_until = table.closed_from[spans], table.closed_until[spans]

        misses = []
        for way in detours.ways(ends):
            length_m = way.length_m if length_m is None else length_m
            if length_m == math.inf:
                raise ValueError("There is no way between these places.")
            allowed = all(
                ((shut_from <= begin) & (end <= shut_until)).any()
                for begin, end in self._timetables.closure(way.groups)
            )
            error_m = abs(way.length_m - length_m)
            if allowed and error_m <= _SAME_LENGTH_M:
                return way
            misses.append((option != SHORTEST and not allowed, error_m, way))
        return min(misses, key=lambda miss: miss[:2])[2]

    def _densified(self, line: Floats) -> Floats:
        """Adds points to long segments near zones, so that no map draws them through one."""
        if self.projection.centre is None:
            return line
        stray_m = np.sum(np.diff(line, axis=0) ** 2, axis=1) * self._stray_per_m2
        pieces = np.ones(len(stray_m))
        for k in np.flatnonzero(stray_m > _STRAY_M):
            segment = shapely.LineString(line[k : k + 2])
            if shapely.dwithin(self._cores, segment, self._reaches_m + stray_m[k]).any():
                pieces[k] = min(math.ceil(math.sqrt(stray_m[k] / _STRAY_M)), 100)
        return subdivided(line, pieces)


def _measure_in_blocks(
    measure: Callable[[slice], None], detours: Detours, rows: int, columns: int
) -> None:
    cells_per_row = len(detours.obstacles.corners) + _CELLS_PER_PAIR * columns
    for_each_block(measure, rows, cells_per_row, _CELLS_AT_ONCE)


def _transposed(first_option: Indices) -> Indices:
    return first_option.T if first_option.any() else first_option.reshape(first_option.T.shape)


def _stray_per_m2(projection: Projection) -> float:
    """Times a segment's squared length, this bounds how far a map draws it from its true line."""
    if projection.centre is None:
        return 0.0
    return max(1.0, abs(math.tan(math.radians(projection.centre[1])))) / (7 * EARTH_RADIUS_M)
