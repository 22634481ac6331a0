"""The selected site, zone, job or flight: what the plan does with it, and its fields."""

from collections.abc import Callable

import streamlit as st

from planner.drawing.selection import Selection
from planner.explain import Caution, explain_flight, explain_job
from planner.explain.words import jobs_by_id, late_by, vehicle_name
from planner.model import Job, Plan, Scenario, Site, Zone
from planner.model.units import time_of_day
from planner.modes import mode_of
from planner.modes.figures import lateness
from planner.modes.under_way import Past
from planner.ui.edits import jobs, sites, zones
from planner.ui.edits.entries import Fields
from planner.ui.operations import KIND_NAMES, operation_of, skipped_jobs
from planner.ui.plan import events, job_fields, site_fields
from planner.ui.plan.forms import Form
from planner.ui.plan.panel_parts import closable_heading, link, story
from planner.ui.plan.shown import Shown
from planner.ui.stops import stop_uses
from planner.ui.text import plain, sentence
from planner.ui.workspace import Workspace

NEEDS_TOLD = 3


def show_entry(workspace: Workspace, shown: Shown, entry: Site | Zone | Job) -> None:
    if isinstance(entry, Site):
        target, noun = Selection("site", entry.id), KIND_NAMES[entry.kind]
    elif isinstance(entry, Zone):
        target, noun = Selection("zone", entry.id), "No-fly zone"
    else:
        target, noun = Selection("job", entry.id), job_fields.noun_of(entry)
    closable_heading(workspace, entry.label, f"{noun} · {entry.id}" if entry.name else noun)
    with st.container():  # Always there, so that the fields below keep their place and focus.
        story([it.text for it in shown.warnings if subject_of(it) == target], doubt=True)
        _tell_story(shown, target)
    if shown.on_screen and _is_done(*shown.on_screen, target):
        st.caption(":material/check: This is done or under way, so it can't be changed.")
        return
    form = _form(workspace, target, entry)
    if isinstance(entry, Site):
        site_fields.show(form, entry)
    elif isinstance(entry, Zone):
        _show_zone(form, entry)
    else:
        job_fields.show(form, entry)
    st.button("Delete", icon=":material/delete:", on_click=events.delete, args=(workspace, target))


def show_flight(workspace: Workspace, plan: Plan, flight: Selection) -> None:
    scenario = workspace.scenario
    closable_heading(workspace, vehicle_name(scenario, flight.id), "Flight")
    story(explain_flight(scenario, plan, flight.id, flight.activity))
    flown = [vehicle.activities for vehicle in plan.vehicles if vehicle.id == flight.id]
    for activity in flown[0][flight.activity : flight.activity + 1] if flown else ():
        if job := jobs_by_id(scenario).get(activity.job or ""):
            with st.container(key="list"):
                link(workspace, Selection.of_job(scenario, job.id), job.label, "See and edit it")


def subject_of(warning: Caution) -> Selection | None:
    if warning.vehicle is not None and warning.activity is not None:
        return Selection("flight", warning.vehicle, warning.activity)
    if warning.site is not None:
        return Selection("site", warning.site)
    return None if warning.zone is None else Selection("zone", warning.zone)


def _is_done(scenario: Scenario, plan: Plan, target: Selection) -> bool:
    return target == Selection.of_job(scenario, target.id) and target.id in Past.kept_by(plan).jobs


def _form(workspace: Workspace, target: Selection, entry: Site | Zone | Job) -> Form:
    changes: dict[str, Callable[[Scenario, str, Fields], Scenario]] = {
        "site": sites.change,
        "zone": zones.change,
        "job": jobs.change,
    }
    return Form(
        workspace,
        f"{target.kind}-{entry.id}",
        entry.label,
        entry.model_dump(),
        lambda scenario, fields: changes[target.kind](scenario, entry.id, fields),
    )


def _tell_story(shown: Shown, target: Selection) -> None:
    scenario, plan = shown.scenario, shown.plan
    if plan is None:
        needs = [sentence(problem) for problem in shown.problems]
        own = [need for need in needs if need.startswith(f"{target.id}:")]
        story((own or needs)[:NEEDS_TOLD] or ["Planning…"], alarm=bool(needs))
    elif target == Selection.of_job(scenario, target.id) and target.id in jobs_by_id(scenario):
        failed = any(each.job == target.id for each in plan.unserved)
        failed = failed and target.id not in skipped_jobs(scenario, plan)
        if late_min := lateness(scenario, plan).get(target.id):
            st.markdown(f":orange-badge[:material/schedule: {late_by(late_min)}]")
        story(explain_job(scenario, plan, target.id), alarm=failed)
    elif target.kind == "site" and mode_of(scenario).fixed_stops:
        if use := stop_uses(plan).get(target.id):
            story([f"The truck arrives at {time_of_day(scenario, use.arrival)}.", f"{use}."])
    elif target.kind == "site" and operation_of(scenario).jobs == "parcels":
        parcels = jobs_by_id(scenario)
        reasons = {each.job: f"Not served. {each.reason}" for each in plan.unserved}
        here = sorted(target.jobs(scenario), key=lambda job: job not in reasons)[:NEEDS_TOLD]
        fates = {job: reasons.get(job) or explain_job(scenario, plan, job)[0] for job in here}
        sentences = [f"{parcels[job].label}: {fate}" for job, fate in fates.items()]
        story(
            sentences if len(here) > 1 else list(fates.values()),
            alarm=not reasons.keys().isdisjoint(here),
        )


def _show_zone(form: Form, zone: Zone) -> None:
    form.spans(
        "active",
        "No flying during",
        closures=True,
        placeholder="Not on this day" if zone.active == () else "Always",
        help="Such as 09:00-11:00, 14:00-15:30. Leave it empty for always.",
    )
    if note := zones.calendar_note(form.workspace.scenario, zone):
        st.caption(plain(note))
    if zone.polygon is None:
        form.number("radius_m", "Radius (m)", min_value=1.0, step=50.0)
    else:
        st.caption(
            "Drag a corner to move it, or the dot on an edge to add one. "
            "The Delete tool removes a corner."
        )
    form.text("name", "Name")
    form.text("notes", "Notes", long=True)
