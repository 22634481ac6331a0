"""A city's street network, as arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.projection import Floats, in_space
from planner.model import Point

# OpenStreetMap's `highway` values. Stored cities hold positions in this list: only append to it.
KINDS = (
    "motorway",
    "trunk",
    "primary",
    "secondary",
    "tertiary",
    "motorway_link",
    "trunk_link",
    "primary_link",
    "secondary_link",
    "tertiary_link",
    "unclassified",
    "residential",
    "living_street",
    "service",
    "road",
)
UNITS_PER_DEGREE = 10**7

# The type of each array in `Streets`, and the shape of one of its rows.
_LAYOUT = {
    "junctions": (np.int32, (2,)),
    "start": (np.int32, ()),
    "points": (np.int32, (2,)),
    "kind": (np.uint8, ()),
    "is_open": (np.bool_, (2,)),
    "limit_kmh": (np.float32, (2,)),
    "can_stop": (np.bool_, ()),
    "local_only": (np.bool_, ()),
    "signals": (np.float32, ()),
}


class Street(NamedTuple):
    """A stretch from one junction to the next. Pairs are (forward, backward)."""

    junctions: tuple[int, int]
    points: Sequence[Point]
    kind: str
    is_open: tuple[bool, bool] = (True, True)
    limit_kmh: tuple[float, float] = (0.0, 0.0)
    """0 where none is known."""
    can_stop: bool = True
    local_only: bool = False
    """Open to those who have business there, but no through road."""
    signals: float = 0.0
    """Its traffic lights; one at an end counts half."""


class Streets(NamedTuple):
    """The fields of `Street`, with a row for each."""

    junctions: NDArray[np.int32]
    start: NDArray[np.int32]
    """Street s has the points from start[s] up to start[s + 1]."""
    points: NDArray[np.int32]
    kind: NDArray[np.uint8]
    is_open: NDArray[np.bool_]
    limit_kmh: NDArray[np.float32]
    can_stop: NDArray[np.bool_]
    local_only: NDArray[np.bool_]
    signals: NDArray[np.float32]

    @classmethod
    def of(cls, streets: Sequence[Street]) -> "Streets":
        _, junctions = np.unique([street.junctions for street in streets], return_inverse=True)
        points = np.array([point for street in streets for point in street.points])
        return cls(
            junctions.reshape(-1, 2).astype(np.int32),
            np.cumsum([0, *(len(street.points) for street in streets)], dtype=np.int32),
            np.round(points * UNITS_PER_DEGREE).astype(np.int32),
            np.array([KINDS.index(street.kind) for street in streets], dtype=np.uint8),
            np.array([street.is_open for street in streets], dtype=np.bool_),
            np.array([street.limit_kmh for street in streets], dtype=np.float32),
            np.array([street.can_stop for street in streets], dtype=np.bool_),
            np.array([street.local_only for street in streets], dtype=np.bool_),
            np.array([street.signals for street in streets], dtype=np.float32),
        )

    def lon_lat(self) -> Floats:
        return self.points / UNITS_PER_DEGREE

    def street_of_point(self) -> NDArray[np.intp]:
        return np.repeat(np.arange(len(self.kind)), np.diff(self.start))

    def lengths_m(self) -> Floats:
        steps = np.linalg.norm(np.diff(in_space(self.lon_lat()), axis=0), axis=1)
        along = np.concatenate([[0.0], np.cumsum(steps)])
        return along[self.start[1:] - 1] - along[self.start[:-1]]

    def connected(self) -> "Streets":
        """The largest part in which a truck gets from anywhere to anywhere. It may be empty."""
        first, second = self._part_of_junction()[self.junctions.T]
        inside = first == second
        largest = np.bincount(first, self.lengths_m() * inside).argmax()
        return self._only(inside & (first == largest))

    def are_sound(self) -> bool:
        """Whether these are one connected network. Compiled code trusts their indices."""
        count = len(self.kind)
        rows = {"start": count + 1, "points": len(self.points)}
        for name, array in self._asdict().items():
            dtype, row = _LAYOUT[name]
            if array.dtype != dtype or array.shape != (rows.get(name, count), *row):
                return False
        return bool(
            count
            and (self.start[0], self.start[-1]) == (0, len(self.points))
            and (np.diff(self.start.astype(np.int64)) >= 2).all()
            and (np.abs(self.lon_lat()) <= (180, 90)).all()
            and self.kind.max() < len(KINDS)
            and ((self.limit_kmh == 0) | ((self.limit_kmh >= 1) & (self.limit_kmh < 1e4))).all()
            and ((self.signals >= 0) & (self.signals <= len(self.points))).all()
            and 0 <= self.junctions.min() <= self.junctions.max() < 2 * count
            and not self._part_of_junction().any()
        )

    def _part_of_junction(self) -> NDArray[np.int32]:
        from scipy.sparse import coo_array, csgraph  # Slow to import, and a summary needs none.

        arcs = np.vstack(
            [self.junctions[self.is_open[:, 0]], self.junctions[self.is_open[:, 1], ::-1]]
        )
        size = self.junctions.max() + 1
        graph = coo_array((np.ones(len(arcs)), tuple(arcs.T)), shape=(size, size))
        return csgraph.connected_components(graph, connection="strong")[1]

    def _only(self, kept: NDArray[np.bool_]) -> "Streets":
        _, junctions = np.unique(self.junctions[kept], return_inverse=True)
        return Streets(
            junctions.reshape(-1, 2).astype(np.int32),
            np.cumsum([0, *np.diff(self.start)[kept]], dtype=np.int32),
            self.points[kept[self.street_of_point()]],
            *(getattr(self, field)[kept] for field in Street._fields[2:]),
        )
