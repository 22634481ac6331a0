"""The default method: a proof on small days, and annealing with a lower bound on the rest."""

from planner.model import Plan, Scenario
from planner.modes.fixed_route.day import prepare
from planner.modes.fixed_route.search import subsets
from planner.modes.fixed_route.search.driver import Search
from planner.modes.run import Run

_MOST_SUBSET_EFFORT = 5e7
_BOUND_SHARE = 0.2


def solve(scenario: Scenario, run: Run) -> Plan:
    search = Search(prepare(scenario), run)
    run.start_clock()
    search.report()
    is_small = subsets.effort(search.day) <= _MOST_SUBSET_EFFORT
    if not search.over and not (is_small and search.try_all_subsets()):
        search.round(share=0.1)
        search.relax(_BOUND_SHARE)
    while not search.over:
        search.round()
    return search.plan()
