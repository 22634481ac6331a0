"""Calendar dates, whose day and month may stand in either order."""

import datetime as dt
import re
from collections.abc import Iterable

from dateutil import parser

from planner.files.intake.values.words import plain, quoted

EXCEL_EPOCH = dt.date(1899, 12, 30)
EXCEL_DATES = range(30_000, 60_000)

_NUMERIC = re.compile(r"(?<![0-9])([0-9]{1,2})[-/. ]+([0-9]{1,2})[-/. ]+[0-9]{2,4}(?![0-9])")
_YEAR_FIRST = re.compile(r"^\D*[0-9]{4}(?:[-/. ][0-9]|[0-9]{4}(?![0-9]))")
_UNLIKE = (dt.datetime(2000, 1, 1), dt.datetime(2004, 3, 2))


def parse_date(text: str, day_first: bool = True, year: int | None = None) -> dt.date:
    """Any time of day is passed over. `year` is for a date that names none."""
    written = plain(text[:100])
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", written) and int(written[:5]) in EXCEL_DATES:
        return EXCEL_EPOCH + dt.timedelta(days=int(written[:5]))
    day_first = day_first and not _YEAR_FIRST.search(written)
    try:
        # What the text leaves out comes from the default, and so differs between the two.
        dates = {
            parser.parse(
                written,
                default=default.replace(year or default.year),
                dayfirst=day_first,
                ignoretz=True,
            ).date()
            for default in _UNLIKE
        }
    except (ValueError, ArithmeticError):
        dates = set()
    if len(dates) != 1 or not 1900 < min(dates).year < 3000:
        raise ValueError(f"{quoted(text)} is not a date. Write one such as 2027-03-31.")
    return dates.pop()


def is_day_first(cells: Iterable[str], near: dt.date | None) -> bool | None:
    """The order in a column of dates such as 03/04/2027; None where nothing tells it.

    A number over 12 tells it, or else which reading comes nearer to the day being planned.
    """
    found = (_NUMERIC.search(cell[:100]) for cell in {*cells} if not _YEAR_FIRST.search(cell[:100]))
    pairs = {(int(match[1]), int(match[2])) for match in found if match}
    if all(first == second for first, second in pairs) or any(first > 12 for first, _ in pairs):
        return True
    if any(second > 12 for _, second in pairs):
        return False
    if near is None:
        return None

    def days_off(day: int, month: int) -> int:
        return abs(31 * (month - near.month) + day - near.day)

    return min(days_off(*pair) for pair in pairs) <= min(days_off(*pair[::-1]) for pair in pairs)
