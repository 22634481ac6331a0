"""A GeoTIFF of people per cell, in any coordinate system."""

import io
import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
import shapely

from planner.files.intake.source import DEGREES
from planner.geo.projection import Floats
from planner.model import InputError
from planner.modes.mode import Bounds
from planner.risk.grid import Shapes

MOST_CELLS = 2_000_000


def read_raster(source: Path | bytes, bounds: Bounds) -> tuple[Shapes, Floats]:
    try:
        import rasterio
    except ImportError:
        message = 'is a GeoTIFF. To read those, install the extra: pip install "skyhaul[geotiff]".'
        raise InputError.at("", message) from None
    if isinstance(source, Path) and not source.is_file():  # Or GDAL might take it for an address.
        raise InputError.at("", "is not a file. Check its name.")
    try:
        with (
            warnings.catch_warnings(
                action="ignore", category=rasterio.errors.NotGeoreferencedWarning
            ),
            rasterio.open(
                source if isinstance(source, Path) else io.BytesIO(source), driver="GTiff"
            ) as raster,
        ):
            if raster.crs is None:
                raise InputError.at("", "has no coordinate system. Export it as a GeoTIFF.")
            return _cells(raster, bounds)
    except (rasterio.errors.RasterioError, pyproj.exceptions.ProjError):
        raise InputError.at("", "can't be read as a GeoTIFF. Export it again.") from None


def _cells(raster: Any, bounds: Bounds) -> tuple[Shapes, Floats]:
    onto = pyproj.Transformer.from_crs(DEGREES, raster.crs.to_wkt(), always_xy=True)
    rim = shapely.get_coordinates(shapely.box(*bounds).segmentize((bounds[2] - bounds[0]) / 20))
    matrix = np.reshape(tuple(raster.transform), (3, 3))  # From pixels to the map's coordinates.
    columns, rows, _ = np.linalg.solve(matrix, [*onto.transform(*rim.T), np.ones(len(rim))])
    left, right = _span(columns, raster.width)
    top, bottom = _span(rows, raster.height)
    if (count := (right - left) * (bottom - top)) > MOST_CELLS:
        message = f"has {count:,} cells round the sites; the limit is {MOST_CELLS:,}. Coarsen it."
        raise InputError.at("", message)
    if not count:
        return np.empty(0, object), np.empty(0)
    values = raster.read(1, window=((top, bottom), (left, right)), masked=True)
    people = values.astype(float).filled(np.nan) * raster.scales[0] + raster.offsets[0]
    columns, rows = np.meshgrid(np.arange(left, right + 1), np.arange(top, bottom + 1))
    x, y, _ = np.tensordot(matrix, [columns, rows, np.ones_like(rows)], axes=1)
    nodes = np.stack(onto.transform(x, y, direction="INVERSE"), axis=-1)
    corners = np.stack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]], axis=2)
    on_earth = np.isfinite(corners).all(axis=(2, 3))
    return shapely.polygons(corners[on_earth]), people[on_earth]


def _span(pixels: Floats, size: int) -> tuple[int, int]:
    pixels = pixels[np.isfinite(pixels)].clip(0, size)
    return (math.floor(pixels.min()), math.ceil(pixels.max())) if len(pixels) else (0, 0)
