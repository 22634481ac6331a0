"""The files that releases wrote, and the fields of the models that they fill."""

import json
from pathlib import Path
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel

from planner import Plan, Scenario

RELEASES = sorted(Path(__file__).with_name("released").iterdir())
FILES = [path for release in RELEASES for path in sorted(release.glob("*.json"))]
SCENARIOS = [path for path in FILES if path.name.endswith(".scenario.json")]


class Use(NamedTuple):
    """A field where a document fills it: `container[key]`."""

    model: type[BaseModel]
    key: str
    annotation: Any
    container: dict


def plan_beside(path):
    return path.with_name(path.name.replace(".scenario.", ".plan."))


def model_of(path):
    return Plan if path.name.endswith(".plan.json") else Scenario


def raw(path):
    return json.loads(path.read_bytes())


def parts_of(annotation):
    """The annotation and all that it is made of, down to the values of a `Literal`."""
    yield annotation
    for argument in get_args(annotation):
        yield from parts_of(argument)


def _inner_models(annotation):
    return [it for it in parts_of(annotation) if isinstance(it, type) and issubclass(it, BaseModel)]


def fields_of(model):
    """(model, key, annotation) for each field of the model and of the models within it."""
    for name, field in model.model_fields.items():
        yield model, field.alias or name, field.annotation
        for inner in _inner_models(field.annotation):
            yield from fields_of(inner)


def uses(model, document):
    for name, field in model.model_fields.items():
        if (value := document.get(key := field.alias or name)) is not None:
            yield Use(model, key, field.annotation, document)
            for inner in _inner_models(field.annotation):
                for entry in value if isinstance(value, list) else [value]:
                    yield from uses(inner, entry)
