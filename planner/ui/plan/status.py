"""The line above the map: how the search is going, how good the plan is, and what moved."""

import time
from dataclasses import dataclass, field

import streamlit as st

from planner.explain import what_moved
from planner.model import Plan
from planner.model.plural import counted
from planner.modes import mode_of
from planner.ui.operations import operation_of, skipped_jobs
from planner.ui.plan.shown import Shown
from planner.ui.text import gap_percent, plain
from planner.ui.workspace import Workspace
from planner.ui.workspace.search import Search

QUICK_SEARCH_S = 0.6
WAIT_PER_SEARCH_S = 5
LOOK_EVERY_S = 0.25
NEWS_WAIT_S = 0.1
DRAFT_EVERY_S = 1.0
DRAFTS_FROM_S = 2.0
COMPILING = "Skyhaul is compiling its search. That takes a minute or two, the first time only."
TOO_SHORT = "The search was short for this day: press Improve."


@dataclass
class _Watch:
    shown: Shown
    drawn: bool = False
    looked_at: float = field(default_factory=time.monotonic)


def wait_for_quick_search(workspace: Workspace) -> None:
    """An edit and its new plan then reach the screen in one drawing, with no polling between."""
    search = workspace.planning.search
    if search and search.request.seconds <= QUICK_SEARCH_S:
        longest_s = WAIT_PER_SEARCH_S * search.request.seconds
        workspace.planning.wait(search.asked_at + longest_s - time.monotonic())


def show(workspace: Workspace, shown: Shown) -> None:
    st.fragment(_line, run_every=LOOK_EVERY_S if shown.busy else None)(workspace, _Watch(shown))


def quality(plan: Plan, skipped: int = 0) -> tuple[str, str, str]:
    """A badge's colour and words, and a sentence on how far the plan can be from the best."""
    if plan.status == "partial":
        failed = counted(len(plan.unserved) - skipped, "parcel")
        return "red", "Incomplete", f"{failed} could not be planned."
    if plan.status == "optimal":
        return "green", "Proven best", "No plan can do better under these rules."
    if (percent := gap_percent(plan)) is None:
        return "blue", "Plan ready", "It keeps every rule. Improve may find a better one."
    return "blue", "Plan ready", f"No plan can be more than {percent:g}% better."


def _line(workspace: Workspace, watch: _Watch) -> None:
    if watch.drawn:
        _rerun_on_news(workspace, watch)
    watch.drawn = True
    shown, search = watch.shown, workspace.planning.search
    with st.container(key="status", horizontal=True, vertical_alignment="center", wrap=False):
        if shown.state in ("stale", "draft"):
            _show_progress(workspace, shown, search)
            return
        if shown.plan is None:
            st.markdown(":orange-badge[No plan] See beside the map what it needs.")
        elif not mode_of(shown.scenario).job_ids(shown.scenario):
            st.markdown(
                f":gray-badge[Nothing to plan yet] Add {operation_of(shown.scenario).day_of} "
                "with the tools above the map, import a list, or generate a day in the sidebar."
            )
        else:
            st.markdown(_verdict(workspace, shown, shown.plan))
        for _ in ("progress", "Stop"):  # Or they would stay until the whole page is drawn.
            st.empty()


def _rerun_on_news(workspace: Workspace, watch: _Watch) -> None:
    """Waits a little, so that a plan is drawn soon. A press must wait for this to end."""
    planning = workspace.planning
    search = planning.search
    if search and search.request.seconds >= DRAFTS_FROM_S:
        pause_s = DRAFT_EVERY_S * max(1.0, len(watch.shown.scenario.sites) / 300)
        if time.monotonic() - watch.looked_at > pause_s:
            watch.looked_at = time.monotonic()
            planning.look_at_search()
    if planning.wait_for_news(watch.shown.version, NEWS_WAIT_S):
        st.rerun()


def _show_progress(workspace: Workspace, shown: Shown, search: Search | None) -> None:
    progress = search.progress if search else None
    if search and search.compiling:
        words = COMPILING
    elif search and search.stop.is_set():
        words = "Stopping…"
    elif search and search.stage == "preparing":
        words = "Working out the driving times and flights."
    elif shown.plan is not None:
        words = "This is the best plan so far."
    else:
        words = "What is faded is out of date." if shown.before else "Looking for a first plan."
    st.markdown(f":orange-badge[Planning] {words}", width="stretch")
    st.progress(progress.fraction if progress else 0.0, width=180)
    st.button("Stop", icon=":material/stop:", on_click=workspace.planning.stop)


def _verdict(workspace: Workspace, shown: Shown, plan: Plan) -> str:
    colour, badge, sentence = quality(plan, len(skipped_jobs(shown.scenario, plan)))
    parts = [f":{colour}-badge[{badge}]"]
    if shown.warnings:
        parts.append(f":orange-badge[{counted(len(shown.warnings), 'warning')}]")
    stopped = ["The search was stopped early."] if workspace.planning.stopped else []
    too_short = workspace.planning.truck_alone_wins and workspace.planning.method == "auto"
    if too_short:
        sentence = TOO_SHORT
    if shown.before is not None and workspace.last_edit:
        moved = what_moved(*shown.before, shown.scenario, plan)
        parts.append(f"**{plain(workspace.last_edit)}.** {plain(moved)}")
        if plan.status != "optimal" and plan.bound is None and not too_short:
            return " ".join([*parts, *stopped])
    return " ".join([*parts, *stopped, f":gray[{plain(sentence)}]"])
