"""The volumes of SORA 2.5's Annex A, and the intrinsic ground risk class of its Table 2."""

import bisect
import math
from dataclasses import dataclass
from typing import NamedTuple

DENSITY_STEPS = (5, 50, 500, 5_000, 50_000)
"""People per km² at which the class rises."""

_GRAVITY = 9.81
_REACTION_S = 1.0
_LEAST_WIND_M_S = 3.0
_HARMLESS_M_S = 25
# Errors of the satellite fix, of holding the position and of the map; and of a barometer.
_SIDEWAYS_ERROR_M, _HEIGHT_ERROR_M = 3.0 + 3.0 + 1.0, 1.0
_PITCH, _ROLL = math.radians(45), math.radians(30)
# The largest dimension and top speed of each column, and its classes from the lowest density up.
_COLUMNS = (
    (1, 25, (2, 3, 4, 5, 6, 7)),
    (3, 35, (3, 4, 5, 6, 7, 8)),
    (8, 75, (4, 5, 6, 7, 8, None)),
    (20, 120, (5, 6, 7, 8, 9, None)),
    (40, 200, (6, 7, 8, 9, 10, None)),
)


class Parachute(NamedTuple):
    opening_s: float
    sink_m_s: float


@dataclass(frozen=True)
class Descent:
    """How the aircraft comes down. By default it is a multirotor, under the 1:1 rule."""

    ballistic: bool = False
    glide_ratio: float | None = None
    """Given for a fixed wing; 0 for one that can't glide."""
    parachute: Parachute | None = None
    up_to_250_g: bool = False


class Volumes(NamedTuple):
    geography_m: float
    """The flight geography's width on each side of the path."""
    contingency_m: float
    contingency_height_m: float
    buffer_m: float

    @property
    def reach_m(self) -> float:
        return self.geography_m + self.contingency_m + self.buffer_m


def volumes(
    size_m: float, speed_m_s: float, height_m: float, descent: Descent, wind_m_s: float = 0.0
) -> Volumes:
    """The speed is the airspeed. The drone is taken to fail with the wind behind it."""
    speed_m_s += wind_m_s
    energy_m = speed_m_s**2 / _GRAVITY
    if chute := descent.parachute:
        stopping_m, climb_m = speed_m_s * chute.opening_s, 0.7 * speed_m_s * chute.opening_s
    elif descent.glide_ratio is None:
        stopping_m, climb_m = energy_m / (2 * math.tan(_PITCH)), energy_m / 2
    else:
        stopping_m, climb_m = energy_m / math.tan(_ROLL), 0.3 * energy_m
    reaction_m = speed_m_s * _REACTION_S
    top_m = max(height_m, 3 * size_m) + _HEIGHT_ERROR_M + 0.7 * reaction_m + climb_m
    if chute:
        buffer_m = stopping_m + max(wind_m_s, _LEAST_WIND_M_S) * top_m / chute.sink_m_s
    elif descent.glide_ratio:
        buffer_m = descent.glide_ratio * top_m
    elif descent.ballistic:
        buffer_m = speed_m_s * math.sqrt(2 * top_m / _GRAVITY) + size_m / 2
    else:
        buffer_m = top_m + size_m / 2
    return Volumes(1.5 * size_m, _SIDEWAYS_ERROR_M + reaction_m + stopping_m, top_m, buffer_m)


def intrinsic_class(
    size_m: float, top_speed_m_s: float, people_per_km2: float, *, up_to_250_g: bool = False
) -> int | None:
    """None outside SORA."""
    if up_to_250_g and round(top_speed_m_s, 6) <= _HARMLESS_M_S:
        return 1
    for most_m, fastest_m_s, classes in _COLUMNS:
        if size_m <= most_m and round(top_speed_m_s, 6) <= fastest_m_s:
            return classes[bisect.bisect_right(DENSITY_STEPS, people_per_km2)]
    return None
