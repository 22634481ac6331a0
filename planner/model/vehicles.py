"""Resolves a scenario into named vehicles. Whoever needs a vehicle's figures asks here."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from planner.model.dispatch import Delay
from planner.model.fields import Model
from planner.model.fleet import Drone, Truck
from planner.model.groups import NUMBERED, Break, Group, given_keys
from planner.model.places import Site
from planner.model.rates import Rates

if TYPE_CHECKING:
    from planner.model.plan import Vehicle
    from planner.model.scenario import Scenario

_Part = TypeVar("_Part", bound=Model)


@dataclass(frozen=True, eq=False)
class VehicleType:
    """A group with its defaults filled in. Without `fleet`, each depot has one with no `group`."""

    group: str | None
    kind: Literal["truck", "drone"]
    count: int
    depot: Site
    end: Site
    shift: tuple[float, float]
    """Its end is infinite where none is given."""
    max_duty_min: float | None
    breaks: tuple[Break, ...]
    skills: frozenset[str]
    reload_min: float | None
    truck: Truck
    drone: Drone
    """Its `count` is that on each truck; a depot drone's is 1."""
    rates: Rates

    @property
    def drones(self) -> int:
        return self.count * self.drone.count


@dataclass(frozen=True, eq=False)
class FleetVehicle:
    """A truck with its drones, or a drone that flies from a depot."""

    id: str
    type: VehicleType
    number: int
    """Within its group, from 1."""
    drones: tuple[str, ...]
    """A depot drone lists itself."""

    def answers_to(self, pin: str | None) -> bool:
        """Whether a customer with this `truck` may be served by it."""
        return pin in (None, self.id, self.type.group)


@dataclass(frozen=True, eq=False)
class Fleet:
    types: tuple[VehicleType, ...]

    @cached_property
    def vehicles(self) -> tuple[FleetVehicle, ...]:
        """Listed on demand: a scenario may hold millions, which planning then refuses."""
        return tuple(
            self.vehicle(kind, number) for kind in self.types for number in range(1, kind.count + 1)
        )

    @property
    def trucks(self) -> list[FleetVehicle]:
        return [vehicle for vehicle in self.vehicles if vehicle.type.kind == "truck"]

    @property
    def drone_count(self) -> int:
        return sum(kind.drones for kind in self.types)

    def vehicle(self, kind: VehicleType, number: int) -> FleetVehicle:
        """Without groups, trucks and drones are each numbered through the depots."""
        each = kind.drone.count
        if kind.group is None:
            before = self._positions[kind.depot.id] * kind.count + number - 1
            name, stem, first = f"{kind.kind}-{before + 1}", "drone", before * each + 1
        else:
            name = f"{kind.group}-{number}"
            stem, first = f"{name}-drone", 1
        aboard = tuple(f"{stem}-{first + index}" for index in range(each))
        return FleetVehicle(name, kind, number, aboard if kind.kind == "truck" else (name,))

    def named(self, name: str) -> FleetVehicle | None:
        """The truck or depot drone with this id."""
        if not self.types or (parts := NUMBERED.fullmatch(name)) is None:
            return None
        stem, number, first = parts[1], int(parts[2]), self.types[0]
        if first.group is not None:
            kind = self.types[self._positions[stem]] if stem in self._positions else None
            return self.vehicle(kind, number) if kind and number <= kind.count else None
        if stem != first.kind or number > first.count * len(self.types):
            return None
        position, before = divmod(number - 1, first.count)
        return self.vehicle(self.types[position], before + 1)

    def type_of(self, vehicle: "Vehicle") -> VehicleType:
        """Of any truck or drone in a plan that passed the checker."""
        if self.types[0].group is None:  # Then a plan may name its vehicles as it likes.
            return self.types[self._positions[vehicle.depot]]
        return self.types[self._positions[(vehicle.truck or vehicle.id).rpartition("-")[0]]]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {kind.group or kind.depot.id: index for index, kind in enumerate(self.types)}


def resolve_fleet(scenario: "Scenario") -> Fleet:
    """It reads all the sites, so call it once and keep the result."""
    return Fleet(tuple(_types(scenario)))


