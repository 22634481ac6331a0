"""Keeps one scenario in the library as it is edited."""

import contextlib
import threading

from planner.model import Plan, Scenario
from planner.store import Conflict, Library, NotFound, Saved, StoreError, UnderWay


class Autosave:
    """A scenario enters the library with its first edit, so that mere visits leave nothing."""

    def __init__(self, library: Library) -> None:
        self.saved_id: str | None = None
        self.error: StoreError | None = None
        """Why the last edit is not on disk."""
        self.overtaken: Conflict | NotFound | None = None
        """What was done to the scenario elsewhere, as of the last look."""
        self.holds_work = False
        """False for an example that is as it came."""
        self._library = library
        self._revision = 0
        self._scenario: Scenario | None = None
        self._plan: Plan | None = None
        self._under_way: UnderWay | None = None
        self._lock = threading.Lock()

    @property
    def stamp(self) -> str | None:
        """Names the stored state that the tab shows, if it shows one."""
        return f"{self.saved_id}/{self._revision}" if self.saved_id and not self.error else None

    def follow(self, saved: Saved) -> None:
        """Later edits are stored on top of this."""
        with self._lock:
            self.saved_id, self._revision = saved.id, saved.revision
            self._scenario, self._plan = saved.scenario, saved.plan
            self._under_way = saved.under_way
            self.error, self.overtaken, self.holds_work = None, None, True

    def let_go(self) -> None:
        """The next edit makes a new entry."""
        with self._lock:
            self.saved_id = self._scenario = self.error = self.overtaken = None

    def save(
        self, scenario: Scenario, plan: Plan | None, day: UnderWay | None, label: str = ""
    ) -> None:
        with self._lock:
            try:
                if self.saved_id is None:
                    saved = self._library.create(scenario, plan, day)
                    self.saved_id, self._revision = saved.id, saved.revision
                else:
                    self._revision = self._library.save(
                        self.saved_id,
                        self._revision,
                        scenario,
                        plan,
                        label,
                        "as it was" if day is self._under_way else day,
                    )
                self._scenario, self._plan, self._under_way = scenario, plan, day
                self.error = self.overtaken = None
            except StoreError as error:
                self.error = error

    def save_plan(self, scenario: Scenario, plan: Plan) -> None:
        """A plan that can't be stored is made again on opening, so no work is lost with it."""
        with self._lock, contextlib.suppress(StoreError):
            if self.saved_id is not None and scenario is self._scenario and plan is not self._plan:
                self._library.save_plan(self.saved_id, self._revision, plan)
                self._plan = plan

    def look_for_changes(self) -> Conflict | NotFound | None:
        with self._lock:
            self.overtaken = None
            try:
                if self.saved_id is not None:
                    self._library.require_latest(self.saved_id, self._revision)
            except (Conflict, NotFound) as change:
                self.overtaken = change
            except StoreError:  # The next edit tells of it.
                pass
            return self.overtaken

    def withdraw(self) -> None:
        """Takes the entry out of the library. One that was edited goes to the deleted ones."""
        if self.saved_id is None or self.look_for_changes():
            return
        with contextlib.suppress(StoreError):
            self._library.delete(self.saved_id)
            if self._revision == 1:
                self._library.purge(self.saved_id)
                self.let_go()
