"""The rules that belong to `rooftop` alone."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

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
    """A job, with its drone's steps from after the previous serve up to its own serve."""

    job: Job
    steps: list[Step]
    origin: str
    target: str
    is_drop: bool
    may_join: bool = False
    """Whether it can be read as the second half of the sortie before it."""
    may_part: bool = True
    """Whether it can be read as the start of a sortie. A roof at the depot allows both."""


class Sorties(NamedTuple):
    """How a drone's day divides. Where a roof lies at a depot's place, it can be read two ways."""

    fewest: int
    most: int
    together: set[frozenset[str]]
    """The tied jobs that can be read as sharing one."""


def check_mode(geometry: Geometry, plan: Plan, tracks: list[Track]) -> Iterator[Violation]:
    scenario = geometry.scenario
    by_id = {job.id: job for job in scenario.jobs}
    flights = [(it, step) for it in tracks for step in it.steps if motion.is_flight(geometry, step)]
    has_transfers = any(job.origin and job.destination for job in scenario.jobs)
    days = {drone: _errands(geometry, drone, by_id) for drone in tracks}
    sorties = []
    for drone, errands in days.items():
        yield from motion.round_trip(geometry, drone)
        if drone.type.group is not None:  # A depot's own window is for trucks and groups.
            yield from duty.hours(geometry, drone)
        yield from _itinerary(geometry, drone, errands, has_transfers)
        _excuse_jobs_under_way(drone, errands, has_transfers)
        yield from _batteries(geometry, drone, by_id)
        for errand in errands:
            yield from _service(geometry, drone, errand)
            yield from _times(geometry, drone, errand)
        sorties.append(
            _by_takeoffs(geometry, drone, by_id) if has_transfers else _by_pairs(errands)
        )
    yield from _partners(by_id, days, set().union(*(it.together for it in sorties)))
    yield from zones.keep_out(geometry, flights)
    per_m, per_sortie = scenario.cost_per_km / 1000, scenario.cost_per_sortie
    # A hop too short to count as a flight is still paid for.
    flown = [step.length_m for drone in tracks for step in drone.steps if step.type == "fly"]
    flying = per_m * sum(flown)
    yield from jobs.objective(
        plan,
        flying + per_sortie * sum(it.fewest for it in sorties),
        flying + per_sortie * sum(it.most for it in sorties),
        1e-6 + per_m * geometry.slack_m * len(flown),
    )


def _errands(geometry: Geometry, drone: Track, by_id: dict[str, Job]) -> list[Errand]:
    errands, steps = [], []
    for step in drone.steps:
        steps.append(step)
        if step.type == "serve":
            job = by_id[str(step.job)]
            origin, target = job.origin or drone.depot, job.destination or drone.depot
            errands.append(Errand(job, steps, origin, target, is_drop=job.origin is None))
            steps = []
    # An end that a job leaves open may be another depot, if the job next to it names that one.
    for one, following in pairwise(errands):
        depot = one.job.destination if following.is_drop else following.job.origin
        if depot is None or geometry.sites[depot].kind != "depot":
            continue
        if one.job.destination is None and geometry.is_at(one.steps[-1].target, depot):
            one.target = depot
        flights = [it for it in following.steps if motion.is_flight(geometry, it)]
        if following.is_drop and flights and flights[0].job is not None:
            following.origin = depot
    return errands


def _itinerary(
    geometry: Geometry, drone: Track, errands: list[Errand], has_transfers: bool
) -> Iterator[Violation]:
    """A drone fetches each job by way of its depot, or directly where they may share a sortie."""
    home, place, after_drop = drone.depot, drone.depot, False
    for errand in errands:
        carry = (errand.origin, errand.target, errand.job.id)
        by_home: list[Hop] = [(place, home, None), (home, errand.origin, None), carry]
        errand.may_part = _flies(geometry, errand.steps, by_home)
        if has_transfers or (after_drop and not errand.is_drop):
            errand.may_join = _flies(geometry, errand.steps, [(place, errand.origin, None), carry])
        if not (errand.may_part or errand.may_join):
            shape = (
                f"one to fetch it, directly or by way of {home}, and one to bring it"
                if has_transfers
                else f"those of a drop, a pickup, or a drop and then a pickup, from {home} and back"
            )
            message = f"The flights for {errand.job.id} are not {shape}."
            yield drone.broke("sortie", errand.steps[-1], message)
        place, after_drop = errand.target, errand.is_drop
    rest = drone.steps[sum(len(errand.steps) for errand in errands) :]
    if rest and not _flies(geometry, rest, [(place, home, None)]):
        yield drone.broke("sortie", rest[0], "After its last job it must fly straight home, empty.")


