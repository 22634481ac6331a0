"""The Open menu: an example, recent work, a file, or an empty map anywhere."""

import contextlib
from collections.abc import Callable
from functools import partial

import streamlit as st

from planner.files.native import parse
from planner.model import InputError, Scenario, limits
from planner.modes import MODES
from planner.store import StoreError
from planner.ui.edits import day
from planner.ui.extent import around, centre, extent
from planner.ui.session import finished_later, token
from planner.ui.text import plain
from planner.ui.typed import read_place
from planner.ui.workspace import Workspace

MENU = "open-menu"
RECENT = 4


def show(workspace: Workspace) -> None:
    menu = st.popover("Open…", icon=":material/folder_open:", key=MENU, on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=400, gap="xsmall"):
        st.caption("Examples in La Serena, Chile")
        with st.container(horizontal=True, gap="xsmall"):
            titles = {name: mode.title for name, mode in MODES.items()}
            for name, title in (
                titles | {"carrier": "A carrier's day", "clinics": "Clinics and labs"}
            ).items():
                _entry(title, workspace.start_example, name)
        _recent(workspace)
        st.caption("An empty map")
        with st.form("empty", border=False), st.container(horizontal=True, gap="xsmall"):
            st.text_input(
                "Latitude, longitude",
                key="empty-place",
                placeholder="Where the map is, or at 52.09, 5.12",
                label_visibility="collapsed",
            )
            st.form_submit_button("Start empty", on_click=_start_empty, args=(workspace,))
        st.caption("A scenario file")
        _upload(workspace)


def _entry(label: str, action: Callable[[str], None], argument: str) -> None:
    def choose() -> None:
        action(argument)
        st.session_state[MENU] = False

    st.button(label, key=f"open-{argument}", on_click=choose, width=196)


def _recent(workspace: Workspace) -> None:
    with contextlib.suppress(StoreError):  # Saving tells of a broken library.
        others = [entry for entry in workspace.library.entries() if entry.id != workspace.saved_id]
        if others:
            st.caption("Recent; the Library has all")
            with st.container(horizontal=True, gap="xsmall"):
                for entry in others[:RECENT]:
                    label = plain(entry.name[:60] or "Untitled")
                    _entry(label, partial(_open_saved, workspace), entry.id)


def _open_saved(workspace: Workspace, saved_id: str) -> None:
    try:
        workspace.open(saved_id)
    except StoreError as error:
        workspace.remark = str(error)


def _start_empty(workspace: Workspace) -> None:
    text = st.session_state["empty-place"]
    on_plane = workspace.scenario.coordinates == "plane"
    try:
        bounds = around(read_place(text)) if text.strip() else workspace.view_bounds
    except InputError as error:
        workspace.remark = str(error)
        return
    if on_plane and not text.strip():
        bounds = extent(Scenario())
    workspace.start(day.empty(workspace.scenario.mode, centre(bounds)), bounds)
    st.session_state[MENU] = False


def _upload(workspace: Workspace) -> None:
    file = st.file_uploader(
        "A scenario file",
        key=_upload_key(workspace),
        max_upload_size=limits.JSON_BYTES // 2**20,
        label_visibility="collapsed",
        on_change=finished_later(lambda: _open_uploaded(workspace)),
    )
    if file is not None and (refusal := st.session_state.get("upload-refusal")):
        st.error("This file can't be opened. Lists and map files go on the Import page.")
        st.text(refusal)


def _upload_key(workspace: Workspace) -> str:
    return f"upload-{token()}-{workspace.framings}"


def _open_uploaded(workspace: Workspace) -> None:
    file = st.session_state.get(_upload_key(workspace))
    if file is None:
        return
    try:
        workspace.start(parse(Scenario, file.getvalue(), file.name))
    except InputError as error:
        st.session_state["upload-refusal"] = str(error)
    else:
        workspace.save()
        st.session_state[MENU] = False
