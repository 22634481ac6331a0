"""Runs a sweep's searches in an order that lets the first rows finish first."""

import functools
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, Protocol

from planner.compare.grid import Cell, Row, Sweep
from planner.compare.steps import Watch, improve, solve_alone
from planner.model import InputError
from planner.modes import mode_of
from planner.modes.run import Progress
from planner.runtime.cores import cores

_POLL_S = 0.1


class Workers(Protocol):
    def submit(self, step: Callable[..., Row], *arguments: Any) -> Future[Row]: ...

    def slots(self) -> int:
        """How many searches may run at once."""


def run_sweep(
    sweep: Sweep,
    scheduler: str | None = None,
    stop: threading.Event | None = None,
    on_compiling: Callable[[], object] = lambda: None,
) -> Iterator[Row]:
    """Yields each row once it is final. Setting `stop` drops the unfinished ones.

    What a search starts from never depends on which finished first, so the same seed and
    iterations give the same rows on any workers.
    """
    _require_plannable(sweep)
    if scheduler is None:
        place = _local_workers(sweep, on_compiling)
    else:
        from planner.compare.cluster import cluster_workers

        place = cluster_workers(scheduler)
    with place as workers:
        yield from _rows(sweep, workers, stop or threading.Event())


def _require_plannable(sweep: Sweep) -> None:
    """A case that can't be planned becomes a row without a plan, unless none can."""
    needs = mode_of(sweep.scenario).needs
    if all(any(needs(sweep.scenario_for(cell))) for cell in sweep.cells):
        raise InputError(needs(sweep.largest))


def _rows(sweep: Sweep, workers: Workers, stop: threading.Event) -> Iterator[Row]:
    cells = sweep.cells
    below = {cell: sweep.below(cell) for cell in cells}
    halfway: dict[Cell, Row] = {}
    final: dict[Cell, Row] = {}
    running: dict[Future[Row], Cell] = {}
    while len(final) < len(cells):
        slots = workers.slots()
        for cell in cells:
            if len(running) >= slots or cell in final or cell in running.values():
                continue
            if cell not in halfway:
                running[workers.submit(solve_alone, sweep, cell)] = cell
            elif all(lower in final for lower in below[cell]):
                lower_rows = [final[lower] for lower in below[cell]]
                running[workers.submit(improve, sweep, halfway[cell], lower_rows)] = cell
        done, _ = wait(running, _POLL_S, FIRST_COMPLETED)
        if stop.is_set():
            return
        for future in done:
            cell, row = running.pop(future), future.result()
            if cell not in halfway:
                halfway[cell] = row
            else:
                final[cell] = row
                yield row


class _Threads:
    def __init__(self, count: int, on_compiling: Callable[[], object]) -> None:
        self.count = count
        self.pool = ThreadPoolExecutor(count, "sweep")
        self.stop = threading.Event()
        self._tell_once = functools.cache(on_compiling)

    def submit(self, step: Callable[..., Row], *arguments: Any) -> Future[Row]:
        return self.pool.submit(step, *arguments, Watch(self.stop, self._on_progress))

    def slots(self) -> int:
        return self.count

    def _on_progress(self, progress: Progress) -> None:
        if progress.stage == "compiling":
            self._tell_once()


@contextmanager
def _local_workers(sweep: Sweep, on_compiling: Callable[[], object]) -> Iterator[Workers]:
    # Searches that fight over the cores would get unequal effort out of their seconds.
    alone = mode_of(sweep.scenario).methods["auto"].uses_all_cores
    threads = _Threads(1 if alone else cores(), on_compiling)
    try:
        yield threads
    finally:
        threads.stop.set()
        threads.pool.shutdown(cancel_futures=True)
