"""A population map: cells in the scenario's coordinates, each with its density."""

import contextlib
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import shapely
from numpy.typing import NDArray

from planner.geo.projection import WGS84, Floats

Shapes = NDArray[np.object_]
METRES_PER_DEGREE = 111_320.0
SORA_SIDE_M = 200.0


@dataclass(frozen=True)
class Grid:
    cells: Shapes
    people_per_km2: Floats
    on_plane: bool
    is_smoothed: bool = False

    @classmethod
    def of(cls, cells: Shapes, people: Floats, *, on_plane: bool) -> Self:
        """Cells with no count, or a negative one, are not known and are left out."""
        if (broken := ~shapely.is_valid(cells)).any():
            cells = cells.copy()
            cells[broken] = shapely.make_valid(cells[broken], method="structure")
        known = np.isfinite(people) & (people >= 0) & (shapely.area(cells) > 0)
        cells = cells[known]
        return cls(cells, people[known] / _areas_m2(cells, on_plane) * 1e6, on_plane)

    @property
    def unit_m(self) -> float:
        return 1.0 if self.on_plane else METRES_PER_DEGREE

    def typical_side_m(self) -> float:
        return float(np.sqrt(np.median(_areas_m2(self.cells[:1000], self.on_plane))))

    def smoothed(self) -> Self:
        """Fine cells take the mean density of their block, of about 200 by 200 m.

        Ground that is not known has no part in a mean, and stays unknown.
        """
        areas_m2 = _areas_m2(self.cells, self.on_plane)
        densities = self.people_per_km2.copy()
        if (fine := areas_m2 < SORA_SIDE_M**2).any():
            low, high = np.split(shapely.bounds(self.cells[fine]), 2, axis=1)
            side = np.median(high - low, axis=0)
            narrowing = 1.0 if self.on_plane else np.cos(np.radians(np.median(low[:, 1])))
            across = np.round(SORA_SIDE_M / (side * self.unit_m * (narrowing, 1.0))).clip(1)
            # Whole cells to a block, counted from the origin, so that it is the same for any day.
            blocks = np.floor(((low + high) / 2 / side + 0.25) / across)
            block = np.unique(blocks, axis=0, return_inverse=True)[1].ravel()
            people = np.bincount(block, densities[fine] * areas_m2[fine])
            densities[fine] = (people / np.bincount(block, areas_m2[fine]))[block]
        return replace(self, people_per_km2=densities, is_smoothed=True)

    def union(self, chosen: NDArray[np.intp]) -> shapely.Geometry:
        """Cells that share their corners, as a grid's do, can be joined many times faster."""
        step = 0.001 / self.unit_m
        cells = shapely.transform(self.cells[chosen], lambda xy: np.round(xy / step) * step)
        with contextlib.suppress(shapely.errors.GEOSException):
            if (joined := shapely.coverage_union_all(cells)).is_valid:
                return joined
        return shapely.union_all(self.cells[chosen])


def _areas_m2(cells: Shapes, on_plane: bool) -> Floats:
    if on_plane:
        return np.asarray(shapely.area(cells))
    lat = np.radians(shapely.bounds(cells)[:, 1::2].mean(axis=1))
    # The area of a square radian of the ellipsoid at that latitude.
    scale = WGS84.b**2 * np.cos(lat) / (1 - WGS84.es * np.sin(lat) ** 2) ** 2
    return np.asarray(shapely.area(cells) * np.radians(1) ** 2 * scale)
