"""Makes a route keep the rules again."""

import numpy as np

from planner.modes.truck_drone.search.cost import overtime
from planner.modes.truck_drone.search.duty import schedule_with_breaks
from planner.modes.truck_drone.search.editing import close_up, unassign
from planner.modes.truck_drone.search.state import UNASSIGNED, State, step_at
from planner.modes.truck_drone.steps import BREAK, HOLD, LAUNCH, RECOVER, RELOAD, RETURN
from planner.modes.truck_drone.tables import NONE, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


@jit_part
def repair(tables: VehicleTables, state: State, truck: int, strict: bool, confirm: bool) -> bool:
    """Takes out jobs until the route keeps every rule. False if a fixed step is in the way.

    An overload or overtime stays unless it is `strict`.
    """
    route = state.routes[truck]
    while True:
        if confirm and tables.rules.may_reload:
            drop_empty_trips(tables, state, truck)
        culprit = schedule_with_breaks(tables, state, truck, confirm)
        if culprit == NONE and strict:
            culprit = exceeded_at(tables, state, truck)
        if culprit == NONE:
            return True
        before = step_at(state, truck, culprit - 1)
        if before.drive == np.inf and before.leave >= tables.rules.sites:
            culprit -= 1
        last = culprit
        while culprit > 0 and _cannot_be_blamed(step_at(state, truck, culprit)):
            culprit -= 1
        if culprit == 0:
            culprit = last
            while culprit < route.length - 1 and _cannot_be_blamed(step_at(state, truck, culprit)):
                culprit += 1
        step = step_at(state, truck, culprit)
        if step.fixed:
            return False
        if step.kind == RELOAD:
            step.truck = UNASSIGNED
        else:
            unassign(tables, state, plain_int(step.job))
        close_up(tables, state, truck)


@jit_inner
def _cannot_be_blamed(step: Records) -> bool:
    """It has to happen, and is late only through other steps. A frozen stretch is no such step."""
    return step.kind == BREAK or (
        step.fixed and (step.job == NONE or step.kind in (LAUNCH, RECOVER))
    )


@jit_inner
def exceeded_at(tables: VehicleTables, state: State, truck: int) -> int:
    """The last step of a trip that is overloaded, or of a route with overtime; else NONE."""
    route = state.routes[truck]
    if route.overload > 0:
        return plain_int(route.overloaded_until)
    if route.length > 2 and overtime(tables.trucks[truck], route.finish, route.duty) > 0:
        return route.length - 1
    return NONE


@jit_part
def drop_empty_trips(tables: VehicleTables, state: State, truck: int) -> None:
    last_reload, has_work, dropped = 0, False, False
    for index in range(1, state.routes[truck].length):
        step = step_at(state, truck, index)
        if step.kind == RELOAD and has_work:
            last_reload, has_work = index, False
        elif step.kind == RELOAD:
            step.truck, dropped = UNASSIGNED, True
        elif step.kind == RETURN and not has_work and last_reload > 0:
            step_at(state, truck, last_reload).truck, dropped = UNASSIGNED, True
        elif step.kind < RELOAD or step.kind == HOLD:
            has_work = True
    if dropped:
        close_up(tables, state, truck)
