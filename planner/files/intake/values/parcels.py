"""A parcel's size and its priority, in figures or in words."""

import math
import re

from planner.files.intake.values.numbers import CENTIMETRES, is_number, parse_amount, parse_decimal
from planner.files.intake.values.words import choice, key, plain, quoted, vocabulary
from planner.model import limits

SIZE_LITRES = vocabulary(
    {
        1.0: "xs extrasmall xsmall envelope letter sobre",
        5.0: "s small pequeno pequena chico klein petit",
        20.0: "m medium mediano mediana medio media mittel moyen",
        60.0: "l large grande gross grand",
        120.0: "xl extralarge xlarge",
        250.0: "xxl 2xl oversize oversized bulky",
    }
)
LOW = 0
_PRIORITIES = vocabulary(
    {
        LOW: "low lowest l baja bajo baixa niedrig basse laag",
        1: "normal standard regular default medium m media medio mittel moyenne no false n",
        10: "high h important express yes true y x si sim ja alta alto hoch haute hoog",
        100: "urgent veryhigh highest rush asap urgente dringend",
        limits.PRIORITY: "critical c emergency critica critico kritisch critique",
    }
)
_SIDE = r"([0-9][0-9.,]*) ?([a-wyz\"]*)"
_BOX = re.compile(" ?[x×*] ?".join([_SIDE] * 3))


def parse_size(text: str, scale_cm: float = 1.0) -> float:
    """Litres, from "30x20x10 cm" or a word such as "small". `scale_cm` is the column's unit."""
    box = _BOX.fullmatch(plain(text[:100]).lower())
    if box is None:
        return choice(text, SIZE_LITRES, "30x20x10 cm, or XS, S, M, L, XL or XXL")
    sides = zip(box.groups()[::2], box.groups()[1::2], strict=True)
    written = [(number, (unit or box[6]).replace('"', "in")) for number, unit in sides]
    return litres([parse_amount(n + unit, CENTIMETRES, scale_cm, _mark(n)) for n, unit in written])


def litres(sides_cm: list[float]) -> float:
    return round(math.prod(sides_cm) / 1000, 6)


def parse_priority(text: str) -> int:
    """Higher is more important. `LOW` lies below the usual 1."""
    if not is_number(text):
        word = key(text).removesuffix("priority")
        return _PRIORITIES.get(word) or choice(
            word or text, _PRIORITIES, "low, normal, high or urgent"
        )
    number = parse_decimal(text)
    if not number.is_integer() or not 0 <= number <= limits.PRIORITY:
        raise ValueError(f"{quoted(text)} is no priority. Give a whole number from 1 to 1000.")
    return int(number)


def _mark(number: str) -> str:
    return "," if "," in number else "."
