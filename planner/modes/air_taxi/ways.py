"""Chooses among the ways that timed zones leave a taxi."""

import math
from collections.abc import Iterator

from planner.geo.flights import SHORTEST, FlightTable, flight_min, next_open
from planner.modes.air_taxi.arrays import EPSILON_MIN, Taxi
from planner.modes.air_taxi.rules import empty_share
from planner.modes.depot_fleet import Way


class Flights:
    def __init__(self, table: FlightTable, taxi: Taxi) -> None:
        self.table, self._taxi = table, taxi

    def minutes(self, length_m: float) -> float:
        return flight_min(float(length_m), self._taxi.metres_per_min, self._taxi.updown_min)

    def share(self, length_m: float) -> float:
        return empty_share(self._taxi, float(length_m))

    def leaving_at(self, row: int, column: int, time: float) -> Way:
        """The shortest way that is open just then; with none, the length is infinite."""
        for length_m, option, closure in self._options(row, column):
            if self._first_departure(closure, time, length_m) <= time + EPSILON_MIN:
                return Way(time, length_m, option)
        return Way(time, math.inf, SHORTEST)

    def leaving_from(self, row: int, column: int, ready: float) -> list[Way]:
        """The shortest way, and each longer one that arrives earlier than all before it."""
        ways, earliest = [], math.inf
        for length_m, option, closure in self._options(row, column):
            departure = self._first_departure(closure, ready, length_m)
            if (arrival := departure + self.minutes(length_m)) < earliest:
                ways.append(Way(departure, length_m, option))
                earliest = arrival
        return ways

    def arriving_by(self, row: int, column: int, deadline: float) -> list[Way]:
        """The shortest way in time, and each longer one that leaves later than all before it."""
        ways, latest = [], -EPSILON_MIN
        for length_m, option, closure in self._options(row, column):
            if (departure := self._last_departure(closure, deadline, length_m)) > latest:
                ways.append(Way(departure, length_m, option))
                latest = departure
        return ways

    def _options(self, row: int, column: int) -> Iterator[tuple[float, int, int]]:
        table = self.table
        length_m, option = float(table.length_m[row, column]), int(table.first_option[row, column])
        if length_m == 0 or option == SHORTEST:
            yield from [(length_m, SHORTEST, 0)] if length_m < math.inf else []
            return
        while option >= 0:
            yield float(table.option_length_m[option]), option, int(table.option_closure[option])
            option = int(table.option_next[option])

    def _first_departure(self, closure: int, ready: float, length_m: float) -> float:
        return next_open(self.table, closure, ready, self.minutes(length_m)) if closure else ready

    def _last_departure(self, closure: int, deadline: float, length_m: float) -> float:
        table, minutes = self.table, self.minutes(length_m)
        for span in reversed(range(*table.closure_start[closure : closure + 2])):
            if deadline - minutes >= table.closed_until[span] - EPSILON_MIN:
                break
            deadline = min(deadline, float(table.closed_from[span]))
        return deadline - minutes
