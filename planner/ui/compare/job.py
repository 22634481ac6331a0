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
        self._adopted: list[Scenario] = []
        self._thread = threading.Thread(target=self._run, args=(workspace,), daemon=True)
        self._thread.start()
        stop_when_unwanted(self._thread, self.stop, workspace.wanted)

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def holds_for(self, scenario: Scenario) -> bool:
        """Whether no edit since would change a plan. Counts and adopted rows are no such edits."""
        drones, trucks = scenario.drone.count, scenario.truck.count
        known = (self.sweep.scenario, *self._adopted)
        return any(
            plans_alike(scenario, each.with_counts(drones=drones, trucks=trucks)) for each in known
        )

    def applied(self, row: Row, scenario: Scenario) -> Scenario:
        """`scenario`, with its newer names and notes, changed to the row's case."""
        zones = row.scenario.zones and (scenario.zones or row.scenario.zones)
        self._adopted.append(row.scenario)
        return scenario.changed(drone=row.scenario.drone, truck=row.scenario.truck, zones=zones)

    def reprice(self, scenario: Scenario) -> None:
        """No plan depends on the rates, so new ones need no new search."""
        if self.running or scenario.rates == self.sweep.scenario.rates:
            return
        rates = {"rates": scenario.rates}
        self.sweep = dataclasses.replace(self.sweep, scenario=self.sweep.scenario.changed(**rates))
        self.rows = [
            dataclasses.replace(row, scenario=row.scenario.changed(**rates)) for row in self.rows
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
