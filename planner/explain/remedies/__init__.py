"""The changes that might get a job served. The least drastic come first."""

import math
from collections.abc import Collection, Iterator

from planner.explain.edits import replaced
from planner.explain.remedies import orders, places, vehicles
from planner.explain.remedies.remedy import Remedy, edited
from planner.model import Job, Scenario, Site, Wind

__all__ = ["Remedy", "compulsory", "remedies", "ways_to_make_room", "ways_under_way"]


def remedies(day: Scenario, job: Site | Job) -> Iterator[Remedy]:
    """For a job that can't be served even on a `day` of its own."""
    yield from orders.freedoms(day, job)
    yield from orders.hours(day, job)
    for group in vehicles.candidates(day, job, any_group=True):
        yield from vehicles.for_job_alone(day, group, job)
    yield from places.remedies(day, job)
    if day.wind and day.wind.speed_kmh:
        yield _less_wind(day.wind)


def _less_wind(wind: Wind) -> Remedy:
    whole_kmh = math.ceil(wind.speed_kmh)
    return Remedy(
        lambda less: f"wait for the wind to drop to {whole_kmh - less:g} km/h",
        lambda s, less: s.changed(wind=replaced(wind, speed_kmh=whole_kmh - less)),
        range(1, whole_kmh + 1),
    )


def ways_to_make_room(
    scenario: Scenario, job: Site | Job, left_out: Collection[str]
) -> Iterator[Remedy]:
    """For a job that loses out to others."""
    groups = vehicles.candidates(scenario, job)
    for group in groups:
        yield from vehicles.larger_trucks(scenario, group, left_out)
    for group in groups:
        yield from vehicles.more_vehicles(scenario, group)
        yield from vehicles.more_drones_aboard(scenario, group)
    yield from orders.hours(scenario, job)
    for group in groups:
        yield from vehicles.longer_hours(scenario, group)
    yield from orders.freedoms(scenario, job)


def ways_under_way(scenario: Scenario, alone: Scenario, job: Site | Job) -> Iterator[Remedy]:
    """Those that leave each vehicle as it left the depot."""
    groups = vehicles.candidates(scenario, job)
    yield from orders.hours(scenario, job)
    yield from orders.freedoms(scenario, job)
    for group in groups:
        yield from vehicles.reloading(group)
        yield from vehicles.longer_hours(scenario, group)
    for group in groups:
        yield from vehicles.more_vehicles(scenario, group)
    yield from places.remedies(alone, job)


def compulsory(scenario: Scenario, job: Site | Job) -> Scenario:
    return edited(scenario, "sites", job.id, skip_cost=None)
