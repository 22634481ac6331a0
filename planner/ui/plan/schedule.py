"""The Schedule tab: who serves each job, and when."""

import streamlit as st

from planner.drawing.selection import Selection
from planner.explain.words import jobs_by_id, vehicle_name
from planner.model import Job, Plan, Scenario, Site, Vehicle
from planner.modes import mode_of
from planner.ui.plan.shown import Shown, remembered
from planner.ui.text import spans_text
from planner.ui.workspace import Workspace


def show(workspace: Workspace, shown: Shown) -> None:
    scenario = shown.scenario
    lines = remembered(schedule, scenario, shown.plan) if shown.plan else []
    if not lines:
        st.caption("The schedule appears with the plan.")
        return
    key = f"schedule-{hash(tuple(line['Id'] for line in lines))}"  # A ticked row is a number.

    def on_select() -> None:
        for row in st.session_state[key]["selection"]["rows"]:
            workspace.selection = Selection.of_job(scenario, lines[row]["Id"])

    st.dataframe(
        lines,
        key=key,
        hide_index=True,
        column_order=[column for column in lines[0] if any(line[column] for line in lines)],
        on_select=on_select,
        selection_mode="single-row",
    )
    st.caption("Click a heading to sort. Tick a row to see it on the map.")


def schedule(scenario: Scenario, plan: Plan) -> list[dict[str, str]]:
    """A line for each job: vehicle by vehicle in time order, then those that are not served."""
    jobs, sites = jobs_by_id(scenario), {site.id: site for site in scenario.sites}

    def line(job: Site | Job, by: str, time: str, why: str = "") -> dict[str, str]:
        cells = {"Id": job.id, "Name": job.name or "", "By": by, "Arrives": time, "Why not": why}
        if isinstance(job, Site):
            windows = spans_text(scenario, job.windows)
            return cells | {"Windows": windows, "Address": job.address or ""}
        ends = {"From": job.origin, "To": job.destination}
        return cells | {
            end: sites[place].label if place else "Depot" for end, place in ends.items()
        }

    served = [
        line(jobs[activity.job], _name(scenario, vehicle), scenario.clock(activity.start))
        for vehicle in plan.vehicles
        for activity in vehicle.activities
        if activity.type == "serve" and activity.job is not None
    ]
    fate = "Declined" if mode_of(scenario).may_decline else "Not served"
    return served + [line(jobs[each.job], fate, "", each.reason) for each in plan.unserved]


def _name(scenario: Scenario, vehicle: Vehicle) -> str:
    return ", ".join(vehicle_name(scenario, each) for each in (vehicle.truck, vehicle.id) if each)
