"""Follows a drone's battery through a finished plan."""

from collections.abc import Iterator
from typing import NamedTuple

from planner.model import Activity, Scenario, Vehicle, resolve_fleet
from planner.modes import mode_of
from planner.modes.battery_use import BatteryUse
from planner.modes.odometer import Odometer


class Draw(NamedTuple):
    """One activity of a drone. `used` and `left` are shares of a full battery."""

    activity: Activity
    load_kg: float
    """All that is aboard."""
    used: float
    left: float
    km: float


def draws(scenario: Scenario, drone: Vehicle) -> Iterator[Draw]:
    swaps_on_landing, left = mode_of(scenario).swaps_on_landing, 1.0
    model = resolve_fleet(scenario).type_of(drone).drone
    lengths = Odometer(scenario).km(drone)
    uses = BatteryUse(scenario).of(drone, model, lengths)
    for activity, (load_kg, used), km in zip(drone.activities, uses, lengths, strict=True):
        if activity.type in ("launch", "charge") or swaps_on_landing:
            left = 1.0
        left -= used
        yield Draw(activity, load_kg, used, left, km)
