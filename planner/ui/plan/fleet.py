"""The fields of trucks, drones, batteries and prices."""

import functools
from typing import Any

import streamlit as st

from planner.compare.counts import Counted
from planner.explain.words import capital
from planner.geo.city import city_names, city_title
from planner.geo.city.shelf import stored_name
from planner.geo.servers import osrm_url
from planner.model import Drone, Rates, Scenario, Truck, VehicleType, limits
from planner.model.fleet import BATTERY_NEEDS, BATTERY_OPTIONS
from planner.model.optional_rules import declared_rules
from planner.modes import mode_of
from planner.ui.edits import fleet, groups
from planner.ui.edits.entries import Fields, find
from planner.ui.operations import offers, operation_of
from planner.ui.plan import fleet_list, presets
from planner.ui.plan.fleet_list import chosen_group
from planner.ui.plan.forms import Form, attempt
from planner.ui.plan.group_fields import group_form
from planner.ui.text import plain
from planner.ui.typed import read_numbers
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
_PRICES = {
    "truck": ("truck_per_day", "truck_per_km", "driver_per_hour"),
    "drone": ("drone_per_day", "drone_per_km", "drone_per_kwh"),
}
_MINUTES: dict[str, Any] = {"step": 0.5}


def _form(workspace: Workspace, part: groups.Part) -> Form:
    """Of the chosen group, if the scenario has a fleet."""
    scenario, group = workspace.scenario, chosen_group(workspace.scenario)
    nouns = {"drone": f"{mode_of(scenario).drone_noun}s"}
    return Form(
        workspace,
        f"{group}-{part}" if group else part,
        f"“{group}”" if group else f"the {nouns.get(part, part)}",
        dict(getattr(_vehicle(scenario), part)),
        lambda old, fields: groups.change_part(old, group, part, fields),
    )


def _vehicle(scenario: Scenario) -> Scenario | VehicleType:
    group = chosen_group(scenario)
    return scenario if group is None else groups.type_of(scenario, group)


def parts_of_chosen(scenario: Scenario) -> set[str]:
    """Which of "truck" and "drone" have fields to show."""
    vehicle = _vehicle(scenario)
    if isinstance(vehicle, Scenario):
        has_truck = mode_of(scenario).has_truck or scenario.truck.matrix_min
        return {"truck", "drone"} if has_truck else {"drone"}
    return {vehicle.kind, "drone"} if vehicle.drone.count else {vehicle.kind}


def _is_shown(form: Form, field: str, unset: object) -> bool:
    """A field that has no place in this operation still shows while set, to be cleared."""
    return offers(form.workspace.scenario, field) or form.values[field] != unset


def _show_optional_rules(form: Form, model: type[Truck | Drone]) -> None:
    for key, rule in declared_rules(model).items():
        default = model.model_fields[key].default
        if not (rule.label and _is_shown(form, key, default)):
            continue
        if default is None:
            form.number(key, rule.label, optional=True, placeholder="No limit", help=rule.hint)
        else:
            form.number(key, rule.label, step=50.0 if key.endswith("_m") else 0.5, help=rule.hint)


def show_main(workspace: Workspace) -> None:
    scenario, drone = workspace.scenario, _form(workspace, "drone")
    mode = mode_of(scenario)
    noun = capital(mode.drone_noun)
    if group_id := chosen_group(scenario):
        group = find(scenario.fleet or (), group_id)
        if group.kind == "truck":
            group_form(workspace, group).count("count", "Trucks", 0, limits.TRUCKS)
            drone.count("count", "Drones on each truck", 0, limits.DRONES)
        else:
            group_form(workspace, group).count("count", f"{noun}s", 0, limits.DRONES)
    elif scenario.fleet is None:
        drone.count("count", Counted(scenario, "drones").label, 0, limits.DRONES)
        if offers(scenario, "count") or (mode.has_truck and scenario.truck.count > 1):
            _form(workspace, "truck").count("count", "Trucks at each depot", 1, limits.TRUCKS)
    if "drone" in parts_of_chosen(scenario):
        no_speed = drone.values["speed_kmh"] is None
        drone.number(
            "speed_kmh", f"{noun} speed (km/h)", optional=no_speed, min_value=1.0, step=5.0
        )
        drone.number("payload_kg", "Payload (kg)", optional=True, placeholder="No limit")


def show_drone(workspace: Workspace) -> None:
    scenario, form = workspace.scenario, _form(workspace, "drone")
    operation, rides = operation_of(scenario), "truck" in parts_of_chosen(scenario)
    presets.show(workspace, chosen_group(scenario))
    if "launch_min" in operation.settings:
        place = "the truck" if rides else "the depot"
        form.number("launch_min", f"Launch from {place} (min)", **_MINUTES)
        form.number("recover_min", f"Recovery {'on' if rides else 'at'} {place} (min)", **_MINUTES)
    service = "Getting off (min)" if operation.jobs == "trips" else "Handing over a parcel (min)"
    form.number("service_min", service, **_MINUTES)
    form.number("takeoff_min", "Take-off (min)", **_MINUTES)
    form.number("landing_min", "Landing (min)", **_MINUTES)
    form.number("clearance_m", "Clearance round zones (m)", step=10.0)
    _show_heights(form)
    hint = "In a stronger wind it stays on the ground. The wind is set on the map."
    form.number(
        "max_wind_kmh", "Strongest wind (km/h)", optional=True, placeholder="No limit", help=hint
    )
    if "round_min" in operation.settings:
        form.number("round_min", "Round sorties up to (min)", help="0 is no rounding.", **_MINUTES)
    if _is_shown(form, "parcels", 1):
        hint = "Together they must fit the payload."
        form.count("parcels", "Most parcels on a sortie", 1, limits.PARCELS, help=hint)
    _show_optional_rules(form, Drone)
    if (rides or scenario.fleet is None) and _is_shown(form, "same_stop", True):
        form.switch("same_stop", "May return to where it was launched")
    if (rides or scenario.fleet is None) and _is_shown(form, "land_at_depot", False):
        hint = "If its truck is not back yet, it lands there instead of hovering."
        form.switch("land_at_depot", "May wait on the ground at the depot", help=hint)
    if not mode_of(scenario).has_truck:
        fleet_list.offer(workspace)


