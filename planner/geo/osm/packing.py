"""Tells an extract's format by its content, and unpacks it within limits."""

import bz2
import gzip
import io
import re
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from planner.model import InputError

MOST_BYTES = 500 * 2**20
MOST_UNPACKED_BYTES = 2 * 2**30
_CHUNK = 2**20


@contextmanager
def unpacked(path: Path) -> Iterator[tuple[Path, str]]:
    """The plain file, by a full path that osmium can't take for a web address, and its format."""
    with tempfile.TemporaryDirectory(prefix="skyhaul-") as folder:
        try:
            if path.exists() and not path.is_file():
                raise InputError.at("", "is not a file. Choose an .osm.pbf or .osm file.")
            if path.stat().st_size > MOST_BYTES:
                raise _too_large(f"is larger than the limit of {MOST_BYTES // 2**20} MB")
            plain, head = path.resolve(), _head(path)
            if head.startswith((b"\x1f\x8b", b"BZh")):
                plain = Path(folder) / "extract"
                with (bz2.open if head.startswith(b"BZh") else gzip.open)(path) as packed:
                    _copy(packed, plain)
                head = _head(plain)
        except (OSError, EOFError, zlib.error) as error:
            if reason := getattr(error, "strerror", None):
                message = f"can't be read ({reason}). Check the name and its permissions."
                raise InputError.at("", message) from None
            raise damaged(error) from None
        yield plain, _format_of(head)


def damaged(cause: Exception | str) -> InputError:
    return InputError.at("", f"is damaged or cut short ({str(cause)[:120]}). Download it again.")


def _too_large(what: str) -> InputError:
    return InputError.at("", f"{what}. Cut your city out of it first, with `osmium extract`.")


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4096)


def _copy(packed: io.BufferedIOBase, target: Path) -> None:
    with target.open("wb") as file:
        while chunk := packed.read(_CHUNK):
            if file.tell() + len(chunk) > MOST_UNPACKED_BYTES:
                raise _too_large(f"unpacks to over {MOST_UNPACKED_BYTES // 2**20:,} MB")
            file.write(chunk)


def _format_of(head: bytes) -> str:
    if b"OSMHeader" in head[:32]:
        return "pbf"
    if re.search(rb"<osm[\s>]", head.replace(b"\0", b"")):
        return "osm"
    if not head.strip():
        raise InputError.at("", "is empty. Choose another file.")
    if head.startswith(b"PK"):
        raise InputError.at("", "is a zip archive. Unpack it, and choose the extract inside.")
    raise InputError.at(
        "", "is not an OpenStreetMap extract. Choose an .osm.pbf, .osm, .osm.gz or .osm.bz2 file."
    )
