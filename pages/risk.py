"""Risk: who lives under the flights."""

import streamlit as st

from planner.ui.risk.page import show_risk
from planner.ui.workspace import current

workspace = current()
st.subheader("Ground risk", anchor=False)
show_risk(workspace)
