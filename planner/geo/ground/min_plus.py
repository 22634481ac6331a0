"""Compiled steps on dense tables of ways.

A table is [cost or length, row, column]. Of two ways the cheaper is better, and then the shorter.
"""

import numpy as np
from numpy.typing import NDArray

from planner.geo.projection import Floats
from planner.runtime.compiled import jit_inline, jit_no_alloc

COST, LENGTH = 0, 1
_COLUMNS_IN_CACHE = 200


def no_ways(rows: int, columns: int) -> Floats:
    return np.full((2, rows, columns), np.inf)


@jit_inline
def _better(cost: float, length: float, old_cost: float, old_length: float) -> tuple[float, float]:
    # Written without branches or conditional stores, so the compiler takes several columns at once.
    least = min(cost, old_cost)
    length = length if cost == least else np.inf
    old_length = old_length if old_cost == least else np.inf
    return least, min(length, old_length)


@jit_inline
def _offer(ways: Floats, row: int, column: int, cost: float, length: float) -> None:
    ways[COST, row, column], ways[LENGTH, row, column] = _better(
        cost, length, ways[COST, row, column], ways[LENGTH, row, column]
    )


@jit_inline
def _improve(
    costs: Floats, lengths: Floats, cost: float, length: float, on_costs: Floats, on_lengths: Floats
) -> None:
    """Offers each column a way that begins with `cost` and `length`, and goes on from there."""
    if cost == np.inf:
        return
    may_win = False  # Mostly it wins nowhere, and looking is five times as quick as writing.
    for k in range(len(costs)):
        may_win |= cost + on_costs[k] <= costs[k]
    if may_win:
        for k in range(len(costs)):
            costs[k], lengths[k] = _better(
                cost + on_costs[k], length + on_lengths[k], costs[k], lengths[k]
            )


@jit_no_alloc
def add_arcs(
    ways: Floats, rows: NDArray[np.intp], columns: NDArray[np.intp], costs: Floats, lengths: Floats
) -> None:
    for k in range(len(rows)):
        _offer(ways, rows[k], columns[k], costs[k], lengths[k])


@jit_no_alloc
def add_table(
    ways: Floats, rows: NDArray[np.intp], columns: NDArray[np.intp], part: Floats
) -> None:
    for i in range(len(rows)):
        for k in range(len(columns)):
            _offer(ways, rows[i], columns[k], part[COST, i, k], part[LENGTH, i, k])


@jit_no_alloc
def eliminate(ways: Floats, onward: Floats, pivots: int, is_onward: bool) -> None:
    """Lets `ways` pass through the first junctions, whose finished rows are in `onward`.

    With `is_onward` the two are one table, and a row uses only the rows above it.
    """
    for first in range(0, ways.shape[2], _COLUMNS_IN_CACHE):
        last = min(first + _COLUMNS_IN_CACHE, ways.shape[2])
        for row in range(ways.shape[1]):
            for pivot in range(min(pivots, last, row if is_onward else pivots)):
                begin = max(first, pivot + 1)
                _improve(
                    ways[COST, row, begin:last],
                    ways[LENGTH, row, begin:last],
                    ways[COST, row, pivot],
                    ways[LENGTH, row, pivot],
                    onward[COST, pivot, begin:last],
                    onward[LENGTH, pivot, begin:last],
                )


@jit_no_alloc
def join(ways: Floats, top: int, left: int, to_hubs: Floats, from_hubs: Floats) -> None:
    """Offers the ways by each hub. Their first cell lies at (top, left), maybe above the table."""
    for first in range(0, from_hubs.shape[2], _COLUMNS_IN_CACHE):
        last = min(first + _COLUMNS_IN_CACHE, from_hubs.shape[2])
        for row in range(max(top, 0), min(top + to_hubs.shape[1], ways.shape[1])):
            for hub in range(from_hubs.shape[1]):
                _improve(
                    ways[COST, row, left + first : left + last],
                    ways[LENGTH, row, left + first : left + last],
                    to_hubs[COST, row - top, hub],
                    to_hubs[LENGTH, row - top, hub],
                    from_hubs[COST, hub, first:last],
                    from_hubs[LENGTH, hub, first:last],
                )
