"""What differs between two scenarios."""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel

from planner.explain.fields import UNITS, field_label
from planner.explain.words import capital, vehicle_name
from planner.model import Activity, Job, Rates, Scenario, Site, VehicleType, Zone, resolve_fleet
from planner.model.errors import some_of
from planner.model.plural import counted
from planner.model.units import amount, distance, listed, spans, time_of_day
from planner.modes import MODES
from planner.modes.figures import activity_km

EDITS_LISTED = 20

_POSITION = ("lon", "lat", "x", "y")
_BULKY = ("matrix_min", "matrix_km", "polygon", "holes", "loads")
_PARTS = ("truck", "drone", "rates")
_NOUNS = {"rooftop": "roof"}
_OBJECTIVES = {"finish": "earliest finish", "cost": "lowest cost"}

Entry = Site | Job | Zone


def differences(a: Scenario, b: Scenario) -> list[str]:
    """Lines such as "Drone speed: 60 km/h → 80 km/h", going from `a` to `b`. Names aside."""
    lists = {"format", "version", "name", "sites", "jobs", "zones", "fleet"}
    lines = [
        *_fields(a, a, b, b, {*lists, *_PARTS}),
        *_parts(a, a, b, b),
        *_groups(a, b),
        *_entries(a, a.zones, b, b.zones),
        *_entries(a, a.sites, b, b.sites),
        *_stop_order(a, b),
        *_entries(a, a.jobs, b, b.jobs),
    ]
    return [capital(line) for line in lines]


def _parts(
    a: Scenario, old: Scenario | VehicleType, b: Scenario, new: Scenario | VehicleType
) -> Iterator[str]:
    yield from (f"truck {line}" for line in _fields(a, old.truck, b, new.truck, set()))
    yield from (f"drone {line}" for line in _fields(a, old.drone, b, new.drone, {"battery"}))
    batteries = _fields(a, old.drone.battery, b, new.drone.battery, set())
    yield from (f"battery {line}" for line in batteries)
    for name, field in Rates.model_fields.items():
        if (first := getattr(old.rates, name)) != (second := getattr(new.rates, name)):
            yield f"{field.title}: {_shown(a, name, first)} → {_shown(b, name, second)}"


def _groups(a: Scenario, b: Scenario) -> Iterator[str]:
    """What a group takes over from the scenario's own truck, drone and rates is told there."""
    old, new = ({group.id: group for group in each.fleet or ()} for each in (a, b))
    for verb, groups, others in (("added", new, old), ("removed", old, new)):
        for name in (name for name in groups if name not in others):
            size = counted(groups[name].count, groups[name].kind)
            yield f"group {vehicle_name(a, name)} {verb}: {size}"
    before, after = ({kind.group: kind for kind in resolve_fleet(each).types} for each in (a, b))
    told = set(_parts(a, a, b, b))
    for name in (name for name in old if name in new):
        own = (line for line in _parts(a, before[name], b, after[name]) if line not in told)
        for line in (*_fields(a, old[name], b, new[name], set(_PARTS)), *own):
            yield f"group {vehicle_name(a, name)}, {line[:1].lower()}{line[1:]}"


def _entries(a: Scenario, old: Sequence[Entry], b: Scenario, new: Sequence[Entry]) -> Iterator[str]:
    before, after = ({entry.id: entry for entry in entries} for entries in (old, new))
    for verb, entries, others in (("added", new, before), ("removed", old, after)):
        by_noun: dict[str, list[str]] = {}
        for entry in entries:
            if entry.id not in others:
                by_noun.setdefault(_noun(entry), []).append(entry.label)
        for noun, labels in by_noun.items():
            yield f"{counted(len(labels), noun)} {verb}: {some_of(labels)}"
    edits = [
        (entry, changes)
        for entry in old
        if entry.id in after and (changes := _edits(a, entry, b, after[entry.id]))
    ]
    for entry, changes in edits[:EDITS_LISTED]:
        yield f"{_noun(entry)} {entry.label}: {'; '.join(changes)}"
    if rest := [entry.label for entry, _ in edits[EDITS_LISTED:]]:
        yield f"{len(rest):,} more changed: {some_of(rest)}"


def _noun(entry: Entry) -> str:
    if isinstance(entry, Site):
        return _NOUNS.get(entry.kind, entry.kind)
    return "no-fly zone" if isinstance(entry, Zone) else "job"


def _edits(a: Scenario, old: Entry, b: Scenario, new: Entry) -> list[str]:
    changes = list(_fields(a, old, b, new, {*_POSITION, "calendar"}, joint=""))
    if isinstance(old, Job) or isinstance(new, Job):
        return changes
    first, second = ([getattr(entry, axis) for axis in _POSITION] for entry in (old, new))
    if first == second:
        return changes
    if [value is None for value in first] != [value is None for value in second]:
        return ["moved", *changes]
    line = Activity(type="fly", start=0, end=0, path=(old.point, new.point))
    return [f"moved {distance(activity_km(a, line))}", *changes]


def _stop_order(a: Scenario, b: Scenario) -> Iterator[str]:
    old, new = ([site.id for site in scenario.sites_of("stop")] for scenario in (a, b))
    shared = set(old) & set(new)
    if [stop for stop in old if stop in shared] != [stop for stop in new if stop in shared]:
        yield "the stops are in another order"


def _fields(
    a: Scenario, old: BaseModel, b: Scenario, new: BaseModel, skip: set[str], joint: str = ":"
) -> Iterator[str]:
    for name in type(old).model_fields:
        first, second = getattr(old, name), getattr(new, name)
        if name in skip or first == second:
            continue
        label = field_label(name)
        if name in _BULKY:
            yield f"{label} changed"
        else:
            shown = _shown(a, name, first, second), _shown(b, name, second, first)
            yield f"{label}{joint} {' → '.join(shown)}"


def _shown(scenario: Scenario, name: str, value: Any, beside: Any = None) -> str:
    if value is None or value in ((), ""):
        return "always" if name == "active" and value is None else "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if name in ("windows", "active"):
        return spans(scenario, value)
    if name in ("pickup", "ready"):
        return time_of_day(scenario, value)
    if name == "shift":
        return spans(scenario, [value])
    if name == "breaks":
        return listed([f"{it.minutes:g} min from {spans(scenario, [it.window])}" for it in value])
    if name in ("needs", "skills"):
        return some_of(value)
    if name == "wind":
        return f"{value.speed_kmh:g} km/h from {value.from_deg:g}°"
    if name == "objective":
        return _OBJECTIVES[value]
    if name == "mode":
        return MODES[value].title
    if name in ("reserve", "safety_margin"):
        return f"{value * 100:g}%"
    if name.endswith(("_kg", "_l")) and "_per_" not in name:
        return amount(value, UNITS[name.rpartition("_")[2]], beside=beside)
    if isinstance(value, float):
        suffix = "min" if name == "minutes" else name.rpartition("_")[2]
        return f"{value:,.10g} {'' if '_per_' in name else UNITS.get(suffix, '')}".strip()
    return str(value) if len(str(value)) <= 60 else f"{str(value)[:60]}…"
