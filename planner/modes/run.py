"""One run of a method: its limits, its seed, and its line to whoever waits for it."""

import functools
import math
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Literal

from planner.geo import progress
from planner.model import Plan
from planner.modes.under_way import Past

REPORT_EVERY_S = 0.1
BRIEF_PREPARATION_S = 1.0


class Stopped(Exception):
    """Stop was asked for before there was any plan."""


@dataclass(frozen=True)
class Progress:
    """What `on_progress` receives. `plan()` builds and checks the best plan so far."""

    stage: Literal["compiling", "preparing", "searching"]
    fraction: float = 0.0
    seconds: float = 0.0
    objective: float | None = None
    plan: Callable[[], Plan | None] = field(default=lambda: None, repr=False)


@dataclass
class Run:
    """At least one of `seconds` and `iterations` is set; the first to run out ends the search."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 1
    start_from: Plan | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    on_progress: Callable[[Progress], object] | None = None
    past: Past | None = None
    """For a re-plan: what `start_from` has done already."""
    repair: bool = False
    """Whether to change `start_from` as little as the scenario allows."""
    _started: float = field(default_factory=time.monotonic, init=False)
    _reported: float = field(default=-math.inf, init=False)

    def preparing(self) -> AbstractContextManager[None]:
        """Reports on the tables made inside. If they take long, Stop raises `Stopped`."""

        def watch(fraction: float) -> None:
            if self.elapsed < BRIEF_PREPARATION_S:
                return
            if self.stop.is_set():
                raise Stopped
            if self.on_progress is not None and time.monotonic() - self._reported >= REPORT_EVERY_S:
                self.on_progress(Progress("preparing", fraction, self.elapsed))
                self._reported = time.monotonic()

        return progress.watching(watch)

    def start_clock(self) -> None:
        """Call once the problem is built and the code compiled: `seconds` is for searching."""
        self._started = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return math.inf if self.seconds is None else max(self.seconds - self.elapsed, 0.0)

    def fraction(self, iterations_done: int = 0) -> float:
        """The share of the effort that is spent, from 0 to 1."""
        limits = ((self.elapsed, self.seconds), (iterations_done, self.iterations))
        shares = [used / most if most else 1.0 for used, most in limits if most is not None]
        return min(max(shares, default=0.0), 1.0)

    def over(self, iterations_done: int = 0) -> bool:
        return self.stop.is_set() or self.fraction(iterations_done) >= 1.0

    def report(self, objective: float, build: Callable[[], Plan], iterations_done: int = 0) -> None:
        """Offers the best plan so far. `build` may be called later, from another thread."""
        if self.on_progress is None or time.monotonic() - self._reported < REPORT_EVERY_S:
            return
        fraction = self.fraction(iterations_done)
        self.on_progress(
            Progress("searching", fraction, self.elapsed, objective, functools.cache(build))
        )
        self._reported = time.monotonic()
