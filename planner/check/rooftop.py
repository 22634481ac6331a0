"""The rules that belong to `rooftop` alone."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from planner.check import duty, jobs, motion, zones
from planner.check.battery import Meter
from planner.check.geometry import SLACK_MIN, Geometry, differs
from planner.check.operation import DRONE_ACTIVITIES, Operation
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Job, Plan

# From a site, to a site, with a job or empty.
Hop = tuple[str, str, str | None]


@dataclass(slots=True)
class Errand:
    """A job, with all that its drone does from the serve before it until its own."""

    job: Job
    steps: list[Step]
    origin: str
    target: str
    is_drop: bool
    may_join: bool = False
    """Whether it can be read as the second half of the sortie before it."""
    may_part: bool = True
    """Whether it can be read as the start of a sortie. A roof at the depot allows both."""


def check_mode(geometry: Geometry, plan: Plan, tracks: list[Track]) -> Iterator[Violation]:
    scenario = geometry.scenario
    by_id = {job.id: job for job in scenario.jobs}
    flights = [(it, step) for it in tracks for step in it.steps if motion.is_flight(geometry, step)]
    days = {drone: _errands(drone, by_id) for drone in tracks}
    for drone, errands in days.items():
        yield from motion.round_trip(geometry, drone)
        if drone.type.group is not None:  # A depot's own window is for trucks and groups.
            yield from duty.hours(geometry, drone)
        yield from _itinerary(geometry, drone, errands)
        yield from _batteries(geometry, drone, by_id)
        for errand in errands:
            yield from _service(geometry, drone, errand)
    yield from _partners(by_id, days)
    yield from zones.keep_out(geometry, flights)
    errands = [errand for day in days.values() for errand in day]
    per_m, per_sortie = scenario.cost_per_km / 1000, scenario.cost_per_sortie
    # A hop too short to count as a flight is still paid for.
    flown = [step.length_m for drone in tracks for step in drone.steps if step.type == "fly"]
    flying = per_m * sum(flown)
    yield from jobs.objective(
        plan,
        flying + per_sortie * sum(not errand.may_join for errand in errands),
        flying + per_sortie * sum(errand.may_part or not errand.may_join for errand in errands),
        1e-6 + per_m * geometry.slack_m * len(flown),
    )


def _errands(drone: Track, by_id: dict[str, Job]) -> list[Errand]:
    errands, steps = [], []
    for step in drone.steps:
        steps.append(step)
        if step.type == "serve":
            job = by_id[str(step.job)]
            origin, target = job.origin or drone.depot, job.destination or drone.depot
            errands.append(Errand(job, steps, origin, target, is_drop=origin == drone.depot))
            steps = []
    return errands


def _itinerary(geometry: Geometry, drone: Track, errands: list[Errand]) -> Iterator[Violation]:
    """A sortie is a drop, a pickup, or a drop and then a pickup."""
    home, place, after_drop = drone.depot, drone.depot, False
    for errand in errands:
        carry = (errand.origin, errand.target, errand.job.id)
        by_home: list[Hop] = [(place, home, None), (home, errand.origin, None), carry]
        errand.may_part = _flies(geometry, errand.steps, by_home)
        if after_drop and not errand.is_drop:
            errand.may_join = _flies(geometry, errand.steps, [(place, errand.origin, None), carry])
        if home not in (errand.origin, errand.target) or not (errand.may_part or errand.may_join):
            message = (
                f"The flights for {errand.job.id} are not those of a drop, a pickup, "
                f"or a drop and then a pickup, from {home} and back."
            )
            yield drone.broke("sortie", errand.steps[-1], message)
        place, after_drop = errand.target, errand.is_drop
    rest = drone.steps[sum(len(errand.steps) for errand in errands) :]
    if rest and not _flies(geometry, rest, [(place, home, None)]):
        yield drone.broke("sortie", rest[0], "After its last job it must fly straight home, empty.")


def _flies(geometry: Geometry, steps: list[Step], hops: list[Hop]) -> bool:
    # A hop as long as the tolerance may be measured on either side of it.
    return any(_flies_beyond(geometry, steps, hops, geometry.slack_m / part) for part in (1, 2))


def _flies_beyond(geometry: Geometry, steps: list[Step], hops: list[Hop], least_m: float) -> bool:
    flights = [step for step in steps if step.type == "fly" and step.length_m > least_m]
    hops = [hop for hop in hops if math.dist(geometry.xy[hop[0]], geometry.xy[hop[1]]) > least_m]
    return len(flights) == len(hops) and all(
        geometry.is_at(flight.target, target) and flight.job == job
        for flight, (_, target, job) in zip(flights, hops, strict=True)
    )


def _service(geometry: Geometry, drone: Track, errand: Errand) -> Iterator[Violation]:
    serve, roof = errand.steps[-1], errand.target if errand.is_drop else errand.origin
    own_min = geometry.sites[roof].service_min
    service_min = drone.type.drone.service_min if own_min is None else own_min
    loads = [step for step in errand.steps if step.type == "load"]
    yield from jobs.served_at(geometry, drone, serve, errand.target)
    yield from jobs.payload(drone, serve, errand.job.weight_kg)
    for load in loads:
        if not geometry.is_at(load.origin, errand.origin):
            yield drone.broke(
                "place", load, f"{errand.job.id} is loaded away from {errand.origin}."
            )
    # A pickup's service may be spent on the roof alone.
    on_roof = not errand.is_drop and any(not differs(it.minutes, service_min) for it in loads)
    if not on_roof:
        yield from motion.lasts(drone, serve, service_min)


def _batteries(geometry: Geometry, drone: Track, by_id: dict[str, Job]) -> Iterator[Violation]:
    flights = [step for step in drone.steps if motion.is_flight(geometry, step)]
    for flight in flights:
        meter = Meter(geometry, drone)
        meter.fly(flight.minutes, flight.length_m, by_id[flight.job].weight_kg if flight.job else 0)
        yield from meter.verdict(drone, flight, "The flight")
    swap_min = drone.type.drone.battery.charge_min
    for before, flight in pairwise(flights):
        if swap_min and (rest_min := flight.start - before.end) < swap_min - SLACK_MIN:
            message = f"It takes off after {rest_min:.3f} min; a battery swap takes {swap_min:g}."
            yield drone.broke("charge", flight, message)


def _partners(by_id: dict[str, Job], days: dict[Track, list[Errand]]) -> Iterator[Violation]:
    served = {it.job.id: (drone, it.steps[-1]) for drone, day in days.items() for it in day}
    together = {
        frozenset((drop.job.id, pickup.job.id))
        for day in days.values()
        for drop, pickup in pairwise(day)
        if pickup.may_join
    }
    for job in by_id.values():
        if job.partner in (None, job.id) or frozenset((job.id, job.partner)) in together:
            continue
        if found := served.get(job.id) or served.get(str(job.partner)):
            drone, serve = found
            yield drone.broke("with", serve, f"{job.id} must share a sortie with {job.partner}.")


OPERATION = Operation(check_mode, {"drone": DRONE_ACTIVITIES | {"load", "delay"}})
