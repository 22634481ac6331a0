"""From a scenario to the tables of the search."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from planner.geo.airspace import Airspace
from planner.geo.airspace.directions import GroundLengths
from planner.geo.flights import FlightTable
from planner.geo.projection import Projection
from planner.model import Fleet, InputError, Job, Scenario, Site, VehicleType, resolve_fleet
from planner.modes.battery import flight_table_key, metres_per_min, service_min, updown_min
from planner.modes.depot_fleet import reach_m
from planner.modes.rooftop.day import NONE
from planner.modes.rooftop.routing.tables import DRONE, JOB, LEG, Instance
from planner.modes.rooftop.routing.under_way import beginnings
from planner.modes.rooftop.routing.writer import JobWriter, ends_of, shift_of
from planner.modes.under_way import Past
from planner.runtime.records import Records

MOST_FLIGHTS = 25_000_000
MOST_LEGS = 2_000_000


@dataclass(frozen=True)
class Day:
    scenario: Scenario
    fleet: Fleet
    places: list[Site]
    jobs: list[Job]
    """Those that no drone has set out for."""
    beginnings: list[JobWriter]
    """For each drone, what it has done or must do before its route starts."""
    airspaces: list[Airspace]
    """[vehicle type]"""
    instance: Instance
    spares: Records
    """For each vehicle type, one more drone."""
    now: float | None


def prepare(scenario: Scenario, past: Past | None) -> Day:
    fleet, projection = resolve_fleet(scenario), Projection.of(scenario)
    drones = {flight_table_key(scenario, it.drone): it.drone for it in fleet.types or (scenario,)}
    by_aircraft = {key: Airspace(scenario, projection, drone) for key, drone in drones.items()}
    aircraft = [list(drones).index(flight_table_key(scenario, kind.drone)) for kind in fleet.types]
    airspaces = [by_aircraft[flight_table_key(scenario, kind.drone)] for kind in fleet.types]
    writers = beginnings(scenario, fleet, dict(zip(fleet.types, airspaces, strict=True)), past)
    taken = {it.job for writer in writers for it in writer.activities}
    jobs = [job for job in scenario.jobs if job.id not in taken]

    used = {end for job in jobs for end in (job.origin, job.destination)}
    used |= {writer.place.id for writer in writers}
    places = [site for site in scenario.sites if site.id in used or site.kind == "depot"]
    _require_plannable(scenario, jobs, len(drones) * len(places) ** 2, len(fleet.types))
    number = {site.id: index for index, site in enumerate(places)}
    xy = projection.to_xy([site.point for site in places])
    flights, ground = _stacked([it.with_ground_lengths(xy, xy)[::2] for it in by_aircraft.values()])
    now = None if past is None else past.until

    spares, legs = np.zeros(len(fleet.types), DRONE), np.zeros((len(fleet.types), len(jobs)), LEG)
    for index, kind in enumerate(fleet.types):
        spares[index] = _spare(scenario, kind, index, number, aircraft[index] * len(places), now)
        legs[index] = _legs(scenario, kind, jobs, number, flights, spares[index])
    rows = np.repeat(spares, [kind.count for kind in fleet.types])
    for drone, writer in zip(rows, writers, strict=True):
        _start_after(drone, writer, number[writer.place.id])
    depots = {site.point for site in scenario.sites_of("depot")}
    longest_m = ground.length_m.max(initial=0.0, where=np.isfinite(ground.length_m))
    # More than any routes fly by the shortest ways, so that the tie-break is less than a sortie.
    most_m = 1.0 + 3 * (len(jobs) + len(rows)) * float(longest_m)
    instance = Instance(
        flights,
        ground,
        _job_table(jobs, number, legs[np.unique(rows["type"])]),
        legs,
        rows,
        scenario.cost_per_km / 1000 or (scenario.cost_per_sortie or 1.0) / (2 * most_m),
        float(scenario.cost_per_sortie),
        any(job.is_transfer for job in scenario.jobs),
        np.array([site.point in depots for site in places], np.bool_),
    )
    return Day(scenario, fleet, places, jobs, writers, airspaces, instance, spares, now)


def _require_plannable(scenario: Scenario, jobs: list[Job], flights: int, types: int) -> None:
    if flights > MOST_FLIGHTS or len(jobs) * types > MOST_LEGS:
        raise InputError.at(
            "jobs",
            f"With times, transfers or groups, or under way, a day may have {MOST_FLIGHTS:,} pairs "
            f"of places (for all kinds of aircraft), and {MOST_LEGS:,} pairs of a job and a depot "
            "or group. Split the scenario.",
        )
    waiting = {job.id for job in jobs}
    for job in scenario.jobs:
        if job.partner is not None and (job.id in waiting) != (job.partner in waiting):
            message = f"Its sortie with {job.partner} would have had to begin already. Untie them."
            raise InputError.at(f"{job.label}.with", message)


def _stacked(
    parts: list[tuple[FlightTable, GroundLengths]],
) -> tuple[FlightTable, GroundLengths]:
    """One table, with the rows of each aircraft after those of the last."""
    if len(parts) == 1:
        return parts[0]
    tables, options, closures, spans = [], 0, 0, 0
    for table, _ in parts:
        tables.append(
            table._replace(
                first_option=np.where(table.first_option > 0, table.first_option + options, 0),
                option_closure=table.option_closure + closures,
                option_next=np.where(table.option_next < 0, -1, table.option_next + options),
                # Each table's last entry begins a closure that is empty, and that none names.
                closure_start=table.closure_start + spans,
            )
        )
        options, spans = options + len(table.option_next), spans + len(table.closed_from)
        closures += len(table.closure_start)
    return (
        FlightTable(*map(np.concatenate, zip(*tables, strict=True))),
        GroundLengths(*map(np.concatenate, zip(*(ground for _, ground in parts), strict=True))),
    )


def _spare(
    scenario: Scenario,
    kind: VehicleType,
    index: int,
    number: dict[str, int],
    first_row: int,
    now: float | None,
) -> Records:
    row, drone, (opens, closes) = np.zeros(1, DRONE)[0], kind.drone, shift_of(kind)
    row.type, row.first_row = index, first_row
    row.home = row.place = number[kind.depot.id]
    row.metres_per_min, row.updown_min = metres_per_min(drone), updown_min(drone)
    row.swap_min, row.empty_reach_m = drone.battery.charge_min, reach_m(drone, 0.0)
    row.time, row.closes, row.charged = max(opens, now or 0.0), closes, True
    row.max_duty_min = math.inf if kind.max_duty_min is None else kind.max_duty_min
    return row


def _start_after(drone: Records, writer: JobWriter, place: int) -> None:
    drone.place, drone.time = place, max(drone.time, writer.time)
    drone.charged, drone.after_drop = writer.is_charged, writer.is_after_drop
    if writer.activities:
        drone.closes, drone.max_duty_min = writer.closes, math.inf


def _legs(
    scenario: Scenario,
    kind: VehicleType,
    jobs: list[Job],
    number: dict[str, int],
    flights: FlightTable,
    spare: Records,
) -> Records:
    drone, sites = kind.drone, {site.id: site for site in scenario.sites}
    reach_with = functools.cache(functools.partial(reach_m, drone))
    can_fly = drone.speed_kmh is not None and drone.can_fly_in(scenario.wind)
    rows = []
    for job in jobs:
        origin, target, handler = ends_of(job, kind.depot, sites)
        load_min = service_min(drone, origin) if origin.kind == "rooftop" else 0.0
        handling = load_min, service_min(drone, handler)
        rows.append((number[origin.id], number[target.id], reach_with(job.weight_kg), *handling, 0))
    legs = np.array(rows, LEG)
    length_m = flights.length_m[spare.first_row + legs["origin"], legs["target"]]
    legs["reach_m"][(length_m > legs["reach_m"]) | (not can_fly)] = -1.0
    legs["least_min"] = (length_m > 0) * spare.updown_min + length_m / spare.metres_per_min
    return legs


def _job_table(jobs: list[Job], number: dict[str, int], legs: Records) -> Records:
    """`legs` are those of the vehicle types that have drones."""
    table, index = np.zeros(len(jobs), JOB), {job.id: place for place, job in enumerate(jobs)}
    table["partner"] = table["planned_drone"] = table["planned_after"] = NONE
    keys = np.random.default_rng(0).integers(1, 2**62, len(jobs))
    for place, (row, job) in enumerate(zip(table, jobs, strict=True)):
        row.ready = 0.0 if job.ready is None else job.ready
        row.due = math.inf if job.due is None else job.due
        row.deadline, row.priority = row.due + job.late_min, job.priority
        row.is_drop, row.is_pickup = job.origin is None, job.destination is None
        row.first_place = number[str(job.origin or job.destination)]
        row.last_place = number[str(job.destination or job.origin)]
        if job.partner in index:
            other = table[index[job.partner]]
            row.partner, other.partner = index[job.partner], place
            row.tie = other.tie = keys[place]
    in_time = table["ready"] + legs["least_min"] <= table["deadline"] + 1e-6
    table["priority"] *= ((legs["reach_m"] >= 0) & in_time).any(axis=0)
    tied = table["partner"] != NONE
    table["priority"][tied] *= table["priority"][table["partner"][tied]] > 0
    return table
