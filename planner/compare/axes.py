"""What a sweep can vary besides the counts, and how people write the values."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from planner.explain.edits import BATTERY_SIZES, battery_size
from planner.files.intake.values.numbers import parse_numbers
from planner.model import Drone, InputError, Scenario, VehicleType, resolve_fleet
from planner.model.groups import given_keys
from planner.model.messages import nearest
from planner.model.wind import MOST_WIND_KMH

Value = float | str

AXIS_NAMES = ("battery", "speed", "payload", "wind", "zones")


@dataclass(frozen=True)
class Axis:
    """Its values run from the hardest case to the easiest."""

    name: str
    unit: str
    values: tuple[Value, ...]
    own: Value | None = None
    """The scenario's own value."""
    group: str | None = None
    """The only group whose drones are changed."""

    @property
    def column(self) -> str:
        return f"{self.name}_{self.unit.lower().replace('/', '')}" if self.unit else self.name

    @property
    def label(self) -> str:
        return f"{self.name.capitalize()} ({self.unit})" if self.unit else "No-fly zones"

    def text(self, value: Value) -> str:
        return (
            f"zones {value}" if isinstance(value, str) else f"{self.name} {value:.10g} {self.unit}"
        )

    def apply(self, scenario: Scenario, value: Value) -> Scenario:
        if isinstance(value, str):
            return scenario if value == "on" else scenario.changed(zones=[])
        if self.name == "wind":
            from_deg = scenario.wind.from_deg if scenario.wind else 0.0
            return scenario.changed(wind={"speed_kmh": value, "from_deg": from_deg})
        types = _varied_types(scenario, self.group)
        return with_drone_keys(scenario, types, lambda drone: self._keys(drone, value))

    def _keys(self, drone: Drone, value: float) -> dict[str, Any]:
        if self.name != "battery":
            return {self.column: value}
        model = "endurance" if drone.battery.model == "unlimited" else drone.battery.model
        size = {"model": model, BATTERY_SIZES[model][0]: value}
        return {"battery": given_keys(drone.battery) | size}


def with_drone_keys(
    scenario: Scenario, types: Sequence[VehicleType], keys_for: Callable[[Drone], dict[str, Any]]
) -> Scenario:
    """Changes the drones of these groups; without a fleet, all."""
    if scenario.fleet is None:
        return scenario.changed(drone=given_keys(scenario.drone) | keys_for(scenario.drone))
    drones = {it.group: it.drone for it in types}
    groups = [
        given_keys(it) | {"drone": given_keys(it.drone) | keys_for(drones[it.id])}
        if it.id in drones
        else it
        for it in scenario.fleet
    ]
    return scenario.changed(fleet=groups)


def axis_for(
    scenario: Scenario, name: str, values: str | Sequence[float] = "", group: str | None = None
) -> Axis:
    """`values` is such as "20,30,45". Without any, those round the scenario's own are taken."""
    if name not in AXIS_NAMES:
        raise InputError.at(
            "",
            f'"{name[:40]}" can\'t be varied.{nearest(name, AXIS_NAMES)} '
            f"Choose from: {', '.join(AXIS_NAMES)}.",
        )
    if name == "zones":
        if values:
            raise InputError.at(name, "They are compared on and off. Give no values.")
        if not scenario.zones:
            raise InputError.at(name, "The scenario has no no-fly zones. Vary something else.")
        return Axis(name, "", ("on", "off"), "on")
    if name == "wind":
        own_kmh = scenario.wind.speed_kmh if scenario.wind else 0.0
        speeds = set(_numbers(name, values)) or {0.0, 15.0, 30.0, own_kmh}
        if max(speeds) > MOST_WIND_KMH:
            raise InputError.at(name, f"Give speeds of at most {MOST_WIND_KMH:,} km/h.")
        return Axis(name, "km/h", tuple(sorted(speeds, reverse=True)), own_kmh)
    drones = [it.drone for it in _varied_types(scenario, group)] or [scenario.drone]
    units = {BATTERY_SIZES[drone.battery.model][1] for drone in drones}
    if name == "battery" and len(units) > 1:
        message = f"The groups give theirs in {' and '.join(sorted(units))}."
        raise InputError.at(name, f"{message} Compare the drones of one group.")
    drone = max(drones, key=lambda drone: drone.count > 0)
    unit, own, usual = {
        "battery": (units.pop(), battery_size(drone.battery), 30.0),
        "speed": ("km/h", drone.speed_kmh, 60.0),
        "payload": ("kg", drone.payload_kg, 2.0),
    }[name]
    if not (numbers := set(_numbers(name, values))):
        middle = own or usual
        numbers = {float(f"{middle * 0.5:.3g}"), middle, float(f"{middle * 1.5:.3g}")}
    return Axis(name, unit, tuple(sorted(numbers)), own, group)


def _varied_types(scenario: Scenario, group: str | None) -> list[VehicleType]:
    return [it for it in resolve_fleet(scenario).types if group in (None, it.group)]


def _numbers(name: str, values: str | Sequence[float]) -> Sequence[float]:
    try:
        numbers = parse_numbers(values) if isinstance(values, str) else values
    except ValueError as error:
        raise InputError.at(name, f"{error} Several values are written as 20; 30; 45.") from None
    for number in numbers:
        if not 0 < number < math.inf and (name, number) != ("wind", 0):
            raise InputError.at(name, f"{number:g} is not a number above 0.")
    return numbers
