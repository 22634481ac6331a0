"""Why no truck gets to a site that is far from the streets, and what would help."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from planner.geo.city import City, city_title
from planner.geo.city.streets import KINDS
from planner.geo.ground.street_map import FAR_M, street_map
from planner.geo.projection import Floats
from planner.model import Site

_MOVE = f"Move it to within {FAR_M:.0f} m of"
_PASSING = {
    "motorway": "a motorway",
    "motorway_link": "a motorway's slip road",
    "trunk_link": "a slip road",
}


def far_from_city(city: City, sites: Sequence[Site], distances_m: Floats) -> Iterator[str]:
    """A reason for each site, given its distance from the nearest place to stop."""
    if not sites:
        return
    points, title = [site.point for site in sites], city_title(city.name)
    passing, area = street_map(city).passing_streets(points), shapely.box(*city.bounds)
    afloat = set(shapely.STRtree(city.water).query(shapely.points(points), "within")[0].tolist())
    inside = shapely.intersects_xy(area, np.array(points))
    swapped = shapely.intersects_xy(area, np.array(points)[:, ::-1])
    for k, site in enumerate(sites):
        away = _distance(distances_m[k])
        if k in passing:
            road = _PASSING.get(KINDS[city.streets.kind[passing[k]]], "an expressway or a tunnel")
            yield (
                f"{site.label} is beside {road}, where a truck may not stop, and {away} from the "
                f"nearest street where it may. {_MOVE} such a street."
            )
        elif k in afloat:
            yield (
                f"{site.label} is in the water, {away} from the nearest street of {title}. "
                f"{_MOVE} a street."
            )
        elif inside[k]:
            yield (
                f"{site.label} is {away} from the nearest street of {title} that a truck can "
                f"use. {_MOVE} one."
            )
        else:
            cure = f"{_MOVE} one, or drive in a city whose map covers it."
            if swapped[k]:
                cure = "Its latitude and longitude look swapped: exchange them."
            where = f"outside the map of {title}, {away} from the nearest street"
            yield f"{site.label} is {where}. {cure}"


def far_from_server(site: Site, distance_m: float) -> str:
    return (
        f"{site.label} is {_distance(distance_m)} from the nearest street that the OSRM server "
        f"knows. {_MOVE} one."
    )


def _distance(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 else f"{metres / 1000:,.1f} km"
