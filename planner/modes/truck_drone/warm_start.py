"""Reads an earlier plan as steps, though the sites or the fleet have changed since."""

import bisect
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator

import numpy as np
from numpy.typing import NDArray

from planner.model import Activity, Plan, Vehicle
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.halts import Leg
from planner.modes.truck_drone.job_table import locks_of
from planner.modes.truck_drone.steps import (
    DROP,
    JOB,
    KIND,
    LAUNCH,
    PLACE,
    RECOVER,
    RELOAD,
    SERVE,
    TRUCK,
    Steps,
    as_steps,
)
from planner.modes.truck_drone.tables import ANY_TRUCK, NONE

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
    steps = as_steps(row for truck, vehicle in routes for row in reader.rows(truck, vehicle))
    left_out = {it.job for it in plan.unserved}  # Put back by force, they could push others out.
    for lock in locks_of(day.scenario):
        steps = _with_lock(day, steps, [job for job in lock if day.sites[job].id not in left_out])
    return steps


def owners(day: Day, plan: Plan) -> NDArray[np.int64]:
    """[job]: the truck that had it, or ANY_TRUCK for one that is new or has been moved."""
    trucks = {vehicle.id: truck for truck, vehicle in _successors(day, plan).items()}
    jobs = {customer.id: job for job, customer in enumerate(day.customers)}
    found = np.full(len(jobs), ANY_TRUCK, np.int64)
    for vehicle in plan.vehicles:
        for it in vehicle.activities:
            if it.type == "serve" and it.job in jobs and day.is_at(it.path[0], jobs[it.job]):
                found[jobs[it.job]] = trucks.get(vehicle.truck or vehicle.id, ANY_TRUCK)
    return found


def without_meetings(day: Day, steps: Steps, places: Collection[int]) -> Steps:
    """Without the sorties that leave or land at customers whom their truck no longer serves."""
    if not places:
        return steps
    meets = np.isin(steps[:, KIND], (LAUNCH, RECOVER)) & np.isin(steps[:, PLACE], list(places))
    return _without_sorties(steps, steps[meets & ~day.instance.jobs["aloft"][steps[:, JOB]], JOB])


def _without_sorties(steps: Steps, first_jobs: NDArray[np.int32]) -> Steps:
    is_drop = steps[:, KIND] == DROP
    heads = steps[np.maximum.accumulate(np.where(is_drop, 0, np.arange(len(steps))))]
    return steps[~(np.isin(heads[:, KIND], (LAUNCH, RECOVER)) & np.isin(heads[:, JOB], first_jobs))]


def _with_lock(day: Day, steps: Steps, lock: list[int]) -> Steps:
    """The longest part of the lock that is in order stays, and its other jobs move there."""
    jobs, rows = day.instance.jobs, steps.tolist()
    ranks = {job: rank for rank, job in enumerate(lock) if jobs["by_truck"][job]}
    anchors: list[int] = []
    serves = [index for index, row in enumerate(rows) if row[KIND] == SERVE]
    for (truck, is_locked), run in itertools.groupby(
        serves, lambda index: (rows[index][TRUCK], rows[index][JOB] in ranks)
    ):
        indices = {ranks.get(rows[index][JOB], NONE): index for index in run}
        if is_locked and jobs["truck"][rows[indices[max(indices)]][JOB]] in (ANY_TRUCK, truck):
            anchors = max(anchors, [indices[rank] for rank in _rising(list(indices))], key=len)
    moving = ranks.keys() - {rows[index][JOB] for index in anchors}
    if not moving or not anchors:
        return steps
    truck, added = rows[anchors[0]][TRUCK], defaultdict(list)
    anchored = [ranks[rows[index][JOB]] for index in anchors]
    for job in sorted(moving, key=ranks.__getitem__):
        before = bisect.bisect(anchored, ranks[job])
        gap = (
            _end_of_stop(rows, anchors[before - 1], 1)
            if before
            else _end_of_stop(rows, anchors[0], -1) - 1
        )
        added[gap].append([truck, SERVE, job, job])
    flown, arranged, head = set(), added[-1], NONE
    for index, row in enumerate(rows):
        head = row[JOB] if row[KIND] == LAUNCH else head
        if row[KIND] in (LAUNCH, DROP) and row[JOB] in moving:
            flown.add(head)
        arranged += [row] * (row[KIND] != SERVE or row[JOB] not in moving) + added[index]
    steps = _without_sorties(np.array(arranged, np.int32), np.array(list(flown), np.int32))
    return without_meetings(day, steps, moving)


def _end_of_stop(rows: list[list[int]], serve: int, direction: int) -> int:
    """The last row, going that way, of the launches and recoveries round a serve."""
    index = end = serve
    while (
        0 <= (index := index + direction) < len(rows) and rows[index][TRUCK] == rows[serve][TRUCK]
    ):
        kind, is_here = rows[index][KIND], rows[index][PLACE] == rows[serve][PLACE]
        if kind == SERVE or (kind != DROP and not is_here):
            break
        end = index if kind != DROP or direction > 0 else end
    return end


def _rising(numbers: list[int]) -> list[int]:
    """The longest rising subsequence."""
    best: list[list[int]] = []
    for number in numbers:
        length = bisect.bisect(best, number, key=lambda chain: chain[-1])
        best[length : length + 1] = [[*(best[length - 1] if length else ()), number]]
    return best[-1]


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
        out = self._day.start.crews[truck].aloft if self._day.start else {}
        under_way = {drone: job for job, (drone, _) in out.items()}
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
            elif activity.type == "recover" and drone in under_way:
                rows[index] = [
                    (truck, RECOVER, under_way.pop(drone), self._places[str(activity.site)])
                ]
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
            if is_free and self._day.is_at(serve.path[0], job):
                self._taken.add(job)
                jobs.append(job)
        return jobs

    def _meeting_place(
        self, truck: int, activities: tuple[Activity, ...], index: int
    ) -> int | None:
        day, handover, record = self._day, activities[index], self._day.instance.trucks[truck]
        tables = day.instance.tables[record.type]
        candidates = [self._places.get(handover.site or "")]
        if handover.site is None:
            origin = self._next_site(activities[index::-1], int(record.start))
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
                and day.is_at(handover.path[0], place, record.type)
            ):
                return place
        return None

    def _next_site(self, activities: tuple[Activity, ...], depot: int) -> int | None:
        arrivals = (a.site for a in activities if a.type == "drive" and a.site is not None)
        return self._places.get(next(arrivals, self._day.sites[depot].id))


def _serves_by_sortie(drone: Vehicle) -> Iterator[list[Activity]]:
    sorties: list[list[Activity]] = []
    for activity in drone.activities:
        if activity.type == "launch":
            sorties.append([])
        elif activity.type == "serve" and sorties:
            sorties[-1].append(activity)
    return iter(sorties)
