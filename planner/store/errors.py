"""What can go wrong with the library, in sentences for the screen."""

import errno
import sqlite3
from pathlib import Path


class StoreError(Exception):
    """The library can't do what was asked. Nothing in it has changed."""


class NotFound(StoreError):
    def __init__(self) -> None:
        super().__init__("The library has no such scenario. It may have been removed for good.")


class Conflict(StoreError):
    """Another tab or program changed the scenario since this one read it."""

    def __init__(self, message: str = "This scenario was changed in another tab or window."):
        super().__init__(message)


class Deleted(Conflict):
    def __init__(self) -> None:
        super().__init__("This scenario was deleted from the library.")


_FULL = "can't be written: the disk is full. Make room on it."
_READ_ONLY = (
    "is read-only, or its folder is. Allow writing there, or set SKYHAUL_HOME to another folder."
)
_DAMAGED = "is damaged. Put back a backup, or move the file away and Skyhaul starts a new one."

_BY_SQLITE_CODE = {
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_PERM: _READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: "can't be opened. Check that its folder can be written to.",
    sqlite3.SQLITE_BUSY: "is held by another program. Close that program and try again.",
    sqlite3.SQLITE_IOERR: "can't be used: the disk is full or failing. Check it.",
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_ERROR: _DAMAGED,  # A table or column is missing.
}
_BY_ERRNO = {errno.ENOSPC: _FULL, errno.EROFS: _READ_ONLY, errno.EACCES: _READ_ONLY}


def explained(error: sqlite3.Error | OSError | UnicodeDecodeError, path: Path) -> StoreError:
    if isinstance(error, OSError):
        fault = _BY_ERRNO.get(error.errno or 0) or (
            f"can't be made ({error.strerror}). Set SKYHAUL_HOME to another folder."
        )
    else:  # An error with no code is one of reading, such as a schema that is not UTF-8.
        primary_code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
        fault = _BY_SQLITE_CODE.get(primary_code, f"can't be used ({error}). Try again.")
    return StoreError(f"The library {path} {fault}")
