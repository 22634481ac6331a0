"""The last few tables of driving times, so that moving one site costs one row and one column."""

import threading
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.projection import Floats, row_blocks
from planner.model import Point

_TABLES_KEPT = 6
_CELLS_KEPT = 2**22  # The newest table stays, whatever its size.

Positions = NDArray[np.intp]


class _Table(NamedTuple):
    network: Hashable
    position: dict[Point, int]
    minutes: Floats


class Times(NamedTuple):
    """A view of a remembered table, for some of its points."""

    table: Floats
    positions: list[int]

    def between(self, origin: int, target: int) -> float:
        return self.table.item(self.positions[origin], self.positions[target])

    def copy(self) -> Floats:
        return self.table[np.ix_(self.positions, self.positions)]


_tables: list[_Table] = []
_lock = threading.Lock()


def minutes_between(
    network: Hashable, points: Sequence[Point], work_out: Callable[[Positions, Positions], Floats]
) -> Times:
    """The times for `points`, with 0 between equal ones.

    `work_out(origins, targets)` gives the part that no recent table of this network holds.
    """
    first_at: dict[Point, int] = {}
    for index, point in enumerate(points):
        first_at.setdefault(point, index)
    with _lock:
        own = [table for table in _tables if table.network == network]
    table = max(own, key=lambda table: len(table.position.keys() & first_at), default=None)
    if table is None or not first_at.keys() <= table.position.keys():
        table = _patched(table or _Table(network, {}, np.empty((0, 0))), first_at, work_out)
    _keep(table)
    return Times(table.minutes, [table.position[point] for point in points])


def forget() -> None:
    with _lock:
        _tables.clear()


def _patched(
    earlier: _Table, first_at: dict[Point, int], work_out: Callable[[Positions, Positions], Floats]
) -> _Table:
    known = [point for point in first_at if point in earlier.position]
    ordered = known + [point for point in first_at if point not in earlier.position]
    kept = np.array([earlier.position[point] for point in known], dtype=np.intp)
    positions, old = np.array([first_at[point] for point in ordered], dtype=np.intp), len(known)

    minutes = np.empty((len(ordered), len(ordered)))
    for rows in row_blocks(old, old):
        minutes[rows, :old] = earlier.minutes[np.ix_(kept[rows], kept)]
    if ordered:
        minutes[old:] = work_out(positions[old:], positions)
    if old:
        minutes[:old, old:] = work_out(positions[:old], positions[old:])
    np.fill_diagonal(minutes, 0.0)
    return _Table(earlier.network, {point: k for k, point in enumerate(ordered)}, minutes)


def _keep(newest: _Table) -> None:
    with _lock:
        _tables[:] = [newest, *(table for table in _tables if table is not newest)][:_TABLES_KEPT]
        while sum(table.minutes.size for table in _tables[1:]) > _CELLS_KEPT:
            _tables.pop()
