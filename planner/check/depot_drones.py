"""Drones that serve customers from a depot, with no truck."""

from collections.abc import Iterator, Mapping

from planner.check import duty, orders, zones
from planner.check.geometry import Geometry
from planner.check.sorties import Sortie, check_drone, in_the_air
from planner.check.tracks import Track
from planner.check.violation import Violation


def check_all(geometry: Geometry, days: Mapping[Track, list[Sortie]]) -> Iterator[Violation]:
    aloft = []
    for drone, sorties in days.items():
        yield from check_drone(geometry, drone, sorties)
        yield from duty.hours(geometry, drone)
        yield from orders.services(geometry, drone)
        for sortie in sorties:
            yield from orders.ready(geometry, drone, sortie.launch, sortie.customers(geometry))
        for step in drone.of_type("launch", "recover"):
            if not geometry.is_at(step.origin, drone.depot):
                message = f"The {step.type} is not at its depot, {drone.depot}."
                yield drone.broke("launch_place", step, message)
        aloft += in_the_air(drone, sorties)
    yield from zones.keep_out(geometry, aloft)
