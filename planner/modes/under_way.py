"""The part of a day that has happened, which a re-plan must keep."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from planner.geo.projection import Projection
from planner.model import Activity, Delay, Plan, Problem, Scenario, Vehicle, resolve_fleet

SAME_MIN = 1e-6
SAME_PLACE_M = 1.0


@dataclass(frozen=True)
class Past:
    plan: Plan
    """The plan that the vehicles have followed."""
    until: float
    delays: Sequence[Delay] = ()
    """Those reported by `until`. `solve` plans again at the time of each later one."""

    first_until: float = math.inf
    """In those later re-plans: the time from which the day is being planned."""

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan, until: float) -> "Past":
        return cls(plan, until, [delay for delay in scenario.delays if delay.at <= until])

    @classmethod
    def kept_by(cls, plan: Plan) -> "Past":
        """Empty, unless the plan is one for a day under way."""
        return cls(plan, -math.inf if plan.kept_until is None else plan.kept_until)

    @property
    def since(self) -> float:
        """No new activity begins earlier."""
        return min(self.until, self.first_until)

    @cached_property
    def vehicles(self) -> dict[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.plan.vehicles}

    def planned(self, vehicle: str) -> Sequence[Activity]:
        return self.vehicles[vehicle].activities if vehicle in self.vehicles else ()

    def kept(self, vehicle: str) -> list[Activity]:
        """Its activities that have begun. If the last is a `wait`, that may end at any time."""
        return [
            activity for activity in self.planned(vehicle) if activity.start < self._begun_before
        ]

    @cached_property
    def _begun_before(self) -> float:
        """Rounding must not part a launch or a recovery in one list from that in the other."""
        starts = (it.start for vehicle in self.plan.vehicles for it in vehicle.activities)
        return self.until + SAME_MIN * any(0 < self.until - start < SAME_MIN for start in starts)

    def delays_owed(self, vehicle: str) -> list[float]:
        """The minutes of `delays_reported`, unless the vehicle has finished."""
        owed = [] if self.has_finished(vehicle) else self.delays_reported(vehicle)
        return [minutes for _, minutes in owed]

    def delays_reported(self, vehicle: str) -> list[tuple[float, float]]:
        """(the earliest start, the minutes) of each of its delays that has not begun."""
        owed = sorted((it.at, it.minutes) for it in self.delays if it.vehicle == vehicle)
        for begun in (it for it in self.kept(vehicle) if it.type == "delay") if owed else ():
            causes = [it for it in owed if it[0] <= begun.start + SAME_MIN]
            causes = [it for it in causes if abs(it[1] - begun.minutes) < SAME_MIN]
            if causes:
                owed.remove(causes[-1])
        return [(max(at, self.since, 0.0), minutes) for at, minutes in owed if minutes]

    def has_finished(self, vehicle: str) -> bool:
        """Whether it has worked, and its last activity is over."""
        last = self.planned(vehicle)[-1:]
        return any(it.start < self.until and it.end <= self.until for it in last)

    @cached_property
    def started(self) -> set[str]:
        """The trucks and depot drones that are at work, or have finished."""
        return {it.truck or it.id for it in self.plan.vehicles if self.kept(it.id)}

    @cached_property
    def sites(self) -> set[str]:
        """Those where a vehicle has been, or is going."""
        return {it.site for own in self.plan.vehicles for it in self._committed(own) if it.site}

    @cached_property
    def jobs(self) -> dict[str, str]:
        """The vehicle of each job that is served, or that a drone has set out for; in its order."""
        jobs: dict[str, str] = {}
        for vehicle in self.plan.vehicles:
            jobs |= {it.job: vehicle.id for it in self._committed(vehicle) if it.job}
            if self.plan.mode == "rooftop" and (job := self._being_fetched(vehicle)):
                jobs[job] = vehicle.id
        return jobs

    @cached_property
    def loaded(self) -> dict[str, str]:
        """The truck of each parcel that has left the depot with one."""
        trucks: dict[str, str] = {}
        for truck in (it.id for it in self.plan.vehicles if it.kind == "truck"):
            kept = self.kept(truck)
            for trip in range(sum(it.type == "reload" for it in kept) + has_left(kept)):
                trucks |= dict.fromkeys(self.parcels(truck, trip), truck)
        return trucks

    def parcels(self, truck: str, trip: int) -> set[str]:
        """Those of a trip, counted from 0, with those that an earlier re-plan found aboard."""
        own, since = self.vehicles[truck], self.plan.kept_until
        parcels = {job for number, job in self._deliveries(own) if number == trip}
        if since is not None and since <= self.until:
            reloads = sum(it.type == "reload" and it.start < since for it in own.activities)
            if reloads == trip:
                parcels.update(own.aboard or ())
        return parcels

    def losses(self, scenario: Scenario) -> Iterator[Problem]:
        """What the past needs, and the scenario no longer has."""
        clock, fleet = scenario.clock(self.until), resolve_fleet(scenario).vehicles
        names = {name for it in fleet for name in (it.id, *it.drones)}
        sites, projection = {it.id: it for it in scenario.sites}, Projection.of(scenario)
        jobs = sites if scenario.has_trucks else {it.id for it in scenario.jobs}
        for vehicle in self.plan.vehicles:
            if vehicle.id not in names and self.kept(vehicle.id):
                cure = "Plan with the vehicles of the plan to start from."
                yield Problem("fleet", f"{vehicle.id} was at work before {clock}. {cure}")
            for it in self._committed(vehicle):
                why = f"{vehicle.id} had set out for it by {clock}"
                for name, known in ((it.job, jobs), (it.site, sites)):
                    if name is not None and name not in known:
                        yield Problem(name, f"can't be removed: {why}. Put it back.")
                if it.site in sites and it.path[-1] != sites[it.site].point:
                    xy = projection.to_xy([it.path[-1], sites[it.site].point])
                    if not math.dist(*xy) <= SAME_PLACE_M:
                        yield Problem(it.site, f"can't be moved: {why}. Put it back.")

    def _committed(self, vehicle: Vehicle) -> Iterator[Activity]:
        """Its kept activities, and the serves of a sortie that is under way."""
        is_out = False
        for it in vehicle.activities:
            is_out = it.start < self.until if it.type == "launch" else is_out
            if it.start < self.until or (is_out and vehicle.kind == "drone" and it.type == "serve"):
                yield it

    def _being_fetched(self, drone: Vehicle) -> str | None:
        """The job that it has flown out empty for."""
        work = [it for it in drone.activities if it.type in ("fly", "load", "serve")]
        for last, following in pairwise(work):
            is_empty = not last.job and last.site != drone.depot
            if is_empty and last.start < self.until <= following.start:
                return following.job
        return None

    def _deliveries(self, truck: Vehicle) -> Iterator[tuple[int, str]]:
        """(trip, job), its drones' too."""
        trip, launches = 0, defaultdict(list)
        for activity in truck.activities:
            trip += activity.type == "reload"
            if activity.type == "serve":
                yield trip, str(activity.job)
            elif activity.type == "launch":
                launches[activity.drone].append(trip)
        for drone, trips in launches.items():
            sortie = -1
            for activity in self.planned(str(drone)):
                sortie += activity.type == "launch"
                if activity.type == "serve":
                    yield trips[sortie], str(activity.job)


def has_left(activities: Sequence[Activity]) -> bool:
    """Whether a truck has begun a trip since its last reload, so that no parcel can join it."""
    work = [it.type for it in activities if it.type not in ("wait", "delay")]
    return bool(work) and work[-1] != "reload"
