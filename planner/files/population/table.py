"""A table with the centre and the population of each cell of a regular grid."""

import functools
from collections.abc import Iterator

import numpy as np
import shapely

from planner.files.intake import formats
from planner.files.intake.coordinates import Converter
from planner.files.intake.source import Table
from planner.files.intake.values.angles import parse_coordinate
from planner.files.intake.values.numbers import decimal_marks
from planner.files.population.counts import count_name, parse_count
from planner.geo.projection import Floats
from planner.model import InputError
from planner.risk.grid import Shapes
from planner.runtime.garbage import collection_paused

CSV_ROWS = 250_000
_NEIGHBOURS = 200
_UNEVEN = 0.1
_IRREGULAR = (
    "has no regular grid of centres, so the cells' size is not known. Give their outlines as "
    "GeoJSON polygons."
)


@collection_paused()
def read_cells(name: str, content: bytes, on_plane: bool) -> tuple[Shapes, Floats]:
    source = formats.read(name, content, csv_rows=CSV_ROWS)
    tables = [it for it in source.tables if {"lon", "lat"} <= {*it.fields}]
    if not tables:
        message = (
            "is no population map. Give GeoJSON, a GeoTIFF, or a table of lon, lat, population."
        )
        raise InputError.at("", message)
    table = tables[0]
    column = table.headers.index(count_name(table.headers))
    marks = decimal_marks(cell for row in table.rows[:_NEIGHBOURS] for cell in row.cells)
    decimal = marks.pop() if len(marks) == 1 else None
    people = list(_counts(table, column, decimal))
    centres = _centres(table, Converter(None, on_plane))
    corners = _cell_round_origin(centres, on_plane)
    return shapely.polygons(centres[:, None] + corners), np.array(people)


def _counts(table: Table, column: int, decimal: str | None) -> Iterator[float]:
    """A grid repeats them, so each is read once. A workbook's number may look like its text."""
    known: dict[tuple[type, str], float] = {}
    for place, cells in table.rows:
        if (typed := (type(cells[column]), cells[column])) not in known:
            known[typed] = parse_count(place, cells[column], decimal)
        yield known[typed]


def _centres(table: Table, converter: Converter) -> Floats:
    columns, centres = [table.fields.index(axis) for axis in ("lon", "lat")], []
    degrees = functools.cache(lambda text: parse_coordinate(text).value)  # A grid repeats them.
    for row in table.rows:
        try:
            if len(row.cells) > len(table.headers):
                raise ValueError("It has more cells than there are headers. Correct it.")
            centres.append([degrees(row.cells[at]) for at in columns])
        except ValueError as error:
            raise InputError.at(row.place, f"{error}") from None
    try:
        return converter.points(np.array(centres))
    except ValueError as error:  # It quotes the worst of them.
        raise InputError.at("", f"{error}") from None


def _cell_round_origin(centres: Floats, on_plane: bool) -> Floats:
    """A square, a hexagon or the like: the ground that is nearest to a centre inside the grid."""
    from scipy.spatial import KDTree  # Slow to import.

    middle = np.median(centres, axis=0)
    scale = np.array([1.0 if on_plane else np.cos(np.radians(middle[1])), 1.0])
    xy = (centres - middle) * scale
    tree = KDTree(xy)
    spacings = tree.query(xy, 2)[0][:, 1]
    spacing = np.median(spacings)
    if len(xy) < 5 or not spacings.min() > (1 - _UNEVEN) * spacing:
        raise InputError.at("", _IRREGULAR)
    sample = xy[tree.query((0, 0), min(_NEIGHBOURS, len(xy)))[1]]
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(sample), ordered=True))
    inner = shapely.area(cells).argmin()
    corners = shapely.get_coordinates(cells[inner].simplify(spacing / 1000)) - sample[inner]
    if np.hypot(*corners.T).max() > 2 * spacing:
        raise InputError.at("", _IRREGULAR)
    return np.asarray(corners / scale)
