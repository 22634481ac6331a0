"""KML: points become sites, and polygons zones."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from planner.files.intake import limits
from planner.files.intake.airspace.area import Area, Polygon
from planner.files.intake.airspace.properties import area_from_properties
from planner.files.intake.formats.containers import texts
from planner.files.intake.formats.own import without_additions
from planner.files.intake.formats.records import Record, tables_of
from planner.files.intake.lists.columns import KINDS
from planner.files.intake.lists.guessing import read_header
from planner.files.intake.source import DEGREES, Source
from planner.files.intake.values.words import key, quoted

_UNUSED = {
    "linestring": "line",
    "track": "line",
    "model": "3D model",
    "groundoverlay": "image",
    "networklink": "network link",
}


def read_kml(*roots: Element) -> Source:
    areas: list[Area] = []
    source, records = Source(areas=areas, epsg=DEGREES), []
    placemarks = [found for root in roots for found in _placemarks(root, None)]
    limits.require(len(placemarks), limits.FEATURES, "placemarks")
    commas = sum((it.text or "").count(",") for root in roots for it in root.iter("coordinates"))
    limits.require(commas, limits.CORNERS, "coordinates")
    for number, (placemark, kind) in enumerate(placemarks, 1):
        place, properties = f"placemark {number}", _properties(placemark)
        is_job = properties.get("kind") == "job"  # Its points only show where it goes.
        points = [] if is_job else [_positions(point) for point in placemark.iter("point")]
        if polygons := [_polygon(polygon) for polygon in placemark.iter("polygon")]:
            areas.append(_area(place, placemark, properties, polygons))
            continue  # A point beside a polygon only anchors its label.
        if kind and not any(read_header(name).field == "kind" for name in properties):
            properties["kind"] = kind
        if not points and not any(element.tag in _UNUSED for element in placemark.iter()):
            if properties.keys() - {"name", "description", "kind"}:
                records.append(Record(place, properties))  # It may have an address.
            else:
                name = quoted(properties.get("name", ""))
                source.remarks.append(f"{place}, {name}, is left out: it is only a text.")
        for index, point in enumerate(points, 1):
            where = f"{place}, point {index}" if len(points) > 1 else place
            records.append(Record(where, properties, point[0] if point else ()))
        limits.require(len(records), limits.ROWS, "points")
    for root in roots:
        source.passed_over.update(_UNUSED[item.tag] for item in root.iter() if item.tag in _UNUSED)
    source.tables = tables_of(records)
    return source


def _placemarks(element: Element, kind: str | None) -> Iterator[tuple[Element, str | None]]:
    """Each with the kind that its folder's name gives, as in "Depots"."""
    if element.tag == "placemark":
        yield element, kind
        return
    if element.tag == "folder":
        kind = KINDS.get(key(element.findtext("name") or "").removesuffix("s"), kind)
    for child in element:
        yield from _placemarks(child, kind)


def _properties(placemark: Element) -> dict[str, str]:
    properties = dict(texts(placemark, "name", "address", "phonenumber", "description"))
    for data in placemark.iter("data"):
        properties[data.get("name", "")] = data.findtext("value") or ""
    for data in placemark.iter("simpledata"):
        properties[data.get("name", "")] = data.text or ""
    if properties.get("description", "").startswith("id: ") and "kind" in properties:
        del properties["description"]  # Skyhaul wrote it, and it only repeats the data.
        if properties.get("name") == properties.get("id"):
            properties.pop("name", None)
        return without_additions(properties)
    return properties


def _area(
    place: str, placemark: Element, properties: dict[str, str], polygons: list[Polygon]
) -> Area:
    for span in placemark.findall("timespan"):
        properties |= dict(texts(span, "begin", "end"))
    return area_from_properties(place, properties, polygons)


def _polygon(polygon: Element) -> Polygon:
    outer = [_positions(ring) for ring in polygon.findall("outerboundaryis")] or [[]]
    holes = [_positions(ring) for ring in polygon.findall("innerboundaryis/linearring")]
    return Polygon([outer[0], *holes])


def _positions(element: Element) -> list[list[str]]:
    text = " ".join((element.findtext(".//coordinates") or "").split())
    limits.require(text.count(" "), limits.CORNERS, "coordinates")
    return [position.split(",", 3) for position in re.sub(" ?, ?", ",", text).split()]
