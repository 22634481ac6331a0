"""The scenario's name, and the buttons for files, undo and Improve."""

import re
from html import escape

import streamlit as st

from planner.files.export import export
from planner.files.native import to_bytes
from planner.store import Deleted, NotFound
from planner.ui.plan import opening, replan
from planner.ui.plan.shown import Shown
from planner.ui.text import plain
from planner.ui.workspace import Workspace

_NO_STEPS = {"Undo": "Earlier versions are in the Library.", "Redo": None}


def show(workspace: Workspace, shown: Shown) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        name = escape(shown.scenario.name or "Untitled")
        st.container(key="title").html(f"<h1>{name}<small>{_saving(workspace)}</small></h1>")
        for label, steps, action in (
            ("Undo", workspace.history.past, workspace.undo),
            ("Redo", workspace.history.future, workspace.redo),
        ):
            st.button(
                label,
                key=label.lower(),
                icon=f":material/{label.lower()}:",
                help=plain(f"{label} “{steps[-1].label}”") if steps else _NO_STEPS[label],
                disabled=not steps,
                on_click=action,
            )
        opening.show(workspace)
        with st.popover("Download", icon=":material/download:"):
            _downloads(workspace, shown)
        replan.show_button(workspace, shown)
        if shown.state == "unplanned" and workspace.planning.stopped:
            method = workspace.planning.method
            st.button("Plan", type="primary", on_click=workspace.plan_afresh, args=(method,))
            return
        st.button(
            "Improve",
            type="primary",
            icon=":material/auto_awesome:",
            help=f"Search on for {workspace.improve_seconds:g} s. The plan never gets worse.",
            disabled=shown.plan is None
            or shown.state != "current"
            or shown.plan.status == "optimal",
            on_click=workspace.improve,
        )


def _saving(workspace: Workspace) -> str:
    if workspace.autosave.error is not None:
        return "Not saved"
    if isinstance(workspace.autosave.overtaken, Deleted | NotFound):
        return "Deleted from the library"
    if workspace.autosave.overtaken is not None:
        return "Changed in another tab"
    return "Saved" if workspace.saved_id else "Saved once you change it"


def _downloads(workspace: Workspace, shown: Shown) -> None:
    scenario, plan = shown.scenario, shown.plan if shown.state == "current" else None
    stem = re.sub(r"\W+", "-", scenario.name.lower()).strip("-")[:60] or "skyhaul"

    def handed_out(content: bytes) -> bytes:
        workspace.hold(shown.version)  # Whoever gets the file must find the same plan on screen.
        return content

    files = (
        (
            "Plan for maps (GeoJSON)",
            ".geojson",
            plan and (lambda: handed_out(export(scenario, plan, "geojson"))),
        ),
        ("Plan (JSON)", ".plan.json", plan and (lambda: handed_out(to_bytes(plan)))),
        ("Scenario (JSON)", ".json", lambda: to_bytes(scenario)),
    )
    for label, ending, content in files:
        st.download_button(
            label,
            content or b"",
            f"{stem}{ending}",
            "application/geo+json" if ending == ".geojson" else "application/json",
            disabled=content is None,
            on_click="ignore",
            width="stretch",
        )
    st.caption("Run sheets, tables and flight plans are on the Export page.")
