"""A page to print for each driver, and for the pilot of each drone that flies from a depot."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from planner.drawing.colours import vehicle_colours
from planner.explain import Caution, condensed, warnings_of
from planner.explain.words import job_noun, missing_jobs, vehicle_name
from planner.files.export import records
from planner.files.export.markup import page
from planner.files.export.sheet_lines import Line, LineWriter
from planner.model import Job, Plan, Scenario, Site, Vehicle, VehicleType, resolve_fleet
from planner.model.plural import counted
from planner.model.units import time_of_day, weight


class Sheet(NamedTuple):
    vehicle: str
    colour: str
    summary: str
    lines: list[Line]
    warnings: list[str]
    late: int
    """How many of its jobs, and of its drones', are served late."""
    on_globe: bool


def write(scenario: Scenario, plan: Plan) -> bytes:
    return to_page(scenario, plan, sheets(scenario, plan, crewed(scenario, plan)))


def crewed(scenario: Scenario, plan: Plan) -> list[Vehicle]:
    fleet = resolve_fleet(scenario)
    return [it for it in plan.vehicles if it.activities and fleet.type_of(it).kind == it.kind]


def to_page(scenario: Scenario, plan: Plan, some: Sequence[Sheet]) -> bytes:
    return page(
        "run_sheets.html",
        title=records.title_of(scenario),
        scenario=scenario,
        sheets=some,
        plan=plan,
        kept_until=None if plan.kept_until is None else time_of_day(scenario, plan.kept_until),
        missing=missing_jobs(scenario, plan),
    )


def sheets(scenario: Scenario, plan: Plan, vehicles: Sequence[Vehicle]) -> list[Sheet]:
    fleet, writer = resolve_fleet(scenario), LineWriter(scenario, plan)
    colours, cautions = vehicle_colours(plan), warnings_of(scenario, plan)
    carried = defaultdict(list)
    for drone in plan.vehicles:
        if drone.kind == "drone":
            carried[drone.truck or fleet.type_of(drone)].append(drone)

    def sheet(vehicle: Vehicle) -> Sheet:
        kind = fleet.type_of(vehicle)
        # Another program's plan need not name the truck of a drone.
        drones = [*carried[vehicle.id], *carried[kind]] if vehicle.kind == "truck" else []
        crew = [vehicle, *drones]
        served = [job for member in crew for job in writer.served_by(member)]
        return Sheet(
            vehicle_name(scenario, vehicle.id),
            colours[vehicle.id],
            _summary(scenario, writer, vehicle, kind, served),
            writer.lines(vehicle, drones),
            condensed(it for it in cautions if _concerns(it, crew, served)),
            sum(job.id in writer.late for job in served),
            scenario.coordinates != "plane",
        )

    return [sheet(vehicle) for vehicle in vehicles]


def _concerns(caution: Caution, crew: list[Vehicle], served: Sequence[Site | Job]) -> bool:
    if caution.vehicle is not None:
        return any(member.id == caution.vehicle for member in crew)
    if caution.site is None:
        return True
    places = {activity.site for member in crew for activity in member.activities}
    return caution.site in {crew[0].depot, *places, *(job.id for job in served)}


def _summary(
    scenario: Scenario,
    writer: LineWriter,
    vehicle: Vehicle,
    kind: VehicleType,
    served: Sequence[Site | Job],
) -> str:
    day = vehicle.activities
    parts = [
        f"From {kind.depot.label}{'' if kind.end is kind.depot else f' to {kind.end.label}'}",
        f"{time_of_day(scenario, day[0].start)} to {time_of_day(scenario, day[-1].end)}",
        f"{sum(writer.odometer.km(vehicle)):,.1f} km",
        counted(len(served), job_noun(scenario)),
    ]
    if weight_kg := sum(job.weight_kg for job in served):
        parts.append(f"{weight_kg:,.1f} kg in all")
    if pickup_kg := sum(job.pickup_kg for job in served if isinstance(job, Site)):
        parts.append(f"{weight(pickup_kg)} to collect")
    if reloads := sum(activity.type == "reload" for activity in day):
        parts.append(counted(reloads + 1, "trip"))
    return " · ".join(parts)
