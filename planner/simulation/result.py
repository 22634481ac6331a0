"""What the replays of a plan came to. A share is a fraction of the runs."""

from dataclasses import asdict, dataclass, field
from statistics import fmean
from typing import Any, Self

import numpy as np

from planner.geo.projection import Floats
from planner.model import Point

FRAGILE_SHARE = 0.05
"""What fails in more of the runs than this is fragile."""


@dataclass(frozen=True)
class Range:
    planned: float
    mean: float
    p5: float
    p50: float
    p95: float

    @classmethod
    def of(cls, planned: float, minutes: Floats) -> Self:
        return cls(planned, float(minutes.mean()), *np.percentile(minutes, (5, 50, 95)).tolist())


@dataclass(frozen=True)
class VehicleResult:
    vehicle: str
    departure_min: float
    finish_min: Range
    overtime_share: float
    """It is home after its shift, or after its longest duty."""

    @property
    def is_fragile(self) -> bool:
        return self.overtime_share > FRAGILE_SHARE


@dataclass(frozen=True)
class JobResult:
    job: str
    vehicle: str
    place: Point
    """Where it has to be on time."""
    start_min: Range
    on_time_share: float
    mean_late_min: float

    @property
    def is_fragile(self) -> bool:
        return self.on_time_share < 1 - FRAGILE_SHARE


@dataclass(frozen=True)
class SortieResult:
    vehicle: str
    planned_start_min: float
    jobs: list[str]
    flights: list[int]
    """By their places among the vehicle's activities."""
    reserve_breach_share: float
    flat_battery_share: float
    timed_zone_share: float
    zones: list[str]
    """Those that it meets in any run."""

    @property
    def risk(self) -> float:
        return max(self.reserve_breach_share, self.timed_zone_share)

    @property
    def is_fragile(self) -> bool:
        return self.risk > FRAGILE_SHARE


@dataclass(frozen=True)
class Result:
    runs: int
    seed: int
    spread: float
    safety_margin: float
    finish_min: Range
    all_on_time_share: float
    any_reserve_breach_share: float
    vehicles: list[VehicleResult]
    jobs: list[JobResult]
    sorties: list[SortieResult]
    finishes: Floats = field(compare=False)
    """Of each run."""

    @property
    def on_time_share(self) -> float:
        """Of all served jobs in all runs. A job that has no time to keep is on time."""
        return fmean([it.on_time_share for it in self.jobs] or [1.0])

    @property
    def reserve_breach_share(self) -> float:
        """Of all sorties in all runs."""
        return fmean([it.reserve_breach_share for it in self.sorties] or [0.0])

    @property
    def timed_zone_share(self) -> float:
        return fmean([it.timed_zone_share for it in self.sorties] or [0.0])

    def totals(self) -> dict[str, Any]:
        return {
            "safety_margin": self.safety_margin,
            "finish_min": asdict(self.finish_min),
            "on_time_share": self.on_time_share,
            "all_on_time_share": self.all_on_time_share,
            "reserve_breach_share": self.reserve_breach_share,
            "any_reserve_breach_share": self.any_reserve_breach_share,
            "timed_zone_share": self.timed_zone_share,
        }

    def to_dict(self) -> dict[str, Any]:
        lists = ("vehicles", "jobs", "sorties")
        return {
            "format": "skyhaul.simulation",
            "version": 1,
            **{name: getattr(self, name) for name in ("runs", "seed", "spread")},
            **self.totals(),
            **{name: list(map(asdict, getattr(self, name))) for name in lists},
        }
