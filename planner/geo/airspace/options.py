"""Collects the ways past timed zones into the chains and closures of a flight table."""

import threading
from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from planner.geo.airspace.layer import Courses
from planner.geo.airspace.timetables import PERMANENT, Timetables, Words, from_words
from planner.geo.dijkstra import Indices
from planner.geo.flights import FlightTable
from planner.geo.projection import Floats


class Options:
    """Several threads may add to it."""

    def __init__(self, timetables: Timetables, *, over_ground: bool = False) -> None:
        self._timetables, self.over_ground = timetables, over_ground
        self._closures = {0: 0}
        # These grow in place, where joining pieces would hold every option twice.
        # Option 0 is `SHORTEST`, which has no way of its own.
        self._lengths = array("d", [np.inf])
        self.ground_lengths = array("d", [np.inf])
        self._closure, self._next = array("i", [0]), array("i", [-1])
        self._lock = threading.Lock()

    def closures_of(self, groups: Words) -> Indices:
        """The number of the closure for each set of groups."""
        keys = groups if groups.shape[1] == 1 else groups.copy().view(f"V{8 * groups.shape[1]}")
        kinds, known = np.unique(keys), self._closures
        sets = map(from_words, kinds.view(np.uint64).reshape(-1, groups.shape[1]))
        with self._lock:
            numbers = [known.setdefault(it & ~PERMANENT, len(known)) for it in sets]
        return np.array(numbers, dtype=np.int32)[np.searchsorted(kinds, keys[:, 0])]

    def add(self, found: Sequence[tuple[NDArray[np.intp], Courses]]) -> tuple[Indices, Floats]:
        """Chains ways, given with the numbers of their pairs; each pair has at least one.

        Returns each pair's first option and its length.
        """
        pair = np.concatenate([pairs for pairs, _ in found])
        length_m = np.concatenate([ways.length_m for _, ways in found])
        closure = self.closures_of(np.concatenate([ways.groups for _, ways in found]))
        order = _shortest_first(pair, length_m)
        pair, closure = pair[order], closure[order]
        is_first = np.append(True, pair[1:] != pair[:-1])
        kept = is_first | np.append(True, closure[1:] != closure[:-1])
        is_first, closure, length_m = is_first[kept], closure[kept], length_m[order[kept]]

        with self._lock:
            numbers = len(self._next) + np.arange(len(closure), dtype=np.int32)
            following = np.where(np.append(is_first[1:], True), -1, numbers + 1)
            self._lengths.frombytes(length_m.tobytes())
            if self.over_ground:
                ground_m = np.concatenate([ways.ground_m for _, ways in found])
                self.ground_lengths.frombytes(ground_m[order[kept]].tobytes())
            self._closure.frombytes(closure.tobytes())
            self._next.frombytes(following.tobytes())
        return numbers[is_first], length_m[is_first]

    def table(
        self, length_m: Floats, first_option: Indices, origin_cover: Words, target_cover: Words
    ) -> FlightTable:
        origin_closure, target_closure = map(self.closures_of, (origin_cover, target_cover))
        closures = [self._timetables.closure(groups) for groups in self._closures]
        spans = np.array([span for closure in closures for span in closure]).reshape(-1, 2)
        return FlightTable(
            length_m=np.ascontiguousarray(length_m),
            first_option=np.ascontiguousarray(first_option),
            option_length_m=np.asarray(self._lengths),
            option_closure=np.asarray(self._closure),
            option_next=np.asarray(self._next),
            origin_closure=origin_closure,
            target_closure=target_closure,
            closure_start=np.cumsum([0, *map(len, closures)], dtype=np.int32),
            closed_from=spans[:, 0].copy(),
            closed_until=spans[:, 1].copy(),
        )


def _shortest_first(pair: NDArray[np.intp], length_m: Floats) -> NDArray[np.intp]:
    """Orders the finite ways by pair, then length. Few pairs need the second, slower sort."""
    order = np.argsort(pair, kind="stable")
    order = order[np.isfinite(length_m)[order]]
    pair, length_m = pair[order], length_m[order]
    falls = (pair[1:] == pair[:-1]) & (length_m[1:] < length_m[:-1])
    [mixed] = np.nonzero(np.isin(pair, pair[1:][falls], kind="table"))
    order[mixed] = order[mixed[np.lexsort((length_m[mixed], pair[mixed]))]]
    return order
