"""What the edits of sites, jobs and zones have in common."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Any, TypeVar

from pydantic import BaseModel

from planner.model import Group, InputError, Job, Point, Scenario, Site, Zone
from planner.model.scenario import axes

Fields = Mapping[str, Any]
Entry = TypeVar("Entry", Site, Job, Zone, Group)


def merged(model: BaseModel, changes: Fields) -> dict[str, Any]:
    """The fields that are set, under their names in the file. A change to None unsets one."""
    known = type(model).model_fields
    fields = {known[name].alias or name: getattr(model, name) for name in model.model_fields_set}
    return {name: value for name, value in {**fields, **changes}.items() if value is not None}


def find(entries: Iterable[Entry], entry_id: str) -> Entry:
    for entry in entries:
        if entry.id == entry_id:
            return entry
    raise InputError.at(entry_id, "It is no longer there.")


def with_change(entries: Sequence[Entry], entry_id: str, changes: Fields) -> list[Entry | Fields]:
    changed = find(entries, entry_id)
    return [merged(entry, changes) if entry is changed else entry for entry in entries]


def fresh_id(scenario: Scenario, prefix: str) -> str:
    taken = {
        entry.id for group in (scenario.sites, scenario.jobs, scenario.zones) for entry in group
    }
    return next(name for number in count(1) if (name := f"{prefix}-{number}") not in taken)


def position(scenario: Scenario, point: Point) -> dict[str, float]:
    return dict(zip(axes(scenario), point, strict=True))
