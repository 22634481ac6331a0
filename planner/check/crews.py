"""A truck with its drones: the rules that both operations with trucks share."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from planner.check import driving, duty, motion, orders, trips, zones
from planner.check.geometry import SLACK_MIN, Geometry, differs
from planner.check.sorties import Sortie, check_drone, in_the_air, sorties_of
from planner.check.stays import Stay, stays_of
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.check.ways import Ways


@dataclass(slots=True)
class Crew:
    truck: Track
    ways: Ways
    stays: list[Stay]
    sorties: dict[Track, list[Sortie]]
    """For each of its drones."""
    twins: dict[Step, Step]
    """From each launch and recovery in a drone's list to the matching one in the truck's."""


def crews_of(geometry: Geometry, tracks: list[Track]) -> list[Crew]:
    sorties: dict[str | None, dict[Track, list[Sortie]]] = defaultdict(dict)
    trucks = [track for track in tracks if track.kind == "truck"]
    delays = {truck.id: truck.of_type("delay") for truck in trucks}
    for track in tracks:
        if track.is_carried:
            sorties[track.truck][track] = sorties_of(track, delays[str(track.truck)])
    ways = {speed: Ways(geometry, speed) for speed in {it.type.truck.speed_kmh for it in trucks}}
    return [
        Crew(
            truck,
            ways[truck.type.truck.speed_kmh],
            stays_of(geometry, truck),
            sorties[truck.id],
            _twins(geometry, truck, sorties[truck.id]),
        )
        for truck in trucks
    ]


def _twins(geometry: Geometry, truck: Track, drones: Iterable[Track]) -> dict[Step, Step]:
    unmatched = sorted(truck.of_type("launch", "recover"), key=lambda step: step.start)
    return {
        step: twin
        for drone in drones
        for step in drone.of_type("launch", "recover")
        if (twin := _take_twin(geometry, unmatched, drone, step)) is not None
    }


def _take_twin(geometry: Geometry, steps: list[Step], drone: Track, step: Step) -> Step | None:
    first = bisect_left(steps, step.start - SLACK_MIN, key=lambda other: other.start)
    for index in range(first, len(steps)):
        other = steps[index]
        if other.start > step.start + SLACK_MIN:
            break
        if (
            other.type == step.type
            and other.drone in (None, drone.id)
            and not differs(other.end, step.end)
            and geometry.same_place(other.origin, step.origin)
        ):
            return steps.pop(index)
    return None


def check_crews(geometry: Geometry, crews: list[Crew]) -> Iterator[Violation]:
    aloft = []
    for crew in crews:
        truck = crew.truck
        yield from motion.round_trip(geometry, truck)
        yield from driving.legs(geometry, crew.ways, truck, crew.stays)
        yield from duty.hours(geometry, truck)
        flown = [sortie for sorties in crew.sorties.values() for sortie in sorties]
        yield from trips.loads(geometry, truck, flown, crew.twins)
        for track in (truck, *crew.sorties):
            yield from orders.services(geometry, track)
        for drone, sorties in crew.sorties.items():
            yield from check_drone(geometry, drone, sorties)
            aloft += in_the_air(drone, sorties)
    yield from zones.keep_out(geometry, aloft)
