"""Which jobs a plan serves, and what it claims about itself."""

from collections import Counter
from collections.abc import Collection, Iterator

from planner.check.geometry import Geometry, exceeds
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Plan, Scenario


def coverage(plan: Plan, tracks: list[Track], jobs: Collection[str]) -> Iterator[Violation]:
    served: set[str | None] = set()
    for track in tracks:
        for step in track.of_type("serve"):
            if step.job in served:
                yield track.broke("coverage", step, f"{step.job} is served more than once.")
            served.add(step.job)
    listed = Counter(entry.job for entry in plan.unserved)
    for job, count in listed.items():
        if job not in jobs:
            yield Violation("coverage", f'"{job}" is listed as unserved, but is not a job.')
        elif job in served:
            yield Violation("coverage", f"{job} is served, and also listed as unserved.")
        elif count > 1:
            yield Violation("coverage", f"{job} is listed as unserved {count} times.")
    for entry in plan.unserved:
        if not entry.reason.strip():
            yield Violation("coverage", f"{entry.job} is listed as unserved without a reason.")
    for job in jobs:
        if job not in served and job not in listed:
            yield Violation("coverage", f"{job} is neither served nor listed as unserved.")


def payload(track: Track, serve: Step, weight_kg: float) -> Iterator[Violation]:
    most = track.type.drone.payload_kg
    if exceeds(weight_kg, most):
        message = f"{serve.job} weighs {weight_kg:g} kg; a drone lifts {most:g}."
        yield track.broke("payload", serve, message)


def served_at(geometry: Geometry, track: Track, serve: Step, site_id: str) -> Iterator[Violation]:
    if not geometry.is_at(serve.target, site_id):
        yield track.broke("place", serve, f"{serve.job} is served away from {site_id}.")


def objective(plan: Plan, lowest: float, highest: float, slack: float) -> Iterator[Violation]:
    if not lowest - slack <= plan.objective <= highest + slack:
        message = f"The plan states {plan.objective:.4f}, but its activities give {lowest:.4f}."
        yield Violation("objective", message)


def skip_costs(scenario: Scenario) -> dict[str, float]:
    """The optional jobs, with the price of leaving each out."""
    sites = scenario.sites if scenario.has_trucks and scenario.objective == "cost" else ()
    return {site.id: site.skip_cost for site in sites if site.skip_cost is not None}


def status(plan: Plan, optional: Collection[str]) -> Iterator[Violation]:
    failed = any(entry.job not in optional for entry in plan.unserved)
    if failed and plan.status != "partial":
        yield Violation("status", f'Jobs are unserved, so it is "partial", not "{plan.status}".')
    if plan.status == "partial" and not failed:
        yield Violation("status", 'It is "partial", but every job that had to be served is.')


def bound(plan: Plan, maximise: bool) -> Iterator[Violation]:
    slack = 0.002 + 1e-9 * abs(plan.objective)
    if plan.status == "optimal" and (
        plan.bound is None or abs(plan.bound - plan.objective) > slack
    ):
        yield Violation("bound", 'An "optimal" plan has a bound equal to its objective.')
    elif plan.bound is not None:
        beyond = plan.objective - plan.bound if maximise else plan.bound - plan.objective
        if beyond > slack:
            message = f"The objective, {plan.objective:.4f}, beats its bound, {plan.bound:.4f}."
            yield Violation("bound", message)
