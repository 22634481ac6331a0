"""Sets one field for many customers, parcels or requests at once."""

import functools
from collections.abc import Collection, Sequence
from typing import Any

import streamlit as st

from planner.explain.words import capital, job_noun
from planner.model import Job, Scenario, Site
from planner.model.errors import some_of
from planner.model.plural import counted
from planner.modes import mode_of
from planner.modes.mode import Bounds
from planner.ui.edits import locks
from planner.ui.edits.entries import merged
from planner.ui.plan.forms import attempt
from planner.ui.plan.tables.columns import Column
from planner.ui.plan.tables.contents import JOBS, SITES, Table
from planner.ui.session import finished_later
from planner.ui.text import distinct, plain
from planner.ui.typed import read_number
from planner.ui.workspace import Workspace

MENU = "bulk-menu"
_ONE_EACH = ("name", "kind", "lon", "lat", "x", "y", "address", "phone", "from", "to", "with")
_ALL, _IN_VIEW, _MATCHING, _CHOSEN = _WAYS = (
    "All",
    "Those in view on the map",
    "Those with some text",
    "Those that I choose",
)


def table_of(scenario: Scenario) -> Table:
    """The one that holds the day's jobs: with trucks, those are the customers."""
    return SITES if scenario.has_trucks else JOBS


def show(workspace: Workspace) -> None:
    menu = st.popover("Set for many…", icon=":material/checklist:", key=MENU, on_change="rerun")
    if not menu.open:
        return
    scenario = workspace.scenario
    columns, noun = settable(scenario), _noun(scenario)
    ways = [way for way in _WAYS if scenario.has_trucks or way != _IN_VIEW]
    with menu, st.container(width=360):
        way = st.selectbox(f"Which {noun}s", ways, key="bulk-who", filter_mode=None)
        _ask_more(scenario, way)
        found = _chosen(workspace)
        if way in (_IN_VIEW, _MATCHING):
            st.caption(plain(some_of([it.label for it in found])) if found else "None so far.")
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
            typed, ids = st.session_state.get(key, ""), [it.id for it in _chosen(workspace)]
            edit = functools.partial(set_field, ids=ids, field=field, typed=typed)
            label = f"Changed {counted(len(ids), noun)}: {column.setting(typed)}"
            if not ids:
                workspace.remark = f"No {noun} is chosen, so nothing has changed."
            elif attempt(workspace, edit, label):
                st.session_state[MENU] = False

        st.button(
            f"Set for {counted(len(found), noun)}",
            key="bulk-set",
            type="primary",
            on_click=finished_later(set_all),
        )


def settable(scenario: Scenario) -> dict[str, Column]:
    columns = table_of(scenario).columns(scenario)
    return {name: it for name, it in columns.items() if name not in _ONE_EACH}


def set_field(scenario: Scenario, ids: Collection[str], field: str, typed: str) -> Scenario:
    column, chosen = settable(scenario)[field], set(ids)
    cell: Any = typed if column.numbers is None else read_number(typed)
    changes = {field: column.value(cell)}
    if not scenario.has_trucks:
        return scenario.changed(
            jobs=[merged(job, changes) if job.id in chosen else job for job in scenario.jobs]
        )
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


def matching(scenario: Scenario, text: str) -> list[Site | Job]:
    places = {site.id: site.label for site in scenario.sites}

    def words(job: Site | Job) -> str:
        if isinstance(job, Site):
            more = [job.address, job.visit, *job.needs]
        else:
            more = [places.get(end or "") for end in (job.origin, job.destination)]
        return "\n".join(filter(None, (job.id, job.name, job.notes, *more))).casefold()

    wanted = text.strip().casefold()
    return [job for job in mode_of(scenario).jobs(scenario) if wanted and wanted in words(job)]


def _noun(scenario: Scenario) -> str:
    return "customer" if scenario.has_trucks else job_noun(scenario)


def _ask_more(scenario: Scenario, way: str) -> None:
    if way == _MATCHING:
        where = "address" if scenario.has_trucks else "places"
        st.text_input(f"Text in their id, name, {where} or notes", key="bulk-text")
    elif way == _CHOSEN:
        names = distinct({job.id: job.label for job in mode_of(scenario).jobs(scenario)})
        label = f"{capital(_noun(scenario))}s"
        st.multiselect(label, list(names), format_func=names.__getitem__, key="bulk-ids")


def _chosen(workspace: Workspace) -> Sequence[Site | Job]:
    scenario, asked = workspace.scenario, st.session_state
    way = asked.get("bulk-who")
    if way == _IN_VIEW:
        on_plane = scenario.coordinates == "plane"
        return in_view(scenario.sites_of("customer"), workspace.view_bounds, on_plane=on_plane)
    if way == _MATCHING:
        return matching(scenario, asked.get("bulk-text", ""))
    ids = set(asked.get("bulk-ids", ()))
    return [job for job in mode_of(scenario).jobs(scenario) if way == _ALL or job.id in ids]
