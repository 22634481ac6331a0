"""A rooftop scenario as arrays.

A *task* is a drop, a pickup, or the two tied together. A *sortie* is a pair (the task whose drop
it makes, the task whose pickup it makes), with `NONE` for a missing half.
"""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.geo.airspace import Airspace
from planner.geo.airspace.directions import GroundLengths
from planner.geo.flights import FlightTable
from planner.geo.projection import Floats, Projection
from planner.model import Job, Scenario, Site
from planner.modes.battery import metres_per_min, service_min, updown_min
from planner.modes.depot_fleet import reach_m

NONE = -1
Ints = NDArray[np.int64]


class Task(NamedTuple):
    drop: Job | None
    pickup: Job | None

    @property
    def jobs(self) -> list[Job]:
        return [job for job in self if job is not None]


class Halves(NamedTuple):
    """For each task, its drop or its pickup."""

    roof: Ints
    """`NONE` if the task has no such half."""
    hop_index: Ints
    """The roof's row (drops) or column (pickups) in `Instance.hops`."""
    reach_m: Floats
    """The longest flight with the parcel; negative if it is too heavy, or the wind too strong."""
    service_min: Floats


class Instance(NamedTuple):
    spokes: FlightTable
    """From the depots to the roofs."""
    returns: FlightTable
    """From the roofs to the depots, indexed like `spokes`."""
    hops: FlightTable
    """From the roofs with a drop to those with a pickup."""
    spokes_ground: GroundLengths
    """Time and battery go by the tables' air lengths, and the cost by these."""
    hops_ground: GroundLengths
    drops: Halves
    pickups: Halves
    empty_reach_m: float
    metres_per_min: float
    updown_min: float
    swap_min: float
    cost_per_m: float
    """Never 0: where distance is free, it still settles ties."""
    cost_per_sortie: float
    must_fly: NDArray[np.bool_]
    """[task]: whether some depot can serve it by a flight. Then a sortie with none is barred."""


@dataclass(frozen=True)
class Day:
    scenario: Scenario
    airspace: Airspace
    depots: list[Site]
    roofs: list[Site]
    roofs_xy: Floats
    depots_xy: Floats
    tasks: list[Task]
    instance: Instance

    def objective(self, weighed_cost: float, sorties: int) -> float:
        """Takes the tie-break on distance out of a cost by the instance's weights."""
        return (
            weighed_cost if self.scenario.cost_per_km else self.scenario.cost_per_sortie * sorties
        )


def bound_on_objective(scenario: Scenario, weighed_bound: float) -> float:
    """Takes the tie-break on distance, which weighs less than one sortie, out of a bound."""
    per_sortie = scenario.cost_per_sortie
    if scenario.cost_per_km:
        return max(weighed_bound, 0.0)
    return per_sortie and per_sortie * max(math.floor(weighed_bound / per_sortie + 1e-6), 0)


def prepare(scenario: Scenario) -> Day:
    projection, drone = Projection.of(scenario), scenario.drone
    airspace, tasks = Airspace(scenario, projection), _tasks(scenario)
    used = {job.origin or job.destination for job in scenario.jobs}
    depots, roofs = scenario.sites_of("depot"), [site for site in scenario.sites if site.id in used]
    depots_xy, roofs_xy = (
        projection.to_xy([site.point for site in sites]) for sites in (depots, roofs)
    )
    drops, drop_roofs = _halves(scenario, roofs, [task.drop for task in tasks])
    pickups, pickup_roofs = _halves(scenario, roofs, [task.pickup for task in tasks])
    spokes, returns, spokes_ground = airspace.with_ground_lengths(depots_xy, roofs_xy)
    hops, _, hops_ground = airspace.with_ground_lengths(
        roofs_xy[drop_roofs], roofs_xy[pickup_roofs]
    )
    instance = Instance(
        spokes,
        returns,
        hops,
        spokes_ground,
        hops_ground,
        drops,
        pickups,
        reach_m(drone, 0.0),
        metres_per_min(drone),
        updown_min(drone),
        drone.battery.charge_min,
        scenario.cost_per_km / 1000
        or (scenario.cost_per_sortie or 1.0) / (2 * most_metres(spokes, returns, len(tasks))),
        scenario.cost_per_sortie,
        _flyable(spokes, returns, drops, pickups, reach_m(drone, 0.0)),
    )
    return Day(scenario, airspace, depots, roofs, roofs_xy, depots_xy, tasks, instance)


def _flyable(
    spokes: FlightTable, returns: FlightTable, drops: Halves, pickups: Halves, empty_reach_m: float
) -> NDArray[np.bool_]:
    """It matters only for a task at one place, which is flown there and back."""
    out_m, back_m = (
        np.where(it.roof == NONE, empty_reach_m, it.reach_m) for it in (drops, pickups)
    )
    roofs = np.where(drops.roof == NONE, pickups.roof, drops.roof)
    there_m, home_m = spokes.length_m[:, roofs], returns.length_m[:, roofs]
    return np.asarray(((there_m > 0) & (there_m <= out_m) & (home_m <= back_m)).any(axis=0))


def most_metres(spokes: FlightTable, returns: FlightTable, tasks: int) -> float:
    """More than any choice of sorties flies by the shortest ways."""
    mean_m = (spokes.length_m + returns.length_m) / 2  # Never less than over the ground.
    longest = mean_m.max(initial=0.0, where=np.isfinite(mean_m))
    return 1.0 + 4 * tasks * float(longest)


def _tasks(scenario: Scenario) -> list[Task]:
    by_id = {job.id: job for job in scenario.jobs}
    partner = {job.id: by_id[job.partner] for job in scenario.jobs if job.partner}
    partner |= {other.id: by_id[name] for name, other in partner.items()}
    return [
        Task(job, partner.get(job.id)) if job.origin is None else Task(None, job)
        for job in scenario.jobs
        if job.origin is None or job.id not in partner
    ]


def _halves(scenario: Scenario, roofs: list[Site], jobs: list[Job | None]) -> tuple[Halves, Ints]:
    """Also gives the roofs that these jobs use, in the order of their `hop_index`."""
    number = {roof.id: index for index, roof in enumerate(roofs)}
    reach_with = functools.cache(functools.partial(reach_m, scenario.drone))
    can_fly = scenario.drone.can_fly_in(scenario.wind)
    roof = np.full(len(jobs), NONE, dtype=np.int64)
    reach, service = np.zeros(len(jobs)), np.zeros(len(jobs))
    for task, job in enumerate(jobs):
        if job is not None:
            roof[task] = number[str(job.origin or job.destination)]
            reach[task] = reach_with(job.weight_kg) if can_fly else -1.0
            service[task] = service_min(scenario.drone, roofs[roof[task]])
    used = np.unique(roof[roof != NONE])
    return Halves(roof, np.searchsorted(used, roof).astype(np.int64), reach, service), used
