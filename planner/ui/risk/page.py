"""The ground risk of the current plan, and a copy of the day that keeps away from crowds."""

import dataclasses
import functools
from collections.abc import Sequence
from typing import Any

import streamlit as st

from planner.explain.words import vehicle_name
from planner.files.export import risk as written
from planner.files.export.archive import download_name
from planner.files.population import FILE_BYTES
from planner.model import InputError, Plan, Scenario
from planner.risk.footprints import Footprint
from planner.risk.grid import Grid
from planner.risk.keep_away import keep_away
from planner.risk.sora import Descent, Parachute
from planner.ui.edits import fleet
from planner.ui.map import show_map
from planner.ui.plan.forms import Form
from planner.ui.plan.shown import remembered
from planner.ui.risk.choices import Choices, ask_limit, current_choices, lies_in_bundled
from planner.ui.risk.layer import risk_scene
from planner.ui.text import plain
from planner.ui.workspace import Workspace

_DESCENTS = {
    "Falls (1:1 rule)": Descent(),
    "Falls (ballistic)": Descent(ballistic=True),
    "Glides (fixed wing)": Descent(glide_ratio=20.0),
    "Opens a parachute": Descent(parachute=Parachute(2.0, 5.0)),
    "Falls (up to 250 g)": Descent(up_to_250_g=True),
}
_DOWNLOADS = {
    ".csv": "Table as CSV",
    ".geojson": "Footprints as GeoJSON",
    ".kml": "Footprints as KML",
}
_COLUMNS = {
    "People per km²": "The highest density on the ground that the flight puts at risk.",
    "Height (m)": "The cruising height.",
    "Contingency (m)": "How far it may stray to each side before it is stopped.",
    "Buffer (m)": "How much further it may come down.",
}
_SMOOTH = "Smooth a finer map"
_MAP_HEIGHT = 520


def show_risk(workspace: Workspace) -> None:
    st.caption(
        "Who lives under the flights? SORA 2.5, the risk method for drone permits, rates each "
        f"flight from class 1, the lowest, to 10. {written.DISCLAIMER}"
    )
    kept = current_choices()
    with workspace.planning.lock:
        scenario, plan = workspace.scenario, workspace.plan
    left, right = st.columns([1, 3], gap="medium")
    with left:
        _ask_population(kept, scenario)
        _ask_drone(workspace, kept)
    with right:
        if need := kept.need(scenario, plan):
            st.info(need)
        elif plan is not None:
            try:
                grid, footprints = kept.assessed(scenario, plan)
            except InputError as error:
                st.error(plain(str(error)))
                return
            _show_footprints(scenario, plan, grid, footprints)
            with left:
                _offer_to_keep_away(workspace, grid, kept)


def _ask_population(kept: Choices, scenario: Scenario) -> None:
    def take() -> None:
        upload = st.session_state["population"]
        kept.name, kept.content = (upload.name, upload.getvalue()) if upload else ("", b"")

    st.file_uploader(
        "Population map",
        key="population",
        on_change=take,
        max_upload_size=FILE_BYTES // 2**20,
        help='GeoJSON polygons with a "population", a table of cells, or a GeoTIFF.',
    )
    if kept.name or lies_in_bundled(scenario):
        st.caption(f"In use: {plain(kept.name) or 'the districts of La Serena and Coquimbo'}.")
    if kept.name:
        hint = "SORA reckons with cells of about 200 m. Larger ones stay as they are."
        kept.smooth = st.checkbox(_SMOOTH, kept.smooth, key="smooth", help=hint)


