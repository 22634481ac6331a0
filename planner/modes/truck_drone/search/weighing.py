"""Sets the search's weights and temperatures to the scale of the day."""

import numpy as np

from planner.modes.run import Run
from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search.cost import Weights
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Solution

NEAR = 8
BUSY_SHARE = 0.3
"""Of the cost goes to the time at work, which still guides when a late window fixes the finish."""
USUAL_STEPS_PER_S = 40_000
FLEET_HEAT, FLEET_STEPS_PER_JOB = 2.7, 800
WINDOW_HEAT, WINDOW_STEPS_PER_JOB, HOTTEST_WINDOW_SHARE = 4.0, 300, 0.3


def unit_min(problem: Problem) -> float:
    """The mean drive to a second-nearest neighbour: the size of a typical move's gain."""
    jobs, neighbours = np.arange(len(problem.jobs)), problem.neighbours
    # Parcels may share an address, so look further where the nearest are no drive away.
    for rank in range(
        min(1, neighbours.shape[1] - 1), neighbours.shape[1] if len(jobs) > 1 else -1
    ):
        drives = problem.drive_min[jobs, neighbours[:, rank]]
        drives = drives[np.isfinite(drives)]
        if np.count_nonzero(drives) > len(drives) / 2:
            return float(drives.mean())
    return 1.0


def with_local_heat(problem: Problem) -> Problem:
    """Moves cost more where customers are far apart, so it has to be hotter there."""
    jobs, near = problem.jobs.copy(), problem.neighbours[:, :NEAR]
    drives = problem.drive_min[np.arange(len(jobs))[:, None], near]
    spacing = np.where(np.isfinite(drives), drives, 0.0).sum(axis=1)
    if spacing.any():
        spacing += spacing[near].mean(axis=1)
        jobs["heat"] = np.clip(spacing / spacing.mean(), 0.1, 10)
    return problem._replace(jobs=jobs)


def heated(tuning: Tuning, problem: Problem, run: Run) -> Tuning:
    """Large fleets and windows let routes change shape only when hot, which pays if there is time
    to cool. Drones loosen what windows tie."""
    jobs, heat = len(problem.jobs), 1.0
    steps = (run.seconds or 0) * USUAL_STEPS_PER_S if run.iterations is None else run.iterations
    if jobs > tuning.whole_up_to_jobs:
        if len(problem.trucks) > 1 and steps >= FLEET_STEPS_PER_JOB * jobs:
            heat = FLEET_HEAT
    elif steps >= WINDOW_STEPS_PER_JOB * jobs:
        tied = min(np.mean(problem.jobs["window_count"] > 0) / HOTTEST_WINDOW_SHARE, 1.0)
        heat += WINDOW_HEAT * float(tied) / (1 + problem.rules.drones)
    return tuning._replace(hot=heat * tuning.hot, cold=heat * tuning.cold)


def first_weights(problem: Problem, unit: float) -> Weights:
    """Before any finish is known: a fleet's routes should grow evenly."""
    bend = (len(problem.trucks) - 1) / (unit * max(len(problem.jobs), 1)) / 4
    return Weights(0.5, 0.0, bend, 0.0, 0.0, 0.0, 0.0)


def guiding(
    problem: Problem,
    tuning: Tuning,
    unit: float,
    best: Solution,
    current: Solution,
    progress: float,
) -> Weights:
    """A fleet is evened out gently at first, so that work passes from neighbour to neighbour."""
    finish, per_metre = best.score.finish, 1e-3 / problem.rules.truck_m_per_min
    unserved = _unserved(unit, best)
    if len(problem.trucks) == 1:
        return Weights(1 - BUSY_SHARE, np.inf, 0.0, BUSY_SHARE, 0.0, per_metre, unserved)
    share = tuning.hot_width * (tuning.cold_width / tuning.hot_width) ** progress
    floor = _last_opening(problem, finish)
    # Were only the last trucks pressed, the others would pool their work up to the same finish.
    above_mean = finish - float(np.maximum(current.finishes, floor).mean())
    width = max(share * finish, unit / 2, above_mean)
    last = max(tuning.fleet_last, tuning.last_per_truck * len(problem.trucks))
    knee, bend = finish - width, last / 2 / width
    return Weights(tuning.fleet_finish, knee, bend, BUSY_SHARE, 0.0, per_metre, unserved, floor)


def _last_opening(problem: Problem, finish: float) -> float:
    """Of the shifts and first windows that open within the day."""
    first_windows = problem.jobs["first_window"][problem.jobs["window_count"] > 0]
    opens = np.concatenate([problem.windows[first_windows, 0], problem.trucks["opens"]])
    return float(opens[opens <= finish].max(initial=0.0))


def polishing(problem: Problem, unit: float, best: Solution) -> Weights:
    """Close to the true order: the last finish, then time on duty, then distance."""
    per_metre, unserved = 1e-5 / problem.rules.truck_m_per_min, _unserved(unit, best)
    if len(problem.trucks) == 1:
        return Weights(1.0, np.inf, 0.0, 0.0, 1e-2, per_metre, unserved)
    return Weights(1e-3, best.score.finish - unit / 2, 1 / unit, 0.0, 1e-2, per_metre, unserved)


def _unserved(unit: float, best: Solution) -> float:
    return 1e6 * max(unit, best.score.finish / 100, 1.0)
