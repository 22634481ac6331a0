"""A scenario as the arrays that compiled code reads.

*Jobs* are the customers. *Places* are where a truck can stand: the customers first, so that job j
is at place j, then the depots and stops, then any halts along legs.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.airspace import Airspace
from planner.geo.flights import FlightTable
from planner.geo.ground import Ground, ground_for
from planner.geo.projection import Projection
from planner.model import Point, Scenario, Site
from planner.modes import battery
from planner.modes.truck_drone.needs import truck_ids

Records = Any
"""An array of records, or one of them. Compiled code reads their fields as attributes."""

ANY_TRUCK = -1
NEIGHBOURS = 40
VICINITY_SITES = 20
NO_DRIVE_MIN = 0.002
STREET_KMH = 30.0
"""Turns driving time into distance where the truck has no one speed. It only breaks ties."""

JOB = np.dtype(
    [
        ("weight_kg", "f8"),
        ("truck_service_min", "f8"),
        ("drone_service_min", "f8"),
        # Shares of a full battery, with this parcel aboard.
        ("per_flight", "f8"),
        ("per_m", "f8"),
        ("per_hover_min", "f8"),
        ("serving", "f8"),
        ("vicinity_m", "f8"),  # A flight this long reaches a score of sites.
        ("vicinity_min", "f8"),  # So does a drive this long.
        ("heat", "f8"),  # Scales the temperature of steps round it.
        # Its rows in `Problem.windows`.
        ("first_window", "i4"),
        ("window_count", "i4"),
        ("truck", "i4"),
        ("by_truck", "?"),
        ("by_drone", "?"),
    ],
    align=True,
)
PLACE = np.dtype(
    [
        # For a halt: its leg, and the driving time from that leg's start.
        ("along_min", "f8"),
        ("leg_from", "u4"),
        ("leg_to", "u4"),
        ("can_launch", "?"),
        ("is_depot", "?"),
    ],
    align=True,
)
TRUCK = np.dtype([("opens", "f8"), ("closes", "f8"), ("depot", "u4")], align=True)


class Rules(NamedTuple):
    drones: int
    sites: int
    halts_per_leg: int
    halt_min: float
    capacity_kg: float
    truck_m_per_min: float
    drone_m_per_min: float
    updown_min: float
    launch_min: float
    recover_min: float
    charge_min: float
    # Shares of a full battery; the rates are for an empty drone.
    usable: float
    per_flight: float
    per_m: float
    per_hover_min: float
    revisit: bool
    same_stop: bool
    timed_zones: bool
    several_windows: bool


class Problem(NamedTuple):
    rules: Rules
    jobs: Records
    places: Records
    trucks: Records
    windows: NDArray[np.float64]
    """Rows of (opens, closes), each job's in order and separate."""
    drive_min: NDArray[np.float64]
    """[from site, to site]."""
    drive_min_to: NDArray[np.float64]
    """[to site, from site]: the same times, for scanning those towards one site."""
    first_halt: NDArray[np.int32]
    """[from site, to site]: the place of that leg's first halt, or -1. Unset without halts."""
    flights: FlightTable
    """From jobs to places."""
    neighbours: NDArray[np.int32]
    """[job]: the nearest other jobs."""
    meeting_places: NDArray[np.int32]
    """[job]: the nearest sites that a truck may visit just to launch or recover."""


@dataclass(frozen=True)
class Day:
    """A problem with the geography behind it, from which a plan is written."""

    scenario: Scenario
    sites: list[Site]
    points: list[Point]
    """Of every place."""
    projection: Projection
    ground: Ground
    airspace: Airspace
    problem: Problem

    @property
    def customers(self) -> list[Site]:
        return self.sites[: len(self.problem.jobs)]


def prepare(scenario: Scenario) -> Day:
    """The day without halts; `halts.with_halts` adds them."""
    customers = scenario.sites_of("customer")
    sites = [*customers, *scenario.sites_of("depot", "stop")]
    points = [site.point for site in sites]
    projection = Projection.of(scenario)
    ground, airspace = ground_for(scenario, sites), Airspace(scenario, projection)
    xy = projection.to_xy(points)
    drive_min = np.require(ground.minutes, np.float64, ["C", "W"])
    # The checker takes so short a drive for none, so it must not count as moving on.
    drive_min[drive_min <= NO_DRIVE_MIN] = 0.0
    ground_is_symmetric = scenario.truck.travel in ("euclidean", "manhattan")
    flights = airspace.table(xy[: len(customers)], xy)
    windows = [merged_windows(customer) for customer in customers]

    places = np.zeros(len(sites), PLACE)
    places["is_depot"] = [site.kind == "depot" for site in sites]
    places["can_launch"] = [
        not site.no_launch and index not in ground.unreachable for index, site in enumerate(sites)
    ]
    may_visit = places["can_launch"] & [scenario.truck.revisit or s.kind == "stop" for s in sites]
    problem = Problem(
        rules=_rules(scenario, len(sites), flights, windows),
        jobs=_jobs(scenario, customers, windows, ground, flights.length_m),
        places=places,
        trucks=_trucks(scenario, sites),
        windows=np.array([span for spans in windows for span in spans]).reshape(-1, 2),
        drive_min=drive_min,
        drive_min_to=drive_min if ground_is_symmetric else np.ascontiguousarray(drive_min.T),
        first_halt=np.full((1, 1), -1, np.int32),
        flights=flights,
        neighbours=_neighbours(drive_min, flights, len(customers), ground),
        meeting_places=_nearest(flights.length_m, np.flatnonzero(may_visit), NEIGHBOURS // 2),
    )
    return Day(scenario, sites, points, projection, ground, airspace, problem)


def merged_windows(site: Site) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for opens, closes in sorted(site.windows):
        if merged and opens <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], closes)
        else:
            merged.append((opens, closes))
    return merged


