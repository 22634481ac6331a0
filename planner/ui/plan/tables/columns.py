"""The kinds of column: how each shows a field, and reads what is typed into it."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from planner.files.intake.values.words import parse_list
from planner.model import Scenario
from planner.model.units import time_of_day
from planner.ui.text import distinct, spans_text
from planner.ui.typed import read_clock, read_spans

LONGEST_ENTRY_TOLD = 40


@dataclass(frozen=True)
class Column:
    label: str
    help: str | None = None
    show: Callable[[Any], Any] = lambda value: value
    read: Callable[[Any], Any] = lambda cell: cell
    numbers: Mapping[str, Any] | None = None
    """For a column of numbers: their limits and format."""
    choices: Mapping[Any, str] | None = None

    def value(self, cell: Any) -> Any:
        """None, which unsets the field, for an empty cell. Raises `InputError`."""
        is_empty = cell is None or (isinstance(cell, str) and not cell.strip())
        return None if is_empty else self.read(cell)

    def setting(self, cell: Any) -> str:
        """Such as "weight (kg) → 3"."""
        if cell in (None, ""):
            words = "not set"
        elif self.choices is not None:
            words = self.choices.get(cell, cell)
        else:
            words = cell if isinstance(cell, str) else f"{cell:.10g}"
        return f"{self.label[0].lower()}{self.label[1:]} → {words[:LONGEST_ENTRY_TOLD]}"


def text(label: str, help: str | None = None) -> Column:
    return Column(label, help, lambda value: value or "")


def words(label: str, help: str) -> Column:
    return Column(label, help, ", ".join, parse_list)


def amount(label: str, help: str | None = None, *, usual: float | None = None) -> Column:
    """A cell with the `usual` value is left empty, so that the others stand out."""
    return Column(
        label, help, lambda value: None if value == usual else value, numbers={"min_value": 0.0}
    )


def choice(label: str, names: Mapping[Any, str]) -> Column:
    return Column(label, choices=distinct(names))


def clock(scenario: Scenario, label: str, help: str | None = None) -> Column:
    return Column(
        label,
        help,
        lambda minutes: "" if minutes is None else time_of_day(scenario, minutes),
        lambda cell: read_clock(cell, scenario.start),
    )


def spans(scenario: Scenario, label: str, read: Callable[[str, str], Any] = read_spans) -> Column:
    return Column(
        label,
        "Such as 09:00-11:00, 14:00-16:00",
        functools.partial(spans_text, scenario),
        lambda cell: read(cell, scenario.start),
    )
