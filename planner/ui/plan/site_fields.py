"""The fields of a selected site."""

import functools
from typing import Literal

import streamlit as st

from planner.model import Site
from planner.model.scenario import axes
from planner.modes import mode_of
from planner.ui.edits import groups, sites
from planner.ui.operations import AXIS_NAMES, SERVE_BY, operation_of, pin_choices
from planner.ui.plan import fleet_list, job_fields, order_fields
from planner.ui.plan.forms import Form, attempt
from planner.ui.plan.wiring import wired
from planner.ui.session import once
from planner.ui.workspace import Workspace

_FORCED = {
    "any": "Let the plan choose for {}",
    "truck": "Forced {} onto the truck",
    "drone": "Forced {} onto a drone",
}


def show(form: Form, site: Site) -> None:
    workspace = form.workspace
    operation = operation_of(workspace.scenario)
    if site.kind == "customer":
        _show_customer(form, site)
    elif site.kind == "depot" and (operation.jobs == "customers" or site.windows):
        hint = "Its trucks leave and are back within it, such as 08:00-17:00."
        if workspace.scenario.fleet is not None:
            hint = "For the groups that have no working hours of their own, such as 08:00-17:00."
        form.spans("windows", "Shift", placeholder="Any time", help=hint)
    elif site.kind == "stop" and mode_of(workspace.scenario).fixed_stops:
        _show_turn(workspace, site)
    elif site.kind == "rooftop":
        job_fields.show_parcels(workspace, site)
    if site.kind == "depot":
        _offer_vehicles(workspace, site)
    form.text("name", "Name")
    if site.kind == "pad":
        job_fields.show_requests(workspace, site)
    if site.kind == "customer":
        order_fields.show(form, site)
    with st.expander("More"):
        _show_more(form, site)


def _offer_vehicles(workspace: Workspace, depot: Site) -> None:
    """With a fleet, a new depot has no vehicles until a group starts there."""
    scenario = workspace.scenario
    if scenario.fleet is not None and all(group.depot != depot.id for group in scenario.fleet):
        kind: Literal["truck", "drone"] = "truck" if mode_of(scenario).has_truck else "drone"
        edit = functools.partial(groups.add, kind=kind, depot_id=depot.id)
        st.caption("No group of the fleet starts here.")
        st.button(
            f"Add {kind}s here",
            width="stretch",
            on_click=once(fleet_list.add_group, workspace, edit, f"Added a group at {depot.label}"),
        )


def _show_customer(form: Form, site: Site) -> None:
    """A field that has no place in this operation still shows while set, to be cleared."""
    workspace = form.workspace
    scenario = workspace.scenario
    settings = operation_of(scenario).settings
    if "serve_by" in settings or site.serve_by == "truck":
        _show_forcing(workspace, site)
    form.number("weight_kg", "Weight (kg)", step=0.5)
    if "windows" in settings or site.windows:
        hint = "One or several, such as 09:00-11:00, 14:00-16:00. 25:00 is 01:00 on the next day."
        form.spans("windows", "Delivery windows", placeholder="Any time", help=hint)
    if names := pin_choices(scenario):
        form.choice(
            "truck", "Pinned to", {None: "Any vehicle" if scenario.fleet else "Any truck"} | names
        )


def _show_forcing(workspace: Workspace, site: Site) -> None:
    def force(serve_by: str) -> None:
        changes, label = {"serve_by": serve_by}, _FORCED[serve_by].format(site.label)
        attempt(workspace, lambda scenario: sites.change(scenario, site.id, changes), label)

    st.segmented_control(
        "Served by",
        list(SERVE_BY),
        default=site.serve_by,
        required=True,
        format_func=SERVE_BY.__getitem__,
        width="stretch",
        help="The line above the map then tells what that cost.",
        **wired(f"site-{site.id}-serve_by", site.serve_by, force),
    )


def _show_turn(workspace: Workspace, stop: Site) -> None:
    stops = [site.id for site in workspace.scenario.sites_of("stop")]
    if stop.id in stops:
        Form(
            workspace,
            f"stop-{stop.id}-of-{len(stops)}",
            stop.label,
            {"turn": stops.index(stop.id) + 1},
            lambda scenario, fields: sites.reorder_stop(scenario, stop.id, fields["turn"]),
        ).count("turn", "Turn in the route", 1, len(stops))


def _show_more(form: Form, site: Site) -> None:
    scenario = form.workspace.scenario
    if site.kind in ("customer", "rooftop"):
        hint = "As for the vehicle"
        form.number("service_min", "Time to serve (min)", optional=True, placeholder=hint)
    if site.kind == "customer" and "no_launch" in operation_of(scenario).settings:
        form.switch("no_launch", "No launch or recovery here")
    form.text("address", "Address")
    form.text("phone", "Phone")
    form.text("notes", "Notes", long=True)
    for axis in axes(scenario):
        form.field(st.number_input, axis, AXIS_NAMES[axis], step=0.0001, format="%.6f")
