"""Driving without streets: as the crow flies, on a grid, or by the user's own matrix."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.distance import cdist

from planner.geo.blocks import for_each_block
from planner.geo.ground.base import Ground, Line, Tables, metres_per_min
from planner.geo.projection import ARCS_HOLD_M, Floats, arc_m, geodesic_m, in_space
from planner.model import InputError, Scenario, Site


class EuclideanGround(Ground):
    def __init__(self, scenario: Scenario, sites: Sequence[Site], speed_kmh: float | None) -> None:
        super().__init__(sites, on_plane=scenario.coordinates == "plane")
        if speed_kmh is None:
            raise InputError.at("truck.speed_kmh", "The truck has no speed. Give one.")
        self._space, self._metres_per_min = self._positions(), metres_per_min(speed_kmh)

    def _all_legs(self) -> Tables:
        count = len(self.points)
        tables = Tables.empty(count, count)

        def fill(rows: slice) -> None:
            metres = self._metres(rows)
            if not self.on_plane and (far := metres > ARCS_HOLD_M).any():
                origins, targets = np.nonzero(far)
                metres[far] = self._true_metres(self.points[rows][origins], self.points[targets])
            np.divide(metres, self._metres_per_min, out=tables.minutes[rows])
            tables.metres[rows] = metres

        for_each_block(fill, count, count)
        return tables

    def _positions(self) -> Floats:
        return self.points if self.on_plane else in_space(self.points)

    def _metres(self, rows: slice) -> Floats:
        chord_m = cdist(self._space[rows], self._space)
        return chord_m if self.on_plane else arc_m(chord_m)

    def _true_metres(self, starts: Floats, ends: Floats) -> Floats:
        return geodesic_m(starts, ends)

    def _line(self, origin: int, target: int) -> Line:
        return self._straight(origin, target)


class ManhattanGround(EuclideanGround):
    """East or west first, then north or south."""

    def _positions(self) -> Floats:
        """Each site is turned round the Earth's axis onto one meridian."""
        return self.points if self.on_plane else in_space(self.points * (0, 1))

    def _metres(self, rows: slice) -> Floats:
        if self.on_plane:
            return cdist(self.points[rows], self.points, "cityblock")
        lon = np.radians(self.points[:, 0])
        on_unit_circle = np.column_stack([np.cos(lon), np.sin(lon)])
        across = self._space[rows, :1] * cdist(on_unit_circle[rows], on_unit_circle)
        return arc_m(across) + arc_m(cdist(self._space[rows], self._space))

    def _true_metres(self, starts: Floats, ends: Floats) -> Floats:
        turns = np.column_stack([ends[:, 0], starts[:, 1]])
        return geodesic_m(starts, turns) + geodesic_m(turns, ends)

    def _line(self, origin: int, target: int) -> Line:
        start, end = self.places[origin], self.places[target]
        return Line([start, (end[0], start[1]), end])


class MatrixGround(EuclideanGround):
    """Its lines are straight, and so are its lengths where the user gives none."""

    def __init__(self, scenario: Scenario, sites: Sequence[Site], _speed_kmh: float | None) -> None:
        super().__init__(scenario, sites, 1.0)
        position = {site.id: index for index, site in enumerate(scenario.sites)}
        self._chosen, self._truck = [position[site.id] for site in sites], scenario.truck

    def _all_legs(self) -> Tables:
        minutes = self._cells(self._truck.matrix_min or ())
        if (matrix_km := self._truck.matrix_km) is None:
            metres = super()._all_legs().metres
        else:
            metres = (1000 * self._cells(matrix_km)).astype(np.float32)
        no_road = np.isnan(minutes) | np.isnan(metres)
        minutes[no_road] = metres[no_road] = np.inf
        return Tables(minutes, metres)

    def _cells(self, matrix: Sequence[Sequence[float | None]]) -> Floats:
        """A null becomes NaN."""
        cells = np.empty((len(self._chosen),) * 2)
        for row, origin in enumerate(self._chosen):
            given = np.array(matrix[origin], dtype=np.float64)
            given[origin] = 0.0
            cells[row] = given[self._chosen]
        return cells
