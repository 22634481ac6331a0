"""Reads duties and whole days out of the labels."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.air_taxi.arrays import NONE, Instance, Ints
from planner.modes.air_taxi.rules import charged_at, empty_share, hop
from planner.modes.air_taxi.search.labels import (
    GAIN,
    NEXT_LABEL,
    NEXT_TRIP,
    Labels,
    best_label,
)
from planner.runtime.compiled import jit, jit_inline

# (True, the moment at which the taxi leaves its depot) or (False, the trip before)
Arrival = tuple[bool, int]


class Duty(NamedTuple):
    start: int
    end: int
    """Moments, which also tell the depot."""
    trips: tuple[int, ...]

    def arrivals(self) -> Iterator[tuple[int, Arrival]]:
        yield self.trips[0], (True, self.start)
        for before, trip in pairwise(self.trips):
            yield trip, (False, before)


def unpack(packed: Ints) -> list[Duty]:
    """Compiled code writes each duty as its start, end, length and trips."""
    numbers, duties, place = packed.tolist(), [], 0
    while place < len(numbers):
        start, end, length = numbers[place : place + 3]
        place += 3 + length
        duties.append(Duty(start, end, tuple(numbers[place - length : place])))
    return duties


@jit
def best_duties(instance: Instance, depot: int, labels: Labels, floor: Floats) -> Ints:
    """For each flight out, its best duty, if that gains more than `floor[moment]`."""
    outbound, packed = instance.outbound, [0][:0]
    for trip in range(len(labels.length)):
        for way in range(outbound.first[depot, trip], outbound.first[depot, trip + 1]):
            if _gain_by(instance, labels, trip, way) > floor[outbound.moment[way]]:
                _follow(instance, depot, labels, trip, way, packed)
    return np.array(packed)


@jit
def best_day(instance: Instance, depot: int, labels: Labels) -> Ints:
    outbound, packed, moment, earliest = instance.outbound, [0][:0], 0, 0
    while True:
        best, best_trip, best_way = 0.0, NONE, NONE
        for trip in range(earliest, len(labels.length)):
            for way in range(outbound.first[depot, trip], outbound.first[depot, trip + 1]):
                gain = (
                    _gain_by(instance, labels, trip, way) if outbound.moment[way] >= moment else 0.0
                )
                if gain > best:
                    best, best_trip, best_way = gain, trip, way
        if best_trip == NONE:
            return np.array(packed)
        moment = _follow(instance, depot, labels, best_trip, best_way, packed)
        earliest = packed[-1] + 1


@jit_inline
def _gain_by(instance: Instance, labels: Labels, trip: int, way: int) -> float:
    battery = instance.taxi.usable - instance.outbound.share[way] - instance.trips.share[trip]
    label = best_label(labels, trip, battery)
    return -np.inf if label == NONE else labels.rows[trip, label, GAIN]


@jit
def _follow(
    instance: Instance, depot: int, labels: Labels, trip: int, way: int, packed: list[int]
) -> int:
    """Adds the best duty that starts by this flight out, and returns its end."""
    head = len(packed)
    battery = instance.taxi.usable - instance.outbound.share[way] - instance.trips.share[trip]
    row = labels.rows[trip, best_label(labels, trip, battery)]
    packed += [instance.outbound.moment[way], 0, 0, trip]
    while row[NEXT_TRIP] != NONE:
        before, trip = trip, int(row[NEXT_TRIP])
        battery -= (
            empty_share(instance.taxi, hop(instance, before, trip)[1]) + instance.trips.share[trip]
        )
        row = labels.rows[trip, int(row[NEXT_LABEL])]
        packed.append(trip)
    packed[head + 1] = charged_at(instance, depot, trip, battery)
    packed[head + 2] = len(packed) - head - 3
    return packed[head + 1]
