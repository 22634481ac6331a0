"""Guesses what each column holds. A guess from a vague header must be borne out by the cells."""

import re
from collections.abc import Callable, Sequence

from planner.files.intake.lists.columns import (
    ADDRESS_PARTS,
    EXTRA,
    FIELDS,
    IGNORE,
    KINDS,
    SERVE_BY,
    SIDES,
    UNITS,
    parse_direction,
    parse_kind,
)
from planner.files.intake.lists.headers import Header, read_header
from planner.files.intake.lists.route_columns import route_columns
from planner.files.intake.values.angles import is_wkt_area, names_a_place, parse_pair
from planner.files.intake.values.dates import parse_date
from planner.files.intake.values.numbers import parse_amount, parse_duration
from planner.files.intake.values.parcels import parse_priority, parse_size
from planner.files.intake.values.times import TimeReader, bare_numbers
from planner.files.intake.values.words import choice, key, parse_flag, says_nothing, words

# Headers that mean other things as often: "Service" may be "Express", and "Due" a sum of money.
_VAGUE_WORDS = (
    "service duration dauer duree duracion load payload demand mass hours shift slot horario "
    "start open opens opening after inicio debut end close closes closing before until fin fim "
    "due duedate deadline deliverto ready release late lateness grace"
)
_VAGUE = set(_VAGUE_WORDS.split())
_SALUTATIONS = {"mr", "mrs", "ms", "miss", "mx", "dr", "sr", "sra", "herr", "frau", "m", "mme"}
_PLACING = ("lat", "position", "address")


class _Cells(list[str]):
    """A sample of a column, without its blanks."""

    def mostly(self, parse: Callable[[str], object]) -> bool:
        return 2 * sum(_parses(parse, cell) for cell in self) > len(self)

    def mostly_not(self, parse: Callable[[str], object]) -> bool:
        return 2 * sum(_parses(parse, cell) for cell in self) < len(self)

    def all_match(self, pattern: str) -> bool:
        return bool(self) and all(re.fullmatch(pattern, cell) for cell in self)


