"""The rules that belong to `air_taxi` alone."""

import copy
from collections.abc import Iterator
from dataclasses import replace

from planner.check import jobs, motion, zones
from planner.check.battery import Meter
from planner.check.geometry import SLACK_MIN, Geometry, differs
from planner.check.operation import DRONE_ACTIVITIES, Operation
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Job, Plan


def check_mode(geometry: Geometry, plan: Plan, tracks: list[Track]) -> Iterator[Violation]:
    by_id = {job.id: job for job in geometry.scenario.jobs}
    flights = [(it, step) for it in tracks for step in it.steps if motion.is_flight(geometry, step)]
    for taxi in tracks:
        yield from motion.round_trip(geometry, taxi)
        yield from _trips(geometry, taxi, by_id)
        yield from _charges(geometry, taxi)
        yield from _battery(geometry, taxi, by_id)
    yield from zones.keep_out(geometry, flights)
    trips = [step.minutes for _, step in flights if step.job is not None]
    yield from jobs.objective(plan, sum(trips), sum(trips), SLACK_MIN * max(len(trips), 1))


def _trips(geometry: Geometry, taxi: Track, by_id: dict[str, Job]) -> Iterator[Violation]:
    """Each flight with passengers is followed by their `serve`, before any other flight."""
    trip: Step | None = None
    for step in taxi.of_type("fly", "serve"):
        if trip is not None and (step.type, step.job) != ("serve", trip.job):
            yield taxi.broke("sortie", trip, f"The flight with {trip.job} ends in no serve of it.")
            trip = None
        if step.type == "serve":
            yield from _trip(geometry, taxi, by_id[str(step.job)], trip, step)
        elif not geometry.sites_at(step.target):
            yield taxi.broke("place", step, "The flight lands at no site.")
        trip = step if step.type == "fly" and step.job is not None else None
    if trip is not None:
        yield taxi.broke("sortie", trip, f"The flight with {trip.job} ends in no serve of it.")


def _trip(
    geometry: Geometry, taxi: Track, job: Job, flight: Step | None, serve: Step
) -> Iterator[Violation]:
    scenario = geometry.scenario
    if job.origin is None or job.destination is None or job.pickup is None:
        yield taxi.broke("form", serve, f"{job.id} is no trip: it needs two places and a pickup.")
        return
    # A trip between two equal places has no flight.
    trip = flight or replace(serve, type="fly", end=serve.start)
    if not geometry.is_at(trip.origin, job.origin):
        yield taxi.broke("place", trip, f"No flight brings {job.id} from {job.origin}.")
    if differs(trip.start, job.pickup):
        yield taxi.broke("pickup", trip, f"{job.id} must take off at {geometry.clock(job.pickup)}.")
    if trip.end > scenario.horizon_min + SLACK_MIN:
        message = f"{job.id} ends after the day does, at {geometry.clock(scenario.horizon_min)}."
        yield taxi.broke("horizon", trip, message)
    own_min = geometry.sites[job.destination].service_min
    yield from jobs.served_at(geometry, taxi, serve, job.destination)
    yield from jobs.payload(taxi, serve, job.weight_kg)
    yield from motion.lasts(
        taxi, serve, taxi.type.drone.service_min if own_min is None else own_min
    )


def _charges(geometry: Geometry, taxi: Track) -> Iterator[Violation]:
    charge_min = taxi.type.drone.battery.charge_min
    for step in taxi.of_type("charge"):
        if not geometry.is_at(step.origin, taxi.depot):
            yield taxi.broke("charge", step, f"It can recharge only at its depot, {taxi.depot}.")
        if step.minutes < charge_min - SLACK_MIN:
            message = f"It charges for {step.minutes:.3f} min instead of {charge_min:g}."
            yield taxi.broke("charge", step, message)


def _battery(geometry: Geometry, taxi: Track, by_id: dict[str, Job]) -> Iterator[Violation]:
    instant_charge = taxi.type.drone.battery.charge_min == 0
    meter, told = Meter(geometry, taxi), False
    for step in taxi.steps:
        if motion.is_flight(geometry, step):
            meter.fly(step.minutes, step.length_m, by_id[step.job].weight_kg if step.job else 0.0)
            faults = list(meter.verdict(taxi, step, "The flying since its last charge"))
            if step.job is not None and not faults:
                homeward = _flown_home(geometry, taxi, step, meter)
                faults = list(homeward.verdict(taxi, step, f"To get home after {step.job} it"))
            yield from () if told else faults
            told = told or bool(faults)
        if step.type == "charge" or (instant_charge and geometry.is_at(step.target, taxi.depot)):
            meter, told = Meter(geometry, taxi), False


def _flown_home(geometry: Geometry, taxi: Track, trip: Step, meter: Meter) -> Meter:
    """By the straight line. A way round the zones is no longer than what the taxi goes on to
    fly before it is home, and that is metered too."""
    drone, meter = taxi.type.drone, copy.copy(meter)
    line, airspeed_kmh = (trip.path[-1], geometry.points[taxi.depot]), drone.speed_kmh or 0.0
    if (
        length_m := geometry.length_m(line)
    ) > geometry.slack_m and airspeed_kmh > geometry.wind_kmh:
        cruise_min = geometry.cruise_min(line, length_m, airspeed_kmh)
        meter.fly(drone.takeoff_min + cruise_min + drone.landing_min, length_m, 0.0)
    return meter


OPERATION = Operation(check_mode, {"drone": DRONE_ACTIVITIES}, chooses_jobs=True)
