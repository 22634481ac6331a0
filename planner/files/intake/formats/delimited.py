"""CSV, TSV, and cells pasted from a spreadsheet."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from planner.files.intake import limits
from planner.files.intake.lists.layout import HEADER_WITHIN, find_table, header_score
from planner.files.intake.source import Source
from planner.model import InputError

_SEPARATORS = "\t;,|"
_SCHEDULE = ["vehicle", "activity", "start", "end", "start_min"]
_MOST_LINES = 1_100_000  # A spreadsheet may save all its empty rows.
_MOST_SEPARATORS = 16_000_000

csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))  # An outline is one cell.


def read_delimited(text: str, most_rows: int = limits.ROWS) -> Source:
    limits.require(text.count("\n"), _MOST_LINES, "lines")
    if told := re.match(r'"?sep=(.)"?[\t;,]*\n', text, re.IGNORECASE):
        separator, text = told[1], text[told.end() :]
    else:
        separator = _separator(text[:100_000])
    limits.require(text.count(separator), _MOST_SEPARATORS, "separators")
    source = Source()
    if table := find_table(_records(text, separator), "", source.remarks, most_rows):
        if table.headers[: len(_SCHEDULE)] == _SCHEDULE:
            message = (
                "is a plan's schedule. Import its table of sites, its workbook or its GeoJSON."
            )
            raise InputError.at("", message)
        source.tables.append(table)
    return source


def _separator(sample: str) -> str:
    """The one that gives the best header, and then the most rows of one width."""

    def merit(separator: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        rows = [row[: limits.COLUMNS] for row in itertools.islice(reader, HEADER_WITHIN)]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(map(header_score, rows), default=0), max(widths.values(), default=0)

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    first = sample.strip().partition("\n")[0].strip()
    if header_score([first]) and not any(
        header_score(first.split(separator)) > 1 for separator in _SEPARATORS
    ):
        if merits[best][0] < 2:
            return "\t"  # One column, such as addresses, whose commas separate nothing.
    elif merits[best][0] < 2 and merit(" ")[0] > 1 and not merits[best][1]:
        return " "
    return best


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text).readlines()
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    except (ValueError, TypeError):
        raise InputError.at("row 1", "names no usable separator. Remove the line.") from None
    done = 0
    for record in reader:
        if reader.line_num > done + 1:
            _require_closed_quotes(lines[done : reader.line_num], separator, done + 1)
        done = reader.line_num
        yield [_unguarded(cell) if cell[:1] in ("'", "=") else cell for cell in record]


def _unguarded(cell: str) -> str:
    """Without what keeps a spreadsheet from running the text, or from dropping its zeros."""
    if zeros := re.fullmatch(r'="([0-9]+)"', cell):
        return zeros[1]
    return re.sub(r"^'(?=[-=+@'\t\n]|[0-9][-0-9 ]*$)", "", cell)


def _require_closed_quotes(lines: list[str], separator: str, number: int) -> None:
    """A stray quote would swallow the rows after it."""
    try:
        list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        message = 'opens a quote (") that is not closed. Close it, or remove it.'
        raise InputError.at(f"line {number}", message) from None
