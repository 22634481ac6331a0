"""Schedules one truck's steps. Every rule on times and on the order of steps is enforced here."""

import numpy as np

from planner.modes.truck_drone.search.locks import out_of_order
from planner.modes.truck_drone.search.sorties import list_stops, time_sortie
from planner.modes.truck_drone.search.state import State, label_at, mate_of, step_at
from planner.modes.truck_drone.search.travel import lands_at, lateness, next_window
from planner.modes.truck_drone.search.trips import overload, weigh_trips
from planner.modes.truck_drone.steps import HOLD, LAUNCH, RECOVER, RELOAD, SERVE
from planner.modes.truck_drone.tables import EPSILON, NONE, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records

SAME_DELAY_TRIES = 4


@jit_part
def schedule(tables: VehicleTables, state: State, truck: int) -> int:
    """Times a route from scratch. Returns the index of a step that breaks a rule, or NONE.

    An overload and overtime are only measured: the search may allow them for a while.
    """
    rules, route = tables.rules, state.routes[truck]
    last = route.length - 1
    if not rules.revisit and (rules.drones > 0 or len(tables.breaks) > 0):
        culprit = _revisit(tables, state, truck)
        if culprit != NONE:
            return culprit
    launches, charged_at = 0, tables.charged_at
    for index in range(last if rules.drones > 0 else 0):
        step = step_at(state, truck, index)
        step.battery_slack = np.inf
        if step.kind == LAUNCH and not step.fixed:
            step.release = charged_at[truck, launches] if launches < charged_at.shape[1] else 0.0
            launches += 1
    if rules.has_trips:
        culprit = out_of_order(tables, state, truck) if rules.has_locks else NONE
        if culprit == NONE:
            culprit = weigh_trips(tables, state, truck)
        if culprit != NONE:
            return culprit
    departure = step_at(state, truck, 0)
    departure.time = max(tables.trucks[truck].opens, departure.release, route.not_before)
    culprit = reschedule(tables, state, truck, plain_int(1), last)
    if culprit == NONE:
        _sum_up_sorties(tables, state, truck)
        if rules.may_be_late:
            _sum_up_lateness(tables, state, truck)
    return culprit


@jit_part
def reschedule(tables: VehicleTables, state: State, truck: int, first: int, last: int) -> int:
    """As `schedule`, after steps were only added, between these indices.

    It leaves trips, lateness and the sums over the sorties as they were.
    """
    rules, route = tables.rules, state.routes[truck]
    end = route.length - 1
    if rules.charge_min > 0 and rules.drones > 0:
        first, last = 1, end
    culprit = _time_forward(tables, state, truck, first, last)
    if culprit != NONE:
        return culprit
    # With several windows, a later time can bring another deadline.
    last_changed = min(end if rules.several_windows else last, end - 1)
    time_backward(tables, state, truck, plain_int(0), last_changed, first)
    if rules.per_hover_min > 0 and rules.drones > 0:
        _lower_battery_slack(state, truck, first, last)
    departure = step_at(state, truck, 0)
    route.finish = step_at(state, truck, end).time if end > 1 else 0.0
    route.busy = departure.remaining
    route.leave_by = departure.latest if rules.by_the_clock else departure.time
    route.duty = max(route.busy, route.finish - route.leave_by)
    if not rules.has_trips:
        route.overload = overload(rules, route.load_kg, route.load_l)
        route.overloaded_until = end - 1
    return NONE


