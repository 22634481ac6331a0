"""Each leg follows the truck's way, takes its time, and halts only where it may."""

import math
from collections.abc import Generator, Iterator, Sequence
from itertools import product

import shapely

from planner.check.geometry import SLACK_MIN, Geometry, corners_of
from planner.check.stays import Stay, legs_of
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.check.ways import Way, Ways
from planner.model import Site

_SITES_TRIED = 20


def legs(geometry: Geometry, ways: Ways, truck: Track, stays: list[Stay]) -> Iterator[Violation]:
    leaves_from: dict[Stay, Sequence[Site]] = {}
    for stay in stays if geometry.scenario.truck.matrix_min is not None else ():
        if len(stay.sites) > 1:
            leaves_from[stay] = yield from _within(geometry, ways, truck, stay, stay is stays[-1])
    for leg in legs_of(stays):
        # Sites at one place can have different rows in a matrix. The leg must fit one of them.
        origins, readings = leaves_from.get(leg[0]) or _meant(leg[0], truck), []
        for origin, target in product(origins, _meant(leg[-1], truck)):
            if not (faults := list(_leg(geometry, ways, truck, leg, origin, target))):
                break
            readings.append(faults)
        else:
            yield from min(readings, key=len)


def _meant(stay: Stay, truck: Track) -> Sequence[Site]:
    if len(stay.sites) == 1:
        return stay.sites
    named = {step.site or step.job for step in stay.steps}
    named.add(truck.depot if stay.arrival is None else stay.arrival.site)
    return ([site for site in stay.sites if site.id in named] or stay.sites)[:_SITES_TRIED]


def _within(
    geometry: Geometry, ways: Ways, truck: Track, stay: Stay, is_last: bool
) -> Generator[Violation, None, Sequence[Site]]:
    """A matrix can put minutes between two sites at one place; then a drive must join them.

    Returns the sites that the truck may be at when the stay ends.
    """
    came_to = truck.depot if stay.arrival is None else stay.arrival.site
    here = ways.reached_at_once(came_to) if came_to else {site.id for site in stay.sites}
    due = [
        (str(step.job) if step.type == "serve" else truck.depot, step.start)
        for step in stay.steps
        if step.type in ("serve", "reload")
    ]
    for name, time in [*due, (truck.type.end.id, stay.leaves)] if is_last and truck.work else due:
        if name not in here and geometry.is_at(stay.place, name):
            yield Violation("drive_time", f"The drive to {name} is left out.", truck.id, time)
        here = ways.reached_at_once(name)
    return [site for site in stay.sites if site.id in here]


def _leg(
    geometry: Geometry, ways: Ways, truck: Track, leg: list[Stay], origin: Site, target: Site
) -> Iterator[Violation]:
    drives = [stay.arrival for stay in leg[1:] if stay.arrival is not None]
    way, name = ways.between(origin, target), f"from {origin.id} to {target.id}"
    minutes = sum([drive.end - drive.start for drive in drives])
    if way.minutes == math.inf:
        yield truck.broke("drive_time", drives[0], f"The truck has no road, or no speed, {name}.")
        return
    if abs(minutes - way.minutes) > way.slack_min:
        message = f"The drive {name} takes {minutes:.3f} min instead of {way.minutes:.3f}."
        yield truck.broke("drive_time", drives[0], message)
    if geometry.scenario.truck.travel != "matrix" and not _follows(geometry, drives, way):
        yield truck.broke("drive_path", drives[0], f"The path {name} is not the truck's way.")
    if len(drives) > 1 and any(halt.handovers for halt in leg[1:-1]):
        pieces = ways.piece_minutes(origin, target, way, truck.type.truck.halts_per_leg)
        yield from _halts(geometry, truck, leg, drives, way, pieces)


def _follows(geometry: Geometry, drives: list[Step], way: Way) -> bool:
    if len(drives) == 1 and drives[0].path == way.path:
        return True
    length_m = geometry.length_m(way.path)
    if abs(sum(drive.length_m for drive in drives) - length_m) > 2 * geometry.slack_m:
        return False
    driven = geometry.projection.to_xy(corners_of(drive.path for drive in drives))
    line = shapely.linestrings(geometry.projection.to_xy(way.path))
    off_m = shapely.distance(shapely.points(driven), line).max()
    return bool(off_m <= geometry.slack_m + geometry.bow(length_m))


def _halts(
    geometry: Geometry,
    truck: Track,
    leg: list[Stay],
    drives: list[Step],
    way: Way,
    pieces: list[float],
) -> Iterator[Violation]:
    total_m = sum(drive.length_m for drive in drives)
    piece_m, driven_m, driven_min = total_m / len(pieces), 0.0, 0.0
    for drive, halt in zip(drives, leg[1:-1], strict=False):
        driven_m, driven_min = driven_m + drive.length_m, driven_min + drive.minutes
        if not (handovers := halt.handovers):
            continue
        number = round(driven_m / piece_m) if piece_m else 0
        if len(pieces) == 1:
            message = f"The {handovers[0].type} is at no site, and the truck may not halt on a leg."
            yield truck.broke("launch_place", handovers[0], message)
        elif not 0 < number < len(pieces) or abs(driven_m - number * piece_m) > geometry.slack_m:
            message = (
                f"It halts {driven_m:,.0f} m along a leg of {total_m:,.0f} m; "
                f"the halts lie every {piece_m:,.0f} m."
            )
            yield truck.broke("halt", handovers[0], message)
        elif abs(driven_min - (wanted := sum(pieces[:number]))) > way.slack_min:
            message = f"It reaches a halt in {driven_min:.3f} min instead of {wanted:.3f}."
            yield truck.broke("drive_time", drive, message)
        busy_min = sum(step.minutes for step in halt.steps if step.type != "wait")
        idle_min = halt.leaves - drive.end - busy_min
        if idle_min < (halt_min := truck.type.truck.halt_min) - SLACK_MIN:
            message = f"A halt costs {halt_min:g} min, but it waits only {idle_min:.3f}."
            yield truck.broke("halt", handovers[0], message)
