"""The solution that the search starts from."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from planner.modes.run import Run
from planner.modes.truck_drone.problem import Problem
from planner.modes.truck_drone.search import first_routes
from planner.modes.truck_drone.search.annealing import Spell
from planner.modes.truck_drone.search.threads import Threads
from planner.modes.truck_drone.search.weighing import first_weights, guiding, unit_min
from planner.modes.truck_drone.search.worker import Solution, Worker
from planner.modes.truck_drone.steps import JOB, Steps, as_steps

KICKS_PER_SECOND, ITERATIONS_PER_KICK, MOST_KICKS_PER_JOB = 500, 200, 20
WINDOW_MARGINS = 0.5, 0.25, 0.1
MENDING_SPELLS, MENDING_STEPS, MOST_MENDED = 10, 50, 100


def from_steps(worker: Worker, steps: Steps, threads: Threads) -> Solution:
    """Inserts the missing jobs, and makes room for those that find none."""
    if (light := _without_surplus(worker)) is not worker:
        jobs = light.problem.jobs[steps[:, JOB]]
        weights = first_weights(worker.problem, unit_min(worker.problem))
        kept = steps[jobs["by_truck"] | jobs["by_drone"]]
        steps = light.completed(kept, weights, threads.seed(), None).steps
    [plan] = threads.run([partial(_mended, worker, steps, threads.seed(), threads.halt)])
    return plan


def from_scratch(
    worker: Worker, xy: NDArray[np.float64], run: Run, threads: Threads
) -> list[Solution]:
    """One or two solutions, the most promising first."""
    problem, light = worker.problem, _without_surplus(worker)
    tours = _tours(light.problem, xy, run, threads)
    plans = [from_steps(worker, _with_slack(light, tours, threads.seed()), threads)]
    is_small = len(problem.jobs) <= worker.tuning.whole_up_to_jobs
    worth_another = is_small or (len(plans[0].unserved) and not threads.halt[0])
    if len(problem.windows) and len(tours) and worth_another:
        plans.append(from_steps(worker, as_steps([]), threads))  # The windows choose first.
    return sorted(plans, key=partial(_promise, problem))


def _without_surplus(worker: Worker) -> Worker:
    """Where the trucks can't carry everything, most jobs are served by leaving the heaviest."""
    problem, jobs = worker.problem, worker.problem.jobs.copy()
    weights_kg = np.where(jobs["by_truck"] | jobs["by_drone"], jobs["weight_kg"], 0.0)
    order = np.argsort(weights_kg, kind="stable")
    room_kg = problem.rules.capacity_kg * len(problem.trucks)
    surplus = order[np.cumsum(weights_kg[order]) > room_kg + 1e-9]
    if not len(surplus):
        return worker
    jobs["by_truck"][surplus] = jobs["by_drone"][surplus] = False
    return Worker(problem._replace(jobs=jobs), worker.tuning)


def _tours(problem: Problem, xy: NDArray[np.float64], run: Run, threads: Threads) -> Steps:
    if run.iterations is None:
        kicks = (run.seconds or 0) * KICKS_PER_SECOND
    else:
        kicks = run.iterations / ITERATIONS_PER_KICK
    per_job = min(kicks / len(problem.jobs), MOST_KICKS_PER_JOB)
    tours = threads.run(
        partial(
            first_routes.toured,
            *(problem, truck, jobs, int(len(jobs) * per_job), threads.seed(), threads.halt),
        )
        for truck, jobs in enumerate(first_routes.share_out(problem, xy))
    )
    return np.concatenate(tours)


def _with_slack(worker: Worker, steps: Steps, seed: int) -> Steps:
    """Adds the jobs that can be served well before their windows close.

    A job that is served at the last moment would shut its route to all that comes before it.
    """
    problem = worker.problem
    weights, (opens, closes) = first_weights(problem, unit_min(problem)), problem.windows.T
    width = np.where(np.isfinite(closes), closes - opens, 0.0)
    for margin in WINDOW_MARGINS if len(steps) and len(width) else ():
        windows = np.column_stack([opens, closes - margin * width])
        hurried = Worker(problem._replace(windows=windows), worker.tuning)
        steps = hurried.completed(steps, weights, seed, None).steps
    return steps


def _mended(worker: Worker, steps: Steps, seed: int, halt: NDArray[np.bool_]) -> Solution:
    problem, unit = worker.problem, unit_min(worker.problem)
    plan = worker.completed(steps, first_weights(problem, unit), seed, halt)
    heat = unit * worker.tuning.warm
    for attempt in range(MENDING_SPELLS):
        if halt[0] or not 0 < len(plan.unserved) <= MOST_MENDED:
            break
        weights = guiding(problem, worker.tuning, unit, plan, plan, 0.0)
        spell = Spell(MENDING_STEPS, heat, heat, seed + attempt, plan.unserved, plan.score, halt)
        if (better := worker.search(plan.steps, weights, spell)[1]) is not None:
            plan = worker.evaluate(better)
    return plan


def _promise(problem: Problem, plan: Solution) -> tuple[float, float]:
    """The search finds room for a few jobs sooner than it untangles routes."""
    share_unserved = plan.score.unserved / len(problem.jobs)
    return share_unserved // 0.05, plan.score.finish * (1 + 10 * share_unserved)
