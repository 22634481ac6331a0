"""The fields of trucks, drones and batteries."""

from typing import Any

import streamlit as st

from planner.explain.words import capital
from planner.geo.city import city_names
from planner.geo.servers import osrm_url
from planner.model import Scenario, limits
from planner.model.fleet import BATTERY_NEEDS, BATTERY_OPTIONS
from planner.modes import mode_of
from planner.ui.edits import fleet
from planner.ui.edits.entries import Fields
from planner.ui.operations import count_label, operation_of
from planner.ui.plan import presets
from planner.ui.plan.forms import Form, attempt
from planner.ui.workspace import Workspace

_BATTERY_MODELS = {
    "unlimited": "No limit",
    "endurance": "Minutes in the air",
    "range": "Kilometres of flight",
    "power": "Power by load",
    "measured": "Measured table",
}
_BATTERY_FIELDS: dict[str, tuple[str, dict[str, Any]]] = {
    "minutes": ("Lasts (min)", {"min_value": 0.1, "help": "Hovering counts."}),
    "km": ("Range when empty (km)", {"min_value": 0.1}),
    "full_load_factor": (
        "A full load divides it by",
        {"placeholder": "1"},
    ),
    "capacity_wh": ("Capacity (Wh)", {"min_value": 0.1, "step": 10.0}),
    "base_w": ("Power when empty (W)", {"step": 10.0}),
    "w_per_kg": ("More for each kg (W)", {"placeholder": "0"}),
    "hover_w": ("Hovering (W)", {"step": 10.0, "placeholder": "As in flight"}),
    "serve_w": ("Delivering (W)", {"placeholder": "As when hovering"}),
}
_MINUTES: dict[str, Any] = {"step": 0.5}


def _drone_form(workspace: Workspace) -> Form:
    scenario = workspace.scenario
    subject = f"the {mode_of(scenario).drone_noun}s"
    return Form(workspace, "drone", subject, dict(scenario.drone), fleet.change_drone)


def _truck_form(workspace: Workspace) -> Form:
    return Form(workspace, "truck", "the truck", dict(workspace.scenario.truck), fleet.change_truck)


def show_main(workspace: Workspace) -> None:
    scenario, drone = workspace.scenario, _drone_form(workspace)
    mode = mode_of(scenario)
    noun = capital(mode.drone_noun)
    drone.count("count", count_label(scenario, mode.drone_noun), 0, limits.DRONES)
    if "count" in operation_of(scenario).settings or (mode.has_truck and scenario.truck.count > 1):
        _truck_form(workspace).count("count", "Trucks at each depot", 1, limits.TRUCKS)
    no_speed = scenario.drone.speed_kmh is None
    drone.number("speed_kmh", f"{noun} speed (km/h)", optional=no_speed, min_value=1.0, step=5.0)
    drone.number("payload_kg", "Payload (kg)", optional=True, placeholder="No limit")


def show_drone(workspace: Workspace) -> None:
    scenario, form = workspace.scenario, _drone_form(workspace)
    operation = operation_of(scenario)
    presets.show(workspace)
    if "launch_min" in operation.settings:
        form.number("launch_min", "Launch from the truck (min)", **_MINUTES)
        form.number("recover_min", "Recovery on the truck (min)", **_MINUTES)
    service = "Getting off (min)" if operation.jobs == "trips" else "Handing over a parcel (min)"
    form.number("service_min", service, **_MINUTES)
    form.number("takeoff_min", "Take-off (min)", **_MINUTES)
    form.number("landing_min", "Landing (min)", **_MINUTES)
    form.number("clearance_m", "Clearance round zones (m)", step=10.0)
    if "round_min" in operation.settings:
        form.number("round_min", "Round sorties up to (min)", help="0 is no rounding.", **_MINUTES)
    if "same_stop" in operation.settings or not scenario.drone.same_stop:
        form.switch("same_stop", "May return to where it was launched")


