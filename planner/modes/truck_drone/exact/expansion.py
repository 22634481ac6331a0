"""Best-first search over a driver's steps: drive, serve, launch, recover, hand over."""

import numpy as np

from planner.modes.truck_drone.exact import clocks
from planner.modes.truck_drone.exact.clocks import (
    DRIVER,
    EPSILON,
    FIRST_DRONE,
    ZERO,
    confine,
    require,
)
from planner.modes.truck_drone.exact.labels import (
    ABOARD,
    DRAFT,
    NONE,
    Labels,
    copy,
    keep_draft,
    pop,
)
from planner.modes.truck_drone.exact.space import Space
from planner.modes.truck_drone.steps import LAUNCH, RECOVER, SERVE
from planner.modes.truck_drone.tables import ANY_TRUCK
from planner.runtime.compiled import jit_inner, jit_no_alloc, jit_part
from planner.runtime.records import Records


@jit_no_alloc
def begin(space: Space, labels: Labels, unserved: int, flightless: int) -> None:
    """Adds the start of a day for each way to give up this many jobs."""
    draft = labels.facts[DRAFT]
    draft.flightless_left = flightless
    for given_up in range(1 << len(space.jobs)):
        count = 0
        for job in range(len(space.jobs)):
            count += given_up >> job & 1
        if count == unserved:
            draft.done, draft.parent, draft.bound, draft.finished = given_up, NONE, 0.0, 0.0
            _call_trucks(space, labels, 0)


@jit_no_alloc
def search(space: Space, labels: Labels, most: int) -> int:
    """Extends up to `most` labels. Gives the one that ends the day first, once that is met."""
    tally = labels.tally[0]
    while most > 0 and tally.queued and not tally.full:
        label = pop(labels)
        facts = labels.facts[label]
        if facts.beaten:
            continue
        most -= 1
        if facts.place == space.trucks[facts.truck].depot and not _any_aloft(labels, label):
            if facts.done == (1 << len(space.jobs)) - 1:
                return label
            draft = _draft(labels, label, NONE, NONE)
            draft.finished = max(draft.finished, labels.gaps[DRAFT, DRIVER, ZERO])
            _call_trucks(space, labels, facts.truck + 1)
        _drive(space, labels, label)
        _serve(space, labels, label)
        if not space.places[facts.place].is_depot or facts.place == space.trucks[facts.truck].depot:
            _launch(space, labels, label)
            _recover(space, labels, label)
        if tally.full:  # Some of its children are lost, so the bound can't rise above its own.
            tally.cutoff = facts.bound
    return NONE


@jit_part
def _call_trucks(space: Space, labels: Labels, first: int) -> None:
    """Trucks are planned one after the other; any of the remaining ones may be next."""
    draft = labels.facts[DRAFT]
    bound = draft.bound
    for truck in range(first, len(space.trucks)):
        draft.truck, draft.place, draft.bound = truck, space.trucks[truck].depot, bound
        draft.kind, draft.load_kg, draft.owes, draft.beaten = NONE, 0.0, False, False
        labels.drones[DRAFT] = ABOARD
        clocks.restart(labels.gaps[DRAFT], space.trucks[truck].opens)
        _offer(space, labels)


@jit_inner
def _drive(space: Space, labels: Labels, label: int) -> None:
    facts, rules = labels.facts[label], space.rules
    for row in range(space.first_move[facts.place], space.first_move[facts.place + 1]):
        move = space.moves[row]
        if move.leaves and (facts.owes or not _may_visit(space, facts, move.to)):
            continue
        draft = _draft(labels, label, NONE, NONE)
        draft.place = move.to
        draft.owes = (facts.owes or move.leaves) and space.closed[facts.truck, move.to]
        draft.owes |= move.to >= rules.sites
        for drone in range(labels.drones.shape[1] if move.leaves else 0):
            labels.drones[DRAFT, drone] |= 1
        clocks.advance(labels.gaps[DRAFT], DRIVER, move.minutes)
        _offer(space, labels)


@jit_inner
def _may_visit(space: Space, facts: Records, place: int) -> bool:
    site = space.estimates.next_site[place]
    if space.rules.revisit or site >= len(space.jobs):
        return True
    return space.jobs[site].by_truck and _may_take(space, facts, site)


@jit_inner
def _may_take(space: Space, facts: Records, job: int) -> bool:
    parcel = space.jobs[job]
    return (
        not facts.done >> job & 1
        and (parcel.truck == ANY_TRUCK or parcel.truck == facts.truck)
        and facts.load_kg + parcel.weight_kg <= space.rules.capacity_kg + 1e-9
    )


@jit_inner
def _serve(space: Space, labels: Labels, label: int) -> None:
    facts, gaps = labels.facts[label], labels.gaps[DRAFT]
    job = facts.place
    if job >= len(space.jobs) or not (space.jobs[job].by_truck and _may_take(space, facts, job)):
        return
    parcel = space.jobs[job]
    for row in range(parcel.first_window, parcel.first_window + max(parcel.window_count, 1)):
        draft = _draft(labels, label, SERVE, job)
        if parcel.window_count and not confine(
            gaps, DRIVER, space.windows[row, 0], space.windows[row, 1]
        ):
            continue
        _take(space, draft, job)
        draft.owes = False
        clocks.advance(gaps, DRIVER, parcel.truck_service_min)
        _offer(space, labels)


