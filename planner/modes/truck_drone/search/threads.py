"""The threads that search, and the flag that calls them off."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from planner.modes.run import Run

Result = TypeVar("Result")

LOOK_EVERY_S = 0.02


class Threads:
    def __init__(self, pool: ThreadPoolExecutor, run: Run) -> None:
        self._pool, self._run = pool, run
        self._rng = np.random.default_rng(run.seed)
        self.halt = np.zeros(1, bool)
        """Compiled code looks at its one element, which Stop and the clock set."""

    def run(self, tasks: Iterable[Callable[[], Result]]) -> list[Result]:
        futures = [self._pool.submit(task) for task in tasks]
        try:
            while wait(futures, min(self._run.seconds_left + 0.001, LOOK_EVERY_S)).not_done:
                self.halt[0] = self._run.stop.is_set() or self._run.seconds_left == 0
        except BaseException:
            self.halt[0] = True
            raise
        return [future.result() for future in futures]

    def seed(self) -> int:
        """For a task. Draw it before handing the task out, or the order would vary."""
        return int(self._rng.integers(2**31))
