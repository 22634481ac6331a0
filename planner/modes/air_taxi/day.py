"""An air-taxi scenario as arrays."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.geo.airspace import Airspace
from planner.geo.flights import FlightTable
from planner.geo.projection import Projection
from planner.model import Job, Scenario, Site
from planner.model.units import time_of_day
from planner.modes.air_taxi.arrays import (
    EPSILON_MIN,
    NONE,
    DepotFlights,
    Instance,
    Ints,
    Taxi,
    Trips,
)
from planner.modes.air_taxi.ways import Flights
from planner.modes.battery import drain, metres_per_min, service_min, updown_min, usable_share
from planner.modes.depot_fleet import SPARE_SHARE, Way
from planner.modes.reasons import no_way, too_heavy, too_windy

# To a checker, a hop within its allowance of 0.002 min is no flight, and earns nothing.
SHORTEST_TRIP_MIN = 0.0021


class Request(NamedTuple):
    job: Job
    origin: Site
    destination: Site
    way: Way
    """The shortest that is open at the pickup."""


@dataclass(frozen=True)
class Day:
    """A solution is an array `taken_by`: each trip's taxi, or `NONE`."""

    scenario: Scenario
    airspace: Airspace
    depots: list[Site]
    requests: list[Request]
    """The trips of the instance."""
    refused: dict[str, str]
    """The requests that can't fly wherever the taxis are, each with the reason."""
    direct: FlightTable
    """Holds the requests' ways."""
    departures: FlightTable
    """From the depots to the places in `pad_number`."""
    returns: FlightTable
    """From those places to the depots, indexed like `departures`."""
    pad_number: dict[str, int]
    out_ways: list[Way]
    home_ways: list[Way]
    instance: Instance

    @property
    def depot_of(self) -> Ints:
        return np.repeat(np.arange(len(self.depots)), self.scenario.drone.count)

    def minutes(self, taken_by: Ints) -> float:
        return float(self.instance.trips.minutes[taken_by != NONE].sum())


def prepare(scenario: Scenario) -> Day:
    projection, drone = Projection.of(scenario), scenario.drone
    airspace, depots = Airspace(scenario, projection), scenario.sites_of("depot")
    empty = drain(drone)
    taxi = Taxi(
        usable_share(drone) + SPARE_SHARE,
        empty.per_flight,
        empty.per_m,
        metres_per_min(drone),
        updown_min(drone),
    )
    used = {name for job in scenario.jobs for name in (job.origin, job.destination)}
    pads = [site for site in scenario.sites if site.id in used]
    number = {pad.id: index for index, pad in enumerate(pads)}
    pads_xy = projection.to_xy([pad.point for pad in pads])
    ends = np.array(
        [[number[str(job.origin)], number[str(job.destination)]] for job in scenario.jobs], np.int64
    ).reshape(-1, 2)
    direct = airspace.paired(pads_xy[ends[:, 0]], pads_xy[ends[:, 1]])
    requests, refused = _requests(scenario, airspace, Flights(direct, taxi))

    origins = np.array([number[request.origin.id] for request in requests], np.int64)
    targets = np.array([number[request.destination.id] for request in requests], np.int64)
    hops = airspace.table(pads_xy[np.unique(targets)], pads_xy[np.unique(origins)])
    trips = _trips(scenario, taxi, requests, origins, targets)
    depots_xy = projection.to_xy([depot.point for depot in depots])
    departures, returns = airspace.both_ways(depots_xy, pads_xy)
    flights, homeward, bases = Flights(departures, taxi), Flights(returns, taxi), range(len(depots))
    starts = list(zip(origins.tolist(), trips.takeoff.tolist(), strict=True))
    finishes = list(zip(targets.tolist(), trips.free.tolist(), strict=True))
    outbound = [[flights.arriving_by(depot, *start) for start in starts] for depot in bases]
    inbound = [[homeward.leaving_from(depot, *finish) for finish in finishes] for depot in bases]
    instance = Instance(
        taxi, trips, hops, *_timelines(flights, outbound, inbound, charge_min(scenario))
    )
    return Day(
        scenario,
        airspace,
        depots,
        requests,
        refused,
        direct,
        departures,
        returns,
        number,
        _flat(outbound),
        _flat(inbound),
        instance,
    )


def charge_min(scenario: Scenario) -> float:
    battery = scenario.drone.battery
    return 0.0 if battery.model == "unlimited" else battery.charge_min


