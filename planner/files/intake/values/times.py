"""Times and windows, as people and programs write them in files and type them into fields."""

import datetime as dt
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal
from zoneinfo import ZoneInfo

from planner.files.intake.cures import Cure, Message
from planner.files.intake.values.clock import (
    NOON,
    Clock,
    Reading,
    alone,
    between,
    parse_time_of_day,
)
from planner.files.intake.values.dates import EXCEL_DATES, EXCEL_EPOCH, is_day_first, parse_date
from planner.files.intake.values.words import plain, quoted
from planner.model.clock import DAY_MIN, format_clock

Bare = Literal["hours", "digits", "minutes", "seconds", "seconds of the day"]
"""What a number is: 9 o'clock, 930 for 09:30, a time after the start, or one after midnight."""
Span = tuple[float, float]
Ends = tuple[Clock | None, Clock | None]

_BARE = re.compile(r"-?[0-9]{1,8}(?:[.,][0-9]+)?")
_UNIX = re.compile(r"([12][0-9]{9})(?:[0-9]{3})?(?:\.[0-9]+)?")
_DATED = re.compile(
    r"(?P<date>.{0,20}?[0-9]{1,4}[-/. ]+\w{1,9}[-/., ]+[0-9]{1,4}),?[ t]"
    r"(?P<time>[0-9]{1,2}:[0-9:.]+(?: ?[ap]m)?) ?(?P<offset>z|utc|[-+][0-9]{2}:?[0-9]{2})?"
)
_BETWEEN_SPANS = re.compile(r"[;|\n&]|,(?![0-9]+(?:$|[ -]))(?! ?[0-9]{4} )| (?:and|or|y|und|e) ")
_UNTIL = re.compile(r" ?(?:-|~|\.\.|/|\b(?:to|until|till|bis|tot|hasta|até|às|à)\b| a ) ?")
_FROM = re.compile(r"^(?:from|von|van|de|desde|das) ")
_OPEN_START = re.compile(r"(?:before|by|until|till|bis|hasta|até|<=?|-) ?(.+)")
_OPEN_END = re.compile(r"(?:after|from|ab|desde|após|>=?) ?(.+)")
_ALWAYS = {"any", "anytime", "any time", "all day", "always", "h24", "24/7"}
_LONGEST = 100


def bare_numbers(cells: Iterable[str], start_min: float) -> Bare | None:
    """The one reading that fits all the times without a colon; None if there are no such."""
    bare = [_lower(cell) for cell in map(_without_keys, cells) if ":" not in cell]
    parts = (part.strip(' "') for cell in bare for part in re.split(r"[-;,\[\]]| to ", cell))
    numbers = [int(float(part)) for part in parts if re.fullmatch(r"[0-9]{1,6}(\.0)?", part)]
    # Programs count in seconds, and a window of theirs seldom ends off the full minute.
    large = [number for number in numbers if number > 2 * DAY_MIN]
    if large and max(large) <= 120 * DAY_MIN and 2 * sum(n % 60 == 0 for n in large) > len(large):
        return "seconds of the day" if max(large) > 60 * start_min else "seconds"
    parts = (p.strip() for cell in bare if cell[:1] != "[" for p in re.split("[-;]| to ", cell))
    found = [part for part in parts if re.fullmatch("[0-9]{1,4}", part)]
    unclear = [int(part) for part in found if not re.fullmatch("0[0-9]{3}", part)]
    if not unclear:
        return "digits" if found else None
    if max(unclear) <= 24:
        return "hours"
    return "digits" if all(n >= 400 and n % 100 < 60 for n in unclear) else "minutes"


