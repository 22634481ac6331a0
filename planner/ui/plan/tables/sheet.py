"""Turns what is typed into a table into edits. Nothing here imports Streamlit."""

import contextlib
import copy
from collections.abc import Mapping
from typing import Any

from planner.model import InputError, Point, Problem, Scenario
from planner.model.plural import counted
from planner.ui.edits.entries import Fields
from planner.ui.plan.tables.columns import Column
from planner.ui.plan.tables.contents import Table
from planner.ui.text import sentence


class Sheet:
    """A table as it stood when it was opened, and how much of the typing is in the scenario.

    Streamlit's editor keeps its place and its focus only while it is given the same rows, and it
    reports all changes since then. So the rows stay, and each report gives up only what is new.
    """

    def __init__(
        self, table: Table, scenario: Scenario, columns: Mapping[str, Column], middle: Point
    ) -> None:
        self.table, self.columns = table, columns
        self.rows = [self._row(entry.model_dump()) for entry in getattr(scenario, table.field)]
        self.matches: Scenario | None = scenario
        """What the editor shows. None after an edit that changes more than its own cells."""
        self.refused: dict[tuple[str, str], str] = {}
        """Why a cell's text is not in the scenario, by id and column."""
        self.label = ""
        """What the last report did."""
        self._middle = middle
        self._edited: dict[int, Fields] = {}
        self._added: list[tuple[str, Fields]] = []
        self._deleted: set[int] = set()
        self._done: list[str] = []
        self._is_exact = True

    def new_row(self, scenario: Scenario) -> Fields:
        """The cells that an added row starts with."""
        with contextlib.suppress(InputError):
            added = getattr(self.table.add(scenario, self._middle), self.table.field)[-1]
            return {name: cell for name, cell in self._row(added.model_dump()).items() if cell}
        return {}

    def take(self, report: Fields, scenario: Scenario) -> Scenario:
        """Raises `InputError` if a row can't be added or deleted; the sheet is then spent."""
        report, self._done = copy.deepcopy(dict(report)), []
        self._is_exact, self.matches = scenario is self.matches, None
        deleted = set(report["deleted_rows"])
        edited = {int(row): cells for row, cells in report["edited_rows"].items()}
        for row in sorted((edited.keys() | self._edited.keys()) - deleted):
            shown = self.rows[row]
            before, now = shown | {**self._edited.get(row, {})}, shown | edited.get(row, {})
            scenario = self._change(scenario, shown["id"], before, now)
        scenario = self._take_added(scenario, report["added_rows"])
        for row in sorted(deleted - self._deleted):
            scenario = self._delete(scenario, self.rows[row]["id"])
        self._edited, self._deleted = edited, deleted
        several = f"Made {counted(len(self._done), 'change')} in the table of {self.table.title}"
        self.label = self._done[0] if len(self._done) == 1 else several
        self.matches = scenario if self._is_exact else None
        return scenario

    def _row(self, entry: Fields) -> dict[str, Any]:
        return {"id": entry["id"]} | {
            name: it.show(entry[name]) for name, it in self.columns.items()
        }

    def _take_added(self, scenario: Scenario, rows: list[Fields]) -> Scenario:
        """Added rows have no number: one that is deleted again just drops out of the list."""
        known, self._added = self._added, []
        for cells in rows:
            while len(known) > len(rows) - len(self._added) and known[0][1] != cells:
                scenario = self._delete(scenario, known.pop(0)[0])
            if known:
                entry_id, before = known.pop(0)
            else:
                scenario = self.table.add(scenario, self._middle)
                entry = self._row(getattr(scenario, self.table.field)[-1].model_dump())
                entry_id = entry["id"]
                before = {name: entry.get(name) for name in cells if cells[name] is not None}
                self._done.append(f"Added {entry_id}")
            scenario = self._change(scenario, entry_id, before, cells)
            self._added.append((entry_id, cells))
        for entry_id, _ in known:
            scenario = self._delete(scenario, entry_id)
        return scenario

    def _delete(self, scenario: Scenario, entry_id: str) -> Scenario:
        self.refused = {cell: why for cell, why in self.refused.items() if cell[0] != entry_id}
        self._done.append(f"Deleted {entry_id}")
        return self.table.delete(scenario, entry_id)

    def _change(self, scenario: Scenario, entry_id: str, before: Fields, now: Fields) -> Scenario:
        """A cell that is refused holds up no other."""
        cells = {name: now.get(name) for name in self.columns if now.get(name) != before.get(name)}
        if len(cells) > 1:
            with contextlib.suppress(InputError):
                return self._set(scenario, entry_id, cells)
        for name, cell in cells.items():
            try:
                scenario = self._set(scenario, entry_id, {name: cell})
            except InputError as error:
                why = sentence(Problem("", error.problems[0].message))
                self.refused[entry_id, name] = f"{entry_id}, {self.columns[name].label}: {why}"
        return scenario

    def _set(self, scenario: Scenario, entry_id: str, cells: Fields) -> Scenario:
        changes = {name: self.columns[name].value(cell) for name, cell in cells.items()}
        scenario = self.table.change(scenario, entry_id, changes)
        entry = next(it for it in getattr(scenario, self.table.field) if it.id == entry_id)
        stored = self._row(entry.model_dump())
        for name in cells:
            self.refused.pop((entry_id, name), None)
            column = self.columns[name]
            self._done.append(f"Changed {entry_id}: {column.setting(stored[name])}")
        self._is_exact &= "kind" not in cells  # It clears the fields of the old kind.
        return scenario
