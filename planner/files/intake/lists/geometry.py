"""Positions and outlines in a table's cells."""

import contextlib
import functools
import json
import re

import numpy as np
import shapely

from planner.files.intake.airspace.area import Polygon
from planner.files.intake.coordinates import Converter, Swapped
from planner.files.intake.cures import Cure, Message
from planner.files.intake.entry import Entry
from planner.files.intake.lists.cells import Cells
from planner.files.intake.lists.columns import HEMISPHERES
from planner.files.intake.lists.headers import read_header
from planner.files.intake.source import Row
from planner.files.intake.values.angles import (
    Coordinate,
    bare_wkt,
    is_wkt_area,
    parse_coordinate,
    parse_pair,
)
from planner.files.intake.values.links import NoPin
from planner.files.intake.values.words import key, quoted
from planner.model import Point


class Positions:
    def __init__(self, cells: Cells, converter: Converter, swap: bool) -> None:
        self._cells, self._converter, self._swap = cells, converter, swap

    def place(self, entry: Entry, row: Row, prefix: str = "") -> None:
        """Gives the entry its point, or the reason why not. `prefix` picks an end of a trip."""
        try:
            written = self._written(row, prefix)
            if written is None:
                return
            x, y = written[::-1] if self._swap else written
            if x == y == 0 and self._converter.in_degrees:
                raise ValueError("It is at 0, 0, which stands for a missing position. Give one.")
            entry.point = self._converter.point(x, y)
        except Swapped as error:
            entry.misplaced, entry.suggestion = str(error), (y, x)
        except NoPin as error:
            if "address" in entry.fields:
                entry.warnings.append("Its link marks no place, so it goes by its address.")
            else:
                entry.misplaced, entry.suggestion = str(error), error.middle
        except ValueError as error:
            entry.misplaced = str(error)

    def _written(self, row: Row, prefix: str) -> Point | None:
        x, y = (self._cells.value(row, f"{prefix}{axis}") for axis in ("lon", "lat"))
        if x and y:
            return _by_axis(self._single(x, f"{prefix}lon"), self._single(y, f"{prefix}lat"))
        if x or y:
            raise ValueError(
                f"It has no {'latitude' if x else 'longitude'}. Give both coordinates."
            )
        if prefix or not (text := self._cells.position(row)):
            return None
        first, second = parse_pair(text)
        if first.axis or second.axis or not self._converter.in_degrees or self._lon_first:
            return _by_axis(first, second)
        return _by_axis(second, first)

    def _single(self, text: str, field: str) -> Coordinate:
        """A header such as "Longitude (W)" gives its sign to the numbers that have none."""
        coordinate = parse_coordinate(text)
        sign = HEMISPHERES.get(read_header(self._cells.header(field)).unit, 1)
        is_bare = coordinate.axis is None and coordinate.value > 0
        return Coordinate(sign * coordinate.value) if is_bare else coordinate

    @functools.cached_property
    def _lon_first(self) -> bool:
        """The order within a column that holds both coordinates."""
        header, texts = self._cells.header("position"), self._cells.column("position")
        if not texts:  # They stand in place of an address, as map sites give them.
            return False
        if named := re.search("lat|lon|lng|^xy$", key(header)):
            return named[0] != "lat"
        pairs = []
        for text in texts:
            with contextlib.suppress(ValueError):
                pairs.append(parse_pair(text))
        beyond = [sum(90 < abs(pair[at].value) <= 180 for pair in pairs) for at in (0, 1)]
        if beyond[0] != beyond[1]:
            return beyond[0] > beyond[1]
        lon_first = texts[0].startswith("[")  # As in GeoJSON.
        if not self._swap:
            text = (
                f"{quoted(header)} doesn't say which coordinate comes first; it is read as "
                f"{'longitude, latitude' if lon_first else 'latitude, longitude'}. "
                "If that is wrong, swap them."
            )
            self._cells.remark(Message(text, Cure.SWAP))
        return lon_first


def _by_axis(x: Coordinate, y: Coordinate) -> Point:
    """A hemisphere's letter counts for more than the column."""
    if x.axis and x.axis == y.axis:
        raise ValueError("Both its coordinates are on one axis. Give N or S, and E or W.")
    return (y.value, x.value) if x.axis == "lat" or y.axis == "lon" else (x.value, y.value)


def parse_polygons(outline: str, holes: str) -> list[Polygon]:
    """From WKT, or from JSON as in a scenario file."""
    with contextlib.suppress(ValueError, TypeError, RecursionError, shapely.errors.ShapelyError):
        if outline.startswith("["):
            return [Polygon([json.loads(outline), *json.loads(holes or "[]")])]
        if is_wkt_area(outline):
            with np.errstate(all="ignore"):  # Impossible numbers are refused by name later.
                parts = shapely.get_parts(shapely.from_wkt(bare_wkt(outline)))
            rings = [[list(ring.coords) for ring in shapely.get_rings(part)] for part in parts]
            return [Polygon(polygon) for polygon in rings or [[]]]
    raise ValueError(f"{quoted(outline)} is not an outline. Write it as WKT: POLYGON ((…)).")
