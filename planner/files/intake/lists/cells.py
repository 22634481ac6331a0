"""Reads a table's cells in the manner of that table: its units, decimal mark and kind of times."""

import datetime as dt
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator

from planner.files.intake.cures import Cure, Message
from planner.files.intake.lists.columns import EXTRA, SERVE_BY, UNITS
from planner.files.intake.lists.headers import read_header
from planner.files.intake.source import Row, Table
from planner.files.intake.values.angles import is_wkt_area, names_a_place
from planner.files.intake.values.dates import is_day_first, parse_date
from planner.files.intake.values.numbers import (
    MINUTES,
    decimal_marks,
    is_number,
    is_thousands,
    parse_amount,
    parse_duration,
    parse_number,
)
from planner.files.intake.values.times import TimeReader, bare_numbers
from planner.files.intake.values.words import choice, key, parse_flag, quoted, says_nothing, words
from planner.model import Scenario
from planner.model.clock import parse_clock
from planner.model.errors import some_of

_TIMES = ("windows", "window_start", "window_end", "pickup", "ready", "active")
_NUMBERS = (*UNITS, "skip_cost", "lon", "lat")
_BARE_READINGS = {
    "digits": "clock times: 930 is 09:30",
    "minutes": "minutes after the day's start",
    "seconds": "seconds after the day's start",
    "seconds of the day": "seconds after midnight",
}
_WITH_DATE = re.compile(r"[0-9]([-/.])[0-9]{1,2}\1[0-9]{2,4}\W+[0-9]{1,2}:")
_LONG_STOP_MIN, _IMPOSSIBLE_STOP_MIN = 60, 180


