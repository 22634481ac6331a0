"""The best that a taxi can still earn after each trip, for any battery level.

Each trip has a prize. A label says: with `need` left after this trip, its prize and all that
follows come to `gain`. A trip's labels rise in both.
"""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.air_taxi.arrays import NONE, Instance, Ints
from planner.modes.air_taxi.links import Links
from planner.runtime.compiled import jit_inline, jit_no_alloc

MOST_LABELS = 128
WORK_PER_CALL = 3_000_000
NEED, GAIN, NEXT_TRIP, NEXT_LABEL = range(4)


class Labels(NamedTuple):
    rows: Floats
    """[trip, label]: (need, gain, next trip, its label)"""
    length: Ints
    loss: Floats
    """[trip]: how much more a taxi might earn by the labels for which there was no room."""
    scratch: Floats


def empty_labels(trips: int) -> Labels:
    return Labels(
        np.zeros((trips, MOST_LABELS, 4)),
        np.zeros(trips, np.int64),
        np.zeros(trips),
        np.zeros((2 * MOST_LABELS, 4)),
    )


@jit_no_alloc
def set_labels(
    instance: Instance, links: Links, prize: Floats, worth: Floats, labels: Labels, trip: int
) -> int:
    """Labels the trips below `trip`, backwards, for a few milliseconds; returns how many remain.

    A prize of minus infinity closes a trip. `worth[moment]`, which is what a full taxi at the
    depot is worth then, rises to cover every duty that starts then or later.
    """
    work = 0
    while trip > 0 and work < WORK_PER_CALL:
        trip -= 1
        labels.length[trip], labels.loss[trip] = 0, 0.0
        if prize[trip] > -np.inf and links.fullest[trip] >= 0:
            work += _label_trip(instance, links, worth, labels, trip)
            for label in range(labels.length[trip]):
                labels.rows[trip, label, GAIN] += prize[trip]
            _raise_worth(instance, links.depot, worth, labels, trip)
    return trip


@jit_inline
def best_label(labels: Labels, trip: int, battery: float) -> int:
    """The best that a taxi with this much left after the trip can follow, or `NONE`."""
    low, high = 0, labels.length[trip]
    while low < high:
        middle = (low + high) // 2
        low, high = (
            (middle + 1, high) if labels.rows[trip, middle, NEED] <= battery else (low, middle)
        )
    return low - 1


@jit_inline
def best_gain(labels: Labels, trip: int, battery: float) -> float:
    """At least what a taxi with this much left after the trip can earn."""
    label = best_label(labels, trip, battery)
    return -np.inf if label == NONE else labels.rows[trip, label, GAIN] + labels.loss[trip]


@jit_no_alloc
def _label_trip(instance: Instance, links: Links, worth: Floats, labels: Labels, trip: int) -> int:
    inbound, own, merged = instance.inbound, labels.rows[trip], labels.scratch
    count, work, inherited, dropped = 0, 0, 0.0, 0.0
    for way in range(inbound.first[links.depot, trip], inbound.first[links.depot, trip + 1]):
        if count < MOST_LABELS:
            count = _append(own, count, inbound.share[way], worth[inbound.moment[way]], NONE, NONE)
        else:
            dropped = worth[inbound.moment[way]] - own[count - 1, GAIN]
    for link in range(links.first[trip], links.first[trip + 1]):
        after = links.trip[link]
        spent = links.share[link] + instance.trips.share[after]
        usable = best_label(labels, after, links.fullest[trip] - spent) + 1
        inherited = max(inherited, labels.loss[after])
        work += 4
        if usable and labels.rows[after, usable - 1, GAIN] > own[0, GAIN]:
            work += count + usable
            length = _merge(own[:count], labels.rows[after, :usable], after, spent, merged)
            spread = merged[length - 1, GAIN] - merged[0, GAIN]
            step = 2 * spread / MOST_LABELS if length > MOST_LABELS else 0.0
            count, dropped = _thin(merged[:length], step, own), dropped + step
    labels.length[trip], labels.loss[trip] = count, inherited + dropped
    return work


@jit_inline
def _merge(own: Floats, theirs: Floats, after: int, spent: float, merged: Floats) -> int:
    """A taxi must always be able to fly home, so no label needs less than the first."""
    count, mine, other = 0, 0, 0
    while mine < len(own) or other < len(theirs):
        need = max(theirs[other, NEED] + spent, own[0, NEED]) if other < len(theirs) else np.inf
        if mine < len(own) and own[mine, NEED] <= need:
            row = own[mine]
            count = _append(merged, count, row[NEED], row[GAIN], row[NEXT_TRIP], row[NEXT_LABEL])
            mine += 1
        else:
            count = _append(merged, count, need, theirs[other, GAIN], after, other)
            other += 1
    return count


@jit_inline
def _thin(merged: Floats, step: float, own: Floats) -> int:
    """Keeps the labels that gain more than `step` over the last one kept."""
    count = 0
    for label in range(len(merged)):
        if count == 0 or merged[label, GAIN] > own[count - 1, GAIN] + step:
            for field in range(4):
                own[count, field] = merged[label, field]
            count += 1
    return count


@jit_inline
def _append(rows: Floats, count: int, need: float, gain: float, trip: float, label: float) -> int:
    if count and gain <= rows[count - 1, GAIN] + 1e-11:
        return count
    if count and need <= rows[count - 1, NEED]:
        count -= 1
    rows[count, NEED], rows[count, GAIN] = need, gain
    rows[count, NEXT_TRIP], rows[count, NEXT_LABEL] = trip, label
    return count + 1


@jit_inline
def _raise_worth(instance: Instance, depot: int, worth: Floats, labels: Labels, trip: int) -> None:
    outbound = instance.outbound
    for way in range(outbound.first[depot, trip], outbound.first[depot, trip + 1]):
        battery = instance.taxi.usable - outbound.share[way] - instance.trips.share[trip]
        gain, moment = best_gain(labels, trip, battery), outbound.moment[way]
        while moment >= instance.first_moment[depot] and worth[moment] < gain:
            worth[moment] = gain
            moment -= 1
