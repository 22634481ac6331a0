"""What surrounds every page: the menu, the styles, the address and the state of saving."""

from pathlib import Path

import streamlit as st

from planner.files.native import to_bytes
from planner.store import Conflict, NotFound, StoreError
from planner.ui.text import plain
from planner.ui.workspace import Workspace, current, sync_address

PLAN_WAIT_S = 2.0
LOOK_EVERY_S = 0.5

_HERE = Path(__file__).parent


def show(pages: list[st.Page]) -> None:
    """Runs the chosen page. The first is the planning screen, which follows searches itself."""
    st.set_page_config("Skyhaul", _HERE / "icon.svg", layout="wide", initial_sidebar_state=270)
    st.logo(str(_HERE / "logo.svg"), icon_image=str(_HERE / "icon.svg"))
    page = st.navigation(pages, position="top")
    st.html(_HERE / "style.css")
    workspace = current()
    sync_address()
    with st.container(key="notices"):  # Always there, so that the page below keeps its place.
        _tell_of_saving(workspace)
        if page is not pages[0] and not workspace.planning.wait(PLAN_WAIT_S):
            _rerun_once_planned(workspace)
    if remark := workspace.remark:
        workspace.remark = ""
        st.toast(plain(remark), icon=":material/info:", duration="long")
    page.run()


@st.fragment(run_every=LOOK_EVERY_S)
def _rerun_once_planned(workspace: Workspace) -> None:
    if workspace.planning.search is None:
        st.rerun()


def _tell_of_saving(workspace: Workspace) -> None:
    error = workspace.autosave.error
    if error is None:
        return
    st.error(f"**Your latest changes are not saved.** {plain(str(error))}", icon=":material/error:")
    with st.container(horizontal=True):
        if isinstance(error, Conflict | NotFound):
            st.button("Keep mine as a copy", type="primary", on_click=workspace.save_as_copy)
        else:
            st.button("Try saving again", type="primary", on_click=workspace.save)
        if isinstance(error, Conflict):
            st.button("Load the other version", on_click=open_saved, args=(workspace.saved_id,))
        content = to_bytes(workspace.scenario)  # Made on a click, it could be lost to a redraw.
        st.download_button("Download my version", content, "scenario.json", on_click="ignore")


def open_saved(saved_id: str) -> None:
    workspace = current()
    try:
        workspace.open(saved_id)
    except StoreError as error:
        workspace.remark = str(error)
