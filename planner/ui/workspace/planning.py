"""Keeps a plan up to date with a scenario that changes."""

import threading
import time
from collections.abc import Callable

from planner.model import Plan, Problem, Scenario
from planner.modes import mode_of
from planner.store import Planned, UnderWay
from planner.ui.workspace import effort
from planner.ui.workspace.past import keeps_past
from planner.ui.workspace.quiet import Baseline, Quiet
from planner.ui.workspace.search import STOPPED, Request, Search

STORE_DRAFT_EVERY_S = 5.0


class Planning:
    """The page's thread and the searches' threads meet here, under one lock.

    The planner waits for `search`. Once there is a plan, `quiet` searches on behind it.
    """

    def __init__(self, wanted: Callable[[], bool], on_plan: Callable[[Planned], None]) -> None:
        self.scenario = Scenario()
        self.under_way: UnderWay | None = None
        self.method = "auto"
        self.plan: Plan | None = None
        """Always for `scenario` as it is now."""
        self.draft: Plan | None = None
        """The best that the running search has shown so far."""
        self.before: Planned | None = None
        """The last plan on screen before `plan`, to start from and to compare with."""
        self.problems: list[Problem] = []
        self.search: Search | None = None
        self.quiet: Quiet | None = None
        self.stopped = False
        self.version = 0
        """Grows with every change that the screen should show."""
        self._untouched = False
        """Whether the plan is fresh, and may be replaced without asking."""
        self._replaced: dict[int, Plan] = {}
        """The plans that were so replaced, by the last version that showed them."""
        self._baseline = Baseline()
        self._draft_stored_at = time.monotonic()
        self._last_search: Search | None = None
        self._wanted, self._on_plan = wanted, on_plan
        self.lock = threading.Condition()

    @property
    def busy(self) -> bool:
        """Whether a search is at work. Quiet ones pause while another page is open."""
        return self.search is not None

    @property
    def improving(self) -> bool:
        """Whether the plan may still be replaced by a better one, without asking."""
        return self._untouched and self.quiet is not None and self.quiet.looking

    @property
    def offer(self) -> Plan | None:
        """A better plan, which waits for the planner to take it."""
        return self.quiet.best if self.quiet and self.quiet.best is not self.plan else None

    def open(
        self,
        scenario: Scenario,
        plan: Plan | None,
        earlier: Plan | None = None,
        under_way: UnderWay | None = None,
    ) -> None:
        """Turns to another day, forgetting the plans of the one before."""
        with self.lock:
            self.method, self.scenario, self.under_way = "auto", scenario, under_way
            self.keep_or_replan(plan, earlier)

    def follow(self, scenario: Scenario, plan: Plan | None, under_way: UnderWay | None) -> None:
        """Takes an edit, and plans for it unless its plan is known."""
        with self.lock:
            kept_until, self.under_way = self._keep_until, under_way
            same_time = kept_until == self._keep_until
            if self.plan and same_time and self._keeps_searching(scenario, plan):
                self.before = Planned(self.scenario, self.plan) if plan else None
                self.scenario, self.plan = scenario, plan or self.plan
                self._publish()
                return
            self._turn_to(scenario)
            if self.before and not effort.is_small_edit(self.before.scenario, scenario):
                self._baseline = Baseline()
                self.before = self.before if plan or under_way else None
            if plan is None:
                self._answer_edit(day_is_called_off=not same_time and under_way is None)
            else:
                self._accept(plan)

    def plan_afresh(self, method: str) -> None:
        with self.lock:
            self.method = method
            self._turn_to(self.scenario)
            self._search(self._seconds(fresh=True), None)

    def keep_or_replan(self, passing: Plan | None, start_from: Plan | None) -> None:
        """For a change outside the scenario, such as in its city's streets."""
        with self.lock:
            self._turn_to(self.scenario)
            self.before, self._baseline = None, Baseline()
            if passing is None:
                self._search(self._seconds(fresh=True), start_from, repair=bool(self.under_way))
            else:
                self._accept(passing)

    def improve(self, seconds: float) -> None:
        """The current plan stays until a better one is found."""
        with self.lock:
            start_from = self.quiet.start_from if self.quiet else self.plan
            self._cancel()
            self._search(seconds, start_from)

    def stop(self) -> None:
        with self.lock:
            if self.search:
                self.search.stop.set()
            elif self.quiet and self.quiet.looking:
                self.quiet.stop_looking()
                self.stopped = True
                self._publish()

    def hold(self, seen: int | None = None) -> None:
        """The planner has put a hand on the plan, as version `seen` showed it.

        From now on a better plan is only offered, and so is one that has come since.
        """
        with self.lock:
            unseen = [
                it for last, it in self._replaced.items() if seen is not None and seen <= last
            ]
            has_news = self.improving or unseen
            self.plan = unseen[0] if unseen else self.plan
            self._untouched, self._replaced = self._untouched and self.plan is None, {}
            if has_news:
                self._publish()

    def search_quietly(self) -> None:
        """Call now and then while the plan is on screen, between drawings."""
        with self.lock:
            plan, quiet = self.plan, self.quiet
            if not (plan and quiet and quiet.advance(lambda it: self._start(it, lambda _: None))):
                return
            # A proof of the very routes that are on screen changes nothing that needs asking.
            is_proof = quiet.best.status == "optimal" and quiet.best.vehicles is plan.vehicles
            if quiet.best is not plan and (self._untouched or is_proof):
                self._replaced[self.version], self.plan = plan, quiet.best
            self._publish()
            planned = Planned(self.scenario, self.plan or plan)
        self._on_plan(planned)

    def pause(self) -> None:
        """Leaves the cores to another page's work, until the next `search_quietly`."""
        with self.lock:
            if self.quiet:
                self.quiet.pause()

    def look_at_search(self, *, store: bool = False) -> None:
        """Fetches the running search's best plan into `draft`, if it is news.

        Now and then it is stored too, so that a crash loses little of a long search.
        """
        search = self.search
        best = search.best_so_far() if search else None
        with self.lock:
            known = self.draft or self.plan
            if best and search is self.search and effort.beats(self.scenario, best, known):
                self.draft = best
                self._publish()
            store |= time.monotonic() - self._draft_stored_at > STORE_DRAFT_EVERY_S
            scenario, plan = self.scenario, self.draft or self.plan
        if store and plan is not None:
            self._on_plan(Planned(scenario, plan))
            self._draft_stored_at = time.monotonic()

    def wait(self, seconds: float) -> bool:
        """Waits at most so long for the running search; tells whether none runs any more."""
        with self.lock:
            return self.lock.wait_for(lambda: self.search is None, seconds)

    def wait_for_news(self, version: int, seconds: float) -> bool:
        with self.lock:
            return self.lock.wait_for(lambda: self.version != version, seconds)

    @property
    def _keep_until(self) -> float | None:
        return self.under_way.now if self.under_way else None

    def _keeps_searching(self, scenario: Scenario, plan: Plan | None) -> bool:
        """Whether the searches still hold: only a name has changed, or the offer is taken."""
        is_known = plan is None or plan is self.offer
        return is_known and effort.plans_alike(self.scenario, scenario)

    def _answer_edit(self, *, day_is_called_off: bool) -> None:
        """A repair where one will do. Any other method is chosen to see what it finds by itself."""
        before, scenario = self.before, self.scenario
        start_from = before.plan if before and self.method == "auto" else None
        if before is None or not effort.keeps_rounds(before.scenario, scenario):
            self._baseline = Baseline()
            self._search(self._seconds(fresh=True), start_from if self.under_way else None)
        elif day_is_called_off or not effort.keeps_vehicles(before.scenario, scenario):
            self._search(self._seconds(fresh=True), start_from)
        else:
            self._search(self._seconds(fresh=False), start_from, repair=start_from is not None)

    def _turn_to(self, scenario: Scenario) -> None:
        if shown := self.draft or self.plan:
            self.before = Planned(self.scenario, shown)
        self._cancel()
        if self.under_way or self.method not in mode_of(scenario).methods:
            self.method = "auto"
        self.scenario, self.plan = scenario, None

    def _cancel(self) -> None:
        if self.search:
            self.search.cancel()
        if self.quiet:
            self.quiet.close()
        self.search = self.quiet = self.draft = None
        self.problems, self.stopped, self._untouched, self._replaced = [], False, False, {}

    def _seconds(self, *, fresh: bool) -> float:
        return effort.search_seconds(self.scenario, self.method, fresh=fresh)

    def _start(self, request: Request, on_end: Callable[[Search], None]) -> Search:
        self._last_search = Search(request, self._last_search, self._wanted, on_end)
        return self._last_search

    def _search(self, seconds: float, start_from: Plan | None, *, repair: bool = False) -> None:
        scenario, day = self.scenario, self.under_way
        if day and not (start_from and keeps_past(start_from, day)):
            start_from = day.followed
        if start_from and start_from.mode != scenario.mode:
            start_from, repair = None, False
        self.problems = list(mode_of(scenario).needs(scenario))
        if not self.problems:
            request = Request(scenario, self.method, seconds, start_from, self._keep_until, repair)
            self.search = self._start(request, self._search_ended)
            # Drivers on the road are never given other routes without the planner's say.
            self._untouched = not (repair or day or self.plan)
            self._draft_stored_at = time.monotonic()
        self._publish()

    def _search_ended(self, search: Search) -> None:
        with self.lock:
            if search is not self.search:
                return
            kept, found, progress = self.plan, search.plan, search.progress
            self.search = self.draft = None
            self.problems, self.stopped = search.problems, search.stop.is_set()
            if kept is not None:
                self.before = Planned(self.scenario, kept)
                self.problems = [] if self.problems == [STOPPED] else self.problems
            if found and found.status == "optimal":
                kept = None  # It can be ahead only by rounding, and has no proof.
            best = kept if kept and effort.beats(self.scenario, kept, found) else found
            if best is None:
                self._publish()
                return
            if not search.request.repair and effort.has_baseline(self.scenario):
                spent = progress.seconds if self.stopped and progress else search.request.seconds
                self._baseline.owed_s += spent
            self._accept(best, look=not self.stopped)
            planned = Planned(self.scenario, best)
        self._on_plan(planned)

    def _accept(self, plan: Plan, *, look: bool = True) -> None:
        # Once drones have flown, the day can't be done again without them.
        has_baseline = self.under_way is None and effort.has_baseline(self.scenario)
        baseline = self._baseline if has_baseline else None
        look &= self.method == "auto" and bool(mode_of(self.scenario).jobs(self.scenario))
        self.plan = plan
        self.quiet = Quiet(self.scenario, plan, baseline, self._keep_until, look=look)
        self._publish()

    def _publish(self) -> None:
        self.version += 1
        self.lock.notify_all()
