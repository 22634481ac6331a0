"""Says which stop fails, and by how much, when a locked order can't be kept."""

import math

from planner.model.units import duration, time_of_day
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.search.state import State
from planner.modes.truck_drone.search.travel import next_window
from planner.modes.truck_drone.steps import SERVE
from planner.modes.truck_drone.tables import ANY_TRUCK, EPSILON, NONE
from planner.runtime.records import Records


def why_out_of_lock(day: Day, state: State, job: int) -> str | None:
    """From the plan's own times, with the job put in its place. None if no time is missed."""
    jobs = day.instance.jobs
    members = (jobs["lock"] == jobs["lock"][job]).nonzero()[0]
    served = [state.steps[2 * it] for it in members if state.steps["truck"][2 * it] >= 0]
    served = [it for it in served if it.kind == SERVE]
    truck = int(served[0].truck if served else jobs["truck"][job])
    if truck == ANY_TRUCK:
        return None
    earlier = [it.index for it in served if jobs["lock_rank"][it.job] < jobs["lock_rank"][job]]
    route = list(state.steps[state.order[truck, : state.routes["length"][truck]]])
    has_begun = day.instance.trucks["last_served"][truck] in members
    if earlier or has_begun:
        gap = max(earlier, default=0)
    elif served:
        first = min(it.index for it in served)
        gap = max(it.index for it in route[:first] if it.kind == SERVE or it.index == 0)
    else:
        return None
    miss = _first_miss(day, truck, job, route[gap], route[gap + 1 :])
    return miss and f"In its locked order, {miss}."


def _first_miss(
    day: Day, truck: int, job: int, before: Records, later: list[Records]
) -> str | None:
    record = day.instance.trucks[truck]
    tables, place, time = (
        day.instance.tables[record.type],
        before.leave,
        before.time + before.duration,
    )
    stops = [(job, job, tables.jobs["truck_service_min"][job], 0.0)]
    stops += [
        (it.job if it.kind == SERVE else NONE, it.place, it.duration, it.time)
        for it in later
        if it.place < tables.rules.sites
    ]
    for served, target, minutes, planned in stops:
        time, place = max(time + tables.drive_min[place, target], planned), target
        if time == math.inf:
            return f"no road leads on to {day.sites[target].label}"
        if served != NONE:
            closes, whom = tables.jobs["closes"][served], day.sites[served].label
            if time > closes + EPSILON:
                arrival = time_of_day(day.scenario, time)
                return (
                    f"the truck would reach {'it' if served == job else whom} at {arrival}, "
                    f"{duration(time - closes)} too late"
                )
            time = next_window(tables, tables.jobs[served], time)[0]
        time += minutes
    if -math.inf < record.closes < time - EPSILON:
        return (
            f"the truck would be back {duration(time - record.closes)} after its shift or duty ends"
        )
    return None
