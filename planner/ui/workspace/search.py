"""One run of the solver, on a thread of its own."""

import contextlib
import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from planner.model import InputError, Plan, Problem, Scenario
from planner.modes import mode_of
from planner.modes.run import Progress
from planner.solve import PlanRejected, solve
from planner.ui.workspace import warm_up

WATCH_EVERY_S = 0.25
LEAVE_WITHIN_S = 0.5
LONG_S = 5.0
LONG_NICENESS = 8
FAULT = Problem(
    "",
    "Planning failed through a fault in Skyhaul, not in your scenario, which is kept. "
    "The server's log has the details.",
)
NO_MEMORY = Problem("", "There is not enough memory to plan this scenario. Split it.")
STOPPED = Problem("", "Planning was stopped before there was a plan. Press Plan to start again.")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Request:
    scenario: Scenario
    method: str
    seconds: float
    start_from: Plan | None
    keep_until: float | None = None
    repair: bool = False
    seed: int = 1
    quiet: bool = False
    """Whether nobody waits for it."""


class _Abandoned(Exception):
    """Ends a search without the work of writing and checking its plan."""


class Search:
    """Starts once the search before it has ended, so that quick edits never pile up solvers."""

    def __init__(
        self,
        request: Request,
        after: "Search | None",
        wanted: Callable[[], bool],
        on_end: Callable[["Search"], None],
    ) -> None:
        self.request = request
        self.asked_at = time.monotonic()
        self.plan: Plan | None = None
        self.problems: list[Problem] = []
        self.progress: Progress | None = None
        self.stop = threading.Event()
        self.ended = threading.Event()
        self._cancelled = False
        self._out_of_the_way = threading.Event()
        self._after = after
        thread = threading.Thread(target=self._run, args=(on_end,), name="search", daemon=True)
        thread.start()
        stop_when_unwanted(thread, self.stop, wanted)

    @property
    def stage(self) -> str:
        """As in `Progress`. A search that waits for an earlier one is at that one's stage."""
        if progress := self.progress:
            return progress.stage
        after = self._after
        return after.stage if after else "searching"

    @property
    def compiling(self) -> bool:
        return self.stage == "compiling"

    @property
    def interrupted(self) -> bool:
        return self._cancelled or self.stop.is_set()

    def cancel(self) -> None:
        """Unlike `stop`, this wants no plan at all."""
        self._cancelled = True
        if self.request.quiet and (progress := self.progress) and progress.stage == "searching":
            # It leaves at its next report, and until then has a low priority: nobody need wait.
            self._out_of_the_way.set()
            threading.Timer(LEAVE_WITHIN_S, self.stop.set).start()
        else:
            self.stop.set()

    def best_so_far(self) -> Plan | None:
        progress = self.progress
        try:
            return progress.plan() if progress else None
        except PlanRejected:
            _log.exception("The checker refused a plan in the making")
            return None

    def _run(self, on_end: Callable[["Search"], None]) -> None:
        if self._after is not None:
            self._after._out_of_the_way.wait()
        self._after = None
        try:
            if not self._cancelled:
                if self._waited_for_warm_up():
                    self._solve()
                else:
                    self.problems = [STOPPED]
                on_end(self)
        finally:
            self.progress = None  # It holds the solver's arrays.
            self.ended.set()
            self._out_of_the_way.set()

    def _waited_for_warm_up(self) -> bool:
        """False if it is stopped meanwhile."""
        if not self.request.quiet:
            warm_up.go_ahead.set()
        warm_up.go_ahead.wait()
        warm_up.wait_for_imports()
        is_concerned = self.request.scenario.mode == warm_up.MODE
        while is_concerned and not warm_up.search_ready.is_set():
            self.progress = Progress("compiling") if warm_up.compiling.is_set() else None
            if not warm_up.search_ready.wait(WATCH_EVERY_S) and self.stop.is_set():
                return False
        self.progress = None
        return True

    def _solve(self) -> None:
        if self.request.quiet or self.request.seconds >= LONG_S:
            _give_way()
        try:
            plan = answer(self.request, self._note, self.stop)
            # Stopped while preparing, a search leaves every job out. That is no plan to keep.
            if self.stop.is_set() and plan.unserved and not plan.vehicles:
                self.problems = [STOPPED]
            else:
                self.plan = plan
        except _Abandoned:
            pass
        except InputError as error:
            self.problems = error.problems
        except MemoryError:
            self.problems = [NO_MEMORY]
        except Exception:  # Nothing above this thread could tell the user.
            _log.exception("Planning failed")
            self.problems = [FAULT]

    def _note(self, progress: Progress) -> None:
        self.progress = progress
        if self._out_of_the_way.is_set() and progress.stage == "searching":
            raise _Abandoned


def answer(
    request: Request,
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Plan:
    earlier = request.start_from
    run = partial(
        solve,
        request.scenario,
        request.method,
        seed=request.seed,
        start_from=earlier,
        keep_until=request.keep_until,
        on_progress=on_progress,
        stop=stop,
    )
    can_repair = "repair" in mode_of(request.scenario).methods[request.method].optional_rules
    if can_repair or not (request.repair and earlier):
        return run(seconds=request.seconds, repair=request.repair)
    # With no iterations a search only fits the old plan to the new day. A real one is taken if it
    # finds room for a job that this leaves out.
    fitted = run(iterations=0)
    if not (left_out := _unserved(fitted) - _unserved(earlier)):
        return fitted
    searched = run(seconds=request.seconds)
    return searched if left_out - _unserved(searched) else fitted


def _unserved(plan: Plan) -> set[str]:
    return {entry.job for entry in plan.unserved}


def _give_way() -> None:
    """Lets everyone's edits go before this thread and those that it starts.

    Only on Linux has a thread a priority of its own.
    """
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            usual = os.getpriority(os.PRIO_PROCESS, os.getpid())
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), usual + LONG_NICENESS)


def stop_when_unwanted(
    work: threading.Thread, stop: threading.Event, wanted: Callable[[], bool]
) -> None:
    """Sets `stop` if, while `work` runs, its tab is closed."""

    def watch() -> None:
        while work.is_alive():
            if not wanted():
                stop.set()
            work.join(WATCH_EVERY_S)

    threading.Thread(target=watch, name="watch", daemon=True).start()
