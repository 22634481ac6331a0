"""Why a job can't be flown."""

import math
from typing import NamedTuple

from planner.geo.airspace import Airspace
from planner.model import Job, Scenario, Site, Unserved
from planner.model.units import weight
from planner.modes.reasons import kilometres, no_way, too_heavy, too_windy
from planner.modes.rooftop.day import Day, Ints


class Leg(NamedTuple):
    origin: Site
    target: Site
    length_m: float
    reach_m: float
    job: Job | None

    @property
    def excess_m(self) -> float:
        return self.length_m - self.reach_m


def unserved(day: Day, slots: Ints) -> tuple[Unserved, ...]:
    served = set(slots.ravel().tolist())
    return tuple(
        Unserved(job=job.id, reason=_reason(day, number, job))
        for number, task in enumerate(day.tasks)
        if number not in served
        for job in task.jobs
    )


def _reason(day: Day, task: int, job: Job) -> str:
    drone, jobs = day.scenario.drone, day.tasks[task].jobs
    if not drone.count:
        return "There are no drones."
    if grounded := too_windy(day.scenario, drone):
        return grounded
    if not drone.can_lift(job.weight_kg):
        return too_heavy(drone, job)
    tie = "".join(f"It must share a sortie with {it.label}. " for it in jobs if it is not job)
    if heavy := [other for other in jobs if not drone.can_lift(other.weight_kg)]:
        return f"{tie}{heavy[0].label} is too heavy for a drone."
    sorties = [_legs(day, task, depot) for depot in range(len(day.depots))]
    worst_legs = (max(legs, key=lambda leg: leg.excess_m) for legs in sorties)
    leg = min(worst_legs, key=lambda leg: leg.excess_m)
    # A `measured` battery can last longer loaded than empty, so that only a shared sortie will do.
    could_share = not tie and any(it.job and it.excess_m <= 0 for legs in sorties for it in legs)
    could_share &= math.isfinite(leg.length_m)
    sharing = " No sortie was found that it could share." if could_share else ""
    return tie + out_of_reach(day.scenario, day.airspace, leg) + sharing


def out_of_reach(scenario: Scenario, airspace: Airspace, leg: Leg) -> str:
    if math.isinf(leg.length_m):
        return no_way(airspace, leg.target, leg.origin)
    load = f"with {weight(leg.job.weight_kg)}" if leg.job else "empty"
    is_long = "in this wind takes as much as" if scenario.is_windy else "is"
    return (
        f"It is {kilometres(leg.excess_m)} out of range: the flight from {leg.origin.label} "
        f"to {leg.target.label} {is_long} {kilometres(leg.length_m)}, and a battery lasts "
        f"{kilometres(leg.reach_m)} {load}."
    )


def _legs(day: Day, task: int, depot: int) -> list[Leg]:
    instance, home = day.instance, day.depots[depot]
    drops, pickups, empty_m = instance.drops, instance.pickups, instance.empty_reach_m
    drop, pickup = day.tasks[task]
    first = (drops if drop else pickups).roof[task]
    last = (pickups if pickup else drops).roof[task]
    out_m, back_m = instance.spokes.length_m[depot, first], instance.returns.length_m[depot, last]
    legs = [
        Leg(home, day.roofs[first], out_m, drops.reach_m[task] if drop else empty_m, drop),
        Leg(day.roofs[last], home, back_m, pickups.reach_m[task] if pickup else empty_m, pickup),
    ]
    if drop and pickup:
        hop_m = instance.hops.length_m[drops.hop_index[task], pickups.hop_index[task]]
        legs.append(Leg(day.roofs[first], day.roofs[last], hop_m, empty_m, None))
    return legs
