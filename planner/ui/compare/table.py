"""A sweep's table for the screen. It holds numbers, so that its columns sort as numbers."""

import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from planner.compare.gains import gains, measure_of
from planner.compare.grid import Row, Sweep
from planner.explain.words import capital
from planner.model import Plan, Scenario
from planner.modes.figures import Figure
from planner.ui.compare.charts import as_gain
from planner.ui.text import gap_percent, with_telling_bound

if TYPE_CHECKING:
    from pandas.io.formats.style import Styler


# On a narrow screen, only the first columns are in view.
_FIRST = ("jobs_served", "jobs_unserved", "objective", "money")


def sweep_table(sweep: Sweep, rows: Sequence[Row]) -> "Styler":
    import pandas as pd  # Slow to load, and the first screen needs none.

    lines = []
    formats: dict[str, Callable[[Any], str]] = {}
    for series in sweep.series(rows).values():
        measure = measure_of(sweep, series)
        steps = gains(sweep, series, measure)
        for row in series:
            line = _case(sweep, row)
            for key in sorted(row.figures, key=lambda key: key not in (*_FIRST, measure)):
                figure = row.figures[key]
                shown = [figure]
                if key == measure:
                    gain = as_gain(figure, steps.get(row.cell, float("nan")))
                    shown.append(gain._replace(label=f"Gain in “{figure.label}”"))
                for each in shown:
                    line[each.label] = each.value
                    formats[each.label] = functools.partial(_text, sweep.scenario, each)
            lines.append(
                line | {"Quality": quality(row.plan and with_telling_bound(row.scenario, row.plan))}
            )
    columns = dict.fromkeys(name for line in sorted(lines, key=len, reverse=True) for name in line)
    table = pd.DataFrame(lines, columns=list(columns))
    if sweep.axis and sweep.axis.unit:
        formats[sweep.axis.label] = "{:.10g}".format
    return table.style.format(formats, na_rep="")


def quality(plan: Plan | None) -> str:
    if plan is None:
        return "No plan"
    if plan.status == "feasible" and (percent := gap_percent(plan)) is not None:
        return f"Within {percent:g}% of the best"
    return {"optimal": "Proven best", "feasible": "Best found", "partial": "Incomplete"}[
        plan.status
    ]


def _case(sweep: Sweep, row: Row) -> dict[str, Any]:
    """A count has one column where it is the whole fleet's, and else two."""
    cells: dict[str, Any] = {}
    for counted in sweep.varied:
        last = sweep.cells[-1]
        if counted.total(sweep.largest) == getattr(last, counted.kind) and not counted.group:
            cells[f"{capital(counted.noun)}s"] = getattr(row.cell, counted.kind)
        else:
            cells[counted.label] = getattr(row.cell, counted.kind)
            cells[f"{capital(counted.noun)}s in all"] = counted.total(row.scenario)
    return cells | ({sweep.axis.label: row.cell.value} if sweep.axis else {})


def _text(scenario: Scenario, figure: Figure, value: float) -> str:
    return figure._replace(value=value).text(scenario)
