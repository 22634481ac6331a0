"""UAS geographical zones in EUROCAE's ED-269 and ED-318, as authorities really publish them."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

from planner.files.intake.airspace.area import Area, Circle, Floor, Polygon, Shape
from planner.files.intake.airspace.classes import classify
from planner.files.intake.airspace.heights import parse_floor
from planner.files.intake.airspace.properties import in_english
from planner.files.intake.airspace.schedule import add_applicability
from planner.files.intake.formats.loose import Json, listed, mapping
from planner.files.intake.values.numbers import METRES
from planner.files.intake.values.words import as_text

_ED318_KEYS = {"UASZone", "limitedApplicability", "zoneAuthority", "verticalLayer", "variant"}


def ed269_zone(item: Json) -> Json | None:
    """The item if it is such a zone, or the one that it carries as a GeoJSON feature."""
    for zone in (item, mapping(item.get("properties"))):
        if any("horizontalProjection" in mapping(part) for part in listed(zone.get("geometry"))):
            return zone
    is_geojson = "coordinates" in mapping(item.get("geometry"))
    return item if {"identifier", "restriction"} <= item.keys() and not is_geojson else None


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
    times = zone.get("limitedApplicability") or zone.get("applicability")
    area = _area(place, zone, limits, zone.get("restriction") or zone.get("type"), times)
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
    area = Area(place, as_text(zone.get("identifier")), in_english(zone.get("name")))
    lower, upper = _limit(layer, "lower"), _limit(layer, "upper")
    area.floor = parse_floor(lower) if lower else Floor("the ground", 0.0, "ground")
    rule = as_text(restriction).replace("REQ_", "needs ").replace("_", " ").capitalize()
    classify(area, "", as_text(restriction))
    ceiling = f" to {upper}" if upper and not upper.startswith("99999") else " up"
    area.notes += [f"{rule or 'Restricted'}, from {area.floor.text}{ceiling}."]
    area.notes += filter(None, [in_english(zone.get("message"))])
    add_applicability(area, applicability)
    return area


def _limit(layer: Json, side: str) -> str:
    if layer.get(side) in (None, ""):
        return ""
    parts = (layer[side], as_text(layer.get("uom")).lower(), layer.get(f"{side}Reference"))
    return " ".join(filter(None, map(as_text, parts)))
