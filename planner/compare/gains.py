"""What each further vehicle gains, and how far the search can be trusted with that."""

import itertools
from collections.abc import Sequence

import numpy as np

from planner.compare.grid import Cell, Row, Sweep
from planner.compare.steps import DIGITS
from planner.modes import mode_of

_CHANGES = 0.002
OTHER_MEASURES = ("finish_min", "duty_min")


def value(row: Row, key: str) -> float:
    return row.figures[key].value


def measure_of(sweep: Sweep, rows: Sequence[Row]) -> str:
    """The key of the figure that gains are told in: the first in the ranking that changes."""
    if sweep.by_cost:
        return "objective"
    planned = [row for row in rows if row.plan]
    alike = [row for row in planned if comparable(row, planned[-1])]
    ranking = ("late_min", "objective", *OTHER_MEASURES)
    return next((key for key in ranking if changes(alike, key)), "objective")


def gains(sweep: Sweep, rows: Sequence[Row], key: str) -> dict[Cell, float]:
    """What each further vehicle gains on the row before, where both do the same work."""
    rises = key == "objective" and mode_of(sweep.scenario).maximise

    def gain(before: Row, after: Row) -> float:
        old, new = (round(value(row, key), DIGITS) for row in (before, after))
        added = sweep.count(after.cell) - sweep.count(before.cell)
        return (new - old if rises else old - new) / added

    return {
        after.cell: gain(before, after)
        for before, after in itertools.pairwise(rows)
        if before.plan and after.plan and comparable(before, after)
    }


def comparable(one: Row, other: Row) -> bool:
    """Jobs that may be declined or skipped don't count: the objective itself weighs them."""
    if one.rank is None or other.rank is None:
        return False
    return one.rank.unserved == other.rank.unserved


def changes(rows: Sequence[Row], key: str) -> bool:
    values = [value(row, key) for row in rows if key in row.figures]
    return bool(values) and max(values) - min(values) > _CHANGES * max(values)


def noise(rows: Sequence[Row], key: str) -> float:
    """By how much two searches of one fleet typically differ. Proven rows have no part in it.

    The upper quartile is near their root mean square, and one starved search doesn't move it.
    """
    spreads = [row.spreads[key] for row in rows if key in row.spreads]
    return float(np.quantile(spreads, 0.75)) if spreads else 0.0
