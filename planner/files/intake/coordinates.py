"""From a file's coordinate system to the scenario's."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyproj

from planner.files.intake.cures import Cure, Message
from planner.files.intake.source import DEGREES
from planner.geo.projection import Floats
from planner.model import InputError, Point, limits

_MARGIN_DEGREES = 5.0


class Swapped(ValueError):
    """Latitude and longitude would be possible the other way round."""


def require_decimal_points(position: Sequence[Any]) -> None:
    """A program that writes 5,12,52,09 for 5.12,52.09 would have its place read as 5, 12."""
    if len(position) > 3 and all(re.fullmatch("-?[0-9]+", str(it)) for it in position[:2]):
        raise ValueError("Its coordinates have decimal commas. Export the file with points.")


class Converter:
    """Its methods raise `ValueError` with a sentence for coordinates that can't be right."""

    def __init__(self, epsg: int | None, on_plane: bool) -> None:
        self._on_plane = on_plane
        self._epsg = epsg
        self._transformer: pyproj.Transformer | None = None
        self.in_degrees = not on_plane
        self.is_assumed = epsg is None and not on_plane
        if epsg not in (None, DEGREES) and not on_plane:
            self._system = _coordinate_system(epsg)
            self._transformer = pyproj.Transformer.from_crs(self._system, DEGREES, always_xy=True)
            self.in_degrees = self._system.is_geographic

    def point(self, x: float, y: float) -> Point:
        lon, lat = self.points(np.array([[x, y]]))[0].tolist()
        return lon, lat

    def points(self, points: Floats) -> Floats:
        most_x, most_y = np.abs(points).max(axis=0)
        if self._on_plane:
            if max(most_x, most_y) > limits.QUANTITY:
                raise ValueError("Its coordinates are impossibly large. Give them in metres.")
            return points
        written = "{:.10g}, {:.10g}".format(*points[np.abs(points).max(axis=1).argmax()])
        if self._transformer is not None:
            return self._transformed(self._transformer, points, written)
        if max(most_x, most_y) > 360:
            text = (
                f"{written} is not in degrees. Look for a lost decimal mark or, for projected "
                "coordinates, give their EPSG code."
            )
            raise ValueError(Message(text, Cure.EPSG))
        if 90 < most_y <= 180 and most_x <= 90:
            text = (
                "Its latitude is beyond 90°, so latitude and longitude look swapped. "
                "Correct them, or swap them for all rows."
            )
            raise Swapped(Message(text, Cure.SWAP))
        if most_x > 180 or most_y > 90:
            text = (
                f"Longitude and latitude {written} are off the globe. Correct them, or give "
                "their EPSG code."
            )
            raise ValueError(Message(text, Cure.EPSG))
        return points

    def _transformed(self, transformer: pyproj.Transformer, points: Floats, written: str) -> Floats:
        system = f"EPSG:{self._epsg}, {self._system.name}"
        if not self.in_degrees and (np.abs(points) <= (180, 90)).all():
            text = f"{written} looks like degrees, not {system}. Drop the code."
            raise ValueError(Message(text, Cure.EPSG))
        lon, lat = transformer.transform(points[:, 0].tolist(), points[:, 1].tolist())
        result = np.column_stack([lon, lat])
        if not ((np.abs(result) <= (180, 90)).all() and self._covers(*result[0])):
            text = (
                f"{written} lies outside the area of {system}. Check the code, and whether x and "
                "y are swapped."
            )
            raise ValueError(Message(text, Cure.EPSG, Cure.SWAP))
        return result

    def _covers(self, lon: float, lat: float) -> bool:
        if self._system.area_of_use is None:
            return True
        west, south, east, north = self._system.area_of_use.bounds
        width = (east - west) % 360 or 360
        return (
            south - _MARGIN_DEGREES <= lat <= north + _MARGIN_DEGREES
            and (lon - west + _MARGIN_DEGREES) % 360 <= width + 2 * _MARGIN_DEGREES
        )


def _coordinate_system(epsg: int) -> pyproj.CRS:
    try:
        system = pyproj.CRS.from_epsg(epsg)
        if system.is_projected or system.is_geographic:
            pyproj.Transformer.from_crs(system, DEGREES)
            return system
    except pyproj.exceptions.ProjError:
        pass
    raise InputError.at(
        "", f"EPSG:{epsg} is not a known system of map coordinates. Give a code such as 32719."
    )
