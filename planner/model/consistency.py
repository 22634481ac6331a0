"""Rules that span a scenario's fields.

They read the raw data, so that they are told together with any faults in single fields.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from pydantic import BaseModel

from planner.model import limits
from planner.model.errors import Problem
from planner.model.groups import NUMBERED
from planner.model.messages import nearest, place_of
from planner.model.places import axes_of

Raw = Mapping[str, Any]

_CUSTOMER_DEFAULTS = {
    "weight_kg": 0,
    "serve_by": "any",
    "truck": None,
    "pickup_kg": 0,
    "volume_l": 0,
    "ready": None,
    "priority": 1,
    "skip_cost": None,
    "late_min": 0,
    "visit": None,
    "needs": (),
}
_INNER_LISTS = {
    "windows": (limits.WINDOWS, "Join some."),
    "active": (limits.WINDOWS, "Join some."),
    "polygon": (limits.ZONE_VERTICES, "Simplify the outline."),
    "holes": (limits.HOLES, "Fill some."),
    "needs": (limits.SKILLS, "Remove some."),
    "skills": (limits.SKILLS, "Remove some."),
    "customers": (limits.SITES, "Remove some."),
    "breaks": (limits.BREAKS, "Join some."),
}
_NO_HALTS = "a matrix has no roads to halt on. Set it to 0."
# Pydantic would take these for the keys that are reserved words in Python.
_JOB_ATTRIBUTES = {"origin": "from", "destination": "to", "partner": "with"}


def oversized(raw: Raw) -> Iterator[Problem]:
    """Lists that are too long. They are reported first and alone, as validating them is slow."""
    for key, most in limits.ENTRIES.items():
        entries = _listed(raw.get(key))
        if len(entries) > most:
            yield _too_long(key, entries, most, "Split the scenario.")
            continue
        for index, entry in enumerate(entries):
            for field, (inner, cure) in _INNER_LISTS.items() if isinstance(entry, dict) else ():
                if len(found := _listed(entry.get(field))) > inner:
                    yield _too_long(place_of((key, index, field), raw), found, inner, cure)


def _too_long(place: str, entries: Sequence[Any], most: int, cure: str) -> Problem:
    return Problem(place, f"has {len(entries):,} entries; the limit is {most:,}. {cure}")


def _listed(value: Any) -> Sequence[Any]:
    return value if isinstance(value, list | tuple) else ()


def inconsistencies(raw: Raw) -> Iterator[Problem]:
    for key in ("sites", "jobs", "zones", "fleet"):
        yield from _duplicate_ids(raw, key)
    yield from _positions(raw)
    yield from _site_fields(raw)
    yield from _references(raw)
    yield from _locks(raw)
    yield from _travel(raw)
    if _listed(raw.get("fleet")):
        yield from _group_depots(raw)
        yield from _group_parts(raw)
        yield from _vehicle_ids(raw)


def _as_mapping(entry: Any) -> Raw | None:
    if isinstance(entry, BaseModel):
        return entry.model_dump(exclude_none=True)
    return entry if isinstance(entry, Mapping) else None


def _part(raw: Raw, key: str) -> Raw:
    """Not a copy, as a truck's matrices are large."""
    part = raw.get(key)
    return vars(part) if isinstance(part, BaseModel) else _as_mapping(part) or {}


def _entries(raw: Raw, key: str) -> Iterator[tuple[str, Raw]]:
    for index, entry in enumerate(_listed(raw.get(key))):
        if (fields := _as_mapping(entry)) is not None:
            yield place_of((key, index), {key: {index: fields}}), fields


def _ids(raw: Raw, key: str) -> set[str]:
    return {entry["id"] for _, entry in _entries(raw, key) if isinstance(entry.get("id"), str)}


def _duplicate_ids(raw: Raw, key: str) -> Iterator[Problem]:
    first_place: dict[str, str] = {}
    for place, entry in _entries(raw, key):
        name = entry.get("id")
        if isinstance(name, str) and first_place.setdefault(name, place) != place:
            yield Problem(place, f"duplicate id: {first_place[name]} has it too. Rename one.")


