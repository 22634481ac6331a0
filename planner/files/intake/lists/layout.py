"""Finds the table in a sheet: below its title, under its header, above its total."""

import math
import re
from collections.abc import Iterable, Sequence

from planner.files.intake import limits
from planner.files.intake.lists.columns import DIRECTIONS, EXTRA, KINDS, UNITS
from planner.files.intake.lists.guessing import guess_fields
from planner.files.intake.lists.headers import read_header
from planner.files.intake.source import Row, Table
from planner.files.intake.values.numbers import is_number, parse_decimal, with_cubic_units
from planner.files.intake.values.words import key, quoted, tidy
from planner.model.errors import some_of

HEADER_WITHIN = 50

_UNITS = {unit for units in UNITS.values() for unit in units}
_UNITS |= {"", "deg", "degrees", "hhmm", "yyyymmdd", "ddmmyyyy", "unit", "units", "text"}
_TOTALS = {"total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt", "totaal", "soma"}
_PLACING = {"lat", "lon", "position", "address", "polygon", "from", "to", "from_lat", "to_lat"}


def header_score(cells: Iterable[str]) -> int:
    """How many different things these cells would name, were they the header."""
    return len({read_header(cell).field for cell in cells if cell} - {EXTRA})


def says_where(table: Table) -> bool:
    return bool(_PLACING.intersection(table.fields))


def find_table(
    grid: Iterable[Sequence[str]], title: str, remarks: list[str], most_rows: int = limits.ROWS
) -> Table | None:
    """None for an empty sheet. Each row below the header that is left out gets a remark.

    Only a workbook's sheets have a title.
    """
    rows, widths = _filled_rows(grid, f"{title}, " if title else "", most_rows)
    if not rows:
        return None
    header, body = _split_header(rows, remarks)
    # In text, a row wider than the header has a stray separator; it is not a further column.
    room = math.inf if title else widths.get(header.place, math.inf)
    width = max((len(row.cells) for row in body if widths[row.place] <= room), default=0)
    names = header.cells + [""] * (width - len(header.cells))
    headers = [name or f"Column {number}" for number, name in enumerate(names, 1)]
    body = [Row(place, cells + [""] * (len(headers) - len(cells))) for place, cells in body]
    limits.require(len(body) * len(headers), limits.CELLS, "cells")
    fields = guess_fields(headers, [row.cells for row in body])
    kept = []
    for row in body:
        if what := "a total" if _is_total(row, body, fields) else _not_data(row.cells, headers):
            remarks.append(f"{row.place} is left out: it is {what}.")
        else:
            kept.append(row)
    limits.require(len(kept), most_rows, "rows")
    if len(kept) < len(body):  # A total or a second header may have misled the guesses.
        fields = guess_fields(headers, [row.cells for row in kept])
    word = key(title).removesuffix("s")
    return Table(title, headers, kept, fields, None if word in DIRECTIONS else KINDS.get(word))


def _filled_rows(
    grid: Iterable[Sequence[str]], prefix: str, most_rows: int
) -> tuple[list[Row], dict[str, int]]:
    """The rows without their empty ends, and how wide each was with them."""
    rows, widths, total = [], {}, 0
    for number, raw in enumerate(grid, 1):
        if not any(raw):
            continue
        limits.require(max(map(len, raw)), limits.CELL_CHARACTERS, "characters in one cell")
        cells = [cell and tidy(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(f"{prefix}row {number}", cells))
            widths[rows[-1].place] = len(raw)
            total += len(cells)
            limits.require(len(rows) - HEADER_WITHIN, most_rows, "rows")
            limits.require(len(cells), limits.COLUMNS, "columns")
            limits.require(total, limits.CELLS, "cells")
    return rows, widths


def _split_header(rows: list[Row], remarks: list[str]) -> tuple[Row, list[Row]]:
    scores = [
        0 if sum(map(is_number, cells)) > 1 else header_score(cells)
        for _, cells in rows[:HEADER_WITHIN]
    ]
    at = scores.index(max(scores))
    if scores[at] < 2 and _looks_like_data(rows[0].cells):
        return Row("", []), rows
    if scores[at] == 0:
        widths = [len(row.cells) for row in rows[:HEADER_WITHIN]]
        at = next(index for index, width in enumerate(widths) if 2 * width > max(widths))
    if above := [row.place for row in rows[:at] if _looks_like_data(row.cells)]:
        remarks.append(f"What stands above the header is left out: {some_of(above)}.")
    headers, body = list(rows[at].cells), rows[at + 1 :]
    if at:
        headers = _under_groups(headers, rows[at - 1].cells)
    if body and all(key(with_cubic_units(cell)) in _UNITS for cell in body[0].cells):
        for index, unit in enumerate(body[0].cells[: len(headers)]):
            headers[index] += f" ({unit.strip('()[]')})" if key(unit) else ""
        body = body[1:]
    return Row(rows[at].place, headers), body


def _looks_like_data(cells: list[str]) -> bool:
    return len(re.findall(r"[0-9][.,][0-9]{3}", " ".join(cells))) >= 2


def _under_groups(headers: list[str], groups: list[str]) -> list[str]:
    """A header of two rows: "Pickup" over "Lat" and "Lon", or "Name" over an empty cell."""
    if sum(map(bool, groups)) < 2:
        return headers
    joined, group = [], ""
    for index in range(max(len(headers), len(groups))):
        own = headers[index] if index < len(headers) else ""
        above = groups[index] if index < len(groups) else ""
        group = above or group
        both = f"{group} {own}"
        telling = read_header(both).field.startswith(("from_", "to_", "window_"))
        joined.append(both if own and telling else own or above)
    return joined


def _not_data(cells: list[str], headers: list[str]) -> str | None:
    filled = [cell for cell in cells if cell]
    if cells == headers:
        return "the header again"
    if all(re.fullmatch(r"[-=:_+ ]{3,}", cell) for cell in filled):
        return "a ruled line"
    if len(filled) == 1 and filled[0].startswith("# "):
        return f"a comment, {quoted(filled[0])}"
    return None


def _is_total(row: Row, body: list[Row], fields: list[str]) -> bool:
    """A customer may be called "Total" too, but has a position that is not a sum."""
    label = next(cell for cell in row.cells if cell)
    if label[-1].isdigit() or key(label) not in _TOTALS:  # The first test is far quicker.
        return False
    placing = [at for at, field in enumerate(fields) if field in _PLACING]
    given = [at for at in placing if row.cells[at] not in ("", label)]
    if not given or row is not body[-1]:
        return not given
    try:
        numbers = [parse_decimal(other.cells[given[0]] or "0") for other in body]
    except ValueError:
        return False
    return len(body) > 1 and math.isclose(sum(numbers[:-1]), numbers[-1], rel_tol=1e-3)
