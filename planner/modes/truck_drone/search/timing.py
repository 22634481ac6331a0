"""Schedules one truck's ops. Every rule on times and on the order of ops is enforced here."""

import numpy as np

from planner.compiled import jit_inner, jit_no_alloc, jit_part, plain_int
from planner.modes.truck_drone.problem import Problem, Records
from planner.modes.truck_drone.search.state import HAIR, NONE, State, job_at, mate_at, op_at
from planner.modes.truck_drone.search.travel import air_min, fly, next_window
from planner.modes.truck_drone.steps import HOLD, LAUNCH, RECOVER, SERVE

SAME_DELAY_TRIES = 4


@jit_no_alloc
def schedule(problem: Problem, state: State, truck: int) -> int:
    """Times a route from scratch. Returns the index of an op that breaks a rule, or NONE."""
    last = state.routes[truck].size - 1
    if not problem.rules.revisit:
        culprit = _revisit(problem, state, truck)
        if culprit != NONE:
            return culprit
    for index in range(1, last):
        op = op_at(state, truck, index)
        op.spare = np.inf
        if op.kind == LAUNCH:
            op.release = 0.0
    return reschedule(problem, state, truck, plain_int(1), last)


@jit_part
def reschedule(problem: Problem, state: State, truck: int, first: int, last: int) -> int:
    """As `schedule`, after ops were only added, between these indices."""
    rules, route = problem.rules, state.routes[truck]
    end = route.size - 1
    if rules.charge_min > 0:
        first, last = 1, end
    culprit = _time_forward(problem, state, truck, first, last)
    if culprit != NONE:
        return culprit
    # With several windows, a later time can bring another deadline.
    last_changed = min(end if rules.several_windows else last, end - 1)
    time_backward(problem, state, truck, plain_int(0), last_changed, first)
    if rules.per_hover_min > 0:
        _spare_work(state, truck, first, last)
    departure = op_at(state, truck, 0)
    route.finish = op_at(state, truck, end).time if end > 1 else 0.0
    route.busy = departure.tail
    route.duty = max(route.busy, route.finish - departure.latest) if end > 1 else 0.0
    return NONE


@jit_inner
def _time_forward(problem: Problem, state: State, truck: int, first: int, last: int) -> int:
    """Earliest times. A drone that would hover too long delays its launch, and we go back there."""
    rules, end = problem.rules, state.routes[truck].size - 1
    by_the_clock = len(problem.windows) > 0 or rules.timed_zones
    delays_left, delayed, repeats = 16 + 2 * end, NONE, 0
    index, op = first, op_at(state, truck, first - 1)
    time, work, driven, aloft = op.time, op.work, op.driven, plain_int(op.aloft)
    while index <= end:
        step = op.duration + op.drive
        work, driven = work + step, driven + op.drive
        op = op_at(state, truck, index)
        time = max(time + step, op.release)
        if index > last and aloft == 0 and op.kind == SERVE and not op.timed:
            unchanged = time == op.time
            if unchanged or (not by_the_clock and time < np.inf):
                return _shift(state, truck, index, time, work, driven)
        op.work, op.driven = work, driven
        if op.kind == LAUNCH:
            aloft += 1
            if aloft > rules.drones:
                return index
            if rules.charge_min > 0:
                time = _when_charged(problem, state, truck, index, time)
        elif op.kind == RECOVER and time < np.inf:
            aloft -= 1
            op.relaunch = NONE
            launch = mate_at(state, truck, index)
            time, delay = _recovery(problem, job_at(state, truck, index), launch, op, time)
            if delay > HAIR:
                repeats = repeats + 1 if launch.index == delayed else 0
                delays_left, delayed = delays_left - 1, launch.index
                if delay == np.inf or repeats == SAME_DELAY_TRIES or delays_left == 0:
                    return index
                launch.release = launch.time + delay
                last, index = max(last, index), launch.index
                op = op_at(state, truck, index - 1)
                time, work, driven, aloft = op.time, op.work, op.driven, plain_int(op.aloft)
                continue
        elif op.timed:
            time, op.deadline = next_window(problem, problem.jobs[op.place], time)
        if time == np.inf or (time > op.deadline + HAIR and op.kind != LAUNCH):
            return index if end > 1 else NONE
        op.time, op.aloft = time, aloft
        index += 1
    return NONE


@jit_inner
def _shift(state: State, truck: int, first: int, time: float, work: float, driven: float) -> int:
    """Moves the rest of a route as one piece, where nothing in it can tell the difference."""
    op, end = op_at(state, truck, first), state.routes[truck].size - 1
    time, work, driven = time - op.time, work - op.work, driven - op.driven
    for index in range(first, end + 1):
        op = op_at(state, truck, index)
        op.time += time
        op.work += work
        op.driven += driven
    return end if op.time > op.deadline + HAIR else NONE


