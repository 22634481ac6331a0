"""Lan's heuristics on his integer model (his chapter 2)."""

import dataclasses
import math
from collections.abc import Callable

import numpy as np

from planner.geo.projection import Floats
from planner.model import Plan, Scenario
from planner.model.errors import some_of
from planner.modes.programs import Program
from planner.modes.run import Run
from planner.modes.truck_drone.job_table import merged_windows
from planner.modes.truck_drone.papers.attempt import Attempt
from planner.modes.truck_drone.papers.lan.model import Model, Window
from planner.modes.truck_drone.papers.lan.network import most_branches, network_of
from planner.modes.truck_drone.papers.lan.savings import begin_with_savings
from planner.modes.truck_drone.papers.scope import Abilities

ROUNDED_SHARE = 0.25
GRANULAR_SHARE = 0.4
MOST_BRANCHES = 50_000


def lp_rounding(scenario: Scenario, run: Run) -> Plan:
    """heu0."""
    return solve_model(scenario, run, 1.0, Solver.round_off)


def relax_and_fix(scenario: Scenario, run: Run) -> Plan:
    """The better of heu01_01 and heu01_02."""
    return solve_model(scenario, run, 1.0, Solver.fix_in_both_orders)


def granular(scenario: Scenario, run: Run) -> Plan:
    """heu02."""
    return solve_model(scenario, run, GRANULAR_SHARE, Solver.solve_whole)


def granular_fix(scenario: Scenario, run: Run) -> Plan:
    """heu03."""
    return solve_model(scenario, run, GRANULAR_SHARE, Solver.fix_route_first)


def solve_model(
    scenario: Scenario, run: Run, arc_share: float, heuristic: Callable[["Solver"], None]
) -> Plan:
    attempt = Attempt(scenario, run, Abilities(most_drones=1, drone_only_customers=True))
    begin_with_savings(attempt, np.random.default_rng(run.seed))
    size = most_branches(attempt.day.tables, attempt.scope, arc_share)
    if size > MOST_BRANCHES:
        return attempt.plan(
            "This case is far too large for Lan's integer model, which he used for up to 6 "
            f"customers (it has {size:,.0f} possible sorties or legs; the limit is "
            f"{MOST_BRANCHES:,})"
        )
    if attempt.scope.jobs and not run.over():
        network = network_of(attempt.day, attempt.scope, arc_share)
        attempt.day = network.day
        model = Model(network, attempt.scope, _one_window_each(attempt), _horizon_min(attempt))
        if attempt.day.tables.rules.timed_zones or scenario.drone.battery.charge_min:
            attempt.notes.append(
                "Lan's integer model knows neither timed zones nor recharging. Its solutions were "
                "timed with them afterwards."
            )
        run.start_clock()  # Building the model is preparation.
        heuristic(Solver(attempt, model))
    if run.over():
        return attempt.plan()
    return attempt.plan("The heuristic found no solution of the integer model")


class Solver:
    def __init__(self, attempt: Attempt, model: Model) -> None:
        self._attempt, self._run, self._model = attempt, attempt.run, model

    def round_off(self) -> None:
        """Each round fixes another quarter of the choices: those nearest to a whole number."""
        program, open_columns = self._model.program(), np.array([*self._model.x, *self._model.y])
        batch = math.ceil(ROUNDED_SHARE * len(open_columns))
        while program.solve_linear(self._run):
            values = program.values
            if not len(open_columns):
                self._offer(values)
                return
            gaps = np.abs(values[open_columns] - values[open_columns].round())
            chosen, open_columns = np.split(open_columns[np.argsort(gaps, kind="stable")], [batch])
            _fix(program, chosen, values)
            self._attempt.report(0)

    def solve_whole(self) -> None:
        self._search(self._model.program(), [*self._model.x, *self._model.y], 1.0, self._offer)

    def fix_route_first(self, share: float = 1.0) -> None:
        self._relax_and_fix(self._model.x, self._model.y, share)

    def fix_in_both_orders(self) -> None:
        self.fix_route_first(share=0.5)
        self._relax_and_fix(self._model.y, self._model.x, 1.0)

    def _relax_and_fix(self, first: range, second: range, share: float) -> None:
        values = self._search(self._model.program(), list(first), 0.75 * share, lambda _: None)
        if values is not None:
            program = self._model.program()
            _fix(program, np.array(first, np.int64), values)
            self._search(program, [*first, *second], share, self._offer)

    def _search(
        self, program: Program, whole: list[int], share: float, found: Callable[[Floats], None]
    ) -> Floats | None:
        """For at most this share of the seconds left."""
        run = self._run
        if run.over():
            return None
        seconds = None if run.seconds is None else run.seconds_left * share
        return program.solve_integer(
            dataclasses.replace(run, seconds=seconds),
            whole,
            on_values=found,
            on_pause=lambda _: self._attempt.report(0),
            most_nodes=run.iterations,
        ).values

    def _offer(self, values: Floats) -> None:
        if layout := self._model.layout(values):
            self._attempt.offer(*layout)
            self._attempt.report(0)


def _fix(program: Program, columns: np.ndarray, values: Floats) -> None:
    ones = values[columns] > 0.5
    program.limit_columns(columns[ones], 1.0, 1.0)
    program.limit_columns(columns[~ones], 0.0, 0.0)


def _one_window_each(attempt: Attempt) -> dict[int, Window]:
    """Of several, the one that the starting plan uses; failing that, the last."""
    served = {
        activity.job: activity.start
        for vehicle in attempt.plan().vehicles
        for activity in vehicle.activities
        if activity.type == "serve"
    }
    windows, several = {}, []
    for job in attempt.scope.jobs:
        customer = attempt.day.sites[job]
        if spans := merged_windows(customer):
            time = served.get(customer.id, math.inf)
            windows[job] = next((span for span in spans if time <= span[1] + 1e-6), spans[-1])
            several += [customer.label] * (len(spans) > 1)
    if several:
        attempt.notes.append(
            f"Lan's model takes one window each: the others of {some_of(several)} are unused."
        )
    return windows


def _horizon_min(attempt: Attempt) -> float:
    """The model's "big M": no plan worth having ends later."""
    tables, scope = attempt.day.tables, attempt.scope
    shift, rules = tables.trucks[scope.truck], tables.rules
    if len(attempt.start.steps) == len(scope.jobs):
        return min(attempt.start.finish + 1.0, float(shift["closes"]))
    jobs, times = (
        tables.jobs[scope.jobs],
        (tables.drive_min, tables.flights.length_m / rules.drone_m_per_min),
    )
    drive_min, flight_min = (table[np.isfinite(table)].max(initial=0.0) for table in times)
    handling_min = rules.launch_min + rules.recover_min + 2 * (rules.updown_min + rules.halt_min)
    work_min = (len(jobs) + 1) * (drive_min + 2 * flight_min + handling_min)
    work_min += jobs["truck_service_min"].sum() + jobs["drone_service_min"].sum()
    return float(min(tables.windows[:, 0].max(initial=shift["opens"]) + work_min, shift["closes"]))
