"""The rules that belong to `fixed_route` alone."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from planner.check import jobs
from planner.check.crews import Crew, check_crews, crews_of
from planner.check.geometry import SLACK_MIN, Geometry
from planner.check.operation import DRONE_ACTIVITIES, Operation
from planner.check.sorties import Sortie
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Plan, Site


class Stand(NamedTuple):
    """The truck's time at a stop: its `wait`, with any idling round it."""

    stop: Site
    arrives: float
    leaves: float


def check_mode(geometry: Geometry, plan: Plan, tracks: list[Track]) -> Iterator[Violation]:
    crews = crews_of(geometry, tracks)
    yield from check_crews(geometry, crews)
    standing_min = 0.0
    for crew in crews:
        stands: list[Stand] = []
        yield from _route(geometry, crew.truck, stands)
        yield from _sorties(geometry, crew, stands)
        standing_min += sum(stand.leaves - stand.arrives for stand in stands)
    yield from jobs.objective(plan, standing_min, standing_min, SLACK_MIN)


def _route(geometry: Geometry, truck: Track, stands: list[Stand]) -> Iterator[Violation]:
    """Follows the truck through the stops, and adds each one's stand to `stands`."""
    stops, steps = geometry.scenario.sites_of("stop"), truck.steps
    for index, step in enumerate(steps):
        due = stops[len(stands)] if len(stands) < len(stops) else geometry.sites[truck.depot]
        at_due = geometry.is_at(step.target, due.id)
        if step.type == "wait" and at_due and due.kind == "stop" and step.site != truck.depot:
            stands.append(_stand(due, steps, index))
        elif not at_due and (stands or not geometry.is_at(step.target, truck.depot)):
            message = f"The route goes on to {due.id}, with one wait at each stop."
            yield truck.broke("route", step, message)
            return
    if steps and len(stands) < len(stops):
        yield truck.broke("route", steps[-1], f"It never stands at {stops[len(stands)].id}.")


def _stand(stop: Site, steps: list[Step], index: int) -> Stand:
    wait = steps[index]
    arrives = steps[index - 1].end if index and steps[index - 1].type == "drive" else wait.start
    return Stand(stop, arrives, steps[index + 1].start if index + 1 < len(steps) else wait.end)


def _sorties(geometry: Geometry, crew: Crew, stands: list[Stand]) -> Iterator[Violation]:
    for drone, sorties in crew.sorties.items():
        free_from, charge_min = -math.inf, drone.type.drone.battery.charge_min
        for sortie in sorties:
            launch = sortie.launch
            if launch.start < free_from - SLACK_MIN:
                message = f"Its last sortie, rounded up, lasts until {geometry.clock(free_from)}."
                yield drone.broke("round_min", launch, message)
            elif launch.start < (full_at := free_from + charge_min) - SLACK_MIN:
                message = f"It is launched, but charges until {geometry.clock(full_at)}."
                yield drone.broke("charge", launch, message)
            free_from = _rounded_end(sortie, drone.type.drone.round_min)
            stand = _stand_of(geometry, sortie, stands)
            if stand is None:
                message = "The truck does not stand at a stop here from launch to recovery."
                yield drone.broke("handover", launch, message)
            elif stand.stop.no_launch:
                yield drone.broke("no_launch", launch, f"No drone may leave at {stand.stop.id}.")
            elif free_from > stand.leaves + SLACK_MIN:
                message = f"The truck leaves before the rounded end, {geometry.clock(free_from)}."
                yield drone.broke("round_min", launch, message)


def _rounded_end(sortie: Sortie, round_min: float) -> float:
    start, end = sortie.launch.start, sortie.recovery.end
    if round_min <= SLACK_MIN:
        return end
    return start + round_min * math.ceil((end - start - SLACK_MIN) / round_min)


def _stand_of(geometry: Geometry, sortie: Sortie, stands: list[Stand]) -> Stand | None:
    launch, recovery = sortie.launch, sortie.recovery
    begun = bisect_right(stands, launch.start + SLACK_MIN, key=lambda stand: stand.arrives)
    earlier = (stands[index] for index in reversed(range(begun)))
    fitting = [
        stand
        for stand in takewhile(lambda it: it.leaves >= recovery.end - SLACK_MIN, earlier)
        if all(geometry.is_at(step.origin, stand.stop.id) for step in (launch, recovery))
    ]
    # A sortie that takes no time fits each of several stops at one place.
    return min(fitting, key=lambda stand: stand.stop.no_launch, default=None)


OPERATION = Operation(
    check_mode, {"truck": {"drive", "wait"}, "drone": DRONE_ACTIVITIES}, depot_drones=False
)
