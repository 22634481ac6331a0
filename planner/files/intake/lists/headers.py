"""What a header says about its column, before any cell is looked at."""

import functools
import re
from typing import Literal, NamedTuple

from planner.files.intake.lists.columns import ADDRESS_PARTS, EXTRA, FIELDS, HEMISPHERES, UNITS
from planner.files.intake.values.numbers import CENTIMETRES, KILOGRAMS, LITRES, with_cubic_units
from planner.files.intake.values.words import vocabulary, words

Party = Literal["recipient", "payer", ""]

_RANKS = {
    word: (name, rank)
    for name, field in FIELDS.items()
    for rank, word in enumerate(field.synonyms.split())
}
_FILLER_WORDS = (
    "customer client delivery parcel package order site stop job trip roof rooftop pad depot zone "
    "store recipient contact shipping gps geo coordinates coordinate coord location position point "
    "geometry address total wgs dd dms deg degrees decimal utm hh mm hhmm in of de do del"
)
_FILLERS = set(_FILLER_WORDS.split())
# A header's rank is the position of its synonym, plus a penalty for each liberty taken in matching.
_NUMBERED = 100  # It matches without its digits, as "Address 2" does.
_LOOSELY = 200  # It matches without its fillers.
_UNBRACKETED = 1000  # It matches without what stands in brackets.
_LAST_RESORT = 5000
_ALL_UNITS = {unit for units in UNITS.values() for unit in units}
_TRIP_ENDS = vocabulary(
    {"from": "from origin pickup start", "to": "to destination dest dropoff end"}
)
_PARTIES: dict[str, Party] = vocabulary(
    {
        "recipient": "shipping ship shipment delivery deliver recipient receiver consignee "
        "destination dropoff post to envio entrega despacho livraison",
        "payer": "billing bill invoice payer payment buyer sold sender shipper seller from "
        "facturacion factura remitente cobranca facturation",
    }
)
_CONTACT = {*ADDRESS_PARTS, "name", "first_name", "last_name", "phone", "lat", "lon", "position"}


class Header(NamedTuple):
    field: str
    rank: int = 0
    unit: str = ""
    party: Party = ""
    """Whose name or address it is, where a shop's export gives two."""

    @property
    def synonym(self) -> str:
        """The word by which the field was recognised."""
        return "".join(FIELDS[self.field].synonyms.split()[self.rank % _NUMBERED :][:1])

    @property
    def is_numbered(self) -> bool:
        return _NUMBERED <= self.rank < _LOOSELY

    @property
    def is_loose(self) -> bool:
        return _LOOSELY <= self.rank < _UNBRACKETED

    @property
    def precedence(self) -> tuple[bool, int, bool, bool]:
        """Of two columns for one field, the lower is taken."""
        is_recipient = self.party == "recipient"
        rank = self.rank % _NUMBERED if is_recipient else self.rank
        return self.party == "payer", rank, not is_recipient, not self.unit


@functools.lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[a-zA-Z])(?=[0-9])", " ", with_cubic_units(text[:100])
    )
    outside = words(re.sub(r"[(\[].*[)\]]", " ", spaced))
    parts = words(spaced)
    units = [word for word in parts[1:] if word in _ALL_UNITS]
    unit = units[-1] if units else ""
    parties = {_PARTIES[word] for word in parts if word in _PARTIES}
    party: Party = "payer" if "payer" in parties else "recipient" if parties else ""
    if len(parts) > 1 and parts[-1] in HEMISPHERES:
        field, rank = _look_up(parts[:-1]) or (EXTRA, 0)
        if field.endswith(("lat", "lon")):
            return Header(field, rank, parts[-1])
    for penalty, name in ((0, parts), (_UNBRACKETED, outside)):
        if found := _look_up([word for at, word in enumerate(name) if not at or word != unit]):
            field, rank = _by_unit(*found, unit)
            return Header(field, rank + penalty, unit, party if field in _CONTACT else "")
    if text.strip() == "#":
        return Header("id", _LAST_RESORT)
    if parts and parts[-1] in ("kg", "kgs", "lb", "lbs", "grams"):
        is_item = {"lineitem", "item", "variant", "unit"} & {*parts}
        return Header("item_kg" if is_item else "weight_kg", _LAST_RESORT, parts[-1])
    return Header(EXTRA)


def _look_up(parts: list[str]) -> tuple[str, int] | None:
    if found := _RANKS.get("".join(parts)):
        return found
    parts = [word for word in parts if not word.isdigit()]
    if found := _RANKS.get("".join(parts)):
        return found[0], found[1] + _NUMBERED
    core = [word for word in parts if word not in _FILLERS]
    if found := _RANKS.get("".join(core)):
        return found[0], found[1] + _LOOSELY
    for end, axis in (core, core[::-1]) if len(core) == 2 else ():
        field, _ = _RANKS.get(axis, ("", 0))
        if end in _TRIP_ENDS and field in ("lat", "lon"):
            return f"{_TRIP_ENDS[end]}_{field}", 0
        if end in _TRIP_ENDS and field in ("id", "name") and "ship" not in parts:
            return _TRIP_ENDS[end], _NUMBERED
    return _contact(parts)


def _contact(parts: list[str]) -> tuple[str, int] | None:
    """Such as "Ship to address", "Delivery address" or "City/Town"."""
    rest = [word for word in parts if word not in _PARTIES]
    core = [word for word in rest if word not in _FILLERS] or rest[-1:]
    found = _RANKS.get("".join(core))
    if not found and len(core) <= 3 and len({_RANKS.get(word, (word,))[0] for word in core}) == 1:
        found = _RANKS.get(core[0])
    if not found and core[:1] == ["zip"]:
        found = _RANKS.get("".join(core[1:]))
    return (found[0], found[1] + _LOOSELY) if found and found[0] in _CONTACT else None


def _by_unit(field: str, rank: int, unit: str) -> tuple[str, int]:
    """ "Pickup (kg)" is no time, and "Breite (cm)" no latitude."""
    if unit in KILOGRAMS and field in ("pickup", "direction", "item"):
        return "item_kg" if field == "item" else "pickup_kg", 0
    if unit in LITRES and field in ("weight_kg", "size"):
        return "volume_l", 0
    if unit in CENTIMETRES and unit not in ("m", "ft", "in") and field in ("lat", "lon"):
        return "width_cm" if field == "lat" else "length_cm", 0
    return field, rank
