"""What a scenario needs before it can be planned as a rooftop day."""

from collections import defaultdict
from collections.abc import Iterator

from planner.model import Job, Problem, Scenario, limits, resolve_fleet
from planner.model.errors import some_of
from planner.model.optional_rules import DRONE_KEYS
from planner.modes.dispatch_needs import delayed_vehicles
from planner.modes.needs import aircraft, depot_and_drone, depot_and_fleet, named, wrong_sites

# Every drop is weighed against every pickup, at every depot.
MOST_PAIRS = 36_000_000
MOST_PAIRS_TIMES_DEPOTS = 500_000_000


def needs(scenario: Scenario) -> Iterator[Problem]:
    if scenario.fleet is None:
        yield from depot_and_drone(scenario, on_trucks=False)
    else:
        yield from _fleet_needs(scenario)
    for job in scenario.jobs:
        yield from _job_needs(job)
    transfers = [job for job in scenario.jobs if job.is_transfer]
    others = [job for job in scenario.jobs if not job.is_transfer]
    yield from wrong_sites(scenario, others, ("rooftop",), "a roof")
    yield from wrong_sites(scenario, transfers, ("rooftop", "depot"), "a roof or a depot")
    yield from _tie_needs(scenario)
    if (fleet := resolve_fleet(scenario)).drone_count <= limits.VEHICLES:
        yield from delayed_vehicles(scenario, fleet)
    drops = sum(job.origin is None for job in scenario.jobs)
    most = min(MOST_PAIRS, MOST_PAIRS_TIMES_DEPOTS // max(len(scenario.sites_of("depot")), 1))
    if drops * (pickups := len(others) - drops) > most:
        yield Problem(
            "jobs",
            f"{drops:,} drops and {pickups:,} pickups make more than {most:,} pairs to "
            "weigh. Split the scenario.",
        )


def _fleet_needs(scenario: Scenario) -> Iterator[Problem]:
    fleet = resolve_fleet(scenario)
    yield from depot_and_fleet(scenario, fleet.drone_count)
    for kind in fleet.types:
        if kind.kind == "truck":
            cure = 'Give it "kind": "drone", or remove it.'
            yield Problem(f"fleet ({kind.group}).kind", f"This operation has no trucks. {cure}")
        elif kind.count:
            yield from aircraft(kind.drone, f"fleet ({kind.group}).drone")
            yield from (
                Problem(
                    f"fleet ({kind.group}).drone.{key}",
                    "This operation can't plan with it. Remove it.",
                )
                for key in DRONE_KEYS
                if getattr(kind.drone, key) != getattr(scenario.drone, key)
            )


def _job_needs(job: Job) -> Iterator[Problem]:
    if job.origin is None and job.destination is None:
        yield Problem(
            named(job),
            'A parcel is dropped at a roof ("to"), picked up from one ("from"), or flown between '
            "two places (both). Give one or both.",
        )
    elif job.origin == job.destination:
        yield Problem(f"{named(job)}.to", "It would go to where it comes from. Change one end.")
    if job.pickup is not None:
        yield Problem(
            f"{named(job)}.pickup",
            'Rooftop parcels have no pickup time. Remove it, or give it as "ready".',
        )


def _tie_needs(scenario: Scenario) -> Iterator[Problem]:
    jobs = {job.id: job for job in scenario.jobs}
    partners: dict[str, set[str]] = defaultdict(set)
    for job in scenario.jobs:
        if job.partner is None:
            continue
        partners[job.id].add(job.partner)
        partners[job.partner].add(job.id)
        other = jobs[job.partner]
        are_alike = (job.origin is None) == (other.origin is None)
        if job is other or (are_alike and not job.is_transfer and not other.is_transfer):
            yield Problem(
                f"{named(job)}.with",
                f"It is tied to {job.partner}, but a sortie holds one drop and one pickup. "
                "Tie a drop to a pickup, or remove the tie.",
            )
    for name, others in partners.items():
        if len(others) > 1:
            yield Problem(
                f"{named(jobs[name])}.with",
                f"It is tied to {some_of(sorted(others))}, but a tie joins two parcels at "
                "most. Keep one tie.",
            )
