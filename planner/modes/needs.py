"""What several modes need of a scenario before it can be planned."""

from collections.abc import Iterator, Sequence

from planner.model import Drone, Job, Problem, Scenario, Site, SiteKind, Truck, limits


def depot_and_drone(scenario: Scenario, *, on_trucks: bool = True) -> Iterator[Problem]:
    drone, depots = scenario.drone, len(scenario.sites_of("depot"))
    if not depots:
        yield Problem("sites", "There is no depot. Add one.")
    at_each = scenario.truck.count * (1 + drone.count) if on_trucks else drone.count
    if depots * at_each > limits.VEHICLES:
        yield Problem(
            "drone.count",
            f"That makes {depots * at_each:,} vehicles; the limit is {limits.VEHICLES:,}. "
            f"Use fewer depots{', trucks' if on_trucks else ''} or drones.",
        )
    yield from aircraft(drone, "drone")


def depot_and_fleet(scenario: Scenario, vehicles: int) -> Iterator[Problem]:
    """For a scenario with groups."""
    if not scenario.sites_of("depot"):
        yield Problem("sites", "There is no depot. Add one.")
    elif vehicles > limits.VEHICLES:
        limit = f"the limit is {limits.VEHICLES:,}"
        yield Problem("fleet", f"It has {vehicles:,} vehicles; {limit}. Use fewer.")


def aircraft(drone: Drone, place: str) -> Iterator[Problem]:
    if drone.count and drone.speed_kmh is None:
        yield Problem(f"{place}.speed_kmh", "The drones have no speed. Give one, or use 0 drones.")
    if (drone.battery.full_load_factor or 1.0) > 1 and drone.payload_kg is None:
        yield Problem(f"{place}.payload_kg", "A range that shrinks with load needs it. Give one.")


def truck_speed(truck: Truck, place: str = "truck") -> Iterator[Problem]:
    if truck.travel in ("manhattan", "euclidean") and truck.speed_kmh is None:
        yield Problem(f"{place}.speed_kmh", "The truck has no speed. Give one.")


def named(entry: Job | Site) -> str:
    return f"{entry.name} ({entry.id})" if entry.name else entry.id


def wrong_sites(
    scenario: Scenario, jobs: Sequence[Job], kinds: Sequence[SiteKind], wanted: str
) -> Iterator[Problem]:
    sites = {site.id: site for site in scenario.sites}
    for job in jobs:
        for field, name in (("from", job.origin), ("to", job.destination)):
            if name is not None and sites[name].kind not in kinds:
                yield Problem(
                    f"{named(job)}.{field}",
                    f"{sites[name].label} is a {sites[name].kind}. Choose {wanted}.",
                )
