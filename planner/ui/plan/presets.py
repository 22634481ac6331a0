"""Choosing one of the preset aircraft."""

import streamlit as st

from planner.model import Drone, Scenario
from planner.presets import PRESETS, Preset
from planner.ui.edits.entries import merged
from planner.ui.edits.fleet import (
    USUAL_PARKING_MIN,
    USUAL_SHORTEST_FLIGHT_M,
    change_drone,
    change_truck,
)
from planner.ui.edits.groups import type_of
from planner.ui.operations import offers
from planner.ui.plan.forms import attempt
from planner.ui.plan.wiring import wired
from planner.ui.workspace import Workspace

OWN = "Your own figures"
_ALSO = (
    f"Unless you gave your own, it sets a shortest flight of {USUAL_SHORTEST_FLIGHT_M:g} m, "
    f"and {USUAL_PARKING_MIN:g} min for its truck to park."
)


def name_of(drone: Drone) -> str:
    for name, preset in PRESETS.items():
        if Drone.model_validate(merged(drone, preset.fields)) == drone:
            return name
    return OWN


def with_preset(scenario: Scenario, preset: Preset, group: str | None = None) -> Scenario:
    """A parcel drone brings a shortest flight, and a time to park, where none is given yet."""
    vehicle = scenario if group is None else type_of(scenario, group)
    fields = preset.fields
    if preset.delivers and offers(scenario, "min_flight_m"):
        if "min_flight_m" not in vehicle.drone.model_fields_set:
            fields = fields | {"min_flight_m": USUAL_SHORTEST_FLIGHT_M}
        rides = isinstance(vehicle, Scenario) or vehicle.kind == "truck"
        if rides and "stop_min" not in vehicle.truck.model_fields_set:
            scenario = change_truck(scenario, {"stop_min": USUAL_PARKING_MIN}, group)
    return change_drone(scenario, fields, group)


def show(workspace: Workspace, group: str | None) -> None:
    scenario = workspace.scenario
    chosen = name_of((scenario if group is None else type_of(scenario, group)).drone)
    names = [OWN, *PRESETS]

    def take(name: str) -> None:
        if preset := PRESETS.get(name):
            attempt(workspace, lambda old: with_preset(old, preset, group), f"Chose {name}")

    wiring = wired(f"preset-{group}", chosen, take)
    st.selectbox("Model", names, names.index(chosen), filter_mode=None, **wiring)
    if preset := PRESETS.get(chosen):
        standing = "Reported, not checked with the maker" if preset.second_hand else "Published"
        st.caption(
            f"**{standing}:** {preset.published} Source: {preset.source}.  \n"
            f"**Assumed:** {preset.assumed}"
            + (f" {_ALSO}" if preset.delivers and offers(scenario, "min_flight_m") else "")
        )
