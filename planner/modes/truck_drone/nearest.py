"""The nearest sites to each job."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.runtime.compiled import jit_no_alloc


def nearest(costs: NDArray[np.float64], columns: NDArray[Any], most: int) -> NDArray[np.int32]:
    """For each row, the cheapest of these columns. Ties go to the earlier column."""
    found = np.zeros((len(costs), min(most, len(columns))), np.int32)
    if found.size:
        _fill(np.ascontiguousarray(costs), columns.astype(np.int32), found)
    return found


@jit_no_alloc
def _fill(costs: NDArray[np.float64], columns: NDArray[np.int32], found: NDArray[np.int32]) -> None:
    last = found.shape[1] - 1
    for row in range(len(found)):
        dearest = np.inf
        for seen in range(len(columns)):
            cost = costs[row, columns[seen]]
            if seen > last and cost >= dearest:
                continue
            rank = min(seen, last)
            while rank > 0 and costs[row, found[row, rank - 1]] > cost:
                found[row, rank] = found[row, rank - 1]
                rank -= 1
            found[row, rank] = columns[seen]
            dearest = costs[row, found[row, min(seen, last)]]
