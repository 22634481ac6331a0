"""What differs between two scenarios."""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import BaseModel

from planner.explain.words import capital, distance, spans
from planner.model import Activity, Job, Rates, Scenario, Site, Zone
from planner.model.errors import some_of
from planner.model.plural import counted
from planner.modes import MODES
from planner.modes.figures import activity_km

EDITS_LISTED = 20

_UNITS = {"kmh": "km/h", "kg": "kg", "min": "min", "m": "m", "km": "km", "wh": "Wh", "w": "W"}
_POSITION = ("lon", "lat", "x", "y")
_BULKY = ("matrix_min", "polygon", "holes", "loads")
_NOUNS = {"rooftop": "roof"}
# Only the fields whose names don't read well once the unit is taken off.
_LABELS = {
    "active": "hours",
    "base_w": "power when empty",
    "charge_min": "charging time",
    "halt_min": "time per halt",
    "horizon_min": "length of the day",
    "hover_w": "power when hovering",
    "km": "range",
    "launch_min": "launch time",
    "loads": "table of loads",
    "matrix_min": "table of driving times",
    "minutes": "flying time",
    "mode": "operation",
    "no_launch": "ban on launches",
    "partner": "tied job",
    "polygon": "outline",
    "recover_min": "recovery time",
    "revisit": "return to a visited place",
    "round_min": "rounding of sorties",
    "same_stop": "recovery at the place of launch",
    "serve_by": "served by",
    "serve_w": "power when serving",
    "service_min": "service time",
    "takeoff_min": "take-off time",
    "landing_min": "landing time",
    "w_per_kg": "watts per kg of load",
}

Entry = Site | Job | Zone


def differences(a: Scenario, b: Scenario) -> list[str]:
    """Lines such as "Drone speed: 60 km/h → 80 km/h", going from `a` to `b`. Names aside."""
    parts = {"format", "version", "name", "sites", "jobs", "zones", "truck", "drone", "rates"}
    lines = [
        *_fields(a, a, b, b, parts),
        *(f"truck {line}" for line in _fields(a, a.truck, b, b.truck, set())),
        *(f"drone {line}" for line in _fields(a, a.drone, b, b.drone, {"battery"})),
        *(f"battery {line}" for line in _fields(a, a.drone.battery, b, b.drone.battery, set())),
        *(
            f"{field.title}: {_shown(a, name, old)} → {_shown(b, name, new)}"
            for name, field in Rates.model_fields.items()
            if (old := getattr(a.rates, name)) != (new := getattr(b.rates, name))
        ),
        *_entries(a, a.zones, b, b.zones),
        *_entries(a, a.sites, b, b.sites),
        *_stop_order(a, b),
        *_entries(a, a.jobs, b, b.jobs),
    ]
    return [capital(line) for line in lines]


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
        stem, _, unit = name.rpartition("_")
        plain = stem if unit in _UNITS and "_per_" not in name else name
        label = _LABELS.get(name, plain.replace("_", " "))
        if name in _BULKY:
            yield f"{label} changed"
        else:
            yield f"{label}{joint} {_shown(a, name, first)} → {_shown(b, name, second)}"


def _shown(scenario: Scenario, name: str, value: Any) -> str:
    if value is None or value in ((), ""):
        return "always" if name == "active" and value is None else "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if name in ("windows", "active"):
        return spans(scenario, value)
    if name == "pickup":
        return scenario.clock(value)
    if name == "mode":
        return MODES[value].title
    if name == "reserve":
        return f"{value * 100:g}%"
    if isinstance(value, float):
        suffix = "min" if name == "minutes" else name.rpartition("_")[2]
        return f"{value:,.10g} {'' if '_per_' in name else _UNITS.get(suffix, '')}".strip()
    return str(value) if len(str(value)) <= 60 else f"{str(value)[:60]}…"
