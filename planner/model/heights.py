"""The heights at which drones cruise."""

from planner.model.fleet import Drone
from planner.model.plan import Activity
from planner.model.scenario import Scenario
from planner.model.vehicles import resolve_fleet

DEFAULT_HEIGHT_M = 60.0


def heights_of(scenario: Scenario, drone: Drone) -> tuple[float, ...]:
    """From the lowest up. Without `heights_m` there is only the day's cruising height."""
    return tuple(sorted(set(drone.heights_m or [scenario.cruise_height_m or DEFAULT_HEIGHT_M])))


def flight_height_m(scenario: Scenario, drone: Drone, flight: Activity) -> float:
    """Of a flight that passed the checker, which reads `height_m` only beside `heights_m`."""
    return (drone.heights_m and flight.height_m) or heights_of(scenario, drone)[0]


def highest_m(scenario: Scenario) -> float | None:
    """None if the scenario gives no height."""
    if not any(drone.heights_m for drone in _given_drones(scenario)):
        return scenario.cruise_height_m or None
    drones = [kind.drone for kind in resolve_fleet(scenario).types] or [scenario.drone]
    return max(scenario.cruise_height_m or 0.0, *(heights_of(scenario, it)[-1] for it in drones))


def keeps_drones_apart(scenario: Scenario) -> bool:
    return any(drone.heights_m or drone.separation_m for drone in _given_drones(scenario))


def _given_drones(scenario: Scenario) -> list[Drone]:
    return [scenario.drone, *(group.drone for group in scenario.fleet or () if group.drone)]
