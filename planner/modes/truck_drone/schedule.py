"""Writes a solution's steps out as a plan."""

import dataclasses
import itertools
from collections import deque
from typing import Any, NamedTuple

from planner.garbage import collection_paused
from planner.model import Activity, Plan, Point, Unserved, Vehicle
from planner.model.plan import ActivityType
from planner.modes.truck_drone.needs import truck_ids
from planner.modes.truck_drone.problem import Day
from planner.modes.truck_drone.reasons import why_unserved
from planner.modes.truck_drone.search.loading import load
from planner.modes.truck_drone.search.reference import by_reference
from planner.modes.truck_drone.search.state import HAIR, NONE, UNSERVED, State, new_state
from planner.modes.truck_drone.search.timing import schedule
from planner.modes.truck_drone.search.travel import fly
from planner.modes.truck_drone.steps import LAUNCH, RECOVER, SERVE, Steps


class _Op(NamedTuple):
    """An op in Python's own numbers, which are many times quicker to read."""

    kind: int
    place: int
    time: float
    duration: float
    drive: float


@collection_paused()
def write_plan(day: Day, steps: Steps) -> Plan:
    """The earliest schedule of the steps. A job whose steps break a rule is left unserved."""
    day = dataclasses.replace(day, problem=by_reference(day.problem))
    problem, state = day.problem, new_state(day.problem)
    load(problem, state, steps)
    vehicles: list[Vehicle] = []
    for truck, name in enumerate(truck_ids(day.scenario)):
        _leave_late(day, state, truck)
        vehicles += _Crew(day, state, truck, name).vehicles()
    unserved = tuple(
        Unserved(job=customer.id, reason=why_unserved(day, state, job))
        for job, customer in enumerate(day.customers)
        if state.ops["truck"][2 * job] == UNSERVED
    )
    return Plan(
        mode="truck_drone",
        status="partial" if unserved else "feasible" if day.customers else "optimal",
        objective=float(state.routes["finish"].max()),
        bound=None if day.customers else 0.0,
        vehicles=tuple(sorted(vehicles, key=lambda vehicle: vehicle.kind != "truck")),
        unserved=unserved,
    )


def rank(plan: Plan) -> tuple[int, float]:
    return len(plan.unserved), round(plan.objective, 6)


def _leave_late(day: Day, state: State, truck: int) -> None:
    """Moves the departure to the last moment that leaves the return where it is."""
    route, departure = state.routes[truck], state.ops[state.order[truck, 0]]
    finish = float(route["finish"])
    early, late = float(departure["time"]), float(finish - route["duty"])
    if route["size"] == 2 or late <= early + HAIR:
        return
    # The estimate ignores batteries and timed zones; where they bite, we bisect.
    attempt = late
    while late - early > 1e-5:
        departure["time"] = attempt
        holds = schedule(day.problem, state, truck) == NONE and route["finish"] <= finish + 1e-9
        early, late = (attempt, late) if holds else (early, attempt)
        attempt = (early + late) / 2
    departure["time"] = early
    schedule(day.problem, state, truck)


class _Log:
    """One vehicle's activities."""

    def __init__(self, day: Day) -> None:
        self.day = day
        self.activities: list[Activity] = []

    def stay(self, kind: ActivityType, start: float, end: float, place: int, **more: Any) -> None:
        if kind not in ("wait", "charge") or end > start + HAIR:
            self.move(kind, start, end, [self.day.points[place]], place, **more)

    def move(
        self, kind: ActivityType, start: float, end: float, path: list[Point], to: int, **more: Any
    ) -> None:
        start = max(start, self.activities[-1].end) if self.activities else start
        site = self.day.sites[to].id if to < len(self.day.sites) else None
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


