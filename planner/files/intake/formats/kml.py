"""KML: points become sites, and polygons zones."""

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from planner.files.intake import limits
from planner.files.intake.airspace.area import Area, Polygon
from planner.files.intake.airspace.labels import without_labels
from planner.files.intake.airspace.lines import CLOSED_LINE, closed_outlines
from planner.files.intake.airspace.properties import area_from_properties
from planner.files.intake.formats.containers import texts
from planner.files.intake.formats.own import without_additions
from planner.files.intake.formats.records import Record, tables_of
from planner.files.intake.lists.columns import KINDS
from planner.files.intake.lists.headers import read_header
from planner.files.intake.source import DEGREES, Source
from planner.files.intake.values.words import key, quoted

_LINES = ("linestring", "linearring", "track")
_UNUSED = {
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
    hidden, labels = _styles_without_icon(roots), []
    for number, (placemark, kind) in enumerate(placemarks, 1):
        place, properties = f"placemark {number}", _properties(placemark)
        is_job = properties.get("kind") == "job"  # Its points only show where it goes.
        points = [] if is_job else [_positions(point) for point in placemark.iter("point")]
        if area := _area(place, placemark, properties):
            areas.append(area)
            continue  # A point beside an outline only anchors its label.
        source.passed_over["line"] += sum(item.tag in _LINES for item in placemark.iter())
        style = (placemark.findtext("styleurl") or "").strip().removeprefix("#")
        if style in hidden or _hides_icon(placemark):
            labels.append(place)
        if kind and not any(read_header(name).field == "kind" for name in properties):
            properties["kind"] = kind
        if not points and not any(it.tag in (*_LINES, *_UNUSED) for it in placemark.iter()):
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
    source.tables = tables_of(without_labels(records, areas, source.remarks, labels))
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


def _styles_without_icon(roots: Iterable[Element]) -> set[str]:
    styles = (style for root in roots for style in root.iter("style"))
    return {name for style in styles if (name := style.get("id")) and _hides_icon(style)}


def _hides_icon(element: Element) -> bool:
    """That is how KML shows a text alone."""
    return re.fullmatch(r"0(\.0*)?", element.findtext(".//iconstyle/scale") or "") is not None


def _area(place: str, placemark: Element, properties: dict[str, str]) -> Area | None:
    polygons = [_polygon(polygon) for polygon in placemark.iter("polygon")]
    rings = placemark.findall("linearring") + placemark.findall(".//multigeometry/linearring")
    polygons += [Polygon([_positions(ring)]) for ring in rings]
    lines = [] if properties.get("kind") == "leg" else placemark.iter("linestring")
    outlines = closed_outlines([_positions(line) for line in lines])
    if not polygons and not outlines:
        return None
    for span in placemark.findall("timespan"):
        properties |= dict(texts(span, "begin", "end"))
    area = area_from_properties(place, properties, polygons + outlines)
    area.doubts += [] if polygons else [CLOSED_LINE]
    return area


def _polygon(polygon: Element) -> Polygon:
    outer = [_positions(ring) for ring in polygon.findall("outerboundaryis")]
    holes = [_positions(ring) for ring in polygon.findall("innerboundaryis/linearring")]
    return Polygon([ring for ring in (*outer, *holes) if ring])


def _positions(element: Element) -> list[list[str]]:
    text = " ".join((element.findtext(".//coordinates") or "").split())
    limits.require(text.count(" "), limits.CORNERS, "coordinates")
    return [position.split(",", 3) for position in re.sub(" ?, ?", ",", text).split()]
