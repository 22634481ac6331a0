"""Lower limits, and whether a drone stays under them."""

import re

from planner.files.intake.airspace.area import Floor
from planner.files.intake.values.numbers import METRES, parse_number
from planner.files.intake.values.words import tidy

_GROUND = ("gnd", "sfc", "agl", "asfc", "agnd", "ground", "surface")
_HEIGHT = re.compile(r"(-?[0-9][0-9.,]*) ?(m|ft|f|feet|met(?:er|re)s)? ?([a-z]*)")
_LEVEL = re.compile(r"fl ?([0-9]{1,3})|([0-9]{1,3}) ?fl(?: std)?")

# Flight levels begin above the transition altitude: 3,000 ft or more, and well clear of the ground.
_LOWEST_LEVEL_M = 900.0
_LEVEL_CLEARS_GROUND_M = 300.0
_HIGHEST_TOWN_M = 5200.0
# On a day of very low pressure a flight level lies this much under its nominal height.
_LOW_PRESSURE_M = 500.0


def parse_floor(text: str) -> Floor:
    """From text such as "GND", "150 m AGL", "2500ft MSL" or "FL65"."""
    text = " ".join(tidy(text[:100]).split())
    lower = text.lower()
    if lower in _GROUND:
        return Floor(text, 0.0, "ground")
    if level := _LEVEL.fullmatch(lower):
        return Floor(text, int(level[1] or level[2]) * 100 * METRES["ft"], "pressure")
    height = _HEIGHT.fullmatch(
        lower.replace("msl", " msl").replace("a msl", "amsl").replace("  ", " ")
    )
    try:
        number = parse_number(height[1] if height else "", ".")
    except ValueError:
        return Floor(text)
    if number <= 0:
        return Floor(text, 0.0, "ground")
    if not height or not height[2]:
        return Floor(text)
    metres = number * METRES[height[2]]
    if height[3] in _GROUND:
        return Floor(text, metres, "ground")
    if height[3] == "std":
        return Floor(text, metres, "pressure")
    return Floor(text, metres, "sea" if height[3] in ("msl", "amsl", "alt", "qnh") else None)


def lies_above(floor: Floor, height_m: float, ground_m: float | None) -> bool | None:
    """Whether the floor is over a drone that is `height_m` above the ground; None if unknown."""
    if floor.metres is None:
        return None
    if floor.metres <= height_m:
        return False
    if floor.above == "ground":
        return True
    lowest_m = floor.metres - (_LOW_PRESSURE_M if floor.above == "pressure" else 0.0)
    if ground_m is not None:
        clear = lowest_m > max(ground_m, 0.0) + height_m
        return clear if clear or floor.above else None
    is_level = floor.above == "pressure" and floor.metres >= _LOWEST_LEVEL_M
    if is_level and height_m < _LEVEL_CLEARS_GROUND_M:
        return True
    return True if lowest_m > _HIGHEST_TOWN_M + height_m else None
