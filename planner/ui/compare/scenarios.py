"""Comparing two saved scenarios."""

import contextlib

import streamlit as st

from planner.costs import assumptions
from planner.explain import differences
from planner.model import InputError, Plan
from planner.solve import solve
from planner.store import Entry, Library, Saved, StoreError
from planner.ui.compare.pair import Side, show_figures, show_plans, show_what_moved
from planner.ui.library.shelf import edited_when
from planner.ui.text import plain, sentences
from planner.ui.workspace.effort import search_seconds
from planner.ui.workspace.state import Workspace

_LIST_PX, _FIT_IN_LIST = 232, 8


def compare_scenarios(workspace: Workspace) -> None:
    try:
        entries = workspace.library.entries()
        if len(entries) < 2:
            st.info(
                "This needs two saved scenarios. Duplicate one in the Library, open the copy and "
                "change it: close an area, say, or add a depot."
            )
            st.page_link("pages/library.py", label="Open the Library")
            return
        left, right = (workspace.library.load(saved_id) for saved_id in _choose(entries))
        _show_differences(left, right)
        sides = [_side(workspace.library, saved) for saved in (left, right)]
    except StoreError as error:
        st.error(plain(str(error)))
        return
    if sides[0] and sides[1]:
        st.markdown("##### What it changes")
        show_figures(sides[0], sides[1])
        show_what_moved(sides[0], sides[1])
        st.caption(plain(" ".join(assumptions(right.scenario))))
        show_plans([sides[0], sides[1]], "scenarios")


def _choose(entries: list[Entry]) -> list[str]:
    names = [entry.name or "Untitled" for entry in entries]
    titles = {
        entry.id: f"{number}. {name}, {edited_when(entry)}" if names.count(name) > 1 else name
        for number, (entry, name) in enumerate(zip(entries, names, strict=True), 1)
    }
    ends = (("Left", 1), ("Right", 0))
    return [
        column.selectbox(f"{hand} scenario", list(titles), first, format_func=titles.__getitem__)
        for column, (hand, first) in zip(st.columns(2), ends, strict=True)
    ]


def _show_differences(left: Saved, right: Saved) -> None:
    st.markdown("##### What differs, from left to right")
    lines = differences(left.scenario, right.scenario)
    text = "\n".join(f"- {plain(' '.join(line.split()))}" for line in lines)
    with st.container(height=_LIST_PX if len(lines) > _FIT_IN_LIST else "content"):
        st.markdown(text or "Nothing.")


def _side(library: Library, saved: Saved) -> Side | None:
    name = saved.scenario.name or "Untitled"
    try:
        return Side(name, saved.scenario, saved.plan or _planned(library, saved))
    except InputError as error:
        reasons = " ".join(sentences(error.problems)[:5])
        st.error(plain(f"“{name}” can't be planned yet. {reasons}"))
        return None


def _planned(library: Library, saved: Saved) -> Plan:
    scenario, earlier = saved.scenario, saved.earlier_plan
    with st.spinner(plain(f"Planning “{scenario.name or 'Untitled'}”…")):
        plan = solve(
            scenario,
            seconds=search_seconds(scenario, "auto", fresh=True),
            start_from=earlier if earlier and earlier.mode == scenario.mode else None,
        )
    with contextlib.suppress(StoreError):  # On a read-only disk it is only planned again.
        library.save_plan(saved.id, saved.revision, plan)
    return plan
