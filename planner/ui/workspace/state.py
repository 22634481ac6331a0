"""All that one browser tab is working on. Nothing here imports Streamlit."""

import threading
from collections.abc import Callable
from typing import NamedTuple

from planner.drawing.selection import Selection
from planner.model import Plan, Point, Scenario
from planner.modes.mode import Bounds
from planner.store import Library
from planner.ui.extent import extent
from planner.ui.workspace.autosave import Autosave
from planner.ui.workspace.history import History, Step
from planner.ui.workspace.planning import Planned, Planning
from planner.ui.workspace.search import Search

IMPROVE_S = 10.0


class View(NamedTuple):
    bounds: Bounds
    centre: Point
    zoom: float


class Workspace:
    """`wanted` tells whether anyone still watches; searches stop when nobody does."""

    def __init__(
        self,
        library: Library,
        wanted: Callable[[], bool] = lambda: True,
        after: Search | None = None,
    ) -> None:
        self.library = library
        self.wanted = wanted
        self.improve_seconds = IMPROVE_S
        self.planning = Planning(wanted, self._store_plan, after)
        self.autosave = Autosave(library)
        self.history = History()
        self.selection: Selection | None = None
        self.edits = 0
        """Grows whenever the scenario is replaced."""
        self.last_edit = ""
        self.remark = ""
        """Told once, on the next drawing of the page: why an edit was refused, for example."""
        self.focus = extent(self.scenario)
        self.view: View | None = None
        self.framings = 0
        """The map keeps the user's view until this grows."""
        self._lock = threading.RLock()

    @property
    def scenario(self) -> Scenario:
        return self.planning.scenario

    @property
    def plan(self) -> Plan | None:
        """None unless it is finished and made for the scenario as it is now."""
        return self.planning.plan

    @property
    def saved_id(self) -> str | None:
        return self.autosave.saved_id

    @property
    def is_example(self) -> bool:
        """Whether it shows a day that holds nothing of the planner's own."""
        return self.saved_id is None and bool(self.scenario.sites) and not self.history.past

    @property
    def view_bounds(self) -> Bounds:
        """West, south, east and north of the planning map."""
        return self.view.bounds if self.view else self.focus

    def edit(self, scenario: Scenario, label: str) -> None:
        """One undo step, saved and planned. `label` says what was done: "Moved c12"."""
        if scenario != self.scenario:
            self._step(scenario, None, label)

    def adopt(self, scenario: Scenario, plan: Plan) -> None:
        """Makes a checked plan from elsewhere the current one, as one undo step."""
        # The counts move into the scenario: left in the plan, they would outlive later edits.
        bare = plan.model_copy(update={"drones": None, "trucks": None})
        self._step(plan.fleet_of(scenario), bare, "Took over another plan")

    def improve(self) -> None:
        self._note("Searched on")
        self.planning.improve(self.improve_seconds)

    def plan_afresh(self, method: str) -> None:
        self._note("Planned afresh")
        self.planning.plan_afresh(method)

    def undo(self) -> None:
        with self._lock:
            if self.history.past:
                step = self.history.undo(self.scenario, self.plan)
                self._show(step.scenario, step.plan, f"Undid “{step.label}”")

    def redo(self) -> None:
        with self._lock:
            if self.history.future:
                self._show(*self.history.redo(self.scenario, self.plan))

    def start(self, scenario: Scenario, focus: Bounds | None = None) -> None:
        """Turns to a scenario that is not in the library."""
        with self._lock:
            self._reset(Autosave(self.library))
            self.planning.open(scenario, None)
            self.frame(focus)

    def open(self, saved_id: str) -> None:
        """Turns to a scenario of the library, or raises `StoreError`."""
        saved = self.library.load(saved_id)
        with self._lock:
            is_another = saved_id != self.saved_id
            self._reset(Autosave(self.library, saved.id, saved.revision))
            self.autosave.note_stored(saved.scenario)
            self.planning.open(saved.scenario, saved.plan, saved.earlier_plan)
            if is_another:
                self.frame()

    def save(self) -> None:
        self.autosave.save(self.scenario, self.plan)

    def save_as_copy(self) -> None:
        with self._lock:
            self.autosave = Autosave(self.library)
            name = f"{self.scenario.name or 'Untitled'} (copy)"
            self.edit(self.scenario.changed(name=name), "Kept this version as a copy")

    def frame(self, focus: Bounds | None = None) -> None:
        """Moves the map to these bounds, or to the whole scenario."""
        self.focus, self.view = focus or extent(self.scenario), None
        self.framings += 1

    def _reset(self, autosave: Autosave) -> None:
        self.autosave, self.history = autosave, History()
        self.selection, self.last_edit = None, ""
        self.edits += 1

    def _step(self, scenario: Scenario, plan: Plan | None, label: str) -> None:
        with self._lock:
            self.history.record(Step(self.scenario, self.plan, label))
            self._show(scenario, plan, label)

    def _show(self, scenario: Scenario, plan: Plan | None, label: str) -> None:
        other_world = scenario.coordinates != self.scenario.coordinates
        self._note(label)
        self.edits += 1
        self.planning.follow(scenario, plan)
        self.save()
        if other_world:
            self.frame()

    def _note(self, label: str) -> None:
        self.last_edit = label
        if self.selection and self.selection.kind == "flight":
            self.selection = None  # The next plan has other flights.

    def _store_plan(self, planned: Planned) -> None:
        with self._lock:  # A quick search may end before its edit is saved.
            self.autosave.save_plan(*planned)
