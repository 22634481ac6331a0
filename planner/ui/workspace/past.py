"""What a day under way has done, and the edits that would undo it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from planner.explain.words import jobs_by_id, vehicle_name
from planner.model import Job, Lock, Plan, Scenario, Site, Vehicle, resolve_fleet
from planner.model.errors import some_of
from planner.model.units import time_of_day
from planner.model.vehicles import FleetVehicle
from planner.store import UnderWay
from planner.ui.edits.entries import merged
from planner.ui.workspace.effort import FOR_RISK, WORDS

WAY_BACK = "To change it, choose “Plan the whole day again” under Re-plan."

_DAY = {
    "mode": "operation",
    "start": "start of the day",
    "coordinates": "kind of coordinates",
    "safety_margin": "safety margin",
}
_LOADED = ("weight_kg", "volume_l", "ready", "needs")


@dataclass
class Done:
    """What a plan has begun by some time."""

    vehicles: set[str] = field(default_factory=set)
    """The trucks and depot drones that are at work, or have finished."""
    sites: set[str] = field(default_factory=set)
    jobs: dict[str, str] = field(default_factory=dict)
    """Those that are served, or on a sortie that has left, and by whom. In each vehicle's order."""
    aboard: dict[str, str] = field(default_factory=dict)
    """The truck of each parcel that has left the depot with one."""

    @classmethod
    def of(cls, plan: Plan, now: float) -> "Done":
        done, by_id = cls(), {vehicle.id: vehicle for vehicle in plan.vehicles}
        for vehicle in plan.vehicles:
            truck = vehicle if vehicle.kind == "truck" else by_id.get(vehicle.truck or "")
            if plan.kept_until == now:  # With those that it holds and can't deliver.
                done.aboard |= dict.fromkeys(vehicle.aboard or (), vehicle.id)
            loaded_until, on_sortie = _end_of_trip(truck, now), False
            for activity in vehicle.activities:
                if activity.start < now:
                    done.vehicles.add(vehicle.truck or vehicle.id)
                    if vehicle.kind == "drone" and activity.type in ("launch", "recover"):
                        on_sortie = activity.type == "launch"
                elif activity.type == "recover":
                    on_sortie = False
                is_fixed = activity.start < now or (on_sortie and activity.job is not None)
                if is_fixed and activity.site:
                    done.sites.add(activity.site)
                if is_fixed and activity.job:
                    done.jobs[activity.job] = vehicle.id
                if truck and activity.job and activity.start < loaded_until:
                    done.aboard[activity.job] = truck.id
            if plan.mode == "rooftop" and (job := _fetched(vehicle, now)):
                done.jobs[job] = vehicle.id
        return done

    @classmethod
    def kept_by(cls, plan: Plan) -> "Done":
        return cls() if plan.kept_until is None else cls.of(plan, plan.kept_until)


def _fetched(drone: Vehicle, now: float) -> str | None:
    """The job that it has flown out empty for."""
    work = [it for it in drone.activities if it.type in ("fly", "load", "serve")]
    for last, following in pairwise(work):
        if last.start < now <= following.start and not last.job and last.site != drone.depot:
            return following.job
    return None


def _end_of_trip(truck: Vehicle | None, now: float) -> float:
    """The truck holds every parcel that it is to deliver before then."""
    steps = truck.activities if truck else ()
    left_at = max((it.start for it in steps if it.type == "drive" and it.start < now), default=None)
    if left_at is None:
        return -math.inf
    return next((it.start for it in steps if it.type == "reload" and it.start > left_at), math.inf)


def keeps_past(plan: Plan, day: UnderWay) -> bool:
    def past(of: Plan) -> list[object]:
        return [
            (vehicle.id, it.type, it.start, it.site, it.job)
            for vehicle in of.vehicles
            for it in takewhile(lambda activity: activity.start < day.now, vehicle.activities)
        ]

    return set(past(plan)) == set(past(day.followed))


def with_new_orders_ready(old: Scenario, new: Scenario, now: float) -> Scenario:
    """An order that comes in now can't have left the depot this morning."""
    known = jobs_by_id(old)
    early = {
        name
        for name, job in jobs_by_id(new).items()
        if name not in known and not _is_pickup(job) and (job.ready is None or job.ready < now)
    }
    if not early:
        return new
    key, entries = ("sites", new.sites) if new.has_trucks else ("jobs", new.jobs)
    ready = [merged(it, {"ready": now}) if it.id in early else it for it in entries]
    return new.changed(**{key: ready})


def _is_pickup(job: Site | Job) -> bool:
    """Any truck can collect it, with nothing from the depot."""
    return isinstance(job, Site) and job.pickup_kg > 0 and not job.weight_kg


