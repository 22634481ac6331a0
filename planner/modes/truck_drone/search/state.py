"""The search's working copy of a solution.

Every step has a fixed id: 2 × job serves, launches or drops, 2 × job + 1 recovers, and each truck's
own steps follow. A *gap* is the room after a step, named by that step's index in its route. A
*list* is an array that holds its length first, and then its items.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.search.reference import by_reference
from planner.modes.truck_drone.steps import LAUNCH
from planner.modes.truck_drone.tables import JOB, NONE, Instance, VehicleTables
from planner.runtime.compiled import jit_inner, jit_part
from planner.runtime.records import Records, record_type

# In place of a step's truck.
UNASSIGNED = -1
HIDDEN = -2
"""The search leaves its job alone: it lies outside the region, or can't be served at all."""

# Pricing reads little but the first 64 bytes.
STEP = record_type(
    ("time", "f8"),  # Its earliest start.
    ("duration", "f8"),
    ("drive", "f8"),  # To the next step.
    ("remaining", "f8"),  # The least time from its start to the truck's return.
    ("latest", "f8"),  # The last start that keeps all later deadlines.
    ("battery_slack", "f8"),  # The work that the batteries aloft allow to be added in its gap.
    ("place", "u4"),
    ("leave", "u4"),  # Where the truck is afterwards; only a HOLD moves it.
    ("drive_m", "f4"),
    ("aloft", "u1"),  # Drones in the air in its gap.
    ("kind", "i1"),
    ("instant", "?"),  # It makes no difference on which side of it another step stands.
    ("closed", "?"),  # Nothing may be put in its gap.
    ("release", "f8"),  # From a window, a parcel not yet ready, or a delay to spare the battery.
    ("deadline", "f8"),
    ("elapsed", "f8"),  # The least time from the departure to its start.
    ("work", "f8"),  # The driver's time before it, waiting aside.
    ("driven", "f8"),  # The part of that spent driving.
    # A launch: the least time from its start to the recovery's. A recovery: the time from the
    # start of the launch until the drone is here.
    ("span", "f8"),
    ("span_limit", "f8"),  # A launch: the most.
    ("flown_m", "f4"),
    ("drain", "f4"),  # A launch: the battery's share that is spent until the last flight ends.
    ("hover_min", "f4"),  # A launch: the hovering until then.
    ("relaunch", "i4"),  # A recovery: the launch that waits for this drone's charge.
    ("job", "i4"),  # For a HOLD, the last row of the steps that it stands for.
    ("mate", "i4"),  # A launch's recovery; the launch of a recovery or a drop.
    ("first_stop", "i2"),  # A launch: the job that its sortie serves first.
    ("next_stop", "i2"),  # A launch or a drop: the job that the sortie serves after this one.
    ("index", "i4"),
    ("truck", "i2"),
    ("timed", "?"),  # Its timing needs more than `release`, `deadline` and `span`.
    ("fixed", "?"),  # It must stay where it is.
)
# By step, and kept up only on days with trips or lateness.
LABEL = record_type(
    ("peak_before_kg", "f8"),  # The most aboard from its trip's start to its gap.
    ("peak_after_kg", "f8"),  # From its gap to the trip's end.
    ("trip_l", "f8"),
    ("on_time", "f8"),  # The last start that adds no lateness, here or later.
    ("due", "f8"),  # A launch: the last start that adds none to its own sortie.
    ("late_min", "f8"),  # A launch: of its sortie.
    ("trip", "i8"),  # The DEPART or RELOAD that its trip starts with.
    # The jobs that the truck serves last before its gap, and first after it. Either may be NONE.
    ("served_before", "i4"),
    ("served_after", "i4"),
)
ROUTE = record_type(
    ("finish", "f8"),
    ("duty", "f8"),
    ("busy", "f8"),  # The duty if there were no windows to wait for.
    ("leave_by", "f8"),  # The last departure that keeps all windows.
    ("not_before", "f8"),  # Puts the departure off.
    ("driven_m", "f8"),
    ("flown_m", "f8"),
    ("drain", "f8"),
    ("hover_min", "f8"),
    ("late_min", "f8"),
    ("load_kg", "f8"),
    ("load_l", "f8"),
    ("overload", "f8"),
    ("cost", "f8"),
    ("accepted_cost", "f8"),
    ("length", "i4"),
    ("flightless", "i4"),  # Sorties that never take off.
    ("overloaded_until", "i4"),  # The index of the last step of a trip that is overloaded.
    ("active", "?"),  # It is part of the region being searched.
    ("candidate", "?"),
    ("touched", "?"),  # It differs from the accepted solution.
)
# One flight of a sortie, and the service that follows it. The last one leads to the recovery.
LEG = record_type(
    ("load_kg", "f8"),
    ("leaves", "f8"),
    ("arrives", "f8"),
    ("serves", "f8"),
    ("hover_min", "f8"),
    ("per_hover_min", "f8"),
    ("job", "i8"),
    ("option", "i8"),
)


