"""Prepares a scenario: its fleet and geography, and the tables for each type of vehicle."""

import dataclasses
import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo import progress
from planner.geo.airspace import Airspace
from planner.geo.flights import FlightTable
from planner.geo.ground import Ground, ground_for
from planner.geo.projection import Projection
from planner.model import Activity, Fleet, Point, Scenario, Site, VehicleType, resolve_fleet
from planner.modes import battery
from planner.modes.truck_drone.job_table import JobTable, job_table
from planner.modes.truck_drone.nearest import nearest
from planner.modes.truck_drone.rules import prices_of, rules_of
from planner.modes.truck_drone.tables import (
    ALOFT,
    BREAK_RULE,
    DRAIN,
    NO_DRIVE_MIN,
    NONE,
    OWN_STEPS,
    PLACE,
    TRUCK,
    Drives,
    Instance,
    VehicleTables,
)
from planner.modes.under_way import SAME_PLACE_M, Past
from planner.runtime.records import Records

NEIGHBOURS = 40
VICINITY_SITES = 20
MOST_SITES_TRANSPOSED = 3000
_SPARE_RELOADS = 4


@dataclass(frozen=True)
class Geography:
    """What lies behind the tables of one type of vehicle."""

    kind: VehicleType
    ground: Ground | None
    """None for depot drones."""
    airspace: Airspace
    points: list[Point]
    """Of every place."""

    @property
    def off_road(self) -> dict[int, str]:
        return {} if self.ground is None else self.ground.unreachable


class CrewStart(NamedTuple):
    """What a truck and its drones have done, or are bound to do, before their route starts."""

    activities: dict[str, list[Activity]]
    drones_aboard: list[str]
    """In the order of their launches."""
    aloft: dict[int, tuple[str, bool]]
    """By the job that stands for its sortie: a drone, and whether it waits on the ground."""
    parcels: list[str]


class Start(NamedTuple):
    """Of the rest of a day that is under way."""

    past: Past
    crews: list[CrewStart]
    done: set[int]
    ruled_out: dict[int, str]
    """Jobs that the past has made impossible, with the reason."""


@dataclass(frozen=True)
class Day:
    """An instance with the geography behind it, from which a plan is written."""

    scenario: Scenario
    fleet: Fleet
    sites: list[Site]
    projection: Projection
    geographies: list[Geography]
    """By vehicle type, like the instance's tables."""
    instance: Instance
    start: Start | None = None

    def is_at(self, point: Point, place: int, vehicle_type: int = 0) -> bool:
        other = self.geographies[vehicle_type].points[place]
        return point == other or math.dist(*self.projection.to_xy([point, other])) <= SAME_PLACE_M

    @property
    def customers(self) -> list[Site]:
        return self.sites[: len(self.instance.jobs)]

    # `exact` and the papers' methods plan no `fleet`, so they have one type of vehicle.
    @property
    def tables(self) -> VehicleTables:
        return self.instance.tables[0]

    @property
    def geography(self) -> Geography:
        return self.geographies[0]


class _Roads(NamedTuple):
    ground: Ground | None
    minutes: NDArray[np.float64]
    metres: NDArray[np.float32]
    towards: Drives


def prepare(scenario: Scenario) -> Day:
    """The day without halts; `halts.with_halts` adds them. It needs at least one vehicle."""
    fleet, projection = resolve_fleet(scenario), Projection.of(scenario)
    customers = scenario.sites_of("customer")
    sites = [*customers, *scenario.sites_of("depot", "stop")]
    points, by_cost = [site.point for site in sites], scenario.objective == "cost"
    # Without `fleet`, the depots' trucks differ only in what their own records hold.
    kinds = list({kind.group: kind for kind in fleet.types if kind.count}.values())
    with progress.part(0.0, 0.6):
        roads = _roads(scenario, sites, kinds)
    with progress.part(0.6, 1.0):
        airspaces = _airspaces(scenario, projection, sites, len(customers), kinds)

    geographies = [
        Geography(kind, road.ground, airspace, points)
        for kind, road, (airspace, *_) in zip(kinds, roads, airspaces, strict=True)
    ]
    job_tables = [job_table(scenario, fleet, it.kind, it.off_road) for it in geographies]
    jobs = job_tables[0].jobs.copy()
    for way in ("by_truck", "by_drone"):
        jobs[way] = np.any([table.jobs[way] for table in job_tables], axis=0)
    trucks, step_count = _trucks(fleet, kinds, sites, jobs)
    tables = []
    for geography, table, road, (_, *flights) in zip(
        geographies, job_tables, roads, airspaces, strict=True
    ):
        table.jobs["drivable"] = jobs["by_truck"]
        tables.append(_tables(geography, sites, table, trucks, road, flights, scenario))
    neighbours, meeting_places = _neighbourhoods(jobs, tables, geographies, sites)
    standing_cost = sum(kind.drones * kind.rates.drone_per_day for kind in fleet.types)
    instance = Instance(
        tables, jobs, trucks, neighbours, meeting_places, step_count, by_cost, float(standing_cost)
    )
    return Day(scenario, fleet, sites, projection, geographies, instance)


