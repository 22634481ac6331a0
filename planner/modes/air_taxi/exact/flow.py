"""The whole day as one integer program, with a variable for each empty flight.

The battery spent since the last recharge flows along the chosen flights.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.air_taxi.arrays import NONE, Instance
from planner.modes.air_taxi.links import Links
from planner.modes.air_taxi.routes import taxis_for
from planner.modes.air_taxi.search.duties import Duty
from planner.modes.air_taxi.search.incumbent import Incumbent
from planner.modes.programs import Program, matrix_of

_NEVER = 2**62


class _Flight(NamedTuple):
    """From a trip to a trip, or between a trip and the depot (`NONE`) at `moment`."""

    depot: int
    before: int
    after: int
    share: float
    moment: int = NONE


def solve_flow(best: Incumbent) -> None:
    instance, run = best.day.instance, best.run
    flights = [flight for links in best.links for flight in _flights(instance, links)]
    outcome = _program(instance, flights, best.day.scenario.drone.count).solve_integer(
        run,
        range(len(flights)),
        on_values=lambda values: best.offer(taxis_for(best.day, _duties(flights, values))),
        on_pause=lambda _: best.report(),
        most_nodes=run.iterations,
    )
    best.bound = min(best.bound, outcome.bound)


def _flights(instance: Instance, links: Links) -> list[_Flight]:
    depot, outbound, inbound, flights = links.depot, instance.outbound, instance.inbound, []
    for trip in np.flatnonzero(links.fullest >= 0).tolist():
        for way in range(*outbound.first[depot, trip : trip + 2]):
            flights.append(
                _Flight(depot, NONE, trip, outbound.share[way], int(outbound.moment[way]))
            )
        for way in range(*inbound.first[depot, trip : trip + 2]):
            flights.append(_Flight(depot, trip, NONE, inbound.share[way], int(inbound.moment[way])))
        for link in range(*links.first[trip : trip + 2]):
            flights.append(_Flight(depot, trip, int(links.trip[link]), links.share[link]))
    return flights


def _program(instance: Instance, flights: list[_Flight], taxis: int) -> Program:
    """Columns: whether each flight is flown, what is spent before each, and taxis standing by."""
    trips, inbound, first_moment = instance.trips, instance.inbound, instance.first_moment.tolist()
    rows: dict[tuple[object, ...], dict[int, float]] = defaultdict(dict)
    for flown, (depot, before, after, share, moment) in enumerate(flights):
        spent, room = len(flights) + flown, instance.taxi.usable - share
        if after == NONE:
            rows["taxis", moment][flown] = -1
        else:
            room -= trips.share[after] + inbound.share[inbound.first[depot, after]]
            rows["once", after][flown] = 1
            rows["leaves", depot, after][flown] = -1
            rows["spent", depot, after] |= {flown: share + trips.share[after], spent: 1}
        if before == NONE:
            rows["taxis", moment][flown] = 1
        else:
            room = min(room, instance.taxi.usable - inbound.share[inbound.first[depot, before]])
            rows["leaves", depot, before][flown] = 1
            rows["spent", depot, before][spent] = -1
        rows["battery", flown] = {spent: 1, flown: -room}
    for moment in range(first_moment[-1]):
        if moment + 1 not in first_moment:
            rows["taxis", moment][2 * len(flights) + moment] = 1
            rows["taxis", moment + 1][2 * len(flights) + moment] = -1
    limits = [
        1 if kind == "once" else taxis if kind == "taxis" and of in first_moment else 0
        for kind, of, *_ in rows
    ]
    gains = np.zeros(2 * len(flights) + first_moment[-1])
    gains[: len(flights)] = [0 if it.after == NONE else trips.minutes[it.after] for it in flights]
    program = Program(np.array(limits, float))
    program.add_columns(gains, matrix_of([row.items() for row in rows.values()], len(gains)))
    program.limit_columns(range(len(flights)), 0, 1)
    return program


def _duties(flights: list[_Flight], values: Floats) -> list[Duty]:
    """A taxi that never flies home in the program has simply ended its day."""
    flown = [flights[column] for column in np.flatnonzero(values[: len(flights)] > 0.5)]
    onward, duties = {flight.before: flight for flight in flown}, []
    for out in (flight for flight in flown if flight.before == NONE):
        trips = [out.after]
        while (flight := onward.get(trips[-1])) and flight.after != NONE:
            trips.append(flight.after)
        duties.append(Duty(out.moment, flight.moment if flight else _NEVER, tuple(trips)))
    return duties
