"""Compiled shortest paths. Unlike SciPy's, they stop at the last target and release the GIL."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.blocks import for_each_block
from planner.geo.projection import Floats
from planner.runtime.compiled import jit_inline, jit_no_alloc

Indices = NDArray[np.int32]

_NODES_PER_TASK = 300_000


class Graph(NamedTuple):
    """The arcs from start[n] up to start[n + 1] leave node n."""

    start: Indices
    head: Indices
    cost: Floats
    name: Indices
    """What the caller knows the arc by."""

    @classmethod
    def of(cls, nodes: int, tail: Indices, head: Indices, cost: Floats, name: Indices) -> "Graph":
        """Arcs of infinite cost are left out."""
        order = np.argsort(tail, kind="stable")
        order = order[np.isfinite(cost[order])]
        start = np.searchsorted(tail[order], np.arange(nodes + 1)).astype(np.int32)
        return cls(start, head[order], cost[order], name[order])


class Search(NamedTuple):
    """The result of one search, and its working space. Each thread needs its own."""

    cost: Floats
    arrived_by: Indices
    """The name of the last arc, or -1 at a seed."""
    settled: Indices
    """The nodes whose cost is final, cheapest first."""
    heap_cost: Floats
    heap_node: Indices

    @classmethod
    def on(cls, graph: Graph) -> "Search":
        nodes, entries = len(graph.start) - 1, len(graph.head) + len(graph.start) + 1
        return cls(
            np.empty(nodes),
            np.empty(nodes, dtype=np.int32),
            np.empty(nodes, dtype=np.int32),
            np.empty(entries),
            np.empty(entries, dtype=np.int32),
        )


def for_each_row(graph: Graph, rows: int, fill: Callable[[int, Search], None]) -> None:
    """Calls `fill(row, search)` for each row, on all cores if the work is worth it."""

    def task(block: slice) -> None:
        search = Search.on(graph)
        for row in range(block.start, block.stop):
            fill(row, search)

    for_each_block(task, rows, len(graph.start), _NODES_PER_TASK)


@jit_inline
def _rise(search: Search, slot: int, cost: float, node: int) -> None:
    """Fills an empty slot of the heap, whose top is slot 1."""
    while slot > 1 and search.heap_cost[slot >> 1] > cost:
        search.heap_cost[slot] = search.heap_cost[slot >> 1]
        search.heap_node[slot] = search.heap_node[slot >> 1]
        slot >>= 1
    search.heap_cost[slot], search.heap_node[slot] = cost, node


@jit_inline
def _drop_top(search: Search, size: int) -> None:
    slot = 1
    while 2 * slot < size:
        child = 2 * slot + (search.heap_cost[2 * slot + 1] < search.heap_cost[2 * slot])
        search.heap_cost[slot] = search.heap_cost[child]
        search.heap_node[slot] = search.heap_node[child]
        slot = child
    _rise(search, slot, search.heap_cost[size], search.heap_node[size])


@jit_no_alloc
def explore(
    graph: Graph,
    seeds: Indices,
    seed_costs: Floats,
    is_target: NDArray[np.bool_],
    margin: float,
    search: Search,
) -> int:
    """Finds the cheapest way from any of the seeds to every target; returns the nodes settled.

    It gives up on targets that cost over `margin` more than the nearest one.
    """
    size = targets_left = settled = 0
    limit = np.inf
    for node in range(len(search.cost)):
        search.cost[node] = np.inf
        targets_left += is_target[node]
    for k in range(len(seeds)):
        if seed_costs[k] < search.cost[seeds[k]]:
            search.cost[seeds[k]], search.arrived_by[seeds[k]] = seed_costs[k], -1
            size += 1
            _rise(search, size, seed_costs[k], seeds[k])
    while size and targets_left and search.heap_cost[1] <= limit:
        cost, node = search.heap_cost[1], search.heap_node[1]
        _drop_top(search, size)
        size -= 1
        if cost > search.cost[node]:
            continue
        search.settled[settled] = node
        settled += 1
        if is_target[node]:
            targets_left, limit = targets_left - 1, min(limit, cost + margin)
        for arc in range(graph.start[node], graph.start[node + 1]):
            head, further = graph.head[arc], cost + graph.cost[arc]
            if further < search.cost[head]:
                search.cost[head], search.arrived_by[head] = further, graph.name[arc]
                size += 1
                _rise(search, size, further, head)
    return settled
