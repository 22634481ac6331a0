"""The part of a day that has happened, which a re-plan must keep."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from planner.model import Activity, Delay, Plan, Scenario, Vehicle

SAME_MIN = 1e-6


@dataclass(frozen=True)
class Past:
    plan: Plan
    """The plan that the vehicles have followed."""
    until: float
    delays: Sequence[Delay]
    """Those reported by `until`. `solve` plans again at the time of each later one."""

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan, until: float) -> "Past":
        return cls(plan, until, [delay for delay in scenario.delays if delay.at <= until])

    @cached_property
    def vehicles(self) -> dict[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.plan.vehicles}

    def kept(self, vehicle: str) -> list[Activity]:
        """Its activities that have begun. If the last is a `wait`, that may end at any time."""
        planned = self.vehicles[vehicle].activities if vehicle in self.vehicles else ()
        return [activity for activity in planned if activity.start < self.until]

    def delays_owed(self, vehicle: str) -> list[float]:
        """The minutes of each delay that has not begun. A vehicle that has finished owes none."""
        if self.has_finished(vehicle):
            return []
        begun = [activity for activity in self.kept(vehicle) if activity.type == "delay"]
        owed = []
        for delay in sorted(self.delays, key=lambda it: it.at):
            if delay.vehicle != vehicle:
                continue
            if begun and abs(begun[0].minutes - delay.minutes) < SAME_MIN:
                begun.pop(0)
            else:
                owed.append(delay.minutes)
        return owed

    def has_finished(self, vehicle: str) -> bool:
        """Whether it has worked, and has begun its last activity."""
        kept = self.kept(vehicle)
        return bool(kept) and len(kept) == len(self.vehicles[vehicle].activities)