def _ask_drone(workspace: Workspace, kept: Choices) -> None:
    drone = workspace.scenario.drone
    form = Form(workspace, "risk-drone", "the drone", dict(drone), fleet.change_drone)
    form.number("size_m", "Drone's largest dimension (m)", optional=True, placeholder="Such as 1.2")
    form.number("top_speed_kmh", "Its top speed (km/h)", optional=True, placeholder="As it cruises")
    names = list(_DESCENTS)
    before = [_kind(it) for it in _DESCENTS.values()].index(_kind(kept.descent))
    hint = "By the 1:1 rule, a multirotor comes down no further away than it is high."
    name = st.selectbox("If it fails, it…", names, before, key="descent", help=hint)
    descent = kept.descent if name == names[before] else _DESCENTS[name]
    if descent.glide_ratio is not None:
        ratio = st.number_input("Glide ratio", 0.0, 100.0, descent.glide_ratio, 1.0, key="glide")
        descent = Descent(glide_ratio=ratio)
    if chute := descent.parachute:
        opening_s = st.number_input("Opens in (s)", 0.0, 60.0, chute.opening_s, 0.5, key="opens")
        sink_m_s = st.number_input("Sinks at (m/s)", 0.5, 100.0, chute.sink_m_s, 0.5, key="sinks")
        descent = Descent(parachute=Parachute(opening_s, sink_m_s))
    kept.descent = descent


def _kind(descent: Descent) -> list[bool]:
    """Which of its fields are given, whatever their figures."""
    return [it is not None and it is not False for it in dataclasses.astuple(descent)]


def _show_footprints(
    scenario: Scenario, plan: Plan, grid: Grid, footprints: Sequence[Footprint]
) -> None:
    st.markdown(f"**{written.summary(footprints)}**")
    for doubt in written.doubts(footprints, grid, f"“{_SMOOTH}”"):
        st.warning(doubt, icon=":material/warning:")
    scene = remembered(risk_scene, scenario, plan, grid, footprints)
    show_map(scenario, scene, "risk-map", _MAP_HEIGHT)
    if not footprints:
        return
    number = functools.partial(st.column_config.NumberColumn, format="%,.0f")
    worst_first = sorted(footprints, key=lambda it: (it.is_known, -(it.people_per_km2 or 0)))
    st.dataframe(
        [_row(scenario, footprint) for footprint in worst_first],
        hide_index=True,
        column_config={name: number(help=hint) for name, hint in _COLUMNS.items()},
    )
    with st.container(horizontal=True):
        for ending, label in _DOWNLOADS.items():
            st.download_button(
                label,
                functools.partial(written.WRITERS[ending], scenario, footprints),
                download_name(scenario, f"ground-risk{ending}"),
                on_click="ignore",
                disabled=ending == ".kml" and grid.on_plane,
            )


def _row(scenario: Scenario, footprint: Footprint) -> dict[str, Any]:
    row = written.row_of(scenario, footprint)
    known_in_part = not footprint.is_known and footprint.igrc
    return {
        "Drone": vehicle_name(scenario, footprint.vehicle),
        "Take-off": scenario.clock(footprint.flight.start),
        "People per km²": footprint.people_per_km2,
        "Risk class": f"{row['igrc']}" + (f", at least {footprint.igrc}" if known_in_part else ""),
        "Height (m)": footprint.height_m,
        "Contingency (m)": footprint.volumes.contingency_m,
        "Buffer (m)": footprint.volumes.buffer_m,
    }


def _offer_to_keep_away(workspace: Workspace, grid: Grid, kept: Choices) -> None:
    def open_copy() -> None:
        scenario, limit = workspace.scenario, st.session_state["crowd-limit"]
        try:
            kept_away = keep_away(scenario, grid, limit, kept.descent)
        except InputError as error:
            workspace.remark = str(error)
            return
        if kept_away.zones == scenario.zones:
            workspace.remark = "That changes no zone, so no copy was made."
            return
        name = f"{scenario.name[:150] or 'Day'}, under {limit:,} people per km²"
        workspace.open_as_new(kept_away.changed(name=name), "Kept away from crowded areas")
        workspace.remark = "This copy has zones round the crowded areas. Compare shows their cost."

    st.divider()
    ask_limit(kept)
    if st.button("See what that costs", icon=":material/compare_arrows:", width="stretch"):
        st.session_state["compared"] = "Keeping away from people"
        st.switch_page("pages/compare.py")
    st.button("Plan a copy that keeps away", on_click=open_copy, width="stretch")
