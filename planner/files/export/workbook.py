"""An Excel workbook with a sheet for each table."""

import datetime
import io
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from planner.drawing.colours import ZONE_COLOUR
from planner.explain import warnings_of
from planner.files.export.markup import xml_safe
from planner.files.export.tables import Table, costs_table, schedule_table, table_of, unserved_table
from planner.model import Plan, Scenario
from planner.model.clock import parse_clock

CELL_CHARACTERS = 32_767
_CLOCKS = ("start", "end")
_TWO_DECIMALS = ("start_min", "end_min", "km", "late_by_min")


def write(scenario: Scenario, plan: Plan) -> bytes:
    warnings = [{"warning": caution.text} for caution in warnings_of(scenario, plan)]
    tables = {
        "Sites": table_of(scenario, scenario.sites),
        "Zones": _continued(table_of(scenario, scenario.zones)),
        "Jobs": table_of(scenario, scenario.jobs),
        "Unserved": unserved_table(scenario, plan),
        "Costs": costs_table(scenario, plan),
        "Warnings": Table(["warning"], warnings),
    }
    book = Workbook(write_only=True)
    _fill(book.create_sheet("Schedule"), schedule_table(scenario, plan))
    for name, table in tables.items():
        if table.rows:
            _fill(book.create_sheet(name), table)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _continued(zones: Table) -> Table:
    """An outline that is too long for a cell goes on in the columns "polygon 2", "polygon 3"…"""
    columns = dict.fromkeys(zones.columns)
    for row in zones.rows:
        for name in ("polygon", "holes"):
            text = row.get(name, "")
            for number, first in enumerate(range(0, len(text), CELL_CHARACTERS), 1):
                column = name if number == 1 else f"{name} {number}"
                row[column], columns[column] = text[first : first + CELL_CHARACTERS], None
    return Table(list(columns), zones.rows)


def _fill(sheet: Any, table: Table) -> None:
    for number, column in enumerate(table.columns, 1):
        texts = [row[column] for row in table.rows if isinstance(row.get(column), str)]
        width = min(max(10, *map(len, [column, *texts])) + 2, 40)
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table.rows) + 1}"
    header = [WriteOnlyCell(sheet, xml_safe(column)) for column in table.columns]
    for cell in header:
        cell.font, cell.data_type = Font(bold=True), "s"
    sheet.append(header)
    for row in table.rows:
        cells = [_cell(sheet, column, row.get(column)) for column in table.columns]
        for cell in filter(None, cells if "late_by_min" in row else ()):
            cell.font = Font(color=ZONE_COLOUR.lstrip("#"))
        sheet.append(cells)


def _cell(sheet: Any, column: str, value: Any) -> Cell | None:
    if value is None:
        return None
    if column in _CLOCKS:
        cell = WriteOnlyCell(sheet, datetime.timedelta(minutes=parse_clock(value)))
        cell.number_format = "[hh]:mm:ss"
    elif isinstance(value, str):
        cell = WriteOnlyCell(sheet, xml_safe(value))
        cell.data_type = "s"  # Or openpyxl would store "=1+1" as a formula.
        cell.number_format = "@"
    else:
        cell = WriteOnlyCell(sheet, value)
        rounded = column in _TWO_DECIMALS or sheet.title == "Costs"
        cell.number_format = "0.00" if rounded else "General"
    return cell
