"""Turns pydantic's findings into problems that name the place and the cure."""

import difflib
import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from planner.model.errors import Problem

Location = Sequence[int | str]

# Describing a fault takes time, and finding the nearest key takes more.
_MOST_FOUND = 50_000
_MOST_ADVISED = 500

_WANTED = {
    "float_type": "a number, without quotes or a unit",
    "int_type": "a whole number, without quotes",
    "finite_number": "a finite number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "string_type": "text in quotes",
    "string_unicode": "valid Unicode text",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "tuple_type": "a list in [ ]",
    "list_type": "a list in [ ]",
    "model_type": "an object in {{ }}",
    "dict_type": "an object in {{ }}",
    "literal_error": "one of {expected}",
    "greater_than": "more than {gt}",
    "greater_than_equal": "at least {ge}",
    "less_than": "less than {lt}",
    "less_than_equal": "at most {le}",
    "string_too_short": "at least {min_length} character long",
    "string_too_long": "at most {max_length} characters long",
}


def describe(error: ValidationError, model: type[BaseModel], raw: Any) -> list[Problem]:
    if error.error_count() > _MOST_FOUND:
        return [Problem("", f"has {error.error_count():,} faults. Is it the right file?")]
    details = error.errors(include_url=False)
    # A list whose entries were refused would also be called too short.
    parents = {detail["loc"][:end] for detail in details for end in range(len(detail["loc"]))}
    return [
        Problem(place_of(detail["loc"], raw), _message(detail, model, index < _MOST_ADVISED))
        for index, detail in enumerate(details)
        if not (detail["type"] == "too_short" and detail["loc"] in parents)
    ]


def place_of(location: Location, raw: Any) -> str:
    """A path such as `sites[3] (c4).weight_kg`."""
    place = ""
    for step in location:
        try:
            raw = raw[step]
        except (LookupError, TypeError):
            raw = None
        if isinstance(step, str):
            place += f".{step[:60]}" if place else step[:60]
            continue
        place += f"[{step}]"
        if isinstance(raw, Mapping) and isinstance(raw.get("id"), str):
            place += f" ({raw['id'][:60]})"
    return place


def nearest(word: str, known: Sequence[str]) -> str:
    """A question that offers the known word most like `word`, or nothing."""
    starting = [name for name in known if name.startswith(f"{word.lower()}_")]
    matches = starting or difflib.get_close_matches(word.lower()[:60], known, n=1, cutoff=0.55)
    return f' Did you mean "{matches[0]}"?' if matches else ""


def _message(detail: ErrorDetails, model: type[BaseModel], advise: bool) -> str:
    kind, context = detail["type"], detail.get("ctx", {})
    if kind == "value_error":
        return str(context["error"])
    if kind == "missing":
        return "is missing. Add it."
    if kind.startswith("date_"):
        return f'is {_shown(detail["input"])}. Make it a date such as "2026-03-31".'
    if kind == "extra_forbidden" and not advise:
        return "is not a known key. Remove it."
    if kind == "extra_forbidden":
        known = _keys_at(model, detail["loc"][:-1])
        cure = nearest(str(detail["loc"][-1]), known) or f" Use one of: {', '.join(known)}."
        return f"is not a known key.{cure}"
    if kind == "too_long":
        return f"has too many entries. Give at most {context['max_length']:,}."
    if kind == "too_short":
        return f"has too few entries. Give at least {context['min_length']}."
    if kind == "literal_error" and " or " not in context["expected"]:
        return f"is {_shown(detail['input'])}. Make it {context['expected']}."
    if kind in _WANTED:
        shown = {key: _figure(it) if isinstance(it, float) else it for key, it in context.items()}
        return f"is {_shown(detail['input'])}. Make it {_WANTED[kind].format(**shown)}."
    return f"is {_shown(detail['input'])}. {detail['msg']}."


def _figure(limit: float) -> str:
    return f"{limit:,.12g}"


def _shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple):
        return "a list"
    text = json.dumps(value, default=str, ensure_ascii=False)
    return text if len(text) <= 40 else f"{text[:40]}…"


def _keys_at(model: type[BaseModel], location: Location) -> list[str]:
    for step in location:
        if isinstance(step, str):
            model = next(_models_in(model.model_fields[step].annotation))
    return [field.alias or name for name, field in model.model_fields.items()]


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
