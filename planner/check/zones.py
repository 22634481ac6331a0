"""No drone is in the air inside an active zone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np
import shapely
from numpy.typing import NDArray

from planner.check.geometry import SLACK_MIN, Geometry, corners_of
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Point, Zone

# Beyond a quarter of the way round the Earth, the projection turns a ring inside out.
_FAR_M = 1e7


def keep_out(geometry: Geometry, aloft: Sequence[tuple[Track, Step]]) -> Iterator[Violation]:
    """`aloft` holds every flight, and whatever else a drone does in the air."""
    by_clearance = defaultdict(list)
    for track, step in aloft if geometry.scenario.zones else ():
        if not step.excused:
            by_clearance[track.type.drone.clearance_m].append((track, step))
    for clearance_m, some in by_clearance.items():
        yield from _keep_clear(geometry, some, clearance_m)


def _keep_clear(
    geometry: Geometry, aloft: Sequence[tuple[Track, Step]], clearance_m: float
) -> Iterator[Violation]:
    zones = geometry.scenario.zones
    cores, reaches = zip(*(_core(geometry, zone, clearance_m) for zone in zones), strict=True)
    lines = shapely.STRtree(_shapes(geometry, [step for _, step in aloft]))
    for index, met in lines.query(cores, "dwithin", distance=reaches).T.tolist():
        zone, (track, step) = zones[index], aloft[met]
        if _is_active(zone, step):
            doing = "The flight crosses" if step.type == "fly" else f"The {step.type} is inside"
            yield track.broke("zone", step, f"{doing} {zone.label} while that zone is active.")


def _shapes(geometry: Geometry, steps: list[Step]) -> NDArray[np.object_]:
    moves = np.array([step.length_m > 0 for step in steps])
    shapes = np.empty(len(steps), dtype=object)
    shapes[~moves] = shapely.points(corners_of([step.origin] for step in compress(steps, ~moves)))
    if paths := [step.path for step in compress(steps, moves)]:
        owners = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
        corners = geometry.projection.to_xy(corners_of(paths))
        shapes[moves] = shapely.linestrings(corners, indices=owners)
    return shapes


def _is_active(zone: Zone, step: Step) -> bool:
    return zone.active is None or any(
        begin < end and step.start < end - SLACK_MIN and step.end > begin + SLACK_MIN
        for begin, end in zone.active
    )


def _core(geometry: Geometry, zone: Zone, clearance_m: float) -> tuple[shapely.Geometry, float]:
    """A shape and a distance: whatever comes that near is inside by more than the slack."""
    reach = clearance_m + (zone.radius_m or 0.0) - geometry.slack_m
    if zone.polygon is None:
        shape = shapely.Point(geometry.to_xy([zone.point])[0])
    else:
        shape = _area(geometry, zone.polygon)
        for hole in zone.holes:
            shape = shape.difference(_area(geometry, hole))
    return (shape, reach) if reach > 0 else (shape.buffer(reach - 1e-9), 0.0)


def _area(geometry: Geometry, ring: Sequence[Point]) -> shapely.Geometry:
    corners = geometry.projection.to_xy(ring)
    if not np.isfinite(corners).all() or (
        not geometry.on_plane and np.hypot(*corners.T).min() > _FAR_M
    ):
        return shapely.Polygon()
    area = shapely.polygons(corners)
    return area if area.is_valid else shapely.make_valid(area).buffer(0)
