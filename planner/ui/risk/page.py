"""The ground risk of the current plan, and a copy of the day that keeps away from crowds."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from planner.explain.words import vehicle_name
from planner.files.export import risk as written
from planner.files.export.archive import download_name
from planner.files.population import BUNDLED, FILE_BYTES, bundled_population, read_population
from planner.geo.city import city_holding
from planner.model import InputError, Plan, Scenario, resolve_fleet
from planner.risk.footprints import Footprint, footprints_of, surroundings
from planner.risk.grid import Grid
from planner.risk.keep_away import keep_away
from planner.risk.sora import Descent
from planner.ui.edits import fleet
from planner.ui.plan.forms import Form
from planner.ui.risk.chart import risk_figure
from planner.ui.text import plain
from planner.ui.workspace import Workspace

_DESCENTS = {
    "Multirotor, as far as it is high": Descent(),
    "Multirotor, a ballistic fall": Descent(ballistic=True),
    "Fixed wing, gliding": Descent(glide_ratio=20.0),
}
_DOWNLOADS = {
    ".csv": "Table as CSV",
    ".geojson": "Footprints as GeoJSON",
    ".kml": "Footprints as KML",
}
_USUAL_LIMIT = 5_000


@dataclass
class _Kept:
    """What outlasts a visit to another page, which a widget's own state would not."""

    name: str = ""
    content: bytes = b""
    descent: str = next(iter(_DESCENTS))
    glide_ratio: float = 20.0
    asked: tuple[Any, ...] = ()
    found: tuple[Grid, list[Footprint]] | None = None


def show_risk(workspace: Workspace) -> None:
    st.caption(f"Who lives under the flights, by SORA 2.5. {written.DISCLAIMER}")
    kept: _Kept = st.session_state.setdefault("risk", _Kept())
    with workspace.planning.lock:
        scenario, plan = workspace.scenario, workspace.plan
    left, right = st.columns([1, 3], gap="medium")
    with left:
        has_map = _ask_population(kept, scenario)
        descent = _ask_drone(workspace, kept)
    with right:
        if need := _need(scenario, plan, has_map):
            st.info(need)
        elif plan is not None:
            try:
                grid, footprints = _assessed(kept, scenario, plan, descent)
            except InputError as error:
                st.error(plain(str(error)))
                return
            _show_footprints(scenario, grid, footprints)
            with left:
                _ask_limit(workspace, grid, descent)


def _need(scenario: Scenario, plan: Plan | None, has_map: bool) -> str:
    if not has_map:
        return "Upload a population map."
    if any(it.drones and it.drone.size_m is None for it in resolve_fleet(scenario).types):
        return "Give the drone's largest dimension."
    return "The risk appears here when the day has a plan." if plan is None else ""


def _ask_population(kept: _Kept, scenario: Scenario) -> bool:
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
    is_bundled = _lies_in_bundled(scenario)
    if kept.name or is_bundled:
        st.caption(f"In use: {plain(kept.name) or 'the districts of La Serena and Coquimbo'}.")
    return bool(kept.name or is_bundled)


def _lies_in_bundled(scenario: Scenario) -> bool:
    points = [site.point for site in scenario.sites]
    return scenario.coordinates != "plane" and bool(points) and city_holding(points) == BUNDLED


def _ask_drone(workspace: Workspace, kept: _Kept) -> Descent:
    drone = workspace.scenario.drone
    form = Form(workspace, "risk-drone", "the drone", dict(drone), fleet.change_drone)
    form.number("size_m", "Drone's largest dimension (m)", optional=True, placeholder="With rotors")
    form.number("top_speed_kmh", "Its top speed (km/h)", optional=True, placeholder="As it cruises")
    names = list(_DESCENTS)
    kept.descent = st.selectbox("If it fails", names, names.index(kept.descent), key="descent")
    if _DESCENTS[kept.descent].glide_ratio is None:
        return _DESCENTS[kept.descent]
    kept.glide_ratio = st.number_input(
        "Glide ratio", 0.0, 100.0, kept.glide_ratio, 1.0, key="glide"
    )
    return Descent(glide_ratio=kept.glide_ratio)


def _assessed(
    kept: _Kept, scenario: Scenario, plan: Plan, descent: Descent
) -> tuple[Grid, list[Footprint]]:
    asked = (kept.content, scenario, plan, descent)
    if kept.found is None or asked != kept.asked:
        bounds, on_plane = surroundings(scenario, plan, descent), scenario.coordinates == "plane"
        if kept.name:
            grid = read_population(kept.name, kept.content, bounds, on_plane=on_plane)
        else:
            grid = bundled_population()
        kept.asked, kept.found = asked, (grid, footprints_of(scenario, plan, grid, descent))
    return kept.found


def _show_footprints(scenario: Scenario, grid: Grid, footprints: Sequence[Footprint]) -> None:
    st.markdown(f"**{written.summary(footprints)}**")
    if not footprints:
        return
    for doubt in written.doubts(footprints, grid):
        st.warning(doubt, icon=":material/warning:")
    st.plotly_chart(
        risk_figure(grid, footprints), config={"scrollZoom": True, "displaylogo": False}
    )
    numbers = ("People per km²", "Height (m)", "Contingency (m)", "Buffer (m)")
    st.dataframe(
        [_row(scenario, footprint) for footprint in footprints],
        hide_index=True,
        column_config={name: st.column_config.NumberColumn(format="%.0f") for name in numbers},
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


def _ask_limit(workspace: Workspace, grid: Grid, descent: Descent) -> None:
    def open_copy() -> None:
        scenario, limit = workspace.scenario, st.session_state["crowd-limit"]
        try:
            kept_away = keep_away(scenario, grid, limit, descent)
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
    st.number_input(
        "Keep away from more people per km² than",
        0,
        1_000_000,
        _USUAL_LIMIT,
        500,
        key="crowd-limit",
    )
    st.button("Plan a copy that keeps away", on_click=open_copy, width="stretch")
    st.page_link(
        "pages/compare.py", label="Compare the two scenarios", icon=":material/compare_arrows:"
    )