@jit_inner
def _recovery(
    problem: Problem, job: int, launch: Records, recovery: Records, driver_free: float
) -> tuple[float, float]:
    """(when the recovery starts, how much later the launch would have to be)."""
    rules = problem.rules
    if recovery.work - launch.work > launch.span_limit + HAIR or launch.span > launch.span_limit:
        return np.inf, np.inf
    if not rules.same_stop and recovery.driven <= launch.driven:
        return np.inf, np.inf
    if not launch.timed:
        time = max(driver_free, launch.time + launch.span)
        return time, time - launch.time - launch.span_limit
    place, target = plain_int(launch.place), plain_int(recovery.place)
    sortie = fly(problem, job, place, target, launch.time, driver_free)
    launch.deadline = sortie.window_closes - (sortie.arrives - sortie.leaves) - rules.launch_min
    launch.flown_m = sortie.flown_m
    return max(driver_free, sortie.lands), sortie.delay


@jit_inner
def charging_drone(problem: Problem, state: State, truck: int, gap: int) -> int:
    """The recovery whose drone a launch in this gap would take, if its charge could matter.

    The drone that has been aboard longest goes first.
    """
    last = op_at(state, truck, gap)
    aboard = problem.rules.drones - last.aloft
    for index in range(gap, 0, -1):
        op = op_at(state, truck, index)
        if last.work - op.work > problem.rules.charge_min + op.duration:
            break
        if op.kind == RECOVER:
            aboard -= 1
            if aboard == 0:
                return index
    return NONE


@jit_inner
def _when_charged(problem: Problem, state: State, truck: int, index: int, time: float) -> float:
    recovered = charging_drone(problem, state, truck, index - 1)
    if recovered == NONE:
        return time
    recovery = op_at(state, truck, recovered)
    recovery.relaunch = index
    return max(time, recovery.time + recovery.duration + problem.rules.charge_min)


@jit_part
def time_backward(
    problem: Problem, state: State, truck: int, first: int, last: int, changed: int
) -> None:
    """Tails and latest starts, with which an insertion is priced without rescheduling.

    The ops before index `changed` were timed as they stand.
    """
    after = op_at(state, truck, last + 1)
    tail, latest = after.tail, after.latest
    for index in range(last, first - 1, -1):
        op = op_at(state, truck, index)
        step = op.duration + op.drive
        tail, latest = tail + step, min(latest - step, op.deadline)
        if index < changed - 1 and op.aloft == 0 and latest == op.latest:
            longer = tail - op.tail
            for earlier in range(first, index + 1):
                op_at(state, truck, earlier).tail += longer
            return
        if op.kind == LAUNCH:
            recovery = mate_at(state, truck, index)
            tail = max(tail, recovery.tail + op.span)
            latest = min(latest, recovery.latest - op.span)
        elif op.relaunch != NONE and op.relaunch <= last:
            launch, step = op_at(state, truck, op.relaunch), op.duration + problem.rules.charge_min
            tail, latest = max(tail, launch.tail + step), min(latest, launch.latest - step)
        op.tail, op.latest = tail, latest


@jit_inner
def _spare_work(state: State, truck: int, first: int, last: int) -> None:
    """Lowers `spare` under each sortie that is aloft anywhere between these indices."""
    earlier, index = op_at(state, truck, first - 1).aloft, last
    # After a schedule that failed midway, `aloft` can count a launch that is not there.
    while index >= first or (earlier > 0 and index > 0):
        op = op_at(state, truck, index)
        if op.kind == LAUNCH and mate_at(state, truck, index).index >= first:
            earlier -= index < first
            recovery = mate_at(state, truck, index)
            spare = op.span_limit - (recovery.work - op.work)
            for gap in range(index, recovery.index):
                inside = op_at(state, truck, gap)
                inside.spare = min(inside.spare, spare)
        index -= 1


@jit_inner
def _revisit(problem: Problem, state: State, truck: int) -> int:
    """An op that brings the truck to a customer it isn't serving, or to its depot midway."""
    size = state.routes[truck].size
    first = 0
    while first < size:
        last, with_reason = first, first == 0
        while True:
            op = op_at(state, truck, last)
            with_reason = with_reason or op.kind == SERVE or op.kind == HOLD or last == size - 1
            if last == size - 1 or op_at(state, truck, last + 1).place != op.leave:
                break
            last += 1
        place = op_at(state, truck, first).place
        if not with_reason and (place < len(problem.jobs) or problem.places[place].is_depot):
            return first
        first = last + 1
    return NONE


@jit_inner
def shortest_span(problem: Problem, job: Records, out_m: float, back_m: float) -> float:
    rules = problem.rules
    flying = air_min(rules, out_m) + air_min(rules, back_m)
    return rules.launch_min + flying + job.drone_service_min
