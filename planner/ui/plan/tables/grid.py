"""The table on the screen."""

import secrets
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st
from streamlit import column_config

from planner.model import InputError, Scenario
from planner.modes import mode_of
from planner.ui.extent import centre
from planner.ui.plan.tables import bulk
from planner.ui.plan.tables.columns import Column
from planner.ui.plan.tables.contents import SITES, Table, further_columns, is_used
from planner.ui.plan.tables.sheet import Sheet
from planner.ui.session import finished_later
from planner.ui.text import plain, sentences
from planner.ui.workspace import Workspace

REFUSALS_TOLD = 5
_ASKED_FOR = "table-columns"


@dataclass
class _Grid:
    """Its arguments must stay the same for as long as the editor is to keep its place."""

    sheet: Sheet
    rows: pd.DataFrame
    config: dict[str, Any]
    asked_for: frozenset[str]
    key: str = field(default_factory=lambda: f"table-{secrets.token_hex(4)}")


def show(workspace: Workspace, table: Table) -> None:
    scenario = workspace.scenario
    tools = st.container(horizontal=True, vertical_alignment="center")
    grid = _grid(workspace, table)
    st.data_editor(
        grid.rows,
        key=grid.key,
        column_config=grid.config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        on_change=finished_later(lambda: _take(workspace, grid)),
    )
    with st.container():
        if refused := list(grid.sheet.refused.values())[-REFUSALS_TOLD:]:
            lines = "".join(f"\n- {plain(line)}" for line in refused)
            st.error(f"**Not saved; the value before still holds.**\n{lines}")
    with tools:
        if table is SITES:
            _offer_columns(scenario)
        if table is bulk.table_of(scenario) and mode_of(scenario).jobs(scenario):
            bulk.show(workspace)
        st.caption("Type into a cell to change it. Tick rows on the left to delete them.")


def _grid(workspace: Workspace, table: Table) -> _Grid:
    """A new one after any change from elsewhere, or when the editor has been out of sight."""
    scenario, name = workspace.scenario, f"grid-{table.field}"
    grid: _Grid | None = st.session_state.get(name)
    asked_for = frozenset(st.session_state.setdefault(_ASKED_FOR, set()))
    is_alive = grid is not None and grid.key in st.session_state
    if grid and is_alive and grid.sheet.matches is scenario and grid.asked_for == asked_for:
        return grid
    further = further_columns(scenario) if table is SITES else {}
    folded = {name for name in further if name not in asked_for and not is_used(scenario, name)}
    columns = {name: it for name, it in table.columns(scenario).items() if name not in folded}
    sheet = Sheet(table, scenario, columns, centre(workspace.view_bounds))
    usual = sheet.new_row(scenario)
    config = {name: _config(column, usual.get(name)) for name, column in columns.items()}
    config["id"] = column_config.TextColumn("Id", disabled=True, pinned=True)
    numbers = {name: float for name, column in columns.items() if column.numbers is not None}
    rows = pd.DataFrame(sheet.rows, columns=["id", *columns]).astype(numbers)
    st.session_state[name] = grid = _Grid(sheet, rows, config, asked_for)
    return grid


def _config(column: Column, usual: Any) -> Any:
    options = {"help": column.help, "default": usual}
    if column.choices is not None:
        names = column.choices
        return column_config.SelectboxColumn(
            column.label, options=list(names), format_func=names.__getitem__, **options
        )
    if column.numbers is not None:
        return column_config.NumberColumn(column.label, **column.numbers, **options)
    return column_config.TextColumn(column.label, **options)


def _take(workspace: Workspace, grid: _Grid) -> None:
    sheet, report = grid.sheet, st.session_state.get(grid.key)
    if report is None:
        return
    told = set(sheet.refused.values())
    try:
        edited = sheet.take(report, workspace.scenario)
    except InputError as error:
        workspace.remark = " ".join(sentences(error.problems)[:REFUSALS_TOLD])
        return
    if not workspace.edit(edited, sheet.label):
        return
    if sheet.matches is not None:
        sheet.matches = workspace.scenario
    if news := [why for why in sheet.refused.values() if why not in told]:
        workspace.remark = " ".join(news[:REFUSALS_TOLD])  # The list below may be out of sight.


def _offer_columns(scenario: Scenario) -> None:
    further = further_columns(scenario)
    asked_for: set[str] = st.session_state[_ASKED_FOR]
    if not further:
        return
    with st.popover("More columns", icon=":material/view_column:"):
        for name, column in further.items():
            used = is_used(scenario, name)
            st.checkbox(
                column.label,
                used or name in asked_for,
                key=f"column-{name}-{used}",
                help=column.help,
                disabled=used,
                on_change=asked_for.symmetric_difference_update,
                args=({name},),
            )
