"""How long a drive or a sortie takes, and what it asks of the battery."""

from typing import NamedTuple

import numpy as np

from planner.compiled import jit_inline, jit_inner, jit_no_alloc
from planner.geo.flights import earliest_flight, flight_min, next_open
from planner.modes.truck_drone.problem import Problem, Records, Rules
from planner.modes.truck_drone.search.state import HAIR


class Sortie(NamedTuple):
    """A sortie's times. They hold only if `delay` is 0; else the launch must wait that long."""

    delay: float
    leaves: float
    arrives: float
    serves: float
    returns: float
    lands: float
    window_closes: float
    flown_m: float
    option_out: int
    option_back: int


@jit_inner
def drive(problem: Problem, origin: int, target: int) -> float:
    """Minutes, the halt's own included. A halt can only be reached and left along its leg."""
    sites = problem.rules.sites
    if origin < sites and target < sites:
        return problem.drive_min[origin, target]
    if origin == target:
        return 0.0
    here, there = problem.places[origin], problem.places[target]
    if target < sites:
        on_leg = target == here.leg_to
        return problem.drive_min[here.leg_from, target] - here.along_min if on_leg else np.inf
    if origin < sites:
        return there.along_min + problem.rules.halt_min if origin == there.leg_from else np.inf
    on_leg = here.leg_from == there.leg_from and here.leg_to == there.leg_to and origin < target
    return there.along_min - here.along_min + problem.rules.halt_min if on_leg else np.inf


@jit_inline
def next_window(problem: Problem, job: Records, arrival: float) -> tuple[float, float]:
    """(when service can start, when that window closes); the start is infinite if too late."""
    if job.window_count == 0:
        return arrival, np.inf
    for row in range(job.first_window, job.first_window + job.window_count):
        if arrival <= problem.windows[row, 1] + HAIR:
            return max(arrival, problem.windows[row, 0]), problem.windows[row, 1]
    return np.inf, -np.inf


@jit_inner
def last_closing(problem: Problem, job: Records) -> float:
    if job.window_count == 0:
        return np.inf
    return problem.windows[job.first_window + job.window_count - 1, 1] + HAIR


@jit_inline
def air_min(rules: Rules, length_m: float) -> float:
    return flight_min(length_m, rules.drone_m_per_min, rules.updown_min)


@jit_inline
def charge_left(rules: Rules, job: Records, out_m: float, back_m: float) -> float:
    """The share of the battery that a sortie leaves for hovering; negative if out of range."""
    if out_m + back_m == np.inf:
        return -np.inf
    out = job.per_flight + job.per_m * out_m if out_m > 0 else 0.0
    back = rules.per_flight + rules.per_m * back_m if back_m > 0 else 0.0
    return rules.usable - job.serving - out - back + 1e-12


@jit_inline
def lasts(share: float, rate: float) -> float:
    """How far a share of the battery goes at this rate."""
    return share / rate if rate > 0 else np.inf


@jit_no_alloc
def fly(
    problem: Problem, job_id: int, origin: int, target: int, launch: float, driver_free: float
) -> Sortie:
    """Times a sortie that is in range, through windows and timed zones."""
    rules, flights, job = problem.rules, problem.flights, problem.jobs[job_id]
    speed, updown = rules.drone_m_per_min, rules.updown_min
    out_m, back_m = flights.length_m[job_id, origin], flights.length_m[job_id, target]

    airborne = launch + rules.launch_min
    longest = out_m + lasts(charge_left(rules, job, out_m, back_m), job.per_m)
    leaves, out_m, out = earliest_flight(flights, job_id, origin, airborne, speed, updown, longest)
    arrives = leaves + air_min(rules, out_m)
    serves, closes = next_window(problem, job, arrives)
    served = serves + job.drone_service_min
    longest = back_m + lasts(max(charge_left(rules, job, out_m, back_m), 0.0), rules.per_m)
    returns, back_m, back = earliest_flight(flights, job_id, target, served, speed, updown, longest)
    lands = returns + air_min(rules, back_m)
    recovers = max(lands, driver_free)

    delay = np.inf
    if recovers < np.inf:
        loaded_hover = leaves - airborne + serves - arrives
        empty_hover = returns - served + recovers - lands
        left = max(charge_left(rules, job, out_m, back_m), 0.0)
        delay = _hover_to_shed(rules, job, left, loaded_hover, empty_hover)
    if delay < np.inf and rules.timed_zones:
        for closure, begin, end in (
            (flights.target_closure[origin], launch, leaves),
            (flights.origin_closure[job_id], arrives, returns),
            (flights.target_closure[target], lands, recovers + rules.recover_min),
        ):
            delay = max(delay, next_open(flights, closure, begin, end - begin) - begin)
    return Sortie(delay, leaves, arrives, serves, returns, lands, closes, out_m + back_m, out, back)


@jit_inner
def _hover_to_shed(rules: Rules, job: Records, left: float, loaded: float, empty: float) -> float:
    """A later launch first shortens the hovering with the parcel, then that without it."""
    excess = loaded * job.per_hover_min + empty * rules.per_hover_min - left
    if excess <= 0:
        return 0.0
    if excess <= loaded * job.per_hover_min:
        return excess / job.per_hover_min
    return loaded + (excess - loaded * job.per_hover_min) / rules.per_hover_min
