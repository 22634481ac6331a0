"""The timeline under the map. A large fleet is shown a few vehicles at a time."""

import itertools

import plotly.graph_objects as go
import streamlit as st

from planner.drawing.selection import Selection
from planner.drawing.timeline import timeline_figure
from planner.drawing.timeline.sheet import by_crew
from planner.explain.words import vehicle_name
from planner.model import Plan, Scenario, Vehicle
from planner.separation import other_notes
from planner.ui.map.bridge import has_painted_a_plan
from planner.ui.plan.shown import Shown, remembered
from planner.ui.text import plain
from planner.ui.workspace import Workspace

MOST_ACTIVITIES = 2000
MOST_ROWS = 30
_CHART = {
    "displaylogo": False,
    "modeBarButtons": [["zoomIn2d", "zoomOut2d", "resetScale2d"]],
    "showTips": False,
}


def show(workspace: Workspace, shown: Shown) -> None:
    # The browser loads the charts' library on the thread that paints the map, so the map is first.
    if shown.steady is None or not has_painted_a_plan():
        st.caption("The timeline appears with the plan.")
        return
    scenario, plan = shown.steady
    groups = remembered(pages_of, plan)
    with st.container(key="timeline-pages"):  # Always there, so that the chart keeps its place.
        page = _choose(scenario, groups, workspace.selection) if len(groups) > 1 else 0
    figure = remembered(_figure, scenario, plan, workspace.selection, groups[page])

    def on_select() -> None:
        points = st.session_state["timeline"]["selection"]["points"]
        if shown.plan is plan and points and (target := points[0].get("customdata")):
            workspace.selection = Selection(
                *(target.values() if isinstance(target, dict) else target)
            )

    st.plotly_chart(
        figure, key="timeline", on_select=on_select, selection_mode="points", config=_CHART
    )
    for note in other_notes(plan):
        st.caption(f":material/info: {plain(note)}")


def pages_of(plan: Plan) -> list[list[Vehicle]]:
    """As many vehicles together as a browser draws quickly. A truck keeps its drones."""
    pages: list[list[Vehicle]] = [[]]
    for _, vehicles in itertools.groupby(by_crew(plan), lambda each: each.truck or each.id):
        crew = list(vehicles)
        together = [*pages[-1], *crew]
        size = sum(len(vehicle.activities) for vehicle in together)
        if pages[-1] and (size > MOST_ACTIVITIES or len(together) > MOST_ROWS):
            pages.append(crew)
        else:
            pages[-1] = together
    return pages


def _figure(
    scenario: Scenario, plan: Plan, selection: Selection | None, vehicles: list[Vehicle]
) -> go.Figure:
    return timeline_figure(scenario, plan, selection, only=vehicles)


def _choose(scenario: Scenario, pages: list[list[Vehicle]], selection: Selection | None) -> int:
    """Each new selection turns to the page that shows it."""
    jobs = selection.jobs(scenario) if selection else []

    def is_selected(vehicle: Vehicle) -> bool:
        flies = selection is not None and selection[:2] == ("flight", vehicle.id)
        return flies or any(activity.job in jobs for activity in vehicle.activities)

    def name(page: int) -> str:
        leaders = [vehicle_name(scenario, each.id) for each in pages[page] if each.truck is None]
        span = " to ".join(dict.fromkeys((leaders[0], leaders[-1])))
        return f"{span} ({page + 1} of {len(pages)})"

    wanted = next((n for n, page in enumerate(pages) if any(map(is_selected, page))), 0)
    key = f"timeline-page-{selection}-{len(pages)}"
    return st.selectbox(
        "Showing", range(len(pages)), wanted, name, key=key, label_visibility="collapsed"
    )
