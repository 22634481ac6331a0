"""A vehicle stands for each of its delays, as soon as it can, and for no others."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from planner.check.geometry import SLACK_MIN, Geometry, differs
from planner.check.matching import unmatched
from planner.check.tracks import Track
from planner.check.violation import Violation
from planner.model import Delay, Plan


def check_all(
    geometry: Geometry, plan: Plan, tracks: list[Track], earlier: Plan | None
) -> Iterator[Violation]:
    kept_until = -math.inf if plan.kept_until is None else plan.kept_until
    reported = defaultdict(list)
    for delay in geometry.scenario.delays:
        reported[delay.vehicle].append(delay)
    for track in tracks:
        delays = reported[track.id]
        stands = [index for index, step in enumerate(track.steps) if step.type == "delay"]
        fitting = {
            number: [index for index in stands if _fits(track, index, delay, kept_until)]
            for number, delay in enumerate(delays)
        }
        owed = {
            number: fitting[number]
            for number, delay in enumerate(delays)
            if _is_owed(geometry, track, delay, kept_until, earlier)
        }
        for delay in map(delays.__getitem__, missing := unmatched(owed)):
            since = max(delay.at, kept_until)
            message = (
                f"It must stand for {delay.minutes:g} min, in a delay from the end of "
                f"what it is doing at {geometry.clock(since)}."
            )
            yield Violation("delay", message, track.id, since)
        # A kept delay has happened, so it stands even if the scenario no longer lists it.
        causes = {
            index: [number for number, indices in fitting.items() if index in indices]
            for index in stands
            if not track.steps[index].kept
        }
        for step in () if missing else map(track.steps.__getitem__, unmatched(causes)):
            message = f"The scenario gives it no delay of {step.minutes:.3f} min at this time."
            yield track.broke("delay", step, message)


def _fits(track: Track, index: int, delay: Delay, kept_until: float) -> bool:
    step, before, since = track.steps[index], track.steps[:index], max(delay.at, kept_until, 0.0)
    if differs(step.minutes, delay.minutes) or step.start < delay.at - SLACK_MIN:
        return False
    if step.kept:  # An earlier re-plan placed it, at a time that this plan doesn't tell.
        return True
    went_on = any(it.type != "delay" and it.start > since + SLACK_MIN for it in before)
    return not went_on and not differs(step.start, max(since, before[-1].end if before else 0.0))


def _is_owed(
    geometry: Geometry, track: Track, delay: Delay, kept_until: float, earlier: Plan | None
) -> bool:
    """A vehicle that had finished owes no delay, even if a re-plan has given it more work."""
    since = max(delay.at, kept_until)
    work = [it for it in track.work if it.type != "drive" or it.minutes > SLACK_MIN]
    if delay.minutes <= SLACK_MIN or not work or work[-1].start < since + SLACK_MIN:
        return False
    if earlier is not None and (earlier.kept_until or -math.inf) < delay.at <= kept_until:
        planned = [it for own in earlier.vehicles if own.id == track.id for it in own.activities]
        if any(it.start >= since and it.type not in ("wait", "charge") for it in planned):
            return True
    out = 0
    for step, following in pairwise(work):
        out += (step.type == "launch") - (step.type == "recover")
        if step.start < since + SLACK_MIN and following.start >= delay.at - SLACK_MIN and not out:
            is_last = step.type not in ("load", "reload") and following.type != "serve"
            if is_last and (track.is_carried or geometry.is_at(step.target, track.type.end.id)):
                return False
    return True
