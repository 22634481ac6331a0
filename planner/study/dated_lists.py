"""Splits a list of orders into its days, each with its wind."""

import dataclasses
import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from planner.files.intake.coordinates import Converter
from planner.files.intake.entry import Entry, Options
from planner.files.intake.lists.cells import Cells
from planner.files.intake.lists.fields import ORDER_KINDS
from planner.files.intake.lists.rows import TableReader
from planner.files.intake.source import Row, Source, Table
from planner.files.intake.values.numbers import decimal_marks
from planner.files.intake.values.words import quoted
from planner.model import InputError, Problem, Scenario, Wind
from planner.study.wind_columns import WindColumns

_AMOUNTS = ("weight_kg", "pickup_kg", "volume_l", "service_min", "skip_cost")
_TIMES = {"windows", "window_start", "window_end", "pickup"}


class DayList(NamedTuple):
    name: str
    """Empty where the file is one day."""
    source: Source
    date: dt.date | None
    wind: Wind | None
    decimal: str | None = None
    """The whole list's decimal mark, which one day's rows may not show."""


def split_into_days(source: Source, scenario: Scenario) -> list[DayList]:
    """By date; without dates, by the sheets of a workbook if they are alike; else it is one day.

    Rows without a date, such as a list of roofs, go with every day. Adds to the source's remarks.
    """
    winds = [WindColumns(table) for table in source.tables]
    tables = [columns.table for columns in winds]
    undated = scenario.changed(date=None)
    dated = [_rows_by_date(source, table, undated) for table in tables]
    marks = decimal_marks(
        row.cells[at]
        for table in tables
        for at, field in enumerate(table.fields)
        for row in (table.rows if field in _AMOUNTS else ())
    )
    decimal = marks.pop() if len(marks) == 1 else None

    def day(name: str, date: dt.date | None, rows: Sequence[Sequence[Row]]) -> DayList:
        parts = [dataclasses.replace(t, rows=[*r]) for t, r in zip(tables, rows, strict=True) if r]
        told = [columns.wind_of(it, scenario) for columns, it in zip(winds, rows, strict=True)]
        wind = max(filter(None, told), key=lambda it: it.speed_kmh, default=None)
        return DayList(name, Source(source.name, parts, epsg=source.epsg), date, wind, decimal)

    if dates := sorted({date for rows in dated for date in rows if date}):
        days = [
            day(str(date), date, [[*rows[None], *rows[date]] for rows in dated]) for date in dates
        ]
    elif len(tables) > 1 and all(table.fields == tables[0].fields for table in tables):
        days = [day(t.title, None, [it.rows if it is t else [] for it in tables]) for t in tables]
    else:
        days = [day("", None, [table.rows for table in tables])]
    source.remarks += [remark for columns in winds for remark in columns.remarks]
    return days


def _rows_by_date(
    source: Source, table: Table, scenario: Scenario
) -> dict[dt.date | None, list[Row]]:
    """The whole column tells whether the day or the month comes first."""
    rows: dict[dt.date | None, list[Row]] = defaultdict(list)
    if "date" not in table.fields:
        _sort_by_times(source, table, scenario, rows)
    else:
        cells, column, problems = Cells(table, scenario, None), table.fields.index("date"), []
        for row in table.rows:
            try:
                date = cells.date(row, "date")
            except ValueError as error:
                problems.append(Problem(row.place, f"{cells.header('date')}: {error}"))
            else:
                written = [*row.cells[:column], str(date or ""), *row.cells[column + 1 :]]
                rows[date].append(Row(row.place, written))
        if problems:
            raise InputError(problems)
        if cells.times.day_first is None:
            source.remarks.append(
                f"Dates such as {quoted(cells.column('date')[0])} are read with the day first. "
                "If that is wrong, write them as 2027-03-31."
            )
    if len(rows) > 1 and None in rows:
        entries = _entries(source, dataclasses.replace(table, rows=rows[None]), scenario)
        if orders := [entry for entry in entries if entry.kind in ORDER_KINDS]:
            cure = "It has no date, but other orders have. Give it one."
            raise InputError(Problem(entry.title, cure) for entry in orders)
    return rows


def _sort_by_times(
    source: Source, table: Table, scenario: Scenario, rows: dict[dt.date | None, list[Row]]
) -> None:
    """Windows and pickups may name their day, as in 2027-03-31 09:00."""
    entries = _entries(source, table, scenario) if _TIMES & {*table.fields} else []
    days = {entry.place: entry.day for entry in entries}
    for row in table.rows:
        rows[days.get(row.place)].append(row)


def _entries(source: Source, table: Table, scenario: Scenario) -> list[Entry]:
    converter = Converter(source.epsg, scenario.coordinates == "plane")
    options = Options(duplicates="rename")
    return TableReader(source.name, table, scenario, converter, options).read()[0]
