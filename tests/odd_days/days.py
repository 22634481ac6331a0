"""One small day, told in the terms of each mode.

Places are km east and north of the depot. A truck needs a minute for each, and a drone half of one.
"""

import math

from planner import Scenario
from planner.geo.projection import WGS84

LA_SERENA = (-71.25, -29.9)
PICKUPS_EVERY_MIN = 20


def point(east, north, centre=LA_SERENA):
    bearing = math.degrees(math.atan2(east, north))
    return WGS84.fwd(*centre, bearing, 1000 * math.hypot(east, north))[:2]


def position(east, north, centre=LA_SERENA):
    return dict(zip(("lon", "lat"), point(east, north, centre), strict=True))


def circle(east, north, radius, centre=LA_SERENA, **fields):
    return {"id": "fair", **position(east, north, centre), "radius_m": 1000 * radius, **fields}


def ring(east, north):
    """A square wall, 1 km from the place."""
    outer, inner = (
        [point(east + half * x, north + half * y) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        for half in (1.5, 1)
    )
    return {"id": "wall", "polygon": outer, "holes": [inner]}


def day(mode, places, *, centre=LA_SERENA, drone=(), job=(), **fields):
    """A job from the depot to each place; a fixed route's one stop is at the depot too."""
    sites, jobs = [{"id": "hub", "kind": "depot", **position(0, 0, centre)}], []
    if mode == "fixed_route":
        sites.append({**sites[0], "id": "stop", "kind": "stop"})
    for number, place in enumerate(places):
        site, entry = position(*place, centre), {"id": f"job{number}", "weight_kg": 1}
        if mode == "air_taxi":
            entry |= {"from": "hub", "pickup": number * PICKUPS_EVERY_MIN}
        if kind := {"rooftop": "rooftop", "air_taxi": "pad"}.get(mode):
            sites.append({"id": f"site{number}", "kind": kind, **site})
            jobs.append({**entry, "to": f"site{number}", **dict(job)})
        else:
            sites.append({**entry, "kind": "customer", **site, **dict(job)})
    return Scenario.model_validate(
        {
            "mode": mode,
            "sites": sites,
            "jobs": jobs,
            "truck": {"speed_kmh": 60},
            "drone": {"speed_kmh": 120, "payload_kg": 2, **dict(drone)},
            **fields,
        }
    )
