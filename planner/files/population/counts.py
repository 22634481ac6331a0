"""The number of people in a cell, as files name and write it."""

import math
from collections.abc import Iterable

from planner.files.intake.cures import Cure, cures_of
from planner.files.intake.values.numbers import parse_number
from planner.files.intake.values.words import Numeral, key, quoted, says_nothing
from planner.model import InputError

_NAMES = (
    *("population", "pop", "people", "inhabitants", "residents", "totalpopulation"),
    *("poblacion", "populacao", "habitantes", "einwohner", "inwoners"),
)


def count_name(names: Iterable[str]) -> str:
    by_key = {key(name): name for name in names}
    for known in filter(by_key.__contains__, _NAMES):
        return by_key[known]
    raise InputError.at(
        "", 'has no "population". Give each cell its number of people by that name.'
    )


def parse_count(place: str, text: str, decimal: str | None) -> float:
    """Not a number where it is not known."""
    if says_nothing(text):
        return math.nan
    try:
        return parse_number(text, "." if isinstance(text, Numeral) else decimal)
    except ValueError as error:
        message = str(error)
        if Cure.DECIMAL in cures_of(message):  # A map has no setting for it.
            message = f"{quoted(text)} may be thousands or a fraction. Write it in digits alone."
        raise InputError.at(f"{place}, population", message) from None
