"""The changes that might get a job served, each with its words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.explain.edits import (
    BATTERY_SIZES,
    battery_size,
    replaced,
    with_battery_size,
    with_drone,
)
from planner.explain.grounded import airspace_of
from planner.geo.projection import Projection
from planner.model import Job, Scenario, Site, Zone
from planner.model.errors import some_of
from planner.modes import mode_of

_TRIED_ONE_BY_ONE = 4
"""Zones or shifts. Each costs several searches while the user waits."""
_LATER_MIN = (*range(1, 60), *range(60, 240, 5), *range(240, 1441, 30))
_GROWTH = (*(1 + step / 20 for step in range(1, 40)), *range(3, 21))


@dataclass(frozen=True, eq=False)
class Remedy:
    text: Callable[[float], str]
    apply: Callable[[Scenario, float], Scenario]
    doses: Sequence[float] = (0,)
    """The amounts to try, the smallest first."""


def remedies(day: Scenario, job: Site | Job) -> Iterator[Remedy]:
    """The least drastic come first."""
    yield from _for_customer(day, job) if isinstance(job, Site) else _for_job(day, job)
    yield from _for_drone(day, job)
    yield from _for_zones(day)


def tied_jobs(scenario: Scenario, job: Job) -> list[Job]:
    """The job, and any that must share its sortie."""
    return [
        each
        for each in scenario.jobs
        if job.id in (each.id, each.partner) or each.id == job.partner
    ]


def nearest_sites(scenario: Scenario, to: Site, sites: list[Site], most: int) -> list[Site]:
    projection = Projection.of(scenario)
    offsets = projection.to_xy([site.point for site in sites]) - projection.to_xy([to.point])
    return [sites[index] for index in np.argsort(np.hypot(*offsets.T), kind="stable")[:most]]


def _fixed(text: str, apply: Callable[[Scenario], Scenario]) -> Remedy:
    return Remedy(lambda _: text, lambda scenario, _: apply(scenario))


def _edited(scenario: Scenario, key: str, entry_id: str, **fields: Any) -> Scenario:
    entries = getattr(scenario, key)
    edited = [replaced(each, **fields) if each.id == entry_id else each for each in entries]
    return scenario.changed(**{key: edited})


def _for_customer(day: Scenario, customer: Site) -> Iterator[Remedy]:
    if customer.serve_by != "any":
        other = "a drone" if customer.serve_by == "truck" else "the truck"
        yield _fixed(
            f"let {other} take it", lambda s: _edited(s, "sites", customer.id, serve_by="any")
        )
    if customer.truck is not None:
        yield _fixed(
            "let any truck take it", lambda s: _edited(s, "sites", customer.id, truck=None)
        )
    if customer.windows:
        *earlier, (opens, closes) = sorted(customer.windows, key=lambda window: window[1])
        yield Remedy(
            lambda later: f"keep its window open until {day.clock(closes + later)}",
            lambda s, later: _edited(
                s, "sites", customer.id, windows=[*earlier, (opens, closes + later)]
            ),
            _LATER_MIN,
        )
    yield from _for_shifts(day, customer)
    if (capacity_kg := day.truck.capacity_kg) is not None and customer.weight_kg > capacity_kg:
        yield _fixed(
            f"use a truck that carries {customer.weight_kg:g} kg",
            lambda s: s.changed(truck=replaced(s.truck, capacity_kg=customer.weight_kg)),
        )


def _for_shifts(day: Scenario, customer: Site) -> Iterator[Remedy]:
    depots = [depot for depot in day.sites_of("depot") if depot.windows]
    for depot in nearest_sites(day, customer, depots, _TRIED_ONE_BY_ONE):
        yield _longer_shift(day, depot)


def _longer_shift(day: Scenario, depot: Site) -> Remedy:
    [(begin, end)] = depot.windows
    return Remedy(
        lambda later: f"let the shift at {depot.label} run until {day.clock(end + later)}",
        lambda s, later: _edited(s, "sites", depot.id, windows=[(begin, end + later)]),
        _LATER_MIN,
    )


def _for_job(day: Scenario, job: Job) -> Iterator[Remedy]:
    if len(day.jobs) > 1:
        others = some_of([each.label for each in day.jobs if each.id != job.id])
        yield _fixed(
            f"untie it from {others}",
            lambda s: s.changed(jobs=[replaced(each, partner=None) for each in s.jobs]),
        )
    if (pickup := job.pickup) is not None:
        yield Remedy(
            lambda later: f"move its pickup to {day.clock(pickup + later)}",
            lambda s, later: _edited(s, "jobs", job.id, pickup=pickup + later),
            [later for later in _LATER_MIN if later <= (day.horizon_min - pickup) / 2] or [1],
        )
        yield Remedy(
            lambda later: f"let the day run until {day.clock(day.horizon_min + later)}",
            lambda s, later: s.changed(horizon_min=day.horizon_min + later),
            _LATER_MIN,
        )


def _for_drone(day: Scenario, job: Site | Job) -> Iterator[Remedy]:
    drone, noun = day.drone, mode_of(day).drone_noun
    if not drone.count:
        yield _fixed(f"add a {noun}", lambda s: s.with_counts(drones=1))
    weight_kg = max(each.weight_kg for each in (job, *day.jobs))
    if not drone.can_lift(weight_kg):
        yield _fixed(
            f"use a {noun} that lifts {weight_kg:g} kg",
            lambda s: with_drone(s, payload_kg=weight_kg),
        )
    if (size := battery_size(drone.battery)) is not None:
        _, unit = BATTERY_SIZES[drone.battery.model]
        yield Remedy(
            lambda larger: f"use a battery of {larger:g} {unit} (now {size:g} {unit})",
            with_battery_size,
            [float(f"{size * growth:.3g}") for growth in _GROWTH],
        )


def _for_zones(day: Scenario) -> Iterator[Remedy]:
    airspace = airspace_of(day)
    ends = [site for site in day.sites if site.kind != "stop"]
    covering = {zone.id: zone for site in ends for zone in airspace.zones_at(site.point)}
    others = [zone for zone in day.zones if zone.id not in covering]
    for zones, where in ((list(covering.values()), "over it or its depot"), (others, "on its way")):
        if len(zones) > _TRIED_ONE_BY_ONE:
            yield _lifting(f"lift the no-fly zones {where}", zones)
        else:
            yield from (_lifting(f"lift the no-fly zone {zone.label}", [zone]) for zone in zones)


def _lifting(text: str, zones: list[Zone]) -> Remedy:
    lifted = {zone.id for zone in zones}
    return _fixed(text, lambda s: s.changed(zones=[z for z in s.zones if z.id not in lifted]))
