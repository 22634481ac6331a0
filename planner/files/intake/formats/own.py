"""Skyhaul's own GeoJSON, which holds every field exactly and needs no guessing."""

import json
from collections.abc import Mapping
from typing import Any, get_args

from planner.files.intake.formats.loose import listed, mapping
from planner.files.intake.values.words import parse_list
from planner.model import InputError, Job, Scenario, Site, SiteKind, Zone
from planner.model.places import axes_of

DAY_FIELDS = ("start", "coordinates", "date", "time_zone", "cruise_height_m")

_STYLES = ("marker-", "stroke", "fill")
_RESULTS = (
    "status",
    "vehicle",
    "served_at",
    "reason",
    "windows_min",
    "active_min",
    "pickup_min",
    "ready_min",
    "due_min",
    "late_by_min",
    "group",
)
_GROUPS = {"zone": "zones", "job": "jobs", **dict.fromkeys(get_args(SiteKind), "sites")}
_KEYS = {
    group: {field.alias or name for name, field in model.model_fields.items()}
    for group, model in (("sites", Site), ("jobs", Job), ("zones", Zone))
}


def read_own(document: Mapping[str, Any]) -> Scenario | None:
    """None if the file has been edited out of shape, and must be read like any other."""
    header = mapping(document.get("skyhaul"))
    raw: dict[str, Any] = {name: header[name] for name in DAY_FIELDS if name in header}
    axes = axes_of(raw.get("coordinates") == "plane")
    try:
        for feature in listed(document.get("features")):
            properties = feature["properties"]
            if properties["kind"] != "leg":
                group = _GROUPS[properties["kind"]]
                fields = _fields(properties, group)
                raw.setdefault(group, []).append(_placed(fields, group, feature["geometry"], axes))
        return Scenario.model_validate(raw)
    except (InputError, LookupError, TypeError, ValueError, RecursionError):
        return None


def without_additions(properties: Mapping[str, Any]) -> dict[str, Any]:
    """For a feature that went through another program: its fields, without styles and results."""
    return {
        key: value
        for key, value in properties.items()
        if key not in _RESULTS and not key.startswith(_STYLES)
    }


def _fields(properties: Mapping[str, Any], group: str) -> dict[str, Any]:
    fields = {key: properties[key] for key in _KEYS[group] if properties.get(key) is not None}
    for key in ("windows", "active", "pickup", "ready", "due"):
        if properties.get(f"{key}_min") is not None:
            fields[key] = properties[f"{key}_min"]
    for key in ("windows", "active", "polygon", "holes", "calendar"):
        if isinstance(fields.get(key), str):
            fields[key] = json.loads(fields[key])
    if isinstance(fields.get("needs"), str):
        fields["needs"] = parse_list(fields["needs"])
    return fields


def _placed(
    fields: dict[str, Any], group: str, geometry: Any, axes: tuple[str, str]
) -> dict[str, Any]:
    if group == "sites":
        return fields | dict(zip(axes, geometry["coordinates"][:2], strict=True))
    if group == "jobs" or "radius_m" in fields or "polygon" in fields:
        return fields
    outline, *holes = (
        ring[:-1] if ring[0] == ring[-1] else ring for ring in geometry["coordinates"]
    )
    return fields | {"polygon": outline} | ({"holes": holes} if holes else {})
