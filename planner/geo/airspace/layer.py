"""Shortest ways round one set of zones, on the graph of the corners that see each other."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo import progress
from planner.geo.airspace import sight
from planner.geo.airspace.obstacles import Obstacles
from planner.geo.airspace.sight import Links, Trees, Walls, Ways
from planner.geo.airspace.timetables import Words, members
from planner.geo.dijkstra import Graph, Indices, Search, explore, for_each_row
from planner.geo.projection import Floats
from planner.geo.wind import Measure, StretchedPlane

_LINKS_EXPECTED = 32


class Places(NamedTuple):
    xy: Floats
    space: Floats
    """Their positions for measuring, from `to_space`."""
    cover: Words
    """The groups of zones that each lies in."""
    links: dict[int, Links]
    """For each layer that has asked, the corners that these places see."""


class Courses(NamedTuple):
    """The ways found for some pairs."""

    length_m: Floats
    groups: Words
    ground_m: Floats
    """The same as `length_m`, unless it was asked for in wind."""


def walls_of(obstacles: Obstacles, groups: int) -> Walls:
    walls = obstacles.walls[np.isin(obstacles.walls["group"], list(members(groups)))]
    reach_m = walls["reach"] - obstacles.graze_m
    return sight.index_walls(walls["start"], walls["end"], reach_m, walls["group"])


class Layer:
    """The airspace with the zones of `groups` shut and all others open."""

    def __init__(
        self, obstacles: Obstacles, groups: int, timed_walls: Walls, measure: Measure
    ) -> None:
        self.groups = groups
        self._shut = obstacles.timetables.to_words(groups)
        self._walls, self._timed_walls = walls_of(obstacles, groups), timed_walls
        self._measure, self._slack_m = measure, 2 * obstacles.graze_m
        corners = obstacles.corners[
            np.isin(obstacles.corners["group"], list(members(groups)))
            & ~self.shuts(obstacles.corner_cover)
        ]
        self._corners = sight.index_corners(corners["xy"], corners["normals"], corners["side"])
        self._space = measure.to_space(self._corners.xy)
        self._graph = _both_ways(self._see(self._corners.xy, self._space, among_corners=True))

    def shuts(self, groups: Words) -> NDArray[np.bool_]:
        """For each set of groups, whether one of them is shut here."""
        return np.asarray((groups & self._shut).any(axis=1))

    def ways(
        self,
        origins: Places,
        targets: Places,
        rows: Indices,
        columns: Indices,
        *,
        over_ground: bool,
    ) -> Courses:
        """The shortest way for each pair. `rows` must be sorted."""
        ways, trees = self._search(origins, targets, rows, columns)
        if not over_ground or not isinstance(self._measure, StretchedPlane):
            return Courses(ways.length_m, ways.groups, ways.length_m)
        source_of = np.cumsum(np.diff(rows, prepend=-1) > 0) - 1
        ground_m = np.where(np.isinf(ways.length_m), np.inf, 0.0)
        reached, corner = targets.space[columns], ways.last_corner.copy()
        [pairs] = np.nonzero(corner >= 0)
        while len(pairs):  # Back from the targets, a corner at a time.
            turn = self._space[corner[pairs]]
            ground_m[pairs] += self._measure.ground_m(reached[pairs], turn)
            reached[pairs], corner[pairs] = turn, trees.previous[source_of[pairs], corner[pairs]]
            pairs = pairs[corner[pairs] >= 0]
        ground_m += self._measure.ground_m(reached, origins.space[rows])
        return Courses(ways.length_m, ways.groups, ground_m)

    def trace(self, ends: Places, origin: int, target: int) -> tuple[Ways, Floats]:
        """One way, and the corners at which it turns."""
        rows, columns = np.array([[origin], [target]], dtype=np.int32)
        ways, trees = self._search(ends, ends, rows, columns)
        turns, corner = [], ways.last_corner[0]
        while corner >= 0:
            turns.append(corner)
            corner = trees.previous[0, corner]
        return ways, self._corners.xy[turns[::-1]]

    def _search(
        self, origins: Places, targets: Places, rows: Indices, columns: Indices
    ) -> tuple[Ways, Trees]:
        is_new = np.diff(rows, prepend=-1) > 0
        sources, source_of = rows[is_new], np.cumsum(is_new, dtype=np.int32) - 1
        cover = origins.cover.take(rows, axis=0) | targets.cover.take(columns, axis=0)
        straight_m = self._measure.metres(
            origins.space.take(rows, axis=0), targets.space.take(columns, axis=0)
        )
        straight_m[self.shuts(cover)] = np.inf
        ways = Ways(straight_m, np.full(len(rows), -1, dtype=np.int32), cover)
        trees = self._trees(self._links(origins), sources)
        sight.find_ways(
            self._walls,
            self._timed_walls,
            self._corners.xy,
            origins.xy[sources],
            trees,
            targets.xy,
            self._links(targets),
            source_of,
            columns,
            ways,
        )
        return ways, trees

    def _links(self, places: Places) -> Links:
        if self.groups not in places.links:
            places.links[self.groups] = self._see(places.xy, places.space, among_corners=False)
        return places.links[self.groups]

    def _see(self, xy: Floats, space: Floats, *, among_corners: bool) -> Links:
        start = np.zeros(len(xy) + 1, dtype=np.int32)
        seen, count = np.empty(0, dtype=np.int32), _LINKS_EXPECTED * len(xy) + 100_000
        while count > len(seen):
            seen = np.empty(count, dtype=np.int32)
            count = sight.find_links(
                self._walls, self._corners, xy, among_corners, self._slack_m, start, seen
            )
        seen = seen[:count].copy()
        places = np.repeat(space, np.diff(start), axis=0)
        return Links(start, seen, self._measure.metres(places, self._space[seen]))

    def _trees(self, links: Links, sources: Indices) -> Trees:
        shape = len(sources), len(self._space)
        trees = Trees(np.empty(shape), np.empty(shape, dtype=np.int32))
        every_corner = np.ones(len(self._space), dtype=np.bool_)

        def fill(row: int, search: Search) -> None:
            seen = slice(links.start[sources[row]], links.start[sources[row] + 1])
            seeds = links.corner[seen], links.length_m[seen]
            explore(self._graph, *seeds, every_corner, np.inf, search)
            trees.length_m[row], trees.previous[row] = search.cost, search.arrived_by

        with progress.unreported():
            for_each_row(self._graph, len(sources), fill)
        return trees


def _both_ways(links: Links) -> Graph:
    """Each arc is named after the corner that it leaves."""
    corners = len(links.start) - 1
    first = np.repeat(np.arange(corners, dtype=np.int32), np.diff(links.start))
    tails, heads = np.append(first, links.corner), np.append(links.corner, first)
    return Graph.of(corners, tails, heads, np.tile(links.length_m, 2), tails)
