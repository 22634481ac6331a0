"""Gives the chosen sorties to the depots' drones.

Only timed zones make the cost depend on the order. The search first steers clear of their
detours, and then ends the day early.
"""

import functools

import numpy as np

from planner.geo.projection import Floats
from planner.model import Plan
from planner.modes.rooftop.day import NONE, Day, Ints
from planner.modes.rooftop.schedule import objective_of, write_plan
from planner.modes.rooftop.search.assignment import (
    DRAWS_PER_STEP,
    SAME_COST,
    Assignment,
    anneal,
    assignment_of,
    deal,
    fly_day,
    sorties_in,
)
from planner.modes.rooftop.search.pairing import Choice
from planner.modes.rooftop.sorties import quickest_minutes
from planner.modes.rooftop.warm_start import assignment_from
from planner.modes.run import Run

COST_STEPS_PER_SORTIE = 4000
END_STEPS_PER_SORTIE = 600
FEWEST_STEPS = 20_000
# The first temperature, in mean sorties, and the share of it that is left at the end.
COST_HEAT = (0.05, 0.002)
END_HEAT = (0.3, 0.005)
SLOTS_PER_CALL = 50_000
COST_SHARE_OF_RUN = 0.75
EARLY_ENOUGH = 1.001


def compile_dispatch(day: Day) -> None:
    """Call before the clock starts."""
    instance, log, no_sorties = day.instance, np.zeros((3, 3)), np.empty((0, 2), np.int64)
    assignment = Assignment(np.full((1, 1, 2), NONE), np.zeros(1), np.zeros(1), 1)
    fly_day(instance, assignment, 0, log)
    quickest_minutes(instance, 0, no_sorties)
    deal(instance, 0, no_sorties, 1)
    anneal(instance, assignment, assignment, np.empty((0, DRAWS_PER_STEP)), 0.0, True, log)


def dealt(day: Day, choice: Choice) -> Assignment:
    """Longest first, each sortie to the drone that is free first."""
    instance, drones = day.instance, day.scenario.drone.count
    days: list[Ints] = []
    for depot in range(len(day.depots) if drones else 0):
        sorties = choice.sorties[choice.depots == depot]
        sorties = sorties[np.argsort(-quickest_minutes(instance, depot, sorties), kind="stable")]
        order, flown_by = deal(instance, depot, sorties, drones)
        days += [sorties[order[flown_by == drone]] for drone in range(drones)]
    return assignment_of(day, days)


def dispatch(day: Day, choice: Choice, run: Run) -> Plan:
    assignment = dealt(day, choice)
    if run.start_from is not None and (earlier := assignment_from(day, run.start_from)):
        assignment = min(earlier, assignment, key=_rank)
    if len(sorties_in(assignment.slots)):
        search = _Search(day, assignment, choice.bound, run)
        search.report()
        search.lower_cost()
        search.end_early()
        assignment = search.best
    return write_plan(day, assignment, choice.bound)


class _Search:
    def __init__(self, day: Day, assignment: Assignment, bound: float, run: Run) -> None:
        self.day, self.best, self.bound, self.run = day, assignment, bound, run
        self.sorties = len(sorties_in(assignment.slots))
        self.rng = np.random.default_rng(run.seed)
        self.steps = 0

    def lower_cost(self) -> None:
        mean_cost = self.best.cost.sum() / self.sorties
        assignment, planned = (
            self.best.copy(),
            max(COST_STEPS_PER_SORTIE * self.sorties, FEWEST_STEPS),
        )
        while self.best.cost.sum() > self.bound * (1 + SAME_COST) and not self.run.stop.is_set():
            done = max(self.steps / planned, self.run.fraction(self.steps) / COST_SHARE_OF_RUN)
            if done >= 1:
                break
            self._advance(
                assignment, COST_HEAT[0] * mean_cost * COST_HEAT[1] ** done, for_cost=True
            )

    def end_early(self) -> None:
        mean_min = self.best.end.sum() / self.sorties
        assignment, planned = (
            self.best.copy(),
            max(END_STEPS_PER_SORTIE * self.sorties, FEWEST_STEPS),
        )
        first_step, first_fraction = self.steps, self.run.fraction(self.steps)
        goal = EARLY_ENOUGH * _earliest_end(self.day, assignment)
        while self.best.end.max() > goal and not self.run.over(self.steps):
            spent = (self.run.fraction(self.steps) - first_fraction) / (1 - first_fraction)
            if (done := max((self.steps - first_step) / planned, spent)) >= 1:
                break
            self._advance(assignment, END_HEAT[0] * mean_min * END_HEAT[1] ** done, for_cost=False)

    def _advance(self, assignment: Assignment, heat: float, *, for_cost: bool) -> None:
        steps = min(max(SLOTS_PER_CALL // assignment.slots.shape[1], 10), 2000)
        if self.run.iterations is not None:
            steps = min(steps, self.run.iterations // 20 + 1, self.run.iterations - self.steps)
        draws = self.rng.random((steps, DRAWS_PER_STEP))
        anneal(self.day.instance, assignment, self.best, draws, heat, for_cost, np.zeros((3, 3)))
        self.steps += steps
        self.report()

    def report(self) -> None:
        build = functools.partial(write_plan, self.day, self.best.copy(), self.bound)
        self.run.report(objective_of(self.day, self.best), build, self.steps)


def _rank(assignment: Assignment) -> tuple[int, float, float]:
    """Costs that differ by rounding alone count as equal."""
    cost = float(f"{assignment.cost.sum():.11g}")
    return -int((assignment.slots != NONE).sum()), cost, assignment.end.max(initial=0.0)


def _earliest_end(day: Day, assignment: Assignment) -> float:
    """No order of these sorties, each at its depot, ends sooner."""
    drones, swap_min = assignment.drones_per_depot, day.instance.swap_min
    earliest = 0.0
    for depot in range(len(day.depots)):
        sorties = sorties_in(assignment.slots[depot * drones : (depot + 1) * drones])
        minutes: Floats = quickest_minutes(day.instance, depot, sorties)
        # A drone's first flight needs no swap.
        earliest = max(earliest, minutes.max(initial=minutes.sum() / drones) - swap_min)
    return earliest
