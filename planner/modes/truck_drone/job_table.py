"""The customers as records, for one type of vehicle."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model import Fleet, Scenario, Site, VehicleType
from planner.modes import battery
from planner.modes.truck_drone.tables import ANY_TRUCK, JOB, NONE
from planner.runtime.records import Records

_WINDOW_GAP_MIN = 0.01


class JobTable(NamedTuple):
    jobs: Records
    windows: NDArray[np.float64]
    window_due: NDArray[np.float64]


def merged_windows(site: Site) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for opens, closes in sorted(site.windows):
        if merged and opens <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], closes)
        else:
            merged.append((opens, closes))
    return merged


def visits_of(customers: Sequence[Site]) -> list[list[int]]:
    """The jobs of each visit that has several, in the order in which their windows close."""
    by_label = defaultdict(list)
    for job, customer in enumerate(customers):
        if customer.visit is not None:
            by_label[customer.visit].append(job)

    def urgency(job: int) -> tuple[float, tuple[float, float]]:
        site = customers[job]
        return max((closes for _, closes in site.windows), default=np.inf), site.point

    return [sorted(jobs, key=urgency) for jobs in by_label.values() if len(jobs) > 1]


def locks_of(scenario: Scenario) -> list[list[int]]:
    """The jobs of each lock, in its order."""
    customers = scenario.sites_of("customer") if scenario.locks else ()
    numbers = {customer.id: job for job, customer in enumerate(customers)}
    return [[numbers[name] for name in lock.customers] for lock in scenario.locks]


def is_pinned_elsewhere(fleet: Fleet, kind: VehicleType, pin: str | None) -> bool:
    """To another group, or to one of its vehicles."""
    if pin is None or kind.group is None:
        return False
    vehicle = fleet.named(pin)
    return (vehicle.type.group if vehicle else pin) != kind.group


def can_carry(kind: VehicleType, weight_kg: float, volume_l: float) -> bool:
    drone = kind.drone
    return drone.can_lift(weight_kg - 1e-9) and (
        drone.payload_l is None or volume_l - 1e-9 <= drone.payload_l
    )


def job_table(
    scenario: Scenario, fleet: Fleet, kind: VehicleType, off_road: Collection[int]
) -> JobTable:
    customers, by_cost = scenario.sites_of("customer"), scenario.objective == "cost"
    truck, drone, jobs = kind.truck, kind.drone, np.zeros(len(customers), JOB)
    windows = [_windows(kind, customer, by_cost) for customer in customers]
    rows = np.array(list(itertools.chain(*windows)), np.float64).reshape(-1, 3)
    jobs["window_count"] = [len(spans) for spans in windows]
    jobs["first_window"] = np.cumsum(jobs["window_count"]) - jobs["window_count"]
    jobs["opens"] = [spans[0][0] if spans else -np.inf for spans in windows]
    jobs["closes"] = [spans[-1][1] if spans else np.inf for spans in windows]
    jobs["due"] = [spans[-1][2] if spans else np.inf for spans in windows]

    for field in ("weight_kg", "volume_l", "pickup_kg"):
        jobs[field] = [getattr(customer, field) for customer in customers]
    jobs["ready"] = [max(customer.ready or 0.0, 0.0) for customer in customers]
    jobs["truck_service_min"] = [
        truck.service_min if it.service_min is None else it.service_min for it in customers
    ]
    jobs["drone_service_min"] = [battery.service_min(drone, it) for it in customers]
    by_weight = {kg: battery.drain(drone, kg) for kg in set(jobs["weight_kg"].tolist())}
    drains = [by_weight[customer.weight_kg] for customer in customers]
    for field in ("per_flight", "per_m", "per_hover_min"):
        jobs[field] = [getattr(drain, field) for drain in drains]
    jobs["serving"] = jobs["drone_service_min"] * [drain.per_serve_min for drain in drains]

    optional = [by_cost and customer.skip_cost is not None for customer in customers]
    jobs["priority"] = np.where(optional, 0, [customer.priority for customer in customers])
    jobs["skip_cost"] = np.where(optional, [it.skip_cost or 0.0 for it in customers], 0.0)
    jobs["heat"], jobs["visit_size"], jobs["lock"] = 1.0, 1, NONE
    jobs["visit"] = jobs["next_in_visit"] = np.arange(len(jobs))
    _allow(jobs, fleet, kind, customers, off_road)
    jobs["by_drone"] &= drone.can_fly_in(scenario.wind)
    _lock(jobs, scenario, fleet, kind)
    for visit in visits_of(customers):
        _join(jobs, kind, visit)
    return JobTable(jobs, rows[:, :2].copy(), rows[:, 2].copy())


def _windows(kind: VehicleType, customer: Site, by_cost: bool) -> list[tuple[float, float, float]]:
    """(opens, closes, due). Between two windows, a vehicle is late only if that beats waiting."""
    spans = merged_windows(customer)
    if not customer.late_min or not spans:
        return [(opens, closes, closes) for opens, closes in spans]
    spans = [span for span in spans if span[0] <= kind.shift[1]] or spans
    wage = kind.rates.driver_per_hour / 60 if kind.kind == "truck" else 0.0
    price = kind.rates.late_per_min
    share = 0.0 if not by_cost else wage / (wage + price) if price else 1.0
    gaps = [max(b[0] - a[1] - _WINDOW_GAP_MIN, 0.0) * share for a, b in itertools.pairwise(spans)]
    return [
        (opens, closes + min(customer.late_min, gap), closes)
        for (opens, closes), gap in zip(spans, [*gaps, np.inf], strict=True)
    ]


def _allow(
    jobs: Records,
    fleet: Fleet,
    kind: VehicleType,
    customers: Sequence[Site],
    off_road: Collection[int],
) -> None:
    numbers = {vehicle.id: number for number, vehicle in enumerate(fleet.vehicles)}
    jobs["truck"] = [numbers.get(customer.truck or "", ANY_TRUCK) for customer in customers]
    welcome = np.array(
        [
            kind.skills.issuperset(customer.needs)
            and not is_pinned_elsewhere(fleet, kind, customer.truck)
            for customer in customers
        ],
        bool,
    )
    driven = [it.serve_by != "drone" and job not in off_road for job, it in enumerate(customers)]
    flown = [
        it.serve_by != "truck" and not it.pickup_kg and can_carry(kind, it.weight_kg, it.volume_l)
        for it in customers
    ]
    jobs["by_truck"] = welcome & np.array(driven, bool) & (kind.kind == "truck")
    jobs["by_drone"] = welcome & np.array(flown, bool) & (kind.drone.count > 0)


def _lock(jobs: Records, scenario: Scenario, fleet: Fleet, kind: VehicleType) -> None:
    """A pin on one customer of a lock holds for all."""
    numbers = {vehicle.id: number for number, vehicle in enumerate(fleet.vehicles)}
    customers = scenario.sites_of("customer")
    for number, (lock, members) in enumerate(zip(scenario.locks, locks_of(scenario), strict=True)):
        jobs["lock"][members], jobs["lock_rank"][members] = number, np.arange(len(members))
        jobs["next_in_lock"][members], jobs["by_drone"][members] = np.roll(members, -1), False
        pins = [lock.truck, *(customers[job].truck for job in members)]
        truck = next((numbers[pin] for pin in pins if pin in numbers), ANY_TRUCK)
        is_welcome = not is_pinned_elsewhere(fleet, kind, next(filter(None, pins), None))
        jobs["by_truck"][members] &= is_welcome & np.isin(
            jobs["truck"][members], (ANY_TRUCK, truck)
        )
        jobs["truck"][members] = truck


def _join(jobs: Records, kind: VehicleType, visit: list[int]) -> None:
    """What holds for one job of a visit then holds for all."""
    members = jobs[visit]
    pins = set(members["truck"].tolist()) - {ANY_TRUCK}
    fits = len(visit) <= kind.drone.parcels and can_carry(
        kind, members["weight_kg"].sum(), members["volume_l"].sum()
    )
    jobs["by_truck"][visit] = len(pins) < 2 and members["by_truck"].all()
    jobs["by_drone"][visit] = len(pins) < 2 and members["by_drone"].all() and fits
    jobs["truck"][visit] = min(pins, default=ANY_TRUCK)
    for field in ("priority", "skip_cost"):
        jobs[field][visit] = members[field].sum()
    jobs["visit"][visit], jobs["visit_size"][visit] = visit[0], len(visit)
    jobs["next_in_visit"][visit] = np.roll(visit, -1)
