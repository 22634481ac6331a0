"""Which edits a day under way allows."""

from collections.abc import Iterator

from planner.explain.words import jobs_by_id, vehicle_name
from planner.model import Job, Lock, Plan, Scenario, Site, resolve_fleet
from planner.model.errors import some_of
from planner.model.units import time_of_day
from planner.model.vehicles import FleetVehicle
from planner.modes.under_way import Past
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


def keeps_past(plan: Plan, day: UnderWay) -> bool:
    def begun(of: Plan) -> set[object]:
        past = Past(of, day.now)
        return {
            (vehicle, it.type, it.start, it.site, it.job)
            for vehicle in past.vehicles
            for it in past.kept(vehicle)
        }

    return begun(plan) == begun(day.followed)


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
    past = Past(plan, now)
    rules = (_of_day, _of_vehicles, _of_jobs, _of_sites, _of_locks)
    reason = next((it for rule in rules for it in rule(old, new, past)), None)
    if any(it.at < now for it in {*old.delays} ^ {*new.delays}):
        reason = reason or "The delays that were reported earlier have happened, and stay."
    return reason and f"Not changed: the day is kept until {time_of_day(old, now)}. {reason}"


def _of_day(old: Scenario, new: Scenario, past: Past) -> Iterator[str]:
    for name, words in _DAY.items():
        if getattr(old, name) != getattr(new, name):
            yield f"The {words} is as it was then. {WAY_BACK}"
    if past.started and old.wind != new.wind:
        yield f"The wind holds for the whole day, also for the flights that are over. {WAY_BACK}"


def _of_vehicles(old: Scenario, new: Scenario, past: Past) -> Iterator[str]:
    before, after = resolve_fleet(old), resolve_fleet(new)
    for name in sorted(past.started):
        was, now = before.named(name), after.named(name)
        reloaded = any(it.type == "reload" for it in past.kept(name))
        if was and (now is None or _as_it_left(was, reloaded) != _as_it_left(now, reloaded)):
            yield (
                f"{vehicle_name(old, name)} has started, and stays as it left the depot. You can "
                f"add vehicles, and change the prices and the end of a shift. {WAY_BACK}"
            )


def _as_it_left(vehicle: FleetVehicle, has_reloaded: bool) -> tuple[object, ...]:
    kind = vehicle.type
    return (
        vehicle.drones,
        (kind.depot.id, kind.depot.point, kind.shift[0], kind.breaks, kind.skills),
        kind.reload_min if has_reloaded else None,
        kind.truck.model_dump(exclude={"count", "matrix_min", "matrix_km"}),
        kind.drone.model_dump(exclude=FOR_RISK),
    )


def _of_jobs(old: Scenario, new: Scenario, past: Past) -> Iterator[str]:
    before, after, fleet = jobs_by_id(old), jobs_by_id(new), resolve_fleet(new)
    changed = [name for name, job in before.items() if not _alike(job, after.get(name))]
    if over := [before[name].label for name in changed if name in past.jobs]:
        yield f"Delivered, or in a drone that has left: {some_of(over)}."
    for name in changed:
        was, now = before[name], after.get(name)
        if name in past.loaded and isinstance(now, Site) and not _is_pickup(was):
            truck = fleet.named(past.loaded[name])
            aboard = f"{was.label} is aboard {vehicle_name(old, past.loaded[name])}"
            if truck and not truck.answers_to(now.truck):
                yield f"{aboard}, and stays with it."
            if any(getattr(was, key) != getattr(now, key) for key in _LOADED):
                yield f"{aboard}, as it was loaded."


def _alike(old: Site | Job, new: Site | Job | None) -> bool:
    if old is new or new is None:
        return old is new
    return old.model_dump(exclude=WORDS) == new.model_dump(exclude=WORDS)


def _of_sites(old: Scenario, new: Scenario, past: Past) -> Iterator[str]:
    places = {site.id: (site.kind, site.point, site.no_launch) for site in new.sites}
    visited = (site for site in old.sites if site.id in past.sites)
    if moved := [
        it.label for it in visited if places.get(it.id) != (it.kind, it.point, it.no_launch)
    ]:
        yield f"A vehicle has been there, or is on its way: {some_of(moved)}."


def _of_locks(old: Scenario, new: Scenario, past: Past) -> Iterator[str]:
    orders, fleet = jobs_by_id(new), resolve_fleet(new)
    for lock in (it for it in new.locks if it not in old.locks):
        pin = lock.truck
        for name in (it for it in lock.customers if it in past.loaded and it in orders):
            truck = fleet.named(past.loaded[name])
            if truck and not _is_pickup(orders[name]):
                if not truck.answers_to(pin):
                    holder = vehicle_name(old, truck.id)
                    yield f"{orders[name].label} is aboard {holder}, and stays with it."
                pin = truck.id
        if not _follows_on(lock, past):
            over = [orders[name].label for name in lock.customers if name in past.jobs]
            yield f"The stops that are done keep their place in the route: {some_of(over)}."


def _follows_on(lock: Lock, past: Past) -> bool:
    """Whether the lock begins with the truck's stops as they were driven, or has none of them."""
    if not (over := [name for name in lock.customers if name in past.jobs]):
        return True
    driven = [name for name, by in past.jobs.items() if by == past.loaded.get(over[0])]
    if over[0] not in driven:  # A drone has served it.
        return False
    stretch = driven[driven.index(over[0]) :][: len(lock.customers)]
    return stretch == over == list(lock.customers[: len(over)])
