"""The solution that the search starts from."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from planner.modes.run import Run
from planner.modes.truck_drone.search import first_routes
from planner.modes.truck_drone.search.annealing import Batch
from planner.modes.truck_drone.search.guidance import first_weights, guiding, scale_of
from planner.modes.truck_drone.search.threads import Threads
from planner.modes.truck_drone.search.worker import Solution, Worker
from planner.modes.truck_drone.steps import JOB, TRUCK, Steps, as_steps
from planner.modes.truck_drone.tables import Instance, VehicleTables

KICKS_PER_SECOND, ITERATIONS_PER_KICK, MOST_KICKS_PER_JOB = 500, 200, 20
WINDOW_MARGINS = 0.5, 0.25, 0.1
MENDING_BATCHES, MENDING_ITERATIONS, MOST_MENDED = 10, 50, 100


def from_steps(worker: Worker, steps: Steps, threads: Threads) -> Solution:
    """Inserts the missing jobs, and makes room for those that find none."""
    if (light := _without_surplus(worker)) is not worker:
        jobs = light.instance.jobs[steps[:, JOB]]
        weights = first_weights(worker.instance, scale_of(worker.instance))
        kept = steps[jobs["by_truck"] | jobs["by_drone"]]
        steps = light.completed(kept, weights, threads.seed(), None).steps
    [plan] = threads.run([partial(_mended, worker, steps, threads.seed(), threads.halt)])
    return plan


def from_scratch(
    worker: Worker, xy: NDArray[np.float64], run: Run, threads: Threads
) -> list[Solution]:
    """One or two solutions, the most promising first."""
    instance, light, plans = worker.instance, _without_surplus(worker), []
    drivers = np.flatnonzero([not tables.rules.stationary for tables in _by_truck(instance)])
    if instance.by_cost:  # Insertion alone shows how many trucks will do.
        plans.append(from_steps(worker, as_steps([]), threads))
        drivers = np.intersect1d(drivers, plans[0].steps[:, TRUCK])
    tours = _tours(light.instance, drivers, xy, run, threads)
    if len(tours) or not plans:
        plans.append(from_steps(worker, _with_slack(light, tours, threads.seed()), threads))
    is_small = len(instance.jobs) <= worker.tuning.whole_up_to_jobs
    worth_another = is_small or (len(plans[0].unserved) and not threads.halt[0])
    is_tied = instance.jobs["window_count"].any() or instance.tables[0].rules.has_locks
    if len(plans) == 1 and is_tied and len(tours) and worth_another:
        plans.append(from_steps(worker, as_steps([]), threads))  # Windows and locks choose first.
    return sorted(plans, key=partial(_promise, instance))


def _by_truck(instance: Instance) -> list[VehicleTables]:
    return [instance.tables[number] for number in instance.trucks["type"].tolist()]


def surplus(instance: Instance) -> NDArray[np.int64]:
    """Where the trucks can't carry everything, the jobs that weigh most for their priority."""
    jobs = instance.jobs
    room_kg = sum(
        np.inf if it.rules.may_reload else it.rules.capacity_kg for it in _by_truck(instance)
    )
    required = np.flatnonzero((jobs["by_truck"] | jobs["by_drone"]) & (jobs["priority"] > 0))
    weights_kg = jobs["weight_kg"][required]
    order = np.argsort(weights_kg / jobs["priority"][required], kind="stable")
    return required[order[np.cumsum(weights_kg[order]) > room_kg + 1e-9]]


def _without_surplus(worker: Worker) -> Worker:
    instance, jobs = worker.instance, worker.instance.jobs.copy()
    if not len(too_much := surplus(instance)):
        return worker
    left = np.isin(jobs["visit"], jobs["visit"][too_much])
    jobs["by_truck"][left] = jobs["by_drone"][left] = False
    return Worker(instance._replace(jobs=jobs), worker.tuning)


def _tours(
    instance: Instance,
    drivers: NDArray[np.int64],
    xy: NDArray[np.float64],
    run: Run,
    threads: Threads,
) -> Steps:
    if not len(drivers):
        return as_steps([])
    if run.iterations is None:
        kicks = (run.seconds or 0) * KICKS_PER_SECOND
    else:
        kicks = run.iterations / ITERATIONS_PER_KICK
    per_job = min(kicks / len(instance.jobs), MOST_KICKS_PER_JOB)
    tours = threads.run(
        partial(
            first_routes.toured,
            *(instance, truck, jobs, int(len(jobs) * per_job), threads.seed(), threads.halt),
        )
        for truck, jobs in first_routes.share_out(instance, xy, drivers).items()
    )
    return np.concatenate(tours)


def _with_slack(worker: Worker, steps: Steps, seed: int) -> Steps:
    """Adds the jobs that can be served well before their windows close.

    A job that is served at the last moment would shut its route to all that comes before it.
    """
    instance = worker.instance
    weights = first_weights(instance, scale_of(instance))
    for margin in WINDOW_MARGINS if len(steps) and instance.jobs["window_count"].any() else ():
        tables = [_hurried(it, margin) for it in instance.tables]
        hurried = Worker(instance._replace(tables=tables), worker.tuning)
        steps = hurried.completed(steps, weights, seed, None).steps
    return steps


def _hurried(tables: VehicleTables, margin: float) -> VehicleTables:
    jobs, opens = tables.jobs.copy(), tables.windows[:, 0]
    closes = tables.window_due - margin * (tables.window_due - opens)
    last_row = np.where(
        jobs["window_count"] > 0, jobs["first_window"] + jobs["window_count"] - 1, -1
    )
    jobs["closes"] = np.append(closes, np.inf)[last_row]
    return tables._replace(jobs=jobs, windows=np.column_stack([opens, closes]))


def _mended(worker: Worker, steps: Steps, seed: int, halt: NDArray[np.bool_]) -> Solution:
    instance, scale = worker.instance, scale_of(worker.instance)
    plan = worker.completed(steps, first_weights(instance, scale), seed, halt)
    heat = scale.minutes * worker.tuning.warm
    for attempt in range(MENDING_BATCHES):
        if halt[0] or not 0 < len(plan.unserved) <= MOST_MENDED:
            break
        weights = guiding(instance, worker.tuning, scale, plan, plan, 0.0)
        batch = Batch(
            MENDING_ITERATIONS, heat, heat, seed + attempt, plan.unserved, plan.score, halt
        )
        if (better := worker.search(plan.steps, weights, batch).best) is not None:
            plan = worker.evaluate(better)
    return plan


def _promise(instance: Instance, plan: Solution) -> tuple[float, float]:
    """The search finds room for a few jobs sooner than it untangles routes."""
    share_unserved = plan.score.unserved / max(instance.jobs["priority"].sum(), 1)
    return share_unserved // 0.05, (plan.score.objective + plan.score.late_min) * (
        1 + 10 * share_unserved
    )
