"""Writes one scheduled route as the activities of a truck and its drones."""

import itertools
import math
from collections import deque
from collections.abc import Sequence
from typing import Any, NamedTuple

from planner.model import Activity, Point, Vehicle
from planner.model.plan import ActivityType
from planner.modes.truck_drone.day import CrewStart, Day
from planner.modes.truck_drone.search.sorties import time_sortie
from planner.modes.truck_drone.search.state import State
from planner.modes.truck_drone.steps import BREAK, LAUNCH, RECOVER, RELOAD, SERVE
from planner.modes.truck_drone.tables import EPSILON, NONE, VehicleTables


class _Step(NamedTuple):
    """A step in Python's own numbers, which are many times quicker to read."""

    kind: int
    job: int
    place: int
    time: float
    duration: float
    drive: float
    first_stop: int


class _ActivityWriter:
    """For one vehicle."""

    def __init__(self, day: Day, points: list[Point], settled: Sequence[Activity]) -> None:
        self._sites, self._points = day.sites, points
        self.activities = list(settled)

    def stay(self, kind: ActivityType, start: float, end: float, place: int, **more: Any) -> None:
        # A wait before the first activity would count as time on duty.
        if kind != "wait" or (end > start + EPSILON and self.activities):
            self.move(kind, start, end, [self._points[place]], place, **more)

    def move(
        self, kind: ActivityType, start: float, end: float, path: list[Point], to: int, **more: Any
    ) -> None:
        start = max(start, self.activities[-1].end) if self.activities else start
        site = self._sites[to].id if to < len(self._sites) else None
        last = self.activities[-1] if kind == "wait" and site else None
        goes_on = last and last.type == "wait" and last.on_ground == more.get("on_ground")
        if last and goes_on:  # A re-plan had cut it short.
            self.activities[-1] = last.model_copy(update={"end": float(end)})
            return
        self.activities.append(
            Activity(
                type=kind,
                start=float(start),
                end=float(max(start, end)),
                path=tuple(path),
                site=site,
                **more,
            )
        )


