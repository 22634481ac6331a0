"""What a safety margin costs, and how much it buys."""

import functools
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from planner.model import InputError, Plan, Scenario, resolve_fleet
from planner.modes import mode_of
from planner.modes.running_cost import running_cost
from planner.simulation.replay import simulate
from planner.simulation.result import Result
from planner.solve import solve

UNDER_WAY = "A day that is under way keeps the margin that it began with."


class Trial(NamedTuple):
    scenario: Scenario
    plan: Plan
    mean_money: float
    """The running cost, with the hours and the lateness of the replays."""
    result: Result

    def to_dict(self) -> dict[str, Any]:
        costs = {"jobs_unserved": len(self.plan.unserved), "mean_money": self.mean_money}
        return self.result.totals() | costs


def try_margins(
    scenario: Scenario,
    plan: Plan,
    like: Result,
    margins: Iterable[float],
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    on_progress: Callable[[float], object] = lambda _: None,
) -> list[Trial]:
    """From the least margin up, each is planned from the last, and replayed as `like` was.

    For its own margin the given plan stands, so that its row agrees with `like`.
    """
    if plan.kept_until is not None:
        raise InputError.at("", f"{UNDER_WAY} Compare margins on the morning's plan.")
    days = [plan.fleet_of(scenario).changed(safety_margin=it) for it in sorted({*margins})]
    plans = [plan]

    def rank(day: Scenario, its_plan: Plan) -> list[float]:
        return [round(it, 6) for it in mode_of(day).rank(day, its_plan)]

    def planned(day: Scenario, start: Plan) -> Plan:
        return solve(day, seconds=seconds, iterations=iterations, seed=like.seed, start_from=start)

    for number, day in enumerate(days):
        on_progress(number / len(days))
        is_given = day.safety_margin == scenario.safety_margin
        plans.append(plan if is_given else planned(day, plans[-1]))
    trials: list[Trial] = []
    for day, own in zip(reversed(days), reversed(plans), strict=False):
        # A larger margin that comes out better shows only that this search was unlucky.
        if trials and rank(trials[0].scenario, trials[0].plan) < rank(day, own):
            own = min(own, planned(day, trials[0].plan), key=functools.partial(rank, day))
        result = simulate(day, own, runs=like.runs, seed=like.seed, spread=like.spread)
        trials.insert(0, Trial(day, own, _mean_money(day, own, result), result))
    return trials


def _mean_money(scenario: Scenario, plan: Plan, result: Result) -> float:
    """The plan's own cost would count the margin's minutes, which nobody works."""
    cost, fleet = running_cost(scenario, plan), resolve_fleet(scenario)
    kinds = {vehicle.id: fleet.type_of(vehicle) for vehicle in plan.vehicles}
    drivers = sum(
        kinds[it.vehicle].rates.driver_per_hour * (it.finish_min.mean - it.departure_min) / 60
        for it in result.vehicles
        if kinds[it.vehicle].kind == "truck"
    )
    lateness = sum(kinds[it.vehicle].rates.late_per_min * it.mean_late_min for it in result.jobs)
    return cost.total - cost.drivers - cost.lateness + drivers + lateness