def _roads(scenario: Scenario, sites: list[Site], kinds: Sequence[VehicleType]) -> list[_Roads]:
    """For each type. Those that drive and park alike share their tables."""
    by_matrix = scenario.truck.travel == "matrix"
    keys = [
        (None if by_matrix else it.truck.speed_kmh, it.truck.stop_min) if it.kind == "truck" else ()
        for it in kinds
    ]
    distinct, made = list(dict.fromkeys(keys)), {}
    for number, key in enumerate(distinct):
        with progress.part(number / len(distinct), (number + 1) / len(distinct)):
            made[key] = _driven(scenario, sites, *key) if key else _no_roads(len(sites))
    return [made[key] for key in keys]


def _driven(
    scenario: Scenario, sites: list[Site], speed_kmh: float | None, stop_min: float
) -> _Roads:
    ground = ground_for(scenario, sites, speed_kmh)
    minutes, metres = ground.minutes, ground.metres
    parks = np.array([site.kind != "depot" for site in sites])
    for origin, row in enumerate(minutes):
        # The checker takes so short a drive for none, so it must not count as moving on.
        row[row <= NO_DRIVE_MIN] = 0.0
        if stop_min:
            moves = (row > 0) | (ground.points != ground.points[origin]).any(axis=1)
            row[moves & parks] += stop_min
    count = len(sites)
    if scenario.truck.travel == "euclidean" and not stop_min:
        towards = Drives(minutes.ravel(), metres.ravel(), count, 1)
    elif count <= MOST_SITES_TRANSPOSED:
        towards = Drives(minutes.T.ravel(), metres.T.ravel(), count, 1)
    else:
        towards = Drives(minutes.ravel(), metres.ravel(), 1, count)
    return _Roads(ground, minutes, metres, towards)


def _no_roads(sites: int) -> _Roads:
    """Depot drones never drive. Zeros that aren't read take no memory."""
    minutes, metres = np.zeros((sites, sites)), np.zeros((sites, sites), np.float32)
    return _Roads(None, minutes, metres, Drives(minutes.ravel(), metres.ravel(), sites, 1))


def _airspaces(
    scenario: Scenario,
    projection: Projection,
    sites: list[Site],
    jobs: int,
    kinds: Sequence[VehicleType],
) -> list[tuple[Airspace, FlightTable, FlightTable]]:
    """For each type. Those whose drones take the same ways, or don't fly, share their tables."""
    xy = projection.to_xy([site.point for site in sites])
    key = functools.partial(battery.flight_table_key, scenario)
    flying = [it.drone for it in kinds if it.drone.count and it.drone.can_fly_in(scenario.wind)]
    distinct, made = {key(drone): drone for drone in flying or [kinds[0].drone]}, {}
    for number, drone in enumerate(distinct.values()):
        with progress.part(number / len(distinct), (number + 1) / len(distinct)):
            airspace = Airspace(scenario, projection, drone)
            made[key(drone)] = airspace, *airspace.both_ways(xy[:jobs], xy)
    return [made.get(key(kind.drone), next(iter(made.values()))) for kind in kinds]


def _trucks(
    fleet: Fleet, kinds: Sequence[VehicleType], sites: list[Site], jobs: Records
) -> tuple[Records, int]:
    """Also gives the number of steps: two for each job, then each truck's own."""
    places = {site.id: place for place, site in enumerate(sites) if site.kind == "depot"}
    types = {kind.group: number for number, kind in enumerate(kinds)}
    groups = {kind: (number, _most_reloads(kind, jobs)) for number, kind in enumerate(fleet.types)}
    trucks, step = np.zeros(len(fleet.vehicles), TRUCK), 2 * len(jobs)
    trucks["last_served"], trucks["on_duty_since"], trucks["break_by"] = NONE, np.inf, -np.inf
    for truck, vehicle in zip(trucks, fleet.vehicles, strict=True):
        kind = vehicle.type
        truck.opens, truck.closes = kind.shift
        truck.max_duty_min = math.inf if kind.max_duty_min is None else kind.max_duty_min
        truck.start = truck.depot = places[kind.depot.id]
        truck.end, truck.type, truck.first_step = places[kind.end.id], types[kind.group], step
        truck.group, truck.most_reloads = groups[kind]
        step += OWN_STEPS + len(kind.breaks) + int(truck.most_reloads)
    return trucks, step


