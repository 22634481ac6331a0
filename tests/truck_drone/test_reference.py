from typing import NamedTuple

import numpy as np
import pytest

from planner.modes.truck_drone.search.reference import by_reference
from planner.runtime.compiled import jit_no_alloc


class Inner(NamedTuple):
    flag: bool
    grid: np.ndarray


class Outer(NamedTuple):
    count: int
    inner: Inner
    rows: np.ndarray
    share: float


@jit_no_alloc
def _read_and_write(outer):
    outer.rows[1].weight = outer.inner.grid[2, 1]
    return outer.count, outer.inner.flag, outer.inner.grid.shape, len(outer.rows), outer.share


def test_compiled_code_reads_and_writes_through_a_reference():
    grid = np.arange(12, dtype=np.int32).reshape(3, 4)
    rows = np.zeros(2, np.dtype([("kind", "i1"), ("weight", "f8")], align=True))
    reference = by_reference(Outer(-7, Inner(True, grid), rows, -0.25))
    assert _read_and_write(reference) == (-7, True, (3, 4), 2, -0.25)
    assert reference.rows["weight"].tolist() == [0, 9]


def test_an_array_with_gaps_is_refused():
    with pytest.raises(ValueError, match="contiguous"):
        by_reference(Inner(False, np.zeros((3, 4))[:, ::2]))