def _types(scenario: "Scenario") -> Iterator[VehicleType]:
    depots = {site.id: site for site in scenario.sites_of("depot")}
    groups = scenario.fleet
    if groups is None:
        has_trucks = scenario.has_trucks
        kind: Literal["truck", "drone"] = "truck" if has_trucks else "drone"
        count = scenario.truck.count if has_trucks else scenario.drone.count
        groups = tuple(Group(id=kind, kind=kind, depot=depot, count=count) for depot in depots)
    for group in groups:
        depot, drone = depots[group.depot], _replaced(scenario.drone, group.drone)
        opens, closes = group.shift or (depot.windows[0] if depot.windows else (0.0, math.inf))
        yield VehicleType(
            group=None if scenario.fleet is None else group.id,
            kind=group.kind,
            count=group.count,
            depot=depot,
            end=depots[group.end or group.depot],
            shift=(max(opens, 0.0), closes),
            max_duty_min=group.max_duty_min,
            breaks=group.breaks,
            skills=frozenset(group.skills),
            reload_min=group.reload_min,
            truck=_replaced(scenario.truck, group.truck),
            drone=drone if group.kind == "truck" else drone.model_copy(update={"count": 1}),
            rates=_replaced(scenario.rates, group.rates),
        )


def _replaced(defaults: _Part, own: _Part | None) -> _Part:
    return defaults if own is None else defaults.model_copy(update=given_keys(own))


def with_pins_carried(before: "Scenario", after: "Scenario") -> "Scenario":
    """`after`, with each pin, lock and delay on the vehicle that it was on in `before`.

    Without `fleet` the trucks are numbered through the depots, so another count renames them. A
    pin or lock whose vehicle is gone moves to the last one of its group. If the group is empty, it
    stays as it is, unless another depot's truck now has that name: then it is removed. A delay
    whose vehicle is gone is dropped.
    """
    pinned = [site.truck for site in after.sites] + [lock.truck for lock in after.locks]
    pins = set(filter(None, pinned))
    if not pins and not after.delays:
        return after
    old, new = resolve_fleet(before), resolve_fleet(after)
    renamed: dict[str, str | None] = {}
    for pin in pins:
        if (was := old.named(pin)) is None:
            continue
        if successors := _successors(was, new):
            if (name := successors[min(was.number, len(successors)) - 1].id) != pin:
                renamed[pin] = name
        elif (now := new.named(pin)) and any(_succeeds(now.type, kind) for kind in old.types):
            renamed[pin] = None
    changes: dict[str, Any] = {}
    if renamed:
        earlier_pins = {site.id: site.truck for site in before.sites}
        changes["sites"] = tuple(
            site.model_copy(update={"truck": renamed[site.truck]})
            if site.truck in renamed and earlier_pins.get(site.id) == site.truck
            else site
            for site in after.sites
        )
    if renamed and after.locks:
        earlier_locks = {name: lock.truck for lock in before.locks for name in lock.customers}
        changes["locks"] = tuple(
            lock.model_copy(update={"truck": renamed[lock.truck]})
            if lock.truck in renamed and earlier_locks.get(lock.customers[0]) == lock.truck
            else lock
            for lock in after.locks
        )
    if after.delays and after.delays == before.delays:
        changes["delays"] = tuple(_delays_carried(after.delays, old, new))
    return after.model_copy(update=changes) if changes else after


def _successors(was: FleetVehicle, new: Fleet) -> list[FleetVehicle]:
    kinds = [kind for kind in new.types if _succeeds(kind, was.type)]
    return [new.vehicle(kind, number) for kind in kinds for number in range(1, kind.count + 1)]


def _delays_carried(delays: Iterable[Delay], old: Fleet, new: Fleet) -> Iterator[Delay]:
    owners = {name: it for it in old.vehicles for name in (it.id, *it.drones)}
    for delay in delays:
        if (was := owners.get(delay.vehicle)) is None:
            yield delay
            continue
        for successor in _successors(was, new)[was.number - 1 : was.number]:
            names = dict(
                zip((was.id, *was.drones), (successor.id, *successor.drones), strict=False)
            )
            if delay.vehicle in names:
                yield delay.model_copy(update={"vehicle": names[delay.vehicle]})


def _succeeds(new: VehicleType, old: VehicleType) -> bool:
    if new.group is None or old.group is None:
        return new.kind == old.kind and new.depot.id == old.depot.id
    return new.group == old.group
