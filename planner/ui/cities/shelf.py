"""The list of cities, and what can be done with each."""

import streamlit as st

from planner.geo.city import Summary, city_names, city_summary, city_title
from planner.geo.city.city import OSM_COPYRIGHT, OSM_CREDIT
from planner.geo.city.shelf import is_bundled, remove_city, stored_name
from planner.geo.osm.box import Box
from planner.model import InputError
from planner.model.plural import counted
from planner.modes import mode_of
from planner.store import StoreError
from planner.ui.edits import day
from planner.ui.extent import centre
from planner.ui.text import plain
from planner.ui.workspace import Workspace

_USERS_AT_A_GLANCE = 7
_NEWS = "cities-news"


def show(workspace: Workspace) -> None:
    with st.container():
        done, warning = st.session_state.pop(_NEWS, (None, None))
        if done:
            st.success(plain(done))
        if warning:
            st.warning(plain(warning))
    for number, name in enumerate(city_names()):
        with st.container(
            border=True, horizontal=True, vertical_alignment="center", key=f"city-{number}"
        ):
            _entry(workspace, name)
    st.caption(
        f"Map data [{OSM_CREDIT}]({OSM_COPYRIGHT}). La Serena's streets come through AequilibraE."
    )


def announce(workspace: Workspace, name: str, done: str, warning: str | None = None) -> None:
    """Redraws the page after a city's streets changed. A plan that still passes is kept."""
    if _drives_in(workspace, name):
        workspace.streets_changed()
    st.session_state[_NEWS] = done, warning
    st.rerun()


def size_text(box: Box) -> str:
    width, height = (f"{km:,.{0 if km >= 10 else 1}f}" for km in box.size_km())
    return f"{width} × {height} km"


def _drives_in(workspace: Workspace, name: str) -> bool:
    scenario = workspace.scenario
    on_streets = mode_of(scenario).has_truck and scenario.truck.travel == "roads"
    city = scenario.truck.city or ""
    return on_streets and (stored_name(city) or city).casefold() == name.casefold()


def _entry(workspace: Workspace, name: str) -> None:
    try:
        summary = city_summary(name)
    except InputError as error:
        st.markdown(
            f"**{plain(name)}**  \n:red[Its file {plain(error.problems[0].message)}]",
            width="stretch",
        )
    else:
        _heading(workspace, summary)
        _offer_use(workspace, summary)
    if not is_bundled(name) and st.button("Remove", key=f"remove-{name}"):
        _remove(workspace, name)


def _heading(workspace: Workspace, summary: Summary) -> None:
    badges = " :gray-badge[Comes with Skyhaul]" * is_bundled(summary.name)
    badges += " :blue-badge[In use]" * _drives_in(workspace, summary.name)
    facts = [
        size_text(Box(*summary.bounds)),
        f"{summary.street_km:,.0f} km of streets",
        counted(summary.addresses, "address point")
        if summary.addresses
        else "no addresses, so lists need coordinates",
    ]
    st.markdown(
        f"**{plain(city_title(summary.name))}**{badges}  \n:gray[{' · '.join(facts)}]",
        width="stretch",
    )


def _offer_use(workspace: Workspace, summary: Summary) -> None:
    scenario, name, title = workspace.scenario, summary.name, city_title(summary.name)
    can_drive = mode_of(scenario).has_truck and scenario.coordinates == "wgs84"
    if can_drive and not _drives_in(workspace, name):
        box = Box(*summary.bounds)
        elsewhere = bool(scenario.sites) and not any(box.holds(s.point) for s in scenario.sites)
        if st.button(
            "Use for this scenario",
            key=f"use-{name}",
            type="secondary" if elsewhere else "primary",
            disabled=elsewhere,
            help="None of the open scenario's sites is in this city." if elsewhere else None,
        ):
            workspace.edit(day.drive_in(scenario, name), f"Drove on the streets of {title}")
            if not scenario.sites:
                workspace.frame(summary.bounds)
            st.switch_page("pages/plan.py")
    if st.button("Start a new scenario here", key=f"start-{name}"):
        empty = day.empty(scenario.mode, centre(summary.bounds)).changed(name=f"A day in {title}")
        workspace.start(day.drive_in(empty, name), summary.bounds)
        st.switch_page("pages/plan.py")


def _show_users(workspace: Workspace, name: str) -> None:
    fate = "kept, but can't be planned until you add the city again or choose other streets."
    try:
        users = [entry.name or "Untitled" for entry in workspace.library.driving_in(name)]
    except StoreError:
        st.markdown(f"Scenarios that drive in “{plain(name)}” are {fate}")
        return
    if not users:
        st.markdown(f"No scenario in the library drives in “{plain(name)}”.")
        return
    drive, they_are = ("drives", "It is") if len(users) == 1 else ("drive", "They are")
    st.markdown(f"{counted(len(users), 'scenario')} {drive} in “{plain(name)}”. {they_are} {fate}")
    with st.container(height=200 if len(users) > _USERS_AT_A_GLANCE else "content", border=False):
        st.markdown("\n".join(f"- {plain(user)}" for user in users))


@st.dialog("Remove this city?")
def _remove(workspace: Workspace, name: str) -> None:
    _show_users(workspace, name)
    if st.button("Yes, remove it", type="primary"):
        try:
            remove_city(name)
        except InputError as error:
            st.error(plain(str(error)))
        else:
            announce(workspace, name, f"Removed {name}.")
