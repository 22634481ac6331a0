"""Where a taxi recharges between its trips."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from planner.modes.air_taxi.arrays import NONE, DepotFlights, Ints
from planner.modes.air_taxi.day import Day
from planner.modes.air_taxi.rules import empty_share, hop, share_home
from planner.modes.air_taxi.search.duties import Duty
from planner.modes.depot_fleet import Way

# The searches add the same shares up in another order.
ROUNDING = 1e-12
# Of two equally long ways, the one without a recharge wins.
RECHARGE_M = 1e-3


class Step(NamedTuple):
    """A trip, and how the taxi comes to it: by `hop`, or by the flights `home` and `out`."""

    trip: int
    hop: Way | None
    home: int
    out: int


class _State(NamedTuple):
    battery: float
    empty_m: float
    steps: tuple[Step, ...]


def days_of(day: Day, taken_by: Ints) -> Iterator[tuple[int, tuple[Step, ...]]]:
    """For each taxi, its depot and its steps."""
    for taxi, depot in enumerate(day.depot_of.tolist()):
        yield depot, _route(day, depot, np.flatnonzero(taken_by == taxi).tolist())


def duties_of(day: Day, taken_by: Ints) -> list[Duty]:
    outbound, inbound = day.instance.outbound, day.instance.inbound
    duties: list[Duty] = []
    for depot, steps in days_of(day, taken_by):
        starts = [place for place, step in enumerate(steps) if step.hop is None]
        for first, stop in zip(starts, [*starts[1:], len(steps)], strict=False):
            home = steps[stop].home if stop < len(steps) else inbound.first[depot, steps[-1].trip]
            trips = tuple(step.trip for step in steps[first:stop])
            duties.append(
                Duty(int(outbound.moment[steps[first].out]), int(inbound.moment[home]), trips)
            )
    return duties


def taxis_for(day: Day, duties: Sequence[Duty]) -> Ints:
    """The reverse: each duty goes to the taxi of its depot that came off charge last."""
    instance = day.instance
    taken_by = np.full(len(day.requests), NONE)
    free, last = instance.first_moment[day.depot_of], instance.first_moment[day.depot_of + 1]
    for duty in sorted(duties):
        ready = np.flatnonzero((free <= duty.start) & (duty.start < last))
        if len(ready) and (taken_by[list(duty.trips)] == NONE).all():
            taxi = ready[free[ready].argmax()]
            taken_by[list(duty.trips)], free[taxi] = taxi, duty.end
    return taken_by


def _route(day: Day, depot: int, trips: list[int]) -> tuple[Step, ...]:
    """The way through these trips with the least empty flying."""
    instance, states = day.instance, [_State(0.0, 0.0, ())]
    for trip in trips:
        needed = share_home(instance, depot, trip) - ROUNDING
        arrivals = [
            _State(
                battery - instance.trips.share[trip], state.empty_m + metres, (*state.steps, step)
            )
            for state in states
            for battery, metres, step in _approaches(day, depot, state, trip)
        ]
        states = []
        for state in sorted(arrivals, key=lambda state: (state.empty_m, -state.battery)):
            if state.battery >= needed and (not states or state.battery > states[-1].battery):
                states.append(state)
    return states[0].steps


def _approaches(
    day: Day, depot: int, state: _State, trip: int
) -> Iterator[tuple[float, float, Step]]:
    """(battery at the pickup, metres flown empty, step)"""
    instance, outbound, inbound = day.instance, day.instance.outbound, day.instance.inbound
    if not state.steps:
        out = _between(outbound, depot, trip)[0]
        battery = instance.taxi.usable - outbound.share[out]
        yield battery, day.out_ways[out].length_m, Step(trip, None, NONE, out)
        return
    last = state.steps[-1].trip
    way = Way(*hop(instance, last, trip))
    battery = state.battery - empty_share(instance.taxi, way.length_m)
    yield battery, way.length_m, Step(trip, way, NONE, NONE)
    for home in _between(inbound, depot, last):
        for out in _between(outbound, depot, trip):
            if (
                inbound.share[home] <= state.battery + ROUNDING
                and inbound.moment[home] <= outbound.moment[out]
            ):
                metres = day.home_ways[home].length_m + day.out_ways[out].length_m
                battery = instance.taxi.usable - outbound.share[out]
                yield battery, metres + RECHARGE_M, Step(trip, None, home, out)


def _between(flights: DepotFlights, depot: int, trip: int) -> range:
    return range(*flights.first[depot, trip : trip + 2])
