"""Compare: how many drones to buy, where the depot should go, and what sets two scenarios apart."""

import streamlit as st

from planner.ui.compare.counts import compare_counts
from planner.ui.compare.crowds import compare_crowds
from planner.ui.compare.scenarios import compare_scenarios
from planner.ui.compare.sites import compare_depot_sites
from planner.ui.compare.study import compare_over_days
from planner.ui.workspace import current

workspace = current()
st.subheader("Compare", anchor=False)
views = {
    "Fleet sizes": compare_counts,
    "Many days": compare_over_days,
    "Depot sites": compare_depot_sites,
    "Two scenarios": compare_scenarios,
    "Keeping away from people": compare_crowds,
}
view = st.radio(
    "What to compare",
    list(views),
    key="compared",
    horizontal=True,
    label_visibility="collapsed",
    persist_state="session",
)
views[view](workspace)
