"""The list of saved scenarios, and what can be done with each."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta

import streamlit as st

from planner.files.native import to_bytes
from planner.model import limits
from planner.model.plural import counted
from planner.modes import MODES
from planner.store import Entry, StoreError
from planner.ui.text import plain
from planner.ui.workspace.state import Workspace

SHOWN = 25
_NEWS = "library-news"


def show_library(workspace: Workspace) -> None:
    try:
        entries, deleted = workspace.library.entries(), workspace.library.entries(deleted=True)
    except StoreError as error:
        st.error(plain(str(error)))
        _offer_open_work(workspace)
        return
    st.caption(plain(f"Every edit is saved at once, to {workspace.library.path}."))
    _show_news()
    if workspace.saved_id is None:
        _offer_to_save(workspace)
    wanted = ""
    if len(entries) + len(deleted) > 5:
        wanted = st.text_input("Find by name", width=400).strip().casefold()
    _list(entries, wanted, lambda entry: _entry(workspace, entry))
    if deleted:
        with st.expander(f"Deleted ({len(deleted)})", expanded=not entries):
            _list(deleted, wanted, lambda entry: _deleted_entry(workspace, entry))


def edited_when(entry: Entry) -> str:
    """In the browser's time zone."""
    behind = timedelta(minutes=st.context.timezone_offset or 0)
    moment, today = entry.updated - behind, (datetime.now(UTC) - behind).date()
    day = "today" if moment.date() == today else f"{moment.day} {moment:%b %Y}"
    return f"edited {day} at {moment:%H:%M}"


def _list(entries: list[Entry], wanted: str, show: Callable[[Entry], None]) -> None:
    found = [entry for entry in entries if wanted in _name(entry).casefold()]
    for entry in found[:SHOWN]:
        with st.container(
            border=True, horizontal=True, vertical_alignment="center", key=f"entry-{entry.id}"
        ):
            show(entry)
    if len(found) > SHOWN:
        st.caption(f"{len(found) - SHOWN:,} older ones are not shown. Find them by name.")
    elif entries and not found:
        st.caption("No scenario here has that in its name.")


def _name(entry: Entry) -> str:
    return " ".join(entry.name.split())[:200] or "Untitled"


def _heading(entry: Entry, *, is_open: bool = False) -> None:
    facts = [MODES[entry.mode].title, counted(entry.jobs, "job"), edited_when(entry)]
    badge = " :blue-badge[Open in this tab]" if is_open else ""
    st.markdown(f"**{plain(_name(entry))}**{badge}  \n:gray[{' · '.join(facts)}]", width="stretch")


def _entry(workspace: Workspace, entry: Entry) -> None:
    library = workspace.library
    _heading(entry, is_open=entry.id == workspace.saved_id)
    if st.button("Open", key=f"open-{entry.id}", type="primary"):
        _act(lambda: _open(workspace, entry))
    if st.button("Rename", key=f"rename-{entry.id}"):
        _rename(workspace, entry)
    if st.button("Duplicate", key=f"duplicate-{entry.id}"):
        _act(lambda: library.duplicate(entry.id), f"Made a copy of “{_name(entry)}”.")
    st.download_button(
        "Download",
        lambda: to_bytes(library.load(entry.id).scenario),
        f"{_name(entry)}.json",
        "application/json",
        key=f"download-{entry.id}",
        on_click="ignore",
    )
    if st.button("Delete", key=f"delete-{entry.id}"):
        done = f"Deleted “{_name(entry)}”. It can be restored, under Deleted below."
        _act(lambda: _delete(workspace, entry), done)


def _deleted_entry(workspace: Workspace, entry: Entry) -> None:
    _heading(entry)
    if st.button("Restore", key=f"restore-{entry.id}"):
        _act(lambda: workspace.library.restore(entry.id), f"Restored “{_name(entry)}”.")
    if st.button("Remove for good", key=f"purge-{entry.id}"):
        _purge(workspace, entry)


def _open(workspace: Workspace, entry: Entry) -> None:
    if entry.id != workspace.saved_id:
        workspace.open(entry.id)
    st.switch_page("pages/plan.py")


def _delete(workspace: Workspace, entry: Entry) -> None:
    workspace.library.delete(entry.id)
    if entry.id == workspace.saved_id:
        workspace.start(workspace.scenario)  # It stays on the map, as unsaved work.


@st.dialog("Rename")
def _rename(workspace: Workspace, entry: Entry) -> None:
    with st.form("rename", border=False):
        name = st.text_input("Name", entry.name, max_chars=limits.TEXT_CHARACTERS).strip()
        if not st.form_submit_button("Save name", type="primary"):
            return
    if not name:
        st.error("A scenario needs a name. Type one.")
    elif entry.id == workspace.saved_id:
        _act(lambda: workspace.edit(workspace.scenario.changed(name=name), "Renamed the scenario"))
    else:
        _act(lambda: workspace.library.rename(entry.id, name))


@st.dialog("Remove for good?")
def _purge(workspace: Workspace, entry: Entry) -> None:
    st.markdown(f"“{plain(_name(entry))}” and its plan can't be restored after this.")
    if st.button("Yes, remove it", type="primary"):
        _act(lambda: workspace.library.purge(entry.id), f"Removed “{_name(entry)}”.")


def _act(action: Callable[[], object], done: str = "") -> None:
    """Does it, then redraws the list with word of how it went."""
    try:
        action()
        st.session_state[_NEWS] = done
    except StoreError as error:
        st.session_state[_NEWS] = error
    st.rerun()


def _show_news() -> None:
    news = st.session_state.pop(_NEWS, "")
    if news:
        show = st.error if isinstance(news, StoreError) else st.success
        show(plain(str(news)))


def _offer_to_save(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        name = plain(workspace.scenario.name or "Untitled")
        st.markdown(f"“{name}” is open, and enters the library with its first edit.")
        if st.button("Save it now"):
            _act(workspace.save)


def _offer_open_work(workspace: Workspace) -> None:
    st.download_button(
        "Download the open scenario",
        to_bytes(workspace.scenario),
        "scenario.json",
        on_click="ignore",
    )