class CrewWriter:
    def __init__(self, day: Day, tables: VehicleTables, state: State, truck: int) -> None:
        self._day, self._tables, self._state, self._rules = day, tables, state, tables.rules
        self._vehicle = day.fleet.vehicles[truck]
        self._geography = day.geographies[day.instance.trucks["type"][truck]]
        self._points = self._geography.points
        drones = list(self._vehicle.drones)
        past = day.start and day.start.past
        self._now, self._since = (past.until, past.since) if past else (-math.inf, -math.inf)
        self._start = day.start.crews[truck] if day.start else CrewStart({}, drones, {}, [])
        self._truck, *writers = (
            _ActivityWriter(day, self._points, self._start.activities.get(name, ()))
            for name in (self._vehicle.id, *drones)
        )
        self._drones = dict(zip(drones, writers, strict=True))
        self._aboard = deque(self._start.drones_aboard)
        self._aloft: dict[int, tuple[str, _Step]] = {}
        ids = state.order[truck, : state.routes["length"][truck]]
        columns = (state.steps[field][ids].tolist() for field in _Step._fields)
        steps = [_Step(*fields) for fields in zip(*columns, strict=True)]
        for before, step in itertools.pairwise(steps if len(steps) > 2 else ()):
            self._truck.stay("wait", self._drive(before, step), step.time, step.place)
            self._do(step)

    def _written(self, writer: _ActivityWriter) -> tuple[Activity, ...]:
        """A vehicle that has finished, or never starts, is not delayed."""
        work = list(writer.activities)
        while work and work[-1].type == "delay" and work[-1].start >= self._since:
            work.pop()
        delays = writer.activities[len(work) :]
        was_at_work = work and delays and self._since < delays[0].start <= work[-1].end
        return tuple(writer.activities if was_at_work else work)

    def vehicles(self) -> list[Vehicle]:
        name, kind = self._vehicle.id, self._vehicle.type
        shared: dict[str, Any] = {"depot": kind.depot.id, "group": kind.group}
        carrier = None if self._rules.stationary else name
        drones = [
            Vehicle(id=drone, kind="drone", truck=carrier, activities=self._written(it), **shared)
            for drone, it in self._drones.items()
        ]
        if carrier is None:
            return drones
        shared |= {"aboard": tuple(self._start.parcels) or None}
        return [
            Vehicle(id=name, kind="truck", activities=self._written(self._truck), **shared),
            *drones,
        ]

    def _drive(self, before: _Step, step: _Step) -> float:
        origin, target, truck = before.place, step.place, self._truck
        leaves = before.time + before.duration
        arrives = leaves + before.drive
        if origin == target or (arrives == leaves and self._points[origin] == self._points[target]):
            return arrives
        is_halt = target >= self._rules.sites
        parks = not is_halt and self._day.sites[target].kind != "depot"
        standing = self._rules.halt_min if is_halt else parks * self._vehicle.type.truck.stop_min
        truck.move("drive", leaves, arrives - standing, self._road(origin, target), target)
        if standing:
            truck.stay("wait" if is_halt else "park", arrives - standing, arrives, target)
        return arrives

    def _road(self, origin: int, target: int) -> list[Point]:
        tables, sites, ground = self._tables, self._rules.sites, self._geography.ground
        assert ground is not None
        if max(origin, target) < sites:
            return ground.path(origin, target)
        halt = tables.places[max(origin, target)]
        leg = int(halt["leg_from"]), int(halt["leg_to"])
        pieces = ground.pieces(*leg, self._rules.halts_per_leg)
        first, last = (
            place - tables.first_halt[leg] + 1 if place >= sites else end
            for place, end in ((origin, 0), (target, len(pieces)))
        )
        onward = [point for path, _ in pieces[first:last] for point in path[1:]]
        return [self._points[origin], *onward]

    def _do(self, step: _Step) -> None:
        times = step.time, step.time + step.duration, step.place
        if step.kind == SERVE:
            self._truck.stay("serve", *times, job=self._day.sites[step.job].id)
        elif step.kind in (BREAK, RELOAD):
            self._truck.stay("break" if step.kind == BREAK else "reload", *times)
        elif step.job in self._start.aloft:
            name, on_ground = self._start.aloft[step.job]
            if step.kind == RECOVER:
                drone = self._drones[name]
                lands = drone.activities[-1].end
                drone.stay("wait", lands, step.time, step.place, on_ground=on_ground or None)
                self._recover(name, step)
        elif step.kind == LAUNCH:
            name = self._aboard.popleft()
            self._aloft[step.job] = name, step
            self._truck.stay("launch", *times, drone=name)
            self._charge(self._drones[name])
            self._drones[name].stay("launch", *times)
        elif step.kind == RECOVER:
            name, launch = self._aloft.pop(step.job)
            self._sortie(self._drones[name], launch, step)
            self._recover(name, step)

    def _recover(self, name: str, step: _Step) -> None:
        times = step.time, step.time + step.duration, step.place
        self._aboard.append(name)
        self._truck.stay("recover", *times, drone=name)
        self._drones[name].stay("recover", *times)

    def _charge(self, drone: _ActivityWriter) -> None:
        recovery = next((it for it in reversed(drone.activities) if it.type != "delay"), None)
        if recovery and recovery.type == "recover" and self._rules.charge_min > 0:
            start = max(drone.activities[-1].end, self._now)
            times = {"start": start, "end": start + self._rules.charge_min}
            drone.activities.append(recovery.model_copy(update={"type": "charge", **times}))

    def _sortie(self, drone: _ActivityWriter, launch: _Step, recovery: _Step) -> None:
        tables, legs, stops = self._tables, self._state.legs, [launch.first_stop]
        while (stop := self._state.steps["next_stop"].item(2 * stops[-1])) != NONE:
            stops.append(stop)
        legs["job"][: len(stops)] = stops
        time_sortie(
            tables, legs, len(stops), launch.place, recovery.place, launch.time, recovery.time
        )
        for number, (here, there) in enumerate(
            itertools.pairwise([launch.place, *stops, recovery.place])
        ):
            leg, is_last = legs[number], number == len(stops)
            job = None if is_last else self._day.sites[there].id
            drone.stay("wait", drone.activities[-1].end, leg["leaves"], here)
            row, column = (here, there) if is_last else (there, here)
            flights = tables.flights if is_last else tables.inbound
            if flights.length_m[row, column] > 0:
                ends = self._points[here], self._points[there]
                way = self._geography.airspace.path(flights, *ends, int(leg["option"]))
                drone.move("fly", leg["leaves"], leg["arrives"], way, there, job=job)
            if is_last:
                lands = self._rules.land_at_depot and tables.places["is_depot"][there]
                drone.stay(
                    "wait", leg["arrives"], recovery.time, there, on_ground=bool(lands) or None
                )
            else:
                served = leg["serves"] + tables.jobs["drone_service_min"][there]
                drone.stay("wait", leg["arrives"], leg["serves"], there)
                drone.stay("serve", leg["serves"], served, there, job=job)
