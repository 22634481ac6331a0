"""One sortie among timed zones: wait on the truck, fly round, or hover at the customer."""

from typing import NamedTuple

import numpy as np

from planner.geo.flights import SHORTEST, FlightTable, flight_min, next_open
from planner.modes.fixed_route.arrays import EPSILON, Instance, Rules
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part


class FlightOption(NamedTuple):
    option: int
    length_m: float
    minutes: float
    closure: int


class SortieTiming(NamedTuple):
    launch: float
    hover_min: float
    """At the customer, after the service."""
    end: float
    """Rounded up."""
    out: FlightOption
    back: FlightOption


@jit_no_alloc
def earliest_sortie(instance: Instance, customer: int, stop: int, ready: float) -> SortieTiming:
    """The sortie that ends first. There is one, since every timed zone ends."""
    rules, parcels, flights = instance.rules, instance.parcels, instance.flights
    first = flights.first_option[customer, stop]
    out = _way(rules, instance.inbound, customer, stop, first)
    quickest_back = _way(rules, flights, customer, stop, first)
    unhindered = ready + instance.sortie_min[customer, stop]
    if not instance.timed[customer, stop]:
        return SortieTiming(ready, 0.0, unhindered, out, quickest_back)
    best = SortieTiming(ready, 0.0, np.inf, out, quickest_back)
    while out.length_m < np.inf and best.end > unhindered + EPSILON:
        left = rules.usable - parcels.serving[customer]
        left -= _drain(out, parcels.per_flight[customer], parcels.per_m[customer])
        back = quickest_back
        while back.length_m < np.inf and ready + out.minutes + back.minutes < best.end:
            spare = left - _drain(back, rules.per_flight, rules.per_m)
            if spare < -2 * EPSILON:
                break
            longest_hover = max(spare, 0.0) / rules.per_hover_min if rules.per_hover_min else np.inf
            for most_hover_min in (0.0, longest_hover):
                sortie = _timed(instance, customer, stop, ready, out, back, most_hover_min)
                if sortie.end < best.end - EPSILON:
                    best = sortie
                if sortie.launch == ready:
                    break
            back = _next_way(rules, flights, back)
        out = _next_way(rules, instance.inbound, out)
    return best


@jit_part
def _timed(
    instance: Instance,
    customer: int,
    stop: int,
    launch: float,
    out: FlightOption,
    back: FlightOption,
    most_hover_min: float,
) -> SortieTiming:
    """Puts off the launch until nothing on these two ways meets an active zone."""
    rules, flights = instance.rules, instance.flights
    at_stop, at_customer = flights.target_closure[stop], flights.origin_closure[customer]
    service_min = instance.parcels.service_min[customer]
    while True:
        takeoff = launch + rules.launch_min
        arrival = takeoff + out.minutes
        served = arrival + service_min
        leaves = _first_return(instance, at_stop, back, served)
        delay = max(
            next_open(flights, at_stop, launch, rules.launch_min) - launch,
            next_open(flights, out.closure, takeoff, out.minutes) - takeoff,
            _closed_until(flights, at_customer, arrival, leaves) - arrival,
            leaves - served - most_hover_min,
        )
        if delay <= EPSILON:
            minutes = leaves + back.minutes + rules.recover_min - launch
            if rules.round_min:
                minutes = rules.round_min * np.ceil((minutes - EPSILON) / rules.round_min)
            return SortieTiming(launch, leaves - served, launch + minutes, out, back)
        launch += delay


@jit_inner
def _first_return(instance: Instance, at_stop: int, back: FlightOption, leaves: float) -> float:
    """When the flight back can begin, so that the recovery can follow it at once."""
    while True:
        leaves = next_open(instance.flights, back.closure, leaves, back.minutes)
        landed = leaves + back.minutes
        delay = next_open(instance.flights, at_stop, landed, instance.rules.recover_min) - landed
        if delay <= EPSILON:
            return leaves
        leaves += delay


@jit_inner
def _closed_until(flights: FlightTable, closure: int, begin: float, end: float) -> float:
    """The end of the first span that this stay meets, or `begin` if it meets none."""
    for span in range(flights.closure_start[closure], flights.closure_start[closure + 1]):
        if (
            begin < flights.closed_until[span] - EPSILON
            and end > flights.closed_from[span] + EPSILON
        ):
            return flights.closed_until[span]
    return begin


@jit_inner
def _way(rules: Rules, flights: FlightTable, customer: int, stop: int, option: int) -> FlightOption:
    length_m, closure = flights.length_m[customer, stop], 0
    if option != SHORTEST:
        length_m, closure = flights.option_length_m[option], flights.option_closure[option]
    minutes = flight_min(length_m, rules.metres_per_min, rules.updown_min)
    return FlightOption(np.int64(option), length_m, minutes, np.int64(closure))  # type: ignore[arg-type]


@jit_inner
def _next_way(rules: Rules, flights: FlightTable, way: FlightOption) -> FlightOption:
    """The next longer one; after the last comes one of infinite length."""
    if way.option == SHORTEST or flights.option_next[way.option] < 0:
        return FlightOption(way.option, np.inf, np.inf, 0)
    return _way(rules, flights, 0, 0, flights.option_next[way.option])


@jit_inner
def _drain(way: FlightOption, per_flight: float, per_m: float) -> float:
    return per_flight + per_m * way.length_m if way.length_m > 0 else 0.0
