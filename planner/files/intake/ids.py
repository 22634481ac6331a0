"""Gives every entry an id of its own, and joins jobs to their sites."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from planner.files.intake.cures import Cure, Message
from planner.files.intake.entry import Duplicates, Entry, Group
from planner.files.intake.values.words import key, quoted
from planner.model import Job, Point, Scenario, Site, Zone

MODELS: dict[Group, type[Site | Job | Zone]] = {"sites": Site, "jobs": Job, "zones": Zone}


def share_landing_places(entries: list[Entry], scenario: Scenario) -> list[Entry]:
    """Trips that give the same coordinates use one site, the scenario's own if it has one there."""
    present = {site.point: site.id for site in scenario.sites}
    first: dict[Point, Entry] = {
        entry.point: entry
        for entry in entries
        if entry.point and entry.group == "sites" and not entry.is_implied
    }
    for job in entries:
        for name, end in [item for item in job.ends.items() if item[1].is_implied]:
            if end.point in present:
                job.fields[name] = present[end.point]
                del job.ends[name]
            elif end.point:
                job.ends[name] = first.setdefault(end.point, end)
    used = {end for entry in entries for end in entry.ends.values()}
    return [entry for entry in entries if entry in used or not entry.is_implied]


def link_jobs(entries: list[Entry], scenario: Scenario) -> None:
    """A job may name a site by its id or, where that is unique, by its name."""
    sites, jobs = _Names("site"), _Names("job")
    for names, group in ((sites, "sites"), (jobs, "jobs")):
        for entry in entries:
            if entry.group == group:
                names.add(entry, entry.fields.get("id"), entry.fields.get("name"))
        for thing in getattr(scenario, group):
            names.add(thing.id, thing.id, thing.name)
    for job in (entry for entry in entries if entry.group == "jobs"):
        for field, names in (("from", sites), ("to", sites), ("with", jobs)):
            if field not in job.fields:
                continue
            try:
                target = names.find(job.fields[field])
            except ValueError as error:
                job.faults.append(str(error))
                continue
            if isinstance(target, Entry):
                job.ends[field] = target
            else:
                job.fields[field] = target


class _Names:
    def __init__(self, noun: str) -> None:
        self._noun = noun
        self._by_id: dict[str, Entry | str] = {}
        self._by_name: dict[str, list[Entry | str]] = defaultdict(list)

    def add(self, target: Entry | str, identifier: str | None, name: str | None) -> None:
        if identifier in self._by_id:
            return
        if identifier is not None:
            self._by_id[identifier] = target
        for word in {key(text) for text in (identifier, name) if text} - {""}:
            self._by_name[word].append(target)

    def find(self, text: str) -> Entry | str:
        found = [self._by_id[text]] if text in self._by_id else self._by_name[key(text)]
        if len(found) > 1:
            raise ValueError(f"Several {self._noun}s are called {quoted(text)}. Use the id.")
        if not found:
            raise ValueError(
                f"No {self._noun} has the id or name {quoted(text)}. Import it too, or correct it."
            )
        return found[0]


class Register:
    """The ids in use within one group of a scenario."""

    def __init__(self, scenario: Scenario, group: Group, entries: list[Entry]) -> None:
        self._model = MODELS[group]
        self._on_plane = scenario.coordinates == "plane"
        self._present = {thing.id: thing for thing in getattr(scenario, group)}
        self._contents = {_content(thing): thing.id for thing in self._present.values()}
        self._imported: dict[str, Entry] = {}
        self._taken = {*self._present, *(e.fields["id"] for e in entries if "id" in e.fields)}
        self._counters: dict[str, Iterator[int]] = {}

    def enter(self, entry: Entry, duplicates: Duplicates) -> str | None:
        """Settles the entry's id. Returns a remark if the id was not free."""
        name = entry.fields.get("id")
        if name is None:
            entry.fields["id"] = self._free(entry.kind, 1)
            # Equal customers may be two orders; equal zones are one.
            entry.known = entry.group == "zones" and self._twin(entry) is not None
            return None
        earlier = self._imported.setdefault(name, entry)
        if earlier is entry and name not in self._present:
            return None
        if (twin := self._twin(entry)) and (
            entry.group == "zones" or (earlier is entry and twin == name)
        ):
            entry.known = True
            return None
        if earlier is entry and duplicates == "replace":
            return f"It replaces the scenario's {quoted(name)}."
        if duplicates == "rename" or (entry.group == "zones" and earlier is not entry):
            entry.fields["id"] = self._free(name[:190], 2)
            if earlier is not entry and earlier.where == entry.where:
                return None  # Another layer of the same zone.
            return f"Duplicate id {quoted(name)}: renamed to {quoted(entry.fields['id'])}."
        if earlier is entry:
            other, cure = "the scenario", "rename or replace duplicates"
        else:
            other = earlier.place if earlier.source == entry.source else earlier.where
            cure = "rename duplicates"
        text = f"Duplicate id {quoted(name)}: {other} has it too. Change one, or {cure}."
        entry.faults.append(Message(text, Cure.DUPLICATES))
        return None

    def _twin(self, entry: Entry) -> str | None:
        """The id of what the scenario has with the same content."""
        if not self._present or not all("id" in end.fields for end in entry.ends.values()):
            return None
        try:
            content = _content(self._model.model_validate(entry.complete(self._on_plane)))
        except ValidationError:
            return None
        same = self._present.get(entry.fields["id"])
        if isinstance(same, Site) and "visit" not in entry.fields:
            same = same.model_copy(update={"visit": None})  # An earlier import may have given it.
        return same.id if same and _content(same) == content else self._contents.get(content)

    def _free(self, stem: str, first: int) -> str:
        numbers = self._counters.setdefault(stem, itertools.count(first))
        name = next(f"{stem}-{n}" for n in numbers if f"{stem}-{n}" not in self._taken)
        self._taken.add(name)
        return name


def _content(thing: Site | Job | Zone) -> tuple[Any, ...]:
    return tuple(value for name, value in thing if name != "id")
