"""GeoJSON, and the other JSON that holds places: ED-269, ED-318 and plain lists."""

import re
from collections.abc import Iterator
from typing import Any

from planner.files.intake import limits
from planner.files.intake.airspace.area import Area, Circle, Polygon, Shape
from planner.files.intake.airspace.labels import without_labels
from planner.files.intake.airspace.lines import CLOSED_LINE, closed_outlines
from planner.files.intake.airspace.properties import area_from_properties, describes_airspace
from planner.files.intake.formats import geozones
from planner.files.intake.formats.loose import Json, listed, mapping
from planner.files.intake.formats.own import without_additions
from planner.files.intake.formats.records import Record, tables_of
from planner.files.intake.lists.headers import read_header
from planner.files.intake.source import DEGREES, Source
from planner.files.intake.values.numbers import METRES, parse_amount
from planner.files.intake.values.words import as_text, quoted
from planner.model import InputError

_LINES = ("LineString", "MultiLineString")
_GEOMETRIES = ("Point", "MultiPoint", "Polygon", "MultiPolygon", "GeometryCollection", *_LINES)


def read_features(document: Any) -> Source:
    areas: list[Area] = []
    records: list[Record] = []
    source = Source(areas=areas, epsg=declared_epsg(mapping(document)))
    items = _items(document)
    limits.require(len(items), limits.FEATURES, "features")
    for number, item in enumerate(items, 1):
        if not isinstance(item, dict):
            raise InputError.at(f"entry {number}", "is not an object in { }. Remove it.")
        if zone := geozones.ed269_zone(item):
            areas += geozones.read_ed269(f"zone {number}", zone)
            source.epsg = DEGREES
        elif item.get("type") in _GEOMETRIES and ("coordinates" in item or "geometries" in item):
            records += _feature(f"feature {number}", {"geometry": item}, source, areas)
        elif item.get("type") == "Feature" or isinstance(item.get("geometry"), dict):
            records += _feature(f"feature {number}", item, source, areas)
        else:
            records.append(Record(f"entry {number}", item))
        limits.require(len(records), limits.ROWS, "points")
    source.tables = tables_of(without_labels(records, areas, source.remarks))
    return source


def _items(document: Any) -> list[Any]:
    """The features, zones or records, however they are wrapped."""
    for _ in range(limits.NESTING):
        if isinstance(document, list):
            return document
        wrapper = mapping(document)
        for name in ("features", "UASZoneList"):
            if name in wrapper:
                return listed(wrapper[name])
        if "geometry" in wrapper or wrapper.get("type") in _GEOMETRIES:
            return [wrapper]
        lists: list[Any] = [
            v for v in wrapper.values() if isinstance(v, list) and v and mapping(v[0])
        ]
        inner: list[Any] = lists or [v for v in wrapper.values() if isinstance(v, dict)]
        if len(inner) != 1:
            break
        [document] = inner
    raise InputError.at("", "is JSON, but not GeoJSON, ED-269, ED-318 or one list of places.")


def declared_epsg(document: Json) -> int | None:
    """GeoJSON before RFC 7946 could name its coordinate system, and GIS programs still do."""
    name = as_text(mapping(mapping(document.get("crs")).get("properties")).get("name"))
    if not name:
        return None
    if name.endswith("CRS84"):
        return DEGREES
    if code := re.search(r"(?i)EPSG.{0,12}?[:/]([0-9]{4,6})$", name[:200]):
        return int(code[1])
    raise InputError.at("crs", f"{quoted(name)} is not known. Export the file in WGS 84.")


def _feature(place: str, feature: Json, source: Source, areas: list[Area]) -> Iterator[Record]:
    """Yields its points, and adds its areas to `areas`."""
    properties = dict(mapping(feature.get("properties")))
    if "properties" not in feature and feature.get("type") != "Feature":  # As OpenAIP's service.
        properties = {name: value for name, value in feature.items() if name != "geometry"}
    if {"id", "kind"} <= properties.keys() and {"marker-color", "stroke"} & properties.keys():
        properties = without_additions(properties)
    if properties.get("kind") == "job":  # Its geometry only shows where it goes.
        yield Record(place, properties)
        return
    if "id" in feature and not any(read_header(name).field == "id" for name in properties):
        properties["id"] = feature["id"]
    parts = list(_parts(place, mapping(feature.get("geometry")), 0))
    if geozones.is_ed318(properties, parts):
        source.epsg = source.epsg or DEGREES
        for part in parts or [{}]:
            shapes = _shapes(part, _radius(properties), is_zone=True)
            shapes += closed_outlines(_lines(part))
            areas.append(geozones.read_ed318(place, properties, part.get("layer"), shapes))
        return
    radius = _radius(properties)
    is_zone = len(parts) == 1 and describes_airspace(properties)
    shapes = [shape for part in parts for shape in _shapes(part, radius, is_zone=is_zone)]
    lines = [line for part in parts if properties.get("kind") != "leg" for line in _lines(part)]
    outlines = closed_outlines(lines)
    if shapes or outlines:
        areas.append(area_from_properties(place, properties, [*shapes, *outlines]))
        areas[-1].doubts += [] if shapes else [CLOSED_LINE]
        return
    points = [point for part in parts for point in _points(part)]
    source.passed_over["line"] += sum(part.get("type") in _LINES for part in parts)
    if not points and not any(part.get("type") in _LINES for part in parts):
        yield Record(place, properties)
    for number, point in enumerate(points, 1):
        yield Record(f"{place}, point {number}" if len(points) > 1 else place, properties, point)


def _parts(place: str, geometry: Json, depth: int) -> Iterator[Json]:
    if depth > limits.NESTING:
        raise InputError.at(place, f"is nested more than {limits.NESTING} deep. Flatten it.")
    kind = geometry.get("type")
    if kind == "GeometryCollection":
        inherited = {"layer": geometry["layer"]} if "layer" in geometry else {}
        for part in listed(geometry.get("geometries")):
            yield from _parts(place, {**inherited, **mapping(part)}, depth + 1)
    elif kind in _GEOMETRIES:
        yield geometry
    elif geometry:
        raise InputError.at(place, f"has the unknown type {quoted(kind)}. Use Point or Polygon.")


def _points(geometry: Json) -> list[list[Any]]:
    coordinates = listed(geometry.get("coordinates"))
    if geometry["type"] == "MultiPoint":
        return [listed(point) for point in coordinates]
    return [coordinates] if geometry["type"] == "Point" else []


def _lines(geometry: Json) -> list[Any]:
    kind, coordinates = geometry.get("type"), geometry.get("coordinates")
    return [coordinates] if kind == "LineString" else listed(coordinates) if kind in _LINES else []


def _shapes(geometry: Json, radius: Any, *, is_zone: bool) -> list[Shape]:
    kind, coordinates = geometry.get("type"), geometry.get("coordinates")
    radius = mapping(geometry.get("extent")).get("radius", geometry.get("radius", radius))
    if kind == "Polygon":
        return [Polygon(coordinates)]
    if kind == "MultiPolygon":
        return [Polygon(rings) for rings in listed(coordinates) or [None]]
    if kind in ("Point", "MultiPoint") and (is_zone or radius is not None):
        return [Circle(point, radius) for point in _points(geometry)]
    return []


def _radius(properties: Json) -> Any:
    """A point with a radius is how drawing programs save a circle."""
    for name, value in properties.items():
        header = read_header(name)
        if header.field == "radius_m" and value not in (None, "", 0):
            try:
                return parse_amount(as_text(value), METRES, METRES.get(header.unit, 1.0), ".")
            except ValueError:
                return value
    return None
