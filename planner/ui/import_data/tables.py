"""The guessed columns and the rows of each table, open to correction."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from planner.files.intake.lists.columns import ADDRESS_PARTS, FIELDS
from planner.files.intake.source import Row, Source, Table
from planner.files.intake.values.words import tidy
from planner.model.plural import counted
from planner.ui.import_data.state import Pending
from planner.ui.operations import KIND_NAMES
from planner.ui.text import plain

_COLUMN_PX = 170
_PLACING = {*ADDRESS_PARTS, "position", *(it for it in FIELDS if it.endswith(("lat", "lon")))}
_KINDS: dict[str, str] = {kind: f"{name}s" for kind, name in KIND_NAMES.items()}


def corrected(state: Pending, digest: str, source: Source, usual_kind: str) -> Source:
    tables = [
        _corrected(state, source.name, table, f"{digest}-{number}", usual_kind)
        for number, table in enumerate(source.tables)
    ]
    return replace(source, tables=tables)


def _corrected(state: Pending, name: str, table: Table, key: str, usual_kind: str) -> Table:
    title = ", ".join(filter(None, (name, table.title)))
    with st.container(border=True):
        st.markdown(f"**{plain(title)}**: what each column holds")
        fields, across = [], st.container(horizontal=True)
        for index in range(len(table.headers)):
            with across.container(width=_COLUMN_PX, gap="xxsmall"):
                fields.append(_ask_field(state, table, index, key))
        # A sheet called "Orders" holds whatever this operation delivers to.
        named = usual_kind if table.kind == "customer" else table.kind
        usual = named if named in _KINDS else usual_kind
        kind = st.selectbox(
            "Unless a column says otherwise, the places are",
            _KINDS,
            index=list(_KINDS).index(usual),
            format_func=_KINDS.__getitem__,
            width=320,
            **state.kept(f"{key}-kind"),
        )
        with st.expander(f"See and correct the {counted(len(table.rows), 'row')}"):
            before, editor = state.corrected.get(key, table), state.key(f"{key}-rows")
            if editor not in st.session_state:  # It forgets its edits on another page.
                state.shown[key] = before
            rows = _edited_rows(state.shown[key], editor)
    now = replace(table, fields=fields, rows=rows, kind=named if kind == usual else kind)
    state.corrected[key] = now
    if state.placed:  # Whatever says last where a row is, wins.
        for old, new in zip(before.rows, now.rows, strict=True):
            if _whereabouts(before, old) != _whereabouts(now, new):
                state.unplace(f"{name}, {new.place}")
    return now


def _whereabouts(table: Table, row: Row) -> list[tuple[str, str]]:
    cells = zip(table.fields, row.cells, strict=False)
    return [(field, cell) for field, cell in cells if cell and field in _PLACING]


def _ask_field(state: Pending, table: Table, index: int, key: str) -> str:
    field = st.selectbox(
        plain(table.headers[index][:60]),
        FIELDS,
        index=list(FIELDS).index(table.fields[index]),
        format_func=lambda field: FIELDS[field].label,
        **state.kept(f"{key}-column-{index}"),
    )
    sample = next((row.cells[index] for row in table.rows if row.cells[index]), "(empty)")
    st.caption(plain(" ".join(sample.split())[:24]))
    return field


def _edited_rows(table: Table, key: str) -> list[Row]:
    width = len(table.headers)
    names = [f"column {index}" for index in range(width)]  # Headers may repeat.
    shown = pd.DataFrame(
        [row.cells[:width] for row in table.rows],
        index=[row.place for row in table.rows],
        columns=names,
        dtype=object,
    )
    st.data_editor(
        shown,
        column_config=dict(
            zip(names, map(st.column_config.TextColumn, table.headers), strict=True)
        ),
        disabled=["_index"],
        key=key,
    )
    rows = list(table.rows)
    for at, changes in st.session_state[key]["edited_rows"].items():
        place, cells = rows[int(at)]
        edited = [changes.get(name, cell) for name, cell in zip(names, cells, strict=False)]
        rows[int(at)] = Row(place, [tidy(cell or "") for cell in edited])
    return rows
