"""What both papers do with a truck's tour."""

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.search.travel import next_window
from planner.modes.truck_drone.tables import VehicleTables
from planner.runtime.compiled import jit_inline

Ints = NDArray[np.int64]


def random_cuts(rng: np.random.Generator, length: int, count: int) -> Ints:
    """Rows of two positions, the first the smaller. They differ wherever there are two."""
    first = rng.integers(max(length, 1), size=count)
    second = (first + rng.integers(1, max(length, 2), size=count)) % max(length, 1)
    return np.column_stack([np.minimum(first, second), np.maximum(first, second)])


@jit_inline
def reverse(tour: Ints, first: int, last: int) -> None:
    """The 2-opt move."""
    while first < last:
        tour[first], tour[last] = tour[last], tour[first]
        first, last = first + 1, last - 1


@jit_inline
def serve(tables: VehicleTables, job_id: int, arrival: float) -> tuple[float, float]:
    """(when the driver is done, by how much the last window was missed)."""
    job = tables.jobs[job_id]
    begins, _, _ = next_window(tables, job, arrival)
    if begins < np.inf or job.window_count == 0:
        return begins + job.truck_service_min, 0.0
    closes = tables.windows[job.first_window + job.window_count - 1, 1]
    return arrival + job.truck_service_min, arrival - closes
