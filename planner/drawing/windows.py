"""When a job may be served, as the timeline shades it and the list of routes counts its slack."""

import math
from collections.abc import Sequence

from planner.model import Job, Scenario, Site
from planner.model.units import span, time_of_day

_ROUNDING_MIN = 0.002


def windows_of(job: Site | Job) -> Sequence[tuple[float, float]]:
    if isinstance(job, Site):
        return job.windows
    if job.ready is None and job.due is None:
        return ()
    due = math.inf if job.due is None else job.due
    return [(min(0.0, due) if job.ready is None else job.ready, due)]


def window_text(scenario: Scenario, window: tuple[float, float]) -> str:
    opens, closes = window
    return f"from {time_of_day(scenario, opens)}" if closes == math.inf else span(scenario, *window)


def slack_min(job: Site | Job, start: float) -> float | None:
    """How much later a service could start in its window. Negative if late; None if open-ended."""
    opened = (closes for opens, closes in windows_of(job) if opens <= start + _ROUNDING_MIN)
    closes = max(opened, default=math.inf)
    return None if closes == math.inf else closes - start
