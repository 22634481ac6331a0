"""Flight lengths and timed closures, in a form that compiled searches can read.

A *closure* is a sorted list of separate time spans, in which a way or a place is shut. Closure 0
is empty. Being there up to the very start of a span, or from its very end, is allowed.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.runtime.compiled import jit_inline, jit_no_alloc

SHORTEST = 0
"""Zero, so that a table with no timed zones takes no memory. Real options start at 1."""
_EPSILON_MIN = 1e-7


class FlightTable(NamedTuple):
    """Flights between origins and targets. In still air a way holds for both directions."""

    length_m: NDArray[np.float64]
    """[origin, target]: round the permanent zones; infinite if there is no way."""
    first_option: NDArray[np.int32]
    """[origin, target]: `SHORTEST` if that way meets no timed zone, else a chain of options."""
    option_length_m: NDArray[np.float64]
    """A chain starts with the shortest way, and its lengths never fall."""
    option_closure: NDArray[np.int32]
    option_next: NDArray[np.int32]
    """-1 ends the chain."""
    origin_closure: NDArray[np.int32]
    """When a timed zone covers the place itself."""
    target_closure: NDArray[np.int32]
    closure_start: NDArray[np.int32]
    """Closure c has the spans from closure_start[c] up to closure_start[c + 1]."""
    closed_from: NDArray[np.float64]
    closed_until: NDArray[np.float64]


@jit_inline
def next_open(table: FlightTable, closure: int, time: float, duration: float) -> float:
    """The first moment from `time` on at which something that lasts `duration` can begin."""
    for span in range(table.closure_start[closure], table.closure_start[closure + 1]):
        if time + duration <= table.closed_from[span] + _EPSILON_MIN:
            break
        time = max(time, table.closed_until[span])
    return time


@jit_inline
def flight_min(length_m: float, metres_per_min: float, updown_min: float) -> float:
    return updown_min + length_m / metres_per_min if length_m > 0 else 0.0


@jit_no_alloc
def earliest_flight(
    table: FlightTable,
    origin: int,
    target: int,
    ready: float,
    metres_per_min: float,
    updown_min: float,
    longest_m: float,
) -> tuple[float, float, int]:
    """(departure, length, option) of the way that arrives first, by going round or by waiting.

    Ways over `longest_m` are passed over; with none left, the length is infinite.
    """
    option = table.first_option[origin, target]
    if option == SHORTEST:
        length = table.length_m[origin, target]
        return ready, length if length <= longest_m else np.inf, SHORTEST
    best, first_arrival = (ready, np.inf, np.int64(SHORTEST)), np.inf
    while option >= 0 and table.option_length_m[option] <= longest_m:
        length = table.option_length_m[option]
        duration = flight_min(length, metres_per_min, updown_min)
        departure = next_open(table, table.option_closure[option], ready, duration)
        if departure + duration < first_arrival:
            best, first_arrival = (departure, length, np.int64(option)), departure + duration
        option = table.option_next[option]
    return best  # type: ignore[return-value]  # Compiled, the int64 is an int.
