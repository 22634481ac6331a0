"""Lays out the page, and makes the import."""

from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner.files.intake import merge
from planner.files.intake.lists.corrections import describe_columns
from planner.files.intake.lists.rows import usual_kind
from planner.files.intake.review import Review, review
from planner.files.intake.routes import describe_routes
from planner.files.intake.source import Source
from planner.model import InputError, Problem, Scenario
from planner.model.plural import counted
from planner.ui.import_data import choices, placing, tables
from planner.ui.import_data.destination import Destination, ask_destination
from planner.ui.import_data.files import ask_for_files, show_templates
from planner.ui.import_data.messages import bullets, refusal
from planner.ui.import_data.preview import show_preview
from planner.ui.import_data.state import Pending, finish, pending
from planner.ui.text import plain
from planner.ui.workspace import Workspace

_LIST_HEIGHT = 200


def show_import(workspace: Workspace) -> None:
    state = pending()
    with st.container():
        read = ask_for_files(state)
    if not read:
        state.is_pressed = False
        _show_outcome(state, workspace)
        show_templates()
        return
    state.done = ""
    left, right = st.columns([2, 3])
    kind = usual_kind(workspace.scenario)
    sources = [tables.corrected(state, digest, source, kind) for digest, source in read.items()]
    with left:
        top, verdict, settings = st.container(), st.container(), st.container()
    try:
        with top:
            destination = ask_destination(state, workspace, sources)
        with settings:
            scenario, options = choices.ask_settings(state, destination.scenario, sources)
        found = review(sources, scenario, options)
        result = _result(found, destination, options.city)
        if not destination.is_new and (reason := workspace.refusal(result)):
            raise InputError.at("", reason)
    except InputError as error:
        state.is_pressed = False
        verdict.error(refusal(error), icon=":material/error:")
        return
    with verdict:
        with st.container(gap="xsmall"):
            choices.ask_about_orders(state, found)
            if found.locks_routes:
                st.caption(plain(" ".join(describe_routes(result, found.routes))))
        if _offer_import(state, found, destination):
            _apply(workspace, found, result, destination)
            st.rerun()
        _show_problems(state, found, options.city)
        _show_columns(sources)
    with right:
        with st.container(gap="xsmall"):  # Always there, so that the map keeps its place.
            chosen = placing.ask_which(state, found)
        show_preview(state, found, result, chosen, options.city)


def _result(found: Review, destination: Destination, city: str | None) -> Scenario:
    result = merge.merge(found)
    if destination.choice == "new" and (streets := city or merge.city_for(result)):
        return merge.on_streets(result, streets)
    return result


def _show_problems(state: Pending, found: Review, city: str | None) -> None:
    """Each part has a container of its own, so that the others keep their place as it goes."""
    with st.container():
        if problems := found.problems():
            rows = counted(len({entry.where for entry in found.bad}), "row")
            with _list_box(problems):
                st.error(f"**{rows} can't be imported yet.**\n\n{bullets(problems)}")
        if failure := state.failure:
            state.failure = ""
            st.error(failure, icon=":material/error:")
        placing.offer_server(state, found, city)
    with st.container():
        if remarks := [*found.doubts(), *found.remarks]:
            with _list_box(remarks):
                st.warning(bullets(remarks))


def _list_box(problems: Sequence[Problem]) -> DeltaGenerator:
    return st.container(height=_LIST_HEIGHT if len(problems) > 3 else "content", border=False)


def _offer_import(state: Pending, found: Review, destination: Destination) -> bool:
    """Whether to make it now."""
    may_go = brings = bool(found.good) or found.locks_routes
    row = st.container(horizontal=True, vertical_alignment="center")
    first = row.container(width="content")
    if found.bad and brings:
        may_go = row.checkbox("Leave out what can't be imported", **state.kept("skip"))
    action = f"Replace {destination.replaced} with" if destination.replaced else "Import"
    label = f"{action} {found.summary()}" if brings else "Nothing to import"
    first.button(label, state.key("go"), type="primary", disabled=not may_go, on_click=state.press)
    row.button("Cancel", state.key("cancel"), type="tertiary", on_click=finish)
    is_pressed, state.is_pressed = state.is_pressed, False
    return is_pressed and may_go


def _show_columns(sources: Sequence[Source]) -> None:
    if told := [describe_columns(table) for source in sources for table in source.tables]:
        st.caption(f"{plain(' '.join(told))} You can correct the columns and rows below.")


def _apply(workspace: Workspace, found: Review, result: Scenario, destination: Destination) -> None:
    action = f"Replaced {destination.replaced} with" if destination.replaced else "Imported"
    label = f"{action} {found.summary()}"
    if destination.is_new:
        workspace.open_as_new(result, label)
    else:
        workspace.edit(result, label)
        workspace.frame()
    finish(label)


def _show_outcome(state: Pending, workspace: Workspace) -> None:
    """For as long as the import is the scenario's last change."""
    if not state.done or state.done != workspace.last_edit:
        return
    has_depot = workspace.scenario.sites_of("depot")
    advice = "" if has_depot else " There is no depot yet: add one on the map before planning."
    name = f" “{plain(workspace.scenario.name[:60])}” is open." if workspace.scenario.name else ""
    st.success(f"{plain(state.done)}.{name}{advice}", icon=":material/check_circle:")
    with st.container(horizontal=True):
        if st.button("Go to the plan", type="primary"):
            st.switch_page("pages/plan.py")
        st.button("Undo the import", on_click=workspace.undo)
    st.divider()