def _positions(raw: Raw) -> Iterator[Problem]:
    on_plane = raw.get("coordinates") == "plane"
    axes, others = axes_of(on_plane), axes_of(not on_plane)
    wanted = f'"{axes[0]}" and "{axes[1]}"'
    for key in ("sites", "zones"):
        for place, entry in _entries(raw, key):
            if any(entry.get(axis) is not None for axis in others):
                yield Problem(place, f'has the wrong axes. Give {wanted}, or set "coordinates".')
            elif key == "zones" and entry.get("polygon") is not None:
                if not on_plane and _off_the_globe(entry["polygon"], entry.get("holes")):
                    yield Problem(place, "has a corner off the globe. Write pairs as [lon, lat].")
            elif missing := [axis for axis in axes if entry.get(axis) is None]:
                yield Problem(place, f"has no {' or '.join(missing)}. Give {wanted}.")


def _off_the_globe(shell: Any, holes: Any) -> bool:
    try:
        corners = chain(shell, *(holes or ()))
        return any(abs(lon) > 180 or abs(lat) > 90 for lon, lat in corners)
    except (TypeError, ValueError):
        return False  # The field's own validation tells this.


def _site_fields(raw: Raw) -> Iterator[Problem]:
    for place, site in _entries(raw, "sites"):
        kind, windows = site.get("kind"), site.get("windows")
        if kind not in ("depot", "stop", "rooftop", "pad"):
            continue
        for field, default in _CUSTOMER_DEFAULTS.items():
            if site.get(field, default) not in (default, []):
                yield Problem(f"{place}.{field}", f"is for customers, not a {kind}. Remove it.")
        if kind != "depot" and windows:
            yield Problem(f"{place}.windows", f"a {kind} has no windows. Remove them.")
        elif len(_listed(windows)) > 1:
            yield Problem(f"{place}.windows", "a depot has one window, its shift. Keep one pair.")


def _references(raw: Raw) -> Iterator[Problem]:
    sites, jobs = _ids(raw, "sites"), _ids(raw, "jobs")
    targets = (("from", sites, "site"), ("to", sites, "site"), ("with", jobs, "job"))
    for place, job in _entries(raw, "jobs"):
        for attribute in filter(job.__contains__, _JOB_ATTRIBUTES):
            cure = f'Did you mean "{_JOB_ATTRIBUTES[attribute]}"?'
            yield Problem(f"{place}.{attribute}", f"is not a known key. {cure}")
        for field, known, noun in targets:
            name = job.get(field)
            if isinstance(name, str) and name not in known:
                yield Problem(
                    f"{place}.{field}",
                    f'no {noun} has the id "{name[:60]}". Add it or correct the id.',
                )


def _locks(raw: Raw) -> Iterator[Problem]:
    if not (locks := list(_entries(raw, "locks"))):
        return
    kinds = {str(site.get("id")): site.get("kind") for _, site in _entries(raw, "sites")}
    first_place: dict[str, str] = {}
    for place, lock in locks:
        for name in (it for it in _listed(lock.get("customers")) if isinstance(it, str)):
            if name not in kinds:
                fault = f'no customer has the id "{name[:60]}". Correct it, or take it out.'
            elif kinds[name] in ("depot", "stop", "rooftop", "pad"):
                fault = f'"{name}" is a {kinds[name]}, and a lock holds customers. Take it out.'
            elif name in first_place:
                where = "twice" if first_place[name] == place else f"in {first_place[name]} too"
                fault = f'"{name}" is listed {where}. Keep one.'
            else:
                first_place[name] = place
                continue
            yield Problem(f"{place}.customers", fault)


def _group_depots(raw: Raw) -> Iterator[Problem]:
    sites = (site for _, site in _entries(raw, "sites") if site.get("kind") == "depot")
    depots = [site["id"] for site in sites if isinstance(site.get("id"), str)]
    for place, group in _entries(raw, "fleet"):
        for field in ("depot", "end"):
            if isinstance(name := group.get(field), str) and name not in depots:
                cure = nearest(name, depots[: limits.GROUPS]) or " Add it or correct the id."
                yield Problem(f"{place}.{field}", f'no depot has the id "{name[:60]}".{cure}')


