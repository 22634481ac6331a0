"""The `exact` method: the heuristic finds a plan, and a search of all others proves or beats it."""

import dataclasses
import itertools
import math
from functools import partial

import numpy as np

from planner.model import InputError, Plan, Scenario, resolve_fleet
from planner.modes.run import Run
from planner.modes.truck_drone import halts, heuristic
from planner.modes.truck_drone.day import Day, prepare
from planner.modes.truck_drone.exact import expansion
from planner.modes.truck_drone.exact.labels import MOST_BYTES, NONE, Labels, new_labels
from planner.modes.truck_drone.exact.space import Space, space_of
from planner.modes.truck_drone.exact.writing import plan_of
from planner.modes.truck_drone.schedule import rank, write_plan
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


class _Proof:
    def __init__(self, day: Day, space: Space, run: Run) -> None:
        self._day, self._space, self._run = day, space, run
        self._drones = min(space.rules.drones, int(space.jobs["by_drone"].sum()))
        self._iterations, self._rank = 0, partial(rank, day.scenario)
        idle = new_labels(self._drones, 0.0, 2**14)
        expansion.begin(space, idle, 0)  # These compile.
        expansion.search(space, idle, 0)

    def solve(self) -> Plan:
        """Allows one more customer to go unserved each time that no plan can do with fewer."""
        plan = self._by_heuristic(self._run.start_from)
        for unserved in range(len(plan.unserved)):
            if outcome := self._attempt(plan, unserved, math.inf):
                return outcome
        outcome = self._attempt(plan, len(plan.unserved), plan.objective - _PROVEN_WITHIN_MIN / 2)
        return outcome or _with_bound(plan, len(plan.unserved), plan.objective, "")

    def serve_more(self, plan: Plan, hopeless: int) -> Plan:
        for unserved in range(hopeless, len(plan.unserved)):
            labels, goal = self._search(plan, unserved, math.inf)
            if goal != NONE:
                return min(plan, plan_of(self._day, labels, goal), key=self._rank)
        return plan

    def _attempt(self, plan: Plan, unserved: int, cutoff: float) -> Plan | None:
        """None if it proves that no plan with so many unserved ends before `cutoff`."""
        labels, goal = self._search(plan, unserved, cutoff)
        tally, bounds = labels.tally[0], labels.facts["bound"]
        if goal != NONE:
            found = plan_of(self._day, labels, goal)
            # The heuristic settles the ties: time on duty, then distance.
            better = min(self._by_heuristic(found), found, plan, key=self._rank)
            return _with_bound(better, unserved, bounds[goal], _NOT_REALISED)
        if tally["full"]:
            return _with_bound(plan, unserved, tally["cutoff"], _OUT_OF_MEMORY)
        if tally["queued"]:
            return _with_bound(plan, unserved, bounds[labels.queue[0]], _UNFINISHED)
        return None

    def _search(self, plan: Plan, unserved: int, cutoff: float) -> tuple[Labels, int]:
        """Gives the label that ends the day soonest, or NONE."""
        labels = new_labels(self._drones, cutoff, MOST_BYTES)
        expansion.begin(self._space, labels, unserved)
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


def _with_bound(plan: Plan, unserved: int, bound: float, note: str) -> Plan:
    """`bound` holds for the plans that leave `unserved` customers out, and none leaves fewer."""
    if len(plan.unserved) > unserved:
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
