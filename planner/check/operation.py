"""What differs by operation. Each `ModeName` is a module here, which defines `OPERATION`."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from planner.check.form import ActivityTypes
from planner.check.geometry import Geometry
from planner.check.tracks import Track
from planner.check.violation import Violation
from planner.model import Plan

DRONE_ACTIVITIES = frozenset({"launch", "fly", "serve", "wait", "recover", "charge"})


class Operation(NamedTuple):
    rules: Callable[[Geometry, Plan, list[Track]], Iterator[Violation]]
    activities: ActivityTypes
    chooses_jobs: bool = False
    """The objective, which is then maximised, says what to serve."""
    depot_drones: bool = True
    """Whether a drone may fly without a truck."""
