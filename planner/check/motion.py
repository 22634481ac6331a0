"""Rules on any vehicle's day: time runs forward, nothing jumps, and flights take their time."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from planner.check.geometry import SLACK_MIN, Geometry, differs, exceeds
from planner.check.tracks import Step, Track
from planner.check.violation import Violation


def order(geometry: Geometry, track: Track) -> Iterator[Violation]:
    free_from = 0.0
    for step in track.steps:
        if step.end < step.start - SLACK_MIN:
            yield track.broke("order", step, f"The {step.type} ends before it starts.")
        if step.start < free_from - SLACK_MIN:
            cause = "the activity before it ends" if free_from else "the day does"
            message = f"The {step.type} starts before {cause}, at {geometry.clock(free_from)}."
            yield track.broke("order", step, message)
        if step.end > free_from:
            free_from = step.end


def places(geometry: Geometry, track: Track) -> Iterator[Violation]:
    for step in track.steps:
        if step.length_m > geometry.slack_m and step.type not in ("drive", "fly"):
            yield track.broke("continuity", step, f"A {step.type} must stay in one place.")
        if step.site is not None and not geometry.is_at(step.target, step.site):
            gap_m = math.dist(step.target, geometry.xy[step.site])
            message = f"The {step.type} names {step.site}, but ends {gap_m:,.2f} m from it."
            yield track.broke("place", step, message)


def unbroken(geometry: Geometry, track: Track, steps: Sequence[Step]) -> Iterator[Violation]:
    for before, step in pairwise(steps):
        if (gap_m := math.dist(before.target, step.origin)) > geometry.slack_m:
            message = f"The {step.type} starts {gap_m:,.2f} m from where the {before.type} ended."
            yield track.broke("continuity", step, message)


def round_trip(geometry: Geometry, track: Track) -> Iterator[Violation]:
    """One unbroken line from the vehicle's depot to where it ends, by default the same."""
    if not track.steps:
        return
    first, last = track.steps[0], track.steps[-1]
    if not geometry.is_at(first.origin, track.depot):
        yield track.broke("depot", first, f"It does not start at its depot, {track.depot}.")
    if not geometry.is_at(last.target, end := track.type.end.id) and (
        end == track.depot or track.work  # A truck that only waits has stayed at home.
    ):
        yield Violation("depot", f"It does not end at its depot, {end}.", track.id, last.end)
    yield from unbroken(geometry, track, track.steps)


def lasts(track: Track, step: Step, minutes: float) -> Iterator[Violation]:
    if differs(step.minutes, minutes):
        message = f"The {step.type} takes {step.minutes:.3f} min instead of {minutes:.3f}."
        yield track.broke("duration", step, message)


def handling_times(geometry: Geometry, track: Track) -> Iterator[Violation]:
    drone = track.type.drone
    for step in track.of_type("launch", "recover"):
        minutes = drone.launch_min if step.type == "launch" else drone.recover_min
        yield from lasts(track, step, minutes)


def flight_times(geometry: Geometry, track: Track) -> Iterator[Violation]:
    drone, wind_kmh = track.type.drone, geometry.wind_kmh
    for step in track.of_type("fly"):
        if not is_flight(geometry, step):
            continue
        if drone.speed_kmh is None:
            yield track.broke("flight_time", step, "The scenario gives the drones no speed.")
            continue
        if wind_kmh >= drone.speed_kmh or exceeds(wind_kmh, drone.max_wind_kmh):
            message = f"It flies in a wind of {wind_kmh:g} km/h, which is too strong for it."
            yield track.broke("wind", step, message)
            continue
        min_per_m = 60 / (1000 * (drone.speed_kmh - wind_kmh))
        cruise_min = geometry.cruise_min(step.path, step.length_m, drone.speed_kmh)
        wanted = drone.takeoff_min + cruise_min + drone.landing_min
        if len(set(step.path)) == 1:
            yield track.broke("flight_time", step, "Between two equal places there is no flight.")
        elif abs(step.minutes - wanted) > SLACK_MIN + geometry.slack_m * min_per_m:
            in_wind = " in this wind" if wind_kmh else ""
            message = (
                f"The flight takes {step.minutes:.3f} min, "
                f"but {step.length_m:,.0f} m take {wanted:.3f}{in_wind}."
            )
            yield track.broke("flight_time", step, message)


def is_flight(geometry: Geometry, step: Step) -> bool:
    """A `fly` that goes nowhere in no time is only a way of writing that there is no flight."""
    return step.type == "fly" and (step.length_m > geometry.slack_m or step.minutes > SLACK_MIN)