def _group_parts(raw: Raw) -> Iterator[Problem]:
    by_matrix = _part(raw, "truck").get("matrix_min") is not None
    model = _part(_part(raw, "drone"), "battery").get("model", "unlimited")
    for place, group in _entries(raw, "fleet"):
        if by_matrix and _part(group, "truck").get("halts_per_leg"):
            yield Problem(f"{place}.truck.halts_per_leg", _NO_HALTS)
        battery = _part(_part(group, "drone"), "battery")
        if "model" not in battery and battery.keys() - {"reserve", "charge_min"}:
            example = "" if model == "unlimited" else f', such as "{str(model)[:20]}",'
            yield Problem(
                f"{place}.drone.battery",
                f'replaces the default battery whole. Give its "model"{example} and all its keys.',
            )


def _vehicle_ids(raw: Raw) -> Iterator[Problem]:
    """The vehicles of a group `van` are `van-1`, `van-2`, and their drones `van-1-drone-1`."""
    entries = [it for it in _entries(raw, "fleet") if isinstance(it[1].get("id"), str)]
    groups = {group["id"]: group for _, group in entries}

    def owner(name: str) -> str | None:
        """The group that has a vehicle of this id."""
        parts = NUMBERED.fullmatch(name)
        count = groups[parts[1]].get("count", 1) if parts and parts[1] in groups else None
        is_one = parts and isinstance(count, int | float) and int(parts[2]) <= count
        return parts[1] if parts and is_one else None

    for place, group in entries:
        truck, is_drone, rest = group["id"].rpartition("-drone")
        carrier = owner(truck) if is_drone and not rest else None
        if carrier and groups[carrier].get("kind") != "drone":
            yield Problem(place, f"its vehicles have the ids of the drones on {truck}. Rename it.")
    if not (two_meanings := {name: owner(name) for name in groups if owner(name)}):
        return
    for place, site in _entries(raw, "sites"):
        if isinstance(pin := site.get("truck"), str) and pin in two_meanings:
            yield Problem(
                f"{place}.truck",
                f'"{pin}" is both a group and a vehicle of {two_meanings[pin]}. Rename that group.',
            )


def _travel(raw: Raw) -> Iterator[Problem]:
    truck, sites = _part(raw, "truck"), raw.get("sites", ())
    travel, matrix = truck.get("travel"), truck.get("matrix_min")
    if travel == "roads" and truck.get("city") is None:
        yield Problem("truck.city", 'is missing. Name a city, such as "la-serena".')
    implies_roads = travel is None and matrix is None and truck.get("city") is not None
    if (travel in ("roads", "osrm") or implies_roads) and raw.get("coordinates") == "plane":
        yield Problem("truck.travel", 'a plane has no streets. Use "euclidean" or "manhattan".')
    if travel == "matrix" and matrix is None:
        yield Problem("truck.matrix_min", "is missing. Give the minutes between all sites.")
    if matrix is None:
        if truck.get("matrix_km") is not None and travel != "matrix":
            yield Problem("truck.matrix_km", 'needs "matrix_min". Add that, or remove this.')
        return
    if travel not in ("matrix", None):
        yield Problem("truck.matrix_min", 'would go unused. Set "travel": "matrix", or remove it.')
    elif truck.get("halts_per_leg"):
        yield Problem("truck.halts_per_leg", _NO_HALTS)
    for key in ("matrix_min", "matrix_km"):
        if isinstance(rows := truck.get(key), list | tuple) and isinstance(sites, list | tuple):
            widths = {len(row) for row in rows if isinstance(row, list | tuple)}
            if (widths | {len(rows)}) != {len(sites)}:
                yield Problem(
                    f"truck.{key}",
                    f"must be {len(sites)} by {len(sites)}. Give a row and a column for each site.",
                )
