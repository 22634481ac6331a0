"""Keeps a plan's own drones apart by their heights, and tells what heights can't cure."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from planner.geo.projection import Projection
from planner.model import Plan, Point, Scenario, Site
from planner.model.heights import flight_height_m, heights_of, keeps_drones_apart
from planner.separation.colouring import coloured
from planner.separation.encounters import (
    Encounter,
    Flight,
    encounters_of,
    flights_of,
    visits_at_once,
)

NOTE = "Not kept apart: "
"""How the notes on conflicts begin."""


class Conflict(NamedTuple):
    """Two drones too near at one height or, with a `site`, at one roof or door at once."""

    time: float
    first: Flight
    second: Flight
    point: Point
    metres: float = 0.0
    height_m: float | None = None
    site: Site | None = None

    @property
    def flights(self) -> tuple[Flight, Flight]:
        return self.first, self.second


def kept_apart(scenario: Scenario, plan: Plan) -> Plan:
    """The plan with its flights' heights, and notes on what remains, in place of earlier ones."""
    stale = (it.height_m for vehicle in plan.vehicles for it in vehicle.activities)
    if not keeps_drones_apart(scenario) and not any(stale):
        return plan
    flights = flights_of(scenario, plan)
    encounters = encounters_of(scenario, flights)
    choices = [
        (flight_height_m(scenario, it.drone, it.activity),)
        if _is_kept(plan, it)
        else heights_of(scenario, it.drone)
        for it in flights
    ]
    heights = coloured(choices, (it[:2] for it in encounters))
    days = {vehicle.id: list(vehicle.activities) for vehicle in plan.vehicles}
    for flight, height in zip(flights, heights, strict=True):
        if _is_kept(plan, flight):
            continue
        own = {"height_m": height if flight.drone.heights_m else None}
        days[flight.vehicle.id][flight.number] = flight.activity.model_copy(update=own)
    vehicles = [it.model_copy(update={"activities": tuple(days[it.id])}) for it in plan.vehicles]
    conflicts = _conflicts(scenario, flights, encounters, heights)
    notes = (*other_notes(plan), *_notes(scenario, conflicts))
    return plan.model_copy(update={"vehicles": tuple(vehicles), "notes": notes})


def _is_kept(plan: Plan, flight: Flight) -> bool:
    return plan.kept_until is not None and flight.activity.start < plan.kept_until


def other_notes(plan: Plan) -> tuple[str, ...]:
    """For a reader who is shown the conflicts as warnings."""
    return tuple(note for note in plan.notes if not note.startswith(NOTE))


def conflicts_of(scenario: Scenario, plan: Plan) -> list[Conflict]:
    """In order of time."""
    if not keeps_drones_apart(scenario):
        return []
    flights = flights_of(scenario, plan)
    heights = [flight_height_m(scenario, it.drone, it.activity) for it in flights]
    return _conflicts(scenario, flights, encounters_of(scenario, flights), heights)


def _conflicts(
    scenario: Scenario, flights: list[Flight], encounters: list[Encounter], heights: list[float]
) -> list[Conflict]:
    left = [it for it in encounters if heights[it.first] == heights[it.second]]
    points = Projection.of(scenario).to_points([(it.x, it.y) for it in left])
    found = [
        Conflict(it.time, flights[it.first], flights[it.second], at, it.metres, heights[it.first])
        for it, at in zip(left, points, strict=True)
    ]
    found += [
        Conflict(later.start, earlier.arrival, later.arrival, later.site.point, site=later.site)
        for earlier, later in visits_at_once(scenario, flights)
    ]
    return sorted(found, key=lambda it: it.time)


def _notes(scenario: Scenario, conflicts: list[Conflict]) -> Iterator[str]:
    """One for each drone, since a crowded day has thousands of pairs."""
    met = defaultdict(list)
    for it in conflicts:
        where = f"at {it.site.label}" if it.site else f"at a height of {it.height_m:g} m"
        when = scenario.clock(it.time, seconds=True)
        met[it.first.vehicle.id].append(f"{it.second.vehicle.id} {where} at {when}")
    for drone, others in met.items():
        yield f"{NOTE}{drone} meets {'; '.join(others)}."
