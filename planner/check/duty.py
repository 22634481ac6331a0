"""A vehicle's working hours, and a driver's breaks."""

from collections.abc import Iterator, Mapping, Sequence

from planner.check.survey import SLACK_MIN, Survey, differs
from planner.check.tracks import Step, Track
from planner.check.violation import Violation
from planner.model import Break

# A truck that starts just as a break's window opens owes the break, so only rounding is allowed.
_ROUNDING_MIN = 1e-6


def hours(survey: Survey, track: Track) -> Iterator[Violation]:
    if not (work := track.work):
        return
    opens, closes = track.type.shift
    if opens and work[0].start < opens - SLACK_MIN:  # Before minute 0, `order` is broken.
        message = f"It sets to work before its shift begins, at {survey.clock(opens)}."
        yield track.broke("shift", work[0], message)
    if work[-1].end > closes + SLACK_MIN:
        message = f"It finishes after its shift ends, at {survey.clock(closes)}."
        yield Violation("shift", message, track.id, work[-1].end)
    most, minutes = track.type.max_duty_min, duty_min(track)
    if most is not None and minutes > most + SLACK_MIN:
        message = f"It is on duty for {minutes:.3f} min; the most is {most:g}."
        yield Violation("max_duty", message, track.id, track.steps[-1].end)


def duty_min(track: Track) -> float:
    return track.steps[-1].end - track.steps[0].start if track.steps else 0.0


def breaks(survey: Survey, truck: Track) -> Iterator[Violation]:
    """Windows may overlap, so which break is which is a matching. If one matching covers all
    that are taken and another all that are owed, then one covers both."""
    taken, rules = truck.of_type("break"), truck.type.breaks
    fitting = {
        index: [number for number, rule in enumerate(rules) if _fits(step, rule)]
        for index, step in enumerate(taken)
    }
    for index in _unmatched(fitting):
        step = taken[index]
        message = f"Its group has no break of {step.minutes:.3f} min left to start at this time."
        yield truck.broke("break", step, message)
    owed = {
        number: [index for index, numbers in fitting.items() if number in numbers]
        for number, rule in enumerate(rules)
        if _owes(truck, rule)
    }
    for number in _unmatched(owed):
        rule = rules[number]
        window = "–".join(map(survey.scenario.clock, rule.window))
        message = f"It owes a break of {rule.minutes:g} min that starts within {window}."
        yield Violation("break", message, truck.id, rule.window[1])


def _fits(step: Step, rule: Break) -> bool:
    opens, closes = rule.window
    in_window = opens - SLACK_MIN <= step.start <= closes + SLACK_MIN
    return in_window and not differs(step.minutes, rule.minutes)


def _owes(truck: Track, rule: Break) -> bool:
    opens, closes = rule.window
    return (
        rule.minutes > SLACK_MIN
        and bool(truck.work)
        and truck.steps[0].start <= opens + _ROUNDING_MIN
        and truck.steps[-1].end >= closes - _ROUNDING_MIN
    )


def _unmatched(options: Mapping[int, Sequence[int]]) -> list[int]:
    """The keys that a largest matching leaves without an option of their own."""
    holder: dict[int, int] = {}

    def place(key: int, tried: set[int]) -> bool:
        for option in options[key]:
            if option not in tried:
                tried.add(option)
                if option not in holder or place(holder[option], tried):
                    holder[option] = key
                    return True
        return False

    return [key for key in options if not place(key, set())]
