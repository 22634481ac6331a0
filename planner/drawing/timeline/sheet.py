"""The timeline's rows, clock and words, which all its traces share."""

import datetime
import html
from collections.abc import Iterator
from typing import NamedTuple

from planner.drawing.colours import vehicle_colours
from planner.drawing.selection import Selection
from planner.explain.words import jobs_by_id, late_by, spans, vehicle_name
from planner.model import Activity, Plan, Scenario, Site, Vehicle
from planner.model.clock import parse_clock
from planner.model.units import weight
from planner.modes import mode_of
from planner.modes.figures import lateness

# These hold on light and on dark paper.
GREY = "#8a94a1"
GRID = "rgba(138,148,161,0.22)"

_ANY_DAY = datetime.datetime(2000, 1, 1)
_DOING = {
    "drive": "Driving",
    "fly": "Flying",
    "launch": "Launch",
    "recover": "Recovery",
    "load": "Loading",
    "serve": "Serving",
    "wait": "Waiting",
    "charge": "Charging",
    "park": "Parking",
    "break": "Break",
    "reload": "Reloading",
}


class Entry(NamedTuple):
    row: int
    vehicle: Vehicle
    position: int
    activity: Activity


def by_crew(plan: Plan) -> list[Vehicle]:
    """Each truck, followed by its drones."""
    places = {vehicle.id: place for place, vehicle in enumerate(plan.vehicles)}
    return sorted(plan.vehicles, key=lambda v: (places.get(v.truck or v.id, 0), v.kind != "truck"))


def _row_name(scenario: Scenario, vehicle: Vehicle) -> str:
    """Plotly reads tags in text, and a group's id is the user's."""
    name = html.escape(vehicle_name(scenario, vehicle.id), quote=False)
    return f"{name} (not used)" if vehicle.kind == "truck" and not vehicle.activities else name


class Sheet:
    def __init__(
        self, scenario: Scenario, plan: Plan, vehicles: list[Vehicle], hours: tuple[float, float]
    ) -> None:
        self.scenario = scenario
        self.colours = vehicle_colours(plan)
        self.jobs = jobs_by_id(scenario)
        self.late = lateness(scenario, plan)
        self.site_labels = {site.id: site.label for site in scenario.sites}
        self.timed_zones = [
            zone
            for zone in scenario.zones
            if any(begin < hours[1] and end > hours[0] for begin, end in zone.active or ())
        ]
        self.shows_battery = (
            mode_of(scenario).may_decline and scenario.drone.battery.model != "unlimited"
        )
        self.vehicles = vehicles
        self.row_names = [_row_name(scenario, vehicle) for vehicle in self.vehicles]
        self.row_names += ["No flying"] if self.timed_zones else []
        self.row_px = 46 if self.shows_battery else 36 if len(self.row_names) <= 6 else 28
        self.entries = list(self._entries())
        self._start = _ANY_DAY + datetime.timedelta(minutes=parse_clock(scenario.start))

    def moment(self, minutes: float) -> str:
        return (self._start + datetime.timedelta(minutes=minutes)).isoformat(" ", "milliseconds")

    def target(self, entry: Entry) -> Selection | None:
        """What a click on an activity selects."""
        activity = entry.activity
        if activity.type == "fly":
            return Selection("flight", entry.vehicle.id, entry.position)
        if activity.job is not None:
            return Selection.of_job(self.scenario, activity.job)
        return Selection("site", activity.site) if activity.site else None

    def describe(self, entry: Entry) -> str:
        activity = entry.activity
        words = [self._doing(entry)]
        if activity.drone is not None:
            words.append(f"of {vehicle_name(self.scenario, activity.drone)}")
        if job := self.jobs.get(activity.job or ""):
            words.append(f"with {job.label}" if activity.type == "fly" else job.label)
        if activity.site in self.site_labels and activity.site != activity.job:
            moves = activity.type in ("drive", "fly")
            words.append(f"{'to' if moves else 'at'} {self.site_labels[activity.site]}")
        text = " ".join(words)
        if activity.type == "serve" and isinstance(job, Site) and job.pickup_kg:
            text += f", collecting {weight(job.pickup_kg)}"
        if activity.type == "serve" and activity.job in self.late:
            text += f", {late_by(self.late[activity.job])}"
        return self.hover(text, activity.start, activity.end)

    def _doing(self, entry: Entry) -> str:
        activity, vehicle = entry.activity, entry.vehicle
        if activity.type != "wait" or vehicle.kind == "truck" or not self.scenario.has_trucks:
            return _DOING[activity.type]
        earlier = (it.type for it in reversed(vehicle.activities[: entry.position]))
        aloft = next((it for it in earlier if it in ("launch", "recover")), None) == "launch"
        return "Hovering" if aloft and not activity.on_ground else "Waiting on the ground"

    def hover(self, text: str, begin: float, end: float) -> str:
        """Plotly reads tags in text, so users' names are escaped."""
        return f"{html.escape(text, quote=False)}<br>{spans(self.scenario, [(begin, end)])}"

    def _entries(self) -> Iterator[Entry]:
        for row, vehicle in enumerate(self.vehicles):
            for position, activity in enumerate(vehicle.activities):
                yield Entry(row, vehicle, position, activity)
