"""One run of a paper's method: it keeps the best solution that obeys the scenario's rules."""

import functools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from planner.model import Plan, Scenario
from planner.modes.run import Run
from planner.modes.truck_drone.day import Day, prepare
from planner.modes.truck_drone.papers.layout import NO_PLACE, SortiePositions, steps_of
from planner.modes.truck_drone.papers.scope import Abilities, scope_of, unused_parts
from planner.modes.truck_drone.schedule import write_plan
from planner.modes.truck_drone.search.tuning import Tuning
from planner.modes.truck_drone.search.worker import Worker
from planner.modes.truck_drone.steps import JOB, Steps


class Timed(NamedTuple):
    """A solution under the scenario's rules: jobs that would break one are left out."""

    unserved: int
    finish: float
    day: Day
    steps: Steps


class Attempt:
    """The papers' models know fewer rules than a scenario has, so the engine's timing (and nothing
    of its search) has the last word on each solution."""

    def __init__(self, scenario: Scenario, run: Run, abilities: Abilities) -> None:
        self.day, self.run = prepare(scenario), run
        self.scope = scope_of(self.day, abilities)
        self.notes = list(unused_parts(self.day, abilities, self.scope))
        self._timed_day, self._timer = self.day, Worker(self.day.instance, Tuning())
        self.start = self._timed([], ())
        self._own: Timed | None = None
        self._offered = False

    @property
    def best(self) -> Timed:
        """The method's own plan may be slower than its start, but must not serve fewer."""
        own = self._own
        return own if own is not None and own.unserved <= self.start.unserved else self.start

    def start_with(self, tour: Iterable[int]) -> None:
        self.start = self._timed(list(tour), ())
        self.report(0)

    def offer(self, points: Sequence[int], sorties: Sequence[SortiePositions] = ()) -> None:
        """The points are places of `day` as it is now."""
        self._offered = True
        ends = [points[end] for sortie in sorties for end in (sortie.launch, sortie.recovery)]
        if NO_PLACE in ends or not self.day.tables.places["can_launch"][ends].all():
            return
        timed = self._timed(points, sorties)
        if self._own is None or timed[:2] < self._own[:2]:
            self._own = timed

    def report(self, iterations_done: int) -> None:
        best = self.best
        self.run.report(best.finish, functools.partial(_written, best, self.notes), iterations_done)

    def plan(self, why_none: str = "The search ended before it had a plan of its own") -> Plan:
        best, notes = self.best, self.notes
        if best is self.start and self.scope.jobs:
            why = "Every plan of this method broke a rule" if self._offered else why_none
            notes = [*notes, f"{why}, so this is its starting plan: a tour by the truck alone."]
        if len(set(best.steps[:, JOB].tolist())) < len(self.scope.jobs):
            notes = [*notes, "This method could not fit every customer in. Auto may serve more."]
        return _written(best, notes)

    def _timed(self, points: Sequence[int], sorties: Iterable[SortiePositions]) -> Timed:
        if self._timed_day is not self.day:
            self._timed_day, self._timer = self.day, Worker(self.day.instance, Tuning())
        steps = steps_of(self.scope.truck, len(self.day.tables.jobs), points, sorties)
        solution = self._timer.evaluate(steps)
        return Timed(len(solution.unserved), solution.score.objective, self.day, solution.steps)


def _written(timed: Timed, notes: list[str]) -> Plan:
    return write_plan(timed.day, timed.steps).model_copy(update={"notes": tuple(notes)})
