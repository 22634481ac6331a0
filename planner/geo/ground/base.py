"""What every way of driving offers: minutes and metres between sites, and the lines driven."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.projection import WGS84, Floats, as_points, moved
from planner.model import Point, Site


class Line(NamedTuple):
    points: Sequence[Point]
    effort: Sequence[float] | None = None
    """For each segment, something in proportion to its time. Without it the speed is even."""


class Tables(NamedTuple):
    """[from, to], along the same lines; infinite where there is no way."""

    minutes: Floats
    metres: NDArray[np.float32]

    @classmethod
    def empty(cls, rows: int, columns: int) -> "Tables":
        return cls(np.empty((rows, columns)), np.empty((rows, columns), dtype=np.float32))

    def cut_off(self, sites: list[int]) -> None:
        for table in self:
            table[sites, :] = table[:, sites] = np.inf


class Ground(ABC):
    """Driving between some sites, which are known by their position in the list.

    The tables are worked out when one is first read, and are the reader's own to change.
    """

    def __init__(self, sites: Sequence[Site], *, on_plane: bool = False) -> None:
        self.places = [site.point for site in sites]
        self.points = np.array(self.places, dtype=np.float64).reshape(-1, 2)
        self.on_plane = on_plane
        self.unreachable: dict[int, str] = {}
        """Why a site can't be driven to. Its row and column are infinite."""
        self._known_tables: Tables | None = None

    @property
    def minutes(self) -> Floats:
        return self._tables().minutes

    @property
    def metres(self) -> NDArray[np.float32]:
        return self._tables().metres

    def _tables(self) -> Tables:
        # Not a cached_property, whose lock in Python 3.11 would hold up every other day's table.
        if self._known_tables is None:
            self._known_tables = self._all_legs()
        return self._known_tables

    @abstractmethod
    def _all_legs(self) -> Tables: ...

    @abstractmethod
    def _line(self, origin: int, target: int) -> Line:
        """From the site itself to the site itself. Points may repeat."""

    def leg_minutes(self, origin: int, target: int) -> float:
        return float(self.minutes[origin, target])

    def path(self, origin: int, target: int) -> list[Point]:
        """The line driven, with at least its two ends."""
        return without_repeats(self._line(origin, target).points)

    def pieces(self, origin: int, target: int, halts: int) -> list[tuple[list[Point], float]]:
        """The leg cut into `halts + 1` pieces of equal length, each with its minutes."""
        line, minutes = self._line(origin, target), self.leg_minutes(origin, target)
        corners, points = line.points, np.array(line.points, dtype=np.float64)
        lengths = self._segment_metres(points)
        along = np.concatenate([[0.0], np.cumsum(lengths)])
        if along[-1] == 0:
            return [([corners[0], corners[-1]], minutes / (halts + 1)) for _ in range(halts + 1)]

        cuts = along[-1] * np.arange(1, halts + 1) / (halts + 1)
        segments = np.searchsorted(along, cuts, side="right") - 1
        shares = (cuts - along[segments]) / lengths[segments]
        stops = self._between(points[segments], points[segments + 1], shares)
        ends, firsts = [corners[0], *as_points(stops), corners[-1]], [0, *(segments + 1), -1]

        effort = along if line.effort is None else np.concatenate([[0.0], np.cumsum(line.effort)])
        spent = np.diff([0.0, *np.interp(cuts, along, effort), effort[-1]]) / effort[-1]
        return [
            (
                without_repeats([ends[k], *corners[firsts[k] : firsts[k + 1]], ends[k + 1]]),
                float(minutes * spent[k]),
            )
            for k in range(halts + 1)
        ]

    def _straight(self, origin: int, target: int) -> Line:
        return Line([self.places[origin], self.places[target]])

    def _segment_metres(self, points: Floats) -> Floats:
        if self.on_plane:
            return np.hypot(*np.diff(points, axis=0).T)
        return np.asarray(WGS84.line_lengths(*points.T))

    def _between(self, starts: Floats, ends: Floats, shares: Floats) -> Floats:
        if self.on_plane:
            return starts + (ends - starts) * shares[:, None]
        bearings, _, metres = WGS84.inv(*starts.T, *ends.T)
        return moved(starts, bearings, metres * shares)


def metres_per_min(speed_kmh: float) -> float:
    return speed_kmh * 1000 / 60


def without_repeats(points: Sequence[Point]) -> list[Point]:
    kept = [point for point, _ in groupby(points)]
    return kept if len(kept) > 1 else kept * 2
