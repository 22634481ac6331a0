"""The quickest drives through a city's streets, for one top speed.

Times are whole milliseconds, so a sum is the same from either end. That is what lets a table
that was patched from an earlier one equal a fresh one exactly.
"""

import numpy as np
from numpy.typing import NDArray

from planner.compiled import jit_no_alloc
from planner.geo.dijkstra import Graph, Indices, Search, explore, for_each_row
from planner.geo.ground import speeds
from planner.geo.ground.base import Tables
from planner.geo.ground.street_map import Kerbs, StreetMap
from planner.geo.projection import Floats

_MS_PER_MIN = 60_000
# Added to a street that is for local traffic, so that it is used only where nothing else leads.
# It exceeds any real drive, so the remainder of a cost is its time.
_LAST_RESORT_MS = 2.0**42


class Router:
    def __init__(self, street_map: StreetMap, top_kmh: float) -> None:
        self.map, self._top_kmh = street_map, top_kmh
        self.junctions = junctions = street_map.streets.junctions
        seconds = speeds.street_seconds(street_map.streets, street_map.lengths_m, top_kmh)
        self.street_ms = np.ceil(1000 * seconds)
        # Arc 2s runs forward along street s, and arc 2s + 1 backward.
        tails, heads = junctions.ravel(), junctions[:, ::-1].ravel()
        costs = (self.street_ms + _LAST_RESORT_MS * street_map.streets.local_only[:, None]).ravel()
        nodes, arcs = tails.max() + 1, np.arange(len(tails), dtype=np.int32)
        self.forward = Graph.of(nodes, tails, heads, costs, arcs)
        self.backward = Graph.of(nodes, heads, tails, costs, arcs)

    def tables(self, origins: Kerbs, targets: Kerbs) -> Tables:
        """[origin, target], with one search for each site of the smaller side."""
        if len(origins.street) > len(targets.street):
            minutes, metres = self._rows(targets, origins, backward=True)
            return Tables(minutes.T, metres.T)
        return self._rows(origins, targets, backward=False)

    def _rows(self, sources: Kerbs, others: Kerbs, *, backward: bool) -> Tables:
        graph, sign = (self.backward, -1) if backward else (self.forward, 1)
        seed_ms = self.to_junctions(sources, backward=backward)
        ends = self.junctions[others.street].T.astype(np.intp)
        end_ms = self.to_junctions(others, backward=not backward).T.copy()
        is_target = self.marked(ends)
        source_ms, other_ms = self.access_ms(sources), self.access_ms(others)
        seed_m, end_m = self._metres_to_junctions(sources), self._metres_to_junctions(others).T
        came_from = (self.junctions[:, ::-1] if backward else self.junctions).flatten()
        tables = Tables.empty(len(sources.street), len(others.street))

        def fill(row: int, search: Search) -> None:
            street = sources.street[row]
            seeds, by_time = self.junctions[street], np.argsort(seed_ms[row], kind="stable")[::-1]
            explore(graph, seeds, seed_ms[row], is_target, search)
            known_m = np.full(len(search.cost), np.nan)
            for side in by_time:
                if search.arrived_by[seeds[side]] < 0:
                    known_m[seeds[side]] = seed_m[row, side]
            _measure(search, came_from, self.map.lengths_m, ends.ravel(), known_m)
            by_end, by_end_m = search.cost[ends] + end_ms, known_m[ends] + end_m
            ms, metres = np.minimum(*by_end), np.where(by_end[0] <= by_end[1], *by_end_m)
            [same] = np.nonzero(others.street == street)
            ahead_m = sign * (others.along_m[same] - sources.along_m[row])
            direct_ms = self.along(street, ahead_m)
            metres[same] = np.where(direct_ms <= ms[same], np.abs(ahead_m), metres[same])
            ms[same] = np.minimum(ms[same], direct_ms)
            tables.minutes[row] = (ms % _LAST_RESORT_MS + other_ms + source_ms[row]) / _MS_PER_MIN
            tables.metres[row] = metres + others.distance_m + sources.distance_m[row]

        for_each_row(graph, len(sources.street), fill)
        return tables

    def _metres_to_junctions(self, kerbs: Kerbs) -> Floats:
        return np.column_stack([kerbs.along_m, self.map.lengths_m[kerbs.street] - kerbs.along_m])

    def marked(self, junctions: NDArray[np.integer]) -> NDArray[np.bool_]:
        marks = np.zeros(len(self.forward.start) - 1, dtype=np.bool_)
        marks[junctions] = True
        return marks

    def along(self, street: NDArray[np.intp] | int, ahead_m: Floats) -> Floats:
        """The time for a part of a street; negative metres run against its direction."""
        whole_ms = np.where(
            ahead_m == 0, 0.0, self.street_ms[street, (ahead_m < 0).astype(np.intp)]
        )
        return np.ceil(whole_ms * np.abs(ahead_m) / np.maximum(self.map.lengths_m[street], 1e-9))

    def to_junctions(self, kerbs: Kerbs, *, backward: bool) -> Floats:
        """[kerb, its street's first or last junction]; with `backward`, from the junction."""
        ahead_m = np.outer(self.map.lengths_m[kerbs.street], (0, 1)) - kerbs.along_m[:, None]
        return self.along(kerbs.street[:, None], -ahead_m if backward else ahead_m)

    def access_ms(self, kerbs: Kerbs) -> Floats:
        return np.ceil(1000 * speeds.access_seconds(kerbs.distance_m, self._top_kmh))


@jit_no_alloc
def _measure(
    search: Search, came_from: Indices, lengths_m: Floats, ends: NDArray[np.intp], known_m: Floats
) -> None:
    """Fills in the metres of the search's ways to `ends`. Those of its seeds are known."""
    for end in ends:
        node, depth = end, 0
        while np.isnan(known_m[node]):
            search.heap_node[depth] = node
            node, depth = came_from[search.arrived_by[node]], depth + 1
        for k in range(depth - 1, -1, -1):
            below = search.heap_node[k]
            known_m[below] = known_m[node] + lengths_m[search.arrived_by[below] >> 1]
            node = below
