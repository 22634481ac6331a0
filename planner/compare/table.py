"""A sweep's results as files."""

import csv
import io
from collections.abc import Iterable, Iterator
from typing import Any

from planner.compare.gains import gains, measure_of
from planner.compare.grid import Row, Sweep
from planner.compare.steps import DIGITS
from planner.files.native import to_bytes
from planner.modes import mode_of

_FIRST_FIGURES = ("jobs_served", "jobs_unserved", "objective", "gain", "status", "bound")
_LAST = ("note", "gain_of", "drones_in_all", "trucks_in_all")


def table_csv(sweep: Sweep, rows: Iterable[Row]) -> bytes:
    """Times are minutes after the start. A row without a plan has empty figures, and a note."""
    lines = []
    for series in sweep.series(rows).values():
        measure = measure_of(sweep, series)
        gain = gains(sweep, series, measure)
        lines += [
            _fields(sweep, row)
            | {"gain": gain.get(row.cell), "gain_of": measure if row.cell in gain else None}
            for row in series
        ]
    cases = ["drones", *(["trucks"] if sweep.cells[0].trucks is not None else [])]
    cases += [sweep.axis.column] if sweep.axis else []
    figures = [key for key in max(lines, key=len, default={}) if key not in _LAST]
    last = _LAST if mode_of(sweep.scenario).has_truck else _LAST[:-1]
    return to_csv([*cases, *_FIRST_FIGURES, *figures, *last], lines)


def to_csv(columns: Iterable[str], lines: Iterable[dict[str, Any]]) -> bytes:
    """Without a byte-order mark, which programs would read as part of the first column's name."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(columns)))
    writer.writeheader()
    writer.writerows({key: _rounded(value) for key, value in line.items()} for line in lines)
    return text.getvalue().encode()


def plan_files(sweep: Sweep, row: Row) -> Iterator[tuple[str, bytes]]:
    """Names and contents. A case that a plan can't record needs its own scenario."""
    if row.plan is None:
        return
    parts = [] if row.cell.drones is None else [f"drones-{row.cell.drones}"]
    if sweep.trucks:
        parts.append(f"trucks-{row.cell.trucks}")
    if sweep.axis:
        parts.append(f"{sweep.axis.name}-{_rounded(row.cell.value)}")
    stem = "_".join(parts)
    yield f"{stem}.plan.json", to_bytes(row.plan)
    if sweep.axis or sweep.truck_group:
        yield f"{stem}.scenario.json", to_bytes(row.scenario)


def _fields(sweep: Sweep, row: Row) -> dict[str, Any]:
    drones = sweep.counted_drones
    fields: dict[str, Any] = {
        "drones": drones.own() if row.cell.drones is None else row.cell.drones,
        "drones_in_all": drones.total(row.scenario),
    }
    if mode_of(sweep.scenario).has_truck:
        fields["trucks_in_all"] = sweep.counted_trucks.total(row.scenario)
    if row.cell.trucks is not None:
        fields["trucks"] = row.cell.trucks
    if sweep.axis:
        fields[sweep.axis.column] = row.cell.value
    if row.plan is None:
        # The fixed opening keeps a spreadsheet from taking a site's name for a formula.
        return fields | {"status": "refused", "note": f"No plan. {row.refusal}"}
    figures = {key: figure.value for key, figure in row.figures.items()}
    return fields | figures | {"status": row.plan.status, "bound": row.plan.bound}


def _rounded(value: Any) -> Any:
    if not isinstance(value, float):
        return value
    return f"{round(value, DIGITS) + 0.0:.{DIGITS}f}".rstrip("0").rstrip(".")
