"""What locks and delays need of a scenario before it can be planned."""

from collections.abc import Iterator

from planner.model import Fleet, FleetVehicle, Lock, Problem, Scenario, Site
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
    sites, trucks = {site.id: site for site in scenario.sites}, fleet.trucks
    groups = [kind.group for kind in fleet.types if kind.group and kind.kind == "truck"]
    names = [*(truck.id for truck in trucks), *groups]
    for index, lock in enumerate(scenario.locks):
        if lock.truck is None or lock.truck in names:
            members = [sites[name] for name in lock.customers]
            yield from _members(f"locks[{index}]", lock, members, trucks)
        else:
            cure = nearest(lock.truck, names) or " Name another, or leave it out."
            message = f'No truck, and no group of trucks, is "{lock.truck}".{cure}'
            yield Problem(f"locks[{index}].truck", message)


def _members(
    place: str, lock: Lock, members: list[Site], trucks: list[FleetVehicle]
) -> Iterator[Problem]:
    able = [truck for truck in trucks if truck.answers_to(lock.truck)]
    against = f"locked to {lock.truck}" if lock.truck else "locked to a truck"
    for site in members:
        if site.serve_by == "drone":
            cure = "Unlock it, or let a truck serve it."
            yield Problem(place, f"{site.label} is served by drone only, but {against}. {cure}")
        elif site.truck and able:
            if left := [truck for truck in able if truck.answers_to(site.truck)]:
                if len(left) < len(able):
                    able, against = left, f"locked with {site.label}, pinned to {site.truck}"
                continue
            cure = "Unlock it, or lift the pin."
            yield Problem(place, f"{site.label} is pinned to {site.truck}, but {against}. {cure}")
