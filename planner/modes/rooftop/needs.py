"""What a scenario needs before it can be planned as a rooftop day."""

from collections import defaultdict
from collections.abc import Iterator

from planner.model import Job, Problem, Scenario
from planner.model.errors import some_of
from planner.modes.needs import depot_and_drone, named, wrong_sites

# Every drop is weighed against every pickup, at every depot.
MOST_PAIRS = 36_000_000
MOST_PAIRS_TIMES_DEPOTS = 500_000_000


def needs(scenario: Scenario) -> Iterator[Problem]:
    yield from depot_and_drone(scenario, on_trucks=False)
    for job in scenario.jobs:
        yield from _job_needs(job)
    yield from wrong_sites(scenario, ("rooftop",), "a roof")
    yield from _tie_needs(scenario)
    drops = sum(job.origin is None for job in scenario.jobs)
    most = min(MOST_PAIRS, MOST_PAIRS_TIMES_DEPOTS // max(len(scenario.sites_of("depot")), 1))
    if drops * (pickups := len(scenario.jobs) - drops) > most:
        yield Problem(
            "jobs",
            f"{drops:,} drops and {pickups:,} pickups make more than {most:,} pairs to "
            "weigh. Split the scenario.",
        )


def _job_needs(job: Job) -> Iterator[Problem]:
    if (job.origin is None) == (job.destination is None):
        yield Problem(
            named(job),
            'A parcel is either dropped at a roof ("to") or picked up from one ("from"). '
            "Give exactly one of the two.",
        )
    if job.pickup is not None:
        yield Problem(
            f"{named(job)}.pickup", "Rooftop parcels have no pickup time. Remove the time."
        )


def _tie_needs(scenario: Scenario) -> Iterator[Problem]:
    jobs = {job.id: job for job in scenario.jobs}
    partners: dict[str, set[str]] = defaultdict(set)
    for job in scenario.jobs:
        if job.partner is None:
            continue
        partners[job.id].add(job.partner)
        partners[job.partner].add(job.id)
        if (job.origin is None) == (jobs[job.partner].origin is None):
            yield Problem(
                f"{named(job)}.with",
                f"It is tied to {job.partner}, but a sortie holds one drop and one pickup. "
                "Tie a drop to a pickup, or remove the tie.",
            )
    for name, others in partners.items():
        if len(others) > 1:
            yield Problem(
                f"{named(jobs[name])}.with",
                f"It is tied to {some_of(sorted(others))}, but a sortie holds two parcels at "
                "most. Keep one tie.",
            )
