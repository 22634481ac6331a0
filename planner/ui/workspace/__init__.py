"""The workspace of the browser tab that is being served, and the address that names it."""

from collections.abc import Callable

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from planner.store import Library, StoreError
from planner.ui.workspace.state import Workspace
from planner.ui.workspace.warm_up import FIRST_EXAMPLE

_PARAMETER = "scenario"


def current() -> Workspace:
    """A new tab opens the scenario that its address names, or else an example."""
    if "workspace" not in st.session_state:
        workspace = Workspace(Library(), _tab_is_open())
        _open_addressed(workspace)
        if workspace.saved_id is None:
            workspace.start_example(FIRST_EXAMPLE)
        st.session_state["workspace"] = workspace
    return st.session_state["workspace"]


def sync_address() -> None:
    """Follows the browser's Back and Forward, and keeps the address fit for a bookmark."""
    workspace = current()
    _open_addressed(workspace)
    if workspace.saved_id is None:
        st.query_params.pop(_PARAMETER, None)
    elif st.query_params.get(_PARAMETER) != workspace.saved_id:
        st.query_params[_PARAMETER] = workspace.saved_id
    st.session_state["address-written"] = workspace.saved_id


def _open_addressed(workspace: Workspace) -> None:
    """An address counts when it changes: just after opening another scenario it lags behind."""
    named = st.query_params.get(_PARAMETER)
    is_new = named not in map(st.session_state.get, ("addressed", "address-written"))
    st.session_state["addressed"] = named
    if named and is_new and named != workspace.saved_id:
        try:
            workspace.open(named)
        except StoreError as error:
            workspace.remark = str(error)


def _tab_is_open() -> Callable[[], bool]:
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return lambda: True
    server, session_id = runtime.get_instance(), context.session_id
    return lambda: server.is_active_session(session_id)
