"""A plan without its times: steps, and what each has to wait for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from planner.model import Activity, Vehicle, VehicleType
from planner.simulation.timed_zones import Closure

CLOCK = -1
"""Stands for a step that ends at minute 0."""
SLACK_MIN = 0.002
"""How exact a plan has to be."""

Lags = dict[int, float]
"""Earlier steps by their numbers, each with the minutes that must pass after its end."""
Spans = Sequence[tuple[float, float]]


@dataclass(slots=True, eq=False)
class Sortie:
    drone: Vehicle
    first: int
    """The number of its first step."""
    usable_share: float
    round_min: float = 0.0
    last: int = 0
    flights: list[int] = field(default_factory=list)
    """By their places among the drone's activities."""
    jobs: list[str] = field(default_factory=list)


class Hover(NamedTuple):
    """The wait in the air before a step."""

    since: int
    share_per_min: float
    most_min: float
    """After so long the drone lands, and waits at no cost."""
    closures: Sequence[Closure]


@dataclass(slots=True)
class Step:
    planned: Activity
    vehicle: str
    minutes: float
    """Without the safety margin."""
    after: Lags
    varies: bool = False
    is_past: bool = False
    windows: Spans = ()
    """It waits for the first of these that has not closed. After the last it starts at once."""
    job: str | None = None
    """The job whose punctuality its start decides."""
    on_time: Spans = ()
    sortie: Sortie | None = None
    hover: Hover | None = None
    share: float = 0.0
    share_per_min: float = 0.0
    """It takes `share` of a full battery, and this for each of its minutes."""
    closures: Sequence[Closure] = ()

    def wait_for(self, step: int, minutes: float) -> None:
        self.after[step] = max(self.after.get(step, -math.inf), minutes)


@dataclass(slots=True)
class Route:
    """A truck with its drones, or a depot drone. No route waits for another."""

    vehicle: Vehicle
    type: VehicleType
    departure: float
    steps: list[Step] = field(default_factory=list)
    """Each comes after all that it waits for."""
    home: Lags = field(default_factory=dict)
    sorties: list[Sortie] = field(default_factory=list)


def hold_launch(steps: Sequence[Step], sortie: Sortie) -> None:
    """Keeps a drone aboard where an early launch would only make it hover for longer than planned.

    Its sortie may have to wait for a window, a zone or a drone that was launched before it. The
    steps between its launch and its recovery are all that it can wait for.
    """
    launch = steps[sortie.first]
    if launch.is_past:
        return
    ends: dict[int, Lags] = {}  # The longest way from each earlier step to the end of this one.
    for number in range(sortie.first + 1, sortie.last + 1):
        step = steps[number]
        opened = [opens for opens, _ in step.windows if opens <= step.planned.start + SLACK_MIN]
        starts: Lags = {CLOCK: max(opened)} if opened else {}
        for before, lag in step.after.items():
            for origin, minutes in ends.get(before, {before: 0.0}).items():
                starts[origin] = max(starts.get(origin, -math.inf), minutes + lag)
        ends[number] = {origin: start + step.planned.minutes for origin, start in starts.items()}
        if step.sortie is not sortie or step.hover is None:
            continue
        if sortie.round_min or (step.hover.share_per_min and step.hover.most_min):
            for origin in starts.keys() - {sortie.first}:
                launch.wait_for(origin, starts[origin] - step.planned.start + launch.planned.start)
