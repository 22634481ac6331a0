"""Reads an earlier plan as steps, though the sites or the fleet have changed since."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from planner.model import Activity, Plan, Point, Vehicle
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.halts import Leg
from planner.modes.truck_drone.steps import DROP, LAUNCH, RECOVER, RELOAD, SERVE, Steps, as_steps
from planner.modes.truck_drone.tables import NONE

SAME_PLACE_M = 1.0

Row = tuple[int, int, int, int]


def legs_of(day: Day, plan: Plan) -> set[Leg]:
    """The legs of the plan whose two sites still exist."""
    places = {site.id: place for place, site in enumerate(day.sites)}
    legs = set()
    for truck in plan.vehicles:
        origin = places.get(truck.depot)
        for activity in truck.activities:
            if activity.type == "drive" and activity.site is not None:
                target = places.get(activity.site)
                if origin is not None and target is not None:
                    legs.add((origin, target))
                origin = target
    return legs


def routed_vehicles(plan: Plan) -> list[Vehicle]:
    """The trucks and the depot drones."""
    return [it for it in plan.vehicles if it.kind == "truck" or (it.group and it.truck is None)]


def steps_from(day: Day, plan: Plan) -> Steps:
    """What of the plan still has its sites. Loading the steps drops what else no longer holds."""
    reader = _Reader(day, plan)
    routes = sorted(_successors(day, plan).items())
    return as_steps(row for truck, vehicle in routes for row in reader.rows(truck, vehicle))


def _successors(day: Day, plan: Plan) -> dict[int, Vehicle]:
    """A route goes to its own vehicle, or else to another of its group, or else of its depot."""

    def likeness(name: str, group: str | None, depot: str, kind: str) -> list[object]:
        return [(name, group) if group else None, (group, depot, kind), (depot, kind)]

    present = [
        likeness(it.id, it.type.group, it.type.depot.id, it.type.kind) for it in day.fleet.vehicles
    ]
    waiting = routed_vehicles(plan)
    successors: dict[int, Vehicle] = {}
    for degree in range(3):
        free: dict[object, list[int]] = {}
        for truck in sorted(set(range(len(present))) - successors.keys(), reverse=True):
            free.setdefault(present[truck][degree], []).append(truck)
        earlier, waiting = waiting, []
        for vehicle in earlier:
            key = likeness(vehicle.id, vehicle.group, vehicle.depot, vehicle.kind)[degree]
            if key is not None and free.get(key):
                successors[free[key].pop()] = vehicle
            else:
                waiting.append(vehicle)
    return successors


class _Reader:
    def __init__(self, day: Day, plan: Plan) -> None:
        self._day = day
        self._places = {site.id: place for place, site in enumerate(day.sites)}
        self._taken: set[int] = set()
        self._sorties = {it.id: _serves_by_sortie(it) for it in plan.vehicles if it.kind == "drone"}

    def rows(self, truck: int, vehicle: Vehicle) -> Iterator[Row]:
        rows: dict[int, list[Row]] = {}
        aloft: dict[str, tuple[int, list[Activity], int]] = {}
        activities, depot = vehicle.activities, int(self._day.instance.trucks["depot"][truck])
        for index, activity in enumerate(activities):
            drone = activity.drone or vehicle.id
            if activity.type == "serve" and vehicle.kind == "truck":
                rows[index] = [(truck, SERVE, job, job) for job in self._jobs([activity])]
            elif activity.type == "reload":
                rows[index] = [(truck, RELOAD, NONE, depot)]
            elif activity.type == "launch":
                serves = next(self._sorties.get(drone, iter(())), [])
                if (place := self._meeting_place(truck, activities, index)) is not None:
                    aloft[drone] = index, serves, place
            elif activity.type == "recover" and drone in aloft:
                launched, serves, origin = aloft.pop(drone)
                place = self._meeting_place(truck, activities, index)
                if place is not None and (jobs := self._jobs(serves)):
                    drops = [(truck, DROP, job, job) for job in jobs[1:]]
                    rows[launched] = [(truck, LAUNCH, jobs[0], origin), *drops]
                    rows[index] = [(truck, RECOVER, jobs[0], place)]
        return itertools.chain.from_iterable(rows[index] for index in sorted(rows))

    def _jobs(self, serves: list[Activity]) -> list[int]:
        """Those that are still where they were served."""
        jobs = []
        for serve in serves:
            job = self._places.get(serve.job or "", len(self._day.sites))
            is_free = job < len(self._day.customers) and job not in self._taken
            if is_free and self._is_at(serve.path[0], self._day.sites[job].point):
                self._taken.add(job)
                jobs.append(job)
        return jobs

    def _meeting_place(
        self, truck: int, activities: tuple[Activity, ...], index: int
    ) -> int | None:
        day, handover, record = self._day, activities[index], self._day.instance.trucks[truck]
        tables, points = day.instance.tables[record.type], day.geographies[record.type].points
        candidates = [self._places.get(handover.site or "")]
        if handover.site is None:
            origin = self._next_site(activities[index::-1], int(record.depot))
            target = self._next_site(activities[index:], int(record.end))
            candidates = [origin]
            if tables.rules.halts_per_leg and origin is not None and target is not None:
                first = int(tables.first_halt[origin, target])
                candidates += range(first, first + tables.rules.halts_per_leg) if first > 0 else []
        for place in candidates:
            if place is None or not tables.places["can_launch"][place]:
                continue
            # A moved depot keeps its sorties; a moved customer is planned anew, and loses them.
            if place in (record.depot, record.end) or (
                not tables.places["is_depot"][place]
                and self._is_at(handover.path[0], points[place])
            ):
                return place
        return None

    def _next_site(self, activities: tuple[Activity, ...], depot: int) -> int | None:
        arrivals = (a.site for a in activities if a.type == "drive" and a.site is not None)
        return self._places.get(next(arrivals, self._day.sites[depot].id))

    def _is_at(self, point: Point, other: Point) -> bool:
        if point == other:
            return True
        xy = self._day.projection.to_xy([point, other])
        return bool(np.isfinite(xy).all()) and math.dist(*xy) <= SAME_PLACE_M


def _serves_by_sortie(drone: Vehicle) -> Iterator[list[Activity]]:
    sorties: list[list[Activity]] = []
    for activity in drone.activities:
        if activity.type == "launch":
            sorties.append([])
        elif activity.type == "serve" and sorties:
            sorties[-1].append(activity)
    return iter(sorties)