@jit_inner
def _time_forward(tables: VehicleTables, state: State, truck: int, first: int, last: int) -> int:
    """Earliest times. A drone that would hover too long delays its launch, and we go back there."""
    rules, end = tables.rules, state.routes[truck].length - 1
    delays_left, delayed, repeats = 16 + 2 * end, NONE, 0
    index, step = first, step_at(state, truck, first - 1)
    time, elapsed, work, driven = step.time, step.elapsed, step.work, step.driven
    aloft = plain_int(step.aloft)
    while index <= end:
        busy = step.duration + step.drive
        elapsed, work = elapsed + busy, work + busy
        driven += step.drive if step.drive != rules.stop_min else 0.0  # Parking is not moving on.
        step = step_at(state, truck, index)
        time = max(time + busy, step.release)
        if index > last and aloft == 0 and step.kind == SERVE and not step.timed:
            unchanged = time == step.time
            if unchanged or (not rules.by_the_clock and time < np.inf):
                _shift(state, truck, index, time, elapsed, work, driven)
                return NONE
        step.work, step.driven = work, driven
        if step.kind == SERVE:
            if step.timed:
                time, step.deadline, _ = next_window(tables, tables.jobs[step.place], time)
        elif step.kind == LAUNCH:
            aloft += 1
            if aloft > rules.drones:
                return index
            if rules.charge_min > 0:
                time, elapsed = _when_charged(tables, state, truck, index, time, elapsed)
        elif step.kind == RECOVER and time < np.inf:
            aloft -= 1
            step.relaunch = NONE
            launch = mate_of(state, step)
            time, delay = _recovery(tables, state, launch, step, time)
            elapsed = max(elapsed, launch.elapsed + launch.span)
            if delay > EPSILON:
                repeats = repeats + 1 if launch.index == delayed else 0
                delays_left, delayed = delays_left - 1, launch.index
                if (
                    delay == np.inf
                    or launch.fixed
                    or repeats == SAME_DELAY_TRIES
                    or delays_left == 0
                ):
                    return index
                launch.release = launch.time + delay
                last, index = max(last, index), launch.index
                step = step_at(state, truck, index - 1)
                time, elapsed, work, driven = step.time, step.elapsed, step.work, step.driven
                aloft = plain_int(step.aloft)
                continue
        elif aloft > 0:
            return index
        if time == np.inf or (time > step.deadline + EPSILON and step.kind != LAUNCH):
            return index
        step.time, step.elapsed, step.aloft = time, elapsed, aloft
        index += 1
    return NONE


@jit_inner
def _shift(
    state: State, truck: int, first: int, time: float, elapsed: float, work: float, driven: float
) -> None:
    """Moves the rest of a route as one piece, where nothing in it can tell the difference."""
    step = step_at(state, truck, first)
    time, elapsed = time - step.time, elapsed - step.elapsed
    work, driven = work - step.work, driven - step.driven
    for index in range(first, state.routes[truck].length):
        step = step_at(state, truck, index)
        step.time += time
        step.elapsed += elapsed
        step.work += work
        step.driven += driven


@jit_inner
def _recovery(
    tables: VehicleTables, state: State, launch: Records, recovery: Records, driver_free: float
) -> tuple[float, float]:
    """(when the recovery starts, how much later the launch would have to be)."""
    too_long = recovery.work - launch.work > launch.span_limit + EPSILON
    if too_long or launch.span > launch.span_limit:
        return np.inf, np.inf
    if not tables.rules.same_stop and recovery.driven <= launch.driven and not launch.fixed:
        return np.inf, np.inf
    if not launch.timed:
        time = max(driver_free, launch.time + launch.span)
        return time, time - launch.time - launch.span_limit
    count, origin, target = list_stops(state, launch), launch.place, recovery.place
    sortie = time_sortie(
        tables, state.legs, count, plain_int(origin), plain_int(target), launch.time, driver_free
    )
    label = state.labels[recovery.mate]
    launch.deadline, label.due, label.late_min = (
        sortie.launch_by,
        sortie.launch_due,
        sortie.late_min,
    )
    launch.flown_m, launch.drain = sortie.flown_m, sortie.drain
    launch.hover_min, recovery.span = sortie.hover_min, sortie.lands - launch.time
    return max(driver_free, sortie.lands), sortie.delay


@jit_inner
def charging_drone(tables: VehicleTables, state: State, truck: int, gap: int) -> int:
    """The recovery whose drone a launch in this gap would take, if its charge could matter.

    The drone that has been aboard longest goes first.
    """
    last = step_at(state, truck, gap)
    aboard = tables.rules.drones - plain_int(last.aloft)
    for index in range(gap, 0, -1):
        step = step_at(state, truck, index)
        if last.work - step.work > tables.rules.charge_min + step.duration:
            break
        if step.kind == RECOVER:
            aboard -= 1
            if aboard == 0:
                return index
    return NONE


@jit_inner
def _when_charged(
    tables: VehicleTables, state: State, truck: int, index: int, time: float, elapsed: float
) -> tuple[float, float]:
    recovered = charging_drone(tables, state, truck, index - 1)
    if recovered == NONE:
        return time, elapsed
    recovery = step_at(state, truck, recovered)
    recovery.relaunch = index
    turnaround = recovery.duration + tables.rules.charge_min
    return max(time, recovery.time + turnaround), max(elapsed, recovery.elapsed + turnaround)


