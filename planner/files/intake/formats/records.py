"""Points with properties, as map files and JSON lists hold them, laid out as a table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from planner.files.intake import limits
from planner.files.intake.coordinates import require_decimal_points
from planner.files.intake.lists.guessing import guess_fields
from planner.files.intake.lists.headers import read_header
from planner.files.intake.source import Row, Table
from planner.files.intake.values.words import as_text, tidy
from planner.model import InputError

_LON, _LAT = "Longitude", "Latitude"


class Record(NamedTuple):
    place: str
    properties: Mapping[str, Any]
    position: Sequence[Any] = ()
    """Longitude, latitude and any height, as the file has them."""


def tables_of(records: Sequence[Record]) -> list[Table]:
    """One table, or none for no records."""
    cells = [_cells(record) for record in records]
    headers = list(dict.fromkeys(header for row in cells for header in row))
    limits.require(len(headers), limits.COLUMNS, "properties")
    limits.require(len(headers) * len(cells), limits.CELLS, "cells")
    rows = [
        Row(record.place, [row.get(header, "") for header in headers])
        for record, row in zip(records, cells, strict=True)
    ]
    fields = guess_fields(headers, [row.cells for row in rows])
    return [Table("", headers, rows, fields)] if rows else []


def _cells(record: Record) -> dict[str, str]:
    cells = {tidy(name): as_text(value) for name, value in _flat(record.properties)}
    if not record.position:
        return cells
    try:
        require_decimal_points(record.position)
    except ValueError as error:
        raise InputError.at(record.place, str(error)) from None
    # A copy of the position among the properties goes stale when the point is moved.
    others = {n: text for n, text in cells.items() if read_header(n).field not in ("lon", "lat")}
    lon, lat, *_ = *record.position[:2], ""
    return {_LON: as_text(lon), _LAT: as_text(lat)} | others


def _flat(properties: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in properties.items():
        if isinstance(value, Mapping):
            yield from ((f"{name} {inner}", item) for inner, item in _flat(value))
        elif isinstance(value, list) and len(value) == 1 and isinstance(value[0], int | float):
            yield name, value[0]  # Route planners list an amount for each of their measures.
        else:
            yield name, value
