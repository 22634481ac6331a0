"""The Schedule tab: who serves each job and when, and the drivers' breaks and reloads."""

from collections.abc import Iterator
from typing import Any

import streamlit as st

from planner.drawing.selection import Selection
from planner.explain.words import jobs_by_id, vehicle_name
from planner.model import Job, Plan, Scenario, Site, Vehicle
from planner.model.units import time_of_day
from planner.modes import mode_of
from planner.modes.figures import lateness
from planner.ui.operations import skipped_jobs
from planner.ui.plan.shown import Shown, remembered
from planner.ui.text import spans_text
from planner.ui.workspace import Workspace

Line = dict[str, Any]

_COLUMNS = (
    *(
        "Id",
        "Name",
        "By",
        "Parks",
        "Pickup",
        "Arrives",
        "Until",
        "Late (min)",
        "Why not",
        "Windows",
    ),
    *("Address", "From", "To"),
)
_PAUSES = {"break": "Break", "reload": "Reload"}


def show(workspace: Workspace, shown: Shown) -> None:
    scenario = shown.scenario
    lines = remembered(schedule, scenario, shown.plan) if shown.plan else []
    if not lines:
        st.caption("The schedule appears with the plan.")
        return
    key = f"schedule-{hash(tuple(line['Id'] for line in lines))}"  # A ticked row is a number.

    def on_select() -> None:
        for row in st.session_state[key]["selection"]["rows"]:
            if job := lines[row]["Id"]:
                workspace.selection = Selection.of_job(scenario, job)

    st.dataframe(
        lines,
        key=key,
        hide_index=True,
        column_order=[column for column in _COLUMNS if any(line[column] for line in lines)],
        column_config={"Late (min)": st.column_config.NumberColumn(format="%.1f")},
        placeholder="",
        on_select=on_select,
        selection_mode="single-row",
    )
    st.caption("Click a heading to sort. Tick a row to see it on the map.")


def schedule(scenario: Scenario, plan: Plan) -> list[Line]:
    """Vehicle by vehicle in time order, then the jobs that are not served."""
    jobs, sites = jobs_by_id(scenario), {site.id: site for site in scenario.sites}
    late, skipped = lateness(scenario, plan), skipped_jobs(scenario, plan)

    def about(job: Site | Job) -> Line:
        cells = {"Id": job.id, "Name": job.name or ""}
        if isinstance(job, Site):
            windows = spans_text(scenario, job.windows)
            return cells | {"Windows": windows, "Address": job.address or ""}
        ends = {"From": job.origin, "To": job.destination}
        cells |= {end: sites[place].label if place else "Depot" for end, place in ends.items()}
        return cells | {"Pickup": "" if job.pickup is None else _time(scenario, job.pickup)}

    def work(vehicle: Vehicle) -> Iterator[Line]:
        by, parked = vehicle_name(scenario, vehicle.id), ""
        if vehicle.truck and not vehicle.id.startswith(vehicle.truck):
            by = f"{vehicle_name(scenario, vehicle.truck)}, {by}"
        if vehicle.kind == "truck" and not vehicle.activities:
            yield {"Name": "Stays at the depot", "By": by}
        for activity in vehicle.activities:
            times = {"By": by, "Arrives": _time(scenario, activity.start)}
            if activity.type in ("park", "drive"):
                parked = times["Arrives"] if activity.type == "park" else ""
            elif activity.type in _PAUSES:
                yield times | {
                    "Name": _PAUSES[activity.type],
                    "Until": _time(scenario, activity.end),
                }
            elif activity.type == "serve" and activity.job is not None:
                delay = round(late[activity.job], 2) if activity.job in late else None
                yield about(jobs[activity.job]) | times | {"Parks": parked, "Late (min)": delay}
                parked = ""

    fate = "Declined" if mode_of(scenario).may_decline else "Not served"
    lines = [line for vehicle in plan.vehicles for line in work(vehicle)]
    lines += [
        about(jobs[it.job]) | {"By": "Skipped" if it.job in skipped else fate, "Why not": it.reason}
        for it in plan.unserved
    ]
    return [dict.fromkeys(_COLUMNS, "") | {"Late (min)": None} | line for line in lines]


def _time(scenario: Scenario, minutes: float) -> str:
    """A later day stands first, so that the column sorts in the order of time."""
    time, _, day = time_of_day(scenario, minutes).partition(" ")
    days = int(scenario.clock(minutes).partition(":")[0]) // 24
    return f"Day {days + 1}, {time}" if day else time
