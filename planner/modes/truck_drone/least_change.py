"""Fits an earlier plan to an edited day, and changes no more than it must."""

import numpy as np
from numpy.typing import NDArray

from planner.model import Plan
from planner.modes.run import Run
from planner.modes.truck_drone import warm_start
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.feasibility import Feasibility
from planner.modes.truck_drone.search.annealing import Batch
from planner.modes.truck_drone.search.cost import Weights, beats
from planner.modes.truck_drone.search.guidance import guiding, scale_of, tuning_for
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Solution, Worker
from planner.modes.truck_drone.steps import JOB, KIND, SERVE, TRUCK, Steps
from planner.modes.truck_drone.tables import ANY_TRUCK, Instance

ORDERS_TRIED, MOST_REORDERED = 4, 20
MOST_EJECTIONS, EJECTION_CANDIDATES = 3, 8
ROOM_ITERATIONS_PER_JOB, MOST_ROOM_ITERATIONS = 150, 600
_NO_HEAT = 1e-9


def repaired(day: Day, feasibility: Feasibility, earlier: Plan, run: Run) -> Steps:
    """A job that lost its place looks for another on its own vehicle first. Others move only to
    make room for a job that would be left out."""
    instance = day.instance
    repair = _Repair(instance, tuning_for(instance, run), warm_start.owners(day, earlier), run.seed)
    steps = warm_start.steps_from(day, earlier)
    solution = repair.free.evaluate(steps)
    lost = np.setdiff1d(*(it[it[:, KIND] == SERVE, JOB] for it in (steps, solution.steps)))
    solution = repair.free.evaluate(warm_start.without_meetings(day, solution.steps, lost.tolist()))

    given_up = {it.job for it in earlier.unserved}
    was_wanted = np.array([customer.id not in given_up for customer in day.customers])
    is_required = instance.jobs["priority"] > 0
    hopeless = feasibility.hopeless_jobs(solution.unserved.tolist())
    was_wanted[hopeless] = is_required[hopeless] = False
    solution = repair.inserted(solution, is_required)
    for job in solution.unserved[(is_required & was_wanted)[solution.unserved]][:MOST_EJECTIONS]:
        solution = repair.with_one_ejected(solution, int(job))
    solution = repair.with_room_made(solution, is_required & was_wanted)
    for job in solution.unserved[(was_wanted & ~is_required)[solution.unserved]]:
        fuller = repair.inserted(solution, instance.jobs["visit"] == job)
        solution = fuller if beats(fuller.score, solution.score) else solution
    return solution.steps


class _Repair:
    def __init__(
        self, instance: Instance, tuning: Tuning, owners: NDArray[np.int64], seed: int
    ) -> None:
        self._instance, self._tuning, self._seed = instance, tuning, seed
        self._scale, self._halt = scale_of(instance), np.zeros(1, bool)
        self._has_owner = owners != ANY_TRUCK
        jobs = instance.jobs.copy()
        jobs["truck"] = np.where(jobs["truck"] == ANY_TRUCK, owners, jobs["truck"])
        self.free = Worker(instance, tuning)
        self._loyal = Worker(instance._replace(jobs=jobs), tuning)
        """It offers each job only to the vehicle that had it."""

    def inserted(self, solution: Solution, wanted: NDArray[np.bool_]) -> Solution:
        for worker, jobs in ((self._loyal, wanted & self._has_owner), (self.free, wanted)):
            count, weights = int(jobs[solution.unserved].sum()), self._weights(solution)
            orders = ORDERS_TRIED if 1 < count <= MOST_REORDERED else min(count, 1)
            attempts = [
                worker.completed(solution.steps, weights, self._seed + order, self._halt, jobs)
                for order in range(orders)
            ]
            solution = min(attempts, key=lambda it: it.score, default=solution)
        return solution

    def with_one_ejected(self, solution: Solution, job: int) -> Solution:
        """The job takes the place of a neighbour, which then has to find another."""
        jobs, steps = self._instance.jobs, solution.steps
        served = steps[steps[:, KIND] == SERVE]
        served = served[
            (served[:, TRUCK] == jobs["truck"][job]) | (jobs["truck"][job] == ANY_TRUCK)
        ]
        near = self._instance.neighbours[job]
        candidates = [*near[np.isin(near, served[:, JOB])], *np.setdiff1d(served[:, JOB], near)]
        attempts, weights = [], self._weights(solution)
        for other in candidates[:EJECTION_CANDIDATES]:
            attempt = steps[(steps[:, KIND] != SERVE) | (steps[:, JOB] != other)]
            for visit in (job, jobs["visit"][other]):
                only = jobs["visit"] == visit
                fuller = self.free.completed(attempt, weights, self._seed, self._halt, only)
                attempt = fuller.steps
            attempts += [fuller] * (fuller.score.unserved < solution.score.unserved - 0.5)
        return min(attempts, key=lambda it: it.score, default=solution)

    def with_room_made(self, solution: Solution, wanted: NDArray[np.bool_]) -> Solution:
        """By ruin and recreate, which accepts nothing but a change that serves more."""
        for worker in (self._loyal, self.free):
            if not len(missing := solution.unserved[wanted[solution.unserved]]):
                break
            weights = self._weights(solution)
            iterations = min(ROOM_ITERATIONS_PER_JOB * len(missing), MOST_ROOM_ITERATIONS)
            heat, least_gain = (_NO_HEAT, _NO_HEAT), weights.unserved / 2
            batch = Batch(
                iterations, *heat, self._seed, missing, solution.score, self._halt, least_gain
            )
            if (steps := worker.search(solution.steps, weights, batch).best) is not None:
                solution = self.free.evaluate(steps)
        return solution

    def _weights(self, solution: Solution) -> Weights:
        return guiding(self._instance, self._tuning, self._scale, solution, solution, 1.0)