def _requests(
    scenario: Scenario, airspace: Airspace, flights: Flights
) -> tuple[list[Request], dict[str, str]]:
    sites = {site.id: site for site in scenario.sites}
    requests, refused = [], {}
    for row, job in enumerate(scenario.jobs):
        way = flights.leaving_at(row, 0, job.pickup or 0.0)
        request = Request(job, sites[str(job.origin)], sites[str(job.destination)], way)
        if why := _refusal(scenario, airspace, flights, row, request):
            refused[job.id] = why
        else:
            requests.append(request)
    return sorted(requests, key=lambda request: request.way.departure), refused


def _refusal(
    scenario: Scenario, airspace: Airspace, flights: Flights, row: int, request: Request
) -> str | None:
    job, origin, destination, way = request
    shortest_m, minutes = flights.table.length_m[row, 0], flights.minutes(way.length_m)
    if not scenario.drone.count:
        return "There are no taxis."
    if grounded := too_windy(scenario, scenario.drone, "taxi"):
        return grounded
    if not scenario.drone.can_lift(job.weight_kg):
        return too_heavy(scenario.drone, job, "taxi")
    if shortest_m == np.inf:
        return no_way(airspace, origin, destination)
    if flights.minutes(shortest_m) < SHORTEST_TRIP_MIN:
        return "It starts and ends at the same place, so there is nothing to fly."
    if way.departure < 0:
        return f"Its pickup is before the day starts, at {scenario.start}."
    if way.length_m == np.inf:
        pickup = time_of_day(scenario, way.departure)
        return f"A no-fly zone closes the way for a take-off at {pickup}."
    if way.departure + minutes > scenario.horizon_min + EPSILON_MIN:
        return (
            f"It would land at {time_of_day(scenario, way.departure + minutes)}, "
            f"after the day ends at {time_of_day(scenario, scenario.horizon_min)}."
        )
    return None


def _trips(
    scenario: Scenario, taxi: Taxi, requests: list[Request], origins: Ints, targets: Ints
) -> Trips:
    takeoff = np.array([request.way.departure for request in requests], float)
    length_m = np.array([request.way.length_m for request in requests], float)
    minutes = taxi.updown_min + length_m / taxi.metres_per_min
    service = [service_min(scenario.drone, request.destination) for request in requests]
    share = [drain(scenario.drone, it.job.weight_kg).flight(it.way.length_m) for it in requests]
    row, column = (np.unique(pads, return_inverse=True)[1] for pads in (targets, origins))
    return Trips(takeoff, minutes, takeoff + minutes + service, np.array(share, float), row, column)


def _flat(ways: list[list[list[Way]]]) -> list[Way]:
    return [way for of_depot in ways for of_trip in of_depot for way in of_trip]


def _timelines(
    flights: Flights,
    outbound: list[list[list[Way]]],
    inbound: list[list[list[Way]]],
    charging_min: float,
) -> tuple[DepotFlights, DepotFlights, Ints]:
    """Departures between which no taxi can come off charge share a moment."""
    out_moments, home_moments, first_moment = [], [], [0]
    for depot_outs, depot_homes in zip(outbound, inbound, strict=True):
        leaves = np.array([way.departure for way in _flat([depot_outs])])
        charged = np.array(
            [way.departure + flights.minutes(way.length_m) for way in _flat([depot_homes])]
        )
        charged += charging_min - EPSILON_MIN
        changes = np.unique(charged)
        periods, out_moment = np.unique(
            np.searchsorted(changes, leaves, "right"), return_inverse=True
        )
        home_moment = np.searchsorted(periods, np.searchsorted(changes, charged, "right"))
        out_moments.append(first_moment[-1] + out_moment)
        home_moments.append(first_moment[-1] + home_moment)
        first_moment.append(first_moment[-1] + len(periods) + 1)
    return (
        _depot_flights(flights, outbound, np.concatenate(out_moments)),
        _depot_flights(flights, inbound, np.concatenate(home_moments)),
        np.array(first_moment),
    )


def _depot_flights(flights: Flights, ways: list[list[list[Way]]], moments: Ints) -> DepotFlights:
    counts = np.array([[0, *map(len, of_depot)] for of_depot in ways], np.int64)
    shares = np.array([flights.share(way.length_m) for way in _flat(ways)], float)
    return DepotFlights(counts.cumsum().reshape(counts.shape), shares, moments)
