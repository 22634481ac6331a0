"""All that one browser tab is working on. Nothing here imports Streamlit."""

import contextlib
import threading
import weakref
from collections.abc import Callable
from typing import NamedTuple

from planner.drawing.selection import Selection
from planner.model import Plan, Point, Scenario
from planner.modes.mode import Bounds
from planner.store import Library, StoreError
from planner.store.library import passes
from planner.ui.extent import extent
from planner.ui.workspace.autosave import Autosave
from planner.ui.workspace.history import History, Step
from planner.ui.workspace.planning import Planned, Planning
from planner.ui.workspace.search import Search

IMPROVE_S = 10.0

_workspaces: "weakref.WeakValueDictionary[int, Workspace]" = weakref.WeakValueDictionary()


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
        self.stranded: list[Scenario] = []
        """Changes that the library could not take before the tab turned to another scenario."""
        self._lock = threading.RLock()
        _workspaces[id(self)] = self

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
        return not self.autosave.holds_work and bool(self.scenario.sites)

    @property
    def view_bounds(self) -> Bounds:
        """West, south, east and north of the planning map."""
        return self.view.bounds if self.view else self.focus

    def edit(self, scenario: Scenario, label: str) -> None:
        """One undo step, saved and planned. `label` says what was done: "Moved c12"."""
        if scenario != self.scenario:
            self._step(scenario, None, label)

    def adopt(self, scenario: Scenario, plan: Plan, label: str = "Took over another plan") -> None:
        """Makes a checked plan from elsewhere the current one, as one undo step."""
        self._step(*_with_its_fleet(scenario, plan), label)

    def open_as_new(self, scenario: Scenario, label: str, plan: Plan | None = None) -> None:
        """Turns to `scenario` as a new entry of the library. Undo takes it out and turns back."""
        self._branch(scenario, label, plan, copy=False)

    def open_copy(self, scenario: Scenario, label: str, plan: Plan | None = None) -> None:
        """As `open_as_new`, under a name that ends in "(copy)"."""
        self._branch(scenario, label, plan, copy=True)

    def restore_version(self, saved_id: str, revision: int, label: str) -> None:
        """Opens the scenario, and brings an earlier state back as an edit. Raises `StoreError`."""
        version = self.library.load_version(saved_id, revision)
        self.open(saved_id)
        with self._lock:
            if version.scenario != self.scenario:
                self._step(version.scenario, version.plan, label)
            self.frame()

    def streets_changed(self) -> None:
        """After a city is added or removed. A plan that still passes the checker is kept."""
        plans = [self.plan]
        if (before := self.planning.before) and before.scenario == self.scenario:
            plans.append(before.plan)
        if self.saved_id is not None:
            with contextlib.suppress(StoreError):
                saved = self.library.load(self.saved_id)
                plans.append(saved.plan or saved.earlier_plan)
        with self._lock:
            known = [plan for plan in plans if plan is not None]
            kept = next((plan for plan in known if passes(self.scenario, plan)), None)
            self._note("")
            self.planning.keep_or_replan(kept, next(iter(known), None))
            if kept is not None:
                self.autosave.save_plan(self.scenario, kept)

    def improve(self) -> None:
        if self.saved_id is None:  # The better plan needs a place, and the tab an address.
            self.autosave.save(self.scenario, self.plan)
        self._note("Searched on")
        self.planning.improve(self.improve_seconds)

    def plan_afresh(self, method: str) -> None:
        self._note("Planned afresh")
        self.planning.plan_afresh(method)

    def undo(self) -> None:
        with self._lock:
            if self.history.past:
                step = self.history.undo(self._present(""))
                label = f"Undid “{step.label}”"
                if step.autosave is self.autosave:
                    self._show(step.scenario, step.plan, label)
                else:
                    self.autosave.withdraw()
                    self._turn_to(step._replace(label=label))

    def redo(self) -> None:
        with self._lock:
            if self.history.future:
                step = self.history.redo(self._present(""))
                if step.autosave is self.autosave:
                    self._show(step.scenario, step.plan, step.label)
                else:
                    self._turn_to(step)
                    self.reinstate()

    def start(self, scenario: Scenario, focus: Bounds | None = None) -> None:
        """Turns to a scenario that is not in the library."""
        with self._lock:
            self._reset(Autosave(self.library))
            self.planning.open(scenario, None)
            self.frame(focus)

    def open(self, saved_id: str) -> None:
        """Turns to a scenario as the library has it now, or raises `StoreError`."""
        autosave = self.autosave
        if saved_id == self.saved_id and not (autosave.error or autosave.look_for_changes()):
            return
        # After a reload, the tab's former self may still be searching.
        for other in filter(None, (known() for known in _workspaces.valuerefs())):
            if other.saved_id == saved_id and other.planning.search:
                other.planning.look_at_search(store=True)
        saved = self.library.load(saved_id)
        with self._lock:
            is_another = saved_id != self.saved_id
            self._reset(Autosave(self.library))
            self.autosave.follow(saved)
            self.planning.open(saved.scenario, saved.plan, saved.earlier_plan)
            if is_another:
                self.frame()

    def load_other_version(self) -> None:
        """Takes what another tab saved, as one undo step. Raises `StoreError`."""
        if self.saved_id is None:
            return
        saved, label = self.library.load(self.saved_id), "Loaded the other version"
        with self._lock:
            self.history.record(self._present(label))
            self.autosave.follow(saved)
            self._note(label)
            self.edits += 1
            self.planning.open(saved.scenario, saved.plan, saved.earlier_plan)

    def save(self) -> None:
        with self._lock:
            self.autosave.holds_work = True
            self.autosave.save(self.scenario, self.plan, self.last_edit)

    def reinstate(self) -> None:
        """Brings the open scenario back from the deleted ones, with what was edited since."""
        with self._lock:
            if self.saved_id is not None:
                with contextlib.suppress(StoreError):  # Saving tells of it.
                    self.library.restore(self.saved_id)
            self.save()

    def save_as_copy(self) -> None:
        with self._lock:
            copy = self._named_freely(self.scenario, copy=True)
            if self.autosave.error is not None:  # A second press makes no second copy.
                self.autosave.let_go()
                self._step(copy, None, "Kept this version as a copy")

    def return_to_stranded(self, scenario: Scenario) -> None:
        if scenario in self.stranded:
            self.discard_stranded(scenario)
            self.open_copy(scenario, "Went back to unsaved changes")

    def discard_stranded(self, scenario: Scenario) -> None:
        self.stranded = [other for other in self.stranded if other != scenario]

    def frame(self, focus: Bounds | None = None) -> None:
        """Moves the map to these bounds, or to the whole scenario."""
        self.focus, self.view = focus or extent(self.scenario), None
        self.framings += 1

    def _reset(self, autosave: Autosave) -> None:
        self._rescue()
        self.autosave, self.history = autosave, History()
        self.selection, self.last_edit = None, ""
        self.edits += 1

    def _rescue(self) -> None:
        """Before turning to another scenario, keeps the changes that are not saved."""
        if self.autosave.error is None or not self.autosave.holds_work:
            return
        self.save()
        if self.autosave.error is None:
            return
        copy = self._named_freely(self.scenario, copy=True)
        try:
            self.library.create(copy, self.plan)
            self.remark = f"Your unsaved changes are kept in the library, as “{copy.name}”."
        except StoreError:
            self.stranded.append(self.scenario)

    def _named_freely(self, scenario: Scenario, *, copy: bool) -> Scenario:
        try:
            return scenario.changed(name=self.library.free_name(scenario.name, copy=copy))
        except StoreError:  # Saving tells of it.
            return scenario

    def _branch(self, scenario: Scenario, label: str, plan: Plan | None, *, copy: bool) -> None:
        if plan is not None:
            scenario, plan = _with_its_fleet(scenario, plan)
        with self._lock:
            self._rescue()
            self.history.record(self._present(label))
            named = self._named_freely(scenario, copy=copy)
            self._turn_to(Step(named, plan, label, Autosave(self.library)))
            self.save()

    def _turn_to(self, step: Step) -> None:
        self.autosave, self.selection, self.last_edit = step.autosave, None, step.label
        self.edits += 1
        self.planning.open(step.scenario, step.plan)
        self.frame()

    def _present(self, label: str) -> Step:
        return Step(self.scenario, self.plan, label, self.autosave)

    def _step(self, scenario: Scenario, plan: Plan | None, label: str) -> None:
        with self._lock:
            self.history.record(self._present(label))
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


def _with_its_fleet(scenario: Scenario, plan: Plan) -> tuple[Scenario, Plan]:
    """The counts move into the scenario: left in the plan, they would outlive later edits."""
    unset = dict.fromkeys(("drones", "group_drones", "trucks", "planned_for"))
    return plan.fleet_of(scenario), plan.model_copy(update=unset)
