"""The default method: branch and price over duties, in turns with a search near the best plan."""

import numpy as np

from planner.model import Plan, Scenario
from planner.modes.air_taxi.day import prepare
from planner.modes.air_taxi.routes import duties_of
from planner.modes.air_taxi.search.columns import Columns
from planner.modes.air_taxi.search.incumbent import Incumbent
from planner.modes.air_taxi.search.tree import Tree
from planner.modes.run import Run

REWORKED_TRIPS = (30, 90)
ROUNDS_PER_REWORK = 8
# A node of the tree costs more, and settles less, the more trips there are.
EVEN_TURNS_TRIPS = 500
MOST_NODES_PER_TURN = 25


def solve(scenario: Scenario, run: Run) -> Plan:
    best = Incumbent(prepare(scenario), run)
    run.start_clock()
    best.start()
    if not best.done:
        tree, rng = Tree(best), np.random.default_rng(run.seed)
        nodes_due = 1.0
        while tree.is_open:
            if nodes_due >= 1:
                tree.explore_node()
                nodes_due -= 1
            elif not _reoptimise(best, rng):
                nodes_due += min((EVEN_TURNS_TRIPS / len(best.taken_by)) ** 2, MOST_NODES_PER_TURN)
    return best.plan()


def _reoptimise(best: Incumbent, rng: np.random.Generator) -> bool:
    """Plans the duties round some time of day anew, and tells whether that helped."""
    takeoff, minutes = best.day.instance.trips.takeoff, best.minutes
    duties = duties_of(best.day, best.taken_by)
    middles = np.array([takeoff[list(duty.trips)].mean() for duty in duties])
    remoteness = np.abs(middles - rng.choice(takeoff)) * rng.uniform(0.3, 1, len(duties))
    duties = [duties[place] for place in np.argsort(-remoteness, kind="stable")]
    trips_so_far = np.cumsum([len(duty.trips) for duty in reversed(duties)])
    freed = max(int(np.searchsorted(trips_so_far, rng.uniform(*REWORKED_TRIPS))), 2)
    columns = Columns(best, duties, fixed=max(len(duties) - freed, 0))
    if columns.improve(ROUNDS_PER_REWORK):
        columns.dive()
    return best.minutes > minutes
