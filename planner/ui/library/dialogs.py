"""What the Library page asks before it acts."""

import streamlit as st

from planner.model import limits
from planner.model.plural import counted
from planner.store import Entry, StoreError, Version
from planner.ui.library.visit import Visit
from planner.ui.library.words import name_of, when
from planner.ui.text import plain
from planner.ui.workspace.state import Workspace

_LIST_HEIGHT = 340
_FIT_IN_LIST = 6


def rename(workspace: Workspace, visit: Visit, entry: Entry) -> None:
    with st.form("rename", border=False):
        name = st.text_input("Name", entry.name, max_chars=limits.TEXT_CHARACTERS).strip()
        if not st.form_submit_button("Save name", type="primary"):
            return
    if not name:
        st.error("A scenario needs a name. Type one.")
        return
    if entry.id == workspace.saved_id:
        renamed = workspace.scenario.changed(name=name)
        visit.act(lambda: workspace.edit(renamed, "Renamed the scenario"))
    else:
        visit.act(lambda: workspace.library.rename(entry.id, name))
    st.rerun()


def purge(workspace: Workspace, visit: Visit, entry: Entry) -> None:
    name = name_of(entry)
    st.markdown(f"“{plain(name)}”, its plan and its versions can't be restored after this.")
    if st.button("Yes, remove it", type="primary"):
        removed = visit.act(lambda: workspace.library.purge(entry.id), f"Removed “{name}”.")
        if removed and entry.id == workspace.saved_id:
            workspace.start_example(workspace.scenario.mode)
        st.rerun()


def versions(workspace: Workspace, visit: Visit, entry: Entry) -> None:
    name = plain(name_of(entry))
    try:
        kept = {version.revision: version for version in workspace.library.versions(entry.id)}
    except StoreError as error:
        st.error(plain(str(error)))
        return
    if not kept:
        st.markdown(f"“{name}” has no earlier version yet. Each edit leaves one.")
        return
    st.markdown(f"**{name}** has {counted(entry.jobs, 'job')} now. Go back to how it was:")
    with st.container(height=_LIST_HEIGHT if len(kept) > _FIT_IN_LIST else "content"):
        revision = st.radio(
            "Version",
            list(kept),
            format_func=lambda revision: _title(kept[revision]),
            captions=[_facts(version) for version in kept.values()],
            label_visibility="collapsed",
        )
    st.caption("Restoring loses nothing: the present state becomes a version too.")
    label = f"Went back to the version of {when(kept[revision].replaced)}"

    def open_copy() -> None:
        version = workspace.library.load_version(entry.id, revision)
        workspace.open_copy(version.scenario, label, version.plan)

    actions = {
        "Restore this version": lambda: workspace.restore_version(entry.id, revision, label),
        "Open it as a copy": open_copy,
    }
    with st.container(horizontal=True):
        for number, (title, action) in enumerate(actions.items()):
            if st.button(title, type="secondary" if number else "primary"):
                if visit.act(action):
                    st.switch_page("pages/plan.py")
                st.rerun()


def _title(version: Version) -> str:
    """Streamlit tells options apart by their titles, and two edits can be alike."""
    edit = f"“{plain(version.replaced_by[:120])}”" if version.replaced_by else "an edit"
    return f"Before {edit} :gray[(version {version.revision})]"


def _facts(version: Version) -> str:
    contents = f"{counted(version.jobs, 'job')} · {counted(version.zones, 'zone')}"
    return f"Until {when(version.replaced)} · {contents}"
