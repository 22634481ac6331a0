"""The library's file: its schema, its version and its transactions."""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from planner.store.errors import StoreError, explained

APPLICATION_ID = int.from_bytes(b"SKYH")
LOCK_WAIT_S = 10.0
_UNWRITABLE = (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_FULL)

# Step n takes a file from version n to n + 1. Append steps; never change a released one.
_MIGRATIONS = (
    """
    CREATE TABLE scenarios (
        id TEXT PRIMARY KEY,
        revision INTEGER NOT NULL,
        name TEXT NOT NULL,
        mode TEXT NOT NULL,
        sites INTEGER NOT NULL,
        jobs INTEGER NOT NULL,
        updated TEXT NOT NULL,
        deleted INTEGER NOT NULL DEFAULT 0,
        plan_is_current INTEGER NOT NULL DEFAULT 0,
        scenario BLOB NOT NULL,
        plan BLOB
    )
    """,
    """
    CREATE TABLE versions (
        id TEXT NOT NULL,
        revision INTEGER NOT NULL,
        jobs INTEGER NOT NULL,
        zones INTEGER NOT NULL,
        replaced REAL NOT NULL,
        replaced_by TEXT NOT NULL,
        worth REAL NOT NULL,
        scenario BLOB NOT NULL,
        plan BLOB,
        PRIMARY KEY (id, revision)
    )
    """,
    """
    CREATE TABLE studies (
        id TEXT PRIMARY KEY,
        fingerprint TEXT NOT NULL,
        name TEXT NOT NULL,
        started REAL NOT NULL,
        rows_wanted INTEGER NOT NULL,
        question BLOB NOT NULL,
        purchase BLOB NOT NULL
    )
    """,
    """
    CREATE TABLE study_rows (
        id TEXT NOT NULL,
        day INTEGER NOT NULL,
        option INTEGER NOT NULL,
        result BLOB NOT NULL,
        PRIMARY KEY (id, day, option)
    )
    """,
    """
    CREATE TABLE days_under_way (
        id TEXT PRIMARY KEY,
        now REAL NOT NULL,
        followed BLOB NOT NULL,
        told_scenario BLOB NOT NULL,
        told_plan BLOB NOT NULL
    )
    """,
)
VERSION = len(_MIGRATIONS)


@contextmanager
def transaction(path: Path, *, write: bool) -> Iterator[sqlite3.Connection]:
    """All or nothing, and on the disk before it returns.

    The rollback journal is kept over WAL: it leaves one file to back up, and that file can be
    read on a read-only disk.
    """
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with ExitStack() as connections:
            database = connections.enter_context(closing(_connect(path)))
            try:
                _begin(database, path, write=write)
            except sqlite3.OperationalError as error:
                database.rollback()
                if write or error.sqlite_errorcode & 0xFF not in _UNWRITABLE:
                    raise
                # An older file on a read-only or full disk is upgraded in memory, to be read.
                version, contents = _version(database, path), "\n".join(database.iterdump())
                database = connections.enter_context(closing(_connect(":memory:")))
                database.executescript(f"{contents} BEGIN;")
                _migrate(database, version)
            yield database
            database.execute("COMMIT")
    except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
        raise explained(error, path) from error


def _connect(path: Path | str) -> sqlite3.Connection:
    database = sqlite3.connect(path, LOCK_WAIT_S, isolation_level=None)
    database.row_factory = sqlite3.Row
    database.text_factory = lambda text: text.decode(errors="replace")
    return database


def _begin(database: sqlite3.Connection, path: Path, *, write: bool) -> None:
    database.execute("PRAGMA synchronous = FULL")
    database.execute("PRAGMA secure_delete = ON")  # What is dropped holds customers' addresses.
    outdated = _version(database, path) < VERSION
    database.execute("BEGIN IMMEDIATE" if write or outdated else "BEGIN")
    if outdated:
        # Asked again under the lock: another process may have come first.
        _migrate(database, _version(database, path))


def _version(database: sqlite3.Connection, path: Path) -> int:
    application, version, tables = database.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if application != APPLICATION_ID and (application or version or tables):
        raise StoreError(
            f"{path} is another program's file, not a Skyhaul library. "
            "Move it away, or set SKYHAUL_HOME to another folder."
        )
    if version > VERSION:
        raise StoreError(
            f"The library {path} is from a newer Skyhaul (version {version}; this one reads "
            f"version {VERSION}). Upgrade Skyhaul, or set SKYHAUL_HOME to another folder."
        )
    return int(version)


def _migrate(database: sqlite3.Connection, version: int) -> None:
    for statement in _MIGRATIONS[version:]:
        database.execute(statement)
    database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    database.execute(f"PRAGMA user_version = {VERSION}")
