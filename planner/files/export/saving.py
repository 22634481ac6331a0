"""What a plan's drones save, against a plan for its trucks alone."""

from collections.abc import Callable
from typing import NamedTuple

from planner.costs import cost_figures
from planner.explain.words import missing_jobs
from planner.model import InputError, Plan, Scenario, resolve_fleet
from planner.model.plural import counted
from planner.model.units import duration, money
from planner.modes import mode_of
from planner.modes.figures import end_of_day
from planner.solve import solve

# By steps, so that a report is the same each time. The clock ends only a very large day's search.
ITERATIONS_PER_JOB = 100
MOST_SECONDS = 5.0


class Saving(NamedTuple):
    figures: dict[str, str]
    note: str


TrucksAlone = Callable[[Scenario], Plan | None]
"""Gives a checked plan for the day without its drones, or None to leave the saving out."""


def plan_trucks_alone(day: Scenario) -> Plan:
    iterations = ITERATIONS_PER_JOB * len(mode_of(day).jobs(day))
    return solve(day, seconds=MOST_SECONDS, iterations=iterations)


def has_saving(scenario: Scenario, plan: Plan) -> bool:
    """Not where trucks can't work alone, there are no drones, or the day is under way."""
    fleet, mode = resolve_fleet(plan.fleet_of(scenario)), mode_of(scenario)
    if mode.fixed_stops or plan.kept_until is not None or scenario.delays:
        return False
    return bool(fleet.trucks and fleet.drone_count and mode.jobs(scenario))


def saving_of(scenario: Scenario, plan: Plan, trucks_alone: TrucksAlone | None) -> Saving | None:
    if not has_saving(scenario, plan):
        return None
    scenario = plan.fleet_of(scenario)
    groups = {group.id: 0 for group in scenario.fleet or ()}
    try:
        without = scenario.with_counts(drones=0, group_drones=groups)
        if (alone := (trucks_alone or plan_trucks_alone)(without)) is None:
            return None
    except InputError:
        return None
    ours, theirs = (
        {figure.key: figure.value for figure in cost_figures(*day)}
        for day in ((scenario, plan), (without, alone))
    )
    note = (
        f"The trucks alone would cost {money(scenario, theirs['money'])} and emit "
        f"{theirs['co2_kg']:,.1f} kg of CO₂."
    )
    if more := missing_jobs(without, alone) - missing_jobs(scenario, plan):
        parcels = counted(abs(more), f"{'fewer' if more > 0 else 'more'} parcel")
        return Saving({}, f"{note} They serve {parcels}, so the difference is no saving.")
    saved, co2_kg = theirs["money"] - ours["money"], theirs["co2_kg"] - ours["co2_kg"]
    minutes = end_of_day(alone) - end_of_day(plan)
    figures = {
        "Saving" if saved >= 0 else "No saving: costs more": money(scenario, abs(saved)),
        "CO₂ saved" if co2_kg >= 0 else "CO₂ added": f"{abs(co2_kg):,.1f} kg",
        "Ends earlier" if minutes >= 0 else "Ends later": duration(abs(minutes)),
    }
    return Saving(
        figures, f"{note} The drones' daily rate is counted. One day decides no purchase."
    )
