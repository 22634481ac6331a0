"""The zones as walls that block a flight, and corners at which it may turn.

Walls are the true shapes. Round each arc, the corners are those of a polygon that encloses it,
so no way cuts into a zone. That polygon has an extra side wherever it would swallow a site or
shut a narrow gap.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from planner.geo.airspace.timetables import Timetables, Words
from planner.geo.outlines import Outline
from planner.geo.projection import Floats

SIDES = 48  # Makes a way round a circle at most 0.15% too long.
_MANY_CORNERS = 200  # A finely drawn curve is thinned, by less than counts as touching it.
_STEP = 2 * np.pi / SIDES
_BULGE = 1 / np.cos(_STEP / 2)

_WALL = np.dtype([("start", "f8", 2), ("end", "f8", 2), ("reach", "f8"), ("group", "i8")])
_ARC = np.dtype(
    [("centre", "f8", 2), ("radius", "f8"), ("first", "f8"), ("sweep", "f8"), ("group", "i8")]
)
_CORNER = np.dtype([("xy", "f8", 2), ("normals", "f8", 4), ("side", "f8"), ("group", "i8")])
Records = NDArray[np.void]


class Obstacles:
    """`graze_m` is how far inside a rim still counts as touching it."""

    def __init__(
        self, outlines: Sequence[Outline], timetables: Timetables, sites_xy: Floats, graze_m: float
    ) -> None:
        self.graze_m = graze_m
        self.timetables = timetables
        walls, arcs, cores, reaches, groups = [], [], [], [], []
        for group, (core, reach_m) in _joined(outlines, timetables.group_of):
            if isinstance(core, shapely.Point):
                centre = (core.x, core.y)
                walls.append(np.array([(centre, centre, reach_m, group)], _WALL))
                arcs.append(np.array([(centre, reach_m, 0, 2 * np.pi, group)], _ARC))
            else:
                if shapely.get_num_coordinates(core) > _MANY_CORNERS:
                    core = shapely.orient_polygons(core.simplify(graze_m / 2))
                rings = [np.array(ring.coords)[:-1] for ring in (core.exterior, *core.interiors)]
                arcs += [_arcs_of(ring, reach_m, group) for ring in rings]
                rings = [_shrunk(ring, graze_m) for ring in rings]
                walls += [_walls_of(ring, reach_m, group) for ring in rings]
                core = shapely.Polygon(rings[0], rings[1:])
            cores.append(core)
            reaches.append(max(reach_m - graze_m, 0.0))
            groups.append(group)
        self._cores, self._reaches, self._groups = map(np.array, (cores, reaches, groups))
        self.walls = np.concatenate(walls)
        self.corners = _corners(np.concatenate(arcs), self.walls, sites_xy, graze_m)
        self.corner_cover = self.cover(self.corners["xy"])

    def cover(self, xy: Floats) -> Words:
        """For each place, the groups that it lies in."""
        places = shapely.STRtree(shapely.points(xy))
        core, place = places.query(self._cores, "dwithin", self._reaches)
        word, bit = np.divmod(self._groups[core], 64)
        cover = np.zeros((len(xy), self.timetables.words), dtype=np.uint64)
        np.bitwise_or.at(cover, (place, word), np.uint64(1) << bit.astype(np.uint64))
        return cover


def _joined(outlines: Sequence[Outline], groups: Sequence[int]) -> Iterator[tuple[int, Outline]]:
    """Circles and single polygons. Areas are merged, so that no way runs along a shared edge."""
    areas = defaultdict(list)
    for group, outline in zip(groups, outlines, strict=True):
        if isinstance(outline.core, shapely.Point):
            yield group, outline
        else:
            areas[group, outline.reach_m].append(outline.core)
    for (group, reach_m), cores in areas.items():
        union = shapely.orient_polygons(shapely.remove_repeated_points(shapely.union_all(cores)))
        for part in shapely.get_parts(union):
            if isinstance(part, shapely.Polygon):
                yield group, Outline(part, reach_m)


def _turns(ring: Floats) -> tuple[Floats, Floats]:
    """At each vertex: the angle of the outward normal before it, and its change, left positive."""
    east, north = (ring - np.roll(ring, 1, axis=0)).T
    before = np.arctan2(-east, north)
    return before, (np.roll(before, -1) - before + np.pi) % (2 * np.pi) - np.pi


def _unit(angle: Floats) -> Floats:
    return np.column_stack([np.cos(angle), np.sin(angle)])


def _shrunk(ring: Floats, by_m: float) -> Floats:
    before, turn = _turns(ring)
    return ring - by_m * _unit(before + turn / 2)


def _walls_of(ring: Floats, reach_m: float, group: int) -> Records:
    walls = np.empty(len(ring), _WALL)
    walls["start"], walls["end"] = ring, np.roll(ring, -1, axis=0)
    walls["reach"], walls["group"] = reach_m, group
    return walls


def _arcs_of(ring: Floats, reach_m: float, group: int) -> Records:
    arcs = np.empty(len(ring), _ARC)
    arcs["first"], arcs["sweep"] = _turns(ring)
    arcs["centre"], arcs["radius"], arcs["group"] = ring, reach_m, group
    return arcs[arcs["sweep"] > 0]


def _corners(arcs: Records, walls: Records, sites_xy: Floats, graze_m: float) -> Records:
    """One corner between each two neighbouring tangents of an arc."""
    steps = np.where(arcs["radius"] > 0, np.ceil(arcs["sweep"] / _STEP - 1e-9), 1).clip(1)
    tangents = steps.astype(np.intp) + 1
    owner = np.repeat(np.arange(len(arcs)), tangents)
    rank = np.arange(len(owner)) - (np.cumsum(tangents) - tangents)[owner]
    offset = (arcs["sweep"] / steps)[owner] * rank

    extra_owner, extra_offset = _tight_spots(arcs, walls, sites_xy, graze_m)
    owner, offset = np.append(owner, extra_owner), np.append(offset, extra_offset)
    order = np.lexsort((offset, owner))
    owner, offset = owner[order], offset[order]

    [kept] = np.nonzero((np.diff(owner) == 0) & (np.diff(offset) > 0))
    arc, half = arcs[owner[kept]], np.diff(offset)[kept] / 2
    first = arc["first"] + offset[kept]
    corners = np.empty(len(kept), _CORNER)
    corners["xy"] = arc["centre"] + (arc["radius"] / np.cos(half))[:, None] * _unit(first + half)
    corners["normals"] = np.hstack([_unit(first), _unit(first + 2 * half)])
    corners["side"], corners["group"] = arc["radius"] * np.tan(half), arc["group"]
    return corners


def _tight_spots(
    arcs: Records, walls: Records, sites_xy: Floats, graze_m: float
) -> tuple[NDArray[np.intp], Floats]:
    """(arc, angle along it) towards each site or wall that is outside an arc, but only just."""
    start, end = np.vstack([walls["start"], sites_xy]), np.vstack([walls["end"], sites_xy])
    reach = np.append(walls["reach"], np.zeros(len(sites_xy)))
    things = shapely.STRtree(_boxes(start, end, reach * _BULGE))
    owner, thing = things.query(_boxes(arcs["centre"], arcs["centre"], arcs["radius"] * _BULGE))

    centre, radius = arcs["centre"][owner], arcs["radius"][owner]
    towards, along = start[thing] - centre, (end - start)[thing]
    share = -(towards * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-30)
    east, north = (towards + share.clip(0, 1)[:, None] * along).T
    apart, touching = np.hypot(east, north), radius + reach[thing]
    offset = (np.arctan2(north, east) - arcs["first"][owner]) % (2 * np.pi)
    tight = (radius > 0) & (apart >= touching - graze_m) & (apart < touching * _BULGE)
    tight &= offset < arcs["sweep"][owner]
    return owner[tight], offset[tight]


def _boxes(start: Floats, end: Floats, margin: Floats) -> NDArray[np.object_]:
    low, high = np.minimum(start, end) - margin[:, None], np.maximum(start, end) + margin[:, None]
    return shapely.box(*low.T, *high.T)