@jit_part
def time_backward(
    tables: VehicleTables, state: State, truck: int, first: int, last: int, changed: int
) -> None:
    """Remaining times and latest starts, with which an insertion is priced without rescheduling.

    The steps before index `changed` were timed as they stand.
    """
    after = step_at(state, truck, last + 1)
    remaining, latest = after.remaining, after.latest
    for index in range(last, first - 1, -1):
        step = step_at(state, truck, index)
        busy = step.duration + step.drive
        remaining, latest = remaining + busy, min(latest - busy, step.deadline)
        if index < changed - 1 and step.aloft == 0 and latest == step.latest:
            longer = remaining - step.remaining
            for earlier in range(first, index + 1):
                step_at(state, truck, earlier).remaining += longer
            return
        if step.kind == LAUNCH:
            recovery = mate_of(state, step)
            remaining = max(remaining, recovery.remaining + step.span)
            latest = min(latest, recovery.latest - step.span)
        elif step.relaunch != NONE and step.relaunch <= last:
            launch = step_at(state, truck, step.relaunch)
            turnaround = step.duration + tables.rules.charge_min
            remaining = max(remaining, launch.remaining + turnaround)
            latest = min(latest, launch.latest - turnaround)
        step.remaining, step.latest = remaining, latest


@jit_inner
def _lower_battery_slack(state: State, truck: int, first: int, last: int) -> None:
    """Under each sortie that is aloft anywhere between these indices."""
    earlier, index = plain_int(step_at(state, truck, first - 1).aloft), last
    # After a schedule that failed midway, `aloft` can count a launch that is not there.
    while index >= first or (earlier > 0 and index > 0):
        step = step_at(state, truck, index)
        if step.kind == LAUNCH and mate_of(state, step).index >= first:
            earlier -= index < first
            recovery = mate_of(state, step)
            slack = step.span_limit - (recovery.work - step.work)
            for gap in range(index, recovery.index):
                inside = step_at(state, truck, gap)
                inside.battery_slack = min(inside.battery_slack, slack)
        index -= 1


@jit_inner
def _sum_up_sorties(tables: VehicleTables, state: State, truck: int) -> None:
    route = state.routes[truck]
    flown_m = drain = hover_min = 0.0
    route.flightless = 0
    for index in range(1, route.length - 1 if tables.rules.drones > 0 else 0):
        step = step_at(state, truck, index)
        if step.kind == LAUNCH:
            recovery = mate_of(state, step)
            waits = (
                0.0
                if lands_at(tables, recovery.place)
                else recovery.time - step.time - recovery.span
            )
            flown_m, hover_min = flown_m + step.flown_m, hover_min + step.hover_min + waits
            drain += step.drain + waits * tables.rules.per_hover_min
            route.flightless += step.flown_m == 0 and not step.fixed
    route.flown_m, route.drain, route.hover_min = flown_m, drain, hover_min


@jit_inner
def _sum_up_lateness(tables: VehicleTables, state: State, truck: int) -> None:
    """Also labels each step with the last start that adds none."""
    rules, route = tables.rules, state.routes[truck]
    route.late_min = 0.0
    on_time = label_at(state, truck, route.length - 1).on_time = np.inf
    for index in range(route.length - 2, -1, -1):
        step, label = step_at(state, truck, index), label_at(state, truck, index)
        on_time = min(on_time - step.duration - step.drive, step.latest)
        if step.kind == SERVE:
            _, _, due = next_window(tables, tables.jobs[step.job], step.time)
            route.late_min += lateness(step.time, due)
            on_time = min(on_time, max(due, step.time))
        elif step.kind == LAUNCH:
            on_time = min(on_time, state.labels[step.mate].on_time - step.span)
            if step.timed:
                route.late_min += label.late_min
                on_time = min(on_time, label.due)
        elif step.relaunch != NONE:
            relaunch = label_at(state, truck, step.relaunch)
            on_time = min(on_time, relaunch.on_time - step.duration - rules.charge_min)
        label.on_time = on_time
    if rules.punctual:
        route.leave_by = on_time
        route.duty = max(route.busy, route.finish - on_time)


@jit_inner
def _revisit(tables: VehicleTables, state: State, truck: int) -> int:
    """A step that brings the truck to a customer it isn't serving, or to a depot midway."""
    vehicle, length = tables.trucks[truck], state.routes[truck].length
    first = 0
    while first < length:
        last, with_reason = first, first == 0 and not vehicle.is_back
        while True:
            step = step_at(state, truck, last)
            is_frozen = step.kind == HOLD and step.job != NONE
            with_reason |= step.kind in (SERVE, RELOAD) or is_frozen or last == length - 1
            if last == length - 1 or step_at(state, truck, last + 1).place != step.leave:
                break
            last += 1
        place = step_at(state, truck, first).place
        if first > 0 and place == vehicle.start < len(tables.jobs):
            return first
        if not with_reason and (place < len(tables.jobs) or tables.places[place].is_depot):
            return max(first, 1)
        first = last + 1
    return NONE
