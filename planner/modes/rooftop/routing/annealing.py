"""Ruin and recreate, accepted by simulated annealing.

It follows SISR (Christiaens and Vanden Berghe, Transportation Science, 2020). Its strings lie
near each other in place or in time, and two routes may exchange their tails before the repair.
"""

from typing import NamedTuple

import numpy as np

from planner.geo.projection import Floats
from planner.modes.rooftop.day import NONE, Ints
from planner.modes.rooftop.routing.editing import Trial, insert, settle, swap_tails, take_out, trim
from planner.modes.rooftop.routing.routes import WARP, Prices, allowed_by, start_of
from planner.modes.rooftop.routing.tables import Instance
from planner.runtime.compiled import (
    jit_inner,
    jit_no_alloc,
    jit_part,
    jit_spliced,
    plain_bool,
    plain_int,
)
from planner.runtime.records import Records

SWAP_CHANCE = 0.5
RETRY_CHANCE = 0.5
MOST_RETRIED = 4
GAP_CHANCE = 0.3
# Now and then an iteration overlooks many positions, so that small days are searched in full.
BLINK_CHANCE, DIVERSIFY_CHANCE, DIVERSE_BLINK_CHANCE = 0.01, 0.1, 0.4
# The weights of a minute against a minute's flight, in looking for related jobs.
TIME_WEIGHTS = (0.0, 0.1, 0.5, 2.0)
LARGEST_POOL = 40
# The parts of a score, in order of importance; less is better.
UNSERVED, LATE, COST, END = 0, 1, 2, 3
SAME_SHARE = 1e-10


class Batch(NamedTuple):
    """The iterations between two looks at the clock."""

    iterations: int
    seed: int
    temperature: float
    prices: Prices
    most_strings: int
    longest_string: int
    repair: bool
    """Then a change is accepted only if it serves more."""


@jit_no_alloc
def anneal(
    instance: Instance, current: Records, trial: Trial, batch: Batch, best: Ints, record: Floats
) -> int:
    """Moves `current` on, and `trial` with it. Returns the iterations that left no time warp.

    `best` has the `next` of the best routes so far, and `record` their score.
    """
    np.random.seed(batch.seed)
    prices, unwarped = batch.prices, 0
    unserved, value = score_of(instance, current)[UNSERVED], _value(instance, current, prices)
    for _ in range(batch.iterations):
        limit = value - batch.temperature * np.log(1 - np.random.random())
        limit = -1.0 if batch.repair else limit
        is_accepted = _ruin(instance, trial, batch, unserved > 0) and _recreate(
            instance, current, trial, batch, limit
        )
        if is_accepted:
            score, value = score_of(instance, trial.nodes), _value(instance, trial.nodes, prices)
            unserved = score[UNSERVED]
            if _beats(score, record) and not _is_warped(instance, trial.nodes):
                for part in range(len(record)):
                    record[part] = score[part]
                for node in range(len(best)):
                    best[node] = trial.nodes[node].next
        source, target = (trial.nodes, current) if is_accepted else (current, trial.nodes)
        settle(instance, trial, source, target)
        unwarped += not _is_warped(instance, current)
    return unwarped


@jit_no_alloc
def score_of(instance: Instance, nodes: Records) -> tuple[float, float, float, float]:
    unserved = late_min = cost = end = 0.0
    for job in range(len(instance.jobs)):
        if nodes[job].drone == NONE:
            unserved += instance.jobs[job].priority
    for drone in range(len(instance.drones)):
        last = nodes[start_of(instance, drone) + 1]
        late_min, cost = late_min + last.late_min, cost + last.cost
        end = max(end, last.time if last.previous < len(instance.jobs) else 0.0)
    return unserved, late_min, cost, end


@jit_inner
def _is_warped(instance: Instance, nodes: Records) -> bool:
    warp_min = 0.0
    for drone in range(len(instance.drones)):
        warp_min += nodes[start_of(instance, drone) + 1].warp_min
    return warp_min > 0


