"""What the planner has picked on the map, in the list of routes or in the timeline."""

from typing import Literal, NamedTuple

from planner.model import Scenario
from planner.modes import mode_of


class Selection(NamedTuple):
    kind: Literal["site", "zone", "job", "flight", "route"]
    id: str
    """For a flight or a route, its vehicle's."""
    activity: int = 0
    """For a flight, its place among that vehicle's activities."""

    @classmethod
    def of_job(cls, scenario: Scenario, job_id: str) -> "Selection":
        return cls("site" if mode_of(scenario).has_truck else "job", job_id)

    def jobs(self, scenario: Scenario) -> list[str]:
        """The jobs to highlight with it."""
        if self.kind == "job" or (self.kind == "site" and mode_of(scenario).has_truck):
            return [self.id]
        if self.kind == "site":
            return [job.id for job in scenario.jobs if self.id in (job.origin, job.destination)]
        return []