def guess_fields(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    sample = rows[:500]
    of_routes = {at: Header(field) for at, field in route_columns(headers, sample).items()}
    read = [of_routes.get(at) or read_header(header) for at, header in enumerate(headers)]
    read = _without_false_trips(headers, read)
    columns = [
        _Cells(row[index] for row in sample if not says_nothing(row[index]))
        for index in range(len(headers))
    ]
    placing = [index for index, header in enumerate(read) if header.field in _PLACING]
    unplaced = [row for row in sample if not any(row[index] for index in placing)]
    fields = [EXTRA] * len(headers)
    for index in sorted(range(len(headers)), key=lambda index: read[index].precedence):
        header, cells = read[index], columns[index]
        if header.field in ("from", "to"):
            on_places = bool(cells) and not any(row[index] for row in unplaced)
            field = _trip_end(header, cells, on_places, read)
        else:
            field = _judged_by_cells(header, cells, read)
        if field in fields and not FIELDS[field].repeats:
            field = _second(field, headers[index], cells)
        if FIELDS[field].repeats or field not in fields:
            fields[index] = field
    has_areas = any(is_wkt_area(cell) for cells in columns for cell in cells)
    return _fitted_together(_one_address(fields, read), headers, read, has_areas)


def _without_false_trips(headers: Sequence[str], read: list[Header]) -> list[Header]:
    """A courier's "Dropoff address" is where the order goes. Trips name sites, or give points."""
    is_address = ["address" in key(header) for header in headers]
    goes_to_address = any(it.field == "to" and a for it, a in zip(read, is_address, strict=True))
    if not goes_to_address or any(header.field == "from_lat" for header in read):
        return read
    changed = []
    for header, text, address in zip(read, headers, is_address, strict=True):
        if header.field == "to":
            field = "address" if address else "name" if "name" in key(text) else EXTRA
            header = Header(field, party="recipient")
        changed.append(Header(EXTRA) if header.field in ("from", "pickup") else header)
    return changed


def _judged_by_cells(header: Header, cells: _Cells, others: Sequence[Header]) -> str:
    field = header.field
    clock = TimeReader(0.0, bare_numbers(cells, 0.0) if field != EXTRA else None)
    is_exact = header.rank == 0
    if field in (EXTRA, "position", "polygon"):
        return _geometry(header, cells, others)
    if field == "pickup":
        return _pickup(header, cells, clock)
    if field == "kind" and not is_exact and not cells.mostly(parse_kind):
        if any(KINDS.get(key(cell)) == "depot" for cell in cells):
            return field
        return "direction" if _tell_direction(cells) else EXTRA
    if field == "direction":
        is_flag = header.synonym.startswith(("is", "return", "pickuptask"))
        return field if _tell_direction(cells) or (is_flag and cells.mostly(parse_flag)) else EXTRA
    if field == "serve_by" and not is_exact:
        if cells.mostly(lambda cell: choice(cell, SERVE_BY, "")):
            return field
        return "truck" if cells and header.synonym.startswith("vehicle") else EXTRA
    if field == "name":
        return _name(cells, others)
    if field == "radius_m" and header.is_loose:
        return EXTRA  # A "delivery radius" makes no zone.
    if field == "visit" and cells.all_match(
        r"(?i)yes|no|true|false|x|(mon|tue|wed|thu|fri|sat|sun)(\w*day)?"
    ):
        return EXTRA
    if field == "size" and is_exact and any(other.field == "item" for other in others):
        return field if cells.all_match(r".*[0-9] ?[x×*].*") else EXTRA  # It may be a shirt's.
    parse = _parser(header, clock)
    return EXTRA if parse and cells.mostly_not(parse) else field


def _parser(header: Header, clock: TimeReader) -> Callable[[str], object] | None:
    """What the cells must pass. None where a bad cell is better told as a fault of its row."""
    field = header.field
    always: dict[str, Callable[[str], object]] = {
        "date": lambda cell: parse_date(cell, year=2000),
        "priority": parse_priority,
        "size": parse_size,
        "quantity": lambda cell: parse_amount(cell, {"": 1.0}, 1.0, "."),
    }
    if field in always:
        return always[field]
    if field in (*SIDES, "volume_l") or (header.synonym in _VAGUE and not header.unit):
        if UNITS.get(field) is UNITS["service_min"]:
            return lambda cell: parse_duration(cell, 1.0, ".")
        if field in UNITS:
            return lambda cell: parse_amount(cell, UNITS[field], 1.0, ".")
        return clock.spans if field == "windows" else clock.time
    return None


def _geometry(header: Header, cells: _Cells, others: Sequence[Header]) -> str:
    """Links to a map and WKT tell what they are under any header."""
    if cells and all(map(is_wkt_area, cells)):
        return "polygon"
    is_wanted = header.field != EXTRA or not any(it.field in _PLACING[:2] for it in others)
    if is_wanted and 2 * sum(is_wkt_area(it) or names_a_place(it) for it in cells) > len(cells):
        return "position"
    if header.field == "position" and header.rank and not cells.mostly(parse_pair):
        return "address" if cells and header.synonym == "location" else EXTRA
    return header.field


def _pickup(header: Header, cells: _Cells, clock: TimeReader) -> str:
    if not header.rank and cells.all_match(r"(?i)[a-z]+") and cells.mostly(parse_flag):
        return "direction"
    if not cells or cells.mostly(clock.time):
        return "pickup"
    if not header.rank:
        return "pickup" if any(cell[0].isdigit() for cell in cells) else "from"
    return "windows" if cells.mostly(clock.spans) else "pickup"


def _trip_end(header: Header, cells: _Cells, on_places: bool, others: Sequence[Header]) -> str:
    """`on_places`: every row that fills the column has a place of its own, and so is no trip."""
    may_be_ids = all(map(str.isdigit, cells)) and not on_places
    if cells.mostly(TimeReader(0.0).time) and not may_be_ids:
        return "window_start" if header.field == "from" else "window_end"
    fields = {other.field for other in others}
    has_both_ends = {"from", "to"} <= fields or bool({"from_lat", "to_lat"} & fields)
    if on_places and (header.rank or not has_both_ends or "address" not in fields):
        return EXTRA
    is_alone = header.field == "to" and not fields & {"from", "pickup", "to_lat", *_PLACING}
    is_street = cells.all_match(r"(?=.*[0-9])(?:.*,.*|\S+ \S+ .+)")
    return "address" if is_alone and header.rank and is_street else header.field


def _name(cells: _Cells, others: Sequence[Header]) -> str:
    if cells and all(key(cell) in _SALUTATIONS for cell in cells):
        return EXTRA
    # Shopify's "Name" is the order's number.
    is_shop = any(it.field == "item" or (it.field == "name" and it.party) for it in others)
    return "order" if is_shop and cells.all_match(r"#\S+|[A-Z]{0,5}-?[0-9]{3,}\S*") else "name"


def _second(field: str, header: str, cells: _Cells) -> str:
    """For a column whose field another has taken."""
    if field == "id" and is_order_number(header):
        return "order"
    if field == "kind" and _tell_direction(cells):
        return "direction"
    return EXTRA


def is_order_number(header: str) -> bool:
    return bool(re.search("order|pedido|bestell|auftrag|commande", key(header)))


def _one_address(fields: list[str], read: Sequence[Header]) -> list[str]:
    """The recipient's, of the several that a shop's export gives."""
    parties = {it.party for it, field in zip(read, fields, strict=True) if field == "address"}
    named = {(header.field, header.party) for header in read}
    kept = []
    for header, field in zip(read, fields, strict=True):
        is_placing = field in (*ADDRESS_PARTS, "lat", "lon", "position")
        if header.party == "payer" and parties - {"payer"} and (is_placing or field == EXTRA):
            field = IGNORE if header.field in ADDRESS_PARTS or is_placing else field
        elif header.party == "payer" and field == "name" and ("last_name", "recipient") in named:
            field = EXTRA
        elif field == "address" and "recipient" in parties and not header.party:
            field = field if header.is_numbered else EXTRA  # "Address 2" is a further line.
        kept.append(field)
    return kept


def _fitted_together(
    fields: list[str], headers: Sequence[str], read: Sequence[Header], has_areas: bool
) -> list[str]:
    """Some guesses make sense only beside others."""
    present = {*fields}
    changes: dict[str, str] = {}
    if not {"lat", "position", "from", "to", "from_lat"} & present:
        changes |= {"to_lat": "lat", "to_lon": "lon"}
    if not {"from", "to", "from_lat"} & present:
        changes |= {"pickup": EXTRA, "with": EXTRA}
    if not has_areas and not {"radius_m", "polygon"} & present:
        changes |= {"active": EXTRA, "holes": EXTRA, "calendar": EXTRA}
    if not present.issuperset(SIDES):
        changes |= dict.fromkeys(SIDES, EXTRA)
    if "item_kg" not in present:
        changes["quantity"] = EXTRA
    if "window_end" in present and not {"window_start", "windows"} & present:
        is_bare = any(it.field == "ready" and it.synonym == "ready" for it in read)
        changes |= {"ready": "window_start"} if is_bare else {}  # As in "ready, due".
    fitted = [changes.get(field, field) for field in fields]
    for index in range(1, len(fields)):
        last = words(headers[index])[-2:]
        is_house = last[-1:] in (["no"], ["nr"], ["number"], ["num"], ["numero"])
        is_house &= last[:-1] in ([], ["address"])
        if is_house and "address" in fields[index - 1 : index + 2 * len(last) - 2]:
            fitted[index] = fitted[index] if "house_number" in fitted else "house_number"
    return fitted


def _tell_direction(cells: _Cells) -> bool:
    """The pickups may also stand among "Standard" and "Express"."""
    spelled_out = (cell for cell in cells if len(cell) > 1 and _parses(parse_direction, cell))
    return cells.mostly(parse_direction) or "pickup" in map(parse_direction, spelled_out)


def _parses(parse: Callable[[str], object], cell: str) -> bool:
    try:
        parse(cell)
    except ValueError:
        return False
    return True
