"""Clock times ("08:30") and minutes after a scenario's start."""

import functools
import re

DAY_MIN = 1440
_CLOCK = re.compile(r"\s*([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?\s*")


@functools.lru_cache(maxsize=16)  # Each time that is shown reads the day's start.
def parse_clock(text: str) -> float:
    """Minutes after midnight; "25:00" is 1500."""
    match = _CLOCK.fullmatch(text)
    if match is None:
        raise ValueError(
            f'{text[:40]!r} is not a clock time. Write it as "HH:MM", such as "08:30".'
        )
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return hours * 60 + minutes + seconds / 60


def format_clock(minutes_after_midnight: float, *, seconds: bool = False) -> str:
    """The reverse of `parse_clock`: hours run past 24 on the next day."""
    if seconds:
        minutes, rest = divmod(round(minutes_after_midnight * 60), 60)
        return f"{format_clock(minutes)}:{rest:02d}"
    hours, minutes = divmod(round(minutes_after_midnight), 60)
    return f"{hours:02d}:{minutes:02d}"
