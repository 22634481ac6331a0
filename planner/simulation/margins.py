"""What a safety margin costs, and how much it buys."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from planner.model import InputError, Plan, Scenario, resolve_fleet
from planner.modes.running_cost import running_cost
from planner.simulation.replay import simulate
from planner.simulation.result import Result
from planner.solve import solve

UNDER_WAY = "A day that is under way keeps the margin that it began with."


class Trial(NamedTuple):
    jobs_unserved: int
    mean_money: float
    """The running cost, with the hours and the lateness of the replays."""
    result: Result

    def to_dict(self) -> dict[str, Any]:
        return {"jobs_unserved": self.jobs_unserved, "mean_money": self.mean_money} | (
            self.result.totals()
        )


def try_margins(
    scenario: Scenario,
    plan: Plan,
    like: Result,
    margins: Iterable[float],
    *,
    seconds: float | None = None,
    iterations: int | None = None,
) -> Iterator[Trial]:
    """Each margin is planned from `plan` with the same effort, and replayed as `like` was."""
    if plan.kept_until is not None:
        raise InputError.at("", f"{UNDER_WAY} Compare margins on the morning's plan.")
    days = [plan.fleet_of(scenario).changed(safety_margin=margin) for margin in margins]
    for day in days:
        padded = solve(day, seconds=seconds, iterations=iterations, seed=like.seed, start_from=plan)
        result = simulate(day, padded, runs=like.runs, seed=like.seed, spread=like.spread)
        yield Trial(len(padded.unserved), _mean_money(day, padded, result), result)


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
