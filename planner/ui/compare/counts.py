"""Comparing fleet sizes."""

import functools
from collections.abc import Callable

import streamlit as st

from planner.compare.grid import Row, Sweep
from planner.compare.table import plan_files
from planner.costs import assumptions
from planner.explain import differences
from planner.explain.words import capital, job_noun
from planner.model import Plan, Scenario
from planner.model.plural import counted
from planner.modes import mode_of
from planner.ui.compare.job import SweepJob, watch
from planner.ui.compare.pair import Side, show_plans, show_what_moved
from planner.ui.compare.rates import offer_rates
from planner.ui.compare.request import sweep_request
from planner.ui.compare.results import show_downloads, show_results
from planner.ui.text import plain, sentences
from planner.ui.workspace.state import Workspace

_JOB = "sweep-job"
_TAKEN = "sweep-plan-taken"
_JOBS_PER_SECOND = 100
_CHANGES_TOLD = 8
_CHOICE_PX = 370
_ONE_DAY = "This is one day, without pilots or insurance. For a purchase, go on to *Many days*."
_HASTY = (
    ":material/info: This search was short for so large a day, and may understate what a larger "
    "fleet gains. Choose a longer one before you decide."
)


def compare_counts(workspace: Workspace) -> None:
    if st.session_state.pop(_TAKEN, False):
        st.switch_page("pages/plan.py")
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
        watch(job, lambda: len(rows), len(job.sweep.cells), lambda: len(job.rows) != len(rows))
        if not job.holds_for(scenario):
            _tell_out_of_date(job.sweep.scenario, scenario)
        if rows:
            show_results(job.sweep, rows)
    else:
        _finished(workspace, job)
    offer_rates(workspace)


def _finished(workspace: Workspace, job: SweepJob) -> None:
    for problem in sentences(job.problems):
        st.error(plain(problem))
    if holds := job.holds_for(workspace.scenario):
        job.follow(workspace.scenario)
    elif job.rows:
        _tell_out_of_date(job.sweep.scenario, workspace.scenario)
    sweep, rows = job.sweep, job.rows
    if len(rows) < len(sweep.cells) and not job.problems:
        st.warning(f"Stopped after {len(rows)} of {len(sweep.cells)} plans.")
    if not rows:
        return
    if _was_hasty(sweep, rows):
        st.caption(_HASTY)
    show_results(sweep, rows)
    st.caption(f"{plain(' '.join(assumptions(rows[-1].scenario)))} {_ONE_DAY}")
    show_downloads(sweep, rows)
    ordered = [row for series in sweep.series(rows).values() for row in series]
    if choices := {capital(sweep.name(row)): (row, row.plan) for row in ordered if row.plan}:
        _side_by_side(workspace, job, choices, may_adopt=holds)


def _tell_out_of_date(then: Scenario, now: Scenario) -> None:
    jobs = counted(len(mode_of(then).job_ids(then)), job_noun(then))
    day = f"“{then.name or 'Untitled'}”{f' on {then.date}' if then.date else ''}, with {jobs}"
    st.warning(
        f"**Out of date.** This comparison was made for {plain(day)}. Press **Compare** again. "
        f"What has changed since:\n\n{_changes(then, now)}"
    )


def _changes(before: Scenario, after: Scenario) -> str:
    lines = differences(before, after)
    if (more := len(lines) - _CHANGES_TOLD) > 1:
        lines[_CHANGES_TOLD:] = [f"… and {more:,} more"]
    return "\n".join(f"- {plain(' '.join(line.split()))}" for line in lines)


def _offer_adoption(workspace: Workspace, name: str, row: Row, plan: Plan, key: str) -> None:
    """Nothing is changed before the planner has seen what will be."""
    label = f"Took the plan for {name[0].lower()}{name[1:]}"
    # The row's scenario holds its case, and later edits to that must count.
    bare = plan.model_copy(
        update=dict.fromkeys(("drones", "group_drones", "trucks", "planned_for"))
    )

    def take(action: Callable[[], None]) -> None:
        action()
        st.session_state[_TAKEN] = True

    in_place = functools.partial(workspace.adopt, row.scenario, bare, label)
    as_copy = functools.partial(workspace.open_copy, row.scenario, label, bare)
    title = plain(workspace.scenario.name or "Untitled")
    if changes := _changes(workspace.scenario, row.scenario):
        st.markdown(f"This plan needs these changes to “{title}”:\n\n{changes}")
    else:
        st.markdown(f"It replaces the plan of “{title}”. Nothing else changes.")
    with st.container(horizontal=True):
        st.button("Use it in a copy", f"copy-{key}", type="primary", on_click=take, args=(as_copy,))
        st.button("Change this scenario", f"change-{key}", on_click=take, args=(in_place,))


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
            name = st.selectbox(f"{hand} plan", list(choices), first, width=_CHOICE_PX)
            row, plan = choices[name]
            with st.popover("Use this plan", key=f"use-{hand}", disabled=not may_adopt):
                if may_adopt:
                    _offer_adoption(workspace, name, row, plan, hand)
            files = zip(("plan", "scenario"), plan_files(job.sweep, row), strict=False)
            for kind, (file_name, content) in files:
                label, key = f"Download {kind}", f"{kind}-{hand}"
                st.download_button(label, content, file_name, key=key, on_click="ignore")
        sides.append(Side(name, row.scenario, plan))
    show_what_moved(*sides)
    show_plans(sides, "counts")
