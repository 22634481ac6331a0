"""Finds what keeps a job from being served in any plan. `reasons.py` words it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.halts import halts_per_leg
from planner.modes.truck_drone.job_table import can_carry, is_pinned_elsewhere
from planner.modes.truck_drone.rules import wind_share
from planner.modes.truck_drone.search.sorties import battery_left
from planner.modes.truck_drone.tables import ANY_TRUCK, NONE
from planner.runtime.records import Records

_ROUNDING = 1e-6

# Of several types of vehicle, those that get furthest down this list are told of first.
Obstacle = Literal[
    "no_vehicle",
    "needs",
    "locked",
    "all_left",
    "too_heavy",
    "too_bulky",
    "pickup_too_heavy",
    "depot_off_road",
    "visit",
    # No truck may serve it, and no drone can:
    "truck_only",
    "no_drones",
    "too_windy",
    "pickup",
    "too_heavy_to_fly",
    "too_bulky_to_fly",
    "in_zone",
    "no_flight",
    "out_of_range",
    # No vehicle is there, or back, in time:
    "no_road",
    "off_duty",
    "window_closed",
    "shift_over",
    "return_too_late",
    "duty_too_long",
]
_FURTHEST = get_args(Obstacle).index


class Cause(NamedTuple):
    obstacle: Obstacle
    job: int
    """In a visit, this may be another job than the one asked about."""
    vehicle_type: int = 0
    needed: float = 0.0
    limit: float = 0.0
    """In the obstacle's unit: kg, litres, metres or minutes."""


class Feasibility:
    """It still holds for the day once halts are added."""

    def __init__(self, day: Day) -> None:
        self._day = day
        self._types = [_VehicleType(day, number) for number in range(len(day.geographies))]
        self._known: dict[int, list[Cause]] = {}

    def hopeless_jobs(self, among: Sequence[int] | None = None) -> list[int]:
        """With the rest of their visits. `among` has one job of each visit to look at."""
        jobs = self._day.instance.jobs
        among = np.unique(jobs["visit"]).tolist() if among is None else among
        visits = [jobs["visit"][job] for job in among if self.causes(job)]
        return np.flatnonzero(np.isin(jobs["visit"], visits)).tolist()

    def causes(self, job: int) -> list[Cause]:
        """For each type of vehicle, one that no order of the other jobs would cure. Or none."""
        jobs = self._day.instance.jobs
        for _ in range(jobs["visit_size"][job]):
            if job not in self._known:
                self._known[job] = self._own_causes(job)
            if self._known[job]:
                return self._known[job]
            job = int(jobs["next_in_visit"][job])
        return []

    def _own_causes(self, job: int) -> list[Cause]:
        causes = []
        for vehicle_type in self._types:
            if (cause := vehicle_type.cause(job)) is None:
                return []
            causes.append(cause)
        return sorted(causes, key=_progress, reverse=True)


def _progress(cause: Cause) -> tuple[int, float]:
    return _FURTHEST(cause.obstacle), cause.limit - cause.needed


