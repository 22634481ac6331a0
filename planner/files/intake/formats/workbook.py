"""Excel workbooks: each visible sheet that holds a list."""

import datetime as dt
import io
import itertools
import re
import warnings
from collections.abc import Iterator
from typing import Any

import openpyxl

from planner.files.intake import limits
from planner.files.intake.formats.containers import NO_ENTITIES, may_declare_entities
from planner.files.intake.lists.layout import HEADER_WITHIN, find_table, says_where
from planner.files.intake.source import Source
from planner.files.intake.values.words import Numeral, quoted
from planner.model import InputError

_SHEET_ROWS = 1_048_576
_CELLS_IN_ROW = 1_000_000  # Blank ones too. A row is held in memory whole.
_VALUE = re.compile(rb"<v>[^<]|</t>")
# In a workbook that Skyhaul exported.
_RESULT_SHEETS = ("Schedule", "Unserved", "Costs", "Warnings")
_PASSED_OVER = re.compile(rb'state="(?:hidden|veryHidden)"|name="Schedule"')
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def read_workbook(content: bytes, members: dict[str, bytes]) -> Source:
    """`members` are the files that `content` unpacks to."""
    parts = {name: it for name, it in members.items() if name.lower().endswith((".xml", ".rels"))}
    for part in parts.values():
        if may_declare_entities(part.decode("latin-1")):
            raise InputError.at("", NO_ENTITIES)
        limits.require(part.count(b"<"), limits.SHEET_TAGS, "XML tags")
        limits.require(part.count(b"<si"), limits.SHEET_TEXTS, "texts")
    reads_all = not _PASSED_OVER.search(parts.get("xl/workbook.xml", b""))
    for part in parts.values():
        if b"sheetData" in part:
            _require_modest(part, reads_all)
    source = Source()
    try:
        with warnings.catch_warnings(action="ignore"):  # Of styles and extensions that it drops.
            _read_sheets(content, any(map(_UNCALCULATED.search, parts.values())), source)
    except InputError:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged file.
        raise InputError.at("", "is a damaged workbook. Open it and save it again.") from None
    if lists := [table for table in source.tables if says_where(table) and table.rows]:
        source.remarks += [
            f"The sheet {quoted(table.title)} is left out: it has no places or trips."
            for table in source.tables
            if table not in lists and table.rows
        ]
        source.tables = lists
    return source


def _read_sheets(content: bytes, has_formulas: bool, source: Source) -> None:
    book = _open(content, values=True)
    written = _open(content, values=False) if has_formulas else None
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            source.remarks.append(f"The hidden sheet {quoted(sheet.title)} is left out.")
        elif not ("Sites" in book.sheetnames and sheet.title in _RESULT_SHEETS):
            grid = _grid(sheet) if written is None else _with_formulas(sheet, written[sheet.title])
            if table := find_table(grid, sheet.title, source.remarks, limits.ROWS):
                source.tables.append(table)


def _open(content: bytes, *, values: bool) -> Any:
    """Without `values`, a formula's cell holds the formula."""
    file = io.BytesIO(content)
    return openpyxl.load_workbook(file, read_only=True, data_only=values, keep_links=False)


def _require_modest(sheet: bytes, is_read: bool) -> None:
    """Counts in the raw XML, which is far quicker than reading it."""
    rows = sheet.split(b"</row>", _SHEET_ROWS)
    if is_read:
        filled = sum(map(bool, map(_VALUE.search, rows)))
        limits.require(filled - HEADER_WITHIN, limits.ROWS, "rows")
        values = sheet.count(b"</v>") - sheet.count(b"<v></v>") + sheet.count(b"</is>")
        limits.require(values, limits.CELLS, "cells")
    if (widest := max(row.count(b"<c") for row in rows)) > _CELLS_IN_ROW:
        limits.require(widest, limits.COLUMNS, "columns")


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some programs write them wrong, and rows would be lost.
    return itertools.islice(sheet.iter_rows(), _SHEET_ROWS)


def _grid(sheet: Any) -> Iterator[list[str]]:
    return ([_text(cell) for cell in row] for row in _cells(sheet))


def _with_formulas(sheet: Any, written: Any) -> Iterator[list[str]]:
    """A formula that was never calculated shows as itself, and so is not taken for a blank."""
    for values, formulas in zip(_cells(sheet), _cells(written), strict=True):
        yield [
            _text(formula if value.value is None and value.data_type == "n" else value)
            for value, formula in zip(values, formulas, strict=True)
        ]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, dt.datetime) and value.year <= 1900:  # 25:00, in a clock's format.
        value -= dt.datetime(1899, 12, 31)
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, int) and re.fullmatch("0{2,20}", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return Numeral(value) if isinstance(value, float) else str(value)
