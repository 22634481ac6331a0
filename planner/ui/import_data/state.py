"""What the page remembers while an import is being prepared."""

from dataclasses import dataclass, field

import streamlit as st

from planner.files.intake.entry import Match
from planner.files.intake.source import Source
from planner.model import InputError, Point


@dataclass
class Pending:
    round: int = 0
    """Part of every widget's key, so that the next import starts with fresh ones."""
    read: dict[str, Source | InputError] = field(default_factory=dict)
    """By a digest of the file's name, content and encoding."""
    elsewhere: dict[tuple[object, ...], bool] = field(default_factory=dict)
    """Whether the files lie far from the scenario, by their digests and its edits."""
    placed: dict[str, Point] = field(default_factory=dict)
    found: dict[str, Match] = field(default_factory=dict)
    asked: set[str] = field(default_factory=set)
    """The addresses that the server has answered for, with a match or without."""
    failure: str = ""
    """Why the server was not asked to the end. Told once."""
    done: str = ""
    """What the last import added."""

    def place(self, where: str, point: Point) -> None:
        self.placed[where] = point

    def take_back(self) -> None:
        if self.placed:
            self.placed.popitem()

    def key(self, name: str) -> str:
        return f"import-{self.round}-{name}"


def pending() -> Pending:
    state: Pending = st.session_state.setdefault("import", Pending())
    return state


def finish(done: str) -> None:
    st.session_state["import"] = Pending(pending().round + 1, done=done)
