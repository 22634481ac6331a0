"""Ways to take a few related jobs out of the routes."""

import numpy as np

from planner.modes.truck_drone.search.editing import unassign
from planner.modes.truck_drone.search.state import (
    UNASSIGNED,
    State,
    mate_of,
    step_at,
    tables_of,
    touch,
)
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.steps import DROP, LAUNCH, RELOAD, SERVE
from planner.modes.truck_drone.tables import Instance
from planner.runtime.compiled import jit_inner, jit_part, plain_int
from planner.runtime.records import Records


@jit_inner
def step_of(state: State, job: int) -> Records:
    """The step in a route that serves the job or launches its sortie, if it is assigned."""
    step = state.steps[2 * job]
    return mate_of(state, step) if step.kind == DROP and step.truck >= 0 else step


@jit_inner
def near(instance: Instance, seed: int, rank: int) -> int:
    return plain_int(instance.neighbours[seed, rank - 1]) if rank else seed


@jit_part
def remove_stretch(instance: Instance, state: State, truck: int, first: int, last: int) -> None:
    """The jobs of all steps between these indices, and now and then a reload."""
    for index in range(max(first, 1), min(last + 1, state.routes[truck].length - 1)):
        step = step_at(state, truck, index)
        if step.truck < 0 or step.fixed:
            continue
        if step.kind < RELOAD:
            unassign(tables_of(instance, truck), state, plain_int(step.job))
        elif step.kind == RELOAD and np.random.random() < 0.2:
            step.truck = UNASSIGNED
            touch(state, truck)


@jit_inner
def remove_cluster(instance: Instance, state: State, seed: int, count: int) -> None:
    for rank in range(min(count, instance.neighbours.shape[1] + 1)):
        job = near(instance, seed, rank)
        step = state.steps[2 * job]
        if step.truck >= 0 and not step.fixed:
            unassign(tables_of(instance, plain_int(step.truck)), state, job)


@jit_part
def remove_lock(instance: Instance, state: State, seed: int) -> None:
    """A lock moves only as a whole. A long one takes long to put back, so it moves less often."""
    jobs, size, job = instance.jobs, 1, plain_int(instance.jobs[seed].next_in_lock)
    while job != seed:
        size, job = size + 1, plain_int(jobs[job].next_in_lock)
    for _ in range(size if np.random.random() * size < 2 else 0):
        truck = plain_int(state.steps[2 * job].truck)
        if truck >= 0 and not jobs[job].aloft:
            unassign(tables_of(instance, truck), state, job)
        job = plain_int(jobs[job].next_in_lock)


@jit_inner
def remove_strings(instance: Instance, state: State, tuning: Tuning, seed: int) -> None:
    """Strings of steps round the seed and its neighbours, as in SISR.

    At times each string is from another route, and at times a string's middle is spared.
    """
    one_per_route = np.random.random() < tuning.string_per_route_chance
    strings = np.random.randint(1, tuning.strings + 1)
    for rank in range(instance.neighbours.shape[1] + 1):
        step = step_of(state, near(instance, seed, rank))
        truck = plain_int(step.truck)
        if truck < 0 or step.fixed or (one_per_route and state.routes[truck].touched):
            continue
        if step.kind == LAUNCH and np.random.random() < 0.5:
            step = mate_of(state, step)
        steps = state.routes[truck].length - 2
        length, spared = np.random.randint(1, min(tuning.string_steps, steps) + 1), 0
        if 1 < length < steps and np.random.random() < tuning.split_string_chance:
            spared = np.random.randint(1, steps - length + 1)
        whole = length + spared
        first = min(max(step.index - np.random.randint(0, whole), 1), steps + 1 - whole)
        split = first + (np.random.randint(1, length) if spared else length)
        remove_stretch(instance, state, truck, first, split - 1)
        if spared:
            remove_stretch(instance, state, truck, split + spared, first + whole - 1)
        strings -= 1
        if strings == 0:
            break


@jit_part
def remove_meetings(instance: Instance, state: State) -> None:
    """The sorties that leave or land where their truck no longer serves."""
    for position in range(1, state.touched[0] + 1):
        truck = plain_int(state.touched[position])
        has_drones = tables_of(instance, truck).rules.drones > 0
        for index in range(1, state.routes[truck].length - 1 if has_drones else 0):
            served = step_at(state, truck, index)
            if served.truck != UNASSIGNED or served.kind != SERVE:
                continue
            first = last = plain_int(index)
            while step_at(state, truck, first - 1).leave == served.place and first > 1:
                first -= 1
            while step_at(state, truck, last + 1).place == served.place:
                last += 1
            if first < last:
                remove_stretch(instance, state, truck, first, last)


@jit_part
def clear_gap(instance: Instance, state: State, truck: int, gap: int) -> None:
    """Removes what ties a gap's two sides together, and up to two steps on each side."""
    aloft, index = plain_int(step_at(state, truck, gap).aloft), gap
    while aloft > 0 and index > 0:
        step = step_at(state, truck, index)
        if step.kind == LAUNCH and mate_of(state, step).index > gap:
            remove_stretch(instance, state, truck, index, index)
            aloft -= 1
        index -= 1
    reach = np.random.randint(1 if step_at(state, truck, gap).closed else 0, 3)
    remove_stretch(instance, state, truck, gap + 1 - reach, gap + reach)
