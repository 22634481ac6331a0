"""The list of a fleet's groups. The sidebar's vehicle fields are those of the chosen one."""

import functools
from collections.abc import Callable

import streamlit as st

from planner.explain.words import vehicle_name
from planner.model import Scenario, VehicleType, resolve_fleet
from planner.model.plural import counted
from planner.modes import mode_of
from planner.ui.edits import groups
from planner.ui.operations import offers
from planner.ui.plan.forms import attempt
from planner.ui.plan.wiring import wired
from planner.ui.session import once
from planner.ui.text import distinct, plain
from planner.ui.workspace import Workspace

_CHOSEN = "chosen-group"


def chosen_group(scenario: Scenario) -> str | None:
    """Kept by its place in the list, so that it stays chosen under a new name."""
    fleet = scenario.fleet
    return fleet[min(st.session_state.get(_CHOSEN, 0), len(fleet) - 1)].id if fleet else None


def show(workspace: Workspace) -> None:
    scenario = workspace.scenario
    types = {it.group or "": it for it in resolve_fleet(scenario).types}
    names, chosen = list(types), chosen_group(scenario) or ""
    titles = distinct({name: vehicle_name(scenario, name) for name in names})
    if names:
        st.radio(
            "Fleet",
            names,
            names.index(chosen),
            lambda name: f"**{plain(titles[name])}**",
            captions=[plain(_summary(scenario, it)) for it in types.values()],
            **wired(f"group-{hash(tuple(names))}", chosen, lambda it: _choose(names.index(it))),
        )
    with st.container(key="group-buttons", horizontal=True, gap="xsmall", wrap=False):
        with st.popover("Add", key=f"add-group-{len(names)}"):
            if mode_of(scenario).has_truck:
                _add_button(workspace, "Trucks", functools.partial(groups.add, kind="truck"))
            label = "Drones that fly from a depot"
            _add_button(workspace, label, functools.partial(groups.add, kind="drone"))
        if names:
            copy = functools.partial(groups.duplicate, group_id=chosen)
            st.button("Copy", on_click=once(add_group, workspace, copy, f"Copied “{chosen}”"))
            st.button("Remove", "remove-group", on_click=_remove, args=(workspace, chosen))


def offer(workspace: Workspace) -> None:
    """The one way in, for a planner with one kind of vehicle."""
    scenario = workspace.scenario
    if scenario.fleet is None and offers(scenario, "fleet"):
        st.button(
            "Set up a fleet",
            icon=":material/list:",
            width="stretch",
            on_click=add_group,
            args=(workspace, groups.as_groups, "Set up a fleet"),
        )
        more = ", breaks, skills, reloads and depot drones" if mode_of(scenario).has_truck else ""
        st.caption(f"For several kinds of vehicle, their own shifts{more}.")


def add_group(workspace: Workspace, edit: Callable[[Scenario], Scenario], label: str) -> None:
    if attempt(workspace, edit, label):
        _choose(len(workspace.scenario.fleet or ()) - 1)


def _add_button(workspace: Workspace, label: str, edit: Callable[[Scenario], Scenario]) -> None:
    st.button(label, width="stretch", on_click=once(add_group, workspace, edit, "Added a group"))


def _choose(index: int) -> None:
    st.session_state[_CHOSEN] = index


def _remove(workspace: Workspace, name: str) -> None:
    attempt(workspace, lambda old: groups.remove(old, name), f"Removed “{name}”")
    if workspace.scenario.fleet is None:
        told = "That was the last group. Every depot has one kind of vehicle again."
        workspace.remark = f"{told} {workspace.remark}".strip()


def _summary(scenario: Scenario, kind: VehicleType) -> str:
    if kind.kind == "drone":
        text = counted(kind.count, mode_of(scenario).drone_noun)
        text += ", no truck" if mode_of(scenario).has_truck else ""
    elif kind.drone.count:
        each = " on each" if kind.count > 1 else ""
        text = f"{counted(kind.count, 'truck')}, {counted(kind.drone.count, 'drone')}{each}"
    else:
        text = counted(kind.count, "truck")
    return f"{text} · {kind.depot.label}" if len(scenario.sites_of("depot")) > 1 else text
