"""Where two drones of a plan are near each other at one time, whatever their heights."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats, Projection
from planner.geo.wind import ground_speeds_kmh
from planner.model import Activity, Drone, Plan, Point, Scenario, Site, Vehicle, resolve_fleet

_INSTANT_MIN = 1e-6


class Flight(NamedTuple):
    vehicle: Vehicle
    number: int
    """Its place among the vehicle's activities."""
    drone: Drone

    @property
    def activity(self) -> Activity:
        return self.vehicle.activities[self.number]


class Encounter(NamedTuple):
    """Two flights, by their places in a list, at their nearest."""

    first: int
    second: int
    time: float
    metres: float
    x: float
    y: float


class Visit(NamedTuple):
    """A drone at a roof or a door, from the start of its landing to the end of its take-off."""

    start: float
    end: float
    arrival: Flight
    site: Site


def flights_of(scenario: Scenario, plan: Plan) -> list[Flight]:
    fleet = resolve_fleet(scenario)
    return [
        Flight(vehicle, number, drone)
        for vehicle in plan.vehicles
        for drone in [fleet.type_of(vehicle).drone]
        for number, activity in enumerate(vehicle.activities)
        if activity.type == "fly"
    ]


def encounters_of(scenario: Scenario, flights: Sequence[Flight]) -> list[Encounter]:
    """The pairs that cruise within the larger of their two separations."""
    separation_m = np.array([it.drone.separation_m or 0.0 for it in flights])
    if not separation_m.any():
        return []
    owner, begin, end, origin, velocity = _pieces(scenario, flights)
    _, drones = np.unique([it.vehicle.id for it in flights], return_inverse=True)
    # In order of time, a piece can only meet those that begin before it ends.
    stop = np.searchsorted(begin, end - _INSTANT_MIN)
    one, ahead, found = np.arange(len(owner)), 1, [np.empty((0, 6))]
    while len(one := one[one + ahead < stop[one]]):
        other, ahead = one + ahead, ahead + 1
        here = origin[one] + velocity[one] * (begin[other] - begin[one])
        apart, closing = origin[other] - here, velocity[other] - velocity[one]
        after = -(apart * closing.conj()).real / np.maximum(np.abs(closing) ** 2, 1e-12)
        after = np.clip(after, 0.0, np.minimum(end[one], end[other]) - begin[other])
        gap = apart + closing * after
        first, second = np.sort([owner[one], owner[other]], axis=0)
        limit_m = np.maximum(separation_m[first], separation_m[second])
        is_other = drones[first] != drones[second]
        if (near := (np.abs(gap) <= limit_m) & (limit_m > 0) & is_other).any():
            at = here + velocity[one] * after + gap / 2
            columns = (first, second, begin[other] + after, np.abs(gap), at.real, at.imag)
            found.append(np.column_stack([column[near] for column in columns]))
    rows = np.concatenate(found)
    rows = rows[np.lexsort((rows[:, 2], rows[:, 3].round(3)))]
    _, nearest = np.unique(rows[:, 0] * len(flights) + rows[:, 1], return_index=True)
    return [Encounter(int(a), int(b), *rest) for a, b, *rest in rows[nearest].tolist()]


def _pieces(scenario: Scenario, flights: Sequence[Flight]) -> tuple[np.ndarray, ...]:
    """The straight pieces of all cruises, by their beginning. Places are complex numbers."""
    paths = [it.activity.path for it in flights]
    owner = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    corners = Projection.of(scenario).to_xy(list(chain.from_iterable(paths))) @ np.array([1, 1j])
    steps = np.diff(corners)
    real = (owner[:-1] == owner[1:]) & (steps != 0)
    owner, origin, steps = owner[:-1][real], corners[:-1][real], steps[real]
    leaves = np.array([it.activity.start + it.drone.takeoff_min for it in flights])
    arrives = np.array([it.activity.end - it.drone.landing_min for it in flights])
    shares: Floats = np.abs(steps)
    if scenario.is_windy:
        airspeeds = np.array([it.drone.speed_kmh or 0.0 for it in flights])[owner]
        line = np.column_stack([corners.real, corners.imag])
        for airspeed in np.unique(airspeeds).tolist():
            speeds = ground_speeds_kmh(scenario.wind, airspeed, line)[real]
            shares[airspeeds == airspeed] /= speeds[airspeeds == airspeed].clip(1e-9)
    minutes = shares * (arrives - leaves)[owner] / np.bincount(owner, shares)[owner]
    before = np.cumsum(minutes) - minutes
    begin = leaves[owner] + before - before[np.searchsorted(owner, owner)]
    order = np.flatnonzero(minutes > 0)
    order = order[np.argsort(begin[order], kind="stable")]
    velocity = steps[order] / minutes[order]
    return owner[order], begin[order], (begin + minutes)[order], origin[order], velocity


def visits_at_once(scenario: Scenario, flights: Sequence[Flight]) -> Iterator[tuple[Visit, Visit]]:
    """Customers at one place share a door."""
    sites = {site.id: site for site in scenario.sites_of("customer", "rooftop")}
    by_place: dict[Point, list[Visit]] = defaultdict(list)
    for arrival, departure in pairwise(flights):
        if departure.vehicle is not arrival.vehicle:
            continue
        stay = arrival.vehicle.activities[arrival.number + 1 : departure.number]
        work = next((it for it in stay if it.type in ("serve", "load")), None)
        if work and (site := sites.get(work.site or arrival.activity.site or "")):
            start = arrival.activity.end - arrival.drone.landing_min
            end = departure.activity.start + arrival.drone.takeoff_min
            by_place[site.point].append(Visit(start, end, arrival, site))
    for visits in by_place.values():
        there: list[Visit] = []
        for visit in sorted(visits, key=lambda it: it.start):
            there = [
                it
                for it in there
                if it.end > visit.start + _INSTANT_MIN or it.start > visit.start - _INSTANT_MIN
            ]
            for earlier in there:
                if earlier.arrival.vehicle is not visit.arrival.vehicle:
                    yield earlier, visit
            there.append(visit)
