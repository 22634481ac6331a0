"""The store of partial solutions: those that no other beats, in a queue by their bound."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.exact.clocks import FIRST_DRONE, allows_all_of
from planner.modes.truck_drone.tables import EPSILON
from planner.runtime.compiled import jit_inner, jit_part
from planner.runtime.records import Records, record_type

NONE = ABOARD = -1
DRAFT: Any = np.int64(0)
"""The row in which a new label is put together."""
MOST_BYTES = 600 * 2**20

LABEL = record_type(
    ("bound", "f8"),
    ("finished", "f8"),  # When the last of the earlier trucks is back.
    ("load_kg", "f8"),
    ("done", "i4"),  # A bit for each job that is served, launched or given up.
    ("place", "i4"),
    ("parent", "i4"),
    ("next_alike", "i4"),
    # The step that led here; its kind is NONE for a drive.
    ("kind", "i1"),
    ("job", "i1"),
    ("truck", "i1"),
    ("flightless_left", "i1"),  # How many more sorties may go without a flight.
    ("owes", "?"),  # It may not leave this place yet.
    ("beaten", "?"),
)
TALLY = record_type(("stored", "i8"), ("queued", "i8"), ("cutoff", "f8"), ("full", "?"))


class Labels(NamedTuple):
    facts: Records
    drones: NDArray[np.int32]
    """[label, drone], ascending: `ABOARD`, or twice its row in `Space.outs`, plus 1 once the
    truck may recover it. Of those aboard, the one that came first is first."""
    gaps: NDArray[np.float64]
    buckets: NDArray[np.int32]
    queue: NDArray[np.int32]
    """A binary heap."""
    tally: Records


def new_labels(drones: int, cutoff: float, most_bytes: int) -> Labels:
    """For labels whose bound is below `cutoff`. Memory is only taken as it is filled."""
    clocks = FIRST_DRONE + drones
    size = most_bytes // (LABEL.itemsize + 8 * clocks**2 + 4 * drones + 8)
    return Labels(
        np.zeros(size, LABEL),
        np.zeros((size, drones), np.int32),
        np.zeros((size, clocks, clocks)),
        np.zeros(size | 1, np.int32),
        np.zeros(size, np.int32),
        np.array([(1, 0, cutoff, False)], TALLY),
    )


@jit_part
def copy(labels: Labels, source: int, target: int) -> None:
    labels.facts[target] = labels.facts[source]
    for drone in range(labels.drones.shape[1]):
        labels.drones[target, drone] = labels.drones[source, drone]
    for a in range(labels.gaps.shape[1]):
        for b in range(labels.gaps.shape[1]):
            labels.gaps[target, a, b] = labels.gaps[source, a, b]


@jit_part
def keep_draft(labels: Labels) -> None:
    """Stores the draft, unless a label in the same state beats it."""
    facts, tally, bucket = labels.facts, labels.tally[0], _bucket(labels)
    previous, other = 0, labels.buckets[bucket]
    facts[DRAFT].next_alike = other
    while other:
        if _same_state(labels, other):
            if _beats(labels, other, DRAFT):
                return
            facts[other].beaten |= _beats(labels, DRAFT, other)
        if facts[other].beaten:
            facts[previous].next_alike = facts[other].next_alike
        else:
            previous = other
        other = facts[other].next_alike
    if tally.stored == len(facts):
        tally.full = True
        return
    copy(labels, DRAFT, tally.stored)
    labels.buckets[bucket] = tally.stored
    _push(labels, tally.stored)
    tally.stored += 1


@jit_inner
def _bucket(labels: Labels) -> int:
    draft = labels.facts[DRAFT]
    key = (np.int64(draft.done) * 4099 + draft.place) * 131 + draft.truck
    for drone in labels.drones[DRAFT]:
        key = (key * 1_000_003 + drone + 1) % 2**41
    return key * 7919 % len(labels.buckets)


@jit_inner
def _same_state(labels: Labels, other: int) -> bool:
    one, two = labels.facts[DRAFT], labels.facts[other]
    same = one.done == two.done and one.place == two.place and one.truck == two.truck
    for drone in range(labels.drones.shape[1]):
        same = same and labels.drones[DRAFT, drone] == labels.drones[other, drone]
    return same


@jit_inner
def _beats(labels: Labels, label: int, other: int) -> bool:
    one, two = labels.facts[label], labels.facts[other]
    return (
        one.owes <= two.owes
        and one.flightless_left >= two.flightless_left
        and one.finished <= two.finished + EPSILON
        and one.load_kg <= two.load_kg + EPSILON / 1000
        and allows_all_of(labels.gaps[label], labels.gaps[other])
    )


@jit_inner
def _push(labels: Labels, label: int) -> None:
    queue, facts, slot = labels.queue, labels.facts, labels.tally[0].queued
    labels.tally[0].queued += 1
    while slot and facts[queue[(slot - 1) // 2]].bound >= facts[label].bound:
        queue[slot], slot = queue[(slot - 1) // 2], (slot - 1) // 2
    queue[slot] = label


@jit_part
def pop(labels: Labels) -> int:
    queue, facts, tally = labels.queue, labels.facts, labels.tally[0]
    tally.queued -= 1
    first, last, slot = queue[0], queue[tally.queued], 0
    while 2 * slot + 1 < tally.queued:
        child = 2 * slot + 1
        if child + 1 < tally.queued and facts[queue[child + 1]].bound < facts[queue[child]].bound:
            child += 1
        if facts[last].bound <= facts[queue[child]].bound:
            break
        queue[slot] = queue[child]
        slot = child
    queue[slot] = last
    return np.int64(first)  # type: ignore[return-value]
