"""The `exact` method: the heuristic finds a plan, and a search of all others proves or beats it."""

import dataclasses
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planner.model import InputError, Plan, Scenario, resolve_fleet
from planner.modes.figures import served_without_flight
from planner.modes.run import Run
from planner.modes.truck_drone import halts, heuristic
from planner.modes.truck_drone.day import Day, prepare
from planner.modes.truck_drone.exact import expansion
from planner.modes.truck_drone.exact.labels import MOST_BYTES, NONE, Labels, new_labels
from planner.modes.truck_drone.exact.space import Space, space_of
from planner.modes.truck_drone.exact.writing import plan_of
from planner.modes.truck_drone.schedule import write_plan
from planner.modes.truck_drone.search.driver import compile_search

MOST_CUSTOMERS, MOST_SITES, MOST_TRUCKS = 16, 30, 6
LABELS_PER_ITERATION = 100
AUTO_ITERATIONS_PER_CUSTOMER = 1500
_AUTO_SHARE = 0.15
_MOST_TIMETABLE_CHOICES = 5e6
_ITERATIONS_PER_CALL = 20
_BRIEF_S, _BRIEF_ITERATIONS = 0.1, 200
_PROVEN_WITHIN_MIN = 1e-4

_UNFINISHED = "The proof was not finished. This is the best plan found."
_OUT_OF_MEMORY = "The proof needs more memory than it may take. This is the best plan found."
_NOT_REALISED = (
    "The search saw a sequence of steps that might be better, but could not make it a plan that "
    "keeps every rule. This is the best plan found."
)


def solve(scenario: Scenario, run: Run) -> Plan:
    _refuse(_too_large(scenario))
    if not scenario.sites_of("customer"):
        return write_plan(*heuristic.search(scenario, run)[0])
    day = prepare(scenario)
    if scenario.truck.halts_per_leg and scenario.drone.count:
        day = _with_all_halts(day)
    _refuse(_too_intricate(day))
    proof = _Proof(day, space_of(day), run)
    compile_search(day.instance)
    run.start_clock()
    return proof.solve()


def serve_more(day: Day, plan: Plan, hopeless: int, run: Run) -> Plan:
    """A brief search for a plan with fewer unserved, of whom `hopeless` can't be served at all."""
    if _too_large(day.scenario):
        return plan
    day = _with_all_halts(day) if day.tables.rules.halts_per_leg else day
    if _too_intricate(day):
        return plan
    seconds = None if run.seconds is None else max(run.seconds_left, _BRIEF_S)
    brief = Run(seconds, _BRIEF_ITERATIONS, stop=run.stop)
    proof = _Proof(day, space_of(day), brief)
    brief.start_clock()
    return proof.serve_more(plan, hopeless)


class _Level(NamedTuple):
    """What a plan gives up. It ranks before the finish, and a bound holds only within it."""

    unserved: int
    flightless: int
    """Sorties with no flight: the last resort for a customer whom only a drone may serve."""

    @classmethod
    def of(cls, plan: Plan) -> "_Level":
        return cls(len(plan.unserved), len(served_without_flight(plan)))


