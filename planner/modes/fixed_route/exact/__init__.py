"""Proofs: by subsets for a few customers, and by integer programs for more."""

from planner.model import InputError, Plan, Scenario
from planner.modes.fixed_route.day import prepare
from planner.modes.fixed_route.exact import by_drone, by_stop, makespan
from planner.modes.fixed_route.search import subsets
from planner.modes.fixed_route.search.driver import Search
from planner.modes.run import Run

MOST_CHOICES = 20_000
"""Of a customer, a stop and a drone."""
_MOST_SUBSET_EFFORT = 2e9
_ROUNDS_FOR_A_START = 7

_TIMED_ZONES = (
    "The proof does not cover timed zones: the bound is the best that could be done without them."
)
_UNFINISHED = "The proof was not finished. This is the best plan found."


def solve(scenario: Scenario, run: Run) -> Plan:
    _refuse_if_too_large(scenario)
    search = Search(prepare(scenario), run)
    day = search.day
    makespan.compile_now()
    run.start_clock()

    by_subsets = subsets.effort(day) <= _MOST_SUBSET_EFFORT
    if by_subsets and not search.over:
        search.try_all_subsets()
    for _ in range(_ROUNDS_FOR_A_START):
        if not search.over:
            search.round(share=0.05)
    if not search.over and not by_subsets:
        search.relax(0.05)
    if day.charges_outlast_drives or search.bound is None:
        by_drone.prove(search)
    elif not by_subsets:
        by_stop.prove(search)

    if search.proven:
        return search.plan()
    timed = day.instance.timed.any() and not search.over
    return search.plan(_TIMED_ZONES if timed else _UNFINISHED)


def _refuse_if_too_large(scenario: Scenario) -> None:
    customers, stops = len(scenario.sites_of("customer")), len(scenario.sites_of("stop"))
    drones = min(scenario.drone.count, customers)
    if customers * stops * drones > MOST_CHOICES:
        raise InputError.at(
            "method",
            f"This day is far too large for exact: {customers:,} customers × {stops:,} stops × "
            f"{drones} drones is over {MOST_CHOICES:,}. Use auto, which also gives a bound.",
        )
