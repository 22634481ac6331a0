"""What happens at each stop of a fixed route."""

from collections import Counter
from typing import NamedTuple

from planner.explain.words import duration
from planner.model import Plan
from planner.model.plural import counted
from planner.modes.figures import activities


class StopUse(NamedTuple):
    arrival: float
    standing_min: float
    parcels: int

    def __str__(self) -> str:
        if not self.parcels:
            return "Not used: no drone flies from here"
        return f"Stands {duration(self.standing_min)} for {counted(self.parcels, 'parcel')}"


def stop_uses(plan: Plan) -> dict[str, StopUse]:
    launches = Counter(launch.site for launch in activities(plan, "drone", "launch"))
    return {
        wait.site: StopUse(wait.start, wait.minutes, launches[wait.site])
        for wait in activities(plan, "truck", "wait")
        if wait.site is not None
    }
