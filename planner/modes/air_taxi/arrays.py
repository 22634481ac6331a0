"""The arrays that the compiled code reads.

Trips are numbered in the order of their pickups. Battery is in shares of a full one, above the
reserve. A *duty* runs from the depot, fully charged, through some trips and back until the taxi
is charged again. A depot's *moments* are the times, in order, between which duties run; its last
moment is the end of the day.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.flights import FlightTable
from planner.geo.projection import Floats

NONE = -1
# Arriving this late is rounding.
EPSILON_MIN = 1e-7
Ints = NDArray[np.int64]


class Trips(NamedTuple):
    takeoff: Floats
    minutes: Floats
    free: Floats
    """When the passengers have left."""
    share: Floats
    row: Ints
    """Where the trip ends, in `Instance.hops`."""
    column: Ints
    """Where it starts."""


class DepotFlights(NamedTuple):
    """Empty flights between depots and trips. Of several, each uses more battery but saves time."""

    first: Ints
    """[depot, trip]: those of a pair run from first[depot, trip] up to first[depot, trip + 1]."""
    share: Floats
    moment: Ints
    """Outward, the last at which the taxi can leave; homeward, the first at which it is charged."""


class Taxi(NamedTuple):
    usable: float
    share_per_flight: float
    share_per_m: float
    metres_per_min: float
    updown_min: float


class Instance(NamedTuple):
    taxi: Taxi
    trips: Trips
    hops: FlightTable
    """From the trips' ends to their starts."""
    outbound: DepotFlights
    inbound: DepotFlights
    first_moment: Ints
    """[depot], and one more."""
