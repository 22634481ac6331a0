"""Means over the days with their intervals, and where a trend over the volume crosses zero."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

Floats = NDArray[np.float64]

CONFIDENCE = 0.95
LEAST_DAYS_FOR_TREND = 4
_ROUNDING = 1e-6


class Interval(NamedTuple):
    mean: float
    margin: float
    """Infinite for one day."""

    @property
    def low(self) -> float:
        return self.mean - self.margin

    @property
    def high(self) -> float:
        return self.mean + self.margin

    @property
    def is_positive(self) -> bool:
        """Beyond the noise."""
        return self.low > _ROUNDING


def mean_of(values: Floats, seed_variance: float = 0.0) -> Interval:
    """Student's interval. The days' variance holds the seeds', so it is never taken to be less."""
    if (days := len(values)) < 2:
        return Interval(float(values.mean()), math.inf)
    variance = max(float(values.var(ddof=1)), seed_variance)
    return Interval(float(values.mean()), _quantile(days - 1) * math.sqrt(variance / days))


class Trend(NamedTuple):
    """A straight line through the savings against the volume, within the volumes studied."""

    volumes: Floats
    """Each whole number from the least to the greatest."""
    savings: Floats
    margins: Floats
    rises: bool
    """Beyond the noise."""

    @property
    def break_even(self) -> float:
        """Where a rising line crosses zero. It may lie outside the volumes studied."""
        slope = (self.savings[-1] - self.savings[0]) / (self.volumes[-1] - self.volumes[0])
        return float(self.volumes[0] - self.savings[0] / slope)

    @property
    def gaining(self) -> Floats:
        """The volumes with a saving beyond the noise."""
        return self.volumes[self.savings > self.margins]

    @property
    def losing(self) -> Floats:
        return self.volumes[self.savings < -self.margins]


def trend_of(volumes: Floats, savings: Floats, seed_variance: float = 0.0) -> Trend | None:
    """Least squares, with the confidence band of the line."""
    if (days := len(volumes)) < LEAST_DAYS_FOR_TREND or volumes.min() == volumes.max():
        return None
    offsets = volumes - volumes.mean()
    squares = float(offsets @ offsets)
    slope = float(offsets @ savings) / squares
    residuals = savings - savings.mean() - slope * offsets
    variance = max(float(residuals @ residuals) / (days - 2), seed_variance)
    reach = _quantile(days - 2) * math.sqrt(variance)
    grid = np.arange(volumes.min(), volumes.max() + 1)
    away = grid - volumes.mean()
    margins = reach * np.sqrt(1 / days + away**2 / squares) + _ROUNDING
    rises = slope > reach / math.sqrt(squares) + _ROUNDING
    return Trend(grid, savings.mean() + slope * away, margins, rises)


def _quantile(degrees_of_freedom: int) -> float:
    return float(stdtrit(degrees_of_freedom, (1 + CONFIDENCE) / 2))
