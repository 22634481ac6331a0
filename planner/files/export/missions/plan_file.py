"""QGroundControl's `.plan` file."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from planner.files.export.autopilots import Autopilot
from planner.files.export.missions.fences import Circle, Fence, Ring
from planner.files.export.missions.sorties import Flight
from planner.geo.projection import Projection
from planner.geo.wind import ground_speeds_kmh
from planner.model import Point, Wind

# MAVLink's numbers.
_WAYPOINT, _LAND, _TAKE_OFF, _DELAY, _CHANGE_SPEED = 16, 21, 22, 93, 178
_FRAME_NONE, _FRAME_ABOVE_HOME, _FRAME_ABOVE_TERRAIN = 2, 3, 10
_QUADROTOR = 2
# QGroundControl's own number for each frame.
_ALTITUDE_MODES = {_FRAME_ABOVE_HOME: 1, _FRAME_ABOVE_TERRAIN: 4}

Item = dict[str, Any]


class PlanFile:
    def __init__(
        self, autopilot: Autopilot, speed_m_s: float, wind: Wind | None, projection: Projection
    ) -> None:
        self._autopilot, self._speed_m_s = autopilot, speed_m_s
        self._wind, self._projection = wind, projection
        self._frame = _FRAME_ABOVE_TERRAIN if autopilot.follows_terrain else _FRAME_ABOVE_HOME

    def document(self, flights: Sequence[Flight], fence: Fence) -> dict[str, Any]:
        lon, lat = flights[0].activity.path[0]
        items = self.items(flights)
        return {
            "fileType": "Plan",
            "version": 1,
            "groundStation": "Skyhaul",
            "mission": {
                "version": 2,
                "firmwareType": self._autopilot.firmware_type,
                "vehicleType": _QUADROTOR,
                "globalPlanAltitudeMode": _ALTITUDE_MODES[self._frame],
                "cruiseSpeed": self._speed_m_s,
                "hoverSpeed": self._speed_m_s,
                "plannedHomePosition": [lat, lon, 0],
                "items": [item | {"doJumpId": number} for number, item in enumerate(items, 1)],
            },
            "geoFence": {
                "circles": [_circle(it) for it in fence.shapes if isinstance(it, Circle)],
                "polygons": [_polygon(it) for it in fence.shapes if isinstance(it, Ring)],
                "version": 2,
            },
            "rallyPoints": {"points": [], "version": 2},
        }

    def items(self, flights: Sequence[Flight]) -> list[Item]:
        landings = [None, *(flight.landing for flight in flights[:-1])]
        pairs = zip(flights, landings, strict=True)
        return [item for flight, landed in pairs for item in self._items(flight, landed)]

    def speeds_m_s(self, flight: Flight) -> list[float]:
        """For each leg. A multicopter holds its speed over the ground, whatever the wind."""
        path = flight.activity.path
        if self._wind is None:
            return [self._speed_m_s] * (len(path) - 1)
        kmh = ground_speeds_kmh(self._wind, 3.6 * self._speed_m_s, self._projection.to_xy(path))
        return [max(round(it / 3.6, 2), 0.01) for it in kmh.tolist()]

    def _items(self, flight: Flight, landed: float | None) -> Iterator[Item]:
        """`landed` is when the flight before it ended, if this mission has one."""
        planned, height_m = flight.activity, flight.height_m
        if landed is not None and (delay_s := _seconds(flight.take_off - landed)):
            yield _command(_DELAY, [delay_s, -1, -1, -1])
        # Without a take-off, a waypoint overhead makes it climb before it sets off.
        takes_off = landed is None or self._autopilot.repeats_take_off
        yield self._at(_TAKE_OFF if takes_off else _WAYPOINT, planned.path[0], height_m)
        if hold_s := _seconds(planned.start - flight.take_off):
            yield self._at(_WAYPOINT, planned.path[0], height_m, hold_s)
        speeds = self.speeds_m_s(flight)
        yield _command(_CHANGE_SPEED, [1, speeds[0], -1, 0])
        for point, (before, after) in zip(planned.path[1:-1], pairwise(speeds), strict=True):
            yield self._at(_WAYPOINT, point, height_m)
            if after != before:
                yield _command(_CHANGE_SPEED, [1, after, -1, 0])
        hold_s = _seconds(flight.landing - planned.end)
        yield self._at(_WAYPOINT, planned.path[-1], height_m, hold_s)
        yield self._at(_LAND, planned.path[-1], 0)

    def _at(self, number: int, point: Point, height_m: float, hold_s: float = 0) -> Item:
        return _command(number, []) | {
            "frame": self._frame,
            "params": [hold_s, 0, 0, None, point[1], point[0], height_m],
            "Altitude": height_m,
            "AltitudeMode": _ALTITUDE_MODES[self._frame],
            "AMSLAltAboveTerrain": None,
        }


def _seconds(minutes: float) -> int:
    return max(round(minutes * 60), 0)


def _command(number: int, parameters: list[float | None]) -> Item:
    return {
        "type": "SimpleItem",
        "command": number,
        "frame": _FRAME_NONE,
        "autoContinue": True,
        "params": [*parameters, 0, 0, 0],
    }


def _circle(shape: Circle) -> dict[str, Any]:
    circle = {"center": shape.centre[::-1], "radius": shape.radius_m}
    return {"circle": circle, "inclusion": False, "version": 1}


def _polygon(shape: Ring) -> dict[str, Any]:
    corners = [corner[::-1] for corner in shape.corners]
    return {"inclusion": shape.keeps_in, "polygon": corners, "version": 1}
