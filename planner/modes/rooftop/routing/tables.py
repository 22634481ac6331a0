"""The layout of the arrays that compiled code reads.

A drone carries one parcel at a time, so its day is a sequence of jobs: its *route*. Routes are
linked lists of *nodes*: the jobs first, then a start and an end for each drone.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.airspace.directions import GroundLengths
from planner.geo.flights import FlightTable
from planner.runtime.records import Records, record_type

EPSILON = 1e-7

JOB = record_type(
    ("ready", "f8"),
    ("due", "f8"),
    ("deadline", "f8"),  # `due` with the lateness allowed.
    ("priority", "i8"),  # 0 where no drone could ever serve it.
    ("partner", "i8"),
    ("tie", "i8"),  # A random key that it shares with its partner, or 0.
    ("is_drop", "?"),
    ("is_pickup", "?"),
    # The places that it names; twice the same for a drop or a pickup.
    ("first_place", "i8"),
    ("last_place", "i8"),
    # Where a repair would like it to stay.
    ("planned_drone", "i8"),
    ("planned_after", "i8"),
)
# A job as one vehicle type would fly it.
LEG = record_type(
    ("origin", "i8"),
    ("target", "i8"),
    ("reach_m", "f8"),  # Negative if this type can't carry it.
    ("load_min", "f8"),
    ("serve_min", "f8"),
    ("least_min", "f8"),  # Of the flight.
)
DRONE = record_type(
    ("type", "i8"),
    ("home", "i8"),
    ("first_row", "i8"),  # Of its aircraft in the flight table.
    ("metres_per_min", "f8"),
    ("updown_min", "f8"),
    ("swap_min", "f8"),
    ("empty_reach_m", "f8"),
    ("closes", "f8"),
    ("max_duty_min", "f8"),
    # Where and how its route starts.
    ("place", "i8"),
    ("time", "f8"),
    ("charged", "?"),
    ("after_drop", "?"),
)
# The links, and the `State` after the node.
NODE = record_type(
    ("next", "i8"),
    ("previous", "i8"),
    ("drone", "i8"),
    ("place", "i8"),
    ("time", "f8"),
    ("cost", "f8"),
    ("late_min", "f8"),
    ("warp_min", "f8"),
    ("gaps", "i8"),
    ("open_ties", "i8"),
    ("charged", "?"),
    ("after_drop", "?"),
)


class Instance(NamedTuple):
    flights: FlightTable
    """[a drone's `first_row` + origin, target]"""
    ground: GroundLengths
    jobs: Records
    legs: Records
    """[vehicle type, job]"""
    drones: Records
    cost_per_m: float
    """Never 0: where distance is free, it still settles ties."""
    cost_per_sortie: float
    has_transfers: bool
    """Then each take-off from a depot is a sortie; else each job but a pickup after a drop."""
    at_depot: NDArray[np.bool_]
    """[place]"""


class State(NamedTuple):
    """A drone after a part of its route."""

    place: int
    time: float
    cost: float
    late_min: float
    warp_min: float
    """Time warp: the minutes by which its clock was set back to meet deadlines and its shift."""
    gaps: int
    """Empty flights beyond the battery. A job that is inserted there may close one."""
    open_ties: int
    """The exclusive or of the `tie` keys so far. A sortie may begin only where it is 0."""
    charged: bool
    after_drop: bool
    valid: bool