class _Crew:
    """A truck and its drones."""

    def __init__(self, day: Day, state: State, truck: int, name: str) -> None:
        self.day, self.name, self.rules = day, name, day.problem.rules
        self.depot = day.sites[day.problem.trucks["depot"][truck]].id
        self.truck = _Log(day)
        numbers = range(truck * self.rules.drones + 1, (truck + 1) * self.rules.drones + 1)
        self.drones = {f"drone-{number}": _Log(day) for number in numbers}
        self._service_min = day.problem.jobs["drone_service_min"]
        self._aboard = deque(self.drones)
        self._aloft: dict[int, tuple[str, _Op]] = {}
        ids = state.order[truck, : state.routes["size"][truck]]
        ops = [_Op(*fields) for fields in state.ops[list(_Op._fields)][ids].tolist()]
        if len(ops) > 2:
            for op_id, (before, op) in zip(ids[1:].tolist(), itertools.pairwise(ops), strict=True):
                arrives = self._drive(before, op)
                self.truck.stay("wait", arrives, op.time, op.place)
                self._do(op_id // 2, op, arrives)

    def vehicles(self) -> list[Vehicle]:
        logs = [(self.name, self.truck), *self.drones.items()]
        return [
            Vehicle(
                id=name,
                kind="truck" if log is self.truck else "drone",
                depot=self.depot,
                truck=None if log is self.truck else self.name,
                activities=tuple(log.activities),
            )
            for name, log in logs
        ]

    def _drive(self, before: _Op, op: _Op) -> float:
        origin, target = before.place, op.place
        leaves = before.time + before.duration
        arrives = leaves + before.drive
        halting = self.rules.halt_min if target >= self.rules.sites and origin != target else 0.0
        if origin != target and (
            arrives > leaves or self.day.points[origin] != self.day.points[target]
        ):
            self.truck.move("drive", leaves, arrives - halting, self._road(origin, target), target)
        self.truck.stay("wait", arrives - halting, arrives, target)
        return arrives

    def _road(self, origin: int, target: int) -> list[Point]:
        problem, sites = self.day.problem, self.rules.sites
        if max(origin, target) < sites:
            return self.day.ground.path(origin, target)
        halt = problem.places[max(origin, target)]
        leg = int(halt["leg_from"]), int(halt["leg_to"])
        pieces = self.day.ground.pieces(*leg, self.rules.halts_per_leg)
        first, last = (
            place - problem.first_halt[leg] + 1 if place >= sites else end
            for place, end in ((origin, 0), (target, len(pieces)))
        )
        onward = [point for path, _ in pieces[first:last] for point in path[1:]]
        return [self.day.points[origin], *onward]

    def _do(self, job: int, op: _Op, arrives: float) -> None:
        start, place = op.time, op.place
        end = start + op.duration
        if op.kind == SERVE:
            self.truck.stay("serve", start, end, place, job=self.day.sites[job].id)
        elif op.kind == LAUNCH:
            name = self._aboard.popleft()
            self._aloft[job] = name, op
            self.truck.stay("launch", start, end, place, drone=name)
            self._charge(self.drones[name])
            self.drones[name].stay("launch", start, end, place)
        elif op.kind == RECOVER:
            name, launch = self._aloft.pop(job)
            self._aboard.append(name)
            self.truck.stay("recover", start, end, place, drone=name)
            self._sortie(self.drones[name], job, launch, place, start)
            self.drones[name].stay("recover", start, end, place)

    def _charge(self, drone: _Log) -> None:
        if drone.activities and self.rules.charge_min > 0:
            recovery = drone.activities[-1]
            times = {"start": recovery.end, "end": recovery.end + self.rules.charge_min}
            drone.activities.append(recovery.model_copy(update={"type": "charge", **times}))

    def _sortie(self, drone: _Log, job: int, launch: _Op, target: int, recovers: float) -> None:
        day, origin, parcel = self.day, launch.place, self.day.sites[job].id
        sortie = fly(day.problem, job, origin, target, launch.time, recovers)
        served = sortie.serves + self._service_min.item(job)
        drone.stay("wait", drone.activities[-1].end, sortie.leaves, origin)
        if day.problem.flights.length_m[job, origin] > 0:
            way = self._way(job, origin, sortie.option_out)[::-1]
            drone.move("fly", sortie.leaves, sortie.arrives, way, job, job=parcel)
        drone.stay("wait", sortie.arrives, sortie.serves, job)
        drone.stay("serve", sortie.serves, served, job, job=parcel)
        drone.stay("wait", served, sortie.returns, job)
        if day.problem.flights.length_m[job, target] > 0:
            way = self._way(job, target, sortie.option_back)
            drone.move("fly", sortie.returns, sortie.lands, way, target)
        drone.stay("wait", sortie.lands, recovers, target)

    def _way(self, job: int, place: int, option: int) -> list[Point]:
        day = self.day
        return day.airspace.path(day.problem.flights, day.points[job], day.points[place], option)
