"""An integer program written row by row, to be minimised."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from planner.geo.projection import Floats
from planner.modes.fixed_route.search.driver import Search
from planner.modes.programs import Program, matrix_of

_ITERATIONS_PER_NODE = 50
_ITERATIONS_PER_SOLVE = 2000


class Model:
    """Its variables are 0 or more, and `start` is their value in a known solution.

    The last variables may start as NaN, for HiGHS to fill in.
    """

    def __init__(self) -> None:
        self._costs: list[float] = []
        self._start: list[float] = []
        self._whole: list[int] = []
        self._binary: list[int] = []
        self._rows: list[Mapping[int, float]] = []
        self._limits: list[float] = []

    def variable(self, start: float, cost: float = 0.0, *, whole: bool = False) -> int:
        if whole:
            self._whole.append(len(self._costs))
        self._costs.append(cost)
        self._start.append(start)
        return len(self._costs) - 1

    def binary(self, start: bool, cost: float = 0.0) -> int:
        self._binary.append(self.variable(float(start), cost, whole=True))
        return self._binary[-1]

    def at_most(self, terms: Mapping[int, float], limit: float) -> None:
        self._rows.append(terms)
        self._limits.append(limit)

    def exactly_one(self, variables: Iterable[int]) -> None:
        terms = dict.fromkeys(variables, 1.0)
        self.at_most(terms, 1.0)
        self.at_most(dict.fromkeys(terms, -1.0), -1.0)

    def solve(self, search: Search, on_solution: Callable[[Floats], None]) -> float:
        """A lower bound on the cost: the optimum itself, unless the run ends first."""
        uses = matrix_of([terms.items() for terms in self._rows], len(self._costs))
        program = Program(np.array(self._limits))
        program.add_columns(-np.array(self._costs), uses)
        program.limit_columns(self._binary, 0.0, 1.0)
        iterations, start = search.run.iterations, np.array(self._start)
        outcome = program.solve_integer(
            search.run,
            self._whole,
            on_values=on_solution,
            on_pause=lambda _: search.report(),
            most_nodes=iterations and 1 + (iterations - search.done) // _ITERATIONS_PER_NODE,
            start=start[~np.isnan(start)],
        )
        search.done += _ITERATIONS_PER_SOLVE + _ITERATIONS_PER_NODE * outcome.nodes
        return -outcome.bound
