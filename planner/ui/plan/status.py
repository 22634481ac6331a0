"""The line above the map: how the search is going, what an edit cost, and what is on offer.

It is drawn again with the figures, and without the rest of the page, while the plan stays the same.
"""

import time
from dataclasses import dataclass, field

import streamlit as st

from planner.explain.prices import gain_of, price_of_edit
from planner.model import Plan
from planner.model.plural import counted
from planner.model.units import time_of_day
from planner.modes import mode_of
from planner.ui.map.bridge import is_painting
from planner.ui.operations import operation_of, skipped_jobs
from planner.ui.plan import figures
from planner.ui.plan.shown import Shown, remembered
from planner.ui.text import gap_percent, plain, with_telling_bound
from planner.ui.workspace import Workspace, warm_up
from planner.ui.workspace.search import Search

QUICK_SEARCH_S = 0.6
WAIT_PER_SEARCH_S = 5
LOOK_EVERY_S = 0.25
LOOK_QUIETLY_EVERY_S = 0.5
LOOK_WHILE_COMPILING_S = 1.0
NEWS_WAIT_S = 0.1
DRAFT_EVERY_S = 1.0
DRAFTS_FROM_S = 2.0
COMPILING = "Skyhaul is compiling its search. That takes a minute or two, the first time only."
TOO_SHORT = "The search was short for this day: press Improve."
IMPROVING = "It gets better by itself until it settles, or until you touch it."
LOOKING = "Looking for a better one…"
SETTLED = "It has settled: more searching found nothing better."


@dataclass
class _Watch:
    shown: Shown
    drawn: bool = False
    looked_at: float = field(default_factory=time.monotonic)


def wait_for_quick_search(workspace: Workspace) -> None:
    """An edit and its new plan then reach the screen in one drawing, with no polling between."""
    search = workspace.planning.search
    if search and (search.request.repair or search.request.seconds <= QUICK_SEARCH_S):
        longest_s = WAIT_PER_SEARCH_S * min(search.request.seconds, QUICK_SEARCH_S)
        workspace.planning.wait(search.asked_at + longest_s - time.monotonic())


def show(workspace: Workspace, shown: Shown) -> None:
    every_s = LOOK_QUIETLY_EVERY_S if shown.state == "current" else LOOK_EVERY_S
    if warm_up.compiling.is_set():  # Each look takes time from the compilers.
        every_s = LOOK_WHILE_COMPILING_S
    st.fragment(_line, run_every=every_s if shown.busy else None)(workspace, _Watch(shown))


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


def _show_offer(workspace: Workspace, shown: Shown) -> None:
    gain = remembered(gain_of, shown.scenario, shown.plan, shown.offer)
    st.button(
        f"{plain(gain)}: **take it**",
        key="offer",
        icon=":material/auto_awesome:",
        help="The search has found a better plan. Undo brings this one back.",
        on_click=workspace.take_offer,
        args=(workspace.edits,),
    )


def _line(workspace: Workspace, watch: _Watch) -> None:
    if watch.drawn and not is_painting():
        _rerun_on_news(workspace, watch)
    watch.drawn = True
    shown, search = watch.shown, workspace.planning.search
    figures.show(shown)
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
            st.markdown(_verdict(workspace, shown, shown.plan), width="stretch")
        # As many places as a search takes, or its own would stay until the whole page is drawn.
        st.empty()
        if shown.improving:
            st.button("Keep this plan", icon=":material/stop:", on_click=workspace.planning.stop)
        elif shown.offer is not None:
            _show_offer(workspace, shown)
        else:
            st.empty()


def _rerun_on_news(workspace: Workspace, watch: _Watch) -> None:
    """Waits a little, so that a plan is drawn soon. A press must wait for this to end."""
    planning = workspace.planning
    search = planning.search
    if search is None:
        if workspace.replanning:
            workspace.hold()
        planning.search_quietly()
    elif search.request.seconds >= DRAFTS_FROM_S:
        pause_s = DRAFT_EVERY_S * max(1.0, len(watch.shown.scenario.sites) / 300)
        if time.monotonic() - watch.looked_at > pause_s:
            watch.looked_at = time.monotonic()
            planning.look_at_search()
    if planning.wait_for_news(watch.shown.version, NEWS_WAIT_S if search else 0.0):
        drawn, watch.shown = watch.shown, Shown.of(planning)
        if not watch.shown.has_same_page_as(drawn):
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
    told = with_telling_bound(shown.scenario, plan)
    colour, badge, sentence = quality(told, len(skipped_jobs(shown.scenario, plan)))
    parts = [":orange-badge[Still improving]" if shown.improving else f":{colour}-badge[{badge}]"]
    if shown.under_way:
        parts.append(
            f":violet-badge[Kept until {time_of_day(shown.scenario, shown.under_way.now)}]"
        )
    if shown.warnings:
        parts.append(f":orange-badge[{counted(len(shown.warnings), 'warning')}]")
    is_usual = plan.status == "feasible" and told.bound is None
    if shown.before is not None and workspace.last_edit:
        price = remembered(price_of_edit, *shown.before, shown.scenario, plan)
        parts.append(f"**{plain(workspace.last_edit)}.** {plain(price)}")
        asides = [] if is_usual or plan.status == "partial" else [sentence]
    else:
        has_news = shown.offer is not None or _search_news(workspace, shown)
        asides = [] if is_usual and has_news else [sentence]
    aside = " ".join([*asides, _search_news(workspace, shown)]).strip()
    return " ".join([*parts, f":gray[{plain(aside)}]" if aside else ""])


def _search_news(workspace: Workspace, shown: Shown) -> str:
    planning, quiet = workspace.planning, workspace.planning.quiet
    if planning.stopped:
        return "The search was stopped early."
    if quiet is None or shown.offer is not None:
        return ""
    if quiet.search and quiet.search.compiling:
        return COMPILING
    if quiet.looking:
        return IMPROVING if shown.improving else LOOKING
    if quiet.truck_alone_wins and planning.method == "auto":
        return TOO_SHORT
    return SETTLED if quiet.settled and quiet.best.status != "optimal" else ""
