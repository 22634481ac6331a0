"""A page to print for each driver or, where there are no trucks, for each pilot."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.drawing.colours import vehicle_colours
from planner.explain.words import job_noun, jobs_by_id, vehicle_name
from planner.files.export import records
from planner.files.export.markup import page
from planner.model import Activity, Job, Plan, Scenario, Site, Vehicle
from planner.model.plural import counted
from planner.modes import mode_of
from planner.modes.figures import activity_km

_SHORTEST_WAIT_MIN = 1.0


class Line(NamedTuple):
    time: str
    task: str
    details: str = ""
    contact: str = ""
    is_chore: bool = True
    """Something to tick off, unlike a drive or a wait."""


class Sheet(NamedTuple):
    vehicle: str
    colour: str
    summary: str
    lines: list[Line]


def write(scenario: Scenario, plan: Plan) -> bytes:
    return of_vehicles(scenario, plan, crewed(scenario, plan))


def crewed(scenario: Scenario, plan: Plan) -> list[Vehicle]:
    kind = "truck" if mode_of(scenario).has_truck else "drone"
    return [vehicle for vehicle in plan.vehicles if vehicle.kind == kind and vehicle.activities]


def of_vehicles(scenario: Scenario, plan: Plan, vehicles: Sequence[Vehicle]) -> bytes:
    return page(
        "run_sheets.html",
        title=records.title_of(scenario),
        scenario=scenario,
        sheets=sheets(scenario, plan, vehicles),
        plan=plan,
    )


def sheets(scenario: Scenario, plan: Plan, vehicles: Sequence[Vehicle]) -> list[Sheet]:
    writer = _Writer(scenario, plan)
    return [writer.sheet(vehicle) for vehicle in vehicles]


class _Writer:
    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self._scenario, self._plan = scenario, plan
        self._colours = vehicle_colours(plan)
        self._sites = {site.id: site for site in scenario.sites}
        self._jobs = jobs_by_id(scenario)

    def sheet(self, vehicle: Vehicle) -> Sheet:
        drones = [
            it
            for it in self._plan.vehicles
            if vehicle.kind == "truck" and it.kind == "drone" and it.depot == vehicle.depot
            if it.truck in (vehicle.id, None)
        ]
        timed = [(it, line) for it in vehicle.activities if (line := self._line(it))]
        timed += [pair for drone in drones for pair in self._handovers(drone)]
        timed.sort(key=lambda pair: _moment(pair[0]))
        summary = self._summary(vehicle, drones)
        name = vehicle_name(self._scenario, vehicle.id)
        return Sheet(name, self._colours[vehicle.id], summary, [line for _, line in timed])

    def _summary(self, vehicle: Vehicle, drones: list[Vehicle]) -> str:
        day, clock = vehicle.activities, self._scenario.clock
        served = [
            self._jobs[str(activity.job)]
            for member in (vehicle, *drones)
            for activity in member.activities
            if activity.type == "serve"
        ]
        parts = [
            f"From {self._sites[vehicle.depot].label}",
            f"{clock(day[0].start)} to {clock(day[-1].end)}",
            f"{sum(activity_km(self._scenario, activity) for activity in day):,.1f} km",
            counted(len(served), job_noun(self._scenario)),
        ]
        if weight_kg := sum(job.weight_kg for job in served):
            parts.append(f"{weight_kg:,.1f} kg in all")
        return " · ".join(parts)

    def _line(self, activity: Activity) -> Line | None:
        time, until = self._scenario.clock(activity.start), self._scenario.clock(activity.end)
        job = self._jobs.get(activity.job or "")
        match activity.type:
            case "drive" | "fly":
                cargo = f" with {job.label}" if job else ""
                task = f"{activity.type.capitalize()} to {self._place(activity)}{cargo}"
                details = f"{activity_km(self._scenario, activity):.1f} km, arrive {until}"
                return Line(time, task, details, self._whereabouts(activity), is_chore=False)
            case "serve" if job is not None:
                site = job if isinstance(job, Site) else self._sites.get(activity.site or "")
                task = f"Deliver to {job.label}" if job is site else f"Set down {job.label}"
                return Line(time, task, self._details(job), _contact(site))
            case "load":
                task = f"Load at {self._place(activity)}"
                return Line(time, task, contact=_contact(self._sites.get(activity.site or "")))
            case "charge":
                return Line(time, f"Charge until {until}")
            case "wait" if activity.minutes >= _SHORTEST_WAIT_MIN:
                return Line(time, f"Wait until {until}", is_chore=False)
        return None

    def _handovers(self, drone: Vehicle) -> Iterator[tuple[Activity, Line]]:
        """From the drone's own list: on a fixed route the truck's has none."""
        clock, name = self._scenario.clock, vehicle_name(self._scenario, drone.id)
        launches, serves, recoveries = (
            [activity for activity in drone.activities if activity.type == kind]
            for kind in ("launch", "serve", "recover")
        )
        for launch, serve, recovery in zip(launches, serves, recoveries, strict=True):
            customer = self._sites[str(serve.job)]
            task = f"Launch {name} to {customer.label}"
            details = filter(None, (self._details(customer), f"back {clock(recovery.start)}"))
            yield launch, Line(clock(launch.start), task, ", ".join(details), _contact(customer))
            yield recovery, Line(clock(recovery.start), f"Recover {name}")

    def _place(self, activity: Activity) -> str:
        return "the next halt" if activity.site is None else self._sites[activity.site].label

    def _whereabouts(self, activity: Activity) -> str:
        """What to type into a navigation app."""
        site, (first, second) = self._sites.get(activity.site or ""), activity.path[-1]
        if site is not None and site.address:
            return site.address
        if self._scenario.coordinates == "plane":
            return f"x {first:.0f}, y {second:.0f}"
        return f"{second:.5f}, {first:.5f}"

    def _details(self, job: Site | Job) -> str:
        parts = [f"{job.weight_kg:g} kg"] if job.weight_kg else []
        if isinstance(job, Site) and job.windows:
            parts.append(f"window {records.spans_text(self._scenario, job.windows)}")
        if isinstance(job, Job) and job.notes:
            parts.append(job.notes)
        return ", ".join(parts)


def _contact(site: Site | None) -> str:
    return " · ".join(filter(None, (site.address, site.phone, site.notes))) if site else ""


def _moment(activity: Activity) -> tuple[float, bool]:
    """What takes no time comes before what starts with it; a stand covers its drones' work."""
    return round(activity.start, 3), activity.minutes > 0 and activity.type != "wait"
