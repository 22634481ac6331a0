"""What a sweep asks for, and the rows that answer it."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from planner.compare.axes import Axis, Value
from planner.compare.counts import Counted
from planner.compare.figures import all_figures
from planner.model import InputError, Plan, Problem, Scenario
from planner.model.scenario import Objective
from planner.modes import mode_of
from planner.modes.figures import Figure
from planner.modes.mode import Rank

DEFAULT_SECONDS = 1.0
MOST_ROWS = 500


class Cell(NamedTuple):
    """One case of a sweep. A count of None is the fleet's own; `value` is the second axis's."""

    drones: int | None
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
    runner_up: Plan | None = None
    """The worse of the row's two searches, unless `plan` is proven best."""

    @functools.cached_property
    def figures(self) -> dict[str, Figure]:
        return all_figures(self.scenario, self.plan) if self.plan else {}

    @functools.cached_property
    def rank(self) -> Rank | None:
        return mode_of(self.scenario).rank(self.scenario, self.plan) if self.plan else None

    @functools.cached_property
    def spreads(self) -> dict[str, float]:
        """By how much the row's two searches differ in each figure."""
        other = all_figures(self.scenario, self.runner_up) if self.runner_up else {}
        shared = other.keys() & self.figures.keys()
        return {key: abs(other[key].value - self.figures[key].value) for key in shared}


@dataclass(frozen=True)
class Sweep:
    """`seconds` and `iterations` are the whole effort for each row. Counts are in rising order.

    No counts leave the fleet's own. A group that is named is the only one whose count varies.
    """

    scenario: Scenario
    drones: tuple[int, ...]
    trucks: tuple[int, ...] = ()
    axis: Axis | None = None
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 1
    drone_group: str | None = None
    truck_group: str | None = None
    objective: Objective | None = None
    independent: bool = False
    """Whether each row is searched twice from scratch, and is handed no plan of another row."""

    def __post_init__(self) -> None:
        for counted in self.varied:
            counted.require_countable()
        if problems := list(self._problems()):
            raise InputError(problems)

    @functools.cached_property
    def cells(self) -> list[Cell]:
        return [Cell(*fields[::-1]) for fields in itertools.product(*self._ranges[::-1])]

    @functools.cached_property
    def largest(self) -> Scenario:
        return self.scenario_for(self.cells[-1])

    @property
    def counted_drones(self) -> Counted:
        return Counted(self.scenario, "drones", self.drone_group)

    @property
    def counted_trucks(self) -> Counted:
        return Counted(self.scenario, "trucks", self.truck_group)

    @property
    def varied(self) -> list[Counted]:
        both = (self.counted_drones, self.drones), (self.counted_trucks, self.trucks)
        return [counted for counted, counts in both if counts]

    @property
    def along(self) -> Counted:
        """The count that gains are measured for."""
        by_trucks = not self.drones or (len(self.drones) == 1 and len(self.trucks) > 1)
        return self.counted_trucks if by_trucks else self.counted_drones

    @property
    def by_cost(self) -> bool:
        return (self.objective or self.scenario.objective) == "cost"

    def count(self, cell: Cell) -> int:
        return int(getattr(cell, self.along.kind))

    def count_text(self, row: Row) -> str:
        return self.along.text(self.count(row.cell), row.scenario)

    def name(self, row: Row) -> str:
        """Such as "2 drones, speed 40 km/h"."""
        return ", ".join(filter(None, [self.count_text(row), self.case(row.cell)]))

    def case(self, cell: Cell) -> str:
        """What else sets the cell apart, besides the count: "speed 40 km/h", or nothing."""
        parts = []
        if self.along.kind == "drones" and self.trucks:
            parts.append(self._truck_texts[cell.trucks or 0])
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
        scenario = self.scenario
        if self.objective not in (None, scenario.objective):
            scenario = scenario.changed(objective=self.objective)
        for counted in self.varied:
            scenario = counted.applied(scenario, getattr(cell, counted.kind))
        if self.axis is None or cell.value is None:
            return scenario
        return self.axis.apply(scenario, cell.value)

    def with_case_recorded(self, plan: Plan, cell: Cell) -> Plan:
        """So that `check` and `export` take it with the sweep's own scenario."""
        group = self.drone_group
        case = {
            "drones": None if group else cell.drones,
            "group_drones": {group: cell.drones} if group and self.drones else None,
            "trucks": None if self.truck_group else cell.trucks,
            "planned_for": self.objective or plan.planned_for,
        }
        return plan.model_copy(update=case)

    def below(self, cell: Cell) -> list[Cell]:
        """The cells with one step less on one axis. Their plans can be handed on to this one."""
        return [
            cell._replace(**{field: steps[steps.index(step) - 1]})
            for field, step, steps in zip(cell._fields, cell, self._ranges, strict=True)
            if step != steps[0] and not self.independent
        ]

    @functools.cached_property
    def _truck_texts(self) -> dict[int, str]:
        trucks = self.counted_trucks
        return {n: trucks.text(n, trucks.applied(self.scenario, n)) for n in self.trucks}

    @functools.cached_property
    def _ranges(self) -> tuple[tuple, tuple, tuple]:
        scenario = self.scenario
        has_one_count = mode_of(scenario).has_truck and scenario.fleet is None
        return (
            self.drones or (self.counted_drones.own() if scenario.fleet is None else None,),
            self.trucks or (scenario.truck.count if has_one_count else None,),
            self.axis.values if self.axis else (None,),
        )

    def _problems(self) -> Iterator[Problem]:
        if not self.varied and not self.independent:
            yield Problem("drones", "Give the counts to compare, such as 0-5.")
        if (rows := math.prod(map(len, self._ranges))) > MOST_ROWS:
            yield Problem(
                "", f"That makes {rows:,} plans; the limit is {MOST_ROWS}. Ask for fewer."
            )
        for name in ("seconds", "iterations", "seed"):
            if (value := getattr(self, name)) is not None and not 0 <= value < math.inf:
                yield Problem(name, f"is {value}. Give a number of 0 or more.")
