"""Hong's SATO-IVND: k-means and ERPA, then annealing with six operators and a local search."""

import functools
import math
import random
from typing import NamedTuple

import numpy as np

from planner.model import Plan, Scenario
from planner.modes.rooftop.day import Day, prepare
from planner.modes.rooftop.papers.scheme import Change, Operators, Scheme
from planner.modes.rooftop.schedule import write_plan
from planner.modes.rooftop.search.dispatch import compile_dispatch, dealt
from planner.modes.rooftop.search.pairing import Choice
from planner.modes.run import Run

# The paper's Table III.
FIRST_TEMPERATURE = 1000.0
LAST_TEMPERATURE = 1e-7
COOLING = 0.93
STEPS_PER_TEMPERATURE = 20
# The paper builds "multiple" first schemes.
ERPA_TRIES = 20


class _Solution(NamedTuple):
    scheme: Scheme
    costs: list[float]

    @property
    def cost(self) -> float:
        return sum(self.costs)

    def after(self, change: Change, operators: Operators) -> "_Solution":
        scheme, costs = list(self.scheme), list(self.costs)
        for depot, routes in change.items():
            scheme[depot], costs[depot] = routes, operators.cost(depot, routes)
        return _Solution(scheme, costs)


def solve(scenario: Scenario, run: Run) -> Plan:
    day, rng = prepare(scenario), random.Random(run.seed)
    operators, depots = Operators(day, rng), len(day.depots)
    compile_dispatch(day)
    run.start_clock()

    best, temperature, steps = _first_solution(operators, run), FIRST_TEMPERATURE, 0
    while temperature > LAST_TEMPERATURE and not run.over(steps):
        current = best
        for _ in range(STEPS_PER_TEMPERATURE):
            change = rng.choice(operators.neighbourhoods)(current.scheme, rng.randrange(depots))
            trial = current.after(change, operators)
            rise = trial.cost - current.cost
            if rise < 0 or math.exp(-rise / temperature) > rng.random():
                current = trial
            best = current if current.cost < best.cost else best
            if run.over(steps := steps + 1):
                break
        trial = best.after(operators.local_search(best.scheme, rng.randrange(depots)), operators)
        best = trial if trial.cost < best.cost else best
        temperature *= COOLING
        objective = day.objective(best.cost, sum(map(len, best.scheme)))
        run.report(objective, functools.partial(_plan, day, operators, best.scheme), steps)
    return _plan(day, operators, best.scheme)


def _first_solution(operators: Operators, run: Run) -> _Solution:
    allocation, tries = operators.allocate(), []
    for _ in range(ERPA_TRIES):
        scheme = [operators.plan_routes(depot, tasks) for depot, tasks in enumerate(allocation)]
        tries.append(_Solution(scheme, [operators.cost(*routes) for routes in enumerate(scheme)]))
        if run.over():
            break
    return min(tries, key=lambda solution: solution.cost)


def _plan(day: Day, operators: Operators, scheme: Scheme) -> Plan:
    """The paper has a drone for each sortie; ours take them longest first."""
    sorties = [operators.sortie(route) for routes in scheme for route in routes]
    depots = np.repeat(np.arange(len(scheme)), [len(routes) for routes in scheme])
    choice = Choice(np.array(sorties, np.int64).reshape(-1, 2), depots, 0.0)
    return write_plan(day, dealt(day, choice), None)
