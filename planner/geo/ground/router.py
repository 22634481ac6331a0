"""The quickest drives through a city's streets, for one top speed.

Times are whole milliseconds and lengths are whole 1,024ths of a metre, so a sum is the same in any
order. That is what makes a table the same whether it was searched row by row, found by dissection
or patched from an earlier one. Of equally quick ways, the shortest gives the length.
"""

import numpy as np
from numpy.typing import NDArray

from planner.geo.dijkstra import Graph, Search, explore, for_each_row
from planner.geo.ground import speeds
from planner.geo.ground.base import Tables
from planner.geo.ground.dissection import Links, Positions
from planner.geo.ground.min_plus import COST, LENGTH
from planner.geo.ground.street_map import Kerbs, StreetMap
from planner.geo.projection import Floats
from planner.runtime.compiled import jit_no_alloc

_MS_PER_MIN = 60_000
# Added to a street that is for local traffic, so that it is used only where nothing else leads.
# It exceeds any real drive, so the remainder of a cost is its time.
_LAST_RESORT_MS = 2**42
_SEARCHES_TO_DISSECT = 30  # Dissecting a city takes about as long as 30 searches of all of it.
_STEPS_PER_JUNCTION = 300  # A search spends on a junction what a dissection does on 300 additions.


class Router:
    def __init__(self, street_map: StreetMap, top_kmh: float) -> None:
        self.map, self._top_kmh = street_map, top_kmh
        self.junctions = junctions = street_map.streets.junctions
        seconds = speeds.street_seconds(street_map.streets, street_map.lengths_m, top_kmh)
        self.street_ms = np.ceil(1000 * seconds)
        # Arc 2s runs forward along street s, and arc 2s + 1 backward.
        tails, heads = junctions.ravel(), junctions[:, ::-1].ravel()
        costs = self.street_ms + float(_LAST_RESORT_MS) * street_map.streets.local_only[:, None]
        lengths = _rounded(street_map.lengths_m).repeat(2).reshape(-1, 2)
        self._streets = Links(np.arange(len(costs)), costs, lengths)
        nodes, arcs = tails.max() + 1, np.arange(len(tails), dtype=np.int32)
        self.forward = Graph.of(nodes, tails, heads, costs.ravel(), arcs)
        self.backward = Graph.of(nodes, heads, tails, costs.ravel(), arcs)

    def tables(self, origins: Kerbs, targets: Kerbs) -> Tables:
        """[origin, target], by dissection or with one search for each site of the smaller side."""
        tables = Tables.empty(len(origins.street), len(targets.street))
        leaving, arriving = (
            self._links(origins, backward=False),
            self._links(targets, backward=True),
        )
        origin_ms, target_ms = self.access_ms(origins), self.access_ms(targets)
        all_origins, all_targets = np.arange(len(origin_ms)), np.arange(len(target_ms))

        def write(rows: Positions, columns: Positions, ways: Floats) -> None:
            self._offer_own_street(ways, origins.take(rows), targets.take(columns))
            access = origin_ms, target_ms, origins.distance_m, targets.distance_m
            _write(tables, rows, columns, np.argsort(columns), ways, *access)

        def search_row(row: int, search: Search) -> None:
            ways = self._search(self.forward, leaving, row, arriving, search)
            write(np.array([row]), all_targets, ways.reshape(2, 1, -1))

        def search_column(column: int, search: Search) -> None:
            ways = self._search(self.backward, arriving, column, leaving, search)
            write(all_origins, np.array([column]), ways.reshape(2, -1, 1))

        if self._dissecting_pays(leaving, arriving):
            self.map.dissection().cheapest(self._streets, leaving, arriving, write)
        elif len(all_origins) <= len(all_targets):
            for_each_row(self.forward, len(all_origins), search_row)
        else:
            for_each_row(self.backward, len(all_targets), search_column)
        return tables

    def _dissecting_pays(self, origins: Links, targets: Links) -> bool:
        searches = min(len(origins.street), len(targets.street))
        if searches <= _SEARCHES_TO_DISSECT:
            return False
        # A search stops at its last target, so a day in one quarter of a large city is cheap.
        search = Search.on(self.forward)
        self._search(self.forward, origins, 0, targets, search)
        work = searches * int(np.isfinite(search.cost).sum())
        if work <= _SEARCHES_TO_DISSECT * len(search.cost):
            return False
        steps = self.map.dissection().steps(origins.street, targets.street)
        return sum(steps) < _STEPS_PER_JUNCTION * work

    def _search(
        self, graph: Graph, sources: Links, source: int, others: Links, search: Search
    ) -> Floats:
        """[cost or length, other]."""
        seeds, ends = self.junctions[sources.street[source]], self.junctions[others.street]
        settled = explore(graph, seeds, sources.cost[source], self.marked(ends), np.inf, search)
        lengths = np.full(len(search.cost), np.inf)
        is_start = search.cost[seeds] == sources.cost[source]
        np.minimum.at(lengths, seeds[is_start], sources.length[source, is_start])
        _measure(graph, search, settled, self._streets.length.ravel(), lengths)
        by_end = search.cost[ends] + others.cost
        cost = by_end.min(axis=1, keepdims=True)
        length = np.where(by_end == cost, lengths[ends] + others.length, np.inf).min(axis=1)
        return np.array([cost.ravel(), length])

    def _offer_own_street(self, ways: Floats, origins: Kerbs, targets: Kerbs) -> None:
        """Between two sites on one street, a truck may not need to pass a junction."""
        same = np.flatnonzero(origins.street[:, None] == targets.street)
        rows, columns = np.divmod(same, len(targets.street))
        ahead_m = targets.along_m[columns] - origins.along_m[rows]
        ms = self.along(origins.street[rows], ahead_m)
        wins = ms <= ways[COST, rows, columns]
        ways[:, rows[wins], columns[wins]] = ms[wins], np.abs(ahead_m[wins])

    def _links(self, kerbs: Kerbs, *, backward: bool) -> Links:
        metres = np.column_stack([kerbs.along_m, self.map.lengths_m[kerbs.street] - kerbs.along_m])
        return Links(kerbs.street, self.to_junctions(kerbs, backward=backward), _rounded(metres))

    @staticmethod
    def minutes(cost: float, access_ms: float) -> float:
        return (cost % _LAST_RESORT_MS + access_ms) / _MS_PER_MIN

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


def _rounded(metres: Floats) -> Floats:
    return np.round(metres * 1024) / 1024


@jit_no_alloc
def _measure(graph: Graph, search: Search, settled: int, arc_m: Floats, lengths: Floats) -> None:
    """Spreads the seeds' lengths along the cheapest ways."""
    for node in search.settled[:settled]:
        for arc in range(graph.start[node], graph.start[node + 1]):
            head = graph.head[arc]
            if search.cost[node] + graph.cost[arc] == search.cost[head]:
                lengths[head] = min(lengths[head], lengths[node] + arc_m[graph.name[arc]])


@jit_no_alloc
def _write(
    tables: Tables,
    rows: Positions,
    columns: Positions,
    left_to_right: Positions,
    ways: Floats,
    origin_ms: Floats,
    target_ms: Floats,
    origin_m: Floats,
    target_m: Floats,
) -> None:
    """Adds the stretches between the sites and their streets."""
    for i, row in enumerate(rows):
        for k in left_to_right:
            column = columns[k]
            ms = np.int64(ways[COST, i, k]) % _LAST_RESORT_MS + origin_ms[row] + target_ms[column]
            tables.minutes[row, column] = ms / _MS_PER_MIN
            tables.metres[row, column] = ways[LENGTH, i, k] + origin_m[row] + target_m[column]
