"""Resolves a scenario into named vehicles. Whoever needs a vehicle's figures asks here."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeVar

from planner.model.fields import Model
from planner.model.fleet import Drone, Truck
from planner.model.groups import Break, Group, given_keys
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
    vehicles: tuple[FleetVehicle, ...]

    @property
    def trucks(self) -> list[FleetVehicle]:
        return [vehicle for vehicle in self.vehicles if vehicle.type.kind == "truck"]

    @property
    def drone_count(self) -> int:
        return sum(kind.drones for kind in self.types)

    def type_of(self, vehicle: "Vehicle") -> VehicleType:
        """Of any truck or drone in a plan that passed the checker."""
        by_name = self._by_id.get(vehicle.truck or vehicle.id)
        named_group = by_name.type.group if by_name else None
        return self._by_group[vehicle.group or named_group, vehicle.depot]

    def named(self, name: str) -> FleetVehicle | None:
        return self._by_id.get(name)

    @cached_property
    def _by_id(self) -> dict[str, FleetVehicle]:
        return {vehicle.id: vehicle for vehicle in self.vehicles}

    @cached_property
    def _by_group(self) -> dict[tuple[str | None, str], VehicleType]:
        return {(kind.group, kind.depot.id): kind for kind in self.types}


def resolve_fleet(scenario: "Scenario") -> Fleet:
    """It reads all the sites, so call it once and keep the result."""
    types = tuple(_types(scenario))
    numbers = {"truck": itertools.count(1), "drone": itertools.count(1)}
    vehicles = []
    for kind in types:
        for number in range(1, kind.count + 1):
            aboard = range(1, kind.drone.count + 1)
            if kind.group is None:
                drones = tuple(f"drone-{next(numbers['drone'])}" for _ in aboard)
                name = f"truck-{next(numbers['truck'])}" if kind.kind == "truck" else drones[0]
            else:
                name = f"{kind.group}-{number}"
                drones = tuple(f"{name}-drone-{index}" for index in aboard)
            flown = drones if kind.kind == "truck" else (name,)
            vehicles.append(FleetVehicle(name, kind, number, flown))
    return Fleet(types, tuple(vehicles))


def _types(scenario: "Scenario") -> Iterator[VehicleType]:
    depots = {site.id: site for site in scenario.sites_of("depot")}
    groups = scenario.fleet
    if groups is None:
        has_trucks = scenario.mode in ("truck_drone", "fixed_route")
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
    """`after`, with each pin on the vehicle that it was on in `before`.

    Without `fleet` the trucks are numbered through the depots, so another count renames them. A
    pin whose vehicle is gone goes to the last one of its group; with none left it stays as it is.
    """
    pins = {site.truck for site in after.sites if site.truck}
    if not pins:
        return after
    old, new = resolve_fleet(before), resolve_fleet(after)
    renamed = {}
    for pin in pins:
        if (was := old.named(pin)) is None:
            continue
        heirs = [it for it in new.vehicles if _succeeds(it.type, was.type)]
        if heirs and (name := heirs[min(was.number, len(heirs)) - 1].id) != pin:
            renamed[pin] = name
    earlier_pins = {site.id: site.truck for site in before.sites}
    sites = tuple(
        site.model_copy(update={"truck": renamed[site.truck]})
        if site.truck in renamed and earlier_pins.get(site.id) == site.truck
        else site
        for site in after.sites
    )
    return after.model_copy(update={"sites": sites}) if renamed else after


def _succeeds(new: VehicleType, old: VehicleType) -> bool:
    if new.group is None or old.group is None:
        return new.kind == old.kind and new.depot.id == old.depot.id
    return new.group == old.group
