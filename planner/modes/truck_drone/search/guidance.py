"""Fits the search's settings, weights and temperatures to the day."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.modes.run import Run
from planner.modes.truck_drone.search.cost import Weights
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Solution
from planner.modes.truck_drone.tables import Instance

NEAR = 8
BUSY_SHARE = 0.3
"""The weight of the time at work, which still guides when a late window fixes the finish."""
LATE_WEIGHT = 100.0
USUAL_ITERATIONS_PER_S = 40_000
FLEET_HEAT, FLEET_ITERATIONS_PER_JOB = 2.7, 800
WINDOW_HEAT, WINDOW_ITERATIONS_PER_JOB, HOTTEST_WINDOW_SHARE = 4.0, 300, 0.3
COST_ITERATIONS_PER_HEAT = 170
"""So many iterations for each job allow one unit of temperature: heat needs time to cool."""
OUTLIER_HEAT = 3.0
SHARP_SHARE = 0.02
DEPOT_DRONE_SHARES = 0.2, 0.02
"""When hot and when cold: depot drones first take the jobs that save the trucks most."""
DIVERSIFIED_JOBS = 5.0
"""Over the number of jobs, this is the chance that an iteration inserts almost at random."""


class Scale(NamedTuple):
    """The drive to a second-nearest neighbour: the size of a typical move's gain."""

    minutes: float
    metres: float
    money: float


def scale_of(instance: Instance) -> Scale:
    minutes = metres = 0.0
    # Parcels may share an address, so look further where the nearest are no drive away.
    to_neighbours_min, to_neighbours_m = _to_neighbours(instance)
    for rank in range(min(1, to_neighbours_min.shape[1] - 1), to_neighbours_min.shape[1]):
        if rank < 0:
            break
        has_way = np.isfinite(to_neighbours_min[:, rank])
        if np.count_nonzero(to_neighbours_min[has_way, rank]) > has_way.sum() / 2:
            minutes = float(to_neighbours_min[has_way, rank].mean())
            metres = float(to_neighbours_m[has_way, rank].mean())
            break
    minutes, metres = minutes or 1.0, metres or 500.0
    prices = [instance.tables[number].prices for number in instance.trucks["type"].tolist()]
    moves = [
        it.per_duty_min * minutes + max(it.per_driven_m, it.per_flown_m) * metres for it in prices
    ]
    per_day = max(it.per_day for it in prices) / max(len(instance.jobs), 1)
    return Scale(minutes, metres, float(np.quantile(moves, 0.75)) or max(moves) or per_day or 1.0)


