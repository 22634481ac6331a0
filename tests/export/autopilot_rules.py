"""Why PX4 or ArduCopter would refuse a `.plan` file, or not fly it to its end.

Written from their sources, which docs/missions.md lists. It shares no code with the export.
"""

import math
from itertools import pairwise

import numpy as np
import shapely

WAYPOINT, LAND, TAKE_OFF, DELAY, SPEED = 16, 21, 22, 93, 178
PLACED = (WAYPOINT, LAND, TAKE_OFF)
METRES_PER_DEGREE = math.radians(6_371_000)


def faults(document, autopilot, parameters):
    """`parameters` is the text that tells the pilot what to set."""
    own = {"px4": _px4, "ardupilot": _arducopter}[autopilot]
    return {*_either(document), *own(document, parameters)}


def path_of(document):
    items = document["mission"]["items"]
    return [(it["params"][5], it["params"][4]) for it in items if it["command"] in PLACED]


def metres(points, origin):
    return (np.array(points) - origin) * (math.cos(math.radians(origin[1])), 1) * METRES_PER_DEGREE


def _either(document):
    commands = [item["command"] for item in document["mission"]["items"]]
    if not set(commands) <= {*PLACED, DELAY, SPEED}:
        yield "unknown command"
    if commands[0] != TAKE_OFF or commands[-1] != LAND:
        yield "no take-off or landing"
    path = path_of(document)
    for fence in document["geoFence"]["circles"]:
        centre = fence["circle"]["center"][::-1]
        line = shapely.LineString(metres(path, centre))
        if line.distance(shapely.Point(0, 0)) < fence["circle"]["radius"] + 1:
            yield "fence"
    line = shapely.LineString(metres(path, path[0]))
    for fence in document["geoFence"]["polygons"]:
        area = shapely.Polygon(metres([corner[::-1] for corner in fence["polygon"]], path[0]))
        is_on_its_side = area.contains(line) == fence["inclusion"]
        if not area.is_valid or not is_on_its_side or area.exterior.distance(line) < 1:
            yield "fence"


def _px4(document, parameters):
    mission, fence = document["mission"], document["geoFence"]
    items, path = mission["items"], path_of(document)
    if mission["firmwareType"] != 12:
        yield "firmware"
    if any(item["command"] == TAKE_OFF for item in items[1:]):
        yield "second take-off"
    if any(item["frame"] != (3 if item["command"] in PLACED else 2) for item in items):
        yield "frame"
    if items[0]["params"][6] < 11 and "NAV_ACC_RAD" not in parameters:
        yield "low take-off"
    for here, there in pairwise(item for item in items if item["command"] in PLACED):
        if here["command"] == LAND and there["params"][4:6] != here["params"][4:6]:
            yield "slanting climb"
    longest_m = max(math.hypot(*metres(there, here)) for here, there in pairwise(path))
    if longest_m > 905 and "MIS_DIST_WPS" not in parameters:
        yield "long leg"
    if mission["hoverSpeed"] > 12 and "MPC_XY_VEL_MAX" not in parameters:
        yield "capped speed"
    if len(fence["circles"]) + sum(len(it["polygon"]) for it in fence["polygons"]) > 64:
        yield "full fence"
    if len(items) > 500:
        yield "full mission"


def _arducopter(document, parameters):
    mission, fence = document["mission"], document["geoFence"]
    items = mission["items"]
    if mission["firmwareType"] != 3:
        yield "firmware"
    moves = [item["command"] for item in items if item["command"] in PLACED]
    for command in (after for before, after in pairwise(moves) if before == LAND):
        if command != TAKE_OFF or "MIS_OPTIONS" not in parameters:
            yield "disarms at a landing"
    for item in items:
        if None in item["params"][: 3 if item["command"] in PLACED else 4]:
            yield "not a number"
        if item["command"] == DELAY and item["params"][0] <= 0:
            yield "waits for a time of day"
        if item["command"] == DELAY and "DISARM_DELAY" not in parameters:
            yield "disarms while waiting"
        if item["frame"] == 10 and "TERRAIN_ENABLE" not in parameters:
            yield "no terrain"
    polygons = sum(2 + 8 * len(it["polygon"]) for it in fence["polygons"])
    if 4 + 13 * len(fence["circles"]) + polygons >= 560:
        yield "full fence"
    if (fence["circles"] or fence["polygons"]) and "FENCE_ENABLE" not in parameters:
        yield "fence is off"
    if len(items) >= 650:
        yield "full mission"
