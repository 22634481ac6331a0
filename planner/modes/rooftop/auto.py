"""The default method: the cheapest sorties by a matching, then a search for an early end.

A day that the matching can't plan alone goes to `routing/`.
"""

import functools

from planner.model import Plan, Scenario
from planner.model.optional_rules import WIND, optional_rules_used
from planner.modes.rooftop.day import prepare
from planner.modes.rooftop.routing import driver
from planner.modes.rooftop.schedule import objective_of, write_plan
from planner.modes.rooftop.search.dispatch import compile_dispatch, dealt, dispatch
from planner.modes.rooftop.search.matching import add_rows, completed, empty_matching
from planner.modes.rooftop.search.pairing import build_pairing
from planner.modes.run import Run

OFFER_EVERY_S = 0.5


def solve(scenario: Scenario, run: Run) -> Plan:
    rules = {rule.key for rule in optional_rules_used(scenario)}
    if rules - WIND or run.past is not None or run.repair:
        return driver.solve(scenario, run)
    day = prepare(scenario)
    pairing = build_pairing(day)
    savings, rows = pairing.savings, len(pairing.drops)
    matching = empty_matching(rows, len(pairing.pickups))
    add_rows(savings, matching, rows)
    completed(savings, matching, rows)
    compile_dispatch(day)
    run.start_clock()

    # The matching is the proof, so only the clock and Stop cut it short, never `iterations`.
    row, offered = add_rows(savings, matching, 0), 0.0
    while row < rows and run.seconds_left > 0 and not run.stop.is_set():
        if run.elapsed > offered + OFFER_EVERY_S:
            choice = pairing.choice(*completed(savings, matching, row))
            assignment, offered = dealt(day, choice), run.elapsed
            build = functools.partial(write_plan, day, assignment, choice.bound)
            run.report(objective_of(day, assignment), build)
        row = add_rows(savings, matching, row)
    return dispatch(day, pairing.choice(*completed(savings, matching, row)), run)
