"""What a plan must satisfy by itself, for a re-plan to build on it.

Its scenario has been edited since, so the full check can't be used. A re-plan of trucks also needs
the names of sites and drones, which the full check lets a plan leave out.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise

from planner.check.form import ActivityTypes
from planner.check.geometry import SLACK_MIN, Geometry, differs
from planner.check.violation import Violation
from planner.model import Activity, Plan, Vehicle

_IDLE = "(?:wait |delay )"
_FLIGHT = f"{_IDLE}*(?:fly {_IDLE}*)*"
_SORTIES = re.compile(f"(?:{_IDLE}|charge |launch (?:{_FLIGHT}serve )+{_FLIGHT}recover )*")


def incoherences(geometry: Geometry, plan: Plan, types: ActivityTypes) -> Iterator[Violation]:
    trucks = {it.id: it for it in plan.vehicles if it.kind == "truck"}
    for name, count in Counter(it.id for it in plan.vehicles).items():
        if count > 1:
            yield Violation("fleet", f"{count} vehicles have this id.", name)
    serves = Counter(it.job for own in plan.vehicles for it in own.activities if it.type == "serve")
    for job, count in serves.items():
        if job is None:
            yield Violation("form", "A serve must name its job.")
        elif count > 1:
            yield Violation("coverage", f"{job} is served more than once.")
    for vehicle in plan.vehicles:
        if vehicle.truck is not None and (vehicle.id in trucks or vehicle.truck not in trucks):
            yield Violation("fleet", f'It can\'t ride on "{vehicle.truck}".', vehicle.id)
        yield from _activities(vehicle, types)
        yield from _jumps(geometry, vehicle)
        yield from _jobs(vehicle)
        yield from _sites(vehicle) if "truck" in types else ()
    for truck in trucks.values():
        yield from _handovers(truck, [it for it in plan.vehicles if it.truck == truck.id])


def _activities(vehicle: Vehicle, types: ActivityTypes) -> Iterator[Violation]:
    for it in vehicle.activities:
        if it.type not in types.get(vehicle.kind, ()):
            yield Violation("form", f'A {vehicle.kind} has no "{it.type}".', vehicle.id, it.start)
        if it.type == "fly" and it.minutes > SLACK_MIN and len(set(it.path)) == 1:
            yield Violation("flight_time", "The flight goes nowhere.", vehicle.id, it.start)
    times = [0.0, *(time for it in vehicle.activities for time in (it.start, it.end))]
    for earlier, later in pairwise(times):
        if later < earlier - SLACK_MIN:
            yield Violation("order", "Its time runs backwards.", vehicle.id, later)
    sequence = "".join(f"{it.type} " for it in vehicle.activities)
    if vehicle.kind == "drone" and "truck" in types and not _SORTIES.fullmatch(sequence):
        yield Violation("sortie", "A sortie lacks its launch, serve or recovery.", vehicle.id)


def _jumps(geometry: Geometry, vehicle: Vehicle) -> Iterator[Violation]:
    for before, it in pairwise(vehicle.activities):
        is_joined = it.type in ("drive", "fly", "load", "serve", "recover")
        if is_joined and before.path[-1] != it.path[0]:
            gap_m = math.dist(*geometry.to_xy([before.path[-1], it.path[0]]))
            if not gap_m <= 2 * geometry.slack_m:  # An edit may have moved the plane's centre.
                message = f"The {it.type} doesn't start where the {before.type} ended."
                yield Violation("continuity", message, vehicle.id, it.start)


def _jobs(vehicle: Vehicle) -> Iterator[Violation]:
    next_job = None
    for it in reversed(vehicle.activities):
        next_job = it.job if it.type == "serve" else next_job
        if it.type in ("fly", "load") and it.job not in (None, next_job):
            message = f"The {it.type} names {it.job}, which it doesn't serve next."
            yield Violation("sortie", message, vehicle.id, it.start)


def _sites(vehicle: Vehicle) -> Iterator[Violation]:
    """Beside trucks, an activity with no site is taken to be at a halt along a leg."""
    last_drive = next((it for it in reversed(vehicle.activities) if it.type == "drive"), None)
    is_at_site = vehicle.truck is None
    for it in vehicle.activities:
        is_at_site = it.site is not None if it.type == "drive" else is_at_site
        needs_site = it is last_drive or (is_at_site and it.type == "recover")
        if (needs_site and it.site is None) or (it.type == "serve" and it.site != it.job):
            yield Violation("place", f"The {it.type} must name its site.", vehicle.id, it.start)


def _handovers(truck: Vehicle, drones: list[Vehicle]) -> Iterator[Violation]:
    def starts(activities: Iterable[Activity], kind: str) -> list[float]:
        return [it.start for it in activities if it.type == kind]

    for drone in drones:
        named = [it for it in truck.activities if it.drone == drone.id]
        for kind in ("launch", "recover"):
            own, trucks = starts(drone.activities, kind), starts(named, kind)
            if len(own) != len(trucks) or any(map(differs, own, trucks)):
                message = f"Its {kind} times are not those that {truck.id} lists for it."
                yield Violation("handover", message, drone.id)
    names = {drone.id for drone in drones}
    for it in truck.activities:
        if it.type in ("launch", "recover") and it.drone not in names:
            message = f"The {it.type} names none of its drones."
            yield Violation("handover", message, truck.id, it.start)
