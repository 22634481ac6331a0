"""What a reader finds in a file, before any of it is held against a scenario."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from planner.files.intake.airspace.area import Area
from planner.model import Scenario

DEGREES = 4326


class Row(NamedTuple):
    place: str
    """Where the user finds it: "row 7"."""
    cells: list[str]


@dataclass(frozen=True)
class Table:
    title: str
    """A sheet's name; empty where the file is one table."""
    headers: list[str]
    rows: list[Row]
    fields: list[str]
    """For each column, its key in `columns.FIELDS`: guessed at first, and open to correction."""
    kind: str | None = None
    """What the rows are that don't say so themselves."""


@dataclass
class Source:
    name: str = ""
    tables: list[Table] = field(default_factory=list)
    areas: Iterable[Area] = ()
    """False if there are none. Going through them may raise `InputError`, at a limit."""
    scenario: Scenario | None = None
    """The content of one of Skyhaul's own files, which needs no guessing."""
    epsg: int | None = None
    """The coordinate system, where the file or its format fixes it."""
    remarks: list[str] = field(default_factory=list)
    passed_over: Counter[str] = field(default_factory=Counter)
    """Things that are neither a place nor an area, such as lines, counted by their name."""
