"""The library's studies: what each asks, and its rows as far as they have come."""

import hashlib
import secrets
import time
import zlib
from datetime import UTC, datetime
from typing import NamedTuple

from planner.store.database import transaction
from planner.store.errors import StoreError
from planner.store.library import Library


class StudyEntry(NamedTuple):
    id: str
    name: str
    started: datetime
    rows: int
    rows_wanted: int


class StoredStudy(NamedTuple):
    question: bytes
    purchase: bytes
    rows: dict[tuple[int, int], bytes]
    """By the positions of their day and their option."""


class Studies:
    """Any thread may use it. Every method may raise `StoreError`."""

    def __init__(self, library: Library) -> None:
        self._path = library.path

    def create(self, name: str, question: bytes, purchase: bytes, rows_wanted: int) -> str:
        study_id = secrets.token_hex(6)
        summary = study_id, _fingerprint(question), name, time.time(), rows_wanted
        with transaction(self._path, write=True) as database:
            database.execute(
                "INSERT INTO studies VALUES (?, ?, ?, ?, ?, ?, ?)",
                (*summary, zlib.compress(question), purchase),
            )
        return study_id

    def find(self, question: bytes) -> str | None:
        """The latest study that asks the very same."""
        with transaction(self._path, write=False) as database:
            row = database.execute(
                "SELECT id FROM studies WHERE fingerprint = ? ORDER BY rowid DESC",
                (_fingerprint(question),),
            ).fetchone()
        return None if row is None else str(row["id"])

    def add_row(self, study_id: str, day: int, option: int, result: bytes) -> None:
        """It replaces a row that is there, which may be damaged. A removed study gets none."""
        with transaction(self._path, write=True) as database:
            database.execute(
                "INSERT OR REPLACE INTO study_rows SELECT id, ?, ?, ? FROM studies WHERE id = ?",
                (day, option, zlib.compress(result, 1), study_id),
            )

    def set_purchase(self, study_id: str, purchase: bytes) -> None:
        with transaction(self._path, write=True) as database:
            database.execute("UPDATE studies SET purchase = ? WHERE id = ?", (purchase, study_id))

    def load(self, study_id: str) -> StoredStudy:
        with transaction(self._path, write=False) as database:
            study = database.execute(
                "SELECT question, purchase FROM studies WHERE id = ?", (study_id,)
            ).fetchone()
            rows = database.execute(
                "SELECT day, option, result FROM study_rows WHERE id = ?", (study_id,)
            ).fetchall()
        if study is None:
            raise StoreError("The library no longer has this study. Run it again.")
        results = {(row["day"], row["option"]): _unpacked(row["result"]) for row in rows}
        return StoredStudy(_unpacked(study["question"]), study["purchase"], results)

    def entries(self) -> list[StudyEntry]:
        """The latest comes first."""
        with transaction(self._path, write=False) as database:
            rows = database.execute(
                "SELECT id, CAST(name AS TEXT), "
                "min(max(CAST(ifnull(started, 0) AS REAL), 0), 1e11), "
                "(SELECT count(*) FROM study_rows WHERE study_rows.id = studies.id), "
                "CAST(rows_wanted AS INTEGER) FROM studies ORDER BY rowid DESC"
            ).fetchall()
        return [
            StudyEntry(study_id, name, datetime.fromtimestamp(started, UTC), done, wanted)
            for study_id, name, started, done, wanted in rows
        ]

    def remove(self, study_id: str) -> None:
        with transaction(self._path, write=True) as database:
            database.execute("DELETE FROM study_rows WHERE id = ?", (study_id,))
            database.execute("DELETE FROM studies WHERE id = ?", (study_id,))


def _unpacked(packed: bytes) -> bytes:
    """Empty where it is damaged, so that the rest of the study can still be read."""
    try:
        return zlib.decompress(packed)
    except (zlib.error, TypeError):
        return b""


def _fingerprint(question: bytes) -> str:
    return hashlib.sha256(question).hexdigest()
