"""Keeps a plan up to date with a scenario that changes."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from planner.model import Plan, Problem, Scenario
from planner.model.vehicles import resolve_fleet
from planner.modes import mode_of
from planner.ui.workspace import effort
from planner.ui.workspace.search import STOPPED, Request, Search

LONGEST_BASELINE_S = 60.0
ROUNDING = 1e-6
STORE_DRAFT_EVERY_S = 5.0


class Planned(NamedTuple):
    scenario: Scenario
    plan: Plan


class Planning:
    """The page's thread and the searches' threads meet here, under one lock."""

    def __init__(
        self, wanted: Callable[[], bool], on_plan: Callable[[Planned], None], after: Search | None
    ) -> None:
        self.scenario = Scenario()
        self.method = "auto"
        self.plan: Plan | None = None
        """Always for `scenario` as it is now."""
        self.draft: Plan | None = None
        """The best that the running search has shown so far."""
        self.before: Planned | None = None
        """The last finished plan before `plan`, to start from and to compare with."""
        self.truck_alone: Plan | None = None
        self.shared_jobs: Plan | None = None
        """Where trucks alone serve fewer jobs: the whole fleet's plan for just those."""
        self.problems: list[Problem] = []
        self.search: Search | None = None
        self.stopped = False
        self.version = 0
        """Grows with every change that the screen should show."""
        self._baseline: Search | None = None
        self._baseline_due = False
        self._drawings = 0
        self._draft_stored_at = time.monotonic()
        self._last_search = after
        self._last_truck_alone: Plan | None = None
        self._baseline_owed_s = 0.0
        self._wanted, self._on_plan = wanted, on_plan
        self.lock = threading.Condition()

    @property
    def busy(self) -> bool:
        return self.search is not None or self._baseline is not None or self._baseline_due

    @property
    def truck_alone_wins(self) -> bool:
        """Only a search that was too short does worse with drones than without."""
        alone, plan = self.truck_alone, self.plan
        if alone is None or plan is None:
            return False
        if self.scenario.objective == "cost":  # Idle drones are paid for too.
            types = resolve_fleet(self.scenario).types
            idle = sum(kind.drones * kind.rates.drone_per_day for kind in types)
            alone = alone.model_copy(update={"objective": alone.objective + idle + ROUNDING})
        return self._beats(alone, plan)

    def open(self, scenario: Scenario, plan: Plan | None, earlier: Plan | None = None) -> None:
        """Turns to another day, forgetting the plans of the one before."""
        with self.lock:
            self.method, self.scenario, self._baseline_owed_s = "auto", scenario, 0.0
            self.keep_or_replan(plan, earlier)

    def follow(self, scenario: Scenario, plan: Plan | None = None) -> None:
        """Takes an edit, and plans for it unless its plan is known."""
        with self.lock:
            if plan is None and self.plan and effort.plans_alike(self.scenario, scenario):
                self.scenario, self.before = scenario, None
                self._publish()
                return
            draft = self.draft
            self._turn_to(scenario)
            before = self.before
            if before is not None and not effort.is_small_edit(before.scenario, scenario):
                before = None
            if plan is None:
                self.before = before
            if before is None or not effort.keeps_rounds(before.scenario, scenario):
                start_from = self._last_truck_alone = None
                seconds = self._seconds(fresh=True)
            else:
                # Any other method is chosen to see what it finds on its own.
                start_from = (draft or before.plan) if self.method == "auto" else None
                seconds = self._seconds(fresh=not effort.keeps_vehicles(before.scenario, scenario))
            if plan is None:
                self._search(seconds, start_from)
            else:
                self._accept(plan, seconds)

    def plan_afresh(self, method: str) -> None:
        with self.lock:
            self.method = method
            self._turn_to(self.scenario)
            self._search(self._seconds(fresh=True), None)

    def keep_or_replan(self, passing: Plan | None, start_from: Plan | None) -> None:
        """For a change outside the scenario, such as in its city's streets."""
        with self.lock:
            self._turn_to(self.scenario)
            self.before = self._last_truck_alone = None
            if passing is None:
                self._search(self._seconds(fresh=True), start_from)
            else:
                self._accept(passing, self._seconds(fresh=True))

    def improve(self, seconds: float) -> None:
        """The current plan stays until a better one is found."""
        with self.lock:
            self._cancel()
            self._search(seconds, self.truck_alone if self.truck_alone_wins else self.plan)

    def stop(self) -> None:
        if search := self.search:
            search.stop.set()

    def look_at_search(self, *, store: bool = False) -> None:
        """Fetches the running search's best plan into `draft`, if it is news.

        Now and then it is stored too, so that a crash loses little of a long search.
        """
        search = self.search
        best = search.best_so_far() if search else None
        with self.lock:
            if best and search is self.search and self._beats(best, self.draft or self.plan):
                self.draft = best
                self._publish()
            store |= time.monotonic() - self._draft_stored_at > STORE_DRAFT_EVERY_S
            scenario, plan = self.scenario, self.draft or self.plan
        if store and plan is not None:
            self._on_plan(Planned(scenario, plan))
            self._draft_stored_at = time.monotonic()

    @contextlib.contextmanager
    def drawing(self) -> Iterator[None]:
        """Round the drawing of a page, which goes before the search for the trucks alone."""
        with self.lock:
            self._drawings += 1
        try:
            yield
        finally:
            with self.lock:
                self._drawings -= 1
                self._start_baseline()

    def wait(self, seconds: float) -> bool:
        """Waits at most so long for the running search; tells whether none runs any more."""
        with self.lock:
            return self.lock.wait_for(lambda: self.search is None, seconds)

    def wait_for_news(self, version: int, seconds: float) -> bool:
        with self.lock:
            return self.lock.wait_for(lambda: self.version != version, seconds)

    def _turn_to(self, scenario: Scenario) -> None:
        self._cancel()
        if self.plan is not None:
            self.before = Planned(self.scenario, self.plan)
        if self.method not in mode_of(scenario).methods:
            self.method = "auto"
        self.scenario = scenario
        self.plan = self.truck_alone = self.shared_jobs = None

    def _cancel(self) -> None:
        for search in filter(None, (self.search, self._baseline)):
            search.cancel()
        self.search = self._baseline = self.draft = None
        self.problems, self.stopped, self._baseline_due = [], False, False

    def _seconds(self, *, fresh: bool) -> float:
        return effort.search_seconds(self.scenario, self.method, fresh=fresh)

    def _beats(self, plan: Plan, other: Plan | None) -> bool:
        rank = partial(mode_of(self.scenario).rank, self.scenario)
        return other is None or rank(plan) < rank(other)

    def _start(self, request: Request, on_end: Callable[[Search], None]) -> Search:
        self._last_search = Search(request, self._last_search, self._wanted, on_end)
        return self._last_search

    def _search(self, seconds: float, start_from: Plan | None) -> None:
        self.problems = list(mode_of(self.scenario).needs(self.scenario))
        if start_from is not None and start_from.mode != self.scenario.mode:
            start_from = None
        if not self.problems:
            request = Request(self.scenario, self.method, seconds, start_from)
            self.search = self._start(request, self._search_ended)
            self._draft_stored_at = time.monotonic()
        self._publish()

    def _search_ended(self, search: Search) -> None:
        with self.lock:
            if search is not self.search:
                return
            self.search = self.draft = None
            self.problems, self.stopped = search.problems, search.stop.is_set()
            if search.plan is None:
                if self.plan is not None and self.problems == [STOPPED]:
                    self.problems = []
                self._publish()
                return
            kept, progress = self.plan, search.progress
            if kept is not None:
                self.before = Planned(self.scenario, kept)
            best = kept if kept and self._beats(kept, search.plan) else search.plan
            spent = progress.seconds if self.stopped and progress else search.request.seconds
            self._accept(best, spent)
            planned = Planned(self.scenario, best)
        self._on_plan(planned)

    def _accept(self, plan: Plan, seconds: float) -> None:
        """Shows the plan at once; the truck alone then gets as long as the plans have had."""
        self.plan = plan
        if effort.has_baseline(self.scenario):
            self._baseline_owed_s = min(self._baseline_owed_s + seconds, LONGEST_BASELINE_S)
            self._baseline_due = True
            self._start_baseline()
        self._publish()

    def _start_baseline(self) -> None:
        if self._baseline_due and not self._drawings:
            self._baseline_due = False
            alone = effort.trucks_alone(self.scenario)
            request = Request(alone, "auto", self._baseline_owed_s, self._last_truck_alone)
            self._baseline = self._start(request, self._baseline_ended)

    def _baseline_ended(self, search: Search) -> None:
        with self.lock:
            self._last_truck_alone = search.plan or self._last_truck_alone
            if search is self._baseline:
                self._baseline = None
                if not search.stop.is_set():
                    self.truck_alone, self._baseline_owed_s = search.plan, 0.0
                    self._start_shared_jobs(search.request.seconds)
                self._publish()

    def _start_shared_jobs(self, seconds: float) -> None:
        """A saving is only told between plans that do the same work."""
        self.shared_jobs = None
        if self.plan and self.truck_alone:
            day = effort.without_flown_only(self.scenario, self.plan, self.truck_alone)
            if day is not None:
                request = Request(day, "auto", seconds, self.plan)
                self._baseline = self._start(request, self._shared_jobs_ended)

    def _shared_jobs_ended(self, search: Search) -> None:
        with self.lock:
            if search is self._baseline:
                self._baseline = None
                self.shared_jobs = None if search.stop.is_set() else search.plan
                self._publish()

    def _publish(self) -> None:
        self.version += 1
        self.lock.notify_all()
