"""What a sweep asks for, and the rows that answer it."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from planner.compare.axes import Axis, Value
from planner.compare.figures import all_figures
from planner.model import InputError, Plan, Problem, Scenario
from planner.model.plural import counted
from planner.modes import mode_of
from planner.modes.figures import Figure

DEFAULT_SECONDS = 1.0
MOST_ROWS = 500


class Cell(NamedTuple):
    """One case of a sweep. `value` is that of the second axis."""

    drones: int
    trucks: int | None = None
    value: Value | None = None


@dataclass(frozen=True)
class Row:
    cell: Cell
    scenario: Scenario
    """With the cell's counts and value."""
    plan: Plan | None
    """It has passed the checker, and records its counts."""
    refusal: str = ""
    """Why there is no plan."""

    @functools.cached_property
    def figures(self) -> dict[str, Figure]:
        return all_figures(self.scenario, self.plan) if self.plan else {}


@dataclass(frozen=True)
class Sweep:
    """`seconds` and `iterations` are the whole effort for each row. Counts are in rising order."""

    scenario: Scenario
    drones: tuple[int, ...]
    trucks: tuple[int, ...] = ()
    axis: Axis | None = None
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 1

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise InputError(problems)

    @property
    def cells(self) -> list[Cell]:
        return [Cell(*fields[::-1]) for fields in itertools.product(*self._ranges()[::-1])]

    @property
    def along(self) -> Literal["drones", "trucks"]:
        """The count that gains are measured for."""
        return "trucks" if len(self.drones) == 1 and len(self.trucks) > 1 else "drones"

    def count(self, cell: Cell) -> int:
        return int(getattr(cell, self.along))

    @property
    def noun(self) -> str:
        return "truck" if self.along == "trucks" else mode_of(self.scenario).drone_noun

    def name(self, cell: Cell) -> str:
        """Such as "2 drones, speed 40 km/h"."""
        return ", ".join(filter(None, [counted(self.count(cell), self.noun), self.case(cell)]))

    def case(self, cell: Cell) -> str:
        """What else sets the cell apart, besides the count: "speed 40 km/h", or nothing."""
        parts = []
        if self.along == "drones" and self.trucks:
            parts.append(counted(cell.trucks or 0, "truck"))
        if self.axis is not None and cell.value is not None:
            parts.append(self.axis.text(cell.value))
        return ", ".join(parts)

    def series(self, rows: Iterable[Row]) -> dict[str, list[Row]]:
        """The rows by their case, each list in the order of the counts."""
        by_cell = {row.cell: row for row in rows}
        series: dict[str, list[Row]] = {}
        for cell in self.cells:
            if cell in by_cell:
                series.setdefault(self.case(cell), []).append(by_cell[cell])
        return series

    def scenario_for(self, cell: Cell) -> Scenario:
        scenario = self.scenario.with_counts(drones=cell.drones, trucks=cell.trucks)
        if self.axis is None or cell.value is None:
            return scenario
        return self.axis.apply(scenario, cell.value)

    def below(self, cell: Cell) -> list[Cell]:
        """The cells with one step less on one axis. No row may be worse than their plans."""
        return [
            cell._replace(**{field: steps[steps.index(step) - 1]})
            for field, step, steps in zip(cell._fields, cell, self._ranges(), strict=True)
            if step != steps[0]
        ]

    def _ranges(self) -> tuple[tuple, tuple, tuple]:
        own_trucks = self.scenario.truck.count if mode_of(self.scenario).has_truck else None
        return self.drones, self.trucks or (own_trucks,), self.axis.values if self.axis else (None,)

    def _problems(self) -> Iterator[Problem]:
        if self.trucks and not mode_of(self.scenario).has_truck:
            yield Problem("trucks", "This operation has no trucks. Leave them out.")
        if (rows := math.prod(map(len, self._ranges()))) > MOST_ROWS:
            yield Problem(
                "", f"That makes {rows:,} plans; the limit is {MOST_ROWS}. Ask for fewer."
            )
        for name in ("seconds", "iterations", "seed"):
            if (value := getattr(self, name)) is not None and not 0 <= value < math.inf:
                yield Problem(name, f"is {value}. Give a number of 0 or more.")
