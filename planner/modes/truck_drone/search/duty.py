"""A driver's time on duty: placing the breaks, and putting the departure off to save waiting."""

import numpy as np

from planner.modes.truck_drone.search.editing import close_up, insert_step, reset_step
from planner.modes.truck_drone.search.state import UNASSIGNED, State, label_at, step_at
from planner.modes.truck_drone.search.timing import schedule
from planner.modes.truck_drone.search.travel import drive
from planner.modes.truck_drone.steps import BREAK
from planner.modes.truck_drone.tables import EPSILON, NONE, OWN_STEPS, VehicleTables
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part, plain_int
from planner.runtime.records import Records

CLEAR_OF_BREAK_MIN = 0.01
"""A duty that misses a break's window by less might be rounded into owing it."""
SEARCH_PRECISION_MIN = 0.25
_LATE_WEIGHT = 100.0


@jit_part
def schedule_with_breaks(tables: VehicleTables, state: State, truck: int, confirm: bool) -> int:
    """As `schedule`, with the breaks placed anew. They follow from the other steps alone.

    The duty is an estimate that ignores batteries and timed zones, unless it is to be confirmed.
    """
    route, first_break = state.routes[truck], tables.trucks[truck].first_step + OWN_STEPS
    if len(tables.breaks) > 0:
        for number in range(len(tables.breaks)):
            state.steps[first_break + number].truck = UNASSIGNED
        close_up(tables, state, truck)
    while True:
        culprit = schedule(tables, state, truck)
        if culprit != NONE:
            return culprit
        owed = _owed_break(tables, state, truck)
        if owed == NONE and confirm and _duty_is_in_doubt(tables, state, truck):
            leave_late(tables, state, truck, SEARCH_PRECISION_MIN)
            duty, drain, hover_min = route.duty, route.drain, route.hover_min
            route.not_before = 0.0
            schedule(tables, state, truck)
            route.duty, route.drain, route.hover_min = duty, drain, hover_min
            owed = _owed_break(tables, state, truck)
        if owed == NONE:
            return NONE
        if not _insert_break(tables, state, truck, owed):
            return _first_step_after(state, truck, tables.breaks[owed].opens)


@jit_inner
def _duty_is_in_doubt(tables: VehicleTables, state: State, truck: int) -> bool:
    """Whether the duty counts, and its estimate assumes a late start that a sortie may prevent."""
    route = state.routes[truck]
    longest = route.finish - step_at(state, truck, 0).time
    matters = (
        tables.prices.per_duty_min > 0
        or longest > tables.trucks[truck].max_duty_min
        or len(tables.breaks) > 0
    )
    return matters and route.flown_m + route.flightless > 0 and route.duty < longest - EPSILON


@jit_no_alloc
def leave_late(tables: VehicleTables, state: State, truck: int, precision_min: float) -> None:
    """Puts the departure off for as long as the return and the lateness stay as they are."""
    rules, route = tables.rules, state.routes[truck]
    finish, late_min = route.finish, route.late_min
    early, late = step_at(state, truck, 0).time, finish - route.duty
    if route.length == 2 or late <= early + EPSILON:
        return
    # The estimate ignores batteries and timed zones; where they bite, we bisect.
    attempt = late
    while True:
        route.not_before = attempt
        holds = schedule(tables, state, truck) == NONE and route.finish <= finish + 1e-9
        holds = holds and (not rules.punctual or route.late_min <= late_min + EPSILON)
        early, late = (attempt, late) if holds else (early, attempt)
        if late - early > precision_min:
            attempt = (early + late) / 2
        elif attempt != early:
            attempt = late = early
        else:
            break
    route.duty = finish - early


@jit_inner
def _owed_break(tables: VehicleTables, state: State, truck: int) -> int:
    route, vehicle = state.routes[truck], tables.trucks[truck]
    begins = min(route.finish - route.duty, vehicle.on_duty_since)
    for number in range(len(tables.breaks) if route.length > 2 else 0):
        rule, step = tables.breaks[number], state.steps[vehicle.first_step + OWN_STEPS + number]
        starts_before = begins <= rule.opens + CLEAR_OF_BREAK_MIN
        ends_after = route.finish >= rule.closes - CLEAR_OF_BREAK_MIN
        is_taken = step.truck != UNASSIGNED or (vehicle.breaks_taken >> number) & 1 == 1
        if starts_before and ends_after and not is_taken:
            return number
    return NONE


@jit_inner
def _insert_break(tables: VehicleTables, state: State, truck: int, number: int) -> bool:
    """At either end of a drive, where it costs least; among equals, nearest its window's middle."""
    rule, least, best_gap, best_place = tables.breaks[number], np.inf, NONE, NONE
    closes = max(rule.closes, tables.trucks[truck].break_by)
    for gap in range(state.routes[truck].length - 1):
        before, after = step_at(state, truck, gap), step_at(state, truck, gap + 1)
        if before.time > closes + EPSILON:
            break
        for side in range(2 if before.aloft == 0 and not before.closed else 0):
            place = plain_int(after.place if side else before.leave)
            inward, _ = drive(tables, before.leave, place)
            cost = _break_cost(tables, state, truck, rule, gap, inward)
            if cost < least and place < tables.rules.sites:
                least, best_gap, best_place = cost, gap, place
    if best_gap == NONE:
        return False
    step_id = plain_int(tables.trucks[truck].first_step + OWN_STEPS + number)
    step = state.steps[step_id]
    reset_step(step, plain_int(BREAK), plain_int(NONE), best_place, rule.minutes)
    step.release, step.deadline = rule.opens, closes
    insert_step(tables, state, truck, best_gap, step_id)
    return True


@jit_inner
def _break_cost(
    tables: VehicleTables, state: State, truck: int, rule: Records, gap: int, inward: float
) -> float:
    route, before, after = (
        state.routes[truck],
        step_at(state, truck, gap),
        step_at(state, truck, gap + 1),
    )
    start = max(before.time + before.duration + inward, rule.opens)
    onward = rule.minutes + before.drive - inward
    closes = max(rule.closes, tables.trucks[truck].break_by)
    if start > closes + EPSILON or start + onward > after.latest + EPSILON:
        return np.inf
    late_min, latest = 0.0, after.latest
    if tables.rules.punctual:
        on_time = label_at(state, truck, gap + 1).on_time
        late_min, latest = max(start + onward - on_time, 0.0), max(on_time, start + onward)
    elapsed = before.elapsed + before.duration + inward
    finish = max(route.finish, start + onward + after.remaining)
    leave_by = min(route.leave_by, closes - elapsed, latest - elapsed - onward)
    duty = max(route.busy, elapsed + onward + after.remaining, finish - leave_by)
    off_centre = abs(start - (rule.opens + rule.closes) / 2)
    finish_weight = 1e-3 if tables.prices.per_duty_min > 0 else 1e3
    return finish_weight * (finish + _LATE_WEIGHT * late_min) + duty + late_min + 1e-6 * off_centre


@jit_inner
def _first_step_after(state: State, truck: int, time: float) -> int:
    index = 1
    while index < state.routes[truck].length - 1 and step_at(state, truck, index).time < time:
        index += 1
    return index
