"""Searches that run on while the page redraws, or another page is open."""

import dataclasses
import functools
import logging
import threading
import time
from collections.abc import Callable, Iterable
from typing import Generic, Protocol, TypeVar

import streamlit as st

from planner.compare.grid import Row, Sweep
from planner.compare.run import run_sweep
from planner.model import InputError, Problem, Scenario
from planner.model.units import duration
from planner.ui.workspace.effort import plans_alike
from planner.ui.workspace.search import FAULT, stop_when_unwanted
from planner.ui.workspace.state import Workspace

Finished = TypeVar("Finished")
Yielded = TypeVar("Yielded", covariant=True)

_LOOK_EVERY_S = 0.1
_REFRESH_S = 0.4
_ROWS_FOR_A_PACE = 2
_COMPILING = "Preparing the search: this happens only once, and can take a minute."
_WAITING = "Waiting for the search on the planning screen to end."
_log = logging.getLogger(__name__)


class Searches(Protocol[Yielded]):
    def __call__(
        self, scheduler: str | None, stop: threading.Event, on_compiling: Callable[[], object], /
    ) -> Iterable[Yielded]: ...


class Job(Generic[Finished]):
    def __init__(
        self, searches: Searches[Finished], workspace: Workspace, scheduler: str | None = None
    ) -> None:
        self.rows: list[Finished] = []
        self.problems: list[Problem] = []
        self.delay = ""
        """Why the next row is slow to come."""
        self.stop = threading.Event()
        self._first_row_at = 0.0
        arguments = searches, workspace, scheduler
        self._thread = threading.Thread(target=self._run, args=arguments, daemon=True)
        self._thread.start()
        stop_when_unwanted(self._thread, self.stop, workspace.wanted)

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def time_left(self, rows: int) -> str:
        """At the pace since the first row, which may have had to wait."""
        if (paced := len(self.rows) - 1) < _ROWS_FOR_A_PACE:
            return ""
        minutes = round(rows * (time.monotonic() - self._first_row_at) / paced / 60)
        return f"About {duration(minutes)} to go." if minutes else ""

    def _run(
        self, searches: Searches[Finished], workspace: Workspace, scheduler: str | None
    ) -> None:
        # Another search would take time from the first row, whose weakness flatters the drones.
        while workspace.planning.busy and not self.stop.wait(_LOOK_EVERY_S):
            search = workspace.planning.search
            self.delay = _COMPILING if search and search.compiling else _WAITING
        self.delay = ""
        try:
            for row in searches(scheduler, self.stop, self._note_compiling):
                self._first_row_at = self._first_row_at or time.monotonic()
                self.rows, self.delay = [*self.rows, row], ""
        except InputError as error:
            self.problems = error.problems
        except Exception:  # Nothing above this thread could tell the user.
            _log.exception("A comparison failed")
            self.problems = [FAULT]

    def _note_compiling(self) -> None:
        self.delay = _COMPILING


class SweepJob(Job[Row]):
    def __init__(self, sweep: Sweep, workspace: Workspace) -> None:
        self.sweep = sweep
        self._followed = sweep.scenario
        super().__init__(functools.partial(run_sweep, sweep), workspace)

    def holds_for(self, scenario: Scenario) -> bool:
        """Whether no edit since would change a plan, but for what the sweep varies itself."""
        sweep = self.sweep
        largest = sweep.cells[-1]._replace(value=None)
        try:
            now = dataclasses.replace(sweep, scenario=scenario).scenario_for(largest)
        except InputError:  # The group that was counted is gone.
            return False
        values = (None, *(sweep.axis.values if sweep.axis else ()))
        then = (sweep.scenario_for(largest._replace(value=value)) for value in values)
        return any(plans_alike(now, each) for each in then)

    def follow(self, scenario: Scenario) -> None:
        """Takes over the newer names, notes and rates of a scenario that it holds for."""
        if self.running or scenario is self._followed:
            return
        self._followed = scenario
        if not scenario.zones:  # A row with the zones off may have been taken.
            scenario = scenario.changed(zones=self.sweep.scenario.zones)
        self.sweep = sweep = dataclasses.replace(self.sweep, scenario=scenario)
        self.rows = [
            dataclasses.replace(row, scenario=sweep.scenario_for(row.cell)) for row in self.rows
        ]


@st.fragment(run_every=_REFRESH_S)
def watch(job: Job, done: Callable[[], int], total: int, is_outdated: Callable[[], bool]) -> None:
    """The page is redrawn only when it `is_outdated`: drawing takes time from the searches."""
    if not job.running or is_outdated():
        st.rerun()
    bar, stop = st.columns([9, 2], vertical_alignment="bottom")
    text = f"{done():,} of {total:,} plans are ready. {job.delay or job.time_left(total - done())}"
    bar.progress(min(done() / total, 1.0), "Stopping…" if job.stop.is_set() else text)
    stop.button("Stop", on_click=job.stop.set, width="stretch")
