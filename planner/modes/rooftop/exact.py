"""The choice of sorties as a linear program. Its corners are whole, so HiGHS needs no branching."""

import numpy as np
from scipy import sparse

from planner.model import InputError, Plan, Scenario
from planner.modes.programs import Program
from planner.modes.rooftop.day import NONE, Ints, prepare
from planner.modes.rooftop.search.dispatch import compile_dispatch, dispatch
from planner.modes.rooftop.search.matching import completed, empty_matching
from planner.modes.rooftop.search.pairing import Pairing, build_pairing
from planner.modes.run import Run

MOST_PAIRS = 2_000_000


def solve(scenario: Scenario, run: Run) -> Plan:
    drops = sum(job.origin is None for job in scenario.jobs)
    if (pairs := drops * (len(scenario.jobs) - drops)) > MOST_PAIRS:
        raise InputError.at(
            "method",
            f"This day is too large for exact: it has {pairs:,} pairs of a drop and a pickup, and "
            f"the limit is {MOST_PAIRS:,}. Use auto, which proves its plans too.",
        )
    day = prepare(scenario)
    pairing = build_pairing(day)
    greedy = completed(pairing.savings, empty_matching(len(pairing.drops), len(pairing.pickups)), 0)
    compile_dispatch(day)
    run.start_clock()
    mates = _best_mates(pairing, run)
    choice = pairing.choice(*greedy) if mates is None else pairing.choice(mates, 0.0)
    return dispatch(day, choice, run)


def _best_mates(pairing: Pairing, run: Run) -> Ints | None:
    """None if the run ends first."""
    savings, drops = pairing.savings, len(pairing.drops)
    mates, pairs = np.full(drops, NONE), len(savings.amount)
    if not pairs:
        return mates
    drop_of = np.repeat(np.arange(drops), np.diff(savings.first))
    rows = np.column_stack([drop_of, drops + savings.column]).ravel()
    height = drops + len(pairing.pickups)
    uses = sparse.csc_array((np.ones(2 * pairs), rows, 2 * np.arange(pairs + 1)), (height, pairs))
    program = Program(np.ones(height))
    # HiGHS's tolerances are absolute, whatever the currency.
    program.add_columns(savings.amount * (1e5 / savings.amount.max()), uses, most=1.0)
    if not program.solve_linear(run):
        return None
    chosen = program.values > 0.5
    mates[drop_of[chosen]] = savings.column[chosen]
    return mates
