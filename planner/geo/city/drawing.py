"""A city as GeoJSON, for a map that has no tiles."""

import functools
import json
from typing import Any

import numpy as np
import shapely

from planner.geo.city.city import City
from planner.geo.city.shelf import load_city
from planner.geo.city.streets import KINDS

_MAIN = [k for k, kind in enumerate(KINDS) if kind.startswith(("motor", "trunk", "prim", "second"))]
_DETAIL_DEGREES = 3e-5
_MOST_SIDE_STREETS = 60_000


def geojson(name: str) -> dict[str, Any]:
    """Features whose `kind` is "water" (areas, then lines), "street" or "main". Don't change it."""
    return _draw(load_city(name))


@functools.lru_cache(maxsize=2)
def _draw(city: City) -> dict[str, Any]:
    streets = city.streets
    lines = shapely.linestrings(streets.lon_lat(), indices=streets.street_of_point())
    is_main = np.isin(streets.kind, _MAIN)
    side = lines[~is_main]
    if len(side) > _MOST_SIDE_STREETS:  # More than a browser draws smoothly.
        side = side[np.argsort(-shapely.length(side))[:_MOST_SIDE_STREETS]]
    areas = [part for part in city.water if isinstance(part, shapely.Polygon)]
    rivers = [part for part in city.water if isinstance(part, shapely.LineString)]
    shapes = [
        ("water", shapely.MultiPolygon(areas)),
        ("water", shapely.MultiLineString(rivers)),
        ("street", shapely.line_merge(shapely.multilinestrings(side))),
        ("main", shapely.line_merge(shapely.multilinestrings(lines[is_main]))),
    ]
    features = [
        {"type": "Feature", "properties": {"kind": kind}, "geometry": _coarse(shape)}
        for kind, shape in shapes
        if not shape.is_empty
    ]
    return {"type": "FeatureCollection", "features": features}


def _coarse(shape: shapely.Geometry) -> dict[str, Any]:
    is_area = isinstance(shape, shapely.MultiPolygon)
    shape = shape.simplify(_DETAIL_DEGREES, preserve_topology=is_area)
    return json.loads(shapely.to_geojson(shapely.transform(shape, lambda points: points.round(5))))
