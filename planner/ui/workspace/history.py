"""Undo and redo, in bounded memory."""

from typing import NamedTuple

from planner.model import Plan, Scenario
from planner.store import UnderWay
from planner.ui.workspace.autosave import Autosave

STEPS = 200
STEPS_WITH_PLANS = 10


class Step(NamedTuple):
    """A state to return to, and the name of the edit that lies between it and the present."""

    scenario: Scenario
    plan: Plan | None
    label: str
    autosave: Autosave
    """Another than the present one if the edit made a new scenario."""
    under_way: UnderWay | None


class History:
    def __init__(self) -> None:
        self.past: list[Step] = []
        self.future: list[Step] = []

    def record(self, left_behind: Step) -> None:
        _push(self.past, left_behind)
        self.future.clear()

    def undo(self, present: Step) -> Step:
        step = self.past.pop()
        _push(self.future, present._replace(label=step.label))
        return step

    def redo(self, present: Step) -> Step:
        step = self.future.pop()
        _push(self.past, present._replace(label=step.label))
        return step


def _push(steps: list[Step], step: Step) -> None:
    """Scenarios share their sites, but plans are large: only the nearest steps keep theirs."""
    steps.append(step)
    del steps[:-STEPS]
    if len(steps) > STEPS_WITH_PLANS:
        steps[-STEPS_WITH_PLANS - 1] = steps[-STEPS_WITH_PLANS - 1]._replace(plan=None)
