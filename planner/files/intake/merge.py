"""The scenario that an import goes into, before and after."""

from collections.abc import Sequence
from typing import Any

from planner.files.intake.formats.own import DAY_FIELDS
from planner.files.intake.ids import MODELS
from planner.files.intake.limits import require_room
from planner.files.intake.review import Review
from planner.files.intake.routes import with_routes, with_truck_for_each
from planner.files.intake.source import Source
from planner.geo.city import city_holding
from planner.model import InputError, Scenario
from planner.model.groups import given_keys
from planner.modes import mode_of

# A van in town and two small parcel drones: enough for a first plan.
_TRUCK = {"count": 1, "travel": "manhattan", "speed_kmh": 25.0, "service_min": 2.0}
_DRONE = {
    "count": 2,
    "speed_kmh": 60.0,
    "payload_kg": 2.3,
    "launch_min": 1.0,
    "recover_min": 1.0,
    "service_min": 1.0,
    "takeoff_min": 0.5,
    "landing_min": 0.5,
    "battery": {"model": "endurance", "minutes": 30.0, "reserve": 0.2, "charge_min": 1.0},
}


def new_draft(name: str, sources: Sequence[Source]) -> Scenario:
    """It can be planned as soon as it has a depot. One of Skyhaul's own files brings its day."""
    own = next((source.scenario.to_dict() for source in sources if source.scenario), {})
    day = {field: own[field] for field in DAY_FIELDS if field in own}
    return Scenario.model_validate(
        {"name": name, "start": "08:00", "truck": _TRUCK, "drone": _DRONE, **day}
    )


def with_parking(draft: Scenario) -> Scenario:
    """A stop's time split into parking and the door, and no flights to a door beside the van."""
    truck = {**given_keys(draft.truck), "stop_min": 2.0, "service_min": 1.0}
    return draft.changed(truck=truck, drone={**given_keys(draft.drone), "min_flight_m": 200.0})


def without_orders(scenario: Scenario) -> Scenario:
    """Its depots, other places, fleet and zones, ready for another day's list."""
    if not mode_of(scenario).has_truck:
        return scenario.changed(jobs=[])
    used = {end for job in scenario.jobs for end in (job.origin, job.destination)}
    sites = [site for site in scenario.sites if site.kind != "customer" or site.id in used]
    return scenario.changed(sites=sites)


def city_for(draft: Scenario) -> str | None:
    """The city, if any, on whose streets a new draft's sites lie."""
    on_globe = draft.coordinates != "plane"
    return city_holding([site.point for site in draft.sites]) if on_globe else None


def on_streets(scenario: Scenario, city: str) -> Scenario:
    """The scenario with its trucks on that city's streets, at the streets' own speeds."""
    truck = scenario.truck.model_dump(exclude_unset=True, exclude={"matrix_min", "speed_kmh"})
    if scenario.truck.travel in ("roads", "osrm"):
        truck["speed_kmh"] = scenario.truck.speed_kmh
    return scenario.changed(truck={**truck, "travel": "roads", "city": city})


def merge(review: Review) -> Scenario:
    """The scenario with the good entries. One that has a present id takes that one's place."""
    scenario, changes = review.scenario, {}
    on_plane = scenario.coordinates == "plane"
    for group in MODELS:
        things: dict[str, Any] = {thing.id: thing for thing in getattr(scenario, group)}
        added = {e.fields["id"]: e.complete(on_plane) for e in review.good if e.group == group}
        if added:
            changes[group] = list((things | added).values())
            require_room(group, len(changes[group]))
    if scenario.truck.matrix_min and len(changes.get("sites", ())) > len(scenario.sites):
        message = (
            "The scenario's driving times are a fixed table, which new sites would not be in. "
            "Set the trucks to another way of travel first."
        )
        raise InputError.at("", message)
    merged = scenario.changed(**changes)
    if not scenario.sites:  # A new draft's one truck is only a default.
        merged = with_truck_for_each(merged, review.routes)
    return with_routes(merged, review.routes) if review.locks_routes else merged
