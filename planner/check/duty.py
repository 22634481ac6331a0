"""A vehicle's working hours, and a driver's breaks."""

import math
from collections.abc import Iterator

from planner.check.geometry import SLACK_MIN, Geometry, differs
from planner.check.matching import unmatched
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Break

# A truck that starts just as a break's window opens owes the break, so only rounding is allowed.
_ROUNDING_MIN = 1e-6


def hours(geometry: Geometry, track: Track) -> Iterator[Violation]:
    if not (work := track.work):
        return
    opens, closes = track.type.shift
    if opens and work[0].start < opens - SLACK_MIN:  # Before minute 0, `order` is broken.
        message = f"It sets to work before its shift begins, at {geometry.clock(opens)}."
        yield track.broke("shift", work[0], message)
    if _overruns(track, work[-1].end, closes):
        message = f"It finishes after its shift ends, at {geometry.clock(closes)}."
        yield Violation("shift", message, track.id, work[-1].end)
    most, begins, ends = track.type.max_duty_min, track.steps[0].start, track.steps[-1].end
    if most is not None and _overruns(track, ends, begins + most):
        message = f"It is on duty for {duty_min(track):.3f} min; the most is {most:g}."
        yield Violation("max_duty", message, track.id, ends)


def duty_min(track: Track) -> float:
    return track.steps[-1].end - track.steps[0].start if track.steps else 0.0


def breaks(geometry: Geometry, truck: Track) -> Iterator[Violation]:
    """Windows may overlap, so which break is which is a matching. If one matching covers all
    that are taken and another all that are owed, then one covers both."""
    taken, rules = truck.of_type("break"), truck.type.breaks
    fitting = {
        index: [number for number, rule in enumerate(rules) if _fits(truck, step, rule)]
        for index, step in enumerate(taken)
    }
    for index in unmatched(fitting):
        step = taken[index]
        message = f"Its group has no break of {step.minutes:.3f} min left to start at this time."
        yield truck.broke("break", step, message)
    owed = {
        number: [index for index, numbers in fitting.items() if number in numbers]
        for number, rule in enumerate(rules)
        if _owes(truck, rule) and not _is_waived(truck, rule)
    }
    for number in unmatched(owed):
        rule = rules[number]
        window = "–".join(map(geometry.scenario.clock, rule.window))
        message = f"It owes a break of {rule.minutes:g} min that starts within {window}."
        yield Violation("break", message, truck.id, rule.window[1])


def _fits(truck: Track, step: Step, rule: Break) -> bool:
    opens, closes = rule.window
    in_time = step.start <= closes + SLACK_MIN or _may_miss(truck, closes, until=step.start)
    return step.start >= opens - SLACK_MIN and in_time and not differs(step.minutes, rule.minutes)


def _owes(truck: Track, rule: Break) -> bool:
    opens, closes = rule.window
    return (
        rule.minutes > SLACK_MIN
        and bool(truck.work)
        and truck.steps[0].start <= opens + _ROUNDING_MIN
        and truck.steps[-1].end >= closes - _ROUNDING_MIN
    )


def _overruns(track: Track, ends: float, limit: float) -> bool:
    return ends > limit + SLACK_MIN and not _may_miss(track, limit)


def _may_miss(track: Track, deadline: float, until: float = math.inf) -> bool:
    """Whether it was delayed by the deadline, and serves no newly added order before `until`."""
    is_delayed = any(it.start <= deadline + SLACK_MIN for it in track.of_type("delay"))
    return is_delayed and all(it.start >= until for it in track.added)


def _is_waived(truck: Track, rule: Break) -> bool:
    """A delayed truck may skip a break that it owes only through the delay, or if its remaining
    work after the break's window is just to drive home."""
    closes = rule.window[1]
    ends_undelayed = truck.steps[-1].end - sum(it.minutes for it in truck.of_type("delay"))
    works_on = any(it.start > closes for it in truck.of_type("serve", "launch"))
    return _may_miss(truck, closes) and (ends_undelayed < closes or not works_on)
