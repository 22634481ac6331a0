"""Flights in wind. A flight's *air length* is its airspeed times its cruising time.

It is a length on a plane stretched along the wind, less the difference between the *tailwind
gains* of its ends. The gains are the same whichever way is taken, so the quickest way round the
zones is the shortest on that plane, in both directions.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from planner.geo.blocks import for_each_block
from planner.geo.projection import Floats, Projection
from planner.model import Wind


def wind_vector_kmh(wind: Wind) -> Floats:
    """East and north: where the air goes."""
    angle = math.radians(wind.from_deg)
    return -wind.speed_kmh * np.array([math.sin(angle), math.cos(angle)])


def ground_speeds_kmh(wind: Wind | None, airspeed_kmh: float, line_xy: ArrayLike) -> Floats:
    """For each straight piece of a line on the local plane."""
    pieces = np.diff(np.asarray(line_xy, dtype=np.float64), axis=0)
    if wind is None:
        return np.full(len(pieces), airspeed_kmh)
    tail = pieces @ wind_vector_kmh(wind) / np.maximum(np.hypot(*pieces.T), 1e-12)
    return np.asarray(tail + np.sqrt((airspeed_kmh**2 - wind.speed_kmh**2 + tail**2).clip(0)))


class StretchedPlane:
    """Measures as a `Projection` does, but gives the mean of the air lengths there and back."""

    def __init__(self, projection: Projection, wind: Wind, airspeed_kmh: float) -> None:
        self._projection = projection
        self._stretch = 1 / (1 - (wind.speed_kmh / airspeed_kmh) ** 2)
        self._gain_per_m = wind_vector_kmh(wind) / airspeed_kmh * self._stretch

    def gain_m(self, xy: ArrayLike) -> Floats:
        east, north = np.asarray(xy, dtype=np.float64).reshape(-1, 2).T
        return np.asarray(east * self._gain_per_m[0] + north * self._gain_per_m[1])

    def to_space(self, xy: ArrayLike) -> Floats:
        """The projection's columns, and then the gain."""
        return np.column_stack([self._projection.to_space(xy), self.gain_m(xy)])

    def ground_m(self, first: Floats, second: Floats) -> Floats:
        return self._projection.metres(first[:, :-1], second[:, :-1])

    def ground_between_all(self, first: Floats, second: Floats) -> Floats:
        return self._projection.metres_between_all(first[:, :-1], second[:, :-1])

    def metres(self, first: Floats, second: Floats) -> Floats:
        return self._stretched(self.ground_m(first, second), first[:, -1] - second[:, -1])

    def metres_between_all(self, first: Floats, second: Floats) -> Floats:
        metres = self.ground_between_all(first, second)

        def fill(rows: slice) -> None:
            metres[rows] = self._stretched(metres[rows], first[rows, -1:] - second[:, -1])

        for_each_block(fill, len(first), len(second))
        return metres

    def _stretched(self, ground_m: Floats, gain_m: Floats) -> Floats:
        return np.asarray(np.sqrt(self._stretch * ground_m**2 + gain_m**2))


Measure = Projection | StretchedPlane
