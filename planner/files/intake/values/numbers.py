"""Numbers with either decimal mark, grouped digits and units."""

import math
import re
from collections.abc import Iterable, Mapping

from planner.files.intake.cures import Cure, Message
from planner.files.intake.values.words import Numeral, key, plain, quoted, vocabulary
from planner.model.clock import parse_clock

KILOGRAMS = vocabulary(
    {
        1.0: "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes",
        0.001: "g gr gram grams gramm gramos gramas",
        0.45359237: "lb lbs pound pounds",
        0.028349523125: "oz ounce ounces",
        1000.0: "t tonne tonnes",
    }
)
MINUTES = vocabulary(
    {
        1.0: "min mins minute minutes minutos minuten m",
        1 / 60: "s sec secs second seconds",
        60.0: "h hr hrs hour hours",
    }
)
METRES = vocabulary(
    {
        1.0: "m metre metres meter meters",
        1000.0: "km",
        0.3048: "ft f feet foot",
        1609.344: "mi mile miles",
        1852.0: "nm nmi",
    }
)
CENTIMETRES = vocabulary(
    {1.0: "cm cms", 0.1: "mm", 100.0: "m", 2.54: "in inch inches", 30.48: "ft"}
)
LITRES = vocabulary(
    {
        1.0: "l lt ltr litre litres liter liters litros",
        0.001: "ml ccm cc",
        1000.0: "cbm",
        28.316846592: "cuft cft",
        0.016387064: "cuin",
    }
)

_CUBED = {"m": "cbm", "dm": "l", "cm": "ccm", "ft": "cuft", "in": "cuin"}
_LENGTH_OF_TIME = re.compile(
    r"(?:pt)?(?:([0-9]{1,3}) ?h(?:rs?|ours?)? ?)?(?:([0-9]{1,5}) ?(?:m|mins?|minutes?) ?)?"
    r"(?:([0-9]{1,6}) ?s(?:ecs?)?)?"
)
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,' ’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_UNIT = re.compile(r"(.*[0-9.,])\s*([^\W\d_]+)\.?")
_LONGEST = 60


def is_number(text: str) -> bool:
    try:
        parse_number(text, ".")
    except ValueError:
        return False
    return True


def parse_number(text: str, decimal: str | None) -> float:
    """`decimal` is the mark that settles "1,250" and "1.250", or None where nothing does."""
    digits = _with_sign_first(plain(text[: _LONGEST + 1]))
    if either := _EITHER.fullmatch(digits):
        if decimal is None:
            small, large = float(digits.replace(",", ".")), digits.replace(either[1], "")
            doubt = f"{quoted(text)} may be {small:g} or {large}."
            raise ValueError(
                Message(f"{doubt} Say which decimal mark the file uses.", Cure.DECIMAL)
            )
        if either[1] != decimal:
            digits = digits.replace(either[1], "")
    elif grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    digits = digits.replace(",", ".")
    if len(text) > _LONGEST or not _NUMBER.fullmatch(digits) or math.isinf(float(digits)):
        raise ValueError(f"{quoted(text)} is not a number. Write one such as 2.5.")
    return float(digits)


def parse_decimal(text: str) -> float:
    """For numbers that never reach the thousands, so that either mark is the decimal one."""
    return parse_number(text, "," if "," in text else ".")


def parse_typed_number(text: str) -> float:
    """A comma may stand for the point, unless it could mark thousands."""
    digits = plain(text[: _LONGEST + 1])
    if len(text) > _LONGEST or not re.fullmatch(r"-?(\d+|\d*\.\d+|\d+,\d{1,2}|0,\d+)", digits):
        raise ValueError(f"{quoted(text)} is not a number. Write it like 1200 or 2.5.")
    return float(digits.replace(",", "."))


def parse_numbers(text: str) -> list[float]:
    """Such as "1, 2, 5", "10,20,30" or "1,5; 2,5". Beside other separators a comma is decimal."""
    text = plain(text).strip(",; ")
    if re.fullmatch(r"\d+,\d", text):
        one, two = text.replace(",", "."), text.replace(",", "; ")
        raise ValueError(f"{quoted(text)} may be one number or two. Write {one}, or {two}.")
    has_other = re.search(r"[;\s]", text) and (";" in text or "." not in text)
    parts = re.split(r",?[;\s]+,?" if has_other else r"[,\s]+", text)
    return [parse_typed_number(part) for part in parts if part]


def parse_amount(text: str, units: Mapping[str, float], scale: float, decimal: str | None) -> float:
    """A unit in the cell wins over the `scale` of its column."""
    digits, unit = _split_unit(text)
    if unit and key(unit) not in units:
        raise ValueError(f"{quoted(text)} has an unknown unit. Use {next(iter(units))}.")
    amount = parse_number(digits, "." if isinstance(text, Numeral) else decimal)
    if amount < 0:
        raise ValueError(f"{quoted(text)} is negative. Give 0 or more.")
    scale = units[key(unit)] if unit else scale
    return amount if scale == 1 else round(amount * scale, 9)


def parse_duration(text: str, scale: float, decimal: str | None) -> float:
    """Minutes, also from "0:05", "1h 30m" or "PT5M"."""
    if re.fullmatch(r"0?0(:[0-5][0-9]){1,2}|0?[0-9](:[0-5][0-9]){2}", text):
        return parse_clock(text)
    if text and (parts := _LENGTH_OF_TIME.fullmatch(text.lower())) and any(parts.groups()):
        hours, minutes, seconds = (int(part or 0) for part in parts.groups())
        return round(60 * hours + minutes + seconds / 60, 9)
    return parse_amount(text, MINUTES, scale, decimal)


def with_cubic_units(text: str) -> str:
    """With "m³" and its like in letters, as all other units are."""
    cubed = r"(?i)(?<![a-z])(m|dm|cm|ft|in)\^?[3³](?![0-9])"
    return re.sub(cubed, lambda unit: _CUBED[unit[1].casefold()], text, flags=re.ASCII)


def is_thousands(text: str, decimal: str | None) -> bool:
    """Whether `decimal` alone makes this a number in the thousands."""
    either = _EITHER.fullmatch(_split_unit(text)[0])
    return either is not None and decimal not in (None, either[1]) and not isinstance(text, Numeral)


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these numbers use beyond doubt."""
    marks = set()
    for cell in cells:
        digits, _ = _split_unit(cell)
        if _EITHER.fullmatch(digits) or not is_number(digits):
            continue
        last = re.search(r"([.,])[^.,]*$", digits)
        if last and digits.count(last[1]) == 1:
            marks.add(last[1])
    return marks


def _split_unit(text: str) -> tuple[str, str]:
    match = _UNIT.fullmatch(with_cubic_units(plain(text))) if len(text) <= _LONGEST else None
    return (match[1], match[2]) if match else (text, "")


def _with_sign_first(digits: str) -> str:
    """Accounting formats write -5 as (5) or 5-."""
    if digits.startswith("(") and digits.endswith(")"):
        return f"-{digits[1:-1]}"
    return f"-{digits[:-1]}" if digits.endswith("-") else digits
