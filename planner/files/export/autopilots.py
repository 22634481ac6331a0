"""What each autopilot accepts in a mission. docs/missions.md names the sources."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

AutopilotName = Literal["px4", "ardupilot"]


class Parameter(NamedTuple):
    name: str
    value: str
    reason: str


class Demands(NamedTuple):
    """What a mission asks of the autopilot's settings."""

    speed_m_s: float
    height_m: float
    longest_leg_m: float
    lands_on_the_way: bool
    has_fence: bool


@dataclass(frozen=True)
class Autopilot:
    title: str
    firmware_type: int
    """MAVLink's MAV_AUTOPILOT."""
    repeats_take_off: bool
    """After a landing on the way it needs a take-off; otherwise it refuses one."""
    follows_terrain: bool
    most_items: int
    fence_capacity: int
    fence_size: Callable[[int], int]
    """How much of the capacity a polygon with so many corners takes. A circle has one."""
    parameters: Callable[[Demands], Iterator[Parameter]]


def _px4_parameters(mission: Demands) -> Iterator[Parameter]:
    speed = math.ceil(mission.speed_m_s)
    yield Parameter("MPC_XY_VEL_MAX", f"{speed} or more", "It caps the planned speed, in m/s.")
    if mission.longest_leg_m > 900:
        yield Parameter("MIS_DIST_WPS", "0", "Firmware that has it refuses long legs.")
    if mission.height_m < 11:
        reason = "Older firmware refuses a take-off that ends less than 1 m above this radius."
        yield Parameter("NAV_ACC_RAD", f"{max(mission.height_m - 1, 0):g} or less", reason)
    if mission.has_fence:
        yield Parameter("GF_ACTION", "2, 3 or 5", "At the fence: hold, return or land.")


def _ardupilot_parameters(mission: Demands) -> Iterator[Parameter]:
    yield Parameter("TERRAIN_ENABLE", "1", "Heights are above the terrain, whose data it needs.")
    yield Parameter("AUTO_OPTIONS", "bits 0 and 1 set (3)", "Arm and take off in Auto mode.")
    if mission.lands_on_the_way:
        yield Parameter("MIS_OPTIONS", "bit 2 set (4)", "Or it disarms at the first landing.")
        yield Parameter("DISARM_DELAY", "0", "Or it disarms while it waits on the ground.")
    if mission.has_fence:
        yield Parameter("FENCE_ENABLE", "1", "The fence is off by default.")
        yield Parameter("FENCE_TYPE", "4", "The zones alone, without the circle round the launch.")


AUTOPILOTS: dict[AutopilotName, Autopilot] = {
    "px4": Autopilot(
        "PX4",
        firmware_type=12,
        repeats_take_off=False,
        follows_terrain=False,
        most_items=500,
        fence_capacity=63,  # Of 64 points; older firmware keeps its count in the first.
        fence_size=lambda corners: corners,
        parameters=_px4_parameters,
    ),
    "ardupilot": Autopilot(
        "ArduPilot",
        firmware_type=3,
        repeats_take_off=True,
        follows_terrain=True,
        most_items=640,
        fence_capacity=555,  # Of 560 bytes; the header and the end mark take five.
        fence_size=lambda corners: 13 if corners == 1 else 2 + 8 * corners,
        parameters=_ardupilot_parameters,
    ),
}
