"""Changes to the job itself."""

import functools
import math
from collections.abc import Iterator

from planner.explain.alone import tied_jobs
from planner.explain.edits import replaced
from planner.explain.remedies.remedy import LATER_MIN, Remedy, edited, fixed
from planner.model import Job, Scenario, Site
from planner.model.errors import some_of
from planner.model.units import time_of_day
from planner.modes.orders import visit_of


def freedoms(day: Scenario, job: Site | Job) -> Iterator[Remedy]:
    if isinstance(job, Job):
        if len(tied := tied_jobs(day, job)) > 1:
            names = {each.id for each in tied}
            yield fixed(
                f"untie it from {some_of([each.label for each in tied if each.id != job.id])}",
                lambda s: s.changed(
                    jobs=[replaced(it, partner=None) if it.id in names else it for it in s.jobs]
                ),
            )
        return
    change = functools.partial(edited, key="sites", entry_id=job.id)
    if job.serve_by != "any":
        other = "a drone" if job.serve_by == "truck" else "the truck"
        yield fixed(f"let {other} take it", lambda s: change(s, serve_by="any"))
    if job.truck is not None:
        yield fixed("let any truck take it", lambda s: change(s, truck=None))
    if len(visit_of(day, job)) > 1:
        yield fixed("take it out of its visit", lambda s: change(s, visit=None))


def hours(day: Scenario, job: Site | Job) -> Iterator[Remedy]:
    if isinstance(job, Site):
        yield from _for_window(day, job)
    else:
        yield from _for_request(day, job)
        yield from _for_due(day, job)
    if (ready := math.ceil(job.ready or 0.0)) > 0:
        key, where = ("sites", "at the depot") if isinstance(job, Site) else ("jobs", "ready")
        yield Remedy(
            lambda sooner: f"have it {where} by {time_of_day(day, ready - sooner)}",
            lambda s, sooner: edited(s, key, job.id, ready=ready - sooner),
            [*(sooner for sooner in LATER_MIN if sooner < ready), ready],
            "ready",
        )


def _for_window(day: Scenario, customer: Site) -> Iterator[Remedy]:
    change = functools.partial(edited, key="sites", entry_id=customer.id)
    if customer.windows:
        *earlier, (opens, closes) = sorted(customer.windows, key=lambda window: window[1])
        closes = math.floor(closes)  # So that what is tried is the very minute that is told.
        yield Remedy(
            lambda later: f"keep its window open until {time_of_day(day, closes + later)}",
            lambda s, later: change(s, windows=[*earlier, (opens, closes + later)]),
            LATER_MIN,
            "window",
        )


def _for_due(day: Scenario, job: Job) -> Iterator[Remedy]:
    if job.due is not None:
        due = math.floor(job.due)
        yield Remedy(
            lambda later: f"make it due at {time_of_day(day, due + later)}",
            lambda s, later: edited(s, "jobs", job.id, due=due + later),
            LATER_MIN,
            "due",
        )


def _for_request(day: Scenario, job: Job) -> Iterator[Remedy]:
    if job.pickup is None:
        return
    pickup, horizon = math.floor(job.pickup), math.floor(day.horizon_min)
    yield Remedy(
        lambda later: f"move its pickup to {time_of_day(day, pickup + later)}",
        lambda s, later: edited(s, "jobs", job.id, pickup=pickup + later),
        [later for later in LATER_MIN if later <= (horizon - pickup) / 2] or [1],
        "pickup",
    )
    yield Remedy(
        lambda later: f"let the day run until {time_of_day(day, horizon + later)}",
        lambda s, later: s.changed(horizon_min=horizon + later),
        LATER_MIN,
        "horizon",
    )
