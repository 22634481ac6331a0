"""Driving without streets: as the crow flies, on a grid, or by the user's own matrix."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.distance import cdist

from planner.geo.ground.base import Ground, Line, metres_per_min
from planner.geo.projection import ARCS_HOLD_M, Floats, arc_m, geodesic_m, in_space, row_blocks
from planner.model import InputError, Scenario, Site


class EuclideanGround(Ground):
    def __init__(self, scenario: Scenario, sites: Sequence[Site]) -> None:
        super().__init__(sites, on_plane=scenario.coordinates == "plane")
        if scenario.truck.speed_kmh is None:
            raise InputError.at("truck.speed_kmh", "The truck has no speed. Give one.")
        self._space = self._positions()
        self.minutes, speed = np.empty((len(sites),) * 2), metres_per_min(scenario.truck.speed_kmh)
        for rows in row_blocks(len(sites), len(sites)):
            metres = self._metres(rows)
            if not self.on_plane and (far := metres > ARCS_HOLD_M).any():
                origins, targets = np.nonzero(far)
                metres[far] = self._true_metres(self.points[rows][origins], self.points[targets])
            np.divide(metres, speed, out=self.minutes[rows])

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


class MatrixGround(Ground):
    def __init__(self, scenario: Scenario, sites: Sequence[Site]) -> None:
        super().__init__(sites, on_plane=scenario.coordinates == "plane")
        position = {site.id: index for index, site in enumerate(scenario.sites)}
        chosen = np.array([position[site.id] for site in sites], dtype=np.intp)
        matrix = np.array(scenario.truck.matrix_min, dtype=np.float64, ndmin=2)
        np.fill_diagonal(matrix, 0.0)
        self.minutes = matrix[np.ix_(chosen, chosen)]

    def _line(self, origin: int, target: int) -> Line:
        return self._straight(origin, target)
