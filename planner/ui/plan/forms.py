"""Fields that show the scenario's values, and edit it as soon as they change."""

import functools
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from planner.drawing.selection import Selection
from planner.model import InputError, Scenario
from planner.ui.edits.entries import Fields
from planner.ui.edits.pins import pin_news
from planner.ui.plan.wiring import wired
from planner.ui.text import distinct, sentence, spans_text
from planner.ui.typed import read_clock, read_closures, read_date, read_number, read_spans
from planner.ui.workspace import Workspace

PROBLEMS_TOLD = 3
LONGEST_ENTRY_TOLD = 30


def attempt(
    workspace: Workspace, edit: Callable[[Scenario], Scenario], label: str, field: str = ""
) -> bool:
    """Makes an edit, or tells why it can't be made and leaves all as it was."""
    try:
        scenario = edit(workspace.scenario)
    except InputError as error:
        reasons = " ".join(map(sentence, error.problems[:PROBLEMS_TOLD]))
        workspace.remark = f"“{field}” is not changed. {reasons}" if field else reasons
        return False
    news = pin_news(workspace.scenario, scenario)
    if not workspace.edit(scenario, label):
        return False
    workspace.remark = news or workspace.remark
    return True


def select(workspace: Workspace, selection: Selection | None) -> None:
    workspace.selection = selection


@dataclass(frozen=True)
class Form:
    """The fields of one thing: the drone, say, or a customer."""

    workspace: Workspace
    key: str
    subject: str
    """As it stands in "Changed …"."""
    values: Fields
    change: Callable[[Scenario, Fields], Scenario]

    def number(self, field: str, label: str, *, optional: bool = False, **options: Any) -> None:
        """An `optional` one may be cleared; its `placeholder` says what that means."""
        value = self.values[field]
        least, step = options.pop("min_value", 0.0), options.pop("step", 1.0)
        if optional:  # A number widget that starts with a value can't be cleared.
            text = "" if value is None else f"{value:.10g}"
            self.field(st.text_input, field, label, text, read_number, **options)
        else:
            least = min(least, value)  # A file may hold a smaller one.
            self.field(
                st.number_input, field, label, min_value=least, step=step, format="%g", **options
            )

    def date(self, field: str, label: str) -> None:
        text = str(self.values[field] or "")
        self.field(st.text_input, field, label, text, read_date, placeholder="Year-month-day")

    def count(self, field: str, label: str, least: int, most: int, **options: Any) -> None:
        self.field(st.number_input, field, label, min_value=least, max_value=most, **options)

    def percent(self, field: str, label: str, **options: Any) -> None:
        value = round(100 * self.values[field], 6)
        options |= {"min_value": 0.0, "max_value": max(value, 99.0), "step": 5.0, "format": "%g"}
        self.field(st.number_input, field, label, value, lambda share: share / 100, **options)

    def text(self, field: str, label: str, *, long: bool = False, **options: Any) -> None:
        widget = functools.partial(st.text_area, height=68) if long else st.text_input
        value = self.values[field] or ""
        self.field(widget, field, label, value, lambda text: text.strip() or None, **options)

    def clock(self, field: str, label: str, *, empty: str = "", **options: Any) -> None:
        """With words for an `empty` field, it may be cleared."""
        value, scenario = self.values[field], self.workspace.scenario
        # The day's own start is read as it is written, and other times as lying in that day.
        start = "00:00" if isinstance(value, str) else scenario.start
        if not isinstance(value, str):
            value = "" if value is None else scenario.clock(value)

        def read(text: str) -> str | None:
            return None if empty and not text.strip() else read_clock(text, start)

        self.field(
            st.text_input, field, label, value, read, placeholder=empty or "09:30", **options
        )

    def spans(self, field: str, label: str, *, closures: bool = False, **options: Any) -> None:
        scenario, read = self.workspace.scenario, read_closures if closures else read_spans
        value = spans_text(scenario, self.values[field])
        self.field(
            st.text_input, field, label, value, lambda t: read(t, scenario.start) or None, **options
        )

    def span(self, field: str, label: str, *, required: bool = False, **options: Any) -> None:
        scenario, span = self.workspace.scenario, self.values[field]

        def read(text: str) -> tuple[str, str] | None:
            spans = read_spans(text, scenario.start)
            if len(spans) > 1 or (required and not spans):
                raise InputError.at("", "Give one span of time, such as 12:00-14:00.")
            return spans[0] if spans else None

        value = spans_text(scenario, span and [span])
        self.field(st.text_input, field, label, value, read, **options)

    def words(self, field: str, label: str, known: Sequence[str], **options: Any) -> None:
        """Any of the `known` words, or new ones."""
        value = list(self.values[field])

        def read(words: list[str]) -> list[str] | None:
            return list(dict.fromkeys(filter(None, map(str.strip, words)))) or None

        wiring = self._wired(field, label, value, read, {})
        options |= {"accept_new_options": True, "placeholder": "Choose or type a word"}
        st.multiselect(label, known, value, **wiring, **options)

    def switch(self, field: str, label: str, **options: Any) -> None:
        self.field(st.checkbox, field, label, **options)

    def choice(self, field: str, label: str, names: Mapping[Any, str], **options: Any) -> None:
        """A value that `names` lacks is offered too, so that it can be seen and replaced."""
        value = self.values[field]
        names = {**names, value: names.get(value, str(value or "None"))}
        # Streamlit takes None for "nothing chosen", and tells options apart by their names.
        offered = {option or "": name for option, name in distinct(names).items()}
        wiring = self._wired(field, label, value or "", lambda option: option or None, offered)
        index = list(names).index(value)
        st.selectbox(label, list(offered), index, offered.__getitem__, **wiring, **options)

    def field(
        self,
        widget: Callable[..., object],
        field: str,
        label: str,
        value: Any = None,
        read: Callable[[Any], Any] | None = None,
        **options: Any,
    ) -> None:
        value = self.values[field] if value is None else value
        empty = {"": "not set"}
        widget(label, value=value, **self._wired(field, label, value, read, empty), **options)

    def _wired(
        self,
        field: str,
        label: str,
        value: object,
        read: Callable[[Any], Any] | None,
        names: Mapping[Any, str],
    ) -> dict[str, Any]:
        """`names` are the words for entries that don't speak for themselves."""

        def on_entry(entered: Any) -> None:
            told = (", ".join(entered) or "none") if isinstance(entered, list) else entered
            attempt(
                self.workspace,
                lambda scenario: self.change(scenario, {field: read(entered) if read else entered}),
                f"Changed {self.subject}: {_setting(label, names.get(told, told))}",
                label,
            )

        return wired(f"{self.key}-{field}", value, on_entry)


def _setting(label: str, entered: str | float) -> str:
    """Such as "capacity → 120 kg"."""
    name, _, unit = label.removesuffix(")").partition(" (")
    if isinstance(entered, bool):
        text = "yes" if entered else "no"
    elif isinstance(entered, str):
        text = textwrap.shorten(entered, LONGEST_ENTRY_TOLD, placeholder="…")
    else:
        text = f"{entered:.10g}"
    return f"{name.lower()} → {text} {unit if text[-1:].isdigit() else ''}".rstrip()
