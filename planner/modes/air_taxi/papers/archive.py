"""What the paper's two methods share: the decoder, and the best solution so far."""

import functools

import numpy as np

from planner.model import Plan, Scenario
from planner.modes.air_taxi.arrays import NONE, Ints
from planner.modes.air_taxi.day import prepare
from planner.modes.air_taxi.links import build_links
from planner.modes.air_taxi.rules import assign
from planner.modes.air_taxi.schedule import compile_schedule, write_plan
from planner.modes.run import Run


class Archive:
    def __init__(self, scenario: Scenario, run: Run) -> None:
        self.day = prepare(scenario)
        self._run, self._depot_of = run, self.day.depot_of
        self.trips, self.taxis = len(self.day.requests), len(self._depot_of)
        self._build = functools.partial(write_plan, self.day, build_links(self.day.instance))
        self._taken_by, self.minutes = np.full(self.trips, NONE), 0.0
        compile_schedule(self.day)

    def evaluate(self, trips: Ints, taxis: Ints, iterations_done: int) -> float:
        """The passenger minutes, if each trip in turn joins the end of its taxi's day."""
        taken_by = assign(self.day.instance, self._depot_of, trips, taxis)
        minutes = self.day.minutes(taken_by)
        if minutes > self.minutes + 1e-9:
            self._taken_by, self.minutes = taken_by, minutes
        build = functools.partial(self._build, self._taken_by, None)
        self._run.report(self.minutes, build, iterations_done)
        return minutes

    def plan(self) -> Plan:
        return self._build(self._taken_by, None)
