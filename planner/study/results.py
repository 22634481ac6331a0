"""What is kept of each row of a study."""

from typing import Self

from planner.compare.grid import Row
from planner.explain.words import missing_jobs
from planner.model import Plan
from planner.model.fields import Model
from planner.modes.figures import end_of_day
from planner.study.question import Study

Key = tuple[int, int]
"""The positions of a day and an option."""


class Result(Model):
    status: str
    """The plan's, or "refused"."""
    refusal: str = ""
    figures: dict[str, float] = {}  # noqa: RUF012
    missed: int = 0
    """The jobs left out, apart from those whose price for that is in the running cost."""
    late_min: float = 0.0
    """Where lateness has no price in the running cost."""
    spreads: dict[str, float] = {}  # noqa: RUF012
    """By how much the row's two searches differ."""
    drones: int = 0
    write_off: float = 0.0
    """The part of the day's running cost that writes off those drones."""
    too_windy: bool = False
    plan: Plan | None = None
    """Only on the typical day."""

    @classmethod
    def of(cls, study: Study, day: int, row: Row) -> Self:
        if row.plan is None or row.rank is None:
            return cls(status="refused", refusal=row.refusal)
        types = study.counted_types(row.scenario)
        return cls(
            status=row.plan.status,
            figures={key: figure.value for key, figure in row.figures.items()}
            | {"finish_min": end_of_day(row.plan)},
            missed=missing_jobs(row.scenario, row.plan),
            late_min=row.rank.late_min,
            spreads=row.spreads,
            drones=sum(kind.drones for kind in types),
            write_off=sum(kind.drones * kind.rates.drone_per_day for kind in types),
            too_windy=study.too_windy(row.scenario),
            plan=row.plan if day == study.typical_day else None,
        )
