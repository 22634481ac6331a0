"""The timeline under the map. A large fleet is shown a few vehicles at a time."""

from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from planner.drawing.itinerary import Itinerary, itineraries
from planner.drawing.selection import Selection
from planner.drawing.timeline import timeline_figure
from planner.drawing.timeline.sheet import is_selected
from planner.explain.words import vehicle_name
from planner.model import Plan, Scenario
from planner.separation import other_notes
from planner.ui.map.bridge import has_painted_a_plan
from planner.ui.plan.shown import Shown, remembered
from planner.ui.text import plain
from planner.ui.workspace import Workspace

MOST_ACTIVITIES = 1500
MOST_ROUTES = 20
_KEEP_ZOOM = Path(__file__).with_name("keep_zoom.js").read_text("utf-8")
_CHART = {
    "displaylogo": False,
    "displayModeBar": True,
    "modeBarButtons": [["zoomIn2d", "zoomOut2d", "zoom2d", "pan2d", "resetScale2d"]],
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
        st.html(f"<script>{_KEEP_ZOOM}</script>", unsafe_allow_javascript=True)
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


def pages_of(plan: Plan) -> list[list[Itinerary]]:
    """As many routes together as a browser draws quickly. Vehicles that are not used come last."""
    pages: list[list[Itinerary]] = [[]]
    size = 0
    for route in sorted(itineraries(plan), key=lambda it: not it.vehicle.activities):
        own = len(route.vehicle.activities)
        if pages[-1] and (size + own > MOST_ACTIVITIES or len(pages[-1]) == MOST_ROUTES):
            pages.append([])
            size = 0
        pages[-1].append(route)
        size += own
    return pages


def _figure(
    scenario: Scenario, plan: Plan, selection: Selection | None, routes: list[Itinerary]
) -> go.Figure:
    return timeline_figure(scenario, plan, selection, only=routes)


def _choose(scenario: Scenario, pages: list[list[Itinerary]], selection: Selection | None) -> int:
    """Each new selection turns to the page that shows it."""
    jobs = selection.jobs(scenario) if selection else []

    def name(page: int) -> str:
        leaders = [vehicle_name(scenario, route.vehicle.id) for route in pages[page]]
        span = " to ".join(dict.fromkeys((leaders[0], leaders[-1])))
        return f"{span} ({page + 1} of {len(pages)})"

    showing = (n for n, page in enumerate(pages) for it in page if is_selected(it, selection, jobs))
    wanted = next(showing, 0)
    key = f"timeline-page-{selection}-{len(pages)}"
    return st.selectbox(
        "Showing", range(len(pages)), wanted, name, key=key, label_visibility="collapsed"
    )
