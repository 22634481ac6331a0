"""Words for the screen. Nothing here imports Streamlit."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeVar

from planner.model import InputError, Plan, Problem, Scenario, Site
from planner.model.errors import some_of

Key = TypeVar("Key")

SUBJECTS_NAMED = 3

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_ENTRY = re.compile(r"\w+\[\d+\] \((.*)\).*")
_FIELD = re.compile(rf"(?:{'|'.join(Scenario.model_fields)}|method)(?:[.\[]\S*)?")
_FIELD_OF_SITE = re.compile(rf"\.(?:{'|'.join(Site.model_fields)})$")
_TIME = r"(\d{1,3})(?:[:.h]([0-5]\d))?(?::([0-5]\d))?"
_SPAN = re.compile(rf"\s*({_TIME})\s*(?:-|–|to)\s*(?P<end>{_TIME})\s*")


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
    return ", ".join(f"{scenario.clock(begin)}–{scenario.clock(end)}" for begin, end in spans or ())


def read_number(text: str) -> float | None:
    """None for an empty field. A comma may stand for the point, unless it could mark thousands."""
    text = text.strip()
    if text and not re.fullmatch(r"-?(\d+|\d*\.\d+|\d+,\d{1,2})", text):
        raise InputError.at("", f'"{text[:40]}" is not a number. Write it like 1200 or 2.5.')
    return float(text.replace(",", ".")) if text else None


def read_date(text: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(text.strip()) if text.strip() else None
    except ValueError:
        raise InputError.at("", f'"{text[:40]}" is not a date. Write it like 2027-03-31.') from None


def read_clock(text: str) -> str:
    """A time as people type it ("9", "9.30") in the files' form ("09:30")."""
    match = re.fullmatch(_TIME, text.strip())
    if match is None:
        raise InputError.at("", f'"{text[:40]}" is not a time. Write it like 09:30.')
    hours, minutes, seconds = match.groups()
    return f"{int(hours):02d}:{minutes or '00'}{f':{seconds}' if seconds else ''}"


def read_spans(text: str) -> list[tuple[str, str]]:
    """The reverse of `spans_text`."""
    spans = []
    for part in filter(str.strip, re.split("[,;]", text)):
        match = _SPAN.fullmatch(part)
        if match is None:
            message = f'"{part.strip()[:40]}" is not a span of time. Write it like 09:00-11:00.'
            raise InputError.at("", message)
        spans.append((read_clock(match[1]), read_clock(match["end"])))
    return spans
