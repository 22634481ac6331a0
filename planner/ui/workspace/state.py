"""All that one browser tab is working on. Nothing here imports Streamlit."""

import contextlib
import threading
import weakref
from collections.abc import Callable
from typing import NamedTuple

from planner.drawing.selection import Selection
from planner.examples import example, example_plan
from planner.model import Plan, Point, Scenario
from planner.modes.mode import Bounds
from planner.store import Library, Planned, StoreError, UnderWay
from planner.store.library import passes
from planner.ui.extent import extent
from planner.ui.workspace import past
from planner.ui.workspace.autosave import Autosave
from planner.ui.workspace.history import History, Step
from planner.ui.workspace.planning import Planning
from planner.ui.workspace.rescue import Rescue, named_freely

IMPROVE_S = 10.0
OTHER_PAST = (
    "That plan is for the whole day, and this day is under way. To take it, first choose "
    "“Plan the whole day again” under Re-plan."
)

_workspaces: "weakref.WeakValueDictionary[int, Workspace]" = weakref.WeakValueDictionary()


class View(NamedTuple):
    bounds: Bounds
    centre: Point
    zoom: float


class Workspace:
    """`wanted` tells whether anyone still watches; searches stop when nobody does."""

    def __init__(self, library: Library, wanted: Callable[[], bool] = lambda: True) -> None:
        self.library = library
        self.wanted = wanted
        self.improve_seconds = IMPROVE_S
        self.planning = Planning(wanted, self._store_plan)
        self.autosave = Autosave(library)
        self.history = History()
        self._selection: Selection | None = None
        self.replanning = False
        """Whether the panel for a day under way is unfolded."""
        self.edits = 0
        """Grows whenever the scenario is replaced."""
        self.last_edit = ""
        self.remark = ""
        """Told once, on the next drawing of the page: why an edit was refused, for example."""
        self.focus = extent(self.scenario)
        self.view: View | None = None
        self.framings = 0
        """The map keeps the user's view until this grows."""
        self.rescue = Rescue(library)
        self.lock = threading.RLock()
        _workspaces[id(self)] = self

    @property
    def scenario(self) -> Scenario:
        return self.planning.scenario

    @property
    def plan(self) -> Plan | None:
        """None unless it is finished and made for the scenario as it is now."""
        return self.planning.plan

    @property
    def selection(self) -> Selection | None:
        return self._selection

    @selection.setter
    def selection(self, selection: Selection | None) -> None:
        if selection is not None:
            self.hold()
        self._selection = selection

    @property
    def under_way(self) -> UnderWay | None:
        return self.planning.under_way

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

    def refusal(self, scenario: Scenario) -> str | None:
        """Why the day can't become this one: it would change what is done."""
        if (day := self.under_way) is None:
            return None
        return past.refusal(self.scenario, scenario, self.plan or day.followed, day.now)

    def edit(self, scenario: Scenario, label: str) -> bool:
        """One undo step, saved and planned. `label` says what was done: "Moved c12".

        Tells whether the edit is allowed. If not, `remark` says why.
        """
        if scenario == self.scenario:
            return True
        if reason := self.refusal(scenario):
            self.remark = reason
            return False
        if day := self.under_way:
            scenario = past.with_new_orders_ready(self.scenario, scenario, day.now)
        self.step(scenario, None, label, day)
        return True

    def adopt(self, scenario: Scenario, plan: Plan, label: str = "Took over another plan") -> None:
        """Makes a checked plan from elsewhere the current one, as one undo step."""
        day = self.under_way
        if day and not (plan.kept_until == day.now and past.keeps_past(plan, day)):
            self.remark = OTHER_PAST
            return
        scenario, plan = _with_its_fleet(scenario, plan)
        self.step(scenario, plan, label, day or UnderWay.of(scenario, plan))

    def step(self, scenario: Scenario, plan: Plan | None, label: str, day: UnderWay | None) -> None:
        """One undo step, with no check of what is done. Without a plan, it is planned."""
        with self.lock:
            self.history.record(self._present(label))
            self._show(scenario, plan, label, day)

    def hold(self, seen: int | None = None) -> None:
        """Keeps the plan that the planner has seen from changing by itself."""
        with self.lock:
            plan = self.plan
            self.planning.hold(seen)
            if plan and self.plan is not plan and self.saved_id:
                self.save()

    def take_offer(self, edits: int) -> None:
        """Unless the day has changed since it was shown, at so many `edits`."""
        with self.lock:
            if (best := self.planning.offer) and edits == self.edits:
                self.step(self.scenario, best, "Took the better plan", self.under_way)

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
        with self.lock:
            if self.under_way or version.plan is None:
                self.edit(version.scenario, label)
            elif version.scenario != self.scenario:
                self.adopt(version.scenario, version.plan, label)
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
        with self.lock:
            known = [plan for plan in plans if plan is not None]
            kept = next((plan for plan in known if passes(self.scenario, plan)), None)
            self._note("")
            self.planning.keep_or_replan(kept, next(iter(known), None))
            if kept is not None:
                self.autosave.save_plan(self.scenario, kept)

    def improve(self) -> None:
        if self.saved_id is None:  # The better plan needs a place, and the tab an address.
            self.autosave.save(self.scenario, self.plan, self.under_way)
        self._record("Searched on")
        self.planning.improve(self.improve_seconds)

    def plan_afresh(self, method: str) -> None:
        if self.under_way and method != "auto":
            self.remark = "Only Skyhaul's search can plan a day that is under way."
            return
        self._record("Planned afresh")
        self.planning.plan_afresh(method)

    def undo(self) -> None:
        with self.lock:
            if self.history.past:
                step = self.history.undo(self._present(""))
                label = f"Undid “{step.label}”"
                if step.autosave is self.autosave:
                    self._return_to(step, label)
                else:
                    self.autosave.withdraw()
                    self._turn_to(step._replace(label=label))

    def redo(self) -> None:
        with self.lock:
            if self.history.future:
                step = self.history.redo(self._present(""))
                if step.autosave is self.autosave:
                    self._return_to(step, step.label)
                else:
                    self._turn_to(step)
                    self.reinstate()

    def start(
        self, scenario: Scenario, focus: Bounds | None = None, plan: Plan | None = None
    ) -> None:
        """Turns to a scenario that is not in the library, with a checked plan if there is one."""
        with self.lock:
            self._reset(Autosave(self.library))
            self.planning.open(scenario, plan)
            self.frame(focus)

    def start_example(self, name: str) -> None:
        self.start(example(name), plan=example_plan(name))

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
        with self.lock:
            is_another = saved_id != self.saved_id
            self._reset(Autosave(self.library))
            self.autosave.follow(saved)
            self.planning.open(saved.scenario, saved.plan, saved.earlier_plan, saved.under_way)
            if is_another:
                self.frame()

    def load_other_version(self) -> None:
        """Takes what another tab saved, as one undo step. Raises `StoreError`."""
        if self.saved_id is None:
            return
        saved, label = self.library.load(self.saved_id), "Loaded the other version"
        with self.lock:
            self.history.record(self._present(label))
            self.autosave.follow(saved)
            self._note(label)
            self.edits += 1
            self.planning.open(saved.scenario, saved.plan, saved.earlier_plan, saved.under_way)

    def save(self) -> None:
        with self.lock:
            self.autosave.holds_work = True
            self.autosave.save(self.scenario, self.plan, self.under_way, self.last_edit)

    def reinstate(self) -> None:
        """Brings the open scenario back from the deleted ones, with what was edited since."""
        with self.lock:
            if self.saved_id is not None:
                with contextlib.suppress(StoreError):  # Saving tells of it.
                    self.library.restore(self.saved_id)
            self.save()

    def save_as_copy(self) -> None:
        with self.lock:
            copy = named_freely(self.library, self.scenario, copy=True)
            if self.autosave.error is not None:  # A second press makes no second copy.
                self.autosave.let_go()
                self.step(copy, None, "Kept this version as a copy", self.under_way)

    def return_to_stranded(self, scenario: Scenario) -> None:
        if scenario in self.rescue.stranded:
            self.rescue.discard(scenario)
            self.open_copy(scenario, "Went back to unsaved changes")

    def frame(self, focus: Bounds | None = None) -> None:
        """Moves the map to these bounds, or to the whole scenario."""
        self.focus, self.view = focus or extent(self.scenario), None
        self.framings += 1

    def _reset(self, autosave: Autosave) -> None:
        self._rescue_unsaved()
        self.autosave, self.history = autosave, History()
        self.selection, self.last_edit, self.replanning = None, "", False
        self.edits += 1

    def _rescue_unsaved(self) -> None:
        """Before turning to another scenario."""
        if self.autosave.error is not None and self.autosave.holds_work:
            self.save()
            if self.autosave.error is not None:
                self.remark = self.rescue.keep(self._present("")) or self.remark

    def _branch(self, scenario: Scenario, label: str, plan: Plan | None, *, copy: bool) -> None:
        if plan is not None:
            scenario, plan = _with_its_fleet(scenario, plan)
        with self.lock:
            self._rescue_unsaved()
            self.history.record(self._present(label))
            named = named_freely(self.library, scenario, copy=copy)
            self._turn_to(
                Step(named, plan, label, Autosave(self.library), UnderWay.of(named, plan))
            )
            self.save()

    def _turn_to(self, step: Step) -> None:
        self.autosave, self.selection, self.last_edit = step.autosave, None, step.label
        self.edits += 1
        self.planning.open(step.scenario, step.plan, None, step.under_way)
        self.frame()

    def _present(self, label: str) -> Step:
        return Step(self.scenario, self.plan, label, self.autosave, self.under_way)

    def _record(self, label: str) -> None:
        """Before a search that replaces the plan and leaves the scenario."""
        with self.lock:
            if self.plan is not None:
                self.history.record(self._present(label))
            self._note(label)

    def _return_to(self, step: Step, label: str) -> None:
        day, present = step.under_way, self.under_way
        if day and present and day.told is not present.told:
            day = day._replace(told=present.told)
        self._show(step.scenario, step.plan, label, day)

    def _show(
        self, scenario: Scenario, plan: Plan | None, label: str, day: UnderWay | None
    ) -> None:
        other_world = scenario.coordinates != self.scenario.coordinates
        self._note(label)
        self.edits += 1
        self.planning.follow(scenario, plan, day)
        self.save()
        if other_world:
            self.frame()

    def _note(self, label: str) -> None:
        self.last_edit = label
        if self.selection and self.selection.kind == "flight":
            self.selection = None  # The next plan has other flights.

    def _store_plan(self, planned: Planned) -> None:
        with self.lock:  # A quick search may end before its edit is saved.
            self.autosave.save_plan(*planned)


def _with_its_fleet(scenario: Scenario, plan: Plan) -> tuple[Scenario, Plan]:
    """The counts move into the scenario: left in the plan, they would outlive later edits."""
    unset = dict.fromkeys(("drones", "group_drones", "trucks", "planned_for"))
    return plan.fleet_of(scenario), plan.model_copy(update=unset)
