"""UAS geographical zones in EUROCAE's ED-269 and ED-318, as authorities really publish them."""

import contextlib
import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from planner.files.intake.airspace.area import Area, Circle, Daily, Floor, Polygon, Shape
from planner.files.intake.airspace.heights import parse_floor
from planner.files.intake.airspace.schedule import add_period
from planner.files.intake.formats.loose import Json, listed, mapping
from planner.files.intake.values.numbers import METRES
from planner.files.intake.values.words import as_text

_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN")
_ED318_KEYS = {"UASZone", "limitedApplicability", "zoneAuthority", "verticalLayer", "variant"}


def is_ed269(zone: Json) -> bool:
    return any("horizontalProjection" in mapping(part) for part in listed(zone.get("geometry")))


def is_ed318(properties: Json, geometries: Sequence[Json]) -> bool:
    return bool(_ED318_KEYS & properties.keys()) or any("layer" in part for part in geometries)


def read_ed269(place: str, zone: Json) -> Iterator[Area]:
    """One area for each of the zone's volumes."""
    for volume in map(mapping, listed(zone.get("geometry")) or [{}]):
        unit = as_text(volume.get("uomDimensions"))
        layer = {
            "uom": unit,
            **{side: volume.get(f"{side}Limit") for side in ("lower", "upper")},
            **{f"{s}Reference": volume.get(f"{s}VerticalReference") for s in ("lower", "upper")},
        }
        area = _area(place, zone, layer, zone.get("restriction"), zone.get("applicability"))
        area.shapes = _projection(mapping(volume.get("horizontalProjection")), unit)
        if unit.lower() == "ft" and any(isinstance(shape, Circle) for shape in area.shapes):
            area.doubts.append("Its radius is read in feet, like its heights. Check its size.")
        yield area


def read_ed318(place: str, properties: Json, layer: Any, shapes: Sequence[Shape]) -> Area:
    zone = {**properties, **mapping(properties.get("UASZone"))}
    given = mapping(layer or zone.get("verticalLayer"))
    limits = {"uom": given.get("UOM", "m"), **given}
    area = _area(place, zone, limits, zone.get("type"), zone.get("limitedApplicability"))
    area.shapes = shapes
    return area


def _projection(outline: Json, unit: str) -> list[Shape]:
    if as_text(outline.get("type")).lower() == "circle":
        radius = outline.get("radius")
        if unit.lower() == "ft":
            with contextlib.suppress(ValueError):  # It is refused with the shape's other faults.
                radius = float(as_text(radius)) * METRES["ft"]
        return [Circle(outline.get("center"), radius)]
    if outline.get("type") == "MultiPolygon":
        return [Polygon(rings) for rings in listed(outline.get("coordinates"))]
    return [Polygon(outline.get("coordinates"))]


def _area(place: str, zone: Json, layer: Json, restriction: Any, applicability: Any) -> Area:
    area = Area(place, as_text(zone.get("identifier")), _in_english(zone.get("name")))
    lower, upper = _limit(layer, "lower"), _limit(layer, "upper")
    area.floor = parse_floor(lower) if lower else Floor("the ground", 0.0, "ground")
    rule = as_text(restriction).replace("REQ_", "needs ").replace("_", " ").capitalize()
    if rule == "No restriction":
        area.doubts.append("Its file says that it restricts nothing. Delete it if that is so.")
    ceiling = f" to {upper}" if upper and not upper.startswith("99999") else " up"
    area.notes += [f"{rule or 'Restricted'}, from {area.floor.text}{ceiling}."]
    area.notes += filter(None, [_in_english(zone.get("message"))])
    for period in map(mapping, listed(applicability)):
        _add_applicability(area, period)
    return area


def _limit(layer: Json, side: str) -> str:
    if layer.get(side) in (None, ""):
        return ""
    parts = (layer[side], as_text(layer.get("uom")).lower(), layer.get(f"{side}Reference"))
    return " ".join(filter(None, map(as_text, parts)))


def _in_english(value: Any) -> str:
    """Text is a string, or a list of translations."""
    versions = sorted(listed(value), key=lambda v: as_text(mapping(v).get("lang"))[:2] != "en")
    return next((as_text(v.get("text") if isinstance(v, Mapping) else v) for v in versions), "")


def _add_applicability(area: Area, period: Json) -> None:
    if as_text(period.get("permanent")).upper() in ("YES", "TRUE"):
        period = {**period, "startDateTime": None, "endDateTime": None}
    if not add_period(area, period.get("startDateTime"), period.get("endDateTime"), dt.UTC):
        return
    schedule = listed(period.get("schedule") or period.get("dailyPeriod"))
    try:
        daily = tuple(_daily(area, mapping(entry)) for entry in schedule)
    except ValueError:
        area.doubts.append("Its daily schedule is not understood, so it is active all day.")
        return
    if not any(len(entry.weekdays) == 7 and entry.begin == entry.end for entry in daily):
        area.periods[-1] = area.periods[-1]._replace(daily=daily)


def _daily(area: Area, entry: Json) -> Daily:
    names = [as_text(day).upper()[:3] for day in listed(entry.get("day"))]
    days = range(7) if not names or "ANY" in names else map(_WEEKDAYS.index, names)
    begin, end = (as_text(entry.get(name)) for name in ("startTime", "endTime"))
    if entry.get("startEvent") or entry.get("endEvent"):
        raise ValueError  # Sunrise or sunset.
    daily = Daily(frozenset(days), _time(begin), _time(end))
    if begin or end:
        area.notes.append(f"On {', '.join(names) or 'ANY'} from {begin} to {end}.")
    return daily


def _time(text: str) -> dt.time:
    time = dt.time.fromisoformat(
        (text or "00:00").upper().replace("24:00", "00:00", text[:2] == "24")
    )
    return time.replace(tzinfo=time.tzinfo or dt.UTC)
