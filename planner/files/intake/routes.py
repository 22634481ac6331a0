"""A list's routes as locks, each on a truck of its own where that can be told."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from planner.files.intake.entry import Entry, RouteStop
from planner.files.intake.values.words import key, quoted
from planner.model import FleetVehicle, Lock, Scenario, limits, resolve_fleet
from planner.model.dispatch import locks_among
from planner.model.errors import some_of
from planner.model.groups import given_keys
from planner.model.plural import counted


@dataclass
class Route:
    name: str
    entries: list[Entry]
    """In the order of driving."""

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(entry.fields["id"] for entry in self.entries)


def routes_in(entries: Sequence[Entry]) -> tuple[list[Route], list[str]]:
    """The routes, and remarks on them. Stops with one number keep the order of their rows."""
    stops: dict[object, list[tuple[RouteStop, Entry]]] = defaultdict(list)
    remarks = []
    for entry in entries:
        if entry.stop and entry.fields.get("serve_by") == "drone":
            remarks.append(f"{entry.title} is served by drone only, so it is not locked.")
        elif entry.stop:
            stops[_unpadded(entry.stop.route), entry.day].append((entry.stop, entry))
    routes = []
    for pairs in stops.values():
        pairs.sort(key=lambda pair: pair[0].number)
        routes.append(Route(pairs[0][0].route, [entry for _, entry in pairs]))
        remarks += _doubts(routes[-1])
    return sorted(routes, key=lambda route: _natural(route.name)), remarks


def _doubts(route: Route) -> Iterator[str]:
    tied = [
        later.title
        for first, later in pairwise(route.entries)
        if first.stop and later.stop and first.stop.number == later.stop.number
        if first.point != later.point
    ]
    if tied:
        yield (
            f"In {quoted(route.name)}, these share their number with a stop at another place, and "
            f"follow it as the rows do: {some_of(tied, 3)}."
        )


def with_truck_for_each(draft: Scenario, routes: Sequence[Route]) -> Scenario:
    if draft.fleet is not None or draft.truck.count >= len(routes):
        return draft
    count = min(len(routes), limits.TRUCKS)
    return draft.changed(truck={**given_keys(draft.truck), "count": count})


def with_routes(scenario: Scenario, routes: Sequence[Route]) -> Scenario:
    """Earlier locks give up the routes' customers."""
    routed = {name for route in routes for name in route.ids}
    locks = list(locks_among(scenario.locks, {site.id for site in scenario.sites} - routed))
    fleet = resolve_fleet(scenario)
    trucks = [_named_truck(route, fleet.trucks) for route in routes]
    # Which route is whose matters only where the trucks differ.
    if sum(kind.kind == "truck" and kind.count > 0 for kind in fleet.types) == 1:
        taken = {*trucks, *(lock.truck for lock in locks)}
        free = (truck.id for truck in fleet.trucks if truck.id not in taken)
        trucks = [truck or next(free, None) for truck in trucks]
    locks += [Lock(customers=it.ids, truck=truck) for it, truck in zip(routes, trucks, strict=True)]
    # The lock takes the pin's place, so that unlocking frees the customer.
    moved = {name for lock in locks if lock.truck for name in lock.customers} & routed
    sites = [
        site.model_dump(exclude_unset=True, exclude={"truck"})
        if site.truck and site.id in moved
        else site
        for site in scenario.sites
    ]
    return scenario.changed(sites=sites, locks=locks)


def _named_truck(route: Route, trucks: Sequence[FleetVehicle]) -> str | None:
    """The truck or group that all its rows are pinned to, or that has its name."""
    if len(pins := {entry.fields.get("truck") for entry in route.entries} - {None}) == 1:
        return str(pins.pop())
    names = {it.type.group for it in trucks if it.type.group} | {it.id for it in trucks}
    return next((it for it in sorted(names) if _unpadded(it) == _unpadded(route.name)), None)


def describe_routes(scenario: Scenario, routes: Sequence[Route]) -> Iterator[str]:
    """Of the scenario that has them."""
    truck_of = {lock.customers: lock.truck for lock in scenario.locks}
    told = [
        f"{quoted(it.name)} ({counted(len(it.entries), 'order')}) "
        f"on {truck_of[it.ids] or 'any truck'}"
        for it in routes
    ]
    yield f"Locked in the list's order: {some_of(told, 12)}."
    if 0 < (trucks := len(resolve_fleet(scenario).trucks)) < len(routes):
        yield (
            f"The fleet has only {counted(trucks, 'truck')}, so some routes follow each other on "
            "one. To price them as they are driven, add trucks and import again."
        )
    elif not all(truck_of[it.ids] for it in routes):
        yield "To put a route on a certain truck, call it by that truck's id."
    visits = {site.id: site.visit for site in scenario.sites if site.visit}
    runs = [
        label
        for route in routes
        for label, _ in groupby(route.ids, visits.get)
        if label is not None
    ]
    if parted := [label for label, count in Counter(runs).items() if count > 1]:
        yield f"The routes part these visits, which then can't be served: {some_of(parted)}."


def _unpadded(name: str) -> str:
    """So that "Van 01" is "van-1"."""
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", key(name)) or name


def _natural(name: str) -> str:
    """So that route 2 comes before route 10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(10), key(name))