def show_battery(workspace: Workspace) -> None:
    battery = workspace.scenario.drone.battery
    form = Form(workspace, "battery", "the battery", dict(battery), fleet.change_battery)
    form.choice("model", "Limited by", _BATTERY_MODELS, filter_mode=None)
    optional = BATTERY_OPTIONS.get(battery.model, ())
    for field in (*BATTERY_NEEDS[battery.model], *optional):
        if field == "loads":
            _show_loads(workspace)
        else:
            label, options = _BATTERY_FIELDS[field]
            form.number(field, label, optional=field in optional, **options)
    if battery.model != "unlimited":
        form.percent("reserve", "Reserve (%)", help="The share that is never spent.")
    form.number("charge_min", "Recharge or swap (min)", **_MINUTES)


def _show_loads(workspace: Workspace) -> None:
    """The table is taken whole, since a row that is half filled in is no battery yet."""
    rows = [dict(row) for row in workspace.scenario.drone.battery.loads or ()]
    columns = {"kg": "kg", "cruise_w": "Cruise W", "updown_wh": "Up and down Wh"}
    with st.form("loads", border=False):
        table = st.data_editor(
            rows,
            key=f"loads-{hash(workspace.scenario.drone.battery.loads)}",
            num_rows="dynamic",
            hide_index=True,
            column_config={
                field: st.column_config.NumberColumn(label, min_value=0.0, default=0.0)
                for field, label in columns.items()
            },
        )
        if st.form_submit_button("Use this table", width="stretch"):
            loads = {
                "loads": [{field: row.get(field) or 0.0 for field in columns} for row in table]
            }
            attempt(workspace, lambda old: fleet.change_battery(old, loads), "Changed the battery")
            st.rerun()


def show_truck(workspace: Workspace) -> None:
    scenario, form = workspace.scenario, _truck_form(workspace)
    truck, settings = scenario.truck, operation_of(scenario).settings
    way = {"way": f"roads {truck.city}" if truck.travel == "roads" else truck.travel}
    Form(workspace, "travel", "the truck", way, _set_way).choice(
        "way", "Drives on", _ways(scenario), help="The Cities page adds the streets of others."
    )
    if truck.travel in ("roads", "osrm"):
        form.number("speed_kmh", "Top speed (km/h)", optional=True, placeholder="As signposted")
    elif truck.travel != "matrix":
        no_speed = truck.speed_kmh is None
        form.number("speed_kmh", "Speed (km/h)", optional=no_speed, min_value=1.0, step=5.0)
    form.number("capacity_kg", "Capacity (kg)", optional=True, placeholder="No limit")
    if "service_min" in settings:
        form.number("service_min", "Delivering a parcel (min)", **_MINUTES)
    if "halts_per_leg" in settings and truck.travel != "matrix":
        hint = "Places along each drive where the truck may halt to launch or recover a drone."
        form.count("halts_per_leg", "Halts between two places", 0, 3, help=hint)
        if truck.halts_per_leg:
            form.number("halt_min", "Each such halt costs (min)", **_MINUTES)
    if "revisit" in settings:
        form.switch("revisit", "May come back to a place")


def _ways(scenario: Scenario) -> dict[str, str]:
    ways: dict[str, str] = {}
    if scenario.coordinates == "wgs84":
        ways |= {f"roads {city}": f"Streets of {city}" for city in city_names()}
    if scenario.truck.travel == "osrm" or (scenario.coordinates == "wgs84" and osrm_url()):
        ways["osrm"] = "Streets of the routing server"
    ways |= {"manhattan": "A street grid", "euclidean": "Straight lines"}
    return ways | ({"matrix": "The file's driving times"} if scenario.truck.matrix_min else {})


def _set_way(scenario: Scenario, changes: Fields) -> Scenario:
    travel, _, city = changes["way"].partition(" ")
    return fleet.set_travel(scenario, travel, city or None)
