"""The timeline's lanes and clock, which all its traces share. Heights are in pixels."""

import datetime
import html
from collections.abc import Iterator
from typing import NamedTuple

from planner.drawing.colours import vehicle_colours
from planner.drawing.itinerary import Itinerary
from planner.drawing.selection import Selection
from planner.drawing.windows import windows_of
from planner.explain.words import jobs_by_id, spans, vehicle_name
from planner.model import Job, Plan, Scenario, Vehicle
from planner.model.clock import parse_clock
from planner.modes import mode_of
from planner.modes.figures import lateness

# These hold on light and on dark paper.
GREY = "#8a94a1"
GRID = "rgba(138,148,161,0.22)"

LANE_PX = 36
BATTERY_PX = 18
_IDLE_PX = 24
_NOW_PX = 14
_FIRST_SPAN_PX, _SPAN_PX, _MOST_SPAN_ROWS = 12, 5, 12
_FOLDED_PX, _ALL_FOLDED_PX = 6, 24
_BETWEEN_ROUTES_PX = 6
_ANY_DAY = datetime.datetime(2000, 1, 1)


class Lane(NamedTuple):
    vehicle: Vehicle
    itinerary: Itinerary
    y: float
    """Of its bars' middle, from the top."""
    folded_px: float = 0
    """The height of a drone's lane that is folded under its truck."""


class Sheet:
    def __init__(
        self,
        scenario: Scenario,
        plan: Plan,
        routes: list[Itinerary],
        hours: tuple[float, float],
        selection: Selection | None,
    ) -> None:
        self.scenario, self.plan, self.hours, self.selection = scenario, plan, hours, selection
        self.selected_jobs = selection.jobs(scenario) if selection else []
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
        self.height = 0.0
        self.span_px: dict[str, float] = {}
        """For a job with times, how far below its lane's middle its span is drawn."""
        self.lanes = list(self._lanes(routes))
        self.zones_y = self.height + _IDLE_PX / 2
        self.height += _IDLE_PX if self.timed_zones or not self.lanes else 0
        self.height += 0 if plan.kept_until is None else _NOW_PX
        self._start = _ANY_DAY + datetime.timedelta(minutes=parse_clock(scenario.start))

    def moment(self, minutes: float) -> str:
        return (self._start + datetime.timedelta(minutes=minutes)).isoformat(" ", "milliseconds")

    def hover(self, text: str, begin: float, end: float) -> str:
        return f"{escaped(text)}<br>{spans(self.scenario, [(begin, end)])}"

    def row_names(self) -> dict[float, str]:
        """By their place on the axis."""
        names = {lane.y: self._name(lane.vehicle) for lane in self.lanes if not lane.folded_px}
        return names | ({self.zones_y: "No flying"} if self.timed_zones else {})

    def _name(self, vehicle: Vehicle) -> str:
        name = escaped(vehicle_name(self.scenario, vehicle.id))
        if vehicle.truck:
            return name.removeprefix(f"{escaped(vehicle_name(self.scenario, vehicle.truck))} ")
        return f"<b>{name}</b>" if vehicle.activities else f"{name} (not used)"

    def _stack_spans(self, drone: Vehicle) -> float:
        """Gives spans that overlap rows of their own. Returns the height that they need."""
        served = (self.jobs[str(it.job)] for it in drone.activities if it.type == "serve")
        timed = [
            (span, job.id) for job in served if isinstance(job, Job) for span in windows_of(job)
        ]
        ends: list[float] = []
        for (ready, due), job in sorted(timed):
            row = next((row for row, end in enumerate(ends) if end < ready), len(ends))
            ends[row : row + 1] = [due]
            self.span_px[job] = _FIRST_SPAN_PX + _SPAN_PX * (row % _MOST_SPAN_ROWS)
        return _SPAN_PX * min(len(ends), _MOST_SPAN_ROWS)

    def _lanes(self, routes: list[Itinerary]) -> Iterator[Lane]:
        is_alone = sum(bool(route.vehicle.activities) for route in routes) < 2
        for route in routes:
            drones = [drone for drone in route.drones if drone.activities]
            unfolded = is_alone or is_selected(route, self.selection, self.selected_jobs)
            for vehicle in (route.vehicle, *(drones if unfolded else ())):
                self.height += LANE_PX if vehicle.activities else _IDLE_PX
                yield Lane(vehicle, route, self.height - _IDLE_PX / 2)
                self.height += BATTERY_PX if self.shows_battery else self._stack_spans(vehicle)
            for drone in () if unfolded else drones:
                thickness = min(_FOLDED_PX, _ALL_FOLDED_PX / len(drones))
                self.height += thickness
                yield Lane(drone, route, self.height - thickness / 2 - 2, thickness)
            self.height += _BETWEEN_ROUTES_PX if drones else 0


def is_selected(route: Itinerary, selection: Selection | None, jobs: list[str]) -> bool:
    """Whether the selection, with these jobs, lies on this route."""
    crew = (route.vehicle, *route.drones)
    if selection is not None and selection.kind in ("route", "flight"):
        return any(vehicle.id == selection.id for vehicle in crew)
    return bool(jobs) and any(it.job in jobs for vehicle in crew for it in vehicle.activities)


def escaped(text: str) -> str:
    """Plotly reads tags in text, and names are the user's."""
    return html.escape(text, quote=False)
