"""Runs the searches of sweeps in an order that lets the first rows finish first."""

import functools
import itertools
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, NamedTuple, Protocol

from planner.compare.grid import Cell, Row, Sweep
from planner.compare.steps import Watch, improve, solve_alone, solve_twice
from planner.model import InputError
from planner.modes import mode_of
from planner.modes.run import Progress
from planner.runtime.cores import cores

_POLL_S = 0.1


class Workers(Protocol):
    def submit(self, step: Callable[..., Row], *arguments: Any) -> Future[Row]: ...

    def slots(self) -> int:
        """How many searches may run at once."""


class Case(NamedTuple):
    sweep: Sweep
    cell: Cell


def run_sweep(
    sweep: Sweep,
    scheduler: str | None = None,
    stop: threading.Event | None = None,
    on_compiling: Callable[[], object] = lambda: None,
) -> Iterator[Row]:
    """As `run_cases`, for all the cells of one sweep."""
    require_plannable(sweep)
    cases = [Case(sweep, cell) for cell in sweep.cells]
    yield from (row for _, row in run_cases(cases, scheduler, stop, on_compiling))


def run_cases(
    cases: Sequence[Case],
    scheduler: str | None = None,
    stop: threading.Event | None = None,
    on_compiling: Callable[[], object] = lambda: None,
) -> Iterator[tuple[int, Row]]:
    """Yields each case's position and row once it is final. `stop` drops the unfinished ones.

    The cases are of one operation, and include those `below` each. What a search starts from never
    depends on which finished first, so the same seed and iterations give the same rows on any
    workers.
    """
    if not cases:
        return
    if scheduler is None:
        place = _local_workers(cases[0].sweep, on_compiling)
    else:
        from planner.compare.cluster import cluster_workers

        place = cluster_workers(scheduler)
    with place as workers:
        yield from _rows(cases, workers, stop or threading.Event())


def require_plannable(sweep: Sweep) -> None:
    """A case that can't be planned becomes a row without a plan, unless none can."""
    needs = mode_of(sweep.scenario).needs
    if all(any(needs(sweep.scenario_for(cell))) for cell in sweep.cells):
        raise InputError(needs(sweep.largest))


def _rows(
    cases: Sequence[Case], workers: Workers, stop: threading.Event
) -> Iterator[tuple[int, Row]]:
    positions = {(id(sweep), cell): at for at, (sweep, cell) in enumerate(cases)}
    below = [[positions[id(sweep), it] for it in sweep.below(cell)] for sweep, cell in cases]
    waiting = set(range(len(cases)))
    halfway: dict[int, Row] = {}
    final: dict[int, Row] = {}
    running: dict[Future[Row], int] = {}
    while waiting or running:
        ready = (
            at
            for at in sorted(waiting)
            if at not in halfway or all(lower in final for lower in below[at])
        )
        for at in itertools.islice(ready, max(workers.slots() - len(running), 0)):
            sweep, cell = cases[at]
            waiting.remove(at)
            if at in halfway:
                lower_rows = [final[lower] for lower in below[at]]
                running[workers.submit(improve, sweep, halfway[at], lower_rows)] = at
            else:
                step = solve_twice if sweep.independent else solve_alone
                running[workers.submit(step, sweep, cell)] = at
        done, _ = wait(running, _POLL_S, FIRST_COMPLETED)
        if stop.is_set():
            return
        for future in done:
            at, row = running.pop(future), future.result()
            if cases[at].sweep.independent:
                yield at, row
            elif at in halfway:
                final[at] = row
                yield at, row
            else:
                halfway[at] = row
                waiting.add(at)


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
