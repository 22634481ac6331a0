"""Keeps the changes that could not be saved when a tab turns to another scenario."""

from planner.model import Scenario
from planner.store import Library, StoreError
from planner.ui.workspace.history import Step


class Rescue:
    def __init__(self, library: Library) -> None:
        self.stranded: list[Scenario] = []
        """Those that the library could not take even as a copy."""
        self._library = library

    def keep(self, unsaved: Step) -> str | None:
        """As a copy in the library, and says so; or else among the stranded."""
        copy = named_freely(self._library, unsaved.scenario, copy=True)
        try:
            self._library.create(copy, unsaved.plan, unsaved.under_way)
        except StoreError:
            self.stranded.append(unsaved.scenario)
            return None
        return f"Your unsaved changes are kept in the library, as “{copy.name}”."

    def discard(self, scenario: Scenario) -> None:
        self.stranded = [other for other in self.stranded if other != scenario]


def named_freely(library: Library, scenario: Scenario, *, copy: bool) -> Scenario:
    try:
        return scenario.changed(name=library.free_name(scenario.name, copy=copy))
    except StoreError:  # Saving tells of it.
        return scenario
