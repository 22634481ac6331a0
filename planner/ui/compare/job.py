"""A sweep that runs on while the page redraws, or another page is open."""

import dataclasses
import logging
import threading

from planner.compare.grid import Row, Sweep
from planner.compare.run import run_sweep
from planner.model import InputError, Problem, Scenario
from planner.ui.workspace.effort import plans_alike
from planner.ui.workspace.search import FAULT, stop_when_unwanted
from planner.ui.workspace.state import Workspace

_LOOK_EVERY_S = 0.1
_COMPILING = "Preparing the search: this happens only once, and can take a minute."
_WAITING = "Waiting for the search on the planning screen to end."
_log = logging.getLogger(__name__)


class SweepJob:
    def __init__(self, sweep: Sweep, workspace: Workspace) -> None:
        self.sweep = sweep
        self.rows: list[Row] = []
        self.problems: list[Problem] = []
        self.delay = ""
        """Why the next row is slow to come."""
        self.stop = threading.Event()
        self._followed = sweep.scenario
        self._thread = threading.Thread(target=self._run, args=(workspace,), daemon=True)
        self._thread.start()
        stop_when_unwanted(self._thread, self.stop, workspace.wanted)

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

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

    def _run(self, workspace: Workspace) -> None:
        # Another search would take time from the first row, whose weakness flatters the drones.
        while workspace.planning.busy and not self.stop.wait(_LOOK_EVERY_S):
            search = workspace.planning.search
            self.delay = _COMPILING if search and search.compiling else _WAITING
        self.delay = ""
        try:
            for row in run_sweep(self.sweep, stop=self.stop, on_compiling=self._note_compiling):
                self.rows, self.delay = [*self.rows, row], ""
        except InputError as error:
            self.problems = error.problems
        except Exception:  # Nothing above this thread could tell the user.
            _log.exception("A sweep failed")
            self.problems = [FAULT]

    def _note_compiling(self) -> None:
        self.delay = _COMPILING
