"""A broken rule, and the names of all rules."""

from typing import Literal, NamedTuple

from planner.model import Scenario

Rule = Literal[
    "form",
    "fleet",
    "order",
    "continuity",
    "depot",
    "coverage",
    "place",
    "duration",
    "window",
    "serve_by",
    "pinned",
    "skills",
    "pickup_kg",
    "ready",
    "visit",
    "lock",
    "delay",
    "kept",
    "aboard",
    "payload",
    "capacity",
    "shift",
    "max_duty",
    "break",
    "reload",
    "park",
    "drive_time",
    "drive_path",
    "halt",
    "revisit",
    "handover",
    "launch_place",
    "no_launch",
    "same_stop",
    "sortie",
    "min_flight",
    "on_ground",
    "flight_time",
    "wind",
    "zone",
    "height",
    "separation",
    "battery",
    "charge",
    "route",
    "round_min",
    "with",
    "pickup",
    "horizon",
    "objective",
    "status",
    "bound",
]


class Violation(NamedTuple):
    """`time` is in minutes after the start. A rule on the whole plan has no vehicle or time."""

    rule: Rule
    message: str
    vehicle: str | None = None
    time: float | None = None

    def text(self, scenario: Scenario) -> str:
        """One line, with the time on the scenario's clock."""
        return self._line(None if self.time is None else scenario.clock(self.time, seconds=True))

    def __str__(self) -> str:
        return self._line(None if self.time is None else f"minute {self.time:.3f}")

    def _line(self, when: str | None) -> str:
        return f"{', '.join(filter(None, (self.rule, self.vehicle, when)))}: {self.message}"
