"""A change that might get a job served, with its words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from planner.explain.edits import replaced
from planner.model import Scenario

LATER_MIN = (*range(1, 60), *range(60, 240, 5), *range(240, 1441, 30))
TRIED_ONE_BY_ONE = 4
"""Zones or groups. Each costs several searches while the user waits."""


@dataclass(frozen=True, eq=False)
class Remedy:
    text: Callable[[float], str]
    apply: Callable[[Scenario, float], Scenario]
    doses: Sequence[float] = (0,)
    """The amounts to try, the smallest first."""
    key: str = ""
    """Two remedies that set the same thing have the same one."""
    shared: bool = False
    """Whether it makes room that any job may take."""


def fixed(text: str, apply: Callable[[Scenario], Scenario]) -> Remedy:
    return Remedy(lambda _: text, lambda scenario, _: apply(scenario), key=text)


def edited(scenario: Scenario, key: str, entry_id: str | None, **fields: Any) -> Scenario:
    """With other fields for one of its sites, jobs or groups."""
    entries = getattr(scenario, key)
    changed = [replaced(each, **fields) if each.id == entry_id else each for each in entries]
    return scenario.changed(**{key: changed})