class State(NamedTuple):
    steps: Records
    """By id."""
    labels: Records
    order: NDArray[np.uint32]
    """[truck, index]: ids."""
    routes: Records
    unassigned: NDArray[np.int32]
    """A list of jobs, one for each visit."""
    listed: NDArray[np.bool_]
    """[job]: whether it is in `unassigned`."""
    touched: NDArray[np.int32]
    """A list of trucks."""
    spare_trucks: NDArray[np.int32]
    """A list of those that are offered every job, however far away."""
    # The rest is room to work in.
    candidates: NDArray[np.int32]
    members: NDArray[np.int32]
    """A list: the job that is being inserted, or its visit in the order to serve it."""
    summary: Records
    legs: Records
    gaps: NDArray[np.int64]
    scratch: NDArray[np.float64]
    """Two numbers to a row: a launch's times in a priced insertion, or a job's keys for sorting."""
    rows: NDArray[np.int32]


def new_state(instance: Instance) -> State:
    jobs, trucks = len(instance.jobs), len(instance.trucks)
    longest = 2 * jobs + int(
        np.diff(instance.trucks["first_step"], append=instance.step_count).max()
    )
    steps = np.zeros(instance.step_count, STEP)
    state = State(
        steps=steps,
        labels=np.zeros(instance.step_count, LABEL),
        order=np.zeros((trucks, longest), np.uint32),
        routes=np.zeros(trucks, ROUTE),
        unassigned=np.zeros(jobs + 1, np.int32),
        listed=np.zeros(jobs, bool),
        touched=np.zeros(trucks + 1, np.int32),
        spare_trucks=np.zeros(trucks + 1, np.int32),
        candidates=np.zeros(trucks + 1, np.int32),
        members=np.zeros(jobs + 1, np.int32),
        summary=np.zeros(1, JOB),
        legs=np.zeros(jobs + 1, LEG),
        gaps=np.zeros(longest, np.int64),
        scratch=np.zeros((longest, 2)),
        rows=np.zeros((instance.step_count, 4), np.int32),
    )
    return by_reference(state)


@jit_inner
def step_at(state: State, truck: int, index: int) -> Records:
    # Unsigned indices spare numba's test for negative ones.
    return state.steps[state.order[np.uint64(truck), np.uint64(index)]]


@jit_inner
def label_at(state: State, truck: int, index: int) -> Records:
    return state.labels[state.order[np.uint64(truck), np.uint64(index)]]


@jit_inner
def mate_of(state: State, step: Records) -> Records:
    return state.steps[np.uint64(step.mate)]


@jit_inner
def tables_of(instance: Instance, truck: int) -> VehicleTables:
    return instance.tables[instance.trucks[truck].type]


@jit_inner
def append(items: NDArray[np.int32], item: int) -> None:
    items[0] += 1
    items[items[0]] = item


@jit_inner
def list_unassigned(state: State, job: int) -> None:
    if not state.listed[job]:
        state.listed[job] = True
        append(state.unassigned, job)


@jit_inner
def clear_unassigned(state: State) -> None:
    for position in range(1, state.unassigned[0] + 1):
        state.listed[state.unassigned[position]] = False
    state.unassigned[0] = 0


@jit_inner
def touch(state: State, truck: int) -> None:
    if not state.routes[truck].touched:
        state.routes[truck].touched = True
        append(state.touched, truck)


@jit_inner
def clear_touched(state: State) -> None:
    for position in range(1, state.touched[0] + 1):
        state.routes[state.touched[position]].touched = False
    state.touched[0] = 0


@jit_inner
def copy_route(tables: VehicleTables, source: State, target: State, truck: int) -> None:
    route, order, copy = source.routes[truck], source.order[truck], target.order[truck]
    steps, copies = source.steps, target.steps
    for index in range(route.length):
        copy[index] = order[index]
        copies[order[index]] = steps[order[index]]
    target.routes[truck] = route
    if tables.rules.has_trips or tables.rules.may_be_late or tables.rules.parcels > 1:
        _copy_labels_and_drops(source, target, truck)


@jit_part
def _copy_labels_and_drops(source: State, target: State, truck: int) -> None:
    for index in range(source.routes[truck].length):
        step_id = source.order[truck, index]
        target.labels[step_id], step = source.labels[step_id], source.steps[step_id]
        stop = np.int64(step.first_stop if step.kind == LAUNCH else NONE)
        while stop != NONE:
            target.steps[2 * stop] = source.steps[2 * stop]
            stop = np.int64(source.steps[2 * stop].next_stop)
