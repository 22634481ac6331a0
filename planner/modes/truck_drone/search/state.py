"""The search's working copy of a solution.

Each step is an *op* with a fixed id: 2 × job serves or launches, 2 × job + 1 recovers, and each
truck's departure and return follow. A *gap* is the room after an op, named by that op's index.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.compiled import jit_inner
from planner.modes.truck_drone.problem import Problem, Records
from planner.modes.truck_drone.search.reference import by_reference

UNSERVED = -1
"""In place of an op's truck: it is in no route, or hidden in a HOLD."""

NONE = -1
HAIR = 1e-7

OP = np.dtype(
    [
        ("time", "f8"),  # Its earliest start.
        ("duration", "f8"),
        ("drive", "f8"),  # To the next op.
        ("release", "f8"),  # From a window, or a launch's delay to spare the battery.
        ("deadline", "f8"),
        ("work", "f8"),  # The driver's time before it, waiting aside.
        ("driven", "f8"),  # The part of that spent driving.
        ("tail", "f8"),  # The least time from its start to the truck's return.
        ("latest", "f8"),  # The last start that keeps all later deadlines.
        ("spare", "f8"),  # The work that the batteries aloft allow to be added in its gap.
        ("trial", "f8"),  # Its time under an insertion that is being priced.
        ("span", "f8"),  # A launch: the least time from its start to the recovery's.
        ("span_limit", "f8"),  # A launch: the most.
        ("flown_m", "f8"),
        ("place", "u4"),
        ("leave", "u4"),  # Where the truck is afterwards; only a HOLD moves it.
        ("index", "i4"),
        ("relaunch", "i4"),  # A recovery: the launch that waits for this drone's charge.
        ("last_row", "i4"),  # A HOLD: the last of the steps that it stands for.
        ("truck", "i2"),
        ("aloft", "i2"),  # Drones in the air in its gap.
        ("kind", "i1"),
        ("timed", "?"),  # Its timing needs more than `release`, `deadline` and `span`.
        ("instant", "?"),  # It makes no difference on which side of it another op stands.
        ("closed", "?"),  # Nothing may be put in its gap.
        ("fixed", "?"),  # It must stay where it is.
    ],
    align=True,
)
ROUTE = np.dtype(
    [
        ("finish", "f8"),
        ("duty", "f8"),
        ("busy", "f8"),  # The duty if there were no windows to wait for.
        ("metres", "f8"),
        ("load_kg", "f8"),
        ("size", "i4"),
        ("active", "?"),  # It is part of the region being searched.
        ("invited", "?"),  # It is priced for the job that is being inserted.
        ("touched", "?"),  # It differs from the accepted solution.
    ],
    align=True,
)


class State(NamedTuple):
    ops: Records
    """By id."""
    order: NDArray[np.uint32]
    """[truck, index]: ids."""
    routes: Records
    loose: NDArray[np.int32]
    """A stack of the jobs that were taken out: its height, then the jobs."""
    gaps: NDArray[np.int64]
    """Room for a list of one route's gaps."""


def new_state(problem: Problem) -> State:
    jobs, trucks = len(problem.jobs), len(problem.trucks)
    state = State(
        ops=np.zeros(2 * jobs + 2 * trucks, OP),
        order=np.zeros((trucks, 2 * jobs + 2), np.uint32),
        routes=np.zeros(trucks, ROUTE),
        loose=np.zeros(2 * jobs + 1, np.int32),
        gaps=np.zeros(2 * jobs + 2, np.int64),
    )
    return by_reference(state)


@jit_inner
def op_at(state: State, truck: int, index: int) -> Records:
    # Unsigned indices spare numba's test for negative ones.
    return state.ops[state.order[np.uint64(truck), np.uint64(index)]]


@jit_inner
def job_at(state: State, truck: int, index: int) -> int:
    return state.order[np.uint64(truck), np.uint64(index)] >> 1


@jit_inner
def mate_at(state: State, truck: int, index: int) -> Records:
    """The recovery of a launch, or the launch of a recovery."""
    return state.ops[state.order[np.uint64(truck), np.uint64(index)] ^ np.uint32(1)]


@jit_inner
def push_loose(state: State, job: int) -> None:
    state.loose[0] += 1
    state.loose[state.loose[0]] = job


@jit_inner
def copy_route(source: State, target: State, truck: int) -> None:
    for index in range(source.routes[truck].size):
        op = source.order[truck, index]
        target.order[truck, index] = op
        target.ops[op] = source.ops[op]
    target.routes[truck] = source.routes[truck]
