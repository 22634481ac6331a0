"""Which plan one drawing of the screen shows. Searches go on meanwhile, so it is read once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

import streamlit as st

from planner.explain import Caution, warnings_of
from planner.model import Plan, Problem, Scenario
from planner.store import Planned, UnderWay
from planner.ui.workspace.planning import Planning

Result = TypeVar("Result")


@dataclass(frozen=True)
class Shown:
    version: int
    scenario: Scenario
    state: Literal["current", "draft", "stale", "unplanned"]
    """A draft is the best so far of a running search; stale is any wait for a first plan."""
    plan: Plan | None
    """For `scenario`: finished, or a draft."""
    finished: Plan | None
    """For `scenario`. It stays while a search tries to improve it."""
    before: Planned | None
    truck_alone: Plan | None
    shared_jobs: Plan | None
    problems: list[Problem]
    busy: bool
    """Whether any search is still to end, a quiet one too."""
    improving: bool
    """Whether the plan is fresh, and may still be replaced by a better one."""
    offer: Plan | None
    under_way: UnderWay | None

    @classmethod
    def of(cls, planning: Planning) -> "Shown":
        with planning.lock:
            plan, quiet = planning.draft or planning.plan, planning.quiet
            state: Literal["current", "draft", "stale", "unplanned"]
            if planning.search is None:
                state = "current" if plan else "unplanned"
            else:
                state = "draft" if plan else "stale"
            return cls(
                planning.version,
                planning.scenario,
                state,
                plan,
                planning.plan,
                planning.before,
                quiet.truck_alone if quiet else None,
                quiet.shared_jobs if quiet else None,
                planning.problems,
                planning.busy or bool(quiet and not quiet.done),
                planning.improving,
                planning.offer,
                planning.under_way,
            )

    def has_same_page_as(self, other: "Shown") -> bool:
        """Whether only the figures and the line above the map differ."""
        same_day = self.scenario is other.scenario and self.plan is other.plan
        return same_day and (self.state, self.busy) == (other.state, other.busy)

    @property
    def on_screen(self) -> Planned | None:
        """While there is no plan yet, the one before stays in sight, faded."""
        if self.plan is not None:
            return Planned(self.scenario, self.plan)
        return self.before if self.state == "stale" else None

    @property
    def warnings(self) -> list[Caution]:
        """Of the finished plan: a draft's would come and go."""
        return remembered(warnings_of, self.scenario, self.finished)

    @property
    def steady(self) -> Planned | None:
        """The last finished plan rather than each new draft, for what is slow to redraw."""
        if self.state != "draft":
            return self.on_screen
        if self.finished is not None:
            return Planned(self.scenario, self.finished)
        return self.before or self.on_screen


def remembered(build: Callable[..., Result], *arguments: object) -> Result:
    """The last result in this tab, if the arguments are the very same objects."""
    memory = st.session_state.setdefault("remembered", {})
    name = f"{build.__module__}.{build.__name__}"
    known, result = memory.get(name, ((), None))
    if list(map(id, known)) != list(map(id, arguments)):
        result = build(*arguments)
        memory[name] = arguments, result
    return result
