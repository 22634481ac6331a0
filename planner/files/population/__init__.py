"""Population maps: GeoJSON polygons, a table of cells, or a GeoTIFF."""

import dataclasses
import json
from pathlib import Path

import numpy as np
import shapely

from planner.files.population.polygons import read_polygons
from planner.files.population.raster import read_raster
from planner.files.population.table import read_cells
from planner.geo.projection import Floats
from planner.model import InputError
from planner.model.errors import naming
from planner.modes.mode import Bounds
from planner.risk.grid import Grid, Shapes
from planner.runtime import settings
from planner.runtime.disk import read_bytes

BUNDLED = "la-serena"
FILE_BYTES = 256 * 2**20

# The bundled outlines were simplified one by one, which opened gaps between neighbours.
_SIMPLIFIED_BY_DEGREES = 0.0003
_TIFF_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def read_population(name: str, source: Path | bytes, bounds: Bounds, *, on_plane: bool) -> Grid:
    """The cells that touch `bounds`. A GeoTIFF on disk may be of any size."""
    with naming(name):
        if isinstance(source, Path) and source.suffix.lower() not in (".tif", ".tiff"):
            source = read_bytes(source, FILE_BYTES)
        if isinstance(source, Path) or source.startswith(_TIFF_STARTS):
            if on_plane:
                raise InputError.at("", "lies on the globe, and the scenario on a plane.")
            cells, people = read_raster(source, bounds)
        else:
            cells, people = _read_listed(name, source, on_plane)
    west, south, east, north = shapely.bounds(cells).T
    near = (west <= bounds[2]) & (east >= bounds[0]) & (south <= bounds[3]) & (north >= bounds[1])
    return Grid.of(cells[near], people[near], on_plane=on_plane)


def _read_listed(name: str, content: bytes, on_plane: bool) -> tuple[Shapes, Floats]:
    if content[:100].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{"):
        cells, people = read_polygons(content, on_plane)
    else:
        cells, people = read_cells(name, content, on_plane)
    if not (people >= 0).any():
        raise InputError.at("", 'has no number in any "population". Give each cell its people.')
    return cells, people


def bundled_population() -> Grid:
    """The districts of La Serena and Coquimbo."""
    districts = json.loads((settings.BUNDLED_DATA / f"{BUNDLED}-population.json").read_bytes())
    cells = np.array([shapely.Polygon(district["ring"]) for district in districts])
    grid = Grid.of(cells, np.array([it["people"] for it in districts], float), on_plane=False)
    widened = shapely.buffer(grid.cells, _SIMPLIFIED_BY_DEGREES, join_style="mitre")
    return dataclasses.replace(grid, cells=widened)
