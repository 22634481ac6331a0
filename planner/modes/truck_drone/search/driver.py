"""The order of the search: a first plan, the last jobs, cycles of annealing, and a polish."""

import dataclasses
import threading
from functools import partial

import numpy as np

from planner.modes.truck_drone.search import first_plan
from planner.modes.truck_drone.search.annealer import GREEDY, Annealer
from planner.modes.truck_drone.search.annealing import Batch
from planner.modes.truck_drone.search.cost import Weights, beats
from planner.modes.truck_drone.search.freezing import freeze
from planner.modes.truck_drone.search.guidance import polishing
from planner.modes.truck_drone.search.penalties import with_soft_windows
from planner.modes.truck_drone.search.recreate import complete
from planner.modes.truck_drone.search.reference import by_reference
from planner.modes.truck_drone.search.tour import BREADTH, short_tour
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Solution, Worker
from planner.modes.truck_drone.steps import Steps, as_steps
from planner.modes.truck_drone.tables import Instance

POLISH_SHARE = 0.04
STALE_CYCLES = 100
STARTS_SHARE, STALE_STARTS = 0.55, 20
FEW_JOBS, FEW_SHARE = 5, 0.1
FITTING_ITERATIONS_PER_JOB, FITTING_SHARE, SOFT_WINDOWS_SHARE = 50, 0.1, 0.3
PACKING_HEAT, PACKING_ITERATIONS_PER_JOB, PACKING_SHARE, MOST_PACKINGS = (10.0, 1.0), 500, 0.3, 20

_compiled = threading.Event()


def compile_search(instance: Instance) -> None:
    """Calls each compiled entry once, with nothing to do, so that no search waits for it."""
    if not _compiled.is_set():
        compile_annealing(instance)
        compile_insertion(instance)
        _compiled.set()


def compile_annealing(instance: Instance) -> None:
    """This and `compile_insertion` share little, so `precompile` runs them side by side."""
    worker, none, jobs = Worker(instance, Tuning()), as_steps([]), np.zeros(0, np.int32)
    score = worker.evaluate(none).score
    worker.search(none, Weights(), Batch(1, 1.0, 1.0, 0, jobs, score, np.ones(1, bool)))


def compile_insertion(instance: Instance) -> None:
    worker, none, jobs = Worker(instance, Tuning()), as_steps([]), np.zeros(0, np.int32)
    complete(worker.instance, worker.state, by_reference(Weights()), worker.tuning, jobs, False)
    score, idle = worker.evaluate(none).score, np.zeros(len(instance.trucks), bool)
    freeze(worker.instance, worker.state, none, np.zeros(0, bool), idle, jobs)
    beats(score, score)
    worker.cost(Weights())
    short_tour(np.ones((BREADTH + 2, BREADTH + 2)), 0, 0, np.ones(1, bool))


def search(annealer: Annealer, start: Steps | None, afresh: bool) -> Solution:
    """Searches on from `start`, which may break rules. If `afresh`, that is only a fallback."""
    worker, threads, run = annealer.workers[0], annealer.threads, annealer.run
    plans = first_plan.from_scratch(worker, annealer.xy, run, threads) if afresh else []
    if start is not None:
        plans.append(first_plan.from_steps(worker, start, threads))
    annealer.best, annealer.reserve = plans[0], min(plans, key=lambda solution: solution.score)
    annealer.report()
    if len(annealer.best.steps) or len(annealer.best.unserved):
        _fit_in_last_jobs(annealer)
        _anneal_in_cycles(annealer, warm=not afresh)
        _polish(annealer)
    if len(annealer.best.unserved) and not run.stop.is_set():
        annealer.offer(annealer.completed(annealer.best.steps))
    annealer.offer(annealer.reserve)
    return annealer.best