def _show_heights(form: Form) -> None:
    def read(text: str) -> list[float] | None:
        return sorted(set(read_numbers(text))) or None

    heights = "; ".join(f"{it:.10g}" for it in form.values["heights_m"] or ())
    hint = (
        "Each flight gets one of these. Airspace above the highest was left out at import, so "
        "import it again after raising them."
    )
    options = {"placeholder": "Such as 60; 80; 100", "help": hint}
    form.field(st.text_input, "heights_m", "Cruising heights (m)", heights, read, **options)
    hint = "Drones that come nearer get different heights. What that can't cure is listed."
    form.number(
        "separation_m", "Distance between drones (m)", optional=True, placeholder="Any", help=hint
    )


def show_battery(workspace: Workspace) -> None:
    battery, group = _vehicle(workspace.scenario).drone.battery, chosen_group(workspace.scenario)
    change = functools.partial(fleet.change_battery, group=group)
    key, subject = (f"{group}-battery", f"“{group}”") if group else ("battery", "the battery")
    form = Form(workspace, key, subject, dict(battery), change)
    form.choice("model", "Limited by", _BATTERY_MODELS, filter_mode=None)
    optional = BATTERY_OPTIONS.get(battery.model, ())
    for field in (*BATTERY_NEEDS[battery.model], *optional):
        if field == "loads":
            _show_loads(form)
        else:
            label, options = _BATTERY_FIELDS[field]
            form.number(field, label, optional=field in optional, **options)
    if battery.model != "unlimited":
        form.percent("reserve", "Reserve (%)", help="The share that is never spent.")
    form.number("charge_min", "Recharge or swap (min)", **_MINUTES)


def _show_loads(form: Form) -> None:
    """The table is taken whole, since a row that is half filled in is no battery yet."""
    rows = [dict(row) for row in form.values["loads"] or ()]
    columns = {"kg": "kg", "cruise_w": "Cruise W", "updown_wh": "Up and down Wh"}
    with st.form("loads", border=False):
        table = st.data_editor(
            rows,
            key=f"{form.key}-loads-{hash(form.values['loads'])}",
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
            attempt(form.workspace, lambda old: form.change(old, loads), "Changed the battery")
            st.rerun()


def show_truck(workspace: Workspace) -> None:
    scenario, form = workspace.scenario, _form(workspace, "truck")
    truck, settings = _vehicle(scenario).truck, operation_of(scenario).settings
    city = stored_name(truck.city or "") or truck.city
    way = {"way": f"roads {city}" if truck.travel == "roads" else truck.travel}
    Form(workspace, "travel", "the truck", way, _set_way).choice(
        "way",
        "All trucks drive on" if scenario.fleet else "Drives on",
        _ways(scenario),
        help="The Cities page adds the streets of others.",
    )
    if truck.travel in ("roads", "osrm"):
        form.number("speed_kmh", "Top speed (km/h)", optional=True, placeholder="As signposted")
    elif truck.travel != "matrix":
        no_speed = truck.speed_kmh is None
        form.number("speed_kmh", "Speed (km/h)", optional=no_speed, min_value=1.0, step=5.0)
    form.number("capacity_kg", "Capacity (kg)", optional=True, placeholder="No limit")
    _show_optional_rules(form, Truck)
    if "service_min" in settings:
        form.number("service_min", "Delivering a parcel (min)", **_MINUTES)
    if "halts_per_leg" in settings and truck.travel != "matrix":
        hint = "Places along each drive where the truck may halt to launch or recover a drone."
        form.count("halts_per_leg", "Halts between two places", 0, 3, help=hint)
        if truck.halts_per_leg:
            form.number("halt_min", "Each such halt costs (min)", **_MINUTES)
    if "revisit" in settings:
        form.switch("revisit", "May come back to a place")
    fleet_list.offer(workspace)


def show_rates(workspace: Workspace) -> None:
    scenario, form = workspace.scenario, _form(workspace, "rates")
    parts = parts_of_chosen(scenario)
    fields = [field for part in ("truck", "drone") if part in parts for field in _PRICES[part]]
    if any(site.late_min for site in scenario.sites):
        fields.append("late_per_min")
    for field in fields:
        about = Rates.model_fields[field]
        step = 1.0 if field.endswith(("_day", "_hour")) else 0.05
        form.number(field, about.title or field, step=step, help=about.description)
    currency = f"In {plain(scenario.rates.currency)}. " if scenario.rates.currency else ""
    st.caption(f"{currency}*Money and carbon*, under the map, shows where the money goes.")


def _ways(scenario: Scenario) -> dict[str, str]:
    ways: dict[str, str] = {}
    if scenario.coordinates == "wgs84":
        ways |= {f"roads {city}": f"Streets of {city_title(city)}" for city in city_names()}
    if scenario.truck.travel == "osrm" or (scenario.coordinates == "wgs84" and osrm_url()):
        ways["osrm"] = "Streets of the routing server"
    ways |= {"manhattan": "A street grid", "euclidean": "Straight lines"}
    return ways | ({"matrix": "The file's driving times"} if scenario.truck.matrix_min else {})


def _set_way(scenario: Scenario, changes: Fields) -> Scenario:
    travel, _, city = changes["way"].partition(" ")
    return fleet.set_travel(scenario, travel, city or None)