def _to_neighbours(instance: Instance) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Minutes and metres, by truck if there is one."""
    pairs = np.arange(len(instance.jobs))[:, None], instance.neighbours
    tables = min(instance.tables, key=lambda it: it.rules.stationary)
    if tables.rules.stationary:
        metres = tables.flights.length_m[pairs]
        return metres / tables.rules.drone_m_per_min, metres
    return tables.drive_min[pairs], tables.drive_m[pairs].astype(float)


def with_local_heat(instance: Instance) -> Instance:
    """Moves cost more where customers are far apart, so it has to be hotter there."""
    jobs, near = instance.jobs.copy(), instance.neighbours[:, :NEAR]
    drives = _to_neighbours(instance)[0][:, :NEAR]
    spacing = np.where(np.isfinite(drives), drives, 0.0).sum(axis=1)
    if spacing.any():
        spacing += spacing[near].mean(axis=1)
        jobs["heat"] = np.clip(spacing / spacing.mean(), 0.1, 10)
    return instance._replace(jobs=jobs)


def tuning_for(instance: Instance, run: Run) -> Tuning:
    rules = [instance.tables[number].rules for number in instance.trucks["type"].tolist()]
    drones = float(np.mean([it.drones for it in rules]))
    has_windows = bool(instance.jobs["window_count"].any())
    tuning = Tuning(
        drones=max(drones, 1.0),
        diversify_chance=min(DIVERSIFIED_JOBS / max(len(instance.jobs), 1), 0.5),
        keep_meeting_chance=0.6 * any(it.revisit for it in rules),
        ejection_chance=0.15 * has_windows,
        exchange_chance=0.06 * (len(rules) > 1),
        new_trip_chance=0.05 * any(it.may_reload for it in rules),
        sorting_chance=0.5 * any(min(it.capacity_kg, it.capacity_l) < np.inf for it in rules),
    )
    if any(it.stationary for it in rules):  # Their routes don't follow the map, as regions do.
        tuning = tuning._replace(whole_up_to_jobs=2 * tuning.whole_up_to_jobs)
    if instance.by_cost:
        return _for_cost(tuning, instance, run, drones)
    has_outliers = instance.jobs["heat"].max(initial=0.0) > OUTLIER_HEAT
    is_fleet = sum(not it.stationary for it in rules) > 1
    if has_outliers and is_fleet and len(instance.jobs) <= tuning.whole_up_to_jobs:
        tuning = tuning._replace(start_iterations_per_job=40)
    heat = _heat(tuning, instance, run, drones)
    return tuning._replace(hot=heat * tuning.hot, cold=heat * tuning.cold)


def seed_counts(instance: Instance, tuning: Tuning) -> NDArray[np.int64]:
    """[job]: how often to ruin round it. A few far customers decide most of a fleet's day."""
    extra = instance.jobs["heat"] // 2 if tuning.start_iterations_per_job else 0
    is_open = instance.jobs["by_truck"] | instance.jobs["by_drone"]
    return (1 + np.asarray(extra, np.int64)) * (is_open | ~is_open.any())


def _for_cost(tuning: Tuning, instance: Instance, run: Run, drones: float) -> Tuning:
    """The cost guides well by itself. Only a drone's time, which is scarce, needs a price."""
    hottest = 7.0 if instance.jobs["window_count"].any() else 3.0
    tuning = tuning._replace(
        string_per_route_chance=0.7,
        split_string_chance=0.3,
        strings=4,
        string_steps=10,
        empty_route_chance=0.02 * any(it.prices.per_day for it in instance.tables),
        ejection_chance=tuning.ejection_chance / 10,
        exchange_chance=2 * tuning.exchange_chance,
        sorting_chance=0.6,
        optimism_chance=0.3,
        drive_reach=np.inf,
        work_high=0.1 * (drones > 0),
        span_low=0.0,
        span_high=0.3,
        hot=min(
            max(_iterations(run) / len(instance.jobs) / COST_ITERATIONS_PER_HEAT, 1.5), hottest
        ),
        cold=0.04,
    )
    if drones:
        return tuning
    return tuning._replace(
        cluster_chance=0.15,
        reversal_chance=0.03,
        shift_chance=0.02,
        blink=0.01,
        neighbours=14,
        thorough_chance=0.02,
    )


def _iterations(run: Run) -> float:
    return (run.seconds or 0) * USUAL_ITERATIONS_PER_S if run.iterations is None else run.iterations


def _heat(tuning: Tuning, instance: Instance, run: Run, drones: float) -> float:
    """Large fleets and windows let routes change shape only when hot, which pays if there is time
    to cool. Drones loosen what windows tie."""
    jobs = len(instance.jobs)
    effort = _iterations(run)
    if jobs > tuning.whole_up_to_jobs:
        is_ample = len(instance.trucks) > 1 and effort >= FLEET_ITERATIONS_PER_JOB * jobs
        return FLEET_HEAT if is_ample else 1.0
    if effort < WINDOW_ITERATIONS_PER_JOB * jobs:
        return 1.0
    tied = min(np.mean(instance.jobs["window_count"] > 0) / HOTTEST_WINDOW_SHARE, 1.0)
    return 1.0 + WINDOW_HEAT * float(tied) / (1 + drones)


