"""Sets one field for many customers at once."""

import functools
from collections.abc import Collection, Sequence
from typing import Any

import streamlit as st

from planner.model import Scenario, Site
from planner.model.errors import some_of
from planner.model.plural import counted
from planner.modes.mode import Bounds
from planner.ui.edits import locks
from planner.ui.edits.entries import merged
from planner.ui.plan.forms import attempt
from planner.ui.plan.tables.columns import Column
from planner.ui.plan.tables.contents import SITES
from planner.ui.session import finished_later
from planner.ui.text import distinct, plain
from planner.ui.typed import read_number
from planner.ui.workspace import Workspace

MENU = "bulk-menu"
_ONE_EACH = ("name", "kind", "lon", "lat", "x", "y", "address", "phone")
_ALL, _IN_VIEW, _MATCHING, _CHOSEN = _WAYS = (
    "All",
    "Those in view on the map",
    "Those with some text",
    "Those that I choose",
)


def show(workspace: Workspace) -> None:
    menu = st.popover("Set for many…", icon=":material/checklist:", key=MENU, on_change="rerun")
    if not menu.open:
        return
    columns = settable(workspace.scenario)
    with menu, st.container(width=360):
        way = st.selectbox("Which customers", _WAYS, key="bulk-who", filter_mode=None)
        _ask_more(workspace.scenario, way)
        found = _chosen(workspace)
        if way in (_IN_VIEW, _MATCHING):
            st.caption(plain(some_of([site.label for site in found])) if found else "None so far.")
        names = {name: column.label for name, column in columns.items()}
        field = st.selectbox("Set", list(names), format_func=names.__getitem__, key="bulk-field")
        column, key = columns[field], f"bulk-value-{field}"
        if column.choices is None:
            st.text_input("To", key=key, placeholder="Empty clears it", help=column.help)
        else:
            choices = {"": "Not set", **column.choices}
            st.selectbox("To", list(choices), format_func=choices.__getitem__, key=key)

        def set_all() -> None:
            # Read afresh: the press may come with the last of the typing.
            typed, ids = st.session_state.get(key, ""), [site.id for site in _chosen(workspace)]
            edit = functools.partial(set_field, ids=ids, field=field, typed=typed)
            label = f"Changed {counted(len(ids), 'customer')}: {column.setting(typed)}"
            if not ids:
                workspace.remark = "No customer is chosen, so nothing has changed."
            elif attempt(workspace, edit, label):
                st.session_state[MENU] = False

        st.button(
            f"Set for {counted(len(found), 'customer')}",
            key="bulk-set",
            type="primary",
            on_click=finished_later(set_all),
        )


def settable(scenario: Scenario) -> dict[str, Column]:
    return {name: it for name, it in SITES.columns(scenario).items() if name not in _ONE_EACH}


def set_field(scenario: Scenario, ids: Collection[str], field: str, typed: str) -> Scenario:
    column, chosen = settable(scenario)[field], set(ids)
    cell: Any = typed if column.numbers is None else read_number(typed)
    changes = {field: column.value(cell)}
    return scenario.changed(
        sites=[merged(site, changes) if site.id in chosen else site for site in scenario.sites],
        **locks.released_by(scenario, chosen, changes),
    )


def in_view(customers: Sequence[Site], bounds: Bounds, *, on_plane: bool) -> list[Site]:
    west, south, east, north = bounds

    def holds(x: float, y: float) -> bool:
        from_west = x - west if on_plane else (x - west) % 360  # The map repeats the world.
        return 0 <= from_west <= east - west and south <= y <= north

    return [site for site in customers if holds(*site.point)]


def matching(customers: Sequence[Site], text: str) -> list[Site]:
    def words(site: Site) -> str:
        parts = (site.id, site.name, site.address, site.notes, site.visit, *site.needs)
        return "\n".join(filter(None, parts)).casefold()

    wanted = text.strip().casefold()
    return [site for site in customers if wanted and wanted in words(site)]


def _ask_more(scenario: Scenario, way: str) -> None:
    if way == _MATCHING:
        st.text_input("Text in their id, name, address or notes", key="bulk-text")
    elif way == _CHOSEN:
        names = distinct({site.id: site.label for site in scenario.sites_of("customer")})
        st.multiselect("Customers", list(names), format_func=names.__getitem__, key="bulk-ids")


def _chosen(workspace: Workspace) -> list[Site]:
    scenario, asked = workspace.scenario, st.session_state
    customers, way = scenario.sites_of("customer"), asked.get("bulk-who")
    if way == _IN_VIEW:
        return in_view(customers, workspace.view_bounds, on_plane=scenario.coordinates == "plane")
    if way == _MATCHING:
        return matching(customers, asked.get("bulk-text", ""))
    ids = set(asked.get("bulk-ids", ()))
    return [site for site in customers if way == _ALL or site.id in ids]
