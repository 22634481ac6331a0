"""Reads a table's cells in the manner of that table: its units, decimal mark and kind of times."""

import re
from collections import defaultdict
from collections.abc import Iterator

from planner.files.intake.lists.columns import EXTRA, SERVE_BY, UNITS
from planner.files.intake.lists.guessing import read_header
from planner.files.intake.source import Row, Table
from planner.files.intake.values.numbers import decimal_marks, is_thousands, parse_amount
from planner.files.intake.values.times import TimeReader, bare_numbers
from planner.files.intake.values.words import choice, key, quoted, says_nothing, vocabulary, words
from planner.model import Scenario
from planner.model.clock import parse_clock
from planner.model.errors import some_of

_TIMES = ("windows", "window_start", "window_end", "pickup", "active")
_NUMBERS = (*UNITS, "lon", "lat")
_YES = vocabulary(
    {
        True: "true yes y 1 10 x si sim ja oui wahr verdadero vrai",
        False: "false no n 0 00 nao nein nee non falsch falso faux",
    }
)
_BARE_READINGS = {
    "digits": "clock times: 930 is 09:30",
    "minutes": "minutes after the day's start",
    "seconds": "seconds after the day's start",
    "seconds of the day": "seconds after midnight",
}


class Cells:
    """Each method reads one field of a row, or raises `ValueError`. None stands for a blank."""

    def __init__(self, table: Table, scenario: Scenario, decimal: str | None) -> None:
        self._table = table
        self._columns: dict[str, list[int]] = defaultdict(list)
        for index, field in enumerate(table.fields):
            self._columns[field].append(index)
        self._remarks: list[str] = []
        self._decimals = {field: decimal or self._decimal_mark(field) for field in UNITS}
        self._scales = {field: self._scale(field) for field in UNITS}
        self._times = TimeReader(
            parse_clock(scenario.start), None, scenario.date, scenario.time_zone
        )
        self._settle_bare_times()

    @property
    def remarks(self) -> list[str]:
        return list(
            dict.fromkeys([*self._remarks, *sorted(self._times.remarks), *self._times.doubts])
        )

    def remark(self, sentence: str) -> None:
        self._remarks.append(sentence)

    def header(self, field: str) -> str:
        return self._table.headers[self._columns[field][0]] if self._columns[field] else ""

    def all(self, row: Row, field: str) -> list[str]:
        return [row.cells[index] for index in self._columns[field]]

    def text(self, row: Row, field: str) -> str:
        return next(filter(None, self.all(row, field)), "")

    def value(self, row: Row, field: str) -> str:
        """As `text`, but "n/a" and its like are blanks."""
        text = self.text(row, field)
        return "" if says_nothing(text) else text

    def address(self, row: Row) -> str:
        street, *more = [cell for cell in self.all(row, "address") if cell] or [""]
        first = f"{street} {self.text(row, 'house_number')}".strip()
        town = f"{self.text(row, 'postcode')} {self.text(row, 'town')}".strip()
        return ", ".join(filter(None, [first, *more, town]))

    def notes(self, row: Row, unused: list[str]) -> str:
        """The notes, then the unknown columns and the `unused` ones under their headers."""
        labelled = sorted(index for field in (EXTRA, *unused) for index in self._columns[field])
        headers = self._table.headers
        extras = [f"{headers[index]}: {row.cells[index]}" for index in labelled if row.cells[index]]
        return "; ".join(filter(None, [*self.all(row, "notes"), *extras]))

    def amount(self, row: Row, field: str) -> float | None:
        text = self.text(row, field)
        if says_nothing(text):
            if text.strip("-–—"):
                self._remarks.append(
                    f"{row.place}: {self.header(field)} is {quoted(text)}, and is taken as blank."
                )
            return None
        if field == "service_min" and re.fullmatch(r"0?0(:[0-5][0-9]){1,2}", text):
            return parse_clock(text)
        return parse_amount(text, UNITS[field], self._scales[field], self._decimals[field])

    def serve_by(self, row: Row, field: str) -> str | None:
        text = self.value(row, field)
        return choice(text, SERVE_BY, "truck, drone or any") if text else None

    def flag(self, row: Row, field: str) -> bool | None:
        text = self.value(row, field)
        return choice(text, _YES, "yes or no") if text else None

    def truck(self, row: Row, field: str) -> str | None:
        text = self.value(row, field)
        number = re.fullmatch(r"(?:truck)?0*([1-9][0-9]{0,3})", key(text))
        if text and not number:
            raise ValueError(f"{quoted(text)} is not a truck. Write its number, such as truck-2.")
        return f"truck-{number[1]}" if number else None

    def time(self, row: Row, field: str) -> float | None:
        text = self.value(row, field)
        return self._times.time(text) if text else None

    def windows(self, row: Row, field: str) -> list[tuple[float, float]] | None:
        if field == "active" and key(self.text(row, field)) == "never":
            return []
        read = self._times.closures if field == "active" else self._times.spans
        texts = [text for text in self.all(row, field) if not says_nothing(text)]
        spans = [span for text in texts for span in read(text)]
        if field == "windows":
            spans += self._paired_times(row)
        return spans or None

    def _paired_times(self, row: Row) -> Iterator[tuple[float, float]]:
        begins, ends = self.all(row, "window_start"), self.all(row, "window_end")
        for index in range(max(len(begins), len(ends))):
            texts = ("".join(cells[index : index + 1]) for cells in (begins, ends))
            begin, end = ("" if says_nothing(text) else text for text in texts)
            if begin or end:
                yield self._times.span(begin, end)

    def column(self, *fields: str) -> list[str]:
        indices = [index for field in fields for index in self._columns[field]]
        return [
            row.cells[index] for index in indices for row in self._table.rows if row.cells[index]
        ]

    def _decimal_mark(self, field: str) -> str | None:
        cells = self.column(field)
        if own := decimal_marks(cells):
            mark = own.pop() if len(own) == 1 else None
            if large := [quoted(cell) for cell in cells if is_thousands(cell, mark)]:
                self.remark(
                    f"{self.header(field)}: as the column's decimal mark is {quoted(mark)}, these "
                    f"are read as thousands: {some_of(large)}."
                )
            return mark
        # Other columns can confirm a mark, but never turn 1,250 into more than a thousand.
        used = {mark for cell in cells for mark in ".," if mark in cell}
        others = decimal_marks(self.column(*_NUMBERS)) if used else set()
        return used.pop() if len(used) == 1 and used <= (others or {"."}) else None

    def _scale(self, field: str) -> float:
        header, units = self.header(field), UNITS[field]
        unit = read_header(header).unit
        if unit not in units and (unit or re.search(r"[(\[]", header)):
            self._remarks.append(
                f"The unit of {quoted(header)} is not known; it is read as {next(iter(units))}."
            )
        return units.get(unit, 1.0)

    def _settle_bare_times(self) -> None:
        headers = [self.header(field) for field in _TIMES]
        if any({"min", "mins", "minutes"} & {*words(header)[1:]} for header in headers):
            self._times.bare = "minutes"
            return
        self._times.bare = bare_numbers(self.column(*_TIMES), self._times.start_min)
        if self._times.bare in _BARE_READINGS:
            self._remarks.append(
                f"Times without a colon are read as {_BARE_READINGS[self._times.bare]}. If that "
                'is wrong, write them as 09:30, or add "(min)" to the header for minutes.'
            )