def _most_reloads(kind: VehicleType, jobs: Records) -> int:
    """More trips than these would fit two to one, or have no later parcel to fetch."""
    if kind.reload_min is None:
        return 0
    kg, litres = jobs["weight_kg"].sum() + jobs["pickup_kg"].sum(), jobs["volume_l"].sum()
    loads = kg / (kind.truck.capacity_kg or math.inf) + litres / (kind.truck.capacity_l or math.inf)
    return int(min(len(jobs), 2 * loads + len(np.unique(jobs["ready"])) + _SPARE_RELOADS))


def _tables(
    geography: Geography,
    sites: list[Site],
    table: JobTable,
    trucks: Records,
    roads: _Roads,
    both_ways: Sequence[FlightTable],
    scenario: Scenario,
) -> VehicleTables:
    (flights, inbound), by_cost = both_ways, scenario.objective == "cost"
    kind, places = geography.kind, np.zeros(len(sites), PLACE)
    places["is_depot"] = [site.kind == "depot" for site in sites]
    places["can_launch"] = [
        site is kind.depot
        if kind.kind == "drone"
        else not site.no_launch and place not in geography.off_road
        for place, site in enumerate(sites)
    ]
    return VehicleTables(
        rules=rules_of(kind, len(sites), table, flights, by_cost, scenario.wind),
        prices=prices_of(kind, by_cost),
        jobs=table.jobs,
        places=places,
        trucks=trucks,
        aloft=np.zeros(0, ALOFT),
        charged_at=np.zeros((len(trucks), 0)),
        windows=table.windows,
        window_due=table.window_due,
        breaks=np.array(sorted((*it.window, it.minutes) for it in kind.breaks), BREAK_RULE),
        drain=_drain(kind, float(table.jobs["weight_kg"].sum())),
        drive_min=roads.minutes,
        drive_m=roads.metres,
        towards=roads.towards,
        first_halt=np.full((1, 1), NONE, np.int32),
        flights=flights,
        inbound=inbound,
    )


def _drain(kind: VehicleType, all_kg: float) -> Records:
    """Between these loads every battery model is linear."""
    measured = [row.kg for row in kind.drone.battery.loads or ()]
    loads = sorted({0.0, *measured, all_kg + 1.0})
    return np.array(
        [(kg, *dataclasses.astuple(battery.drain(kind.drone, kg))) for kg in loads], DRAIN
    )


def _neighbourhoods(
    jobs: Records, tables: list[VehicleTables], geographies: list[Geography], sites: list[Site]
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Fills in how each job lies among the others, and gives its neighbours and meeting places."""
    driving = [number for number, it in enumerate(tables) if not it.rules.stationary]
    first, count = driving[0] if driving else 0, len(jobs)
    lengths_m = tables[first].flights.length_m
    if tables[first].inbound is not tables[first].flights:
        lengths_m = (lengths_m + tables[first].inbound.length_m) / 2
    minutes = tables[first].drive_min[:count] if driving else lengths_m
    each, everywhere = np.arange(count), np.arange(len(sites))

    near = nearest(minutes, each, NEIGHBOURS + 1)
    if off_road := [job for job in geographies[first].off_road if job < count]:
        near[off_road] = nearest(lengths_m[off_road], each, NEIGHBOURS + 1)
    for field, costs in (("vicinity_m", lengths_m), ("vicinity_min", minutes)):
        jobs[field] = costs[each, nearest(costs, everywhere, VICINITY_SITES + 1)[:, -1]]
    jobs["depot_min"] = minutes[:, np.unique(tables[first].trucks["depot"])].min(axis=1)
    # A job is not always first among its own nearest: others may share its place.
    itself_last = np.argsort(near == each[:, None], axis=1, kind="stable")
    neighbours = np.ascontiguousarray(np.take_along_axis(near, itself_last, axis=1)[:, :-1])

    is_stop, may_visit = (
        np.array([site.kind == "stop" for site in sites]),
        np.zeros(len(sites), bool),
    )
    for number in driving:
        may_visit |= tables[number].places["can_launch"] & (tables[number].rules.revisit | is_stop)
    return neighbours, nearest(lengths_m, np.flatnonzero(may_visit), NEIGHBOURS // 2)
