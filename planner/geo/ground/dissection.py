"""The cheapest ways between many sites at once, by nested dissection.

The streets are halved again and again into regions. From the smallest regions up, the junctions
inside a region are eliminated, as in Gaussian elimination with (min, +) for (+, ×). What remains
are the ways between the region's boundary and its sites. The junctions eliminated in a region are
its hubs: every way between two sites passes a hub of some region that holds them both.
(Lipton, Rose and Tarjan 1979, "Generalized nested dissection".)
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo import progress
from planner.geo.blocks import for_each_block
from planner.geo.dijkstra import Indices
from planner.geo.ground import min_plus
from planner.geo.projection import Floats

Positions = NDArray[np.intp]

_STREETS_IN_SMALLEST = 256
_STREETS_CUT_WITH_CARE = 80_000
_DIRECTIONS = np.arange(8) * np.pi / 8
_STREETS_PER_TASK = 4096
_CELLS_PER_TASK = 2**18


class Links(NamedTuple):
    """[street or site, 2]. For streets: forward and backward. For sites: the ways between each
    and its street's first and last junction."""

    street: Positions
    cost: Floats
    length: Floats

    def take(self, chosen: Positions | slice) -> "Links":
        return Links._make(field[chosen] for field in self)


@dataclass(frozen=True, eq=False)
class _Region:
    streets: slice
    """In the dissection's order."""
    junctions: Indices
    """Its hubs, then its boundary."""
    hubs: int
    halves: tuple["_Region", ...]
    places: tuple[Positions, ...]
    """Where the boundary of each half is among `junctions`; with no halves, the streets' ends."""


class _Front(NamedTuple):
    """The ways within a region, as tables of `min_plus`."""

    onward: Floats
    """From its junctions to its junctions, and then to its targets."""
    from_origins: Floats
    """To its junctions."""


class _Hubs(NamedTuple):
    origins: slice
    first_target: int
    to_hubs: Floats
    from_hubs: Floats


