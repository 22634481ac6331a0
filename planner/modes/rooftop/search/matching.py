"""A maximum-weight matching by shortest augmenting paths, one row at a time.

SciPy's assignment solver can't be interrupted. This one can, and its prices still give a bound.
"""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.rooftop.day import NONE, Ints
from planner.modes.rooftop.search.pairing import Savings
from planner.runtime.compiled import jit, jit_no_alloc

ENTRIES_PER_CALL = 5_000_000


class Matching(NamedTuple):
    """For the rows added so far, profit + price covers each saving, and equals it in a pair."""

    mate: Ints
    """For each row, a column or `NONE`."""
    owner: Ints
    """For each column, a row or `NONE`."""
    profit: Floats
    price: Floats


class _Tree(NamedTuple):
    """The columns that a search has reached; the settled ones come first in `reached`."""

    distance: Floats
    parent: Ints
    reached: Ints


def empty_matching(rows: int, columns: int) -> Matching:
    return Matching(np.full(rows, NONE), np.full(columns, NONE), np.zeros(rows), np.zeros(columns))


@jit
def add_rows(savings: Savings, matching: Matching, row: int) -> int:
    """Adds rows from `row` on for a few milliseconds, and returns the next row to add."""
    columns = len(matching.owner)
    tree = _Tree(np.full(columns, np.inf), np.empty(columns, np.int64), np.empty(columns, np.int64))
    work = 0
    while row < len(matching.mate) and work < ENTRIES_PER_CALL:
        work += _add_row(savings, matching, tree, row)
        row += 1
    return row


@jit_no_alloc
def _add_row(savings: Savings, matching: Matching, tree: _Tree, root: int) -> int:
    """Dijkstra's search, until a free column is nearest or a row had better go alone."""
    distance, reached = tree.distance, tree.reached
    row, so_far, settled, count, work = root, 0.0, 0, 0, 0
    unmatched, cheapest_exit, end = root, 0.0, NONE
    while True:
        base = so_far + matching.profit[row]
        if base < cheapest_exit:
            unmatched, cheapest_exit = row, base
        for entry in range(savings.first[row], savings.first[row + 1]):
            column = savings.column[entry]
            through = base + matching.price[column] - savings.amount[entry]
            # Rounding must not reopen a settled column.
            through = max(through, so_far) if row != root else through
            if through < distance[column] and through < cheapest_exit:
                if distance[column] == np.inf:
                    reached[count] = column
                    count += 1
                distance[column], tree.parent[column] = through, row
        work += savings.first[row + 1] - savings.first[row] + count - settled
        if settled == count:
            break
        column = _settle_nearest(tree, settled, count)
        if distance[column] >= cheapest_exit:
            break
        if matching.owner[column] == NONE:
            cheapest_exit, end = distance[column], column
            break
        row, so_far, settled = matching.owner[column], distance[column], settled + 1
    matching.profit[root] = -cheapest_exit
    for column in reached[:settled]:
        matching.price[column] += cheapest_exit - distance[column]
        matching.profit[matching.owner[column]] -= cheapest_exit - distance[column]
    if end == NONE:
        end, matching.mate[unmatched] = matching.mate[unmatched], NONE
    _augment(matching, tree, end)
    for column in reached[:count]:
        distance[column] = np.inf
    return work


@jit_no_alloc
def _settle_nearest(tree: _Tree, settled: int, count: int) -> int:
    reached, nearest, least = tree.reached, settled, np.inf
    for place in range(settled, count):
        if tree.distance[reached[place]] < least:
            nearest, least = place, tree.distance[reached[place]]
    reached[settled], reached[nearest] = reached[nearest], reached[settled]
    return reached[settled]


@jit_no_alloc
def _augment(matching: Matching, tree: _Tree, column: int) -> None:
    while column != NONE:
        row = tree.parent[column]
        matching.owner[column] = row
        column, matching.mate[row] = matching.mate[row], column


@jit
def completed(savings: Savings, matching: Matching, next_row: int) -> tuple[Ints, float]:
    """The mates, with the rows not yet added taking the best free column, and the most that
    any matching can save beyond them."""
    mate, owner = matching.mate.copy(), matching.owner.copy()
    shortfall = 0.0
    for row in range(next_row, len(mate)):
        profit, taken = 0.0, 0.0
        for entry in range(savings.first[row], savings.first[row + 1]):
            column, amount = savings.column[entry], savings.amount[entry]
            profit = max(profit, amount - matching.price[column])
            if owner[column] == NONE and amount > taken:
                mate[row], taken = column, amount
        if mate[row] != NONE:
            owner[mate[row]] = row
        shortfall += profit - taken
    return mate, shortfall
