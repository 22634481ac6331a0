"""Figures that are read from a finished plan."""

from typing import Literal, NamedTuple

import numpy as np

from planner.geo.projection import WGS84
from planner.model import Activity, Plan, Scenario
from planner.modes.odometer import Odometer

Unit = Literal["clock", "min", "km", "%", "count", "cost", "kWh", "kg"]


class Figure(NamedTuple):
    key: str
    """A column name, with its unit: `truck_km`."""
    label: str
    value: float
    unit: Unit

    def text(self, scenario: Scenario) -> str:
        if self.unit == "clock":
            return _on_the_clock(scenario.clock(self.value))
        if self.unit == "count":
            return f"{self.value:,.0f}"
        if self.unit == "cost":
            return f"{self.value:,.2f}"
        return f"{self.value:,.1f}{'' if self.unit == '%' else ' '}{self.unit}"


def _on_the_clock(time: str) -> str:
    """The files' "25:10" is "01:10 next day"."""
    hours, _, minutes = time.partition(":")
    days, hour = divmod(int(hours), 24)
    if days <= 0:
        return time
    return f"{hour:02d}:{minutes} {'next day' if days == 1 else f'on day {days + 1}'}"


def activity_km(scenario: Scenario, activity: Activity) -> float:
    if len(activity.path) < 2:
        return 0.0
    first, second = np.array(activity.path).T
    if scenario.coordinates == "plane":
        return float(np.hypot(np.diff(first), np.diff(second)).sum()) / 1000
    return float(WGS84.line_length(first, second)) / 1000


def activities(plan: Plan, kind: Literal["truck", "drone"], *types: str) -> list[Activity]:
    """All that the vehicles of a kind do, or only the activities of these types."""
    return [
        activity
        for vehicle in plan.vehicles
        if vehicle.kind == kind
        for activity in vehicle.activities
        if not types or activity.type in types
    ]


def total_km(scenario: Scenario, plan: Plan, kind: Literal["truck", "drone"]) -> float:
    odometer = Odometer(scenario)
    return sum(sum(odometer.km(vehicle)) for vehicle in plan.vehicles if vehicle.kind == kind)


def end_of_day(plan: Plan) -> float:
    return max((v.activities[-1].end for v in plan.vehicles if v.activities), default=0.0)


def lateness(scenario: Scenario, plan: Plan) -> dict[str, float]:
    """The jobs that are served after their window, with the minutes."""
    may_be_late = {site.id: site for site in scenario.sites if site.late_min}
    return {
        activity.job: minutes
        for vehicle in (plan.vehicles if may_be_late else ())
        for activity in vehicle.activities
        if activity.type == "serve"
        and activity.job in may_be_late
        and (minutes := may_be_late[activity.job].lateness(activity.start))
    }
