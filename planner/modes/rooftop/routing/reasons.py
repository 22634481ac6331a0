"""Why a job is unserved or late, and whether one more drone would cure it."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planner.model import Job, Plan, Scenario, VehicleType
from planner.model.units import time_of_day
from planner.modes.depot_fleet import reach_m
from planner.modes.reasons import group_name, too_heavy, too_windy
from planner.modes.rooftop.day import NONE
from planner.modes.rooftop.reasons import Leg, out_of_reach
from planner.modes.rooftop.routing.day import Day, prepare
from planner.modes.rooftop.routing.routes import empty_routes, set_route
from planner.modes.rooftop.routing.tables import EPSILON
from planner.modes.under_way import Past

NO_CURE = "One more drone would not help."
SET_OUT = "Its drone had set out for it before the day was planned again."


class _Alone(NamedTuple):
    """A job, with any partner, on a drone that has nothing else to do. The best sorts first."""

    is_barred: bool
    served: float
    """Infinite where its partner stops it from getting so far."""
    type: int


def why_late(scenario: Scenario, plan: Plan, job: Job) -> str:
    """For a finished plan. The scenario need hold only this job, and its partner."""
    if (now := plan.kept_until) is None:
        return Reasons(prepare(scenario, None)).late(job)
    if any(it.job == job.id and it.start < now for own in plan.vehicles for it in own.activities):
        return SET_OUT
    idle = Past(plan.model_copy(update={"vehicles": ()}), now, ())
    return Reasons(prepare(scenario, idle)).late(job)


class Reasons:
    def __init__(self, day: Day) -> None:
        self._day, self._scenario, self._types = day, day.scenario, day.fleet.types
        self._instance = day.instance._replace(drones=day.spares)
        self._nodes, self._log = empty_routes(self._instance), np.zeros((3, 3))
        self._numbers = {job.id: number for number, job in enumerate(day.jobs)}

    def unserved(self, number: int) -> str:
        scenario, job = self._scenario, self._day.jobs[number]
        if not any(kind.count for kind in self._types):
            return "There are no drones."
        able = [it for it in self._types if it.drone.speed_kmh is not None]
        if not (flying := [it for it in able if it.drone.can_fly_in(scenario.wind)]):
            return too_windy(scenario, able[0].drone)
        if not any(it.drone.can_lift(job.weight_kg) for it in flying):
            return too_heavy(max(flying, key=lambda it: it.drone.payload_kg or 0.0).drone, job)
        jobs = [self._day.jobs[it] for it in self._orders(number)[0]]
        tie = "".join(f"It must share a sortie with {it.label}. " for it in jobs if it is not job)
        lifting = [it for it in flying if all(it.drone.can_lift(job.weight_kg) for job in jobs)]
        if not lifting:
            return f"{tie}{max(jobs, key=lambda it: it.weight_kg).label} is too heavy for a drone."
        worst = {self._types.index(it): self._worst_leg(number, it) for it in lifting}
        if not (reaching := [kind for kind, leg in worst.items() if leg.excess_m <= 0]):
            kind = min(worst, key=lambda it: worst[it].excess_m)
            told = tie + out_of_reach(scenario, self._day.airspaces[kind], worst[kind])
            is_gap = worst[kind].job is None and math.isfinite(worst[kind].length_m)
            return told + " No sortie was found that it could share." * is_gap
        return tie + self._no_time(number, self._alone(number, reaching))

    def late(self, job: Job) -> str:
        if (number := self._numbers.get(job.id)) is None:
            return SET_OUT
        alone = self._alone(number, list(range(len(self._types))))
        if alone.is_barred:
            return f"Only a drone on its way between other jobs can take it. {NO_CURE}"
        if not job.lateness(alone.served):
            cure = f"One more drone {self._where(alone)} would bring it on time."
            return f"The drones are busy with other jobs. {cure}"
        return f"{self._earliest(alone)} One more drone would not bring it on time."

    def _no_time(self, number: int, alone: _Alone) -> str:
        job, deadline = self._day.jobs[number], self._instance.jobs[number].deadline
        if not alone.is_barred:
            return (
                f"No drone that could take it is free in time. One more drone {self._where(alone)} "
                f"would deliver it at {self._clock(alone.served)}."
            )
        if deadline + EPSILON < alone.served < math.inf:
            return f"It must arrive by {self._clock(deadline)}. {self._earliest(alone)} {NO_CURE}"
        if self._instance.jobs[number].partner != NONE:
            return f"No sortie holds both in the time that they and the drones have. {NO_CURE}"
        ready = "" if job.ready is None else f"It is ready at {self._clock(job.ready)}. "
        return f"{ready}No drone could deliver it and be home within its working time. {NO_CURE}"

    def _earliest(self, alone: _Alone) -> str:
        clock = self._clock(alone.served)
        return f"Even a drone with nothing else to do would deliver it only at {clock}."

    def _where(self, alone: _Alone) -> str:
        kind = self._types[alone.type]
        return f"in the group {group_name(kind.group)}" if kind.group else f"at {kind.depot.label}"

    def _clock(self, minutes: float) -> str:
        return time_of_day(self._scenario, minutes)

    def _orders(self, number: int) -> list[list[int]]:
        """The orders in which it and its partner can share a sortie."""
        jobs = self._instance.jobs
        if (partner := int(jobs[number].partner)) == NONE:
            return [[number]]
        orders = [number, partner], [partner, number]
        return [it for it in orders if not jobs[it[0]].is_pickup and not jobs[it[1]].is_drop]

    def _alone(self, number: int, types: list[int]) -> _Alone:
        tries = []
        for kind in types:
            for order in self._orders(number):
                node = self._nodes[number]
                node.time = math.inf
                culprit = set_route(self._instance, self._nodes, kind, np.array(order), self._log)
                served = node.time + node.warp_min - self._instance.legs[kind, number].serve_min
                tries.append(_Alone(culprit != NONE, float(served), kind))
        return min(tries)

    def _worst_leg(self, number: int, kind: VehicleType) -> Leg:
        """The flight that is furthest beyond the battery, in the best order."""
        day, spare = self._day, self._day.spares[self._types.index(kind)]
        worst = []
        for order in self._orders(number):
            stops: list[tuple[int, Job | None]] = [(spare.home, None)]
            for job in order:
                leg = self._instance.legs[spare.type, job]
                stops += [(leg.origin, None), (leg.target, day.jobs[job])]
            legs = [
                Leg(
                    day.places[origin],
                    day.places[target],
                    self._instance.flights.length_m[spare.first_row + origin, target],
                    reach_m(kind.drone, job.weight_kg if job else 0.0),
                    job,
                )
                for (origin, _), (target, job) in pairwise([*stops, (spare.home, None)])
                if origin != target
            ]
            worst.append(max(legs, key=lambda leg: leg.excess_m))
        return min(worst, key=lambda leg: leg.excess_m)
