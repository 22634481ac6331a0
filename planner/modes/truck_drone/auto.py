"""The `auto` method."""

from functools import partial

from planner.model import Plan, Scenario, resolve_fleet
from planner.model.optional_rules import optional_rules_used
from planner.modes.run import Run, Stopped
from planner.modes.truck_drone import heuristic
from planner.modes.truck_drone.reasons import NO_VEHICLES, STOPPED
from planner.modes.truck_drone.schedule import empty_plan, rank, write_plan

SMALL_DAY_CUSTOMERS = 8
HURRIED_BELOW_S = 1.0


def solve(scenario: Scenario, run: Run) -> Plan:
    if not resolve_fleet(scenario).vehicles:
        return empty_plan(scenario, NO_VEHICLES)
    try:
        results = heuristic.search(scenario, run)
    except Stopped:
        return empty_plan(scenario, STOPPED)
    is_hurried = run.stop.is_set() or (run.seconds is not None and run.seconds < HURRIED_BELOW_S)
    is_small = len(results[0].day.customers) <= SMALL_DAY_CUSTOMERS
    is_bound = run.repair or run.past is not None
    if is_hurried or is_bound or not is_small or any(optional_rules_used(scenario)):
        return write_plan(*results[0])
    return min((_fullest_plan(found, run) for found in results), key=partial(rank, scenario))


def _fullest_plan(found: heuristic.Found, run: Run) -> Plan:
    """Some customers need a way that steps can't state, such as a truck that only passes a site."""
    plan = write_plan(*found)
    if len(plan.unserved) <= (hopeless := len(found.feasibility.hopeless_jobs())):
        return plan
    from planner.modes.truck_drone.exact import serve_more  # Slow to load, and seldom needed.

    return serve_more(found.day, plan, hopeless, run)
