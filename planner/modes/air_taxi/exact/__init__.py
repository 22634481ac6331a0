"""Searches every plan: a small day as one integer program, a larger one by branch and price."""

from planner.model import InputError, Plan, Scenario
from planner.modes.air_taxi.day import prepare
from planner.modes.air_taxi.exact.flow import solve_flow
from planner.modes.air_taxi.search.incumbent import Incumbent
from planner.modes.air_taxi.search.tree import Tree
from planner.modes.run import Run

MOST_REQUESTS = 1000
# Beyond this the one program's bound is too weak for a proof.
MOST_TRIPS_IN_ONE_PROGRAM = 30


def solve(scenario: Scenario, run: Run) -> Plan:
    if len(scenario.jobs) > MOST_REQUESTS:
        raise InputError.at(
            "method",
            f"This day is too large for exact: it has {len(scenario.jobs):,} requests, and the "
            f"limit is {MOST_REQUESTS:,}. Use auto, which gives a bound too.",
        )
    best = Incumbent(prepare(scenario), run)
    run.start_clock()
    best.start()
    if best.done:
        return best.plan()
    if len(best.taken_by) <= MOST_TRIPS_IN_ONE_PROGRAM:
        solve_flow(best)
    else:
        tree = Tree(best)
        while tree.is_open:
            tree.explore_node()
    return best.plan()
