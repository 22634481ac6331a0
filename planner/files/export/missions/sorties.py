"""A drone's day as sorties, and each sortie as the flights that an autopilot flies."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from planner.files.export import records
from planner.model import Activity, Vehicle


class Flight(NamedTuple):
    number: int
    """Its place among the drone's activities."""
    activity: Activity
    take_off: float
    """Before the activity starts, if the drone hovers after its launch."""
    landing: float
    """After the activity ends, if the drone hovers until its recovery."""
    height_m: float


def sorties_of(drone: Vehicle, height_of: Callable[[Activity], float]) -> Iterator[list[Flight]]:
    """From a launch to its recovery or, with neither, from the depot back to it."""
    legs = {id(leg) for leg in records.legs(drone)}
    is_launched = False
    flights: list[Flight] = []
    for index, activity in enumerate(drone.activities):
        is_over = activity.type == "recover"
        is_launched |= activity.type == "launch"
        if id(activity) in legs:
            flights.append(_flight(drone.activities, index, height_of(activity)))
            is_back = activity.path[-1] == flights[0].activity.path[0]
            is_over = not is_launched and (activity.site == drone.depot or is_back)
        if is_over and flights:
            yield flights
            flights = []
    if flights:
        yield flights


def _flight(activities: Sequence[Activity], index: int, height_m: float) -> Flight:
    flight = activities[index]
    launch = _beyond_hovering(activities, range(index - 1, -1, -1))
    recovery = _beyond_hovering(activities, range(index + 1, len(activities)))
    return Flight(
        index,
        flight,
        launch.end if launch and launch.type == "launch" else flight.start,
        recovery.start if recovery and recovery.type == "recover" else flight.end,
        height_m,
    )


def _beyond_hovering(activities: Sequence[Activity], order: range) -> Activity | None:
    steps = (activities[index] for index in order)
    return next((step for step in steps if step.type != "wait" or step.on_ground), None)