def first_weights(instance: Instance, scale: Scale) -> Weights:
    """Before any finish is known: a fleet's routes should grow evenly."""
    unserved = 1e6 * scale.minutes
    if instance.by_cost:
        return Weights(money=scale.minutes / scale.money, duty=1e-4, unserved=unserved)
    bend = (len(instance.trucks) - 1) / (scale.minutes * max(len(instance.jobs), 1)) / 4
    return Weights(finish=0.5, knee=0.0, bend=bend, late=LATE_WEIGHT, unserved=unserved)


def guiding(
    instance: Instance,
    tuning: Tuning,
    scale: Scale,
    best: Solution,
    current: Solution,
    progress: float,
) -> Weights:
    """A fleet is evened out gently at first, so that work passes from neighbour to neighbour."""
    weights = _common(instance, scale, best, progress)._replace(
        metres=1e-3 * scale.minutes / scale.metres
    )
    if instance.by_cost:
        return weights._replace(metres=weights.metres / 100)
    weights, finish = weights._replace(busy=BUSY_SHARE), best.score.objective
    if current.score.unserved < best.score.unserved:  # Serving more may take longer.
        finish = max(finish, current.score.objective)
    if len(instance.trucks) == 1:
        return weights._replace(finish=1 - BUSY_SHARE)
    share = tuning.hot_width * (tuning.cold_width / tuning.hot_width) ** progress
    floor = _last_opening(instance, finish)
    # If only the last trucks paid extra, the others would take on work until they were as late.
    above_mean = finish - float(np.maximum(current.finishes, floor).mean())
    width = max(share * finish, scale.minutes / 2, above_mean)
    last = max(tuning.fleet_last, tuning.last_per_truck * len(instance.trucks))
    return weights._replace(
        finish=tuning.fleet_finish, knee=finish - width, bend=last / 2 / width, floor=floor
    )


def sharpened(weights: Weights) -> Weights:
    """Nearer the true objective, by which a whole extra truck is worth a minute saved."""
    return weights._replace(finish=SHARP_SHARE * weights.finish, busy=SHARP_SHARE * weights.busy)


def _last_opening(instance: Instance, finish: float) -> float:
    """Of the shifts, first windows and ready times that lie within the day."""
    opens = np.concatenate(
        [instance.jobs["opens"], instance.jobs["ready"], instance.trucks["opens"]]
    )
    return float(opens[opens <= finish].max(initial=0.0))


def polishing(instance: Instance, scale: Scale, best: Solution) -> Weights:
    """Close to the true order: the objective, then time on duty, distance and hovering."""
    per_metre, unit = 1e-5 * scale.minutes / scale.metres, scale.minutes
    weights = _common(instance, scale, best, 1.0)._replace(duty=1e-2, metres=per_metre, hover=1e-6)
    if instance.by_cost:
        return weights._replace(duty=1e-4, metres=per_metre / 10)
    if len(instance.trucks) == 1:
        return weights._replace(finish=1.0)
    return weights._replace(finish=1e-3, knee=best.score.objective - unit / 2, bend=1 / unit)


def _common(instance: Instance, scale: Scale, best: Solution, progress: float) -> Weights:
    """Money is weighed in minutes, so that one range of temperatures serves both objectives."""
    money = scale.minutes / scale.money if instance.by_cost else 0.0
    objective = best.score.objective * (money or 1.0)
    unserved = 1e6 * max(scale.minutes, objective / 100, 1.0)
    late = 0.0 if instance.by_cost else LATE_WEIGHT
    has_trucks = not all(it.rules.stationary for it in instance.tables)
    hot, cold = DEPOT_DRONE_SHARES if has_trucks and not instance.by_cost else (1.0, 1.0)
    share = hot * (cold / hot) ** progress
    return Weights(money=money, late=late, unserved=unserved, depot_drone=share)
