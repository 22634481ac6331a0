"""What of a scenario a paper's method uses, leaves unused, or has to refuse."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from planner.model import InputError, Problem
from planner.model.errors import some_of
from planner.modes.truck_drone.day import Day
from planner.modes.truck_drone.feasibility import Feasibility
from planner.modes.truck_drone.tables import ANY_TRUCK

MOST_CUSTOMERS_WITH_HALTS = 300
"""Each new route needs the flights from all customers to its halts, which can't be interrupted."""


class Abilities(NamedTuple):
    most_drones: float
    halts: bool = True
    drone_only_customers: bool = False


@dataclass(frozen=True)
class Scope:
    """Both papers plan for one truck."""

    truck: int
    depot: int
    jobs: list[int]
    """All but those that no plan could serve."""
    drones: int
    halts: int


def scope_of(day: Day, abilities: Abilities) -> Scope:
    jobs = sorted(set(range(len(day.customers))) - set(Feasibility(day).hopeless_jobs()))
    pins = sorted(set(day.tables.jobs["truck"][jobs].tolist()) - {ANY_TRUCK})
    if refusals := list(_refusals(day, abilities, jobs, pins)):
        raise InputError(refusals)
    depots = day.tables.trucks["depot"].tolist()
    mobile = (truck for truck, depot in enumerate(depots) if depot not in day.geography.off_road)
    truck = pins[0] if pins else next(mobile, 0)
    drones = int(min(day.scenario.drone.count, abilities.most_drones))
    with_halts = abilities.halts and drones and len(jobs) <= MOST_CUSTOMERS_WITH_HALTS
    halts = day.scenario.truck.halts_per_leg if with_halts else 0
    return Scope(truck, depots[truck], jobs, drones, halts)


def _refusals(
    day: Day, abilities: Abilities, jobs: list[int], pins: list[int]
) -> Iterator[Problem]:
    tables, trucks = day.tables, [truck.id for truck in day.fleet.vehicles]
    load_kg = tables.jobs["weight_kg"][jobs].sum()
    if load_kg > tables.rules.capacity_kg + 1e-9:
        yield Problem(
            "truck.capacity_kg",
            f"This method puts every parcel on one truck, but they weigh {load_kg:g} kg and a "
            f"truck carries {tables.rules.capacity_kg:g} kg. Raise the capacity, or use auto.",
        )
    if len(pins) > 1:
        yield Problem(
            "sites.truck",
            "This method plans for one truck, but customers are pinned to "
            f"{some_of([trucks[pin] for pin in pins])}. Remove the pins, or use auto.",
        )
    drone_only = [day.sites[job].label for job in jobs if not tables.jobs["by_truck"][job]]
    if drone_only and not abilities.drone_only_customers:
        yield Problem(
            "sites.serve_by",
            "This method starts from a truck's tour of all customers, but only a drone may serve "
            f"or can reach {some_of(drone_only)}. Let the truck serve them, or use auto.",
        )


def unused_parts(day: Day, abilities: Abilities, scope: Scope) -> Iterator[str]:
    scenario, trucks = day.scenario, [truck.id for truck in day.fleet.vehicles]
    if len(trucks) > 1:
        yield f"This method plans for one truck: all but {trucks[scope.truck]} are unused."
    if scope.drones < scenario.drone.count:
        yield (
            "This method flies one drone: the other drones are unused."
            if scope.drones
            else "This method plans the truck alone: the drones are unused."
        )
    if scenario.drone.count and scope.halts < scenario.truck.halts_per_leg:
        too_many = abilities.halts and scope.drones
        limit = f" with more than {MOST_CUSTOMERS_WITH_HALTS} customers" if too_many else ""
        yield f"This method leaves halts along legs unused{limit}."
    if scope.drones and (stops := [site.label for site in scenario.sites_of("stop")]):
        yield f"This method drives to customers only, so these stops are unused: {some_of(stops)}."
