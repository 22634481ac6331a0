"""A truck's trips, which its reloads divide: what it carries, and when it may leave."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from planner.check import motion, orders
from planner.check.geometry import SLACK_MIN, Geometry, exceeds
from planner.check.sorties import Sortie
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Site


@dataclass(slots=True)
class _Trip:
    begins: float
    steps: list[Step] = field(default_factory=list)
    """Its drives, services and launches."""
    customers: list[Site] = field(default_factory=list)
    """Its drones' too."""


def reloads(geometry: Geometry, truck: Track) -> Iterator[Violation]:
    for step in truck.of_type("reload"):
        if truck.type.reload_min is None:
            yield truck.broke("reload", step, 'It reloads, which needs a "reload_min".')
            continue
        yield from motion.lasts(truck, step, truck.type.reload_min)
        if not geometry.is_at(step.origin, truck.depot):
            yield truck.broke("reload", step, f"It can reload only at its depot, {truck.depot}.")


def loads(
    geometry: Geometry, truck: Track, sorties: Sequence[Sortie], twins: Mapping[Step, Step]
) -> Iterator[Violation]:
    handed_over = {twins[it.launch]: it.customers(geometry) for it in sorties if it.launch in twins}
    for step in truck.of_type("serve"):
        handed_over[step] = [geometry.sites[str(step.job)]]
    trips = [_Trip(0.0)]
    for step in truck.steps:
        if step.type == "reload":
            trips.append(_Trip(step.end))
        elif step.type in ("drive", "serve", "launch"):
            trips[-1].steps.append(step)
            trips[-1].customers += handed_over.get(step, ())
    for sortie in sorties:
        if sortie.launch not in twins:  # On a fixed route, the truck's list has no launches.
            begun = (it for it in reversed(trips) if it.begins <= sortie.launch.start + SLACK_MIN)
            next(begun, trips[0]).customers += sortie.customers(geometry)
    for trip in trips:
        yield from _capacity(truck, trip, handed_over)
        if trip.steps:
            yield from orders.ready(geometry, truck, trip.steps[0], trip.customers)


def _capacity(
    truck: Track, trip: _Trip, handed_over: Mapping[Step, list[Site]]
) -> Iterator[Violation]:
    most_kg, most_l = truck.type.truck.capacity_kg, truck.type.truck.capacity_l
    load_kg = sum(it.weight_kg for it in trip.customers)
    volume_l = sum(it.volume_l for it in trip.customers)
    for amount, most, unit in ((load_kg, most_kg, "kg"), (volume_l, most_l, "l")):
        if exceeds(amount, most):
            message = f"It carries {amount:g} {unit} with its drones' parcels; it holds {most:g}."
            yield Violation("capacity", message, truck.id, trip.begins)
    for step in () if exceeds(load_kg, most_kg) else trip.steps:
        for customer in handed_over.get(step, ()):
            load_kg += (customer.pickup_kg if step.type == "serve" else 0.0) - customer.weight_kg
        if exceeds(load_kg, most_kg):
            message = (
                f"With the pickup at {step.job} it carries {load_kg:g} kg; it holds {most_kg:g}."
            )
            yield truck.broke("capacity", step, message)
            return
