"""Flights are at their drones' heights, and near ones at different heights where that can be."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from planner.check.geometry import SLACK_MIN, Geometry
from planner.check.motion import is_flight
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Plan, Point
from planner.model.heights import heights_of, keeps_drones_apart

# In a group of conflicts with up to so many flights, every assignment of heights is tried. In a
# larger one, only moving one flight is.
_MOST_SEARCHED = 8
_PIECES_AT_ONCE = 1000

Neighbours = dict[int, set[int]]


class _Cruise(NamedTuple):
    track: Track
    step: Step
    allowed: tuple[float, ...]
    height_m: float


def keep_apart(geometry: Geometry, plan: Plan, tracks: list[Track]) -> Iterator[Violation]:
    if not keeps_drones_apart(geometry.scenario):
        return
    cruises = []
    for track in tracks:
        allowed = heights_of(geometry.scenario, track.type.drone)
        for step in track.of_type("fly"):
            height_m = step.height_m if track.type.drone.heights_m else allowed[0]
            if step.kept:
                height_m = allowed[0] if step.height_m is None else step.height_m
                cruises.append(_Cruise(track, step, (height_m,), height_m))
            elif height_m is not None and height_m in allowed:
                cruises.append(_Cruise(track, step, allowed, height_m))
            elif is_flight(geometry, step):
                choice = ", ".join(f"{it:g}" for it in allowed)
                yield track.broke("height", step, f'Its "height_m" must be one of {choice}.')
    surely, perhaps = _near(geometry, cruises)
    notes = "\n".join(plan.notes)
    is_named = functools.cache(notes.__contains__)
    can_part = functools.cache(functools.partial(_can_part, cruises, perhaps))

    @functools.cache
    def has_way_out(index: int) -> bool:
        taken = {cruises[other].height_m for other in perhaps[index]}
        return not taken.issuperset(cruises[index].allowed) or can_part(_group(index, perhaps))

    for (first, second), time in surely.items():
        one, other = cruises[first], cruises[second]
        if one.height_m != other.height_m:
            continue
        if has_way_out(first) or has_way_out(second):
            fault = "though the heights allow them to be apart"
        elif not (is_named(one.track.id) and is_named(other.track.id)):
            fault = "and the plan's notes don't name the two"
        else:
            continue
        message = f"It is too near {other.track.id} at {one.height_m:g} m, {fault}."
        yield Violation("separation", message, one.track.id, time)


def _group(index: int, neighbours: Neighbours) -> frozenset[int]:
    """The flights that conflicts link to this one, or none if they are too many to search."""
    group = {index}
    while len(group) <= _MOST_SEARCHED:
        if (wider := group.union(*(neighbours[it] for it in group))) == group:
            return frozenset(group)
        group = wider
    return frozenset()


def _can_part(cruises: list[_Cruise], neighbours: Neighbours, group: frozenset[int]) -> bool:
    order = sorted(group, key=lambda it: len(cruises[it].allowed))

    def completes(chosen: dict[int, float]) -> bool:
        if len(chosen) == len(order):
            return True
        index = order[len(chosen)]
        free = set(cruises[index].allowed) - {chosen.get(other) for other in neighbours[index]}
        return any(completes(chosen | {index: height_m}) for height_m in free)

    return bool(group) and completes({})


def _near(
    geometry: Geometry, cruises: list[_Cruise]
) -> tuple[dict[tuple[int, int], float], Neighbours]:
    """The pairs that are near beyond doubt, with a time; and those that may be, given the slack."""
    surely: dict[tuple[int, int], float] = {}
    perhaps: Neighbours = defaultdict(set)
    limits_m = np.array([it.track.type.drone.separation_m or 0.0 for it in cruises])
    if not limits_m.any():
        return surely, perhaps
    geometry.to_xy([point for it in cruises for point in it.step.path])  # In bulk.
    rows = [(index, *piece) for index, it in enumerate(cruises) for piece in _pieces(geometry, it)]
    table = np.array(rows).reshape(-1, 7)
    owner, begin, end = table[:, 0].astype(int), table[:, 1], table[:, 2]
    origin, speed = table[:, 3:5], table[:, 5:7]
    slack_m = geometry.slack_m + SLACK_MIN * np.hypot(*speed.T)
    # Boxes in time and along one axis sort out the pieces that can't meet.
    west, east = np.sort([origin[:, 0], origin[:, 0] + speed[:, 0] * (end - begin)], axis=0)
    reach_m = limits_m.max() / 2 + slack_m
    boxes = shapely.box(begin - SLACK_MIN, west - reach_m, end + SLACK_MIN, east + reach_m)
    tree = shapely.STRtree(boxes)
    for offset in range(0, len(boxes), _PIECES_AT_ONCE):
        found = tree.query(boxes[offset : offset + _PIECES_AT_ONCE]) + np.array([[offset], [0]])
        a, b = found[:, owner[found[0]] < owner[found[1]]]
        since, until = np.maximum(begin[a], begin[b]), np.minimum(end[a], end[b])
        gap = origin[a] + speed[a] * (since - begin[a])[:, None]
        gap -= origin[b] + speed[b] * (since - begin[b])[:, None]
        drift = speed[a] - speed[b]
        wait = -(gap * drift).sum(axis=1) / ((drift**2).sum(axis=1) + 1e-12)
        wait = np.maximum(np.minimum(wait, until - since), 0.0)
        limit_m = np.maximum(limits_m[owner[a]], limits_m[owner[b]])
        room_m = np.hypot(*(gap + drift * wait[:, None]).T) - limit_m
        doubt_m = np.maximum(slack_m[a], slack_m[b])
        is_sure = (room_m < -doubt_m) & (until - since > SLACK_MIN)
        columns, may_be = (owner[a], owner[b], since + wait, is_sure), room_m <= doubt_m
        for first, second, time, sure in zip(
            *(column[may_be & (limit_m > 0)].tolist() for column in columns), strict=True
        ):
            if cruises[first].track is not cruises[second].track:
                perhaps[first].add(second)
                perhaps[second].add(first)
                if sure:
                    surely.setdefault((first, second), time)
    return surely, perhaps


def _pieces(geometry: Geometry, cruise: _Cruise) -> Iterator[tuple[float, ...]]:
    """Each straight piece's two times, its first place, and its metres a minute along each axis."""
    drone, step = cruise.track.type.drone, cruise.step
    legs = [(a, b) for a, b in pairwise(geometry.to_xy(step.path)) if a != b]
    shares = [math.dist(a, b) / _pace(geometry, drone.speed_kmh or 0.0, a, b) for a, b in legs]
    time, whole = step.start + drone.takeoff_min, sum(shares)
    cruise_min = step.end - drone.landing_min - time
    for (a, b), share in zip(legs, shares, strict=True):
        if (minutes := cruise_min * share / whole) > 0:
            yield time, time + minutes, *a, (b[0] - a[0]) / minutes, (b[1] - a[1]) / minutes
            time += minutes


def _pace(geometry: Geometry, airspeed_kmh: float, origin: Point, target: Point) -> float:
    """The ground speed over the airspeed. A wind that is too strong is another rule's matter."""
    if (wind := geometry.scenario.wind) is None or wind.speed_kmh >= airspeed_kmh:
        return 1.0
    track = math.atan2(target[0] - origin[0], target[1] - origin[1])
    angle, share = math.radians(wind.from_deg) - track, wind.speed_kmh / airspeed_kmh
    return math.sqrt(1 - (share * math.sin(angle)) ** 2) - share * math.cos(angle)
