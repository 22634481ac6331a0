"""The cities at hand: the bundled one, and those in the user's data folder."""

import contextlib
import functools
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from planner.geo.city.city import City, Summary
from planner.geo.city.file import city_bytes, read_city, read_summary
from planner.model import InputError, Point
from planner.model.errors import some_of
from planner.model.messages import nearest
from planner.runtime import settings
from planner.runtime.disk import write_bytes

_BUNDLED = settings.BUNDLED_DATA / "cities"
_BUNDLED_TITLES = {"la-serena": "La Serena"}
_SUFFIX = ".npz"
# No separator and no leading dot, so a name is always a plain file in the cities' folder.
_NAME = re.compile(r"\w([\w .'-]{0,48}\w)?")


def city_names() -> list[str]:
    """The bundled city comes first."""
    return list(_files())


def stored_name(name: str) -> str | None:
    """The spelling of the stored city's name. Names that differ only in case mean one city."""
    name, names = unicodedata.normalize("NFC", name.strip()), city_names()
    alike = (known for known in names if known.casefold() == name.casefold())
    return name if name in names else next(alike, None)


def city_title(name: str) -> str:
    """What people read: "La Serena" for "la-serena". A user's city has the name they gave it."""
    name = stored_name(name) or name
    title = _BUNDLED_TITLES.get(name, name)
    return name if stored_name(title) else title  # The user's own "La Serena" must look different.


def is_bundled(name: str) -> bool:
    return name.casefold() in _files_in(_BUNDLED)


def load_city(name: str) -> City:
    path = _file_of(name)
    status = path.stat()
    return _read(path, (status.st_mtime_ns, status.st_size, status.st_ino))


def city_summary(name: str) -> Summary:
    return read_summary(_file_of(name))


def city_holding(points: Sequence[Point]) -> str | None:
    """The city whose box holds most of the points, if that is over half of them."""
    best, most = None, len(points) // 2
    for path in _files().values():
        with contextlib.suppress(InputError):
            west, south, east, north = read_summary(path).bounds
            held = sum(west <= lon <= east and south <= lat <= north for lon, lat in points)
            if held > most:
                best, most = path.stem, held
    return best


def require_name(name: str) -> str:
    """The name under which a new city would be stored. One that it replaces keeps its spelling."""
    name = unicodedata.normalize("NFC", name.strip())
    if not name:
        raise InputError.at("", "The city needs a name. Give one.")
    if not _NAME.fullmatch(name):
        raise InputError.at(
            "",
            f"{name[:60]!r} can't be a city's name. Use up to 50 letters, digits, spaces and "
            'dashes, such as "porto-alegre".',
        )
    if is_bundled(name):
        raise InputError.at("", f'"{name}" comes with Skyhaul. Choose another name.')
    return stored_name(name) or name


def save_city(city: City) -> None:
    """Stores the city, in place of any of the same name."""
    path = _own_folder() / f"{require_name(city.name)}{_SUFFIX}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cure = "Allow writing there, or set SKYHAUL_HOME to another folder."
        message = f"can't be made ({error.strerror}). {cure}"
        raise InputError.at("", message, str(path.parent)) from None
    write_bytes(path, city_bytes(city))


def remove_city(name: str) -> None:
    path = _file_of(name)
    if path.parent == _BUNDLED:
        raise InputError.at("", f"{city_title(name)} comes with Skyhaul and can't be removed.")
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        message = f"can't be removed ({error.strerror}). Check its permissions."
        raise InputError.at("", message, str(path)) from None


@functools.lru_cache(maxsize=2)
def _read(path: Path, _state: tuple[int, ...]) -> City:
    return read_city(path)


def _own_folder() -> Path:
    return settings.home() / "cities"


def _files_in(folder: Path) -> dict[str, Path]:
    paths = sorted(path for path in folder.glob(f"*{_SUFFIX}") if path.is_file())
    return {unicodedata.normalize("NFC", path.stem): path for path in paths}


def _files() -> dict[str, Path]:
    bundled = _files_in(_BUNDLED)
    return bundled | _files_in(_own_folder()) | bundled


def _file_of(name: str) -> Path:
    files = _files()
    if path := files.get(stored_name(name) or ""):
        return path
    raise InputError.at(
        "",
        f'There is no city "{name[:60]}".{nearest(name, list(files))} At hand: '
        f"{some_of(list(files))}. Add others on the Cities page, "
        'or with the command "skyhaul city add".',
    )