class _VehicleType:
    def __init__(self, day: Day, number: int) -> None:
        self._day, self._number = day, number
        self._geography, self._tables = day.geographies[number], day.instance.tables[number]
        self._own = day.instance.trucks["type"] == number
        self._trucks: dict[int, Records] = {}
        self._times: dict[int, tuple[NDArray[np.float64], ...]] = {}

    @property
    def _is_grounded(self) -> bool:
        return not self._geography.kind.drone.can_fly_in(self._day.scenario.wind)

    def cause(self, job: int) -> Cause | None:
        customer, kind = self._day.sites[job], self._geography.kind
        record, rules = self._tables.jobs[job], self._tables.rules
        if is_pinned_elsewhere(self._day.fleet, kind, customer.truck) and record.visit_size == 1:
            return self._cause("no_vehicle", job)
        if not kind.skills.issuperset(customer.needs):
            return self._cause("needs", job)
        loads: tuple[tuple[Obstacle, str, float], ...] = (
            ("too_heavy", "weight_kg", rules.capacity_kg),
            ("too_bulky", "volume_l", rules.capacity_l),
            ("pickup_too_heavy", "pickup_kg", rules.capacity_kg),
        )
        for obstacle, field, limit in loads:
            if record[field] > limit:
                return self._cause(obstacle, job, record[field], limit)
            visit = self._tables.jobs[field][self._visit(job)] if record.visit_size > 1 else ()
            if (load := sum(visit)) > limit + _ROUNDING:
                return self._cause(obstacle, job, load, limit)
        trucks, off_road = self._trucks_for(record.truck), self._geography.off_road
        if not len(trucks):
            return self._cause("no_vehicle", job)
        if record.lock != NONE and not record.by_truck:
            return self._cause("locked", job)
        if not (record.aboard or rules.may_reload) and trucks["has_left"].all():
            return self._cause("all_left", job)
        if off_road and all(it.depot in off_road or it.end in off_road for it in trucks):
            return self._cause("depot_off_road", job)
        if record.by_truck:
            return self._too_late(job)
        if record.visit_size > 1 and not record.by_drone and not self._is_grounded:
            return self._cause("visit", job)
        return self._not_flown(job) or self._too_late(job)

    def _cause(
        self, obstacle: Obstacle, job: int, needed: float = 0.0, limit: float = 0.0
    ) -> Cause:
        return Cause(obstacle, job, self._number, float(needed), float(limit))

    def _visit(self, job: int) -> list[int]:
        members, jobs = [job], self._tables.jobs
        while (following := int(jobs["next_in_visit"][members[-1]])) != job:
            members.append(following)
        return members

    def _trucks_for(self, pin: int) -> Records:
        if pin not in self._trucks:
            allowed = (pin == ANY_TRUCK) | (np.arange(len(self._own)) == pin)
            trucks = self._tables.trucks[self._own & allowed]
            self._trucks[pin] = trucks[np.unique(trucks["group"], return_index=True)[1]]
        return self._trucks[pin]

    def _not_flown(self, job: int) -> Cause | None:
        tables, customer, kind = self._tables, self._day.sites[job], self._geography.kind
        if customer.serve_by == "truck":
            return self._cause("truck_only", job)
        if kind.drone.count == 0:
            return self._cause("no_drones", job)
        if self._is_grounded:
            return self._cause("too_windy", job)
        if customer.pickup_kg:
            return self._cause("pickup", job)
        if not can_carry(kind, customer.weight_kg, 0.0):
            return self._cause("too_heavy_to_fly", job, customer.weight_kg, tables.rules.payload_kg)
        if not can_carry(kind, 0.0, customer.volume_l):
            return self._cause("too_bulky_to_fly", job, customer.volume_l, tables.rules.payload_l)
        if any(zone.active is None for zone in self._geography.airspace.zones_at(customer.point)):
            return self._cause("in_zone", job)
        if halts_per_leg(self._geography):
            return None  # Some leg may pass nearer than any site.
        places = tables.places["can_launch"].copy()
        places[job] &= tables.rules.revisit
        least_m = kind.drone.min_flight_m if tables.rules.parcels == 1 else 0.0
        least_m /= 1 + wind_share(kind.drone, self._day.scenario.wind)
        both_ways = (it.length_m[job, places] for it in (tables.inbound, tables.flights))
        out_m, back_m = (it[it >= least_m].min(initial=np.inf) for it in both_ways)
        if out_m + back_m == np.inf:
            return self._cause("no_flight", job)
        if battery_left(tables.rules, tables.jobs[job], out_m, back_m) < -1e-9:
            return self._cause("out_of_range", job, (out_m + back_m) / 2)
        return None

    def _too_late(self, job: int) -> Cause | None:
        """From true lower bounds on the times."""
        record, trucks = self._tables.jobs[job], self._trucks_for(self._tables.jobs[job].truck)
        if not (
            record.window_count or self._has_limits or self._day.scenario.truck.travel == "matrix"
        ):
            return None
        causes = []
        for truck in trucks:
            if (cause := self._too_late_for(job, truck)) is None:
                return None
            causes.append(cause)
        return max(causes, key=_progress)

    @cached_property
    def _has_limits(self) -> bool:
        trucks = self._tables.trucks[self._own]
        return bool(np.isfinite(np.minimum(trucks["closes"], trucks["max_duty_min"])).any())

    def _too_late_for(self, job: int, truck: Records) -> Cause | None:
        record, (outward, homeward) = self._tables.jobs[job], self._drives(truck)
        driven = (
            (outward[job], record.truck_service_min + homeward[job])
            if record.by_truck
            else (np.inf, np.inf)
        )
        cause = self._misses(job, truck, *driven)
        if cause is None or not record.by_drone or self._not_flown(job):
            return cause
        if halts_per_leg(self._geography):
            return self._misses(job, truck, 0.0, 0.0)
        rules, sites = self._tables.rules, self._tables.rules.sites
        both_ways = (self._tables.inbound, self._tables.flights)
        lengths = np.array([it.length_m[job, :sites] for it in both_ways])
        flying = np.where(lengths > 0, rules.updown_min + lengths / rules.drone_m_per_min, 0.0)
        meets = self._tables.places["can_launch"][:sites]
        there = (outward + rules.launch_min + flying[0])[meets].min(initial=np.inf)
        back = (record.drone_service_min + flying[1] + homeward)[meets].min(initial=np.inf)
        return self._misses(job, truck, min(there, driven[0]), min(back, driven[1]))

    def _misses(self, job: int, truck: Records, there: float, back: float) -> Cause | None:
        record = self._tables.jobs[job]
        arrives = max(truck.opens, record.ready) + there
        starts = max(arrives, record.opens)
        if there + back == np.inf:
            return self._cause("no_road", job)
        if arrives > record.closes + _ROUNDING:
            return self._cause("window_closed", job, arrives, record.closes)
        if truck.closes == -np.inf:
            return self._cause("off_duty", job)
        if starts > truck.closes + _ROUNDING:
            return self._cause("shift_over", job, starts, truck.closes)
        if starts + back > truck.closes + _ROUNDING:
            return self._cause("return_too_late", job, starts + back, truck.closes)
        if there + back > truck.max_duty_min + _ROUNDING:
            return self._cause("duty_too_long", job, there + back, truck.max_duty_min)
        return None

    def _drives(self, truck: Records) -> tuple[NDArray[np.float64], ...]:
        """[site]: the quickest ways from where the truck starts, and to where it ends."""
        if truck.group not in self._times:
            minutes = self._tables.drive_min
            self._times[truck.group] = (
                self._quickest(minutes, int(truck.start)),
                self._quickest(minutes.T, int(truck.end)),
            )
        return self._times[truck.group]

    def _quickest(self, minutes: NDArray[np.float64], origin: int) -> NDArray[np.float64]:
        """A matrix may have detours that are quicker than the direct drive."""
        reached = minutes[origin].copy()
        reached[origin] = 0.0
        while self._day.scenario.truck.travel == "matrix":
            quicker = (reached[:, None] + minutes).min(axis=0)
            if not (quicker < reached).any():
                break
            reached = np.minimum(reached, quicker)
        return reached
