"""A city: its streets, water and address points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from planner.geo.city.streets import Streets

OSM_CREDIT = "© OpenStreetMap contributors (ODbL)"
OSM_COPYRIGHT = "https://www.openstreetmap.org/copyright"

Bounds = tuple[float, float, float, float]


class Address(NamedTuple):
    street: str
    number: str
    lon: float
    lat: float


class Summary(NamedTuple):
    name: str
    bounds: Bounds
    """West, south, east, north."""
    street_km: float
    addresses: int


@dataclass(frozen=True, eq=False)
class City:
    name: str
    streets: Streets
    water: Sequence[shapely.Geometry] = ()
    """Areas, and lines for rivers and shores."""
    addresses: Sequence[Address] = ()
    credit: str = OSM_CREDIT

    @property
    def bounds(self) -> Bounds:
        points = self.streets.lon_lat()
        (west, south), (east, north) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        return west, south, east, north

    def summary(self) -> Summary:
        street_km = round(float(self.streets.lengths_m().sum()) / 1000, 1)
        return Summary(self.name, self.bounds, street_km, len(self.addresses))
