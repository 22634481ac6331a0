"""The file that a city is kept in: a NumPy archive with no pickled objects."""

import io
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pydantic import BaseModel, TypeAdapter

from planner.geo.city.city import Address, City, Summary
from planner.geo.city.streets import Streets
from planner.model import InputError
from planner.model.fields import Amount, Latitude, Longitude, Text

FORMAT, VERSION = "skyhaul.city", 1

_ADDRESSES = TypeAdapter(list[tuple[str, str, Longitude, Latitude]])
_SHORE_DEGREES = (181, 91)  # Water is kept a little beyond the streets.


class _Header(BaseModel):
    credit: Text
    bounds: tuple[Longitude, Latitude, Longitude, Latitude]
    street_km: Amount
    addresses: int


def city_bytes(city: City) -> bytes:
    header = {"format": FORMAT, "version": VERSION, "credit": city.credit}
    parts: dict[str, Any] = {
        "header": _as_array(json.dumps(header | city.summary()._asdict()).encode()),
        "addresses": _as_array(json.dumps(city.addresses).encode()),
        "water": _as_array(shapely.GeometryCollection(list(city.water)).wkb),
    }
    archive = io.BytesIO()
    np.savez_compressed(archive, **parts, **city.streets._asdict())
    return archive.getvalue()


def read_city(path: Path) -> City:
    with _opened(path) as (header, parts):
        streets = Streets(*(parts[field] for field in Streets._fields))
        water = shapely.from_wkb(parts["water"].tobytes())
        on_globe = (np.abs(shapely.get_coordinates(water)) <= _SHORE_DEGREES).all()
        if not (streets.are_sound() and on_globe):
            raise _damaged(path)
        rows = _ADDRESSES.validate_json(parts["addresses"].tobytes())
        addresses = [Address(*row) for row in rows]
        return City(path.stem, streets, list(shapely.get_parts(water)), addresses, header.credit)


def read_summary(path: Path) -> Summary:
    """Quick, as it leaves the streets packed."""
    with _opened(path) as (header, _):
        return Summary(path.stem, header.bounds, header.street_km, header.addresses)


@contextmanager
def _opened(path: Path) -> Iterator[tuple[_Header, Any]]:
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file) as parts:
            header = json.loads(parts["header"].tobytes())
            if header["version"] > VERSION:
                message = "was stored by a newer Skyhaul. Upgrade Skyhaul, or add the city again."
                raise InputError.at("", message, str(path))
            yield _Header.model_validate(header), parts
    except InputError:
        raise
    except Exception:  # Between them, zipfile, NumPy and GEOS raise a dozen kinds for damage.
        raise _damaged(path) from None


def _damaged(path: Path) -> InputError:
    message = "is damaged or can't be read. Add the city again, or remove it."
    return InputError.at("", message, str(path))


def _as_array(content: bytes) -> np.ndarray:
    return np.frombuffer(content, dtype=np.uint8)
