"""Compiled lines of sight: which walls a segment meets, and which corners a place sees."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from planner.geo.dijkstra import Indices
from planner.geo.projection import Floats
from planner.runtime.compiled import jit_inline, jit_no_alloc

BUNCH = 16
NO_WALL = cast(int, np.int64(-1))  # Numba would compile the callee again for a plain literal.
_ROUNDING_M = 1e-5


class Walls(NamedTuple):
    """Thick segments in a binary tree of boxes. Box k holds boxes 2k and 2k + 1; 1 is the root."""

    boxes: Floats
    """West, south, east, north. The second half are the leaves, one for each wall."""
    segments: Floats
    """x and y of both ends, then how far the wall reaches from that line."""
    group: NDArray[np.int64]


class Corners(NamedTuple):
    xy: Floats
    normals: Floats
    """The outward normals of the two sides that meet here."""
    side_m: Floats
    """How far those sides run before they touch the true arc."""
    bunches: Floats
    """x, y and radius of a circle round each `BUNCH` corners."""


class Links(NamedTuple):
    """Place p sees the corners from start[p] up to start[p + 1]."""

    start: Indices
    corner: Indices
    length_m: Floats


class Trees(NamedTuple):
    """Shortest ways from some origins: [origin, corner]."""

    length_m: Floats
    previous: Indices
    """-1 at the first corner."""


class Ways(NamedTuple):
    """One entry for each pair of an origin and a target."""

    length_m: Floats
    last_corner: Indices
    """-1 for a straight flight."""
    groups: NDArray[np.uint64]
    """The timed zones that the way meets."""


def index_walls(start: Floats, end: Floats, reach_m: Floats, group: NDArray[np.int64]) -> Walls:
    order = KDTree((start + end) / 2, leafsize=1).indices if len(start) else np.arange(0)
    start, end, reach_m = start[order], end[order], reach_m[order, None].clip(0)
    leaves = 1 << max(len(start) - 1, 0).bit_length()
    boxes = np.tile([np.inf, np.inf, -np.inf, -np.inf], (2 * leaves, 1))
    boxes[leaves : leaves + len(start), :2] = np.minimum(start, end) - reach_m - _ROUNDING_M
    boxes[leaves : leaves + len(start), 2:] = np.maximum(start, end) + reach_m + _ROUNDING_M
    while leaves > 1:
        pairs = boxes[leaves : 2 * leaves].reshape(-1, 2, 4)
        boxes[leaves // 2 : leaves] = np.hstack([pairs[..., :2].min(1), pairs[..., 2:].max(1)])
        leaves //= 2
    return Walls(boxes, np.hstack([start, end, reach_m]), group[order])


def index_corners(xy: Floats, normals: Floats, side_m: Floats) -> Corners:
    firsts = np.arange(0, len(xy), BUNCH)
    low, high = np.minimum.reduceat(xy, firsts), np.maximum.reduceat(xy, firsts)
    bunches = np.column_stack([(low + high) / 2, np.hypot(*(high - low).T) / 2])
    return Corners(xy.copy(), normals.copy(), side_m.copy(), bunches)


@jit_inline
def _squared_gap(x: float, y: float, dx: float, dy: float) -> float:
    """From the point (x, y) to the segment from (0, 0) to (dx, dy)."""
    along, whole = x * dx + y * dy, dx * dx + dy * dy
    share = 0.0 if along <= 0 else 1.0 if along >= whole else along / whole
    x, y = x - share * dx, y - share * dy
    return x * x + y * y


@jit_inline
def _meets(segments: Floats, wall: int, x: float, y: float, dx: float, dy: float) -> bool:
    ax, ay = segments[wall, 0] - x, segments[wall, 1] - y
    bx, by = segments[wall, 2] - x, segments[wall, 3] - y
    wx, wy, limit = bx - ax, by - ay, segments[wall, 4] * segments[wall, 4]
    if _squared_gap(ax, ay, dx, dy) < limit:
        return True
    if wx == 0 and wy == 0:
        return False
    straddles = (dx * ay - dy * ax > 0) != (dx * by - dy * bx > 0)
    if straddles and (wy * ax - wx * ay > 0) != (wy * (ax - dx) - wx * (ay - dy) > 0):
        return True
    return limit > 0 and (
        _squared_gap(bx, by, dx, dy) < limit
        or _squared_gap(-ax, -ay, wx, wy) < limit
        or _squared_gap(dx - ax, dy - ay, wx, wy) < limit
    )


@jit_inline
def _box_after(box: int) -> int:
    """The next box that is not inside this one, or 0."""
    while box & 1:
        box >>= 1
    return box + 1 if box else 0


@jit_no_alloc
def next_wall(walls: Walls, after: int, x: float, y: float, to_x: float, to_y: float) -> int:
    """The first wall past number `after` that the segment meets, or else `NO_WALL`."""
    boxes, dx, dy = walls.boxes, to_x - x, to_y - y
    leaves = len(boxes) // 2
    box = 1 if after < 0 else _box_after(leaves + after)
    while box:
        west, east = boxes[box, 0] - x, boxes[box, 2] - x
        south, north = boxes[box, 1] - y, boxes[box, 3] - y
        if (
            (west <= 0 or west <= dx)
            and (east >= 0 or east >= dx)
            and (south <= 0 or south <= dy)
            and (north >= 0 or north >= dy)
            and abs(dx * (south + north) - dy * (west + east))
            <= abs(dx) * (north - south) + abs(dy) * (east - west)
        ):
            if box < leaves:
                box *= 2
                continue
            if _meets(walls.segments, box - leaves, x, y, dx, dy):
                return box - leaves
        box = _box_after(box)
    return NO_WALL


@jit_no_alloc
def mark_crossings(
    walls: Walls, origins_xy: Floats, targets_xy: Floats, firsts: Indices, marks: NDArray[np.bool_]
) -> None:
    """Also marks each [origin, target] with a wall between. A row is cleared before its first."""
    for origin in range(len(origins_xy)):
        x, y = origins_xy[origin, 0], origins_xy[origin, 1]
        for target in range(len(targets_xy)):
            if target < firsts[origin]:
                marks[origin, target] = False
            elif not marks[origin, target]:
                to_x, to_y = targets_xy[target, 0], targets_xy[target, 1]
                marks[origin, target] = next_wall(walls, NO_WALL, x, y, to_x, to_y) >= 0


@jit_inline
def _is_tangent(normals: Floats, corner: int, dx: float, dy: float, slack_m: float) -> bool:
    """Whether a line in this direction only brushes the corner, as a shortest way does."""
    first = dx * normals[corner, 0] + dy * normals[corner, 1]
    second = dx * normals[corner, 2] + dy * normals[corner, 3]
    return (first <= slack_m or second <= slack_m) and (first >= -slack_m or second >= -slack_m)


@jit_no_alloc
def find_links(
    walls: Walls,
    corners: Corners,
    xy: Floats,
    among_corners: bool,
    slack_m: float,
    start: Indices,
    seen: Indices,
) -> int:
    """Lists in `seen` the corners worth flying to from each place, as far as they fit.

    With `among_corners` the places are the corners, and each pair is listed once.
    """
    count = 0
    for place in range(len(xy)):
        x, y = xy[place, 0], xy[place, 1]
        lowest = place + 1 if among_corners else 0
        for bunch in range(lowest // BUNCH, len(corners.bunches)):
            dx, dy = corners.bunches[bunch, 0] - x, corners.bunches[bunch, 1] - y
            spread = corners.bunches[bunch, 2] + slack_m
            if among_corners and not _is_tangent(corners.normals, place, dx, dy, spread):
                continue
            for corner in range(bunch * BUNCH, min((bunch + 1) * BUNCH, len(corners.xy))):
                to_x, to_y = corners.xy[corner, 0], corners.xy[corner, 1]
                dx, dy = to_x - x, to_y - y
                useful = _is_tangent(corners.normals, corner, dx, dy, slack_m)
                if among_corners:
                    useful = useful and corner >= lowest
                    useful = useful and _is_tangent(corners.normals, place, dx, dy, slack_m)
                elif not useful:  # A place between an arc and its corner leaves by that corner.
                    near = corners.side_m[corner] + slack_m
                    useful = dx * dx + dy * dy <= near * near
                if useful and next_wall(walls, NO_WALL, x, y, to_x, to_y) < 0:
                    if count < len(seen):
                        seen[count] = corner
                    count += 1
        start[place + 1] = count
    return count


@jit_no_alloc
def find_ways(
    walls: Walls,
    timed_walls: Walls,
    corners_xy: Floats,
    origins_xy: Floats,
    trees: Trees,
    targets_xy: Floats,
    target_links: Links,
    origins: Indices,
    targets: Indices,
    ways: Ways,
) -> None:
    """Turns each straight way that is blocked into the shortest way round, if there is one."""
    for pair in range(len(origins)):
        if ways.length_m[pair] == np.inf:
            continue
        origin, target, corner = origins[pair], targets[pair], -1
        from_x, from_y = origins_xy[origin, 0], origins_xy[origin, 1]
        x, y = targets_xy[target, 0], targets_xy[target, 1]
        if next_wall(walls, NO_WALL, from_x, from_y, x, y) >= 0:
            shortest = np.inf
            for link in range(target_links.start[target], target_links.start[target + 1]):
                last = target_links.corner[link]
                length = trees.length_m[origin, last] + target_links.length_m[link]
                if length < shortest:
                    shortest, corner = length, last
            ways.length_m[pair], ways.last_corner[pair] = shortest, corner

        arrived = len(timed_walls.group) == 0
        while not arrived:
            arrived = corner < 0
            to_x = from_x if arrived else corners_xy[corner, 0]
            to_y = from_y if arrived else corners_xy[corner, 1]
            wall = next_wall(timed_walls, NO_WALL, x, y, to_x, to_y)
            while wall >= 0:
                group = timed_walls.group[wall]
                ways.groups[pair, group >> 6] |= np.uint64(1) << np.uint64(group & 63)
                wall = next_wall(timed_walls, wall, x, y, to_x, to_y)
            if not arrived:
                x, y, corner = to_x, to_y, trees.previous[origin, corner]
