"""Amounts and times as people read them. Files keep the exact numbers, and hours past 24:00."""

import math
from collections.abc import Iterable, Sequence

from planner.model.clock import DAY_MIN, format_clock, parse_clock
from planner.model.scenario import Scenario

_LONGEST_NIGHT_MIN = 720


def duration(minutes: float) -> str:
    """ "40 s", "4.5 min", "25 min" or "2 h 5 min"."""
    if 0 < round(minutes * 60) < 60:
        return f"{minutes * 60:.0f} s"
    if minutes < 10:
        return f"{abs(round(minutes, 1)):g} min"
    hours, rest = divmod(round(minutes), 60)
    return " ".join(f"{value:,} {unit}" for value, unit in ((hours, "h"), (rest, "min")) if value)


def distance(km: float) -> str:
    return f"{km * 1000:.0f} m" if km < 0.9995 else f"{km:,.1f} km"


def amount(value: float, unit: str, *, beside: float | None = None) -> str:
    """Two decimals at most, or as many as tell it from zero and from the amount `beside` it."""
    others = {0.0, beside or 0.0} - {value}
    decimals = next(
        (n for n in range(2, 9) if all(round(value, n) != round(it, n) for it in others)), 9
    )
    return f"{f'{value:,.{decimals}f}'.rstrip('0').rstrip('.')} {unit}"


def weight(kg: float, *, beside: float | None = None) -> str:
    return amount(kg, "kg", beside=beside)


def volume(litres: float, *, beside: float | None = None) -> str:
    return amount(litres, "L", beside=beside)


def rounded_up(value: float) -> float:
    """To two decimals. A limit that is typed as it is shown must still hold the value."""
    shown = round(value, 2)
    return shown if shown >= value else math.ceil(value * 100) / 100


def money(scenario: Scenario, value: float) -> str:
    return f"{value:,.2f} {scenario.rates.currency}".strip()


def share(fraction: float) -> str:
    """In percent, with a decimal where it is under a tenth."""
    return f"{round(100 * fraction, 1 if fraction < 0.1 else 0):,g}%"


def time_of_day(scenario: Scenario, minutes: float) -> str:
    """The files' "25:10" is "01:10 next day"."""
    day, minute = divmod(_after_midnight(scenario, minutes), DAY_MIN)
    return format_clock(minute) + ("", " next day", f" on day {day + 1}")[min(day, 2)]


def span(scenario: Scenario, begin: float, end: float) -> str:
    """A night reads "23:00–01:00". Whatever else passes midnight names its day."""
    first, last = (_after_midnight(scenario, minutes) for minutes in (begin, end))
    if first < last == DAY_MIN:
        return f"{format_clock(first)}–24:00"
    if first < DAY_MIN < last <= first + _LONGEST_NIGHT_MIN:
        return f"{format_clock(first)}–{format_clock(last - DAY_MIN)}"
    # In the forms that a field reads back.
    return "–".join(
        format_clock(minute) + ("", " next day", f" +{day}")[min(day, 2)]
        for day, minute in (divmod(first, DAY_MIN), divmod(last, DAY_MIN))
    )


def spans(scenario: Scenario, pairs: Iterable[tuple[float, float]]) -> str:
    return listed([span(scenario, *pair) for pair in pairs])


def listed(parts: Sequence[str], joint: str = "and") -> str:
    return f"{', '.join(parts[:-1])} {joint} {parts[-1]}" if len(parts) > 1 else "".join(parts)


def _after_midnight(scenario: Scenario, minutes: float) -> int:
    """Whole minutes. A time on the day before is shown as 00:00."""
    return max(round(parse_clock(scenario.start) + minutes), 0)
