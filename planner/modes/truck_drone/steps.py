"""A solution: the drivers' steps in order, one row each, truck after truck."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Steps = NDArray[np.int32]

# The columns.
TRUCK, KIND, JOB, PLACE = range(4)

# The kinds. A LAUNCH names its sortie's first job, and so does its RECOVER; each further job of
# the sortie is a DROP, straight after the LAUNCH. A RELOAD has no job.
SERVE, LAUNCH, RECOVER, DROP, RELOAD = range(5)
# Only the search's own state has these. A HOLD stands for a frozen stretch of a route.
BREAK, DEPART, RETURN, HOLD = range(5, 9)


def as_steps(rows: Iterable[tuple[int, int, int, int]]) -> Steps:
    """From (truck, kind, job, place) rows. Which drone flies a sortie is decided later."""
    return np.array(list(rows), np.int32).reshape(-1, 4)
