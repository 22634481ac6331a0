"""The controls that say what to sweep."""

from typing import Any

import streamlit as st

from planner.compare.axes import axis_for
from planner.compare.counts import Counted, Kind, parse_counts
from planner.compare.grid import DEFAULT_SECONDS, Sweep
from planner.model import InputError, Scenario, limits, resolve_fleet
from planner.model.scenario import Objective
from planner.modes import mode_of
from planner.runtime import settings
from planner.ui.operations import OBJECTIVES, offers
from planner.ui.text import plain, sentences

_EFFORTS = ("Quick", "Careful", "Thorough")
_AXES = {
    "": "Nothing",
    "trucks": "Trucks",
    "battery": "Battery",
    "speed": "Speed",
    "payload": "Payload",
    "wind": "Wind",
    "zones": "Zones on and off",
}


def sweep_request(scenario: Scenario, *, busy: bool) -> Sweep | None:
    """Gives the sweep when its button is pressed."""
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        drones = choose_counted(scenario, "drones", "sweep")
        counts, axes = drone_counts(drones, 5), _axes_of(scenario)
        name = st.selectbox("Also vary", axes, format_func=_AXES.__getitem__, **kept("axis", axes))
        trucks = choose_counted(scenario, "trucks", "sweep") if name == "trucks" else None
        text = _truck_counts(trucks) if trucks else _axis_values(drones, name)
        objective = choose_objective(scenario, scenario.objective, "sweep")
        seconds = choose_seconds(DEFAULT_SECONDS, 5.0, 30.0)
        if not st.button("Compare", type="primary", disabled=busy, width=130):
            return None
    try:
        return Sweep(
            scenario,
            counts,
            parse_counts(of_group(trucks, text), "trucks").values if trucks else (),
            axis_for(scenario, name, text, drones.group) if name and not trucks else None,
            seconds,
            drone_group=drones.group,
            truck_group=trucks.group if trucks else None,
            objective=None if objective == scenario.objective else objective,
        )
    except InputError as error:
        for problem in sentences(error.problems):
            st.error(plain(problem))
        return None


def kept(name: str, *depends_on: object) -> dict[str, Any]:
    """For a control that keeps its value while it is out of sight, until `depends_on` changes."""
    return {"key": f"compare-{name}-{depends_on}", "persist_state": "session"}


def choose_objective(scenario: Scenario, usual: Objective, view: str) -> Objective | None:
    if not offers(scenario, "objective"):
        return None
    names, state = list(OBJECTIVES), kept("objective", view, usual)
    return st.selectbox("Plan for", names, names.index(usual), OBJECTIVES.__getitem__, **state)


def choose_seconds(*choices: float) -> float:
    names = {it: f"{name} ({it:g} s)" for it, name in zip(choices, _EFFORTS, strict=True)}
    label, state = "Search for each plan", kept("seconds", choices)
    return st.selectbox(label, choices, format_func=names.__getitem__, **state)


def choose_counted(scenario: Scenario, kind: Kind, view: str) -> Counted:
    """With several groups, the planner says whose vehicles are counted."""
    groups = [it for it in scenario.fleet or () if kind == "drones" or it.kind == "truck"]
    of_trucks = sum(group.kind == "truck" for group in groups)
    choices: dict[str, str] = {group.id: f"“{group.id}”" for group in groups}
    if of_trucks > 1:
        choices = {"": "All trucks" if kind == "drones" else "Each group"} | choices
    elif of_trucks == len(groups):
        return Counted(scenario, kind)
    chosen = next(iter(choices))
    if len(choices) > 1:
        flown = [it.group for it in resolve_fleet(scenario).types if it.drones]
        first = list(choices).index(flown[0] or "") if kind == "drones" and len(flown) == 1 else 0
        label, state = f"{kind.capitalize()} of", kept(kind, view, choices, first)
        chosen = st.selectbox(label, list(choices), first, choices.__getitem__, **state)
    return Counted(scenario, kind, chosen or None)


def drone_counts(drones: Counted, usual_most: int) -> tuple[int, ...]:
    own = drones.own() or 0
    most = min(max(12, 2 * own), limits.DRONES)
    usual = 0 if trucks_deliver(drones.scenario) else 1, max(usual_most, own)
    state = kept("counts", drones.label, usual_most, usual, most)
    first, last = st.slider(plain(drones.label), max_value=most, value=usual, **state)
    return tuple(range(first, last + 1))


def trucks_deliver(scenario: Scenario) -> bool:
    return bool(resolve_fleet(scenario).trucks) and not mode_of(scenario).fixed_stops


def choose_scheduler(key: str = "run-on") -> str | None:
    """The address is a setting, since a cluster's answers run as code in the dashboard."""
    if (address := settings.scheduler()) is None:
        return None
    places = {"The cluster": address, "This computer": None}
    return places[st.selectbox("Run on", list(places), key=key)]


def _axes_of(scenario: Scenario) -> list[str]:
    offered = {"zones": bool(scenario.zones), "trucks": trucks_deliver(scenario)}
    return [name for name in _AXES if offered.get(name, True)]


def _truck_counts(trucks: Counted) -> str:
    usual = f"1-{max(3, trucks.own() or 0)}"
    return st.text_input(plain(trucks.label), usual, **kept("values", trucks.label, usual))


def of_group(trucks: Counted, text: str) -> str:
    return f"{trucks.group}={text}" if trucks.group else text


def _axis_values(drones: Counted, name: str) -> str:
    if name in ("", "zones"):
        return ""
    try:
        axis = axis_for(drones.scenario, name, group=drones.group)
    except InputError:  # It is told when the button is pressed.
        return ""
    usual = "; ".join(f"{value:.10g}" for value in axis.values)
    hint = "Several values, such as 1.5; 2; 3"
    if name == "wind":
        hint = "Several speeds. It blows as set on the map, or else from the north."
    return st.text_input(axis.label, usual, help=hint, **kept("values", axis.label, usual))
