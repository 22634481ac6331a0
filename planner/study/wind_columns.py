"""The wind that a list of orders gives for its days."""

import dataclasses
import re
from collections.abc import Callable, Iterator, Sequence

from planner.files.intake.lists.columns import IGNORE
from planner.files.intake.source import Row, Table
from planner.files.intake.values.numbers import parse_amount
from planner.files.intake.values.words import key, quoted, says_nothing, words
from planner.model import InputError, Scenario, Wind
from planner.model.wind import MOST_WIND_KMH

_WIND = re.compile(r"\b(wind(?!ow)|viento|vent\b|vento)")
_DIRECTION = re.compile(r"dir|from|deg|richt|bearing")
_KNOT = 1.852
_KMH = {
    **dict.fromkeys(("kmh", "kph", "kmph"), 1.0),
    **dict.fromkeys(("ms", "mps"), 3.6),
    **dict.fromkeys(("kt", "kts", "kn", "knots"), _KNOT),
    "mph": 1.609344,
}
_COMPASS = words("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW")


class WindColumns:
    """Columns such as "Wind (m/s)" and "Wind direction". `table` is the table without them."""

    def __init__(self, table: Table) -> None:
        headers = [" ".join(words(header)) for header in table.headers]
        found = [at for at, header in enumerate(headers) if _WIND.search(header)]
        directions = [at for at in found if _DIRECTION.search(headers[at])]
        speeds = [at for at in found if at not in directions and "gust" not in headers[at]]
        self._speed, self._direction = next(iter(speeds), None), next(iter(directions), None)
        fields = [IGNORE if at in found else field for at, field in enumerate(table.fields)]
        self.table = dataclasses.replace(table, fields=fields)
        self.remarks: list[str] = []

    def wind_of(self, rows: Sequence[Row], scenario: Scenario) -> Wind | None:
        """The strongest that the rows of one day give."""
        speeds = list(self._read(rows, self._speed, self._speed_kmh))
        if not speeds:
            if rows and self._speed is not None:
                self.remarks.append("Days whose wind is blank get the scenario's.")
            return None
        if len({speed for speed, _ in speeds}) > 1:
            self.remarks.append("Where the rows of a day differ in wind, the strongest holds.")
        speed_kmh, strongest = max(speeds, key=lambda pair: pair[0])
        told = self._read([strongest, *rows], self._direction, _degrees)
        if (from_deg := next((degrees for degrees, _ in told), None)) is None:
            from_deg = scenario.wind.from_deg if scenario.wind else 0.0
            self.remarks.append(f"A wind without a direction is taken to blow from {from_deg:g}°.")
        return Wind(speed_kmh=speed_kmh, from_deg=from_deg)

    def _read(
        self, rows: Sequence[Row], column: int | None, parse: Callable[[str], float]
    ) -> Iterator[tuple[float, Row]]:
        for row in rows:
            if column is not None and not says_nothing(text := row.cells[column]):
                try:
                    yield parse(text), row
                except ValueError as error:
                    message = f"{self.table.headers[column]}: {error}"
                    raise InputError.at(row.place, message) from None

    def _speed_kmh(self, text: str) -> float:
        header = self.table.headers[self._speed or 0]
        unit = next((it for it in _KMH if key(header).endswith(it)), None)
        amount = re.sub(r"(?i)(?<=m)/(?=[hs]\b)", "", text)
        if unit is None and not amount[-1].isalpha():
            self.remarks.append(f"{quoted(header)} has no unit, and is read as km/h.")
        if (speed_kmh := parse_amount(amount, _KMH, _KMH[unit or "kmh"], None)) > MOST_WIND_KMH:
            raise ValueError(f"{quoted(text)} is too strong. Give at most {MOST_WIND_KMH:,} km/h.")
        return float(speed_kmh)


def _degrees(text: str) -> float:
    point = key(text)
    for name in ("north", "east", "south", "west"):
        point = point.replace(name, name[0])
    if point in _COMPASS:
        return _COMPASS.index(point) * 360 / len(_COMPASS)
    try:
        if (degrees := parse_amount(text.rstrip("°º "), {"deg": 1.0}, 1.0, None)) <= 360:
            return float(degrees)
    except ValueError:
        pass
    raise ValueError(f"{quoted(text)} is no direction. Give 0 to 360 degrees, or such as SW.")
