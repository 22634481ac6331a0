"""The panel beside the map: the selected thing, or else what the day needs to be planned."""

import functools

import streamlit as st

from planner.explain.words import listed
from planner.model import Scenario
from planner.model.optional_rules import RULE_NAMES
from planner.model.plural import counted
from planner.modes import mode_of
from planner.ui.edits import rules, sites
from planner.ui.operations import operation_of
from planner.ui.plan import inspector, replan
from planner.ui.plan.events import entry_of
from planner.ui.plan.panel_parts import edit_button, heading, story
from planner.ui.plan.shown import Shown
from planner.ui.text import sentences
from planner.ui.workspace import Workspace

WIDTH_PX = 300
MOST_LISTED = 25


def show(workspace: Workspace, shown: Shown) -> None:
    scenario, selection = shown.scenario, workspace.selection
    entry = selection and entry_of(scenario, selection)
    is_flight = bool(selection and selection.kind == "flight" and shown.plan)
    lacks_roofs = _has_only_customers(scenario)
    if not (entry or is_flight or lacks_roofs or shown.problems or workspace.replanning):
        return
    # A new key for each selection, or the panel would stay scrolled past its heading.
    with st.container(key=f"panel-{hash(selection)}", width=WIDTH_PX, border=True):
        if entry:
            inspector.show_entry(workspace, shown, entry)
        elif selection and is_flight and shown.plan:
            inspector.show_flight(workspace, shown.plan, selection)
        elif workspace.replanning:
            replan.show(workspace, shown)
        elif shown.problems:
            _show_needs(workspace, shown)
        else:
            _offer_roofs(workspace, scenario)


def _show_needs(workspace: Workspace, shown: Shown) -> None:
    scenario = shown.scenario
    if _offer_to_drop_rules(workspace, scenario):
        return
    heading("Still needed", f"To plan this day as “{mode_of(scenario).title}”")
    needs = sentences(shown.problems)
    story(needs[:MOST_LISTED], alarm=bool(scenario.sites))
    if len(needs) > MOST_LISTED:
        st.caption(f"… and {len(needs) - MOST_LISTED:,} more.")
    if not mode_of(scenario).job_ids(scenario):
        label = f"Import {operation_of(scenario).day_of} from a list"
        st.page_link("pages/import_data.py", label=label, icon=":material/upload:")
    has_windows = any(customer.windows for customer in scenario.sites_of("customer"))
    if has_windows and mode_of(scenario).fixed_stops:
        label, done = "Remove all delivery windows", "Removed all delivery windows"
        edit_button(workspace, label, sites.without_windows, done)
    if not list(mode_of(scenario).needs(scenario)):
        st.button("Try again with Skyhaul's search", on_click=workspace.plan_afresh, args=("auto",))
    elif len(needs) > 1:
        st.caption("Nothing that you entered is lost. The tables below edit many things at once.")


def _offer_to_drop_rules(workspace: Workspace, scenario: Scenario) -> bool:
    mode, method = mode_of(scenario), workspace.planning.method
    if not (refused := rules.refused_rules(scenario, method)):
        return False
    method_only = not rules.refused_rules(scenario, "auto")
    who = mode.methods[method].title if method_only else mode.title
    names = listed([RULE_NAMES[key] for key in refused])
    heading("Rules that can't be kept", who)
    story([f"This {'method' if method_only else 'operation'} can't handle {names}."], alarm=True)
    if method_only:
        st.button(
            "Use Skyhaul's search", width="stretch", on_click=workspace.plan_afresh, args=("auto",)
        )
    edit = functools.partial(rules.without_refused_rules, method=method)
    edit_button(workspace, "Remove these from the day", edit, f"Removed {names}")
    return True


def _has_only_customers(scenario: Scenario) -> bool:
    wants_roofs = "rooftop" in mode_of(scenario).site_kinds
    return wants_roofs and not scenario.jobs and bool(scenario.sites_of("customer"))


def _offer_roofs(workspace: Workspace, scenario: Scenario) -> None:
    heading("No parcels for roofs yet", counted(len(scenario.sites_of("customer")), "customer"))
    story(
        [
            "Each customer can become a roof with one drop, of the same weight and priority.",
            "Its first window becomes the time from ready to due. Its other rules are dropped.",
        ]
    )
    label, done = "Make the customers roofs", "Made the customers roofs"
    edit_button(workspace, label, sites.customers_as_roofs, done)