def refusal(old: Scenario, new: Scenario, plan: Plan, now: float) -> str | None:
    """Why the edit from `old` to `new` can't be made, if it changes what `plan` has done."""
    done = Done.of(plan, now)
    rules = (_of_day, _of_vehicles, _of_jobs, _of_sites, _of_locks)
    reason = next((it for rule in rules for it in rule(old, new, done)), None)
    if any(it.at < now for it in {*old.delays} ^ {*new.delays}):
        reason = reason or "The delays that were reported earlier have happened, and stay."
    return reason and f"Not changed: the day is kept until {time_of_day(old, now)}. {reason}"


def _of_day(old: Scenario, new: Scenario, done: Done) -> Iterator[str]:
    for name, words in _DAY.items():
        if getattr(old, name) != getattr(new, name):
            yield f"The {words} is as it was then. {WAY_BACK}"
    if done.vehicles and old.wind != new.wind:
        yield f"The wind holds for the whole day, also for the flights that are over. {WAY_BACK}"


def _of_vehicles(old: Scenario, new: Scenario, done: Done) -> Iterator[str]:
    before, after = resolve_fleet(old), resolve_fleet(new)
    for name in sorted(done.vehicles):
        was, now = before.named(name), after.named(name)
        if was and (now is None or _as_it_left(was) != _as_it_left(now)):
            yield (
                f"{vehicle_name(old, name)} has started, and stays as it left the depot. You can "
                f"add vehicles, and change the prices and the end of a shift. {WAY_BACK}"
            )


def _as_it_left(vehicle: FleetVehicle) -> tuple[object, ...]:
    kind = vehicle.type
    return (
        vehicle.drones,
        (kind.depot.id, kind.depot.point, kind.shift[0], kind.breaks, kind.skills, kind.reload_min),
        kind.truck.model_dump(exclude={"count", "matrix_min", "matrix_km"}),
        kind.drone.model_dump(exclude=FOR_RISK),
    )


def _of_jobs(old: Scenario, new: Scenario, done: Done) -> Iterator[str]:
    before, after, fleet = jobs_by_id(old), jobs_by_id(new), resolve_fleet(new)
    changed = [name for name, job in before.items() if not _alike(job, after.get(name))]
    if over := [before[name].label for name in changed if name in done.jobs]:
        yield f"Delivered, or in a drone that has left: {some_of(over)}."
    for name in changed:
        was, now = before[name], after.get(name)
        if name in done.aboard and isinstance(now, Site) and not _is_pickup(was):
            truck = fleet.named(done.aboard[name])
            aboard = f"{was.label} is aboard {vehicle_name(old, done.aboard[name])}"
            if truck and not truck.answers_to(now.truck):
                yield f"{aboard}, and stays with it."
            if any(getattr(was, key) != getattr(now, key) for key in _LOADED):
                yield f"{aboard}, as it was loaded."


def _alike(old: Site | Job, new: Site | Job | None) -> bool:
    if old is new or new is None:
        return old is new
    return old.model_dump(exclude=WORDS) == new.model_dump(exclude=WORDS)


def _of_sites(old: Scenario, new: Scenario, done: Done) -> Iterator[str]:
    places = {site.id: (site.kind, site.point, site.no_launch) for site in new.sites}
    visited = (site for site in old.sites if site.id in done.sites)
    if moved := [
        it.label for it in visited if places.get(it.id) != (it.kind, it.point, it.no_launch)
    ]:
        yield f"A vehicle has been there, or is on its way: {some_of(moved)}."


def _of_locks(old: Scenario, new: Scenario, done: Done) -> Iterator[str]:
    orders, fleet = jobs_by_id(new), resolve_fleet(new)
    for lock in (it for it in new.locks if it not in old.locks):
        pin = lock.truck
        for name in (it for it in lock.customers if it in done.aboard and it in orders):
            truck = fleet.named(done.aboard[name])
            if truck and not _is_pickup(orders[name]):
                if not truck.answers_to(pin):
                    holder = vehicle_name(old, truck.id)
                    yield f"{orders[name].label} is aboard {holder}, and stays with it."
                pin = truck.id
        if not _follows_on(lock, done):
            over = [orders[name].label for name in lock.customers if name in done.jobs]
            yield f"The stops that are done keep their place in the route: {some_of(over)}."


def _follows_on(lock: Lock, done: Done) -> bool:
    """Whether the lock begins with the truck's stops as they were driven, or has none of them."""
    if not (over := [name for name in lock.customers if name in done.jobs]):
        return True
    driven = [name for name, by in done.jobs.items() if by == done.aboard.get(over[0])]
    if over[0] not in driven:  # A drone has served it.
        return False
    stretch = driven[driven.index(over[0]) :][: len(lock.customers)]
    return stretch == over == list(lock.customers[: len(over)])