def _fit_in_last_jobs(annealer: Annealer) -> None:
    """Where a few jobs stay out, serving them comes before all else, for part of the effort."""
    chains, jobs = annealer.copies_of_best(), len(annealer.instance.jobs)
    if _misses_few(annealer):
        iterations = FITTING_ITERATIONS_PER_JOB * jobs
        _improves(annealer, chains, annealer.tuning.hot, iterations, FITTING_SHARE)
    if _misses_few(annealer) and annealer.instance.jobs["window_count"].any():
        _fit_into_windows(annealer)
    # Full trucks are only repacked when it is too hot for the routes' lengths to matter.
    until = annealer.run.fraction(annealer.iterations_done) + PACKING_SHARE
    for _ in range(MOST_PACKINGS if annealer.penalties.is_limited else 0):
        if _misses_few(annealer):
            iterations = PACKING_ITERATIONS_PER_JOB * jobs
            annealer.cycle(chains, PACKING_HEAT, iterations, min(until, 1.0), annealer.guide)


def _misses_few(annealer: Annealer) -> bool:
    jobs = annealer.instance.jobs
    missing = np.count_nonzero(jobs["priority"][annealer.best.unserved])
    is_few = 0 < missing <= max(FEW_JOBS, FEW_SHARE * len(jobs))
    return bool(is_few and not annealer.cannot_carry_all and not annealer.past(1.0))


def _fit_into_windows(annealer: Annealer) -> None:
    """Serves all jobs under soft windows, and anneals the lateness away.

    With hard windows, the search can't see that a plan comes close to fitting one more job.
    """
    worker, run, done = annealer.workers[0], annealer.run, annealer.iterations_done

    def serves_all(solution: Solution) -> bool:
        return not solution.score.unserved and not worker.evaluate(solution.steps).dropped

    brief = dataclasses.replace(
        run,
        seconds=run.seconds and SOFT_WINDOWS_SHARE * run.seconds_left,
        iterations=run.iterations and int(SOFT_WINDOWS_SHARE * run.iterations),
    )
    soft = Annealer(
        with_soft_windows(annealer.instance, annealer.scale),
        annealer.xy,
        brief,
        annealer.pool,
        on_round=lambda _, more: annealer.on_round(annealer.best, done + more),
        suffices=serves_all,
    )
    soft.best = soft.completed(annealer.best.steps)
    _anneal_in_cycles(soft, warm=False)
    annealer.iterations_done += soft.iterations_done
    annealer.offer(annealer.completed(soft.best.steps))


def _anneal_in_cycles(annealer: Annealer, warm: bool) -> None:
    """One cycle fills the time, unless the day is small enough to be searched again."""
    tuning, jobs, until = annealer.tuning, len(annealer.instance.jobs), 1 - POLISH_SHARE
    iterations = int(tuning.cycle_iterations_per_job_cubed * max(jobs, 6) ** 3)
    chains = annealer.copies_of_best()
    if warm:
        brief, heat = (
            min(iterations, tuning.warm_iterations_per_job * jobs),
            (tuning.warm, tuning.cold),
        )
        annealer.cycle(chains, heat, brief, until, lambda now, _: annealer.guide(now))
    # Which trucks go to far customers is settled early, so several brief starts compete.
    if brief := min(tuning.start_iterations_per_job * jobs, iterations):
        stale = 0
        while stale < STALE_STARTS and not annealer.past(STARTS_SHARE):
            stale = 0 if _improves(annealer, chains, tuning.start_hot, brief, until) else stale + 1
            chains = [annealer.completed(as_steps([])) for _ in chains]
        chains = annealer.copies_of_best()
    stale = 0
    while stale < STALE_CYCLES and not annealer.past(until):
        improved = _improves(annealer, chains, tuning.hot, iterations, until, sharp=stale % 2 == 1)
        stale = 0 if improved else stale + 1
        if not annealer.is_large and not annealer.past(until):
            chains = [annealer.completed(as_steps([])) for _ in chains]


def _improves(
    annealer: Annealer,
    chains: list[Solution],
    hot: float,
    iterations: int,
    until: float,
    sharp: bool = False,
) -> bool:
    before, heat = annealer.best, (hot, annealer.tuning.cold)
    annealer.cycle(chains, heat, iterations, until, partial(annealer.guide, sharp=sharp))
    return annealer.best is not before


def _polish(annealer: Annealer) -> None:
    """Spends what is left on the ties: time on duty, distance and hovering."""

    def weights(*_: object) -> Weights:
        return polishing(annealer.instance, annealer.scale, annealer.best)

    iterations = annealer.tuning.polish_iterations_per_job * len(annealer.instance.jobs)
    annealer.cycle(annealer.copies_of_best(), GREEDY, iterations, 1.0, weights)
