"""The last few driving tables, so that moving one site costs one row and one column."""

import threading
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo import progress
from planner.geo.blocks import row_blocks
from planner.geo.ground.base import Tables
from planner.model import Point

_TABLES_KEPT = 6
CELLS_KEPT = 2**22  # The newest table stays, whatever its size.

Positions = NDArray[np.intp]
WorkOut = Callable[[Positions, Positions], Tables]


class _Table(NamedTuple):
    network: Hashable
    position: dict[Point, int]
    legs: Tables


_tables: list[_Table] = []
_lock = threading.Lock()


def tables_between(network: Hashable, points: Sequence[Point], work_out: WorkOut) -> Tables:
    """The tables for `points`, with 0 between equal ones.

    `work_out(origins, targets)` gives the part that no recent table of this network holds.
    """
    first_at: dict[Point, int] = {}
    for index, point in enumerate(points):
        first_at.setdefault(point, index)
    with _lock:
        own = [table for table in _tables if table.network == network]
    table = max(own, key=lambda table: len(table.position.keys() & first_at), default=None)
    if table is None or not first_at.keys() <= table.position.keys():
        table = _patched(table or _Table(network, {}, Tables.empty(0, 0)), first_at, work_out)
    _keep(table)
    positions = np.array([table.position[point] for point in points], dtype=np.intp)
    copy = Tables.empty(len(points), len(points))
    _copy(table.legs, positions, copy)
    return copy


def forget() -> None:
    with _lock:
        _tables.clear()


def _patched(earlier: _Table, first_at: dict[Point, int], work_out: WorkOut) -> _Table:
    known = [point for point in first_at if point in earlier.position]
    ordered = known + [point for point in first_at if point not in earlier.position]
    kept = np.array([earlier.position[point] for point in known], dtype=np.intp)
    positions, old = np.array([first_at[point] for point in ordered], dtype=np.intp), len(known)

    if old:
        legs = Tables.empty(len(ordered), len(ordered))
        _copy(earlier.legs, kept, legs)
        with progress.part(0, 0.5):
            legs.minutes[old:], legs.metres[old:] = work_out(positions[old:], positions)
        with progress.part(0.5, 1):
            to_new = work_out(positions[:old], positions[old:])
        legs.minutes[:old, old:], legs.metres[:old, old:] = to_new
    else:
        legs = work_out(positions, positions)
    for table in legs:
        np.fill_diagonal(table, 0.0)
    return _Table(earlier.network, {point: k for k, point in enumerate(ordered)}, legs)


def _copy(source: Tables, chosen: Positions, target: Tables) -> None:
    """Into the target's top left corner."""
    for rows in row_blocks(len(chosen), len(chosen)):
        target.minutes[rows, : len(chosen)] = source.minutes[chosen[rows]].take(chosen, axis=1)
        target.metres[rows, : len(chosen)] = source.metres[chosen[rows]].take(chosen, axis=1)


def _keep(newest: _Table) -> None:
    with _lock:
        _tables[:] = [newest, *(table for table in _tables if table is not newest)][:_TABLES_KEPT]
        while sum(table.legs.minutes.size for table in _tables[1:]) > CELLS_KEPT:
            _tables.pop()