class Dissection:
    """It depends on the streets' layout alone, so it serves for every speed."""

    def __init__(self, junctions: Indices, middles: Floats) -> None:
        depth = ((len(junctions) - 1) // _STREETS_IN_SMALLEST).bit_length()
        self._order = _halved(junctions, middles, depth)
        self._position = np.argsort(self._order)
        self._levels = _regions(junctions[self._order], depth)

    def steps(self, origins: Positions, targets: Positions) -> tuple[int, int]:
        """About how many additions it takes to find the hubs' ways, and then the table."""
        regions = [region for level in self._levels for region in level]
        hubs, size = np.array([(region.hubs, len(region.junctions)) for region in regions]).T
        bounds = [(region.streets.start, region.streets.stop) for region in regions]
        rows, columns = (
            np.diff(np.searchsorted(np.sort(self._position[streets]), bounds)).ravel()
            for streets in (origins, targets)
        )
        return int(hubs * size @ (size + rows + columns)), int(hubs * rows @ columns)

    def cheapest(
        self,
        streets: Links,
        origins: Links,
        targets: Links,
        receive: Callable[[Positions, Positions, Floats], None],
    ) -> None:
        """Calls `receive(origins, targets, their ways)` for each block, from several threads."""
        before, after = self.steps(origins.street, targets.street)
        share = before / (before + after)
        origins, origin_order = self._in_order(origins)
        targets, target_order = self._in_order(targets)
        with progress.part(0, share):
            found = self._find_hubs(streets.take(self._order), origins, targets)
        firsts, lasts = np.array([(it.origins.start, it.origins.stop) for it in found]).T

        def fill(rows: slice) -> None:
            ways = min_plus.no_ways(rows.stop - rows.start, len(target_order))
            for k in np.flatnonzero((firsts < rows.stop) & (lasts > rows.start)).tolist():
                own, left, to_hubs, from_hubs = found[k]
                min_plus.join(ways, own.start - rows.start, left, to_hubs, from_hubs)
            receive(origin_order[rows], target_order, ways)

        with progress.part(share, 1):
            for_each_block(fill, len(origin_order), len(target_order), _CELLS_PER_TASK)

    def _in_order(self, sites: Links) -> tuple[Links, Positions]:
        """Sorted, and with their streets numbered, so that each region's sites are a slice."""
        sites = sites._replace(street=self._position[sites.street])
        order = np.argsort(sites.street, kind="stable")
        return sites.take(order), order

    def _find_hubs(self, streets: Links, origins: Links, targets: Links) -> list[_Hubs]:
        fronts: dict[_Region, _Front] = {}
        found: list[_Hubs] = []

        def eliminate(region: _Region) -> None:
            bounds = region.streets.start, region.streets.stop
            rows = slice(*origins.street.searchsorted(bounds).tolist())
            columns = slice(*targets.street.searchsorted(bounds).tolist())
            size, hubs = len(region.junctions), region.hubs
            front = _Front(
                min_plus.no_ways(size, size + columns.stop - columns.start),
                min_plus.no_ways(rows.stop - rows.start, size),
            )
            if region.halves:
                _merge(front, region, [fronts.pop(half) for half in region.halves])
            else:
                _lay_out(front, region, streets, origins.take(rows), targets.take(columns))
            min_plus.eliminate(front.onward, front.onward, hubs, True)
            min_plus.eliminate(front.from_origins, front.onward, hubs, False)
            if rows.stop > rows.start and columns.stop > columns.start:
                to_hubs, from_hubs = front.from_origins[:, :, :hubs], front.onward[:, :hubs, size:]
                found.append(_Hubs(rows, columns.start, to_hubs.copy(), from_hubs.copy()))
            onward, from_origins = front.onward[:, hubs:, hubs:], front.from_origins[:, :, hubs:]
            fronts[region] = _Front(onward.copy(), from_origins.copy())

        def run(level: list[_Region]) -> None:
            def task(block: slice) -> None:
                for region in level[block]:
                    eliminate(region)

            size = len(streets.street) // len(level)
            for_each_block(task, len(level), size, _STREETS_PER_TASK, may_compile=not fronts)

        for done, level in enumerate(self._levels):
            with progress.part(done / len(self._levels), (done + 1) / len(self._levels)):
                run(level)
        return found


def _halved(junctions: Indices, middles: Floats, depth: int) -> Positions:
    """The streets' order after halving each part, `depth` times.

    The first cuts matter most, so they are tried in several directions. The rest go across the
    part's longer side.
    """
    order, (x, y) = np.arange(len(middles)), middles.T.copy()

    def cut(streets: Positions, across: Floats) -> Positions:
        return streets[np.argpartition(across, len(streets) // 2)]

    def shared_junctions(streets: Positions) -> int:
        in_halves = np.zeros((2, junctions.max() + 1), dtype=np.bool_)
        for in_half, half in zip(in_halves, np.array_split(streets, 2), strict=True):
            in_half[junctions.take(half, axis=0)] = True
        return int(np.count_nonzero(in_halves[0] & in_halves[1]))

    for level in range(depth):
        for part in _parts(len(order), level):
            streets = order[part]
            east, north = x[streets], y[streets]
            if level * len(order) <= _STREETS_CUT_WITH_CARE:
                cuts = (cut(streets, east * np.cos(a) + north * np.sin(a)) for a in _DIRECTIONS)
                order[part] = min(cuts, key=shared_junctions)
            else:
                order[part] = cut(streets, max(east, north, key=np.ptp))
    return order


def _parts(count: int, level: int) -> list[slice]:
    return [slice(k * count >> level, (k + 1) * count >> level) for k in range(1 << level)]


def _regions(ends: Indices, depth: int) -> list[list[_Region]]:
    """Level by level, from the smallest regions to the whole city."""
    count = int(ends.max()) + 1
    first_street, last_street = np.full(count, len(ends)), np.zeros(count, dtype=np.intp)
    np.minimum.at(first_street, ends.ravel(), np.arange(ends.size) // 2)
    np.maximum.at(last_street, ends.ravel(), np.arange(ends.size) // 2)
    place = np.empty(count, dtype=np.intp)

    def region(streets: slice, halves: tuple[_Region, ...]) -> _Region:
        parts = [half.junctions[half.hubs :] for half in halves] or [ends[streets].ravel()]
        junctions = np.concatenate(parts)
        numbers = np.arange(len(junctions))
        place[junctions] = numbers
        junctions = junctions[place[junctions] == numbers]  # Each once; np.unique is slower.
        inside = (first_street[junctions] >= streets.start) & (
            last_street[junctions] < streets.stop
        )
        junctions = np.concatenate([junctions[inside], junctions[~inside]])
        place[junctions] = numbers[: len(junctions)]
        places = tuple(place[part] for part in parts)
        return _Region(streets, junctions, int(np.count_nonzero(inside)), halves, places)

    levels = [[region(part, ()) for part in _parts(len(ends), depth)]]
    for level in reversed(range(depth)):
        pairs = zip(levels[-1][::2], levels[-1][1::2], strict=True)
        levels.append(list(map(region, _parts(len(ends), level), pairs)))
    return levels


def _lay_out(
    front: _Front, region: _Region, streets: Links, origins: Links, targets: Links
) -> None:
    """Enters the streets of a smallest region, and the ways between its sites and junctions."""
    ends, size = region.places[0].reshape(-1, 2), len(region.junctions)

    def add(ways: Floats, rows: Positions, columns: Positions, links: Links) -> None:
        min_plus.add_arcs(
            ways, rows.ravel(), columns.ravel(), links.cost.ravel(), links.length.ravel()
        )

    add(front.onward, ends, ends[:, ::-1].copy(), streets.take(region.streets))
    numbers = np.arange(len(origins.street)).repeat(2)
    add(front.from_origins, numbers, ends[origins.street - region.streets.start], origins)
    numbers = np.arange(size, size + len(targets.street)).repeat(2)
    add(front.onward, ends[targets.street - region.streets.start], numbers, targets)


def _merge(front: _Front, region: _Region, parts: list[_Front]) -> None:
    row, column = 0, len(region.junctions)
    for places, (onward, from_origins) in zip(region.places, parts, strict=True):
        origins, targets = from_origins.shape[1], onward.shape[2] - onward.shape[1]
        columns = np.concatenate([places, np.arange(column, column + targets)])
        min_plus.add_table(front.onward, places, columns, onward)
        min_plus.add_table(front.from_origins, np.arange(row, row + origins), places, from_origins)
        row, column = row + origins, column + targets
