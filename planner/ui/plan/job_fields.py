"""The fields of parcels and requests, alone or at their roof or pad."""

import dataclasses
from typing import Literal

import streamlit as st

from planner.drawing.selection import Selection
from planner.model import Job, Site, limits
from planner.model.units import time_of_day
from planner.ui.edits import jobs
from planner.ui.operations import operation_of
from planner.ui.plan import events
from planner.ui.plan.forms import Form, attempt, select
from planner.ui.plan.panel_parts import link
from planner.ui.session import once
from planner.ui.workspace import Workspace

MOST_LISTED = 20


def noun_of(job: Job) -> str:
    if job.is_transfer:
        return "Parcel" if job.pickup is None else "Request"
    return "Drop" if job.destination else "Pickup"


def show(form: Form, job: Job) -> None:
    scenario = form.workspace.scenario
    if operation_of(scenario).jobs == "trips":
        places = {site.id: site.label for site in scenario.sites_of("depot", "pad")}
        form.clock("pickup", "Pickup time")
        form.choice("from", "From", places)
        form.choice("to", "To", places)
    else:
        _show_ends_and_times(form, job)
    form.number("weight_kg", "Weight (kg)", step=0.5)
    if operation_of(scenario).jobs == "parcels":
        _show_tie(form, job)
    form.text("name", "Name")
    form.text("notes", "Notes", long=True)


def show_parcels(workspace: Workspace, roof: Site) -> None:
    here = _jobs_at(workspace, roof)
    for job in here:
        if not job.is_transfer:
            _show_parcel(workspace, job)
    _list(workspace, roof, [job for job in here if job.is_transfer])
    directions: dict[Literal["to", "from"], str] = {"to": "drop", "from": "pickup"}
    with st.container(horizontal=True, gap="xsmall"):
        for direction, noun in directions.items():
            st.button(
                f"Add {noun}",
                icon=":material/add:",
                width="stretch",
                on_click=once(_add_parcel, workspace, roof, direction, noun),
            )


def show_requests(workspace: Workspace, pad: Site) -> None:
    _list(workspace, pad, _jobs_at(workspace, pad))


def _list(workspace: Workspace, site: Site, listed: list[Job]) -> None:
    if not listed:
        return
    with st.container(key="list"):
        for job in listed:
            notes = ["Leaves here" if job.origin == site.id else "Comes here"]
            for words, time in (("pickup at", job.pickup), ("due", job.due)):
                notes += (
                    [] if time is None else [f"{words} {time_of_day(workspace.scenario, time)}"]
                )
            link(workspace, Selection("job", job.id), job.label, ", ".join(notes))


def _show_ends_and_times(form: Form, job: Job) -> None:
    sites = form.workspace.scenario.sites_of("depot", "rooftop")
    places = {None: "The drone's own depot"} | {site.id: site.label for site in sites}
    form.choice("from", "From", places)
    form.choice("to", "To", places)
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        form.clock("ready", "Ready at", empty="At once", help="Its flight leaves no earlier.")
        form.clock("due", "Due by", empty="Any time")
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        hint = "Where not all can be served, a job of 5 weighs as much as five of 1."
        form.count("priority", "Priority", 1, limits.PRIORITY, help=hint)
        if job.due is not None:
            form.number("late_min", "May be late (min)", step=5.0)


def _jobs_at(workspace: Workspace, site: Site) -> list[Job]:
    found = [job for job in workspace.scenario.jobs if site.id in (job.origin, job.destination)]
    found.sort(key=lambda job: job.pickup or job.due or 0.0)
    if len(found) > MOST_LISTED:
        st.caption(f"The first {MOST_LISTED} of {len(found):,}; the table below has all.")
    return found[:MOST_LISTED]


def _add_parcel(
    workspace: Workspace, roof: Site, direction: Literal["to", "from"], noun: str
) -> None:
    label = f"Added a {noun} at {roof.label}"
    attempt(workspace, lambda scenario: jobs.add_parcel(scenario, roof.id, direction), label)


def _show_parcel(workspace: Workspace, job: Job) -> None:
    target = Selection("job", job.id)
    form = Form(
        workspace,
        f"parcel-{job.id}",
        job.label,
        dict(job),
        lambda scenario, fields: jobs.change(scenario, job.id, fields),
    )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        form.number("weight_kg", f"{noun_of(job)} weight (kg)", step=0.5)
        st.button(
            "More", f"more-{job.id}", type="tertiary", on_click=select, args=(workspace, target)
        )
        st.button(
            "Remove",
            f"remove-{job.id}",
            type="tertiary",
            on_click=events.delete,
            args=(workspace, target),
        )


def _show_tie(form: Form, job: Job) -> None:
    scenario = form.workspace.scenario
    others = {
        other.id: other.label
        for other in scenario.jobs
        if other.id != job.id and (job.is_transfer or noun_of(other) != noun_of(job))
    }
    tie = dataclasses.replace(form, values={"with": jobs.partner_of(scenario, job.id)})
    tie.choice("with", "In one sortie with", {None: "Whatever is cheapest"} | others)