@dataclass
class TimeReader:
    """Gives minutes after the scenario's start."""

    start_min: float
    bare: Bare | None = None
    date: dt.date | None = None
    """The day being planned. Without one, the first date that is read stands for it."""
    time_zone: str | None = None
    day_first: bool | None = None
    remarks: set[str] = field(default_factory=set)
    doubts: list[str] = field(default_factory=list)
    """Warnings about single spans. The caller reports them, and clears the list."""
    dates: list[dt.date] = field(default_factory=list)
    """The dates that the times named. The caller clears this list too."""

    def time(self, text: str) -> float:
        return alone(self._clock(text), self.start_min) - self.start_min

    def span(self, begin: str, end: str) -> Span:
        """From its two ends. An empty one reaches the day's edge."""
        ends = (self._clock(begin) if begin else None, self._clock(end) if end else None)
        return self._span(ends, f"{begin}-{end}")

    def spans(self, text: str) -> list[Span]:
        return [self._span(ends, written) for ends, written in self._all_ends(text)]

    def closures(self, text: str) -> list[Span]:
        """A zone's hours come back daily: 20:00-09:30 closes this morning too."""
        spans = set()
        for (begin, end), recurs in self._closed(text):
            spans.add((begin, end))
            if recurs and end - DAY_MIN > self.start_min:
                spans.add((0, end - DAY_MIN))
            if recurs and end <= self.start_min:
                spans.add((begin + DAY_MIN, end + DAY_MIN))
        return sorted((begin - self.start_min, end - self.start_min) for begin, end in spans)

    def _closed(self, text: str) -> Iterator[tuple[Span, bool]]:
        """Each span, and whether it names no day. Of a doubtful one, the longer reading."""
        for (first, last), written in self._all_ends(text):
            recurs = not any(clock and clock.day_told for clock in (first, last))
            if first and last and recurs:
                begin, end, is_doubtful = reading = between(first, last, self.start_min)
                if is_doubtful or begin == end:
                    begin, end = first.minutes, last.minutes + DAY_MIN
                if is_doubtful:
                    self.doubts.append(_doubt(written, reading, last))
            else:
                span = self._span((first, last), written)
                begin, end = (time + self.start_min for time in span)
            yield (begin, end), recurs

    def _span(self, ends: Ends, written: str) -> Span:
        first, last = ends
        start = self.start_min
        if first and last:
            begin, end, is_doubtful = reading = between(first, last, start)
            if is_doubtful:
                self.doubts.append(_doubt(written, reading, last))
        elif first:
            begin = alone(first, start)
            end = DAY_MIN * (begin // DAY_MIN + 1)
        else:
            end = alone(last, start, is_deadline=True) if last else DAY_MIN
            begin = min(start, end)
        return begin - start, end - start

    def _all_ends(self, text: str) -> list[tuple[Ends, str]]:
        if text.startswith("["):
            return self._listed(text)
        if _lower(text) in _ALWAYS:
            return []
        whole = re.sub(r"(?i)\bbetween (.{1,20}?) and ", r"\1-", text)
        parts = filter(None, map(_lower, _BETWEEN_SPANS.split(whole)))
        return [(self._ends(part), part) for part in parts]

    def _ends(self, text: str) -> Ends:
        for cut in _UNTIL.finditer(text[:_LONGEST]):
            before, after = _FROM.sub("", text[: cut.start()]), text[cut.end() :]
            if dated := _DATED.fullmatch(before):  # "2027-03-31 09:00-11:00" names its day once.
                after = f"{dated['date']} {after}" if parse_time_of_day(after) else after
            if (first := self._read(before)) and (last := self._read(after)):
                return first, last
        if latest := _OPEN_START.fullmatch(text):
            return None, self._clock(latest[1])
        if earliest := _OPEN_END.fullmatch(text):
            return self._clock(earliest[1]), None
        raise ValueError(f"{quoted(text)} is not a time window. Write one like 09:00-11:00.")

    def _listed(self, text: str) -> list[tuple[Ends, str]]:
        """As in a scenario file, where a number counts from the start."""

        def clock(time: str | float) -> Clock:
            if isinstance(time, str) or _UNIX.fullmatch(str(time)):
                return self._clock(str(time))
            return self._counted(float(time))

        try:
            pairs = json.loads(text)
            pairs = [pairs] if pairs and not isinstance(pairs[0], list | dict) else pairs
            pairs = [(it["start"], it["end"]) if isinstance(it, dict) else it for it in pairs]
            return [((clock(begin), clock(end)), f"{begin}-{end}") for begin, end in pairs]
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            raise ValueError(
                f'{quoted(text)} is not a list of windows. Write [["09:00", "11:30"]].'
            ) from None

    def _clock(self, text: str) -> Clock:
        if clock := self._read(_lower(text)):
            return clock
        raise ValueError(f"{quoted(text)} is not a time. Write one like 09:30.")

    def _read(self, text: str) -> Clock | None:
        if len(text) > _LONGEST:
            return None
        if unix := _UNIX.fullmatch(text):
            return self._local(dt.datetime.fromtimestamp(int(unix[1]), dt.UTC))
        if _BARE.fullmatch(text):
            number = float(text.replace(",", "."))
            if self.bare not in (None, "hours", "digits"):
                return self._counted(number)
            if int(number) in EXCEL_DATES and not number.is_integer():
                date = EXCEL_EPOCH + dt.timedelta(days=int(number))
                return self._on(date, round(number % 1 * 86400) / 60)
            if 0 < number < 1 or (1 < number < 2 and len(text) > 4):  # A share of a day.
                return Clock(round(number * 86400) / 60, day_told=number > 1)
            text = re.sub(r"[.,]0$", "", text)
        if dated := _DATED.fullmatch(text):
            return self._moment(dated)
        return parse_time_of_day(text)

    def _counted(self, number: float) -> Clock:
        minutes = number / 60 if self.bare in ("seconds", "seconds of the day") else number
        origin = 0 if self.bare == "seconds of the day" else self.start_min
        return Clock(origin + minutes, day_told=True)

    def _moment(self, dated: re.Match[str]) -> Clock | None:
        order = (
            is_day_first([dated["date"]], self.date) if self.day_first is None else self.day_first
        )
        try:
            clock, date = (
                parse_time_of_day(dated["time"]),
                parse_date(dated["date"], order is not False),
            )
            offset = (dated["offset"] or "z").replace("utc", "z").upper()
            zone = dt.datetime.strptime(offset, "%z").tzinfo
        except ValueError:
            return None
        if clock is None or not dated["offset"]:
            return clock and self._on(date, clock.minutes)
        midnight = dt.datetime.combine(date, dt.time(), zone)
        return self._local(midnight + dt.timedelta(minutes=clock.minutes))

    def _local(self, moment: dt.datetime) -> Clock:
        if self.time_zone:
            moment = moment.astimezone(ZoneInfo(self.time_zone))
        else:
            text = (
                "Times in UTC, or with an offset from it, are taken as written. To convert them, "
                "give the scenario's time zone."
            )
            self.remarks.add(Message(text, Cure.TIME_ZONE))
        return self._on(moment.date(), moment.hour * 60 + moment.minute + moment.second / 60)

    def _on(self, date: dt.date, minutes: float) -> Clock:
        self.date = self.date or date
        self.dates.append(date)
        return Clock((date - self.date).days * DAY_MIN + minutes, day_told=True)


def _without_keys(cell: str) -> str:
    """Windows in JSON may be objects: [{"start": 32400, "end": 39600}]."""
    return re.sub(r'"(?:start|end)":|[{}]', "", cell) if cell.startswith("[") else cell


def _doubt(written: str, reading: Reading, last: Clock) -> str:
    begin, end, _ = reading
    first, next_day = format_clock(begin), f"{format_clock(last.minutes % DAY_MIN)} +1"
    if end - last.minutes == NOON:
        meant = f"{first}-{format_clock(end)} for the same day, {first}-{next_day} for the next"
    else:
        meant = f"{first}-{next_day} if it lasts into the next day"
    return f"{quoted(written)} ends before it begins. Write {meant}, or swap the two."


def _lower(text: str) -> str:
    return " ".join(plain(text).lower().split())
