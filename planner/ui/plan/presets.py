"""A few aircraft to start from. Each says which figures are published and which are assumed."""

from typing import Any, NamedTuple

import streamlit as st

from planner.model import Drone, Scenario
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


class Preset(NamedTuple):
    fields: dict[str, Any]
    published: str
    source: str
    """Markdown."""
    assumed: str
    second_hand: bool = False
    """Whether the source is not the maker or the author."""
    delivers: bool = True


_ASSUMED_HANDLING = {"launch_min": 1, "recover_min": 1, "service_min": 1}
_ASSUMED_CLIMB = {"takeoff_min": 0.5, "landing_min": 0.5}

PRESETS = {
    "Matternet M2": Preset(
        {"speed_kmh": 50, "payload_kg": 2, **_ASSUMED_HANDLING, **_ASSUMED_CLIMB}
        | {"battery": {"model": "range", "km": 20, "reserve": 0.15, "charge_min": 1}},
        "2 kg of payload and 20 km of range.",
        "[Flykit's description](https://blog.flykit.app/matternet-drone-delivery-end-to-end/)",
        "the speed, the reserve, all times, and that the load does not shorten the range.",
        second_hand=True,
    ),
    "DJI FlyCart 30": Preset(
        {"speed_kmh": 54, "payload_kg": 30, **_ASSUMED_HANDLING, **_ASSUMED_CLIMB}
        | {
            "battery": {"model": "range", "km": 28, "full_load_factor": 1.75}
            | {"reserve": 0.15, "charge_min": 2}
        },
        "30 kg of payload, carried 16 km.",
        "[The Register, 22 August 2023]"
        "(https://forums.theregister.com/forum/all/2023/08/22/dji_flykart_30_cargo_drone/)",
        "the speed, the range when empty, the reserve and all times.",
        second_hand=True,
    ),
    "Fast research drone": Preset(
        {"speed_kmh": 112.7, "payload_kg": 2.27, "takeoff_min": 0.05, "landing_min": 0.11}
        | {"launch_min": 1, "recover_min": 0.5, "service_min": 1}
        | {"battery": {"model": "endurance", "minutes": 12, "reserve": 0.15, "charge_min": 1}},
        "the speed, the payload and all times; take-off and landing are for a height of 50 m.",
        "[Murray and Raj's vehicle 102](https://github.com/optimatorlab/mFSTSP)",
        "12 minutes in the air, in place of their energy model, the reserve and the swap.",
    ),
    "Research air taxi": Preset(
        {"speed_kmh": 50, "payload_kg": None, "takeoff_min": 5, "landing_min": 5}
        | {"launch_min": 0, "recover_min": 0, "service_min": 0}
        | {"battery": {"model": "endurance", "minutes": 150, "reserve": 0.05, "charge_min": 60}},
        "the speed, the battery, its reserve and recharging, take-off and landing.",
        "Tangpattanakul and Quenel, *Optimal Scheduling for Flying Taxi Operation*, table 1",
        "no limit on the payload, and no time to get on or off.",
        delivers=False,
    ),
}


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
