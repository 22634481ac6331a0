"""What surrounds every page: the menu, the styles, the address and the state of saving."""

from functools import partial
from pathlib import Path

import streamlit as st

from planner.files.native import to_bytes
from planner.store import Conflict, Deleted, NotFound, StoreError
from planner.ui import session
from planner.ui.text import plain
from planner.ui.workspace import Workspace, current, sync_address, warm_up

PLAN_WAIT_S = 2.0
LOOK_FOR_PLAN_S = 0.5
LOOK_FOR_CHANGES_S = 15.0

_HERE = Path(__file__).parent


@warm_up.drawing_a_page()
def show(pages: list[st.Page]) -> None:
    """Runs the chosen page. The first is the planning screen, which follows searches itself."""
    st.set_page_config("Skyhaul", _HERE / "icon.svg", layout="wide", initial_sidebar_state=270)
    st.logo(str(_HERE / "logo.svg"), icon_image=str(_HERE / "icon.svg"))
    page = st.navigation(pages, position="top")
    st.html(_HERE / "style.css")
    workspace = current()
    session.catch_up()
    sync_address()
    wait_s = PLAN_WAIT_S if session.enter_page(page.title) else 0.0
    with st.container(key="notices"):  # Always there, so that the page below keeps its place.
        _tell_of_saving(workspace)
        _tell_of_stranded_work(workspace)
        awaits_plan = page is not pages[0] and not workspace.planning.wait(wait_s)
        _watch(workspace, awaits_plan=awaits_plan)
    if remark := workspace.remark:
        st.toast(plain(remark), icon=":material/info:", duration="long")
        workspace.remark = ""
    if page is not pages[0]:
        workspace.planning.pause()
        warm_up.go_ahead.set()
    page.run()


def _watch(workspace: Workspace, *, awaits_plan: bool) -> None:
    """Redraws the page when its plan has come, or another tab has changed its scenario.

    Only a page with a timer asks to be drawn again when it reconnects. Any other would stay tied
    to a session that is gone, and lose the next thing that is done on it.
    """
    known, drawn = type(workspace.autosave.overtaken), False

    @st.fragment(run_every=LOOK_FOR_PLAN_S if awaits_plan else LOOK_FOR_CHANGES_S)
    def look() -> None:
        nonlocal drawn
        if drawn:
            has_come = awaits_plan and workspace.planning.search is None
            if has_come or type(workspace.autosave.look_for_changes()) is not known:
                st.rerun()
        drawn = True

    look()


def _tell_of_saving(workspace: Workspace) -> None:
    error, overtaken = workspace.autosave.error, workspace.autosave.look_for_changes()
    if isinstance(error, Deleted) and overtaken is None:  # It has been restored.
        workspace.save()
        error = workspace.autosave.error
    load = partial(_load_other_version, workspace)
    if error is None:
        if type(overtaken) is Conflict:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning("Another tab or window has saved a newer version of this scenario.")
                st.button("Load the newer version", type="primary", on_click=load)
        return
    st.error(f"**Your latest changes are not saved.** {plain(str(error))}", icon=":material/error:")
    with st.container(horizontal=True):
        if isinstance(error, Conflict | NotFound):
            st.button("Keep mine as a copy", type="primary", on_click=workspace.save_as_copy)
        else:
            st.button("Try saving again", type="primary", on_click=workspace.save)
        if isinstance(error, Deleted):
            st.button("Restore it, with my changes", on_click=workspace.reinstate)
        elif isinstance(error, Conflict):
            st.button("Load the other version", help="Undo brings yours back.", on_click=load)
        content = to_bytes(workspace.scenario)  # Made on a click, it could be lost to a redraw.
        st.download_button("Download my version", content, "scenario.json", on_click="ignore")


def _tell_of_stranded_work(workspace: Workspace) -> None:
    for number, scenario in enumerate(workspace.rescue.stranded):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.error(f"Your changes to “{plain(scenario.name or 'Untitled')}” are not saved.")
            key = f"stranded-{number}-{id(scenario)}"
            for label, action in (
                ("Go back to it", workspace.return_to_stranded),
                ("Discard them", workspace.rescue.discard),
            ):
                st.button(label, key=f"{key}-{label}", on_click=action, args=(scenario,))


def _load_other_version(workspace: Workspace) -> None:
    try:
        workspace.load_other_version()
    except StoreError as error:
        workspace.remark = str(error)