@jit_inner
def _launch(space: Space, labels: Labels, label: int) -> None:
    facts, gaps, rules = labels.facts[label], labels.gaps[DRAFT], space.rules
    if not labels.drones.shape[1] or labels.drones[label, 0] != ABOARD:
        return
    for job in range(len(space.jobs)):
        if not _may_take(space, facts, job):
            continue
        cell = job * len(space.places) + facts.place
        for row in range(space.outs.start[cell], space.outs.start[cell + 1]):
            draft, out = _draft(labels, label, LAUNCH, job), space.outs.rows[row]
            require(gaps, DRIVER, FIRST_DRONE, 0.0)
            if not confine(gaps, DRIVER, out.launch_from, out.launch_by):
                continue
            _take(space, draft, job)
            draft.owes &= facts.place < rules.sites
            clocks.set_to_driver(gaps, FIRST_DRONE)
            if not rules.per_hover_min:  # Then a later launch is never of use.
                clocks.advance(gaps, FIRST_DRONE, 0.0)
            clocks.advance(gaps, DRIVER, rules.launch_min)
            labels.drones[DRAFT, 0] = 2 * row + rules.same_stop
            _offer(space, labels)


@jit_inner
def _recover(space: Space, labels: Labels, label: int) -> None:
    facts, gaps, rules = labels.facts[label], labels.gaps[DRAFT], space.rules
    for drone, state in enumerate(labels.drones[label]):
        if state == ABOARD or not state & 1:
            continue
        out, clock = space.outs.rows[state // 2], FIRST_DRONE + drone
        cell = out.job * len(space.places) + facts.place
        for row in range(space.backs.start[cell], space.backs.start[cell + 1]):
            draft, back = _draft(labels, label, RECOVER, out.job), space.backs.rows[row]
            if not out.flies and back.minutes == 0:
                if space.jobs[out.job].drivable or not draft.flightless_left:
                    continue
                draft.flightless_left -= 1
            if _meet(gaps, clock, out, back, rules.per_hover_min):
                draft.owes &= facts.place < rules.sites
                clocks.advance(gaps, DRIVER, rules.recover_min)
                clocks.set_to_driver(gaps, clock)
                clocks.advance(gaps, clock, rules.charge_min)
                clocks.advance(gaps, DRIVER, 0.0)
                labels.drones[DRAFT, drone] = ABOARD
                _offer(space, labels)


@jit_inner
def _meet(gaps: clocks.Gaps, launch: int, out: Records, back: Records, hover_rate: float) -> bool:
    """Makes the driver's clock the start of this sortie's recovery.

    All hovering is counted at the empty drone's rate, so no sortie is wrongly ruled out.
    """
    spare, minutes = out.battery_left - back.battery + 1e-12, out.minutes + back.minutes
    leave_from, leave_by = max(out.served_from, back.leave_from), min(out.leave_by, back.leave_by)
    return (
        spare >= 0
        and leave_from <= leave_by + EPSILON
        and require(gaps, ZERO, launch, out.minutes - leave_by)
        and require(gaps, DRIVER, launch, minutes)
        and confine(gaps, DRIVER, leave_from + back.minutes, back.recover_by)
        and (not hover_rate or require(gaps, launch, DRIVER, -minutes - spare / hover_rate))
    )


@jit_inner
def _draft(labels: Labels, parent: int, kind: int, job: int) -> Records:
    copy(labels, parent, DRAFT)
    draft = labels.facts[DRAFT]
    draft.parent, draft.kind, draft.job, draft.beaten = parent, kind, job, False
    return draft


@jit_inner
def _take(space: Space, draft: Records, job: int) -> None:
    draft.done |= 1 << job
    if space.rules.capacity_kg < np.inf:
        draft.load_kg += space.jobs[job].weight_kg


@jit_inner
def _any_aloft(labels: Labels, label: int) -> bool:
    return labels.drones.shape[1] > 0 and labels.drones[label, -1] != ABOARD


@jit_part
def _offer(space: Space, labels: Labels) -> None:
    draft, home = labels.facts[DRAFT], _earliest_home(space, labels)
    draft.bound = max(draft.bound, draft.finished, home)
    if draft.bound < labels.tally[0].cutoff and home <= space.trucks[draft.truck].closes + EPSILON:
        _standardise(labels)
        keep_draft(labels)


@jit_inner
def _earliest_home(space: Space, labels: Labels) -> float:
    draft, gaps, least = labels.facts[DRAFT], labels.gaps[DRAFT], space.estimates
    now, place = gaps[DRIVER, ZERO], draft.place
    work, home = least.home[draft.truck, place], 0.0
    if draft.truck == len(space.trucks) - 1:
        work = least.to_next_site[place] + least.rest[draft.done, least.next_site[place]]
        for job in range(len(space.jobs)):
            if not draft.done >> job & 1:
                if now > least.set_out_by[place, job] + EPSILON:
                    return np.inf
                home = max(home, now + least.detour[place, job])
    for drone, state in enumerate(labels.drones[DRAFT]):
        if state != ABOARD:
            out = space.outs.rows[state // 2]
            served = max(gaps[FIRST_DRONE + drone, ZERO] + out.minutes, out.served_from)
            home = max(home, served + least.return_min[draft.truck, out.job])
            work += space.rules.recover_min
    return max(home, now + work)


@jit_inner
def _standardise(labels: Labels) -> None:
    """Forgets what can't matter, so that more labels compare: the drones' order, and charges
    that end before the driver is free."""
    drones, gaps = labels.drones[DRAFT], labels.gaps[DRAFT]
    for last in range(1, len(drones)):
        while last and drones[last - 1] > drones[last]:
            drones[last - 1], drones[last] = drones[last], drones[last - 1]
            clocks.swap(gaps, FIRST_DRONE + last - 1, FIRST_DRONE + last)
            last -= 1
    for drone, state in enumerate(drones):
        if state == ABOARD:
            clock = FIRST_DRONE + drone
            for other in range(len(gaps)):
                if other != clock and other != DRIVER:
                    gaps[clock, other] = max(gaps[clock, other], gaps[DRIVER, other])
