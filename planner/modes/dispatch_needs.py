"""What locks and delays need of a scenario before it can be planned."""

from collections.abc import Iterator

from planner.model import Fleet, Problem, Scenario
from planner.model.errors import some_of
from planner.model.messages import nearest


def delayed_vehicles(scenario: Scenario, fleet: Fleet) -> Iterator[Problem]:
    vehicles = fleet.vehicles if scenario.delays else ()
    names = list(dict.fromkeys(name for it in vehicles for name in (it.id, *it.drones)))
    for index, delay in enumerate(scenario.delays):
        if delay.vehicle not in names:
            cure = nearest(delay.vehicle, names) or f" Choose from: {some_of(names)}."
            yield Problem(f"delays[{index}].vehicle", f'No vehicle is "{delay.vehicle}".{cure}')


def locked_trucks(scenario: Scenario, fleet: Fleet) -> Iterator[Problem]:
    groups = [kind.group for kind in fleet.types if kind.group and kind.kind == "truck"]
    names = [*(truck.id for truck in fleet.trucks), *groups]
    for index, lock in enumerate(scenario.locks):
        if lock.truck is not None and lock.truck not in names:
            cure = nearest(lock.truck, names) or " Name another, or leave it out."
            message = f'No truck, and no group of trucks, is "{lock.truck}".{cure}'
            yield Problem(f"locks[{index}].truck", message)
