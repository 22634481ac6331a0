"""Where an import goes: into the open scenario, or a new one."""

from collections.abc import Sequence

import streamlit as st

from planner.explain.words import job_noun
from planner.files.intake.entry import Options
from planner.files.intake.lists.outliers import Cluster
from planner.files.intake.merge import new_draft
from planner.files.intake.review import review
from planner.files.intake.source import Source
from planner.model import InputError, Scenario
from planner.modes import mode_of
from planner.ui.import_data.files import PASTED
from planner.ui.import_data.state import Pending
from planner.ui.text import plain
from planner.ui.workspace import Workspace


def ask_destination(
    state: Pending, workspace: Workspace, sources: Sequence[Source]
) -> tuple[Scenario, bool]:
    """The scenario that the import adds to, and whether it is a new one."""
    present = workspace.scenario
    orders = "customers" if mode_of(present).has_truck else f"{job_noun(present)}s"
    has_places = any(source.tables or source.scenario for source in sources)
    name = f"“{plain(present.name[:40])}”" if present.name else "the open scenario"
    labels = {"add": f"Add to {name}"}
    if has_places:
        labels["replace"] = f"Replace its {orders}, keep the rest"
    labels["new"] = "Start a new scenario"
    is_other_day = has_places and _is_other_day(state, workspace, sources)
    choice = st.radio(
        "Where to",
        labels,
        index=len(labels) - 1 if is_other_day else 0,
        format_func=labels.__getitem__,
        key=state.key(f"destination-{has_places}-{is_other_day}"),
        label_visibility="collapsed",
    )
    if choice == "new":
        return _draft(present, sources), True
    return _without_orders(present) if choice == "replace" else present, False


def _is_other_day(state: Pending, workspace: Workspace, sources: Sequence[Source]) -> bool:
    if workspace.is_example:
        return True
    asked = (*state.read, workspace.edits)
    if asked not in state.elsewhere:
        state.elsewhere[asked] = lies_elsewhere(sources, workspace.scenario)
    return state.elsewhere[asked]


def lies_elsewhere(sources: Sequence[Source], scenario: Scenario) -> bool:
    """Whether none of the files' places is near the scenario's."""
    if not scenario.sites or scenario.coordinates == "plane":
        return False
    try:
        new = review(sources, scenario, Options()).points[len(scenario.sites) :]
    except InputError:  # The page tells of it.
        return False
    return bool(new) and not Cluster.of([site.point for site in scenario.sites]).holds(new).any()


def _draft(present: Scenario, sources: Sequence[Source]) -> Scenario:
    """It stays in the operation that the planner is working in."""
    name = sources[0].name
    draft = new_draft("Imported" if name == PASTED else name.rpartition(".")[0] or name, sources)
    if present.mode == draft.mode:
        return draft
    return draft.changed(mode=present.mode, drone=present.drone, rates=present.rates)


def _without_orders(scenario: Scenario) -> Scenario:
    if not mode_of(scenario).has_truck:
        return scenario.changed(jobs=[])
    used = {end for job in scenario.jobs for end in (job.origin, job.destination)}
    sites = [site for site in scenario.sites if site.kind != "customer" or site.id in used]
    return scenario.changed(sites=sites)
