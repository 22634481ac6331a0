"""The ways that a flight can choose from: the shortest, and those round timed zones."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planner.geo.airspace.layer import Courses, Layer, Places, walls_of
from planner.geo.airspace.obstacles import Obstacles
from planner.geo.airspace.options import Options
from planner.geo.airspace.sight import NO_WALL, mark_crossings, next_wall
from planner.geo.airspace.timetables import PERMANENT, from_words
from planner.geo.dijkstra import Indices
from planner.geo.flights import SHORTEST
from planner.geo.projection import Floats
from planner.geo.wind import Measure
from planner.model import Point

# Each layer is a graph of its own, so an airspace with many corners gets few of them.
_CORNERS_IN_ALL_LAYERS = 80_000
_FEWEST_LAYERS, _MOST_LAYERS = 3, 128


class Way(NamedTuple):
    length_m: float
    groups: int
    """The timed zones that it meets."""
    turns: Floats


class Detours:
    def __init__(self, obstacles: Obstacles, measure: Measure) -> None:
        self.obstacles, self._measure = obstacles, measure
        most = _CORNERS_IN_ALL_LAYERS // len(obstacles.corners)
        timetables = obstacles.timetables
        self._sets, self.complete = timetables.sets_to_avoid(
            min(max(most, _FEWEST_LAYERS), _MOST_LAYERS)
        )
        every_group = (2 << max(timetables.group_of)) - 1
        self._all_walls = walls_of(obstacles, every_group)
        self._timed_walls = walls_of(obstacles, every_group & ~PERMANENT)
        self._layers: dict[int, Layer] = {}

    def affected(
        self, origins: Places, targets: Places, block: slice, *, from_diagonal: bool
    ) -> tuple[Indices, Indices]:
        """The rows and columns of the pairs whose straight line meets or lies in a zone."""
        rows = np.arange(block.start, block.stop, dtype=np.int32)
        firsts = rows if from_diagonal else np.zeros_like(rows)
        marks = np.logical_or.outer(origins.cover[block].any(axis=1), targets.cover.any(axis=1))
        mark_crossings(self._all_walls, origins.xy[block], targets.xy, firsts, marks)
        row, column = np.divmod(np.flatnonzero(marks).astype(np.int32), marks.shape[1])
        return rows[row], column

    def measure(
        self, origins: Places, targets: Places, rows: Indices, columns: Indices, options: Options
    ) -> tuple[Courses, Indices]:
        """The shortest way and the first option for each pair."""
        over_ground = options.over_ground
        shortest = self._layer(0).ways(origins, targets, rows, columns, over_ground=over_ground)
        first_option = np.full(len(rows), SHORTEST, dtype=np.int32)
        [timed] = np.nonzero(shortest.groups.any(axis=1) & np.isfinite(shortest.length_m))
        if not len(timed):
            return shortest, first_option

        found = {0: (np.arange(len(timed)), Courses._make(column[timed] for column in shortest))}
        for groups in self._sets:
            shut, wanted = self.obstacles.timetables.to_words(groups), np.ones(len(timed), bool)
            for fewer, (pairs, ways) in found.items():
                if not fewer & ~groups:  # The best way round fewer zones may do here as well.
                    settled = ~(ways.groups & shut).any(axis=1) | np.isinf(ways.length_m)
                    wanted[pairs[settled]] = False
            if wanted.any():
                [pairs] = np.nonzero(wanted)
                chosen = rows[timed[pairs]], columns[timed[pairs]]
                found[groups] = (
                    pairs,
                    self._layer(groups).ways(origins, targets, *chosen, over_ground=over_ground),
                )
        first_option[timed], shortest.length_m[timed] = options.add(list(found.values()))
        return shortest, first_option

    def is_clear(self, start: Point, end: Point) -> bool:
        """Whether the straight line meets no zone's rim."""
        return next_wall(self._all_walls, NO_WALL, *start, *end) < 0

    def ways(self, ends: Places) -> Iterator[Way]:
        """All ways between two places, found from either end. The shortest comes first."""
        for origin, target in ((0, 1), (1, 0)):
            shortest = self._way(0, ends, origin, target)
            yield shortest
            for groups in self._sets:
                if groups & shortest.groups:
                    yield self._way(groups, ends, origin, target)

    def _way(self, groups: int, ends: Places, origin: int, target: int) -> Way:
        ways, turns = self._layer(groups).trace(ends, origin, target)
        return Way(ways.length_m[0], from_words(ways.groups[0]), turns[::-1] if origin else turns)

    def _layer(self, timed_groups: int) -> Layer:
        if timed_groups not in self._layers:
            self._layers[timed_groups] = Layer(
                self.obstacles, timed_groups | PERMANENT, self._timed_walls, self._measure
            )
        return self._layers[timed_groups]
