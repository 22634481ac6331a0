"""Linear and integer programs for HiGHS, solved within a run's clock and its Stop."""

import math
import queue
import threading
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from planner.geo.projection import Floats
from planner.modes.run import Run

PIVOTS_PER_CALL = 300
PAUSE_S = 0.05
_FOUND = 2  # HiGHS's code for a feasible solution.


class Outcome(NamedTuple):
    values: Floats | None
    bound: float
    nodes: int


def matrix_of(rows: Sequence[Collection[tuple[int, float]]], columns: int) -> sparse.csc_array:
    """From each row's (column, factor) pairs. The factors of a repeated column add up."""
    row_of = np.repeat(np.arange(len(rows)), [len(terms) for terms in rows])
    column_of = np.array([column for terms in rows for column, _ in terms], np.int64)
    factors = np.array([factor for terms in rows for _, factor in terms], np.float64)
    return sparse.csc_array((factors, (row_of, column_of)), (len(rows), columns))


class Program:
    """Maximises a linear gain over values of 0 or more, with every row at most its limit."""

    def __init__(self, limits: Floats) -> None:
        self._highs = highspy.Highs()
        self._set(output_flag=False, parallel="off")
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        none = np.empty(0, np.int32)
        self._highs.addRows(
            len(limits), np.full(len(limits), -math.inf), limits, 0, none, none, np.empty(0)
        )

    def add_columns(self, gains: Floats, uses: sparse.csc_array, most: float = math.inf) -> None:
        count = len(gains)
        bounds = np.zeros(count), np.full(count, most)
        self._highs.addCols(
            count, gains, *bounds, uses.nnz, uses.indptr[:-1], uses.indices, uses.data
        )

    def limit_columns(self, columns: ArrayLike, least: float, most: float) -> None:
        chosen = np.asarray(columns, np.int32)
        count = len(chosen)
        self._highs.changeColsBounds(count, chosen, np.full(count, least), np.full(count, most))

    def limit_rows(self, least: Floats, most: Floats) -> None:
        """For as many rows, from the first on, as there are limits."""
        rows = np.arange(len(least), dtype=np.int32)
        self._highs.changeRowsBounds(len(rows), rows, least, most)  # type: ignore[attr-defined]

    @property
    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    @property
    def prices(self) -> Floats:
        """What one more unit of each row's limit would gain."""
        return np.array(self._highs.getSolution().row_dual)

    @property
    def gain(self) -> float:
        return float(self._highs.getObjectiveValue())

    def solve_linear(self, run: Run, *, primal: bool = False) -> bool:
        """Goes on from the last solution; false if the run ends first. `primal` suits a program
        that has only gained columns since."""
        self._set(presolve="off", solver="simplex", simplex_strategy=4 if primal else 1)
        self._set(simplex_iteration_limit=PIVOTS_PER_CALL)
        while run.seconds_left > 0 and not run.stop.is_set():
            self._limit_time(run)
            self._highs.run()
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                return self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return False

    def solve_integer(
        self,
        run: Run,
        whole: ArrayLike,
        *,
        on_values: Callable[[Floats], None],
        on_pause: Callable[[float], None],
        most_nodes: int | None = None,
        start: Floats | None = None,
    ) -> Outcome:
        """`whole` lists the integer columns. On the calling thread, `on_values` receives each
        better solution, and `on_pause` the bound in between.

        HiGHS may not answer for seconds, so it works on a thread of its own, which is left
        to wind down when the run ends. The program can't be used again.
        """
        highs, columns = self._highs, np.asarray(whole, np.int32)
        highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))
        self._set(mip_rel_gap=0.0, mip_abs_gap=1e-7, random_seed=run.seed % 2**31, threads=1)
        if most_nodes is not None:
            self._set(mip_max_nodes=min(most_nodes, 2**31 - 1))
        if start is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        search = _IntegerSearch(highs)
        self._limit_time(run)
        search.start()
        try:
            while (wait_s := min(run.seconds_left, PAUSE_S)) and not run.stop.is_set():
                try:
                    values = search.solutions.get(timeout=wait_s)
                except queue.Empty:
                    on_pause(search.outcome.bound)
                    continue
                if values is None:
                    break
                on_values(values)
        finally:
            search.abandoned = True
        return search.outcome

    def _limit_time(self, run: Run) -> None:
        # HiGHS's clock runs on from one solve to the next.
        self._set(time_limit=self._highs.getRunTime() + run.seconds_left)

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)


class _IntegerSearch(threading.Thread):
    def __init__(self, highs: highspy.Highs) -> None:
        super().__init__(name="highs", daemon=False)
        self.solutions: queue.SimpleQueue[Floats | None] = queue.SimpleQueue()
        """Each better one, and None at the end."""
        self.outcome = Outcome(None, math.inf, 0)
        self.abandoned = False
        self._highs = highs

    def run(self) -> None:
        highs = self._highs
        highs.cbMipInterrupt.subscribe(self._pause)
        highs.cbMipImprovingSolution.subscribe(
            lambda event: self._found(event.data_out.mip_solution)
        )
        try:
            highs.run()
            if (info := highs.getInfo()).primal_solution_status == _FOUND:
                self._note(info)
                self._found(highs.getSolution().col_value)
        finally:
            highs.clearCallbacks()
            self.solutions.put(None)

    def _pause(self, event: Any) -> None:
        self._note(event.data_out)
        event.interrupt(self.abandoned)

    def _note(self, state: Any) -> None:
        bound = state.mip_dual_bound if math.isfinite(state.mip_dual_bound) else math.inf
        self.outcome = self.outcome._replace(bound=bound, nodes=max(state.mip_node_count, 0))

    def _found(self, values: ArrayLike) -> None:
        self.outcome = self.outcome._replace(values=np.array(values))
        self.solutions.put(self.outcome.values)
