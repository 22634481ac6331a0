"""An earlier plan, as far as it still fits the day."""

import numpy as np

from planner.model import Plan
from planner.modes.rooftop.day import NONE, Day, Ints
from planner.modes.rooftop.reading import sorties_of
from planner.modes.rooftop.search.assignment import Assignment, assignment_of
from planner.modes.rooftop.sorties import lone_sorties


def assignment_from(day: Day, plan: Plan) -> Assignment | None:
    """An earlier plan's sorties, if all of them can still be flown."""
    lone, drones = lone_sorties(day.instance), day.scenario.drone.count
    task_of = {job.id: number for number, task in enumerate(day.tasks) for job in task.jobs}
    days: list[Ints] = []
    earlier = list(zip(plan.vehicles, sorties_of(day.scenario, plan), strict=True))
    for depot in day.depots:
        own = [turns for drone, turns in earlier if drone.depot == depot.id][:drones]
        for turns in own + [[]] * (drones - len(own)):
            tasks = [{task_of[job] for job in jobs if job in task_of} for jobs in turns]
            sorties = [lone[list(together)].max(axis=0) for together in tasks if together]
            days.append(np.array(sorties, np.int64).reshape(-1, 2))
    assignment = assignment_of(day, days)
    for half in range(2):
        # Ties that changed since then can split a task, or bring it in twice.
        flown = assignment.slots[..., half][assignment.slots[..., half] != NONE]
        wanted = np.intersect1d(assignment.slots, lone[:, half])
        if not np.array_equal(np.sort(flown), wanted[wanted != NONE]):
            return None
    return assignment if np.isfinite(assignment.cost).all() else None
