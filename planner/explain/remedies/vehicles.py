"""Changes to the fleet, one group at a time."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from planner.explain.alone import nearest_first, tied_jobs
from planner.explain.edits import BATTERY_SIZES, battery_size, replaced
from planner.explain.remedies.remedy import LATER_MIN, TRIED_ONE_BY_ONE, Remedy, edited, fixed
from planner.explain.words import vehicle_name
from planner.model import Job, Scenario, Site, VehicleType, resolve_fleet
from planner.model.groups import given_keys
from planner.model.units import amount, duration, listed, rounded_up, time_of_day
from planner.modes import mode_of
from planner.modes.orders import pin_allows, visit_of

_GROWTH = (*(1 + step / 20 for step in range(1, 40)), *range(3, 21))
_MORE = (1, 2, 3, 5)
_RELOAD_MIN = 10
# A truck's limit, the customers' keys that count against it, and its unit.
_LIMITS = (("capacity_kg", ("weight_kg", "pickup_kg"), "kg"), ("capacity_l", ("volume_l",), "L"))


@dataclass(frozen=True)
class Candidate:
    """A kind of vehicle that might take the job."""

    kind: VehicleType
    where: str
    """Words that name its group, if there are groups."""
    only_its_shift: bool = False
    """Without groups, the depots differ in nothing else."""

    def with_part(self, scenario: Scenario, part: str, **fields: Any) -> Scenario:
        """With other keys for its `truck` or its `drone`."""
        if self.kind.group is None:
            return scenario.changed(**{part: replaced(getattr(scenario, part), **fields)})
        [group] = (it for it in scenario.fleet or () if it.id == self.kind.group)
        return self.with_keys(scenario, **{part: given_keys(getattr(group, part)) | fields})

    def with_keys(self, scenario: Scenario, **fields: Any) -> Scenario:
        return edited(scenario, "fleet", self.kind.group, **fields)


def candidates(scenario: Scenario, job: Site | Job, *, any_group: bool = False) -> list[Candidate]:
    """Those that may serve it come first, and among them the nearest."""
    fleet = resolve_fleet(scenario)
    kinds = list(fleet.types)
    if isinstance(job, Site) and kinds:
        kinds = [kinds[index] for index in nearest_first(scenario, job, [it.depot for it in kinds])]
        able = [it for it in kinds if pin_allows(fleet, job, it) and it.skills >= set(job.needs)]
        kinds = [*able, *(it for it in kinds if it not in able)] if any_group else able or kinds
    return [
        Candidate(kind, f" in the group {vehicle_name(scenario, kind.group)}")
        if kind.group is not None
        else Candidate(kind, "", only_its_shift=number > 0)
        for number, kind in enumerate(kinds[:TRIED_ONE_BY_ONE])
    ]


def for_job_alone(day: Scenario, candidate: Candidate, job: Site | Job) -> Iterator[Remedy]:
    kind = candidate.kind
    yield from longer_hours(day, candidate)
    if candidate.only_its_shift:
        return
    together = visit_of(day, job) if isinstance(job, Site) else tied_jobs(day, job)
    customers = [each for each in together if isinstance(each, Site)]
    if lacking := sorted({skill for it in customers for skill in it.needs} - kind.skills):
        yield _skills(day, candidate, job, lacking)
    if not kind.count and (day.has_trucks or kind.group is not None):
        yield from more_vehicles(day, candidate, most=1)
    if kind.kind == "truck":
        yield from _truck_for(candidate, customers)
    yield from _drone_for(day, candidate, together, customers)


def longer_hours(day: Scenario, candidate: Candidate) -> Iterator[Remedy]:
    kind, has_groups = candidate.kind, candidate.kind.group is not None
    if (day.has_trucks or has_groups) and math.isfinite(kind.shift[1]):
        begin, end = kind.shift[0], math.floor(kind.shift[1])
        where = candidate.where or f" at {kind.depot.label}"
        yield Remedy(
            lambda later: f"let the shift{where} run until {time_of_day(day, end + later)}",
            lambda s, later: (
                candidate.with_keys(s, shift=(begin, end + later))
                if has_groups
                else edited(s, "sites", kind.depot.id, windows=[(begin, end + later)])
            ),
            LATER_MIN,
            f"shift{where}",
            shared=True,
        )
    if kind.max_duty_min is not None:
        most = math.floor(kind.max_duty_min)
        yield Remedy(
            lambda more: f"allow {duration(most + more)} on duty{candidate.where}",
            lambda s, more: candidate.with_keys(s, max_duty_min=most + more),
            LATER_MIN,
            f"duty{candidate.where}",
            shared=True,
        )


def more_vehicles(day: Scenario, candidate: Candidate, most: int = _MORE[-1]) -> Iterator[Remedy]:
    kind, mode = candidate.kind, mode_of(day)
    if candidate.only_its_shift:
        return
    doses, depots = [more for more in _MORE if more <= most], len(day.sites_of("depot"))
    where = candidate.where.replace(" in ", " to ", 1) or " at each depot" * (depots > 1)

    def added(scenario: Scenario, more: float) -> Scenario:
        count = kind.count + int(more)
        if kind.group is not None:
            return candidate.with_keys(scenario, count=count)
        if kind.kind == "truck":
            return scenario.with_counts(trucks=count)
        return scenario.with_counts(drones=count)

    if not mode.fixed_stops:
        noun = "truck" if kind.kind == "truck" else mode.drone_noun
        yield Remedy(
            lambda more: f"add {_some(more, noun)}{where}",
            added,
            doses,
            f"count{where}",
            shared=True,
        )


def more_drones_aboard(day: Scenario, candidate: Candidate) -> Iterator[Remedy]:
    kind, depots = candidate.kind, len(day.sites_of("depot"))
    if kind.kind == "truck" and kind.drones and not candidate.only_its_shift:
        each = " to each truck" * (kind.count > 1 or (depots > 1 and kind.group is None))
        yield Remedy(
            lambda more: f"add {_some(more, 'drone')}{each}{candidate.where}",
            lambda s, more: candidate.with_part(s, "drone", count=kind.drone.count + int(more)),
            _MORE,
            shared=True,
        )


def reloading(candidate: Candidate) -> Iterator[Remedy]:
    kind = candidate.kind
    if kind.kind == "truck" and kind.group is not None and kind.reload_min is None:
        yield fixed(
            f"let the trucks{candidate.where} reload, in {duration(_RELOAD_MIN)}",
            lambda s: candidate.with_keys(s, reload_min=_RELOAD_MIN),
        )


def larger_trucks(
    day: Scenario, candidate: Candidate, left_out: Collection[str]
) -> Iterator[Remedy]:
    """Large enough for all that is left out, since the search would choose among those."""
    customers = day.sites_of("customer")
    if candidate.kind.kind != "truck" or candidate.only_its_shift:
        return
    for name, keys, unit in _LIMITS:
        limit = getattr(candidate.kind.truck, name)
        loads = {it.id: max(getattr(it, key) for key in keys) for it in customers}
        if limit is not None and (total := sum(loads.values())) > limit:
            roomy = min(total, limit + sum(loads[job] for job in left_out))
            if roomy > limit:
                yield _carrying(candidate, name, roomy, unit)


def _some(count: float, noun: str) -> str:
    return f"a {noun}" if count == 1 else f"{count:g} {noun}s"


def _skills(day: Scenario, candidate: Candidate, job: Site | Job, lacking: list[str]) -> Remedy:
    if candidate.kind.group is None:
        return fixed(
            f"remove its need for {listed(lacking)}", lambda s: edited(s, "sites", job.id, needs=())
        )
    return fixed(
        f"add {listed(lacking)} to the skills{candidate.where}",
        lambda s: candidate.with_keys(s, skills=sorted({*candidate.kind.skills, *lacking})),
    )


def _truck_for(candidate: Candidate, customers: list[Site]) -> Iterator[Remedy]:
    for name, keys, unit in _LIMITS:
        limit = getattr(candidate.kind.truck, name)
        load = max(sum(getattr(customer, key) for customer in customers) for key in keys)
        if limit is not None and load > limit:
            yield _carrying(candidate, name, load, unit)


def _carrying(candidate: Candidate, name: str, load: float, unit: str) -> Remedy:
    limit = rounded_up(load)
    return Remedy(
        lambda _: f"use a truck that carries {amount(limit, unit)}{candidate.where}",
        lambda s, _: candidate.with_part(s, "truck", **{name: limit}),
        key=name + candidate.where,
        shared=True,
    )


def _drone_for(
    day: Scenario, candidate: Candidate, together: Collection[Site | Job], customers: list[Site]
) -> Iterator[Remedy]:
    drone, noun, where = candidate.kind.drone, mode_of(day).drone_noun, candidate.where

    def setting(text: str, **fields: Any) -> Remedy:
        return fixed(f"{text}{where}", lambda s: candidate.with_part(s, "drone", **fields))

    if not (drone.count if day.has_trucks else candidate.kind.count or candidate.kind.group):
        yield setting(f"add a {noun}", count=1)
    # A visit flies together; tied roof jobs fly one after the other.
    kg = (sum if customers else max)([each.weight_kg for each in together])
    if not drone.can_lift(kg):
        kg = rounded_up(kg)
        yield setting(f"use a {noun} that lifts {amount(kg, 'kg')}", payload_kg=kg)
    litres = rounded_up(sum(customer.volume_l for customer in customers))
    if drone.payload_l is not None and litres > drone.payload_l:
        yield setting(f"use a drone that holds {amount(litres, 'L')}", payload_l=litres)
    if len(customers) > drone.parcels:
        yield setting(f"allow {len(customers)} parcels on a sortie", parcels=len(customers))
    if drone.min_flight_m:
        yield setting("allow flights of any length", min_flight_m=0.0)
    if (size := battery_size(drone.battery)) is not None:
        field, unit = BATTERY_SIZES[drone.battery.model]
        yield Remedy(
            lambda larger: f"use a battery of {larger:g} {unit} (now {size:g} {unit}){where}",
            lambda s, larger: candidate.with_part(
                s, "drone", battery=replaced(drone.battery, **{field: larger})
            ),
            [float(f"{size * growth:.3g}") for growth in _GROWTH],
        )
