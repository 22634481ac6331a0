"""Outlines that a map file draws as lines."""

import math
from collections.abc import Sequence
from typing import Any

import shapely

from planner.files.intake.airspace.area import Polygon

CLOSED_LINE = "It is a closed line, and is read as a zone's outline. Delete it if it is a route."

# A line that is drawn by hand ends near its start: within this share of its length.
_WIDEST_GAP = 0.02


def closed_outlines(lines: Sequence[Any]) -> list[Polygon]:
    """Of one feature's lines, those that enclose an area, alone or joined end to end."""
    drawn = [line for line in map(_line, lines) if line is not None]
    pieces = shapely.MultiLineString([line for line in drawn if not _is_closed(line)])
    joined = [*filter(_is_closed, drawn), *shapely.get_parts(shapely.line_merge(pieces))]
    rings = [shapely.get_coordinates(line).tolist() for line in joined if _is_closed(line)]
    return [Polygon([ring]) for ring in rings if _has_area(ring)]


def _line(positions: Any) -> shapely.LineString | None:
    try:
        points = [(float(position[0]), float(position[1])) for position in positions]
    except (TypeError, ValueError, LookupError, OverflowError):
        return None
    is_usable = len(points) > 1 and all(abs(x) + abs(y) < 1e12 for x, y in points)
    return shapely.LineString(points) if is_usable else None


def _is_closed(line: shapely.LineString) -> bool:
    return bool(math.dist(line.coords[0], line.coords[-1]) <= _WIDEST_GAP * line.length)


def _has_area(ring: list[list[float]]) -> bool:
    """A way there and back has none."""
    return len(ring) > 3 and shapely.make_valid(shapely.Polygon(ring), method="structure").area > 0
