"""A seeded source of choices, places and times."""

import math
import random
from typing import Any, NamedTuple, TypeVar

from planner.geo.projection import WGS84
from planner.model import Point
from planner.model.clock import DAY_MIN, format_clock, parse_clock

Fields = dict[str, Any]
Option = TypeVar("Option")


class Region(NamedTuple):
    centre: Point | None
    """None on a plane."""
    reach_m: float = 6000.0
    city: str | None = None


REGIONS = (
    *4 * [Region(None)],
    Region(None, 60.0),
    Region((0.0, 0.0)),
    Region((180.0, -16.8)),
    Region((15.6, 78.2)),
    Region((-179.9, 84.0)),
    Region((-71.245, -29.91), 3000.0, "la-serena"),
)


class Sampler(random.Random):
    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self.region = self.choice(REGIONS)
        self.start = self.one_of("08:00", "08:00", "00:00", "23:30")
        self._used: list[Point] = []
        self._on_grid = self.one_of(0, 0.3, 1)

    def one_of(self, *options: Option) -> Option:
        return self.choice(options)

    def chance(self, share: float) -> bool:
        return self.random() < share

    def maybe(self, share: float, **fields: Any) -> Fields:
        return fields if self.chance(share) else {}

    def xy(self) -> Point:
        """Metres from the centre: often on a grid, and now and then on or by an earlier place."""
        reach_m = self.region.reach_m
        if self._used and self.chance(0.12):
            x, y = self.choice(self._used)
            x += self.one_of(0, 0, 0, 0, 1e-9, 0.01, 0.5, 2)
        elif self.chance(self._on_grid):
            x, y = (self.randint(-2, 2) * reach_m / 2 for _ in range(2))
        else:
            x, y = (self.uniform(-reach_m, reach_m) for _ in range(2))
        self._used.append((x, y))
        return x, y

    def point(self, x: float, y: float) -> Point:
        if self.region.centre is None:
            return x, y
        lon, lat, _ = WGS84.fwd(
            *self.region.centre, math.degrees(math.atan2(x, y)), math.hypot(x, y)
        )
        return lon, lat

    def position(self, xy: Point | None = None) -> Fields:
        axes = ("x", "y") if self.region.centre is None else ("lon", "lat")
        return dict(zip(axes, self.point(*xy or self.xy()), strict=True))

    def time(self, minutes: float) -> float | str:
        """As it is, in whole minutes, or as a clock time."""
        clock = parse_clock(self.start) + minutes
        return self.one_of(minutes, round(minutes), format_clock(clock) if clock >= 0 else minutes)

    def spans(self, most: int, horizon: float) -> list[list[float | str]]:
        """They may overlap, touch, take no time, or be over before the day starts."""
        spans: list[list[float | str]] = []
        for _ in range(self.randint(1, most)):
            begin = self.one_of(self.uniform(-10, horizon), 5 * self.randint(0, int(horizon) // 5))
            end = begin + self.one_of(0, 5, 5, 20, 20, horizon)
            first, last = (parse_clock(self.start) + time for time in (begin, end))
            as_clock = first >= 0 and end > begin and self.chance(0.2)
            spans.append(
                [format_clock(first), format_clock(round(last) % DAY_MIN)]
                if as_clock
                else [begin, end]
            )
        return spans
