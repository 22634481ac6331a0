"""A download button for each format. A file is made only when its button is pressed."""

import functools

import streamlit as st

from planner.check import check
from planner.explain import condensed, warnings_of
from planner.explain.words import job_noun, missing_jobs
from planner.files.export import FORMATS, export
from planner.files.export.archive import download_name
from planner.files.export.autopilots import AUTOPILOTS, AutopilotName
from planner.files.export.missions import fence_warnings
from planner.files.export.records import title_of
from planner.files.export.saving import MOST_SECONDS, TrucksAlone, has_saving, plan_trucks_alone
from planner.files.native import to_bytes
from planner.model import Plan, Scenario
from planner.model.plural import counted
from planner.modes import mode_of
from planner.ui.text import plain, sentences
from planner.ui.workspace import Workspace, warm_up

_GROUPS = {
    "For the crew": ("sheets", "gpx", "plan"),
    "For spreadsheets": ("xlsx", "csv", "sites", "zones", "jobs"),
    "For maps": ("html", "geojson", "kml"),
}


def show_downloads(workspace: Workspace) -> None:
    with workspace.planning.lock:
        scenario, plan = workspace.scenario, workspace.plan
    if plan is None:
        _tell_why_not(workspace)
        return
    workspace.hold()  # Whoever gets these files must find the same plan on the map.
    _tell_of_search(workspace)
    served = len(mode_of(scenario).job_ids(scenario)) - len(plan.unserved)
    noun = job_noun(scenario)
    st.markdown(f"**{plain(title_of(scenario))}**: the current plan, for {counted(served, noun)}.")
    if plan.status == "partial":
        missing = counted(missing_jobs(scenario, plan), noun)
        st.warning(
            f"This plan is incomplete: it leaves {missing} unserved.", icon=":material/warning:"
        )
    for warning in condensed(warnings_of(scenario, plan)):
        st.warning(plain(warning), icon=":material/warning:")
    autopilot = _ask_autopilot(scenario, plan)
    fence_gaps = st.container()
    button = functools.partial(_button, scenario, plan, autopilot, *_trucks_alone(workspace))
    with st.container(width=360):
        button("zip")
    for column, (heading, names) in zip(st.columns(3, border=True), _GROUPS.items(), strict=True):
        with column:
            st.markdown(f"**{heading}**")
            for name in names:
                if FORMATS[name].has_content(scenario):
                    button(name)
    st.caption("A plan is no flight authorisation. Pilots must review each mission before flying.")
    with st.container(horizontal=True):
        for label, document in (("scenario", scenario), ("plan", plan)):
            content = functools.partial(to_bytes, document)
            title, name = (
                f"The {label} as Skyhaul's own file",
                download_name(scenario, f"{label}.json"),
            )
            st.download_button(title, content, name, "application/json", on_click="ignore")
    # Last, since it takes a while on a large day.
    for warning in fence_warnings(scenario, plan, autopilot):
        fence_gaps.warning(plain(warning), icon=":material/warning:")


def _ask_autopilot(scenario: Scenario, plan: Plan) -> AutopilotName:
    """The choice outlasts a visit to another page, which a widget's own state would not."""
    chosen: AutopilotName = st.session_state.get("autopilot", "px4")
    if FORMATS["plan"].obstacle(scenario, plan) is None:
        chosen = st.session_state["autopilot"] = st.radio(
            "The drones' autopilot, for the missions",
            list(AUTOPILOTS),
            list(AUTOPILOTS).index(chosen),
            format_func=lambda name: AUTOPILOTS[name].title,
            key="autopilot-choice",
            horizontal=True,
        )
    return chosen


def _trucks_alone(workspace: Workspace) -> tuple[TrucksAlone, str]:
    """What the report's saving is measured on, and what that means for its download."""
    quiet = workspace.planning.quiet
    if quiet and (shown := quiet.truck_alone):
        return lambda day: plan_trucks_alone(day) if check(day, shown) else shown, ""
    if warm_up.compiling.is_set():
        return lambda _: None, "It leaves out the drones' saving until the search is ready."
    return plan_trucks_alone, f"Working out the drones' saving takes up to {MOST_SECONDS:g} s."


def _button(
    scenario: Scenario,
    plan: Plan,
    autopilot: AutopilotName,
    trucks_alone: TrucksAlone,
    on_saving: str,
    name: str,
) -> None:
    format = FORMATS[name]
    remark = on_saving if format.has_report and has_saving(scenario, plan) else ""
    obstacle = format.obstacle(scenario, plan)
    with st.container(gap="xxsmall"):
        st.download_button(
            format.title,
            functools.partial(export, scenario, plan, name, autopilot, trucks_alone),
            download_name(scenario, format.file_name),
            format.mime,
            on_click="ignore",
            type="primary" if name == "zip" else "secondary",
            icon=":material/download:",
            disabled=obstacle is not None,
            width="stretch",
        )
        st.caption(obstacle or f"{format.purpose} {remark}")


def _tell_of_search(workspace: Workspace) -> None:
    quiet = workspace.planning.quiet
    if workspace.planning.offer is not None:
        st.info("A better plan is on offer on the Plan page. These files are for this one.")
    elif quiet and quiet.looking:
        st.info("This plan is ready to use. Leave the Plan page open, and a better one may come.")


def _tell_why_not(workspace: Workspace) -> None:
    if workspace.planning.search is not None:
        st.info("The plan is being made. Its files appear here when it is ready.")
        return
    st.info("There is no plan to export yet.")
    for need in sentences(workspace.planning.problems):
        st.markdown(f"- {plain(need)}")
    st.page_link("pages/plan.py", label="Go to the map", icon=":material/route:")
