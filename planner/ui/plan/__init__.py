"""The planning screen."""

import streamlit as st

from planner.ui.plan import details, editor, header, panel, sidebar, status
from planner.ui.plan.shown import Shown
from planner.ui.workspace import current


def show() -> None:
    workspace = current()
    with st.sidebar:
        sidebar.show(workspace)
    status.wait_for_quick_search(workspace)
    shown = Shown.of(workspace.planning)

    # The places are laid out first, so that the map can be sent before all the rest.
    with st.container(key="planning"):
        top, news = st.container(), st.container(key="news")
        stage = st.container(key="stage", horizontal=True, wrap=False)
        below = st.container(key="details")
    with stage.container():
        editor.show(workspace, shown)
    with news:
        status.show(workspace, shown)
    with top:
        header.show(workspace, shown)
    with stage:
        panel.show(workspace, shown)
    with below:
        details.show(workspace, shown)
