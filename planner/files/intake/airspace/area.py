"""A piece of airspace as its file describes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from planner.model.calendar import Period


class Circle(NamedTuple):
    centre: Any
    radius_m: Any


class Polygon(NamedTuple):
    rings: Any
    """The outline, then the holes. Readers hand these on unchecked; `shapes` checks them."""


Shape = Circle | Polygon


class Floor(NamedTuple):
    text: str
    metres: float | None = None
    """None where the text can't be interpreted."""
    above: Literal["ground", "sea", "pressure"] | None = None


@dataclass
class Area:
    place: str
    id: str = ""
    name: str = ""
    shapes: Sequence[Shape] = ()
    floor: Floor | None = None
    periods: list[Period] = field(default_factory=list)
    """Empty for always."""
    hours: str = ""
    """Active times on the scenario's own clock: "09:00-11:00"."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """What could not be interpreted, and was settled on the safe side."""
    is_information: bool = False
    """It only says which service looks after the air there, as a flight information region does."""
    fault: str = ""
    """Why it has no usable shape."""