class _Proof:
    def __init__(self, day: Day, space: Space, run: Run) -> None:
        self._day, self._space, self._run = day, space, run
        self._drones = min(space.rules.drones, int(space.jobs["by_drone"].sum()))
        self._drone_only = int((space.jobs["by_drone"] & ~space.jobs["drivable"]).sum())
        self._iterations = 0
        idle = new_labels(self._drones, 0.0, 2**14)
        expansion.begin(space, idle, 0, 0)  # These compile.
        expansion.search(space, idle, 0)

    def solve(self) -> Plan:
        """Gives up a little more each time that no plan can do with less."""
        plan = self._by_heuristic(self._run.start_from)
        own = _Level.of(plan)
        for level in self._better_levels(plan, 0):
            if outcome := self._attempt(plan, level, math.inf):
                return outcome
        outcome = self._attempt(plan, own, plan.objective - _PROVEN_WITHIN_MIN / 2)
        return outcome or _with_bound(plan, own, plan.objective, "")

    def serve_more(self, plan: Plan, hopeless: int) -> Plan:
        for level in self._better_levels(plan, hopeless):
            labels, goal = self._search(plan, level, math.inf)
            if goal != NONE:
                return min(plan, plan_of(self._day, labels, goal), key=self._rank)
        return plan

    def _better_levels(self, plan: Plan, fewest_unserved: int) -> Iterator[_Level]:
        """The best first. One search with every last resort rules out a whole count of unserved."""
        for unserved in range(fewest_unserved, len(plan.unserved)):
            if self._drone_only:
                labels, goal = self._search(plan, _Level(unserved, self._drone_only), math.inf)
                if goal == NONE and not (labels.tally[0]["queued"] or labels.tally[0]["full"]):
                    continue
                del labels  # The next search needs its memory.
            yield from (_Level(unserved, count) for count in range(self._drone_only + 1))
        own = _Level.of(plan)
        yield from (own._replace(flightless=count) for count in range(own.flightless))

    def _rank(self, plan: Plan) -> tuple[_Level, float]:
        return _Level.of(plan), round(plan.objective, 6)

    def _attempt(self, plan: Plan, level: _Level, cutoff: float) -> Plan | None:
        """None if it proves that no plan of this level ends before `cutoff`."""
        labels, goal = self._search(plan, level, cutoff)
        tally, bounds = labels.tally[0], labels.facts["bound"]
        if goal != NONE:
            found = plan_of(self._day, labels, goal)
            # The heuristic settles the ties: time on duty, then distance.
            better = min(self._by_heuristic(found), found, plan, key=self._rank)
            return _with_bound(better, level, bounds[goal], _NOT_REALISED)
        if tally["full"]:
            return _with_bound(plan, level, tally["cutoff"], _OUT_OF_MEMORY)
        if tally["queued"]:
            return _with_bound(plan, level, bounds[labels.queue[0]], _UNFINISHED)
        return None

    def _search(self, plan: Plan, level: _Level, cutoff: float) -> tuple[Labels, int]:
        """Gives the label that ends the day soonest, or NONE."""
        labels = new_labels(self._drones, cutoff, MOST_BYTES)
        expansion.begin(self._space, labels, *level)
        goal, tally = NONE, labels.tally[0]
        while goal == NONE and tally["queued"] and not tally["full"]:
            self._run.report(plan.objective, lambda: plan, self._iterations)
            if self._run.over(self._iterations):
                break
            goal = expansion.search(
                self._space, labels, _ITERATIONS_PER_CALL * LABELS_PER_ITERATION
            )
            self._iterations += _ITERATIONS_PER_CALL
        return labels, goal

    def _by_heuristic(self, start: Plan | None) -> Plan:
        run = self._run
        brief = dataclasses.replace(
            run,
            seconds=None if run.seconds is None else _AUTO_SHARE * run.seconds_left,
            iterations=AUTO_ITERATIONS_PER_CUSTOMER * len(self._space.jobs),
            start_from=start,
            on_progress=None,
        )
        return write_plan(*heuristic.search(self._day.scenario, brief)[0])


def _with_bound(plan: Plan, level: _Level, bound: float, note: str) -> Plan:
    """`bound` holds for the plans of this level, and there are none of a better one."""
    if _Level.of(plan) > level:
        return plan.model_copy(update={"notes": (*plan.notes, note)})
    if plan.objective > bound + _PROVEN_WITHIN_MIN:
        return plan.model_copy(update={"bound": float(bound), "notes": (*plan.notes, note)})
    status = "partial" if plan.unserved else "optimal"
    return plan.model_copy(update={"status": status, "bound": plan.objective})


def _with_all_halts(day: Day) -> Day:
    return halts.with_halts(day, set(itertools.permutations(range(len(day.sites)), 2)))


def _refuse(obstacle: str | None) -> None:
    if obstacle:
        raise InputError.at("method", f"This day is far too large for exact: {obstacle}. Use auto.")


def _too_large(scenario: Scenario) -> str | None:
    for count, most, noun in (
        (len(scenario.sites_of("customer")), MOST_CUSTOMERS, "customers"),
        (len(scenario.sites_of("customer", "depot", "stop")), MOST_SITES, "sites"),
        (len(resolve_fleet(scenario).vehicles), MOST_TRUCKS, "trucks"),
    ):
        if count > most:
            return f"it has {count:,} {noun}, and a proof is out of reach beyond {most}"
    return None


def _too_intricate(day: Day) -> str | None:
    flights, jobs = day.tables.flights, day.tables.jobs
    openings = 1 + np.diff(flights.closure_start)
    at_jobs = openings[flights.origin_closure] * np.maximum(jobs["window_count"], 1)
    choices = int(at_jobs.sum()) * int(openings[flights.target_closure].sum()) * int(openings.max())
    return "it has too many windows and zone hours" if choices > _MOST_TIMETABLE_CHOICES else None
