"""Driving with a safety margin."""

from collections.abc import Sequence

from planner.geo.ground.base import Ground, Line, Tables
from planner.model import Point, Site


class SlowedGround(Ground):
    """The lines of another, in times that are longer by a factor."""

    def __init__(self, ground: Ground, sites: Sequence[Site], factor: float) -> None:
        super().__init__(sites, on_plane=ground.on_plane)
        self._ground, self._factor, self.unreachable = ground, factor, ground.unreachable

    def _all_legs(self) -> Tables:
        return Tables(self._ground.minutes * self._factor, self._ground.metres)

    def _line(self, origin: int, target: int) -> Line:
        return self._ground._line(origin, target)

    def leg_minutes(self, origin: int, target: int) -> float:
        return self._ground.leg_minutes(origin, target) * self._factor

    def path(self, origin: int, target: int) -> list[Point]:
        return self._ground.path(origin, target)
