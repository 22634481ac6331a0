"""Words for the screen. Nothing here imports Streamlit."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeVar

from planner.model import Plan, Problem, Scenario, Site
from planner.model.errors import some_of
from planner.model.units import span

Key = TypeVar("Key")

SUBJECTS_NAMED = 3

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_ENTRY = re.compile(r"\w+\[\d+\] \((.*)\).*")
_FIELD = re.compile(rf"(?:{'|'.join(Scenario.model_fields)}|method)(?:[.\[]\S*)?")
_FIELD_OF_SITE = re.compile(rf"\.(?:{'|'.join(Site.model_fields)})$")


def plain(text: str) -> str:
    """Escapes Markdown, so that users' text is shown and never run."""
    return _PUNCTUATION.sub(r"\\\g<0>", text)


def sentence(problem: Problem) -> str:
    """A problem without the file's field names, which mean nothing on screen."""
    return sentences([problem])[0]


def sentences(problems: Iterable[Problem]) -> list[str]:
    """What is wrong with many things is said once."""
    subjects: dict[str, dict[str, None]] = {}
    for subject, message in map(_subject_and_message, problems):
        subjects.setdefault(message, {}).update({subject: None} if subject else {})
    return [
        f"{some_of(list(names), SUBJECTS_NAMED)}: {message}" if names else message
        for message, names in subjects.items()
    ]


def _subject_and_message(problem: Problem) -> tuple[str, str]:
    if entry := _ENTRY.fullmatch(problem.place):
        subject = entry[1]
    else:
        subject = "" if _FIELD.fullmatch(problem.place) else _FIELD_OF_SITE.sub("", problem.place)
    message = problem.message
    if message[:1].islower():
        message = f"This value {message}" if message.startswith(("is ", "has ")) else message
        message = message[0].upper() + message[1:]
    return subject, message


def gap_percent(plan: Plan) -> float | None:
    """How much better than this one a plan could be, rounded up; None without a bound."""
    if plan.bound is None or not (larger := max(plan.bound, plan.objective)):
        return None
    return math.ceil(abs(plan.objective - plan.bound) / larger * 1000) / 10


def distinct(names: Mapping[Key, str]) -> dict[Key, str]:
    """The names, with its key after each that stands twice."""
    uses = Counter(names.values())
    return {key: name if uses[name] == 1 else f"{name} ({key})" for key, name in names.items()}


def spans_text(scenario: Scenario, spans: Iterable[tuple[float, float]] | None) -> str:
    return ", ".join(span(scenario, *pair) for pair in spans or ())
