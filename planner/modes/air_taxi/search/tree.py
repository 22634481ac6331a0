"""Branch and price, the best bound first.

It branches on whether a trip is flown, as only that moves the objective. Where every trip is in
or out and the duties are still fractional, it branches on how a taxi comes to a trip.
"""

import heapq
import itertools
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from planner.modes.air_taxi.routes import duties_of, taxis_for
from planner.modes.air_taxi.schedule import is_proven
from planner.modes.air_taxi.search.columns import TRACE, Columns
from planner.modes.air_taxi.search.duties import Arrival, Duty
from planner.modes.air_taxi.search.incumbent import Incumbent

ROUND_EVERY = 5
DIVE_EVERY = 20


class Decision(NamedTuple):
    """Whether the trip is flown; or, with an `arrival`, whether it is reached so if it is flown."""

    trip: int
    arrival: Arrival | None
    holds: bool


Node = tuple[Decision, ...]


class Tree:
    def __init__(self, best: Incumbent) -> None:
        self._best = best
        self._columns = Columns(best, duties_of(best.day, best.taken_by))
        self._order = itertools.count(0, -1)
        self._open: list[tuple[float, int, Node]] = [(-best.bound, next(self._order), ())]
        self._barred: set[int] = set()
        self._unresolved = 0.0
        self._nodes = 0

    @property
    def is_open(self) -> bool:
        return bool(self._open) and not self._best.done

    def explore_node(self) -> None:
        best, (ceiling, _, node) = self._best, heapq.heappop(self._open)
        self._impose(node)
        bound = self._bound(-ceiling, is_root=not node)
        if best.done:
            return
        if bound is None:
            self._unresolved = max(self._unresolved, -ceiling)
        elif not is_proven(best.minutes, bound):
            self._branch(node, bound)
        self._nodes += 1
        highest = -self._open[0][0] if self._open else 0.0
        best.bound = min(best.bound, max(highest, self._unresolved, best.minutes))

    def _bound(self, bound: float, *, is_root: bool) -> float | None:
        """None if the search is done first, or HiGHS gives up."""
        best, columns = self._best, self._columns
        for rounds in itertools.count(1):
            if not (priced := columns.price(primal=is_root or rounds > 1)):
                return None
            bound = min(bound, priced.bound)
            if is_root:
                best.bound = bound
            if not priced.added or is_proven(max(priced.gain, best.minutes), bound):
                break
            if is_root and rounds % ROUND_EVERY == 0:
                columns.offer_rounded()
        return bound

    def _branch(self, node: Node, bound: float) -> None:
        best, columns = self._best, self._columns
        held = {
            columns.master.duties[it]: float(columns.values[it]) for it in columns.in_solution()
        }
        flown = np.zeros(len(best.taken_by))
        for duty, value in held.items():
            flown[list(duty.trips)] += value
        doubt = np.where(columns.required, 0.0, np.minimum(flown, 1 - flown))
        is_settled = doubt.max() <= TRACE
        if is_settled or self._nodes % DIVE_EVERY == 0:
            self._dive(list(held), flown <= TRACE if is_settled else columns.closed)
        if not is_settled:
            weight = np.where(doubt > TRACE, doubt * best.day.instance.trips.minutes, 0.0)
            question: tuple[int, Arrival | None] = int(weight.argmax()), None
        elif split := _most_split_arrival(held):
            question = split
        else:
            # Whole, so its plan meets its bound, unless labels were dropped on the way to it.
            best.offer(taxis_for(best.day, list(held)))
            self._unresolved = max(self._unresolved, bound)
            return
        for holds in (False, True):
            child = (*node, Decision(*question, holds))
            heapq.heappush(self._open, (-bound, next(self._order), child))

    def _dive(self, duties: list[Duty], closed: np.ndarray) -> None:
        columns = Columns(self._best, duties)
        columns.closed = closed.copy()
        if columns.solve(primal=True):
            columns.dive()

    def _impose(self, node: Node) -> None:
        columns, master = self._columns, self._columns.master
        columns.closed[:], columns.required[:] = False, False
        columns.instance, columns.links = self._best.day.instance, self._best.links
        barred: set[int] = set()
        for trip, arrival, holds in node:
            if arrival is None:
                (columns.required if holds else columns.closed)[trip] = True
            else:
                barred |= {it for way, it in master.arriving[trip] if (way == arrival) != holds}
                self._bar_flights(trip, arrival, holds)
        master.limit_trips(columns.required, columns.closed)
        master.limit_duties(sorted(self._barred - barred), 0, np.inf)
        master.limit_duties(sorted(barred - self._barred), 0, 0)
        self._barred = barred

    def _bar_flights(self, trip: int, arrival: Arrival, holds: bool) -> None:
        """For the pricing, a barred flight takes more battery than there is."""
        columns, outbound = self._columns, self._columns.instance.outbound
        out_shares, all_links = outbound.share.copy(), []
        for links in columns.links:
            for way in range(*outbound.first[links.depot, trip : trip + 2]):
                if (arrival == (True, outbound.moment[way])) != holds:
                    out_shares[way] = np.inf
            shares = links.share.copy()
            for link in np.flatnonzero(links.trip == trip):
                if (arrival == (False, np.searchsorted(links.first, link, "right") - 1)) != holds:
                    shares[link] = np.inf
            all_links.append(links._replace(share=shares))
        columns.instance = columns.instance._replace(outbound=outbound._replace(share=out_shares))
        columns.links = all_links


def _most_split_arrival(held: dict[Duty, float]) -> tuple[int, Arrival] | None:
    shares: dict[int, dict[Arrival, float]] = defaultdict(lambda: defaultdict(float))
    for duty, value in held.items():
        for trip, arrival in duty.arrivals():
            shares[trip][arrival] += value
    splits = [
        (abs(share - 0.5), trip, arrival)
        for trip, of_trip in shares.items()
        if len(of_trip) > 1
        for arrival, share in of_trip.items()
    ]
    return min(splits)[1:] if splits else None
