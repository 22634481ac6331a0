"""The two searches behind each row. They run on a local thread or on a cluster's worker."""

import dataclasses
import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

from planner.check import check
from planner.compare.fleet import for_fleet
from planner.compare.grid import DEFAULT_SECONDS, Cell, Row, Sweep
from planner.costs.figures import duty_min
from planner.model import InputError, Plan, Scenario
from planner.modes import mode_of
from planner.modes.figures import end_of_day, total_km
from planner.modes.run import Progress
from planner.separation import kept_apart
from planner.solve import solve

DIGITS = 6
"""Figures that agree to this many decimals are equal."""


class Watch(NamedTuple):
    """The line to a search in this process. One on a cluster has none."""

    stop: threading.Event | None = None
    on_progress: Callable[[Progress], object] | None = None


_UNWATCHED = Watch()


def solve_alone(sweep: Sweep, cell: Cell, watch: Watch = _UNWATCHED) -> Row:
    """The first half of a row's effort, which owes nothing to the other rows."""
    scenario = sweep.scenario_for(cell)
    if _repeats(sweep, cell, scenario):
        return Row(cell, scenario, None)
    try:
        return Row(cell, scenario, _search(sweep, scenario, None, watch))
    except InputError as error:
        return Row(cell, scenario, None, " ".join(str(problem) for problem in error.problems))


def improve(sweep: Sweep, row: Row, below: Sequence[Row], watch: Watch = _UNWATCHED) -> Row:
    """The second half: searches on from the best plan below, or from its own if there is none."""
    cell, scenario = row.cell, row.scenario
    if _repeats(sweep, cell, scenario):
        return dataclasses.replace(below[-1], cell=cell, scenario=scenario)
    if row.plan is None:
        return row
    valid = [plan for lower in below if (plan := handed_over(lower, scenario))]
    searched = [row.plan]
    if row.plan.status != "optimal":
        searched.insert(0, _search(sweep, scenario, _best(scenario, valid or searched), watch))
    return _final_row(sweep, row, searched, valid)


def solve_twice(sweep: Sweep, cell: Cell, watch: Watch = _UNWATCHED) -> Row:
    """Both halves of an independent row. They differ only in the seed, and so show its noise."""
    row = solve_alone(sweep, cell, watch)
    if row.plan is None:
        return row
    searched = [row.plan]
    if row.plan.status != "optimal":
        reseeded = dataclasses.replace(sweep, seed=sweep.seed + 1)
        searched.append(_search(reseeded, row.scenario, None, watch))
    row = _final_row(sweep, row, searched, [])
    _ = row.figures, row.spreads  # On a cluster, the worker has time for these and the client none.
    return row


def handed_over(row: Row, scenario: Scenario) -> Plan | None:
    """The row's plan for a fleet that is no smaller, if it passes the checker there."""
    if row.plan is None:
        return None
    # The drones have new names, and so get their heights anew.
    plan = kept_apart(scenario, for_fleet(row.plan, row.scenario, scenario))
    return None if check(scenario, plan) else plan


def _final_row(sweep: Sweep, row: Row, searched: list[Plan], offered: list[Plan]) -> Row:
    cell, scenario = row.cell, row.scenario
    best = _best(scenario, [*searched, *offered])
    worse = max(searched, key=lambda plan: mode_of(scenario).rank(scenario, plan))
    runner_up = None if best.status == "optimal" else worse
    return Row(cell, scenario, sweep.with_case_recorded(best, cell), runner_up=runner_up)


def _repeats(sweep: Sweep, cell: Cell, scenario: Scenario) -> bool:
    """Every second axis concerns the drones, so without drones all its values share one plan."""
    is_later_value = sweep.axis is not None and cell.value != sweep.axis.values[0]
    return is_later_value and not sweep.counted_drones.total(scenario)


def _search(sweep: Sweep, scenario: Scenario, start: Plan | None, watch: Watch) -> Plan:
    seconds, iterations = sweep.seconds, sweep.iterations
    if seconds is None and iterations is None:
        seconds = DEFAULT_SECONDS
    return solve(
        scenario,
        seconds=None if seconds is None else seconds / 2,
        iterations=None if iterations is None else (iterations + 1) // 2,
        seed=sweep.seed,
        start_from=start,
        on_progress=watch.on_progress,
        stop=watch.stop,
    )


def _best(scenario: Scenario, plans: Sequence[Plan]) -> Plan:
    """The best plan, with the proof or bound of any that is as good."""

    def quality(plan: Plan) -> list[float]:
        return [round(part, DIGITS) for part in mode_of(scenario).rank(scenario, plan)]

    def tidiness(plan: Plan) -> list[float]:
        km = total_km(scenario, plan, "truck") + total_km(scenario, plan, "drone")
        return [round(value, DIGITS) for value in (end_of_day(plan), duty_min(plan), km)]

    top = min(map(quality, plans))
    equals = [plan for plan in plans if quality(plan) == top]
    best = min(equals, key=tidiness)
    if any(plan.status == "optimal" for plan in equals):
        return best.model_copy(update={"status": "optimal", "bound": best.objective})
    bounds = [plan.bound for plan in (best, *equals) if plan.bound is not None]
    return best.model_copy(update={"bound": bounds[0] if bounds else None})
