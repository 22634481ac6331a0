"""Figures that are read from a finished plan."""

import itertools
from typing import Literal, NamedTuple

import numpy as np

from planner.geo.projection import WGS84
from planner.model import Activity, Job, Plan, Scenario, Site, Vehicle
from planner.model.units import duration, time_of_day
from planner.modes.odometer import Odometer

Unit = Literal["clock", "min", "km", "%", "count", "cost", "kWh", "kg"]
_LONG_MIN = 120


class Figure(NamedTuple):
    key: str
    """A column name, with its unit: `truck_km`."""
    label: str
    value: float
    unit: Unit

    def text(self, scenario: Scenario) -> str:
        return " ".join(filter(None, self.parts(scenario)))

    def parts(self, scenario: Scenario) -> tuple[str, str]:
        """The value, and what may be set smaller beside it."""
        if self.unit == "clock":
            time, _, day = time_of_day(scenario, self.value).partition(" ")
            return time, day
        if self.unit == "count":
            return f"{self.value:,.0f}", ""
        if self.unit == "cost":
            return f"{self.value:,.2f}", ""
        if self.unit == "%":
            return f"{self.value:,.1f}%", ""
        if self.unit == "min" and abs(self.value) >= _LONG_MIN:
            return f"{'-' * (self.value < 0)}{duration(abs(self.value))}", ""
        return f"{self.value:,.1f}", self.unit


def money_figure(scenario: Scenario, value: float) -> Figure:
    currency = f" ({scenario.rates.currency})" if scenario.rates.currency else ""
    return Figure("money", f"Running cost{currency}", value, "cost")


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
    may_be_late: dict[str, Site | Job] = {it.id: it for it in scenario.sites if it.late_min}
    if not scenario.has_trucks:
        may_be_late = {job.id: job for job in scenario.jobs if job.due is not None}
    return {
        activity.job: minutes
        for vehicle in (plan.vehicles if may_be_late else ())
        for activity in vehicle.activities
        if activity.type == "serve"
        and activity.job in may_be_late
        and (minutes := may_be_late[activity.job].lateness(activity.start))
    }


def served_without_flight(plan: Plan) -> list[tuple[Vehicle, int]]:
    """The serves of sorties with no flight, each by its place among its drone's activities.

    Without trucks no launch marks a sortie, so there it is each parcel that is never flown.
    """
    found = []
    for drone in (vehicle for vehicle in plan.vehicles if vehicle.kind == "drone"):
        launches = itertools.accumulate(each.type == "launch" for each in drone.activities)
        # What each activity belongs to: its sortie's number, or else its job.
        steps = [
            (number or it.job, it) for number, it in zip(launches, drone.activities, strict=True)
        ]
        flown = {owner for owner, step in steps if len(set(step.path)) > 1}
        found += [
            (drone, index)
            for index, (owner, step) in enumerate(steps)
            if step.type == "serve" and owner not in flown
        ]
    return found