@jit_inner
def _beats(score: tuple[float, float, float, float], record: Floats) -> bool:
    for part in range(len(record)):
        if abs(score[part] - record[part]) > SAME_SHARE * max(record[part], part == LATE):
            return bool(score[part] < record[part])
    return False


@jit_inner
def _value(instance: Instance, nodes: Records, prices: Prices) -> float:
    """The ends' root of squares falls as the work is shared more evenly."""
    value = squares = 0.0
    for drone in range(len(instance.drones)):
        last = nodes[start_of(instance, drone) + 1]
        value += last.cost + prices.late_per_min * last.late_min
        value += prices.per_warp_min * last.warp_min if last.warp_min > 0 else 0.0
        squares += last.time**2
    return float(value + prices.per_end_min * np.sqrt(squares))


@jit_spliced
def _ruin(instance: Instance, trial: Trial, batch: Batch, has_unserved: bool) -> bool:
    """False if it took out too much to be worth a repair."""
    nodes, jobs = trial.nodes, instance.jobs
    seed = plain_int(np.random.randint(0, len(jobs)))
    retries = has_unserved and (batch.repair or np.random.random() < RETRY_CHANCE)
    if retries:
        while nodes[seed].drone != NONE or jobs[seed].priority == 0:
            seed = plain_int(np.random.randint(0, len(jobs)))
    time = nodes[seed].time
    if nodes[seed].drone == NONE:
        last = nodes[start_of(instance, np.random.randint(0, len(instance.drones))) + 1].time
        earliest = max(jobs[seed].ready, 0.0)
        time = earliest + np.random.random() * (min(jobs[seed].deadline, last) - earliest)
        time = max(time, earliest)
    place = jobs[seed].first_place if np.random.random() < 0.5 else jobs[seed].last_place
    weight = TIME_WEIGHTS[np.random.randint(0, len(TIME_WEIGHTS))]
    if retries:
        take_out(instance, trial, seed)
        for _ in range(np.random.randint(0, MOST_RETRIED)):
            job = _nearest(instance, trial, place, time, weight, plain_bool(False))
            if job != NONE:
                take_out(instance, trial, job)

    swaps = not batch.repair and np.random.random() < SWAP_CHANCE
    cut = plain_int(NONE)
    for _ in range(np.random.randint(1, batch.most_strings + 1)):
        job = _nearest(instance, trial, place, time, weight, plain_bool(True))
        if job == NONE:
            break
        length = np.random.randint(0 if swaps else 1, batch.longest_string + 1)
        before = _take_string(instance, trial, job, length)
        if swaps and cut == NONE and np.random.random() < 0.5:
            cut = _cut_at(instance, nodes, np.random.randint(0, len(instance.drones)), time)
        if swaps and cut != NONE and nodes[cut].drone not in (NONE, nodes[before].drone):
            swap_tails(instance, trial, cut, before)
            swaps = False
        cut = before
    for drone in range(len(instance.drones)):
        if trial.is_touched[drone]:
            trim(instance, trial, drone, allowed_by(batch.prices))
    return bool(trial.pool[0] <= LARGEST_POOL)


@jit_part
def _nearest(
    instance: Instance, trial: Trial, place: int, time: float, weight: float, is_served: bool
) -> int:
    """Among the served jobs, or the unserved that are not in the pool; with a little noise."""
    metres_per_min, lengths_m = instance.drones[0].metres_per_min, instance.flights.length_m[place]
    nearest, least, by_origin = plain_int(NONE), np.inf, np.random.random() < 0.5
    for number in range(len(instance.jobs)):
        job, node = instance.jobs[number], trial.nodes[number]
        if (node.drone != NONE) != is_served or trial.is_pooled[number] or job.priority == 0:
            continue
        minutes = weight * abs(
            time - (node.time if is_served else min(max(time, job.ready), job.due))
        )
        if minutes < least:
            metres = min(lengths_m[job.first_place if by_origin else job.last_place], 1e9)
            minutes += metres / metres_per_min + 1
            minutes *= 1 + np.random.random() if minutes < least else 1.0
            if minutes < least:
                nearest, least = number, minutes
    return nearest


