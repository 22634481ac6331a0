"""GeoJSON polygons, each with its population."""

import json
from itertools import chain
from typing import Any

import numpy as np
import shapely

from planner.files.intake.coordinates import Converter
from planner.files.intake.formats.geojson import declared_epsg
from planner.files.intake.formats.loose import listed, mapping
from planner.files.intake.formats.text import decode
from planner.files.intake.values.words import as_text
from planner.files.population.counts import count_name, parse_count
from planner.geo.projection import Floats
from planner.model import InputError
from planner.risk.grid import Shapes
from planner.runtime.garbage import collection_paused

MOST_LISTS = 10_000_000
MOST_VALUES = 20_000_000
_SOME_FEATURES = 100


@collection_paused()
def read_polygons(content: bytes, on_plane: bool) -> tuple[Shapes, Floats]:
    _require_few_parts(content)
    try:
        document = json.loads(decode(content, None, []))
    except json.JSONDecodeError as error:
        raise InputError.at(f"line {error.lineno}", "is not valid JSON. Export it again.") from None
    except (ValueError, RecursionError):
        raise InputError.at("", "is not GeoJSON. Export it again.") from None
    features = [
        it if isinstance(it, dict) else {} for it in listed(document.get("features", document))
    ]
    properties = [mapping(feature.get("properties")) for feature in features]
    name = count_name(chain.from_iterable(properties[:_SOME_FEATURES]))
    people = [_count(number, it.get(name)) for number, it in enumerate(properties, 1)]
    parts = [_polygons(number, it.get("geometry")) for number, it in enumerate(features, 1)]
    return _shapes(parts, Converter(declared_epsg(document), on_plane)), np.array(people, float)


def _require_few_parts(content: bytes) -> None:
    """A file of countless tiny parts would take many times its size to read."""
    for marks, most, parts in (
        (b"[{", MOST_LISTS, "lists and objects"),
        (b",", MOST_VALUES, "values"),
    ):
        if sum(map(content.count, marks)) > most:
            cure = "Cut out the part round the sites."
            raise InputError.at("", f"has more {parts} than the limit of {most:,}. {cure}")


def _count(number: int, value: Any) -> float:
    if type(value) is float or (type(value) is int and abs(value) < 1e18):
        return value
    return parse_count(f"feature {number}", as_text(value), None)


def _polygons(number: int, geometry: Any) -> list[Any]:
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind not in ("Polygon", "MultiPolygon"):
        raise InputError.at(f"feature {number}", "is no polygon. Give each cell's outline.")
    coordinates = listed(geometry.get("coordinates"))
    return [coordinates] if kind == "Polygon" else coordinates


def _shapes(features: list[list[Any]], converter: Converter) -> Shapes:
    """All at once, since a grid has cells by the hundred thousand."""
    try:
        polygons = list(chain.from_iterable(features))
        rings = list(chain.from_iterable(polygons))
        corners = np.array(
            [[it[axis] for ring in rings for it in ring] for axis in (0, 1)], float
        ).T
        is_whole = all(polygons) and min(map(len, rings)) > 3 and np.isfinite(corners).all()
    except (TypeError, ValueError, LookupError, OverflowError):
        is_whole = False
    if not is_whole or corners.ndim != 2:
        raise InputError.at("", "has an outline that is not a closed ring of pairs. Correct it.")
    try:
        corners = converter.points(corners)
    except ValueError:
        message = 'is not in longitude and latitude. Export it in WGS 84, or with its "crs".'
        raise InputError.at("", message) from None
    ring_of, polygon_of, feature_of = (
        np.repeat(np.arange(len(it)), [len(part) for part in it])
        for it in (rings, polygons, features)
    )
    shapes = shapely.polygons(shapely.linearrings(corners, indices=ring_of), indices=polygon_of)
    if all(len(feature) == 1 for feature in features):
        return np.asarray(shapes)
    empty = np.full(len(features), shapely.MultiPolygon())
    return np.asarray(shapely.multipolygons(shapes, indices=feature_of, out=empty))
