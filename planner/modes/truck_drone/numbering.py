"""Of vehicles that are alike, those with the lowest numbers do the work."""

import numpy as np

from planner.modes.truck_drone.steps import TRUCK, Steps
from planner.modes.truck_drone.tables import Instance


def lowest_numbers_first(instance: Instance, steps: Steps) -> Steps:
    """Each idle truck takes over the last route of its group, unless a job is pinned to that."""
    groups, numbers = instance.trucks["group"], np.arange(len(instance.trucks))
    works = np.isin(numbers, steps[:, TRUCK])
    can_move = works & ~np.isin(numbers, instance.jobs["truck"])
    for idle in np.flatnonzero(~works):
        later = idle + np.flatnonzero((can_move & (groups == groups[idle]))[idle:])
        if len(later):
            numbers[later[-1]], can_move[later[-1]] = idle, False
    steps = steps.copy()
    steps[:, TRUCK] = numbers[steps[:, TRUCK]]
    return steps[np.argsort(steps[:, TRUCK], kind="stable")]
