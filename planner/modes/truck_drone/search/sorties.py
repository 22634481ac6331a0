"""The one place where a sortie's time and battery are worked out.

A sortie is given as the jobs in the first `count` of `legs`, and the places of its two ends.
"""

from typing import NamedTuple

import numpy as np

from planner.geo.flights import SHORTEST, earliest_flight, flight_min, next_open
from planner.modes.truck_drone.search.state import State
from planner.modes.truck_drone.search.travel import lands_at, lateness, next_window
from planner.modes.truck_drone.tables import EPSILON, NONE, Rules, VehicleTables
from planner.runtime.compiled import jit_inline, jit_inner, jit_no_alloc, jit_part, plain_int
from planner.runtime.records import Records

_ROUNDING = 1e-12


class Outline(NamedTuple):
    """A sortie by its shortest ways, whatever the time of day."""

    span: float
    """From the start of the launch to the end of the last flight."""
    battery_left: float
    """The share for hovering; negative if it is out of range."""
    flown_m: float
    first_m: float
    last_m: float
    timed: bool
    """It has windows or timed zones, so `time_sortie` must be asked."""


class Timing(NamedTuple):
    """It holds only if `delay` is 0; else the launch must wait that long."""

    delay: float
    lands: float
    launch_by: float
    """A later launch misses a window."""
    launch_due: float
    """A later launch adds lateness."""
    late_min: float
    flown_m: float
    # Until the last flight ends.
    hover_min: float
    drain: float


@jit_inline
def air_min(rules: Rules, length_m: float) -> float:
    return flight_min(length_m, rules.drone_m_per_min, rules.updown_min)


@jit_inner
def _spent(per_flight: float, per_m: float, length_m: float) -> float:
    if length_m == np.inf:
        return np.inf
    return per_flight + per_m * length_m if length_m > 0 else 0.0


@jit_inline
def battery_left(rules: Rules, job: Records, out_m: float, back_m: float) -> float:
    """`Outline.battery_left` for a sortie with one job."""
    out, back = (
        _spent(job.per_flight, job.per_m, out_m),
        _spent(rules.per_flight, rules.per_m, back_m),
    )
    return rules.usable - job.serving - out - back + _ROUNDING


@jit_inline
def lasts(share: float, rate: float) -> float:
    """How far a share of the battery goes at this rate."""
    return share / rate if rate > 0 else np.inf


@jit_inner
def drain_at(
    tables: VehicleTables, job: Records, load_kg: float
) -> tuple[float, float, float, float]:
    """(per flight, per metre, per minute of hovering, for serving the job) with this load."""
    if load_kg == job.weight_kg:
        return job.per_flight, job.per_m, job.per_hover_min, job.serving
    return _interpolated(tables, job, load_kg)


@jit_part
def _interpolated(
    tables: VehicleTables, job: Records, load_kg: float
) -> tuple[float, float, float, float]:
    row = 1
    while row < len(tables.drain) - 1 and tables.drain[row].load_kg < load_kg:
        row += 1
    low, high = tables.drain[row - 1], tables.drain[row]
    share = (load_kg - low.load_kg) / (high.load_kg - low.load_kg)
    serving = low.per_serve_min + share * (high.per_serve_min - low.per_serve_min)
    return (
        low.per_flight + share * (high.per_flight - low.per_flight),
        low.per_m + share * (high.per_m - low.per_m),
        low.per_hover_min + share * (high.per_hover_min - low.per_hover_min),
        serving * job.drone_service_min,
    )


@jit_inner
def list_stops(state: State, launch: Records) -> int:
    """Puts a sortie's jobs in `state.legs`, and returns how many they are."""
    count, stop = 0, plain_int(launch.first_stop)
    while stop != NONE:
        state.legs[count].job = stop
        count, stop = count + 1, plain_int(state.steps[2 * stop].next_stop)
    return count


@jit_inner
def outline(tables: VehicleTables, legs: Records, count: int, origin: int, target: int) -> Outline:
    """Also writes the load on each leg."""
    rules, flights = tables.rules, tables.flights
    last_m = length_m = flown_m = flights.length_m[legs[count - 1].job, target]
    timed = rules.timed_zones and flights.first_option[legs[count - 1].job, target] != SHORTEST
    span = rules.launch_min + air_min(rules, last_m)
    left = rules.usable + _ROUNDING - _spent(rules.per_flight, rules.per_m, last_m)
    load_kg = legs[count].load_kg = 0.0
    for number in range(count - 1, -1, -1):
        stop, before = legs[number].job, legs[number - 1].job if number else origin
        job, length_m = tables.jobs[stop], tables.inbound.length_m[stop, before]
        load_kg = legs[number].load_kg = load_kg + job.weight_kg
        per_flight, per_m, _, serving = drain_at(tables, job, load_kg)
        left -= _spent(per_flight, per_m, length_m) + serving
        span += air_min(rules, length_m) + job.drone_service_min
        flown_m += length_m
        timed = timed or job.window_count > 0
        timed = timed or (
            rules.timed_zones and tables.inbound.first_option[stop, before] != SHORTEST
        )
    return Outline(span, left, flown_m, length_m, last_m, timed)


