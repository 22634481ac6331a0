"""What must hold before a plan's days can be followed: its fleet, names and kinds of activity."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from planner.check.tracks import Track, truck_of
from planner.check.violation import Violation
from planner.model import Fleet, Plan, Scenario, Vehicle

ActivityTypes = Mapping[str, Collection[str]]


def belonging(
    scenario: Scenario, fleet: Fleet, plan: Plan, depot_drones: bool
) -> Iterator[Violation]:
    """Every vehicle belongs somewhere."""
    depots = {site.id for site in scenario.sites_of("depot")}
    trucks = {vehicle.id: vehicle for vehicle in plan.vehicles if vehicle.kind == "truck"}
    for name, count in Counter(vehicle.id for vehicle in plan.vehicles).items():
        if count > 1:
            yield Violation("fleet", f"{count} vehicles have this id.", name)
    in_groups = scenario.fleet is not None
    may_fly_alone = depot_drones and (in_groups or not scenario.has_trucks)
    for vehicle in plan.vehicles:
        truck = trucks.get(truck_of(scenario, vehicle, plan) or "")
        is_carried = vehicle.kind == "drone" and (vehicle.truck is not None or not may_fly_alone)
        if vehicle.depot not in depots:
            yield Violation("fleet", f'"{vehicle.depot}" is not a depot.', vehicle.id)
        elif not scenario.has_trucks and (vehicle.kind == "truck" or vehicle.truck is not None):
            yield Violation("fleet", "This operation has no trucks.", vehicle.id)
        elif is_carried and (truck is None or truck.depot != vehicle.depot):
            yield Violation("fleet", "It belongs to no truck of its depot.", vehicle.id)
        elif in_groups and (fault := _misfit(fleet, vehicle, is_carried)):
            yield Violation("fleet", fault, vehicle.id)


def _misfit(fleet: Fleet, vehicle: Vehicle, is_carried: bool) -> str | None:
    """A group names its trucks and depot drones. The drones on its trucks may have any id."""
    known = fleet.named(str(vehicle.truck) if is_carried else vehicle.id)
    if known is None:
        missing = f"The fleet has no {vehicle.kind} of this id. Those of group ID are ID-1, ID-2…"
        return None if is_carried else missing  # Its truck is reported.
    kind = known.type
    if vehicle.group not in (None, kind.group):
        return f"It belongs to the group {kind.group}, not {vehicle.group}."
    if not is_carried and (kind.kind, kind.depot.id) != (vehicle.kind, vehicle.depot):
        return f"The group {kind.group} has {kind.kind}s at {kind.depot.id}."
    if not is_carried and vehicle.truck is not None:
        return "A truck rides on no truck."
    return None


def fleet_size(tracks: list[Track]) -> Iterator[Violation]:
    counts = Counter((it.kind, it.type, it.truck if it.is_carried else None) for it in tracks)
    for (noun, kind, truck), count in counts.items():
        most, base = kind.drone.count if truck else kind.count, truck or kind.group or kind.depot.id
        if count > most:
            yield Violation("fleet", f"{base} has {count} {noun}s; the scenario gives it {most}.")


def kept_until(plan: Plan, types: ActivityTypes) -> Iterator[Violation]:
    """Only operations with delays have a day under way. Elsewhere the key would lift the zones."""
    if plan.kept_until is not None and "delay" not in types["drone"]:
        yield Violation("form", 'This operation has no re-plans, and so no "kept_until".')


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