@jit_inner
def _take_string(instance: Instance, trial: Trial, job: int, length: int) -> int:
    """Takes out `length` jobs in a row round this one. Returns the node before the hole."""
    nodes, count = trial.nodes, len(instance.jobs)
    start = start_of(instance, nodes[job].drone)
    before = job
    for _ in range(np.random.randint(1, length + 1) if length else np.random.randint(0, 2)):
        before = nodes[before].previous if before < count else before
    for _ in range(length):
        if nodes[before].next < count:
            take_out(instance, trial, nodes[before].next)
        if nodes[before].drone == NONE:  # It went with its partner.
            return start
    return before


@jit_inner
def _cut_at(instance: Instance, nodes: Records, drone: int, time: float) -> int:
    """The route's last node that is over by then."""
    node = start_of(instance, drone)
    while nodes[node].next < len(instance.jobs) and nodes[nodes[node].next].time <= time:
        node = nodes[node].next
    return node


@jit_spliced
def _recreate(
    instance: Instance, current: Records, trial: Trial, batch: Batch, limit: float
) -> bool:
    """Whether the trial's value, with the price of any more left out, stays within `limit`."""
    jobs, pool, usual = instance.jobs, trial.pool, batch.prices
    _sort_pool(instance, trial)
    is_diverse = not batch.repair and np.random.random() < DIVERSIFY_CHANCE
    per_gap = usual.per_gap if np.random.random() < GAP_CHANCE else np.inf
    blink_chance = DIVERSE_BLINK_CHANCE if is_diverse else BLINK_CHANCE * (not batch.repair)
    prices = Prices(*usual[:-2], per_gap, blink_chance)
    lost = 0
    for position in range(1, pool[0] + 1):
        lost -= jobs[pool[position]].priority * (current[pool[position]].drone == NONE)
    for position in range(1, pool[0] + 1):
        first, second = pool[position], jobs[pool[position]].partner
        if trial.nodes[first].drone != NONE:
            continue
        # The other order can share a sortie only where a roof lies at a depot's place.
        if second != NONE and (jobs[first].is_pickup or jobs[second].is_drop) and not is_diverse:
            first, second = second, first
        if not insert(instance, trial, first, second, prices):
            lost += jobs[pool[position]].priority
        # Further insertions seldom lower the value.
        if (
            not is_diverse
            and _value(instance, trial.nodes, usual) + lost * usual.per_priority > limit
        ):
            return False
    for drone in range(len(instance.drones)):
        if trial.is_touched[drone] and trial.nodes[start_of(instance, drone) + 1].gaps > 0:
            trim(instance, trial, drone, allowed_by(usual) & WARP)
    lost = 0
    for position in range(1, pool[0] + 1):
        job = pool[position]
        lost += jobs[job].priority * (
            int(trial.nodes[job].drone == NONE) - int(current[job].drone == NONE)
        )
    return _value(instance, trial.nodes, usual) + lost * usual.per_priority <= limit


@jit_inner
def _sort_pool(instance: Instance, trial: Trial) -> None:
    """At random, or the tightest, the earliest, the latest or the most important first."""
    pool, keys, order = trial.pool, trial.keys, np.random.randint(0, 8)
    for position in range(1, pool[0] + 1):
        number = pool[position]
        job, key = instance.jobs[number], np.random.random()
        if order == 0:
            key += min(job.deadline - job.ready, 1e9)
        elif order == 1:
            key += max(job.ready, 0.0)
        elif order == 2:
            key -= min(job.deadline, 1e9)
        elif order == 3:
            key -= job.priority
        place = position
        while place > 1 and keys[place - 1] > key:
            pool[place], keys[place] = pool[place - 1], keys[place - 1]
            place -= 1
        pool[place], keys[place] = number, key
