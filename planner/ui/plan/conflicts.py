"""The Conflicts tab: where heights can't keep two drones apart."""

import streamlit as st

from planner.drawing.selection import Selection
from planner.explain.words import vehicle_name
from planner.model import Scenario
from planner.separation import Conflict, conflicts_of
from planner.ui.plan.shown import Shown, remembered
from planner.ui.workspace import Workspace


def show(workspace: Workspace, shown: Shown) -> None:
    if shown.plan is None:
        st.caption("Conflicts appear with the plan.")
        return
    if not (conflicts := remembered(conflicts_of, shown.scenario, shown.plan)):
        st.caption("No two drones are too near at one height, or at one roof or door at once.")
        return
    key = f"conflicts-{hash(tuple(it.time for it in conflicts))}"  # A ticked row is a number.

    def on_select() -> None:
        for row in st.session_state[key]["selection"]["rows"]:
            flight = conflicts[row].second
            workspace.selection = Selection("flight", flight.vehicle.id, flight.number)

    lines = [_line(shown.scenario, it) for it in conflicts]
    st.dataframe(lines, key=key, hide_index=True, on_select=on_select, selection_mode="single-row")
    st.caption("Each has a red ring on the map. Tick a row to see its flight.")


def _line(scenario: Scenario, conflict: Conflict) -> dict[str, str]:
    return {
        "Time": scenario.clock(conflict.time, seconds=True),
        "Drone": vehicle_name(scenario, conflict.first.vehicle.id),
        "Other drone": vehicle_name(scenario, conflict.second.vehicle.id),
        "Conflict": f"Both at {conflict.site.label}"
        if conflict.site
        else f"{conflict.metres:.0f} m apart, both at a height of {conflict.height_m:g} m",
    }
