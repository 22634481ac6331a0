"""The list of saved scenarios, and what can be done with each."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner.files.native import to_bytes
from planner.model.plural import counted
from planner.modes import MODES
from planner.store import Entry, StoreError
from planner.ui.library import dialogs
from planner.ui.library.visit import Visit
from planner.ui.library.words import name_of, when
from planner.ui.session import for_this_visit
from planner.ui.text import plain
from planner.ui.workspace.state import Workspace

SHOWN = 25
FOUND_BY_EYE = 5


def show_library(workspace: Workspace) -> None:
    visit = for_this_visit(Visit)
    try:
        in_use, deleted = workspace.library.entries(), workspace.library.entries(deleted=True)
    except StoreError as error:
        st.error(plain(str(error)))
        _offer_open_work(workspace)
        return
    visit.arrange(in_use, deleted)
    st.caption(plain(f"Every edit is saved at once, to {workspace.library.path}."))
    if visit.news:
        st.toast(plain(visit.news), duration="long")
        visit.news = ""
    with st.container():
        if workspace.saved_id is None:
            _offer_to_save(workspace)
    if visit.can_find is None:
        visit.can_find = len(in_use) + len(deleted) > FOUND_BY_EYE
    wanted = st.text_input("Find by name", width=400).strip().casefold() if visit.can_find else ""
    entries = {entry.id: entry for entry in (*in_use, *deleted)}
    rows = _Rows(workspace, visit, {entry.id for entry in deleted})
    with st.container():
        _list([entries[id] for id in visit.in_use if id in entries], wanted, rows.show_in_use)
    restored = any(entry.id not in visit.in_use for entry in in_use)
    if deleted or restored:
        binned = [entries[id] for id in visit.deleted if id in entries]
        with st.expander(f"Deleted ({len(deleted)})", expanded=restored or not visit.in_use):
            _list(binned, wanted, rows.show_deleted)
    if visit.dialog is not None:
        visit.dialog()


def edited_when(entry: Entry) -> str:
    return f"edited {when(entry.updated)}"


def _list(entries: list[Entry], wanted: str, show: Callable[[Entry], None]) -> None:
    found = [entry for entry in entries if wanted in name_of(entry).casefold()]
    for entry in found[:SHOWN]:
        show(entry)
    if len(found) > SHOWN:
        st.caption(f"{len(found) - SHOWN:,} older ones are not shown. Find them by name.")
    elif entries and not found:
        st.caption("No scenario here has that in its name.")


class _Rows:
    def __init__(self, workspace: Workspace, visit: Visit, deleted: set[str]) -> None:
        self.workspace, self.visit, self.deleted = workspace, visit, deleted
        self.library = workspace.library

    def show_in_use(self, entry: Entry) -> None:
        if entry.id in self.deleted:
            with self._row("gone", entry, ":orange-badge[Deleted]"):
                self._button("Restore", "undelete", entry, self._restore)
                st.button("Deleted", key=f"deleted-{entry.id}", disabled=True)
            return
        is_open = entry.id == self.workspace.saved_id
        with self._row("entry", entry, ":blue-badge[Open in this tab]" if is_open else ""):
            self._button("Open", "open", entry, self._open, primary=True)
            self._asking("Versions", "Earlier versions", entry, dialogs.versions)
            self._asking("Rename", "Rename", entry, dialogs.rename)
            copied = entry.id == self.visit.just_copied
            self._button("Duplicate", "duplicate", entry, self._duplicate, disabled=copied)
            st.download_button(
                "Download",
                lambda: to_bytes(self.library.load(entry.id).scenario),
                f"{name_of(entry)}.json",
                "application/json",
                key=f"download-{entry.id}",
                on_click="ignore",
            )
            self._button("Delete", "delete", entry, self._delete)

    def show_deleted(self, entry: Entry) -> None:
        if entry.id in self.deleted:
            with self._row("entry", entry):
                self._button("Restore", "restore", entry, self._restore)
                self._asking("Remove for good", "Remove for good?", entry, dialogs.purge)
            return
        kind = "back" if entry.id in self.visit.in_use else "entry"
        with self._row(kind, entry, ":green-badge[Restored]"):
            self._button("Open", "open-restored", entry, self._open, primary=True)

    def _row(self, kind: str, entry: Entry, badge: str = "") -> DeltaGenerator:
        facts = [MODES[entry.mode].title, counted(entry.jobs, "job"), edited_when(entry)]
        row = st.container(
            border=True, horizontal=True, vertical_alignment="center", key=f"{kind}-{entry.id}"
        )
        heading = f"**{plain(name_of(entry))}** {badge}  \n:gray[{' · '.join(facts)}]"
        row.markdown(heading, width="stretch")
        # Where the row is too narrow, its buttons move down together.
        return row.container(horizontal=True, width="content", gap="xsmall")

    def _button(
        self,
        label: str,
        key: str,
        entry: Entry,
        action: Callable[[Entry], None],
        *,
        primary: bool = False,
        disabled: bool = False,
    ) -> None:
        st.button(
            label,
            key=f"{key}-{entry.id}",
            type="primary" if primary else "secondary",
            disabled=disabled,
            on_click=action,
            args=(entry,),
        )

    def _asking(
        self, label: str, title: str, entry: Entry, body: Callable[[Workspace, Visit, Entry], None]
    ) -> None:
        def show() -> None:
            st.dialog(title, on_dismiss=self.visit.ask)(body)(self.workspace, self.visit, entry)

        self._button(label, body.__name__, entry, lambda _: self.visit.ask(show))

    def _open(self, entry: Entry) -> None:
        if self.visit.act(partial(self.workspace.open, entry.id)):
            st.switch_page("pages/plan.py")

    def _duplicate(self, entry: Entry) -> None:
        visit = self.visit

        def duplicate() -> None:
            visit.in_use.insert(visit.in_use.index(entry.id) + 1, self.library.duplicate(entry.id))
            visit.just_copied = entry.id

        if visit.just_copied != entry.id:
            visit.act(duplicate, f"Made a copy of “{name_of(entry)}”.")

    def _delete(self, entry: Entry) -> None:
        self.visit.act(partial(self.library.delete, entry.id))

    def _restore(self, entry: Entry) -> None:
        self.visit.act(partial(self.library.restore, entry.id))


def _offer_to_save(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        name = plain(workspace.scenario.name or "Untitled")
        st.markdown(f"“{name}” is open, and enters the library with its first edit.")
        st.button("Save it now", on_click=workspace.save)


def _offer_open_work(workspace: Workspace) -> None:
    st.download_button(
        "Download the open scenario",
        to_bytes(workspace.scenario),
        "scenario.json",
        on_click="ignore",
    )