def _rules(
    scenario: Scenario, sites: int, flights: FlightTable, windows: list[list[tuple[float, float]]]
) -> Rules:
    truck, drone = scenario.truck, scenario.drone
    empty = battery.drain(drone)
    return Rules(
        drones=drone.count,
        sites=sites,
        halts_per_leg=0,
        halt_min=float(truck.halt_min),
        capacity_kg=np.inf if truck.capacity_kg is None else float(truck.capacity_kg),
        truck_m_per_min=(truck.speed_kmh or STREET_KMH) * 1000 / 60,
        drone_m_per_min=battery.metres_per_min(drone),
        updown_min=battery.updown_min(drone),
        launch_min=float(drone.launch_min),
        recover_min=float(drone.recover_min),
        charge_min=float(drone.battery.charge_min),
        usable=battery.usable_share(drone),
        per_flight=empty.per_flight,
        per_m=empty.per_m,
        per_hover_min=empty.per_hover_min,
        revisit=truck.revisit,
        same_stop=drone.same_stop,
        timed_zones=len(flights.closed_from) > 0,
        several_windows=any(len(spans) > 1 for spans in windows),
    )


def _jobs(
    scenario: Scenario,
    customers: list[Site],
    windows: list[list[tuple[float, float]]],
    ground: Ground,
    lengths_m: NDArray[np.float64],
) -> Records:
    rank = min(VICINITY_SITES, lengths_m.shape[1] - 1)
    drone, trucks = scenario.drone, {name: truck for truck, name in enumerate(truck_ids(scenario))}
    jobs, first_window = np.zeros(len(customers), JOB), 0
    for job, customer in enumerate(customers):
        loaded, own_service = battery.drain(drone, customer.weight_kg), customer.service_min
        drone_service = battery.service_min(drone, customer)
        jobs[job] = (
            customer.weight_kg,
            scenario.truck.service_min if own_service is None else own_service,
            drone_service,
            loaded.per_flight,
            loaded.per_m,
            loaded.per_hover_min,
            loaded.per_serve_min * drone_service,
            np.partition(lengths_m[job], rank)[rank],
            np.partition(ground.minutes[job], rank)[rank],
            1.0,
            first_window,
            len(windows[job]),
            ANY_TRUCK if customer.truck is None else trucks[customer.truck],
            customer.serve_by != "drone" and job not in ground.unreachable,
            customer.serve_by != "truck" and drone.count > 0 and drone.can_lift(customer.weight_kg),
        )
        first_window += len(windows[job])
    return jobs


def _trucks(scenario: Scenario, sites: list[Site]) -> Records:
    rows = []
    for place, site in enumerate(sites):
        if site.kind == "depot":
            opens, closes = site.windows[0] if site.windows else (0.0, np.inf)
            rows += [(max(opens, 0.0), closes, place)] * scenario.truck.count
    return np.array(rows, TRUCK)


def _neighbours(
    drive_min: NDArray[np.float64], flights: FlightTable, jobs: int, ground: Ground
) -> NDArray[np.int32]:
    nearest = _nearest(drive_min[:jobs], np.arange(jobs), NEIGHBOURS + 1)
    if off_road := [job for job in ground.unreachable if job < jobs]:
        nearest[off_road] = _nearest(flights.length_m[off_road], np.arange(jobs), NEIGHBOURS + 1)
    # A job is not always first among its own nearest: others may share its place.
    itself_last = np.argsort(nearest == np.arange(jobs)[:, None], axis=1, kind="stable")
    return np.ascontiguousarray(np.take_along_axis(nearest, itself_last, axis=1)[:, :-1])


def _nearest(costs: NDArray[np.float64], columns: NDArray[Any], most: int) -> NDArray[np.int32]:
    """For each row, the cheapest of these columns. Ties fall alike on every machine."""
    most = min(most, len(columns))
    nearest = np.zeros((len(costs), most), np.int32)
    for row in range(len(costs) if most else 0):
        values = costs[row, columns]
        near = np.flatnonzero(values <= np.partition(values, most - 1)[most - 1])
        nearest[row] = columns[near[np.argsort(values[near], kind="stable")[:most]]]
    return nearest