def _excuse_jobs_under_way(drone: Track, errands: list[Errand], has_transfers: bool) -> None:
    """Excuses the rest of a job under way where a roof lies at a depot's place.

    `past.py` tells sorties by their take-offs from a depot, so it ends such a sortie too early.
    """
    before: Errand | None = None
    for errand in errands:
        is_bound = is_excused = False
        if before is not None and errand.may_join:
            is_tied = errand.job.partner == before.job.id or before.job.partner == errand.job.id
            is_bound = is_tied or not has_transfers
            is_excused = is_bound and before.steps[-1].excused
        for step in errand.steps:
            is_bound |= step.type == "load" or (step.type == "fly" and step.site != drone.depot)
            is_excused |= is_bound and (step.excused or step.type == "delay")
            step.excused |= is_excused
        before = errand


def _by_pairs(errands: list[Errand]) -> Sorties:
    """A sortie is a drop, a pickup, or a drop and then a pickup."""
    return Sorties(
        sum(not it.may_join for it in errands),
        sum(it.may_part or not it.may_join for it in errands),
        {frozenset((one.job.id, it.job.id)) for one, it in pairwise(errands) if it.may_join},
    )


def _by_takeoffs(geometry: Geometry, drone: Track, by_id: dict[str, Job]) -> Sorties:
    """Each take-off from a depot begins a sortie."""
    fewest = most = 0
    sortie_of: dict[str, int] = {}
    named = drone.depot
    for step in drone.steps:
        if step.type == "fly" and step.length_m > 0:
            kinds = {site.kind for site in geometry.sites_at(step.origin)}
            on_roof = "rooftop" in kinds and geometry.sites[named].kind == "rooftop"
            most += "depot" in kinds
            fewest += "depot" in kinds and not on_roof and motion.is_flight(geometry, step)
        elif step.type == "serve":
            sortie_of[str(step.job)] = fewest
        named = step.site or named
    together = {
        frozenset((name, partner))
        for name, number in sortie_of.items()
        if (partner := by_id[name].partner) and sortie_of.get(partner) == number
    }
    return Sorties(fewest, most, together)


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
    serve, job = errand.steps[-1], errand.job
    origin, target = geometry.sites[errand.origin], geometry.sites[errand.target]
    load_min, serve_min = (
        drone.type.drone.service_min if site.service_min is None else site.service_min
        for site in (origin, target)
    )
    loads = [step for step in errand.steps if step.type == "load"]
    yield from jobs.served_at(geometry, drone, serve, target.id)
    yield from jobs.payload(drone, serve, job.weight_kg)
    for load in loads:
        if load.job not in (None, job.id):
            yield drone.broke("sortie", load, f"It loads {load.job}, but serves {job.id} next.")
        if not geometry.is_at(load.origin, origin.id):
            yield drone.broke("place", load, f"{job.id} is loaded away from {origin.id}.")
    is_loaded = any(not differs(it.minutes, load_min) for it in loads)
    if job.destination is None:  # A pickup's service may be spent on the roof alone.
        yield from () if is_loaded else motion.lasts(drone, serve, load_min)
        return
    if origin.kind == "rooftop" and not is_loaded and (loads or load_min > SLACK_MIN):
        message = f"{job.id} needs a load of {load_min:g} min at {origin.id}."
        yield drone.broke("duration", loads[0] if loads else serve, message)
    if not (origin.kind == "rooftop" and target.kind == "depot"):  # That is a pickup, too.
        yield from motion.lasts(drone, serve, serve_min)


def _times(geometry: Geometry, drone: Track, errand: Errand) -> Iterator[Violation]:
    serve, job = errand.steps[-1], errand.job
    leaving = next((it for it in errand.steps if it.type == "fly" and it.job == job.id), serve)
    if job.ready is not None and leaving.start < job.ready - SLACK_MIN and not leaving.excused:
        message = f"{job.id} leaves before it is ready, at {geometry.clock(job.ready)}."
        yield drone.broke("ready", leaving, message)
    if (
        job.due is not None
        and serve.start > job.due + job.late_min + SLACK_MIN
        and not serve.excused
    ):
        allowed = f", and may be {job.late_min:g} min late" if job.late_min else ""
        message = f"{job.id} is served too late: it is due at {geometry.clock(job.due)}{allowed}."
        yield drone.broke("window", serve, message)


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


def _partners(
    by_id: dict[str, Job], days: dict[Track, list[Errand]], together: set[frozenset[str]]
) -> Iterator[Violation]:
    served = {it.job.id: (drone, it.steps[-1]) for drone, day in days.items() for it in day}
    for job in by_id.values():
        if job.partner in (None, job.id) or frozenset((job.id, job.partner)) in together:
            continue
        if found := served.get(job.id) or served.get(str(job.partner)):
            drone, serve = found
            yield drone.broke("with", serve, f"{job.id} must share a sortie with {job.partner}.")


OPERATION = Operation(check_mode, {"drone": DRONE_ACTIVITIES | {"load", "delay"}})
