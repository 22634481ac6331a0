"""What must hold before a plan's days can be followed: its fleet, names and kinds of activity."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from planner.check.tracks import truck_of
from planner.check.violation import Violation
from planner.model import Plan, Scenario

ActivityTypes = Mapping[str, Collection[str]]


def fleet(scenario: Scenario, plan: Plan, has_trucks: bool) -> Iterator[Violation]:
    """Every vehicle belongs somewhere."""
    depots = {site.id for site in scenario.sites_of("depot")}
    trucks = {vehicle.id: vehicle for vehicle in plan.vehicles if vehicle.kind == "truck"}
    for name, count in Counter(vehicle.id for vehicle in plan.vehicles).items():
        if count > 1:
            yield Violation("fleet", f"{count} vehicles have this id.", name)
    for vehicle in plan.vehicles:
        if vehicle.depot not in depots:
            yield Violation("fleet", f'"{vehicle.depot}" is not a depot.', vehicle.id)
        elif not has_trucks:
            if vehicle.kind == "truck" or vehicle.truck is not None:
                yield Violation("fleet", "This operation has no trucks.", vehicle.id)
        elif vehicle.kind == "drone":
            truck = trucks.get(truck_of(vehicle, plan) or "")
            if truck is None or truck.depot != vehicle.depot:
                yield Violation("fleet", "It belongs to no truck of its depot.", vehicle.id)


def fleet_size(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    groups = Counter((it.kind, truck_of(it, plan) or it.depot) for it in plan.vehicles)
    for (kind, base), count in groups.items():
        most = scenario.truck.count if kind == "truck" else scenario.drone.count
        if count > most:
            yield Violation("fleet", f"{base} has {count} {kind}s; the scenario gives it {most}.")


def activities(
    scenario: Scenario, plan: Plan, types: ActivityTypes, jobs: Collection[str]
) -> Iterator[Violation]:
    sites = {site.id for site in scenario.sites}
    on_globe = scenario.coordinates != "plane"
    for vehicle in plan.vehicles:
        allowed, faults = types.get(vehicle.kind, ()), []
        for it in vehicle.activities:
            if it.type not in allowed:
                faults.append((it, f'A {vehicle.kind} has no "{it.type}" in this operation.'))
            if it.site is not None and it.site not in sites:
                faults.append((it, f'The scenario has no site "{it.site}".'))
            if it.job is not None and it.job not in jobs:
                faults.append((it, f'The scenario has no job "{it.job}".'))
            if it.job is None and it.type == "serve":
                faults.append((it, "A serve must name its job."))
            for lon, lat in it.path if on_globe else ():
                if not (-360 <= lon <= 360 and -90 <= lat <= 90):
                    faults.append((it, "The path leaves the globe. Its pairs must be [lon, lat]."))
        yield from (Violation("form", fault, vehicle.id, it.start) for it, fault in faults)
