"""What a scenario needs before it can be planned as an air-taxi day."""

from collections.abc import Iterator

from planner.model import Problem, Scenario
from planner.modes.needs import depot_and_drone, named, wrong_sites

# Every request is weighed as the successor of every other.
MOST_REQUESTS = 5_000
MOST_REQUESTS_TIMES_DEPOTS = 50_000


def needs(scenario: Scenario) -> Iterator[Problem]:
    yield from depot_and_drone(scenario, on_trucks=False)
    most = min(MOST_REQUESTS, MOST_REQUESTS_TIMES_DEPOTS // max(len(scenario.sites_of("depot")), 1))
    if len(scenario.jobs) > most:
        yield Problem(
            "jobs",
            f"There are {len(scenario.jobs):,} requests; the limit with these depots is "
            f"{most:,}. Split the scenario.",
        )
    for job in scenario.jobs:
        for field, value, cure in (
            ("from", job.origin, "Say where it starts."),
            ("to", job.destination, "Say where it goes."),
            ("pickup", job.pickup, "Give its pickup time."),
        ):
            if value is None:
                yield Problem(f"{named(job)}.{field}", f"A request needs it. {cure}")
        if job.partner is not None:
            yield Problem(f"{named(job)}.with", "Requests can't be tied. Remove the tie.")
    yield from wrong_sites(scenario, scenario.jobs, ("pad", "depot"), "a pad or a depot")
