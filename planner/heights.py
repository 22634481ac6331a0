"""The height at which missions fly and ground risk is reckoned."""

from planner.model import Scenario

DEFAULT_HEIGHT_M = 60.0


def flight_height_m(scenario: Scenario) -> float:
    return scenario.cruise_height_m or DEFAULT_HEIGHT_M
