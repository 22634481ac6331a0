"""The panel beside the map: the selected thing, or else whatever needs the planner's attention."""

import streamlit as st

from planner.drawing.selection import Selection
from planner.explain.words import job_noun, jobs_by_id
from planner.model import Plan, Scenario
from planner.model.plural import counted
from planner.modes import mode_of
from planner.ui.edits import sites
from planner.ui.operations import operation_of
from planner.ui.plan import inspector
from planner.ui.plan.events import entry_of
from planner.ui.plan.panel_parts import edit_button, heading, link, story
from planner.ui.plan.shown import Shown
from planner.ui.stops import stop_uses
from planner.ui.text import sentences
from planner.ui.workspace import Workspace

WIDTH_PX = 300
MOST_LISTED = 25


def show(workspace: Workspace, shown: Shown) -> None:
    scenario, selection = shown.scenario, workspace.selection
    entry = selection and entry_of(scenario, selection)
    is_flight = bool(selection and selection.kind == "flight" and shown.plan)
    has_stops = mode_of(scenario).fixed_stops and bool(scenario.sites_of("stop"))
    planned = shown.on_screen
    has_unserved = planned and planned.plan.unserved
    lacks_roofs = _has_only_customers(scenario)
    if not (entry or is_flight or shown.problems or lacks_roofs or has_stops or has_unserved):
        return
    # A new key for each selection, or the panel would stay scrolled past its heading.
    with st.container(key=f"panel-{hash(selection)}", width=WIDTH_PX, border=True):
        if entry:
            inspector.show_entry(workspace, shown, entry)
        elif selection and is_flight and shown.plan:
            inspector.show_flight(workspace, shown.plan, selection)
        elif shown.problems:
            _show_needs(workspace, shown)
        elif lacks_roofs:
            _offer_roofs(workspace, scenario)
        else:
            if planned and planned.plan.unserved:
                _show_unserved(workspace, *planned)
            if has_stops:
                _show_stops(workspace, shown)


def _show_needs(workspace: Workspace, shown: Shown) -> None:
    scenario = shown.scenario
    heading("Still needed", f"To plan this day as “{mode_of(scenario).title}”")
    needs = sentences(shown.problems)
    story(needs[:MOST_LISTED], alarm=bool(scenario.sites))
    _tell_of_the_rest(len(needs))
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


def _has_only_customers(scenario: Scenario) -> bool:
    wants_roofs = "rooftop" in mode_of(scenario).site_kinds
    return wants_roofs and not scenario.jobs and bool(scenario.sites_of("customer"))


def _offer_roofs(workspace: Workspace, scenario: Scenario) -> None:
    heading("No parcels for roofs yet", counted(len(scenario.sites_of("customer")), "customer"))
    story(["Each customer can become a roof with one drop. Roofs have no delivery windows."])
    label, done = "Make the customers roofs", "Made the customers roofs"
    edit_button(workspace, label, sites.customers_as_roofs, done)


def _show_unserved(workspace: Workspace, scenario: Scenario, plan: Plan) -> None:
    jobs = jobs_by_id(scenario)
    fate = "declined" if mode_of(scenario).may_decline else "not served"
    heading(f"{counted(len(plan.unserved), job_noun(scenario))} {fate}", "Choose one to see a cure")
    with st.container(key="list"):
        for each in plan.unserved[:MOST_LISTED]:
            link(workspace, Selection.of_job(scenario, each.job), jobs[each.job].label, each.reason)
    _tell_of_the_rest(len(plan.unserved), " The Schedule below ends with all of them.")


def _show_stops(workspace: Workspace, shown: Shown) -> None:
    uses = stop_uses(shown.plan) if shown.plan else {}
    heading("The route", "Choose a stop to change its turn")
    with st.container(key="list-of-stops"):
        stops = shown.scenario.sites_of("stop")
        for number, stop in enumerate(stops[: 4 * MOST_LISTED], 1):
            use = str(uses.get(stop.id, "…"))
            link(workspace, Selection("site", stop.id), f"{number}. {stop.label}", use)


def _tell_of_the_rest(count: int, hint: str = "") -> None:
    if count > MOST_LISTED:
        st.caption(f"… and {count - MOST_LISTED:,} more.{hint}")
