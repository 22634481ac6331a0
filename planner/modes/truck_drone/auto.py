"""The `auto` method."""

from planner.model import Plan, Scenario
from planner.modes.run import Run
from planner.modes.truck_drone import heuristic
from planner.modes.truck_drone.reasons import hopeless_jobs
from planner.modes.truck_drone.schedule import rank, write_plan

SMALL_DAY_CUSTOMERS = 8
HURRIED_BELOW_S = 1.0


def solve(scenario: Scenario, run: Run) -> Plan:
    results = heuristic.search(scenario, run)
    is_hurried = run.stop.is_set() or (run.seconds is not None and run.seconds < HURRIED_BELOW_S)
    if is_hurried or len(results[0].day.customers) > SMALL_DAY_CUSTOMERS:
        return write_plan(*results[0])
    return min((_fullest_plan(found, run) for found in results), key=rank)


def _fullest_plan(found: heuristic.Found, run: Run) -> Plan:
    """Some customers need a way that steps can't state, such as a truck that only passes a site."""
    plan = write_plan(*found)
    if len(plan.unserved) <= (hopeless := len(hopeless_jobs(found.day))):
        return plan
    from planner.modes.truck_drone.exact import serve_more  # Slow to load, and seldom needed.

    return serve_more(found.day, plan, hopeless, run)
