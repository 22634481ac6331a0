"""A day under way: what has happened stays as it was, and is held to no rule made since."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from planner.check.geometry import SLACK_MIN, Geometry
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Activity, Plan, Point, Site, Vehicle

_SAME_MIN = 1e-6


def mark(geometry: Geometry, plan: Plan, tracks: list[Track], earlier: Plan | None) -> None:
    """Sets the steps' `kept`, `committed` and `excused`, and the tracks' `added`."""
    if plan.kept_until is None and not geometry.scenario.delays:
        return
    until = -math.inf if plan.kept_until is None else plan.kept_until
    by_id = {track.id: track for track in tracks}
    for track in tracks:
        for step in track.steps:
            step.kept = step.committed = step.excused = step.start < until
        delays = [*track.of_type("delay"), *by_id.get(track.truck or "", track).of_type("delay")]
        for sortie in _sorties(geometry, track) if track.kind == "drone" else ():
            held = [it.start for it in delays if sortie[0].start <= it.start <= sortie[-1].start]
            since = -math.inf if sortie[0].kept else min(held, default=math.inf)
            for step in sortie:
                step.committed |= sortie[0].kept
                step.excused |= step.end >= since
    if earlier is None:
        return
    had = {it.job: own.truck or own.id for own in earlier.vehicles for it in _serves(own)}
    # An order may have fitted when it was added, before a later delay was reported.
    delayed_later = {it.vehicle for it in geometry.scenario.delays if it.at > until}
    for track in tracks:
        if (owner := by_id[track.truck or track.id]).id not in delayed_later:
            owner.added += [it for it in track.of_type("serve") if had.get(it.job) != owner.id]


def _sorties(geometry: Geometry, drone: Track) -> Iterator[list[Step]]:
    """From launch to recovery or, among roofs, from leaving a depot until the work at the next."""
    by_truck, sortie = geometry.scenario.has_trucks, list[Step]()
    named: str | None = None
    for step in drone.steps:
        if by_truck:
            begins, ends = step.type == "launch", step.type == "recover"
        else:
            at_depot = _is_at_depot(geometry, drone, step.origin, named)
            named = step.site or named
            if sortie and at_depot and step.type in ("fly", "load"):
                yield sortie
                sortie = []
            begins, ends = step.type == "fly", at_depot and step.type == "serve"
        if sortie or begins:
            sortie.append(step)
        if sortie and ends:
            yield sortie
            sortie = []
    if sortie:
        yield sortie


def _is_at_depot(geometry: Geometry, drone: Track, point: Point, named: str | None) -> bool:
    """Of sites that share a place the nearest is meant, then its own depot, then the one named."""

    def doubt(site: Site) -> tuple[float, bool, bool, bool]:
        away_m = math.dist(point, geometry.xy[site.id])
        return away_m, site.id != drone.type.depot.id, site.id != named, site.kind != "depot"

    meant = min(geometry.sites_at(point), key=doubt, default=None)
    return meant is not None and meant.kind == "depot"


def untouched(geometry: Geometry, plan: Plan, earlier: Plan) -> Iterator[Violation]:
    until = plan.kept_until or 0.0
    was = {it.id: it.activities for it in earlier.vehicles}
    now = {it.id: it.activities for it in plan.vehicles}
    for name in was | now:
        kept = [it for it in was.get(name, ()) if it.start < until]
        for old, new in zip_longest(kept, now.get(name, ())):
            if old is not None and (new is None or not _is_same(old, new)):
                message = f"The {old.type} began before {geometry.clock(until)}, and has changed."
                yield Violation("kept", message, name, old.start)
            elif old is None and new.start < until - SLACK_MIN:
                message = f"The {new.type} is new, and begins before {geometry.clock(until)}."
                yield Violation("kept", message, name, new.start)
            elif old is not None:
                continue
            break
    yield from _sorties_under_way(plan, earlier, until)
    if geometry.scenario.has_trucks:
        yield from _parcels(geometry, plan, earlier, until)


def _is_same(old: Activity, new: Activity) -> bool:
    ends_alike = old.type == "wait" or abs(old.end - new.end) <= _SAME_MIN
    times = {"start": old.start, "end": old.end}
    return (
        abs(old.start - new.start) <= _SAME_MIN
        and ends_alike
        and new.model_copy(update=times) == old
    )


def _sorties_under_way(plan: Plan, earlier: Plan, until: float) -> Iterator[Violation]:
    server = {it.job: own.id for own in plan.vehicles for it in _serves(own)}
    for drone in earlier.vehicles:
        is_out = False
        for it in drone.activities if drone.kind == "drone" else ():
            is_out = it.start < until if it.type == "launch" else is_out
            if it.job and (is_out or it.start < until) and server.get(it.job) != drone.id:
                message = f"It had set out with {it.job}, and must still serve it."
                yield Violation("aboard", message, drone.id, until)


def _parcels(geometry: Geometry, plan: Plan, earlier: Plan, until: float) -> Iterator[Violation]:
    was, now = _aboard(earlier, until) | _still_aboard(earlier, until), _aboard(plan, until)
    # If an earlier re-plan has no `aboard` lists, its unserved parcels may be on any truck.
    no_lists = earlier.kept_until is not None and all(it.aboard is None for it in earlier.vehicles)
    given_up = {it.job for it in earlier.unserved if no_lists}
    for vehicle in plan.vehicles:
        for it in _serves(vehicle):
            customer = geometry.sites[str(it.job)]
            if customer.id in given_up or (customer.pickup_kg and not customer.weight_kg):
                continue
            if it.job in was and was[it.job] != (vehicle.truck or vehicle.id):
                message = f"The parcel for {it.job} left the depot on {was[it.job]}."
                yield Violation("aboard", message, vehicle.id, it.start)
            elif it.job in now and it.job not in was:
                message = f"{now[it.job]} left the depot without the parcel for {it.job}."
                yield Violation("aboard", message, vehicle.id, it.start)


def _aboard(plan: Plan, until: float) -> dict[str | None, str]:
    """The truck of each parcel whose trip had driven off by then."""
    serves: dict[str, list[Activity]] = defaultdict(list)
    for vehicle in plan.vehicles:
        serves[vehicle.truck or vehicle.id] += _serves(vehicle)
    aboard: dict[str | None, str] = {}
    for truck in plan.vehicles:
        if drives := [it for it in truck.activities if it.type == "drive" and it.start < until]:
            later = truck.activities[truck.activities.index(drives[-1]) :]
            ends = next((it.start for it in later if it.type == "reload"), math.inf)
            aboard |= {it.job: truck.id for it in serves[truck.id] if it.start < ends}
    return aboard


def _still_aboard(earlier: Plan, until: float) -> dict[str | None, str]:
    """What the trucks held at an earlier re-plan, unless they have reloaded since."""
    since = until if earlier.kept_until is None else earlier.kept_until
    return {
        job: truck.id
        for truck in earlier.vehicles
        if not any(it.type == "reload" and since <= it.start < until for it in truck.activities)
        for job in truck.aboard or ()
    }


def _serves(vehicle: Vehicle) -> Sequence[Activity]:
    return [it for it in vehicle.activities if it.type == "serve"]