@jit_inner
def span_limit(tables: VehicleTables, sortie: Outline, job: Records, target: int) -> float:
    """The longest time from the launch to the recovery; less than the span if it can't be flown."""
    rules = tables.rules
    too_short = min(sortie.first_m, sortie.last_m) < rules.min_flight_m
    if sortie.battery_left < 0 or too_short or (sortie.flown_m == 0 and job.drivable):
        return -np.inf
    if lands_at(tables, target):
        return np.inf
    return sortie.span + lasts(sortie.battery_left, rules.per_hover_min)


@jit_no_alloc
def time_sortie(
    tables: VehicleTables,
    legs: Records,
    count: int,
    origin: int,
    target: int,
    launch: float,
    driver_free: float,
) -> Timing:
    """Times a sortie that is in range, through windows and timed zones, and writes its legs."""
    rules = tables.rules
    left = max(outline(tables, legs, count, origin, target).battery_left, 0.0)
    here, since, time, least = origin, launch, launch + rules.launch_min, rules.launch_min
    delay = late_min = flown_m = hover_min = hovering = 0.0
    launch_by = launch_due = np.inf
    for number in range(count + 1):
        leg, is_last = legs[number], number == count
        there = target if is_last else leg.job
        row, column = (here, there) if is_last else (there, here)
        flights = tables.flights if is_last else tables.inbound
        job, per_m, leg.per_hover_min = tables.jobs[row], rules.per_m, rules.per_hover_min
        if not is_last:
            _, per_m, leg.per_hover_min, _ = drain_at(tables, job, leg.load_kg)
        length_m = shortest_m = flights.length_m[row, column]
        leg.leaves, leg.option = time, SHORTEST
        if rules.timed_zones and flights.first_option[row, column] != SHORTEST:
            speed, longest_m = rules.drone_m_per_min, shortest_m + lasts(left, per_m)
            leg.leaves, length_m, leg.option = earliest_flight(
                flights, row, column, time, speed, rules.updown_min, longest_m
            )
        flying = air_min(rules, length_m)
        leg.arrives = leg.serves = leg.leaves + flying
        if not is_last:
            leg.serves, closes, due = next_window(tables, job, leg.arrives)
            launch_by = min(launch_by, closes - least - flying)
            launch_due = min(launch_due, max(due, leg.serves) - least - flying)
            late_min += lateness(leg.serves, due)
        if leg.serves == np.inf:
            return Timing(np.inf, np.inf, launch_by, launch_due, 0.0, 0.0, 0.0, 0.0)
        if rules.timed_zones:
            delay = max(delay, _closed_for(tables, here, since, leg.leaves))
        leg.hover_min = leg.leaves - time + leg.serves - leg.arrives
        hover_min, hovering = (
            hover_min + leg.hover_min,
            hovering + leg.hover_min * leg.per_hover_min,
        )
        left, flown_m = max(left - (length_m - shortest_m) * per_m, 0.0), flown_m + length_m
        least += flying + job.drone_service_min
        here, since, time = there, leg.arrives, leg.serves + job.drone_service_min

    lands = legs[count].arrives
    recovers = max(lands, driver_free)
    if rules.timed_zones:
        delay = max(delay, _closed_for(tables, target, lands, recovers + rules.recover_min))
    excess = hovering - left
    if not lands_at(tables, target):
        legs[count].hover_min += recovers - lands
        excess += (recovers - lands) * rules.per_hover_min
    delay = max(delay, _hover_to_shed(legs, count, excess)) if recovers < np.inf else np.inf
    drain = rules.usable - left + hovering
    return Timing(delay, lands, launch_by, launch_due, late_min, flown_m, hover_min, drain)


@jit_inner
def _closed_for(tables: VehicleTables, place: int, begin: float, end: float) -> float:
    """How much later a stay at this place would have to be, to keep out of the timed zones."""
    flights = tables.flights
    return next_open(flights, flights.target_closure[place], begin, end - begin) - begin


@jit_inner
def _hover_to_shed(legs: Records, count: int, excess: float) -> float:
    """A later launch shortens the earliest hovering first."""
    delay = 0.0
    for number in range(count + 1):
        leg = legs[number]
        if excess <= 0:
            break
        if excess <= leg.hover_min * leg.per_hover_min + EPSILON**2 and leg.per_hover_min > 0:
            return delay + excess / leg.per_hover_min
        delay, excess = delay + leg.hover_min, excess - leg.hover_min * leg.per_hover_min
    return delay
