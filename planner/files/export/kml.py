"""KML 2.2: the GeoJSON's features, in a folder for sites, zones, jobs and each vehicle."""

import html
from collections import defaultdict
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree as xml

from planner.files.export import geojson, records
from planner.files.export.credit import street_credit
from planner.files.export.markup import add, to_bytes
from planner.files.export.records import Record
from planner.model import Plan, Point, Scenario

_STYLES = ("stroke", "stroke-width", "fill", "fill-opacity", "marker-color")
_FOLDERS = {"zone": "No-fly zones", "job": "Jobs"}


def write(scenario: Scenario, plan: Plan) -> bytes:
    root = xml.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = add(root, "Document")
    add(document, "name", records.title_of(scenario))
    if credit := street_credit(scenario):
        add(document, "description", html.escape(credit))
    folders: dict[str, list[Record]] = defaultdict(list)
    styles: dict[str, Record] = {}
    for feature in geojson.features(scenario, plan):
        fields = feature["properties"]
        folders[_folder(fields)].append(feature)
        styles[_style_id(fields)] = fields
    for name, fields in styles.items():
        _style(add(document, "Style", id=name), fields)
    for name, features in folders.items():
        folder = add(document, "Folder")
        add(folder, "name", name)
        for feature in features:
            _placemark(scenario, add(folder, "Placemark"), feature)
    return to_bytes(root)


def _folder(fields: Record) -> str:
    if fields["kind"] == "leg":
        return str(fields["vehicle"])
    return "Served late" if "late_by_min" in fields else _FOLDERS.get(fields["kind"], "Sites")


def _style_id(fields: Record) -> str:
    return "-".join(["style", *(str(fields[key]).lstrip("#") for key in _STYLES if key in fields)])


def _style(style: xml.Element, fields: Record) -> None:
    if "marker-color" in fields:
        add(add(style, "IconStyle"), "color", _colour(fields["marker-color"]))
    if "stroke" in fields:
        line = add(style, "LineStyle")
        add(line, "color", _colour(fields["stroke"]))
        add(line, "width", fields["stroke-width"])
    if "fill" in fields:
        add(add(style, "PolyStyle"), "color", _colour(fields["fill"], fields["fill-opacity"]))
    # The default balloon would show the name and the data as HTML; the description is escaped.
    add(add(style, "BalloonStyle"), "text", "$[description]")


def _colour(rgb: str, opacity: float = 1.0) -> str:
    return f"{round(opacity * 255):02x}{rgb[5:7]}{rgb[3:5]}{rgb[1:3]}"


def _placemark(scenario: Scenario, placemark: xml.Element, feature: Record) -> None:
    styled = feature["properties"]
    fields = {key: it for key, it in styled.items() if key not in _STYLES and it is not None}
    is_leg = fields["kind"] == "leg"
    name = f"{fields['start']} {fields['activity']}" if is_leg else fields.get("name", fields["id"])
    shown = (
        f"{key}: {f'{value:.8g}' if isinstance(value, float) else value}"
        for key, value in fields.items()
        if key not in ("polygon", "holes", "windows_min", "active_min", "ready_min", "calendar")
    )
    add(placemark, "name", name)
    add(placemark, "description", "<br>".join(map(html.escape, shown)))
    if is_leg and (begin := records.moment(scenario, fields["start_min"])):
        span = add(placemark, "TimeSpan")
        add(span, "begin", begin)
        add(span, "end", records.moment(scenario, fields["end_min"]))
    add(placemark, "styleUrl", f"#{_style_id(styled)}")
    data = add(placemark, "ExtendedData")
    for key, value in fields.items():
        add(add(data, "Data", name=key), "value", "true" if value is True else value)
    height_m = fields.get("height_m") if is_leg else None
    if (geometry := feature["geometry"]) is not None:
        _geometry(placemark, geometry["type"], geometry["coordinates"], height_m)


def _geometry(parent: xml.Element, kind: str, coordinates: Any, height_m: float | None) -> None:
    if kind.startswith("Multi"):
        several = add(parent, "MultiGeometry")
        for part in coordinates:
            _geometry(several, kind.removeprefix("Multi"), part, height_m)
        return
    element = add(parent, kind)
    if kind == "Point":
        _coordinates(element, [coordinates])
        return
    if height_m:
        add(element, "altitudeMode", "relativeToGround")
        _coordinates(element, coordinates, f",{height_m:g}")
        return
    add(element, "tessellate", 1)
    if kind == "LineString":
        _coordinates(element, coordinates)
        return
    for index, ring in enumerate(coordinates):
        boundary = add(element, "innerBoundaryIs" if index else "outerBoundaryIs")
        _coordinates(add(boundary, "LinearRing"), ring)


def _coordinates(parent: xml.Element, points: Sequence[Point], height: str = "") -> None:
    add(parent, "coordinates", " ".join(f"{lon:.8f},{lat:.8f}{height}" for lon, lat in points))
