"""From the label that ends the day to a plan.

A truck may pass through a site and do nothing there, to reach a halt on the next leg for example.
Steps can't say that, so the plan is written for a day with a stand-in customer at each such place.
"""

import itertools
from typing import NamedTuple

import numpy as np

from planner.model import Plan, Scenario, Site
from planner.modes.truck_drone import halts
from planner.modes.truck_drone.day import Day, prepare
from planner.modes.truck_drone.exact.labels import NONE, Labels
from planner.modes.truck_drone.schedule import write_plan
from planner.modes.truck_drone.steps import SERVE, Steps, as_steps


class Visit(NamedTuple):
    truck: int
    place: int
    work: list[tuple[int, int]]
    """(kind, job)."""


def plan_of(day: Day, labels: Labels, goal: int) -> Plan:
    visits = _visits(labels, goal)
    passes = [
        index
        for index in range(1, len(visits) - 1)
        if not visits[index].work and visits[index - 1].truck == visits[index + 1].truck
    ]
    if not passes:
        return write_plan(day, _steps(visits))
    passed = [day.sites[visits[index].place] for index in passes]
    scenario, stands_for = _with_stand_ins(day.scenario, passed)
    wider, visits = _renumbered(day, prepare(scenario), visits, passes)
    return _without_stand_ins(write_plan(wider, _steps(visits)), stands_for)


def _visits(labels: Labels, label: int) -> list[Visit]:
    trail = []
    while label != NONE:
        trail.append(labels.facts[["truck", "place", "kind", "job"]][label].item())
        label = labels.facts["parent"][label]
    return [
        Visit(truck, place, [step[2:] for step in steps if step[2] != NONE])
        for (truck, place), steps in itertools.groupby(reversed(trail), lambda step: step[:2])
    ]


def _steps(visits: list[Visit]) -> Steps:
    return as_steps(
        (truck, kind, job, place) for truck, place, work in visits for kind, job in work
    )


def _with_stand_ins(scenario: Scenario, passed: list[Site]) -> tuple[Scenario, dict[str, str]]:
    """Also gives, by each stand-in's id, that of its site."""
    ids = [site.id for site in scenario.sites]
    free_ids = (name for number in itertools.count() if (name := f"pass-{number}") not in ids)
    stands_for = {name: site.id for site, name in zip(passed, free_ids, strict=False)}
    stand_ins = [
        site.model_dump(include={"lon", "lat", "x", "y"}, exclude_none=True)
        | {"id": name, "kind": "customer", "service_min": 0}
        for site, name in zip(passed, stands_for, strict=True)
    ]
    truck = scenario.truck.model_dump(exclude_unset=True)
    rows = [*range(len(ids)), *(ids.index(site.id) for site in passed)]
    for key in ("matrix_min", "matrix_km"):
        if truck.get(key) is not None:
            truck[key] = np.array(truck[key])[np.ix_(rows, rows)].tolist()
    return scenario.changed(sites=[*scenario.sites, *stand_ins], truck=truck), stands_for


def _renumbered(
    day: Day, wider: Day, visits: list[Visit], passes: list[int]
) -> tuple[Day, list[Visit]]:
    """The stand-ins are numbered after the customers, which moves all other places up."""
    jobs, at_sites = len(day.customers), {}
    for index, (truck, place, work) in enumerate(visits):
        if index in passes:
            stand_in = jobs + passes.index(index)
            at_sites[index] = Visit(truck, stand_in, [(SERVE, stand_in)])
        elif place < len(day.sites):
            at_sites[index] = Visit(truck, place if place < jobs else place + len(passes), work)
    legs = {
        index: (first, last)
        for first, last in itertools.pairwise(at_sites)
        for index in range(first + 1, last)
    }
    renumbered = dict(at_sites)
    if legs:
        wider = halts.with_halts(
            wider, {(at_sites[a].place, at_sites[b].place) for a, b in legs.values()}
        )
    for index, (first, last) in legs.items():
        number = (
            visits[index].place - day.tables.first_halt[visits[first].place, visits[last].place]
        )
        place = wider.tables.first_halt[at_sites[first].place, at_sites[last].place] + number
        renumbered[index] = visits[index]._replace(place=place)
    return wider, [renumbered[index] for index in range(len(visits))]


def _without_stand_ins(plan: Plan, stands_for: dict[str, str]) -> Plan:
    vehicles = []
    for vehicle in plan.vehicles:
        activities = tuple(
            each.model_copy(update={"site": stands_for.get(each.site or "", each.site)})
            for each in vehicle.activities
            if each.job not in stands_for
        )
        vehicles.append(vehicle.model_copy(update={"activities": activities}))
    unserved = tuple(each for each in plan.unserved if each.job not in stands_for)
    status = "partial" if unserved else "feasible"
    return plan.model_copy(
        update={"vehicles": tuple(vehicles), "unserved": unserved, "status": status}
    )
