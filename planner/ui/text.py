"""Words for the screen. Nothing here imports Streamlit."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeVar

from planner.explain.fields import field_label
from planner.explain.words import capital
from planner.model import Job, Plan, Problem, Rates, Scenario, Site
from planner.model.errors import some_of
from planner.model.units import span
from planner.modes import mode_of

Key = TypeVar("Key")

SUBJECTS_NAMED = 3

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_ENTRY = re.compile(r"\w+\[\d+\] \((.*)\)(.*)")
_FIELD = re.compile(rf"(?:{'|'.join(Scenario.model_fields)}|method)(?:[.\[]\S*)?")
_FIELD_OF_ENTRY = re.compile(
    rf"\.(?:{'|'.join([*Site.model_fields, *Job.model_fields])}|from|to|with)$"
)
_CODE = re.compile(r"`([^`]+)`")
_PREDICATES = ("is ", "has ", "must ", "needs ", "can't ")
# Messages in which "it" is the field.
_OF_ITS_FIELD = re.compile(r"(?:plan with|needs) it\.")


def plain(text: str) -> str:
    """Escapes Markdown, so that users' text is shown and never run."""
    return _PUNCTUATION.sub(r"\\\g<0>", text)


def sentence(problem: Problem) -> str:
    """A problem with words in place of the file's field names, which mean nothing on screen."""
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
        subject, path = entry[1], entry[2]
    elif _FIELD.fullmatch(problem.place):
        subject, path = "", problem.place
    else:
        subject = _FIELD_OF_ENTRY.sub("", problem.place)
        path = problem.place.removeprefix(subject)
    message, field = _CODE.sub(r"“\1”", problem.message), _field_words(path)
    if message.startswith(_PREDICATES):
        message = f"{f'The {field}' if field else 'It'} {message}"
    elif field and _OF_ITS_FIELD.search(message):
        message = f"{field}: {message[0].lower()}{message[1:]}"
    return subject, capital(message)


def _field_words(path: str) -> str:
    """ "drone.speed_kmh" is "drone speed". A list's own name says nothing of use."""
    keys = re.findall(r"[a-z][a-z0-9_]*", path)
    if keys[-2:-1] == ["rates"] and keys[-1] in Rates.model_fields:
        return f"rate “{Rates.model_fields[keys[-1]].title}”"
    return " ".join(field_label(key) for key in keys[-2:] if key not in ("sites", "jobs", "zones"))


def with_telling_bound(scenario: Scenario, plan: Plan) -> Plan:
    """A bound on the objective doesn't tell how good a plan is where its lateness ranks first."""
    is_late = plan.status == "feasible" and mode_of(scenario).rank(scenario, plan).late_min
    return plan.model_copy(update={"bound": None}) if is_late else plan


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
