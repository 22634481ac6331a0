"""The controls that say what to sweep."""

import streamlit as st

from planner.compare.axes import axis_for, parse_counts
from planner.compare.grid import DEFAULT_SECONDS, Sweep
from planner.model import InputError, Scenario, limits
from planner.modes import mode_of
from planner.ui.operations import count_label
from planner.ui.text import plain, sentences

_EFFORTS = {DEFAULT_SECONDS: "Quick", 5.0: "Careful", 30.0: "Thorough"}
_AXES = {
    "": "Nothing",
    "battery": "Battery",
    "speed": "Speed",
    "payload": "Payload",
    "zones": "Zones on and off",
    "trucks": "Trucks",
}


def sweep_request(scenario: Scenario, *, busy: bool) -> Sweep | None:
    """Gives the sweep when its button is pressed."""
    mode = mode_of(scenario)
    counts, second, values, effort, go = st.columns([3, 2, 2, 2, 2], vertical_alignment="bottom")
    own = scenario.drone.count
    first, last = counts.slider(
        count_label(scenario, mode.drone_noun),
        max_value=min(max(12, 2 * own), limits.DRONES),
        value=(0 if mode.has_truck and not mode.fixed_stops else 1, max(5, own)),
    )
    name = second.selectbox("Also vary", _axes_of(scenario), format_func=_AXES.__getitem__)
    with values:
        text = _values_input(scenario, name)
    seconds = effort.selectbox(
        "Search for each plan", list(_EFFORTS), format_func=lambda s: f"{_EFFORTS[s]} ({s:g} s)"
    )
    if not go.button("Compare", type="primary", disabled=busy, width="stretch"):
        return None
    try:
        trucks = parse_counts(text, "trucks") if name == "trucks" else ()
        axis = axis_for(scenario, name, text) if name and not trucks else None
        return Sweep(scenario, tuple(range(first, last + 1)), trucks, axis, seconds)
    except InputError as error:
        for problem in sentences(error.problems):
            st.error(plain(problem))
        return None


def _axes_of(scenario: Scenario) -> list[str]:
    mode = mode_of(scenario)
    offered = {"zones": bool(scenario.zones), "trucks": mode.has_truck and not mode.fixed_stops}
    return [name for name in _AXES if offered.get(name, True)]


def _values_input(scenario: Scenario, name: str) -> str:
    if name in ("", "zones"):
        return ""
    if name == "trucks":
        return st.text_input("Trucks at each depot", f"1-{max(3, scenario.truck.count)}")
    axis = axis_for(scenario, name)
    usual = ", ".join(f"{value:.10g}" for value in axis.values)
    return st.text_input(axis.label, usual, help="Values with commas between them: 1.5, 2, 3")
