"""The two halves of a sortie, one for each choice of a way, a window and the zones' open hours.

Once these are chosen, all that remains are limits on times and on their differences.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.flights import SHORTEST
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.tables import EPSILON, VehicleTables
from planner.runtime.records import Records, record_type

Span = tuple[float, float]

OUT = record_type(
    ("launch_from", "f8"),
    ("launch_by", "f8"),
    ("minutes", "f8"),  # From the start of the launch to the end of the service.
    ("served_from", "f8"),
    ("leave_by", "f8"),
    ("battery_left", "f8"),
    ("job", "i8"),
    ("flies", "?"),
)
BACK = record_type(
    ("leave_from", "f8"),
    ("leave_by", "f8"),
    ("minutes", "f8"),
    ("recover_by", "f8"),
    ("battery", "f8"),
)
_ALWAYS = [(0.0, math.inf)]


class Halves(NamedTuple):
    rows: Records
    start: NDArray[np.int64]
    """The rows of a job and a place begin at `start[job * places + place]`."""


def windows_of(tables: VehicleTables, job: int) -> list[Span]:
    first, count = tables.jobs["first_window"][job], tables.jobs["window_count"][job]
    return [tuple(row) for row in tables.windows[first : first + count].tolist()] or _ALWAYS


class Sorties:
    """Where the table lacks some ways round timed zones, those zones are left out."""

    def __init__(self, day: Day) -> None:
        self._tables, self._timed = day.tables, day.geography.airspace.complete
        flights = day.tables.flights
        self._open = []
        for first, last in itertools.pairwise(flights.closure_start.tolist()):
            opens = [0.0, *np.maximum(flights.closed_until[first:last], 0.0).tolist()]
            spans = zip(opens, [*flights.closed_from[first:last].tolist(), math.inf], strict=True)
            self._open.append([s for s in spans if s[0] <= s[1]] if self._timed else _ALWAYS)
        self.outs, self.backs = self._table(self._outs, OUT), self._table(self._backs, BACK)

    def _table(self, rows_of: Callable[[int, int], Iterator[tuple]], dtype: np.dtype) -> Halves:
        tables, start = self._tables, [0]
        rows: list[tuple] = []
        for job, by_drone in enumerate(tables.jobs["by_drone"]):
            for place, can_launch in enumerate(tables.places["can_launch"]):
                if by_drone and can_launch:
                    rows += rows_of(job, place)
                start.append(len(rows))
        return Halves(np.array(rows, dtype), np.array(start, np.int64))

    def _ways(self, job: int, place: int) -> Iterator[tuple[float, float, list[Span]]]:
        """(metres, minutes, open hours)."""
        flights, rules = self._tables.flights, self._tables.rules
        option = flights.first_option[job, place] if self._timed else SHORTEST
        ways = [(flights.length_m[job, place], _ALWAYS)] if option == SHORTEST else []
        while option > SHORTEST:
            ways.append(
                (flights.option_length_m[option], self._open[flights.option_closure[option]])
            )
            option = flights.option_next[option]
        for length_m, hours in ways:
            if length_m < math.inf:
                minutes = length_m and rules.updown_min + length_m / rules.drone_m_per_min
                yield float(length_m), float(minutes), hours

    def _outs(self, job: int, place: int) -> Iterator[tuple]:
        tables, parcel = self._tables, self._tables.jobs[job]
        launch_min, service_min = tables.rules.launch_min, float(parcel["drone_service_min"])
        at_place = self._open[tables.flights.target_closure[place]]
        at_job = self._open[tables.flights.origin_closure[job]]
        for length_m, flying, on_way in self._ways(job, place):
            left = tables.rules.usable - parcel["serving"]
            left -= length_m and parcel["per_flight"] + parcel["per_m"] * length_m
            if left < -1e-12:
                return
            rate = parcel["per_hover_min"]
            most_hover_min = max(left, 0.0) / rate if rate else math.inf
            choices = itertools.product(at_place, on_way, at_job, windows_of(tables, job))
            for here, way, there, window in choices:
                serve_by = min(window[1], there[1] - service_min)
                leave_from = max(here[0] + launch_min, way[0], there[0] - flying)
                leave_by = min(here[1], way[1] - flying, serve_by - flying)
                serve_from = max(leave_from + flying, window[0])
                if leave_from <= leave_by + EPSILON and serve_from <= serve_by + EPSILON:
                    yield (
                        max(here[0], serve_from - flying - launch_min - most_hover_min),
                        leave_by - launch_min,
                        launch_min + flying + service_min,
                        serve_from + service_min,
                        *(there[1], left, job, length_m > 0),
                    )

    def _backs(self, job: int, place: int) -> Iterator[tuple]:
        rules = self._tables.rules
        at_place = self._open[self._tables.flights.target_closure[place]]
        for length_m, flying, on_way in self._ways(job, place):
            battery = length_m and rules.per_flight + rules.per_m * length_m
            for way, here in itertools.product(on_way, at_place):
                recover_by = here[1] - rules.recover_min
                leave_from = max(way[0], here[0] - flying)
                leave_by = min(way[1], recover_by) - flying
                if leave_from <= leave_by + EPSILON and battery <= rules.usable + 1e-12:
                    yield leave_from, leave_by, flying, recover_by, battery
