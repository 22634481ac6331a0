"""Sites, jobs and zones as tables that can be edited."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import streamlit as st
from streamlit import column_config

from planner.model import InputError, Point, Scenario
from planner.model.scenario import axes
from planner.modes import mode_of
from planner.ui.edits import jobs, sites, zones
from planner.ui.edits.entries import Fields, position
from planner.ui.extent import centre
from planner.ui.operations import AXIS_NAMES, KIND_NAMES, SERVE_BY, operation_of, pin_choices
from planner.ui.plan.forms import attempt
from planner.ui.plan.wiring import on_new_entry
from planner.ui.text import distinct, spans_text
from planner.ui.typed import read_clock, read_spans
from planner.ui.workspace import Workspace

NEW_ZONE_M = 300.0


class Column(NamedTuple):
    config: Any
    show: Callable[[Any], Any] = lambda value: value
    read: Callable[[Any], Any] = lambda value: value


@dataclass(frozen=True)
class Table:
    field: str
    title: str
    columns: Callable[[Scenario], dict[str, Column]]
    add: Callable[[Scenario, Point], Scenario]
    """A new last row, at the middle of the map if it has a place."""
    change: Callable[[Scenario, str, Fields], Scenario]
    delete: Callable[[Scenario, str], Scenario]


def show(workspace: Workspace, table: Table) -> None:
    import pandas as pd  # Slow to load, and the first screen needs none.

    scenario = workspace.scenario
    columns = {"id": Column(column_config.TextColumn("Id", disabled=True))}
    columns |= {"name": _text("Name"), **table.columns(scenario)}
    entries = [entry.model_dump() for entry in getattr(scenario, table.field)]
    rows = [{name: column.show(row[name]) for name, column in columns.items()} for row in entries]
    # The editor keeps its changes under its key, so each edit that it hands over needs a new one.
    handed_over = st.session_state.setdefault("table-edits", 0)
    key = f"table-{table.field}-{workspace.edits}-{handed_over}"

    def on_entry(changes: Fields) -> None:
        st.session_state["table-edits"] += 1
        ids, middle = [row["id"] for row in entries], centre(workspace.view_bounds)
        edit = functools.partial(apply, table, changes, ids, middle)
        attempt(workspace, edit, f"Edited the table of {table.title}")

    st.data_editor(
        pd.DataFrame(rows, columns=list(columns)),
        key=key,
        column_config={name: column.config for name, column in columns.items()},
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        on_change=on_new_entry(key, None, on_entry),
    )
    st.caption("Double-click a cell to edit it. Tick rows on the left to delete them.")


def apply(
    table: Table, changes: Fields, ids: Sequence[str], middle: Point, scenario: Scenario
) -> Scenario:
    """`changes` are as Streamlit's editor reports them; `ids` are those of its rows."""
    columns = {"name": _text("Name"), **table.columns(scenario)}

    def read(cells: Fields) -> Fields:
        return {
            name: None if cell in (None, "") else columns[name].read(cell)
            for name, cell in cells.items()
            if name in columns
        }

    for row, cells in changes["edited_rows"].items():
        scenario = table.change(scenario, ids[int(row)], read(cells))
    for cells in changes["added_rows"]:
        scenario = table.add(scenario, middle)
        given = {name: value for name, value in read(cells).items() if value is not None}
        scenario = table.change(scenario, getattr(scenario, table.field)[-1].id, given)
    for row in changes["deleted_rows"]:
        scenario = table.delete(scenario, ids[row])
    return scenario


def _text(label: str) -> Column:
    return Column(column_config.TextColumn(label), lambda text: text or "")


def _number(label: str, **options: Any) -> Column:
    return Column(column_config.NumberColumn(label, **options))


def _choice(label: str, names: dict[Any, str]) -> Column:
    return Column(
        column_config.SelectboxColumn(
            label, options=list(names), format_func=distinct(names).__getitem__
        )
    )


def _spans(scenario: Scenario, label: str) -> Column:
    config = column_config.TextColumn(label, help="Such as 09:00-11:00, 14:00-16:00")
    return Column(config, functools.partial(spans_text, scenario), read_spans)


def _position(scenario: Scenario) -> dict[str, Column]:
    return {axis: _number(AXIS_NAMES[axis], format="%.5f") for axis in axes(scenario)}


def _site_columns(scenario: Scenario) -> dict[str, Column]:
    columns = {"kind": _choice("Kind", KIND_NAMES), **_position(scenario)}
    if mode_of(scenario).has_truck:
        columns["weight_kg"] = _number("Weight (kg)", min_value=0.0)
        columns["windows"] = _spans(scenario, "Windows")
        columns["serve_by"] = _choice("Served by", SERVE_BY)
        if trucks := pin_choices(scenario):
            columns["truck"] = _choice("Pinned to", trucks)
    return columns | {field: _text(field.capitalize()) for field in ("address", "phone", "notes")}


def _job_columns(scenario: Scenario) -> dict[str, Column]:
    places = {site.id: site.label for site in scenario.sites}
    are_trips = operation_of(scenario).jobs == "trips"
    columns = {
        "from": _choice("From" if are_trips else "Pick up at", places),
        "to": _choice("To" if are_trips else "Drop at", places),
        "weight_kg": _number("Weight (kg)", min_value=0.0),
    }
    if are_trips or any(job.pickup is not None for job in scenario.jobs):
        columns["pickup"] = Column(
            column_config.TextColumn("Pickup time"),
            lambda minutes: "" if minutes is None else scenario.clock(minutes),
            read_clock,
        )
    if not are_trips or any(job.partner for job in scenario.jobs):
        columns["with"] = _choice("In one sortie with", {j.id: j.label for j in scenario.jobs})
    return columns | {"notes": _text("Notes")}


def _zone_columns(scenario: Scenario) -> dict[str, Column]:
    return {
        "active": _spans(scenario, "No flying during (empty: always)"),
        "radius_m": _number("Radius (m)", min_value=0.0),
        **_position(scenario),
        "notes": _text("Notes"),
    }


def _add_site(scenario: Scenario, middle: Point) -> Scenario:
    kinds = mode_of(scenario).site_kinds
    return sites.add(scenario, "customer" if "customer" in kinds else kinds[-1], middle)


def _add_job(scenario: Scenario, _: Point) -> Scenario:
    roofs, pads = scenario.sites_of("rooftop"), scenario.sites_of("depot", "pad")
    if operation_of(scenario).jobs == "trips" and len(pads) > 1:
        return jobs.add_trip(scenario, pads[-2].id, pads[-1].id)
    if operation_of(scenario).jobs == "parcels" and roofs:
        return jobs.add_parcel(scenario, roofs[-1].id, "to")
    raise InputError.at("", "It needs places to go to. Put them on the map first.")


def _add_zone(scenario: Scenario, middle: Point) -> Scenario:
    return zones.add(scenario, {**position(scenario, middle), "radius_m": NEW_ZONE_M})


SITES = Table("sites", "places", _site_columns, _add_site, sites.change, sites.delete)
JOBS = Table("jobs", "jobs", _job_columns, _add_job, jobs.change, jobs.delete)
ZONES = Table("zones", "zones", _zone_columns, _add_zone, zones.change, zones.delete)