class Cells:
    """Each method reads one field of a row, or raises `ValueError`. None stands for a blank."""

    def __init__(self, table: Table, scenario: Scenario, decimal: str | None) -> None:
        self._table = table
        self._columns: dict[str, list[int]] = defaultdict(list)
        for index, field in enumerate(table.fields):
            self._columns[field].append(index)
        self._remarks: list[str] = []
        self.title = table.title
        self.times = TimeReader(
            parse_clock(scenario.start), None, scenario.date, scenario.time_zone
        )
        self._planned = scenario.date
        self._settle_bare_times()
        self._settle_order_of_dates()
        self._decimals = {f: decimal or self._decimal_mark(f) for f in (*UNITS, "skip_cost")}
        self._scales = {field: self._scale(field) for field in UNITS}

    @property
    def remarks(self) -> list[str]:
        return list(dict.fromkeys([*self._remarks, *sorted(self.times.remarks)]))

    def remark(self, sentence: str) -> None:
        self._remarks.append(sentence)

    def header(self, field: str) -> str:
        return self._table.headers[self._columns[field][0]] if self._columns[field] else ""

    def all(self, row: Row, field: str) -> list[str]:
        return [row.cells[index] for index in self._columns[field]]

    def text(self, row: Row, field: str) -> str:
        return next(filter(None, self.all(row, field)), "") if self._columns[field] else ""

    def value(self, row: Row, field: str) -> str:
        """As `text`, but "n/a" and its like are blanks."""
        text = self.text(row, field)
        return "" if says_nothing(text) else text

    def name(self, row: Row, field: str) -> str:
        person = " ".join(filter(None, (self.text(row, "first_name"), self.text(row, "last_name"))))
        name = self.text(row, field)
        return name if key(person) in key(name) else ", ".join(filter(None, (person, name)))

    def address(self, row: Row) -> str:
        """Its parts, but none that an earlier one holds: exports give the street in two forms."""
        lines = [cell for cell in self.all(row, "address") if cell and not names_a_place(cell)]
        street, *more = lines or [""]
        parts = [f"{street} {self.text(row, 'house_number')}".strip()]
        parts += [line for line in more if not _holds(street, line)]
        rest = ", ".join(parts).partition(",")[2]
        place = [self.text(row, "postcode"), self.text(row, "town")]
        parts.append(" ".join(part for part in place if part and not _holds(rest, part)))
        return ", ".join(filter(None, parts))

    def position(self, row: Row) -> str:
        """Both coordinates in one cell, which may also stand in place of an address."""
        in_address = filter(names_a_place, self.all(row, "address") + self.all(row, "polygon"))
        text = self.value(row, "position") or next(in_address, "")
        return "" if is_wkt_area(text) else text

    def outline(self, row: Row) -> str:
        """One that is too long for a workbook's cell goes on in the next column."""
        text = "".join(self.all(row, "polygon"))
        if says_nothing(text) or names_a_place(text):
            return next(filter(is_wkt_area, (text, self.text(row, "position"))), "")
        return text

    def notes(self, row: Row, unused: list[str]) -> str:
        """The notes, then the unknown columns and the `unused` ones under their headers."""
        labelled = sorted({index for field in (EXTRA, *unused) for index in self._columns[field]})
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
        if UNITS[field] is MINUTES:
            return parse_duration(text, self._scales[field], self._decimals[field])
        return parse_amount(text, UNITS[field], self._scales[field], self._decimals[field])

    def number(self, text: str, field: str) -> float:
        return parse_amount(text, {"a number": 1.0}, 1.0, self._decimals[field])

    def serve_by(self, row: Row, field: str) -> str | None:
        text = self.value(row, field)
        return choice(text, SERVE_BY, "truck, drone or any") if text else None

    def flag(self, row: Row, field: str) -> bool | None:
        text = self.value(row, field)
        return parse_flag(text) if text else None

    def date(self, row: Row, field: str) -> dt.date | None:
        text, year = self.value(row, field), (self._planned or dt.date.today()).year
        return parse_date(text, self.times.day_first is not False, year) if text else None

    def time(self, row: Row, field: str) -> float | None:
        text = self.value(row, field)
        return self.times.time(text) if text else None

    def windows(self, row: Row, field: str) -> list[tuple[float, float]] | None:
        if field == "active" and key(self.text(row, field)) == "never":
            return []
        read = self.times.closures if field == "active" else self.times.spans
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
                yield self.times.span(begin, end)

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
        if field == "service_min" and not unit and self._stops_are_in_seconds():
            return units["s"]
        return units.get(unit, 1.0)

    def _stops_are_in_seconds(self) -> bool:
        """Route planners count so, and their headers don't say it."""
        numbers = [parse_number(it, ".") for it in self.column("service_min") if is_number(it)]
        usual = statistics.median([number for number in numbers if number] or [0])
        header = self.header("service_min")
        told = f"{quoted(header)} has no unit, and is usually {usual:g}"
        if usual >= _IMPOSSIBLE_STOP_MIN or (usual and "seconds" in (self.times.bare or "")):
            self.remark(f'{told}: it is read as seconds. For minutes, call it "{header} (min)".')
            return True
        if usual >= _LONG_STOP_MIN:
            self.remark(
                f"{told}: it is read as minutes, but looks like seconds. If it is, call it "
                f'"{header} (s)".'
            )
        return False

    def _settle_bare_times(self) -> None:
        units = {word for field in _TIMES for word in words(self.header(field))[1:]}
        if units & {"min", "mins", "minutes"}:
            self.times.bare = "minutes"
            return
        self.times.bare = bare_numbers(self.column(*_TIMES), self.times.start_min)
        if units & {"s", "sec", "secs", "seconds"} and self.times.bare != "seconds of the day":
            self.times.bare = "seconds"
        if self.times.bare in _BARE_READINGS:
            self._remarks.append(
                f"Times without a colon are read as {_BARE_READINGS[self.times.bare]}. If that "
                'is wrong, write them as 09:30, or add "(min)" to the header for minutes.'
            )

    def _settle_order_of_dates(self) -> None:
        dated = [cell for cell in self.column(*_TIMES) if _WITH_DATE.search(cell[:100])]
        dates = self.column("date")
        self.times.day_first = is_day_first([*dates, *dated], self._planned)
        if dates and self.times.day_first is None:
            text = f"Dates such as {quoted(dates[0])} are read with the day first."
            self.remark(Message(f"{text} To settle that, give the day to plan.", Cure.DATE))


def _holds(text: str, part: str) -> bool:
    return f" {' '.join(words(part))} " in f" {' '.join(words(text))} "
