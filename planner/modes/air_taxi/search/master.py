"""The choice among duties as a linear program: each trip once at most, within the fleet."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from planner.geo.projection import Floats
from planner.modes.air_taxi.arrays import Ints
from planner.modes.air_taxi.day import Day
from planner.modes.air_taxi.search.duties import Arrival, Duty
from planner.modes.programs import Program


class Master:
    """A row for each trip, then one for each moment: no more taxis leave it than have come.

    Before the duties' columns come those that keep a taxi at the depot until the next moment,
    and very dear stand-ins for the trips, which keep the program feasible when some are required.
    """

    def __init__(self, day: Day) -> None:
        self._minutes, first_moment = day.instance.trips.minutes, day.instance.first_moment
        self._trips, self._taxis = len(self._minutes), day.scenario.drone.count
        self.supply = np.zeros(first_moment[-1])
        self.supply[first_moment[:-1]] = self._taxis
        self.program = Program(np.concatenate([np.ones(self._trips), self.supply]))
        waits = np.setdiff1d(np.arange(len(self.supply)), first_moment[1:] - 1).tolist()
        self._add_columns([Duty(moment, moment + 1, ()) for moment in waits])
        stand_ins = sparse.eye_array(self._trips + len(self.supply), self._trips, format="csc")
        self.program.add_columns(np.full(self._trips, -self._minutes.sum()), stand_ins)
        self._first_duty = len(waits) + self._trips
        self.duties: list[Duty] = []
        self._known: set[Duty] = set()
        self.arriving: dict[int, list[tuple[Arrival, int]]] = defaultdict(list)
        """For each trip, how each duty that holds it gets there, and that duty's number."""

    def add(self, duties: Iterable[Duty]) -> int:
        """Returns how many of them are new."""
        new = [duty for duty in dict.fromkeys(duties) if duty not in self._known]
        for number, duty in enumerate(new, len(self.duties)):
            for trip, arrival in duty.arrivals():
                self.arriving[trip].append((arrival, number))
        self._known.update(new)
        self.duties += new
        self._add_columns(new)
        return len(new)

    def limit_duties(self, numbers: ArrayLike, least: float, most: float) -> None:
        self.program.limit_columns(self._first_duty + np.asarray(numbers, np.int64), least, most)

    def limit_trips(self, required: np.ndarray, closed: np.ndarray) -> None:
        self.program.limit_rows(np.where(required, 1.0, -np.inf), np.where(closed, 0.0, 1.0))

    def values(self) -> Floats:
        return self.program.values[self._first_duty :]

    def prices(self) -> tuple[Floats, Floats]:
        """Of the trips, and of a taxi at each moment."""
        prices = self.program.prices
        return prices[: self._trips], np.maximum(prices[self._trips :], 0.0)

    def compatible(self, numbers: Ints, most: int) -> list[int]:
        """Takes these duties in turn, passing over those that lack a trip or a taxi."""
        standing, is_open = np.full(len(self.supply), self._taxis), np.ones(self._trips, bool)
        taken: list[int] = []
        for number in numbers.tolist():
            start, end, trips = self.duties[number]
            if len(taken) < most and is_open[list(trips)].all() and standing[start:end].all():
                is_open[list(trips)] = False
                standing[start:end] -= 1
                taken.append(number)
        return taken

    def _add_columns(self, duties: list[Duty]) -> None:
        if not duties:
            return
        trips = self._trips
        rows = [row for it in duties for row in (*it.trips, trips + it.start, trips + it.end)]
        first = np.cumsum([0, *(len(duty.trips) + 2 for duty in duties)])
        entries = np.ones(len(rows))
        entries[first[1:] - 1] = -1
        gains = np.add.reduceat(np.append(self._minutes, 0 * self.supply)[rows], first[:-1])
        uses = sparse.csc_array((entries, rows, first), (trips + len(self.supply), len(duties)))
        self.program.add_columns(gains, uses)
