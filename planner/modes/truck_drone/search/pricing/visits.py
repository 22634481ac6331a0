"""A visit is priced as one job that begins at its first customer and ends at its last."""

import numpy as np

from planner.modes.truck_drone.search.sorties import drain_at, outline
from planner.modes.truck_drone.search.state import State
from planner.modes.truck_drone.tables import Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


@jit_inner
def list_members(instance: Instance, state: State, job: int) -> None:
    """Half the time a visit starts anywhere in its ring and may go backwards."""
    members, count = state.members, plain_int(instance.jobs[job].visit_size)
    members[0], members[1] = count, job
    if count == 1:
        return
    turn = np.random.randint(0, 2 * count) if np.random.random() < 0.5 else 0
    for number in range(count):
        position = (number + turn) % count
        members[1 + position if turn < count else count - position] = job
        job = plain_int(instance.jobs[job].next_in_visit)


@jit_inner
def ends_of(state: State) -> tuple[int, int]:
    return plain_int(state.members[1]), plain_int(state.members[state.members[0]])


@jit_inner
def job_to_price(tables: VehicleTables, state: State, flown: bool) -> Records:
    if state.members[0] == 1:
        return tables.jobs[state.members[1]]
    _sum_up(tables, state, flown)
    return state.summary[0]


@jit_inner
def list_as_stops(state: State, first_leg: int) -> int:
    """Puts the members in `state.legs`, and returns the next free leg."""
    for number in range(state.members[0]):
        state.legs[first_leg + number].job = state.members[1 + number]
    return first_leg + state.members[0]


@jit_part
def _sum_up(tables: VehicleTables, state: State, flown: bool) -> None:
    """Several windows count as one, from the first to the last; scheduling knows better."""
    rules, (first, last) = tables.rules, ends_of(state)
    state.summary[0] = tables.jobs[first]
    visit, offset, before = state.summary[0], 0.0, first
    if not (visit.by_drone if flown else visit.by_truck):
        return
    visit.window_count = min(visit.window_count, 1)
    for position in range(2, state.members[0] + 1):
        member = plain_int(state.members[position])
        job, earlier = tables.jobs[member], tables.jobs[before]
        if flown:
            offset += earlier.drone_service_min
            offset += tables.inbound.length_m[member, before] / rules.drone_m_per_min
        else:
            offset += earlier.truck_service_min + tables.drive_min[before, member]
            visit.inner_drive_m += tables.drive_m[before, member]
        visit.weight_kg += job.weight_kg
        visit.volume_l += job.volume_l
        visit.pickup_kg += job.pickup_kg
        visit.ready, visit.aboard = max(visit.ready, job.ready), visit.aboard and job.aboard
        visit.closes, visit.due = (
            min(visit.closes, job.closes - offset),
            min(visit.due, job.due - offset),
        )
        visit.opens = min(max(visit.opens, job.opens - offset), visit.closes)
        offset, before = max(offset, job.opens - visit.closes), member
    visit.truck_service_min = offset + tables.jobs[last].truck_service_min
    if flown:
        inner = outline(tables, state.legs, list_as_stops(state, plain_int(0)), first, last)
        rates = drain_at(tables, tables.jobs[first], visit.weight_kg)
        visit.per_flight, visit.per_m, visit.per_hover_min, _ = rates
        visit.drone_service_min, visit.inner_flight_m = inner.span - rules.launch_min, inner.flown_m
        visit.serving = rules.usable - inner.battery_left
