"""What each table holds, and which edits change it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from planner.model import InputError, Point, Scenario, limits
from planner.model.fields import Spans
from planner.model.scenario import axes
from planner.modes import mode_of
from planner.ui.edits import jobs, sites, zones
from planner.ui.edits.entries import Fields, position
from planner.ui.operations import AXIS_NAMES, KIND_NAMES, SERVE_BY, operation_of, pin_choices
from planner.ui.plan.tables.columns import Column, amount, choice, clock, spans, text, words
from planner.ui.typed import read_closures

NEW_ZONE_M = 300.0
_PRIORITY = Column(
    "Priority",
    "Where not all can be served, the higher numbers go first. Empty: 1.",
    lambda priority: None if priority == 1 else priority,
    lambda cell: int(cell) if cell == int(cell) else cell,
    numbers={"min_value": 1, "max_value": limits.PRIORITY, "step": 1},
)


@dataclass(frozen=True)
class Table:
    field: str
    title: str
    columns: Callable[[Scenario], dict[str, Column]]
    add: Callable[[Scenario, Point], Scenario]
    """A new last row, at the middle of the map if it has a place."""
    change: Callable[[Scenario, str, Fields], Scenario]
    delete: Callable[[Scenario, str], Scenario]


def further_columns(scenario: Scenario) -> dict[str, Column]:
    """Of the places. Each is folded away until a customer uses it, or the planner asks for it."""
    columns = {
        "service_min": amount("Time to serve (min)", "Empty: as for the vehicle."),
        "priority": _PRIORITY,
        "pickup_kg": amount("To collect (kg)", "A truck takes it along from there.", usual=0),
        "volume_l": amount("Volume (L)", usual=0),
        "ready": clock(scenario, "Ready at", "When the parcel is at the depot."),
        "late_min": amount("May be late (min)", "After the end of a window.", usual=0),
        "needs": words("Needs", "Skills that its vehicle must have, such as: cold, tail lift"),
        "visit": text("Visit", "Customers with the same label are served one after another."),
        "skip_cost": amount(
            "Cost of leaving out",
            "When planning for the lowest cost, it may be left out at this price.",
        ),
    }
    if scenario.mode == "truck_drone":
        return columns
    offered = {"service_min"} if mode_of(scenario).has_truck else set()
    return {name: it for name, it in columns.items() if name in offered or is_used(scenario, name)}


def is_used(scenario: Scenario, field: str) -> bool:
    return any(
        field in site.model_fields_set
        and getattr(site, field) != type(site).model_fields[field].default
        for site in scenario.sites
    )


def _position(scenario: Scenario) -> dict[str, Column]:
    return {axis: Column(AXIS_NAMES[axis], numbers={"format": "%.5f"}) for axis in axes(scenario)}


def _site_columns(scenario: Scenario) -> dict[str, Column]:
    columns = {"name": text("Name"), "kind": choice("Kind", KIND_NAMES), **_position(scenario)}
    if mode_of(scenario).has_truck:
        columns["weight_kg"] = amount("Weight (kg)")
        columns["windows"] = spans(scenario, "Windows")
        columns["serve_by"] = choice("Served by", SERVE_BY)
        if trucks := pin_choices(scenario):
            columns["truck"] = choice("Pinned to", trucks)
    columns |= further_columns(scenario)
    return columns | {field: text(field.capitalize()) for field in ("address", "phone", "notes")}


def _job_columns(scenario: Scenario) -> dict[str, Column]:
    places = {site.id: site.label for site in scenario.sites}
    are_trips = operation_of(scenario).jobs == "trips"
    columns = {
        "name": text("Name"),
        "from": choice("From", places),
        "to": choice("To", places),
        "weight_kg": amount("Weight (kg)"),
    }
    if are_trips or any(job.pickup is not None for job in scenario.jobs):
        columns["pickup"] = clock(scenario, "Pickup time")
    if not are_trips:
        columns["ready"] = clock(scenario, "Ready at", "Its flight leaves no earlier.")
        columns["due"] = clock(scenario, "Due by")
        columns["late_min"] = amount("May be late (min)", usual=0)
        columns["priority"] = _PRIORITY
    if not are_trips or any(job.partner for job in scenario.jobs):
        columns["with"] = choice("In one sortie with", {j.id: j.label for j in scenario.jobs})
    return columns | {"notes": text("Notes")}


def _zone_columns(scenario: Scenario) -> dict[str, Column]:
    hours = spans(scenario, "No flying during (empty: always)", read_closures)

    def show(active: Spans | None) -> str:
        return "Not on this day" if active == () else hours.show(active)

    return {
        "name": text("Name"),
        "active": replace(hours, show=show),
        "radius_m": amount("Radius (m)"),
        **_position(scenario),
        "notes": text("Notes"),
    }


def _add_site(scenario: Scenario, middle: Point) -> Scenario:
    kinds = mode_of(scenario).site_kinds
    return sites.add(scenario, "customer" if "customer" in kinds else kinds[-1], middle)


def _add_job(scenario: Scenario, _: Point) -> Scenario:
    roofs, pads = scenario.sites_of("rooftop"), scenario.sites_of("depot", "pad")
    if operation_of(scenario).jobs == "trips" and len(pads) > 1:
        return jobs.add_trip(scenario, pads[-2].id, pads[-1].id)
    if operation_of(scenario).jobs == "parcels" and roofs:
        return jobs.add_parcel(scenario, roofs[-1].id, "to")
    raise InputError.at("", "It needs places to go to. Put them on the map first.")


def _add_zone(scenario: Scenario, middle: Point) -> Scenario:
    return zones.add(scenario, {**position(scenario, middle), "radius_m": NEW_ZONE_M})


SITES = Table("sites", "places", _site_columns, _add_site, sites.change, sites.delete)
JOBS = Table("jobs", "jobs", _job_columns, _add_job, jobs.change, jobs.delete)
ZONES = Table("zones", "zones", _zone_columns, _add_zone, zones.change, zones.delete)
