"""The operations that Skyhaul plans: each `ModeName` is a folder here, which defines `MODE`."""

from importlib import import_module
from typing import get_args

from planner.model.scenario import ModeName, Scenario
from planner.modes.mode import Mode

MODES: dict[str, Mode] = {
    name: import_module(f"planner.modes.{name}").MODE for name in get_args(ModeName)
}


def mode_of(scenario: Scenario) -> Mode:
    return MODES[scenario.mode]
