"""The tabs under the map: the timeline, the tables, and money and carbon."""

import functools

import streamlit as st

from planner.model.heights import keeps_drones_apart
from planner.ui.operations import operation_of
from planner.ui.plan import conflicts, money, notices, replays, tables, timeline_tab
from planner.ui.plan.shown import Shown
from planner.ui.workspace import Workspace


def show(workspace: Workspace, shown: Shown) -> None:
    jobs = operation_of(shown.scenario).jobs
    parts = {
        "Timeline": functools.partial(timeline_tab.show, workspace, shown),
        "Places": functools.partial(tables.show, workspace, tables.SITES),
        "Requests" if jobs == "trips" else "Parcels": functools.partial(
            tables.show, workspace, tables.JOBS
        ),
        "Zones": functools.partial(tables.show, workspace, tables.ZONES),
        "Money and carbon": functools.partial(money.show, workspace, shown),
        replays.TITLE: functools.partial(replays.show, workspace, shown),
    }
    if keeps_drones_apart(shown.scenario):
        parts["Conflicts"] = functools.partial(conflicts.show, workspace, shown)
    if shown.under_way:
        parts[notices.TITLE] = functools.partial(notices.show, workspace, shown)
    if jobs == "customers":
        del parts["Parcels"]
    tabs = st.tabs(list(parts), key=replays.tabs_key(shown.scenario), on_change="rerun")
    for tab, show_part in zip(tabs, parts.values(), strict=True):
        if tab.open:
            with tab:
                show_part()
