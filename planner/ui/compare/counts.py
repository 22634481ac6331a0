"""Comparing fleet sizes."""

import streamlit as st

from planner.compare.grid import Row, Sweep
from planner.compare.table import plan_files
from planner.costs import assumptions
from planner.explain.words import capital
from planner.model import Plan
from planner.modes import mode_of
from planner.ui.compare.job import SweepJob
from planner.ui.compare.pair import Side, show_plans, show_what_moved
from planner.ui.compare.rates import rates_form
from planner.ui.compare.request import sweep_request
from planner.ui.compare.results import show_downloads, show_results
from planner.ui.text import plain, sentences
from planner.ui.workspace.state import Workspace

_JOB = "sweep-job"
_REFRESH_S = 0.4
_JOBS_PER_SECOND = 100
_HASTY = (
    ":material/info: This search was short for so large a day, and may understate what a larger "
    "fleet gains. Choose a longer one before you decide."
)


def compare_counts(workspace: Workspace) -> None:
    scenario = workspace.scenario
    job: SweepJob | None = st.session_state.get(_JOB)
    running = job is not None and job.running
    st.caption(plain(f"{scenario.name or 'Untitled'} · {mode_of(scenario).title}"))
    if sweep := sweep_request(scenario, busy=running):
        st.session_state[_JOB] = SweepJob(sweep, workspace)
        st.rerun()
    if job is None:
        noun = mode_of(scenario).drone_noun
        st.info(f"How many {noun}s are worth having? **Compare** plans this day for each count.")
    elif running:
        rows = job.rows
        _watch(job, len(rows))
        if rows:
            show_results(job.sweep, rows)
    else:
        _finished(workspace, job)
    with st.expander("Rates for cost, energy and CO₂"):
        if edited := rates_form(scenario, "compare-rates"):
            workspace.edit(edited, "Changed the rates")
            st.rerun()


@st.fragment(run_every=_REFRESH_S)
def _watch(job: SweepJob, drawn: int) -> None:
    """The charts are redrawn only for a new row: drawing takes time from the searches."""
    if not job.running or len(job.rows) != drawn:
        st.rerun()
    total = len(job.sweep.cells)
    bar, stop = st.columns([9, 2], vertical_alignment="bottom")
    text = f"{drawn} of {total} plans are ready. {job.delay}"
    bar.progress(drawn / total, "Stopping…" if job.stop.is_set() else text)
    stop.button("Stop", on_click=job.stop.set, width="stretch")


def _finished(workspace: Workspace, job: SweepJob) -> None:
    for problem in sentences(job.problems):
        st.error(plain(problem))
    if holds := job.holds_for(workspace.scenario):
        job.reprice(workspace.scenario)
    elif job.rows:
        st.warning("Out of date: the scenario has changed since. Press **Compare** again.")
    sweep, rows = job.sweep, job.rows
    if len(rows) < len(sweep.cells) and not job.problems:
        st.warning(f"Stopped after {len(rows)} of {len(sweep.cells)} plans.")
    if not rows:
        return
    if _was_hasty(sweep, rows):
        st.caption(_HASTY)
    show_results(sweep, rows)
    st.caption(plain(" ".join(assumptions(sweep.scenario))))
    show_downloads(sweep, rows)
    ordered = [row for series in sweep.series(rows).values() for row in series]
    if choices := {capital(sweep.name(row.cell)): (row, row.plan) for row in ordered if row.plan}:
        _side_by_side(workspace, job, choices, may_adopt=holds)


def _was_hasty(sweep: Sweep, rows: list[Row]) -> bool:
    jobs = len(mode_of(sweep.scenario).job_ids(sweep.scenario))
    has_no_bound = any(row.plan and row.plan.bound is None for row in rows)
    return has_no_bound and jobs > _JOBS_PER_SECOND * (sweep.seconds or 0)


def _side_by_side(
    workspace: Workspace, job: SweepJob, choices: dict[str, tuple[Row, Plan]], *, may_adopt: bool
) -> None:
    st.markdown("##### Side by side")
    sides = []
    ends = (("Left", 0), ("Right", len(choices) - 1))
    for column, (hand, first) in zip(st.columns(2), ends, strict=True):
        with column, st.container(horizontal=True, vertical_alignment="bottom", key=f"side-{hand}"):
            name = st.selectbox(f"{hand} plan", list(choices), first)
            row, plan = choices[name]
            if st.button("Use this plan", key=f"use-{hand}", disabled=not may_adopt):
                # The scenario now holds the counts, and later edits to them must count.
                bare = plan.model_copy(update={"drones": None, "trucks": None})
                workspace.adopt(job.applied(row, workspace.scenario), bare)
                st.switch_page("pages/plan.py")
            files = zip(("plan", "scenario"), plan_files(job.sweep, row), strict=False)
            for kind, (file_name, content) in files:
                label, key = f"Download {kind}", f"{kind}-{hand}"
                st.download_button(label, content, file_name, key=key, on_click="ignore")
        sides.append(Side(name, row.scenario, plan))
    show_what_moved(*sides)
    show_plans(sides, "counts")
