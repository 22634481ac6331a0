"""Runs methods one after the other on a thread, so that each has the machine to itself."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from planner.model import InputError, Plan, Problem, Scenario
from planner.modes import mode_of
from planner.modes.run import Progress
from planner.solve import solve
from planner.ui.workspace.search import FAULT, WATCH_EVERY_S, stop_when_unwanted

_log = logging.getLogger(__name__)


@dataclass
class Outcome:
    method: str
    title: str
    curve: list[tuple[float, float]] = field(default_factory=list)
    """(seconds, objective), whenever the objective changed."""
    seconds: float = 0.0
    """Of searching: preparing and compiling don't count."""
    plan: Plan | None = None
    problems: list[Problem] = field(default_factory=list)
    compiling: bool = False
    stopped: bool = False
    ended: bool = False


class Trial:
    """`wanted` tells whether anyone still watches, and `busy` whether another search runs."""

    def __init__(
        self,
        scenario: Scenario,
        methods: Sequence[str],
        seconds: float,
        seed: int,
        wanted: Callable[[], bool] = lambda: True,
        busy: Callable[[], bool] = lambda: False,
    ) -> None:
        self.scenario, self.methods, self.seconds, self.seed = scenario, methods, seconds, seed
        self.outcomes: list[Outcome] = []
        self.stop, self.ended = threading.Event(), threading.Event()
        thread = threading.Thread(target=self._run, args=(busy,), name="methods", daemon=True)
        thread.start()
        stop_when_unwanted(thread, self.stop, wanted)

    def _run(self, busy: Callable[[], bool]) -> None:
        while busy() and not self.stop.is_set():
            self.stop.wait(WATCH_EVERY_S)
        for method in self.methods:
            if self.stop.is_set():
                break
            outcome = Outcome(method, mode_of(self.scenario).methods[method].title)
            self.outcomes.append(outcome)
            try:
                self._solve(outcome)
            except InputError as error:
                outcome.problems = error.problems
            except Exception:  # Nothing above this thread could tell the user.
                _log.exception("The %s method failed", method)
                outcome.problems = [FAULT]
            outcome.ended = True
        self.ended.set()

    def _solve(self, outcome: Outcome) -> None:
        started = time.monotonic()

        def note(progress: Progress) -> None:
            nonlocal started
            outcome.compiling = progress.stage == "compiling"
            if progress.objective is None:
                return
            started, outcome.seconds = time.monotonic() - progress.seconds, progress.seconds
            if not outcome.curve or outcome.curve[-1][1] != progress.objective:
                outcome.curve.append((progress.seconds, progress.objective))

        plan = solve(
            self.scenario,
            outcome.method,
            seconds=self.seconds,
            seed=self.seed,
            on_progress=note,
            stop=self.stop,
        )
        outcome.stopped = self.stop.is_set()
        if outcome.compiling and not outcome.curve and not outcome.stopped:
            outcome.compiling = False  # It never told when its clock started, so time it again.
            return self._solve(outcome)
        outcome.seconds, outcome.plan = time.monotonic() - started, plan
        outcome.curve.append((outcome.seconds, plan.objective))
