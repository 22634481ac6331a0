"""The arrays that compiled code reads: the day's facts, and a solution."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.flights import FlightTable
from planner.geo.projection import Floats

Ints = NDArray[np.int64]

UNSERVED = -1
EPSILON = 1e-7
"""Minutes, kilograms or shares of a battery that only rounding errors tell apart."""


class Rules(NamedTuple):
    drones: int
    metres_per_min: float
    updown_min: float
    launch_min: float
    recover_min: float
    charge_min: float
    round_min: float
    departure: float
    most_standing_min: float
    """What the shift leaves after the driving."""
    capacity_kg: float
    # Shares of a full battery; the rates are for an empty drone.
    usable: float
    per_flight: float
    per_m: float
    per_hover_min: float


class Parcels(NamedTuple):
    """By customer. The rates are shares of a full battery, with the parcel aboard."""

    weight_kg: Floats
    service_min: Floats
    serving: Floats
    per_flight: Floats
    per_m: Floats


class Instance(NamedTuple):
    rules: Rules
    parcels: Parcels
    drive_min: Floats
    """To each stop from the place before it, and last to the depot."""
    flights: FlightTable
    """From customers to stops."""
    inbound: FlightTable
    """From stops to customers, indexed like `flights`, and with the same closures."""
    sortie_min: Floats
    """[customer, stop]: rounded, and as if no timed zone were active; infinite if barred."""
    timed: NDArray[np.bool_]
    """[customer, stop]: whether a timed zone can hold up that sortie."""


class Assignment(NamedTuple):
    """A solution: each customer's stop (or `UNSERVED`) and drone."""

    stop: Ints
    drone: Ints
    order: Ints
    """All customers. At a stop, a drone flies to its own in this order."""

    def copy(self) -> "Assignment":
        return Assignment(self.stop.copy(), self.drone.copy(), self.order.copy())

    @classmethod
    def empty(cls, customers: int) -> "Assignment":
        order = np.arange(customers, dtype=np.int64)
        return cls(np.full_like(order, UNSERVED), np.zeros_like(order), order)


class SortieCosts(NamedTuple):
    """The day with its stops taken as independent of each other and of the clock.

    The truck stands at a stop for its busiest drone's sum of `minutes`, less the stop's `credit`.
    """

    minutes: Floats
    """[customer, stop]: the sortie and the charge after it; infinite if barred."""
    credit: Floats
    """[stop]: how much of a drone's last charge the truck does not wait for."""
    drones: int
    step: float
    """All the values are multiples of this, or it is 0."""
