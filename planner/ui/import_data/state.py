"""What the page remembers while an import is being prepared, also during a visit to another."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from planner.files.intake.entry import Match
from planner.files.intake.source import Source, Table
from planner.model import InputError, Point


class Upload(NamedTuple):
    name: str
    content: bytes


class Glance(NamedTuple):
    """What the files suggest about where they belong."""

    lie_elsewhere: bool
    days: Counter[dt.date]


@dataclass
class Pending:
    round: int = 0
    """Part of every widget's key, so that the next import starts with fresh ones."""
    uploads: list[Upload] = field(default_factory=list)
    waiting: list[Upload] = field(default_factory=list)
    """Uploaded before another page was visited, which empties the uploader."""
    read: dict[str, Source | InputError] = field(default_factory=dict)
    """By a digest of the file's name, content and encoding."""
    shown: dict[str, Table] = field(default_factory=dict)
    """What each table's editor started from."""
    corrected: dict[str, Table] = field(default_factory=dict)
    glances: dict[tuple[object, ...], Glance] = field(default_factory=dict)
    """By the files' digests and the scenario's edits."""
    placed: dict[str, Point] = field(default_factory=dict)
    found: dict[str, Match] = field(default_factory=dict)
    asked: set[str] = field(default_factory=set)
    """The addresses that the server has answered for, with a match or without."""
    failure: str = ""
    """Why the server was not asked to the end. Told once."""
    is_pressed: bool = False
    """Import was pressed. It outlasts a run that is cut short, which a button's value does not."""
    done: str = ""
    """What the last import added."""

    def place(self, where: str, point: Point) -> None:
        self.placed[where] = point

    def take_back(self) -> None:
        if self.placed:
            self.placed.popitem()

    def unplace(self, part: str) -> None:
        """Forgets the clicks for a row, or for all the rows of a file."""
        for where in [it for it in self.placed if f"{it}, ".startswith(f"{part}, ")]:
            del self.placed[where]

    def take_out(self, upload: Upload) -> None:
        self.waiting = [it for it in self.waiting if it is not upload]

    def press(self) -> None:
        self.is_pressed = True

    def key(self, name: str) -> str:
        return f"import-{self.round}-{name}"

    def kept(self, name: str) -> dict[str, Any]:
        """The arguments for a widget whose value waits while another page is visited."""
        return {"key": self.key(name), "persist_state": "session"}


def pending() -> Pending:
    state: Pending = st.session_state.setdefault("import", Pending())
    return state


def finish(done: str = "") -> None:
    state = pending()
    for key in [key for key in st.session_state if str(key).startswith(state.key(""))]:
        del st.session_state[key]
    st.session_state["import"] = Pending(state.round + 1, done=done)
