"""The earlier states of each scenario, and which of them go when there are too many."""

import sqlite3
import time
import zlib
from datetime import UTC, datetime
from typing import Any, NamedTuple

from planner.model import Scenario
from planner.store.errors import StoreError

MOST = 50
LATEST = 20
"""So many of the latest versions are the last to go."""
MOST_BYTES = 8 * 2**20
"""For the versions of one scenario, compressed. The very latest is kept whatever its size."""
REMOVAL_WORTH_S = 600.0
_WHERE = "WHERE id = ? AND revision = ?"


class Version(NamedTuple):
    revision: int
    jobs: int
    zones: int
    replaced: datetime
    replaced_by: str
    """The edit that ended it, such as "Deleted c12"."""


def keep(
    database: sqlite3.Connection, row: sqlite3.Row, made: datetime, edited: Scenario, label: str
) -> None:
    """Keeps a scenario's `row` before `edited` takes its place."""
    now, present = time.time(), _ids(database, row["id"])
    removed = sum(len(ids - {it.id for it in getattr(edited, of)}) for of, ids in present.items())
    plan = row["plan"] if row["plan_is_current"] else None
    database.execute(
        "INSERT OR REPLACE INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            row["id"],
            row["revision"],
            row["jobs"],
            len(present["zones"]),
            now,
            label,
            max(now - made.timestamp(), 0) + REMOVAL_WORTH_S * removed,
            zlib.compress(row["scenario"], 1),
            zlib.compress(plan, 1) if plan and len(plan) < MOST_BYTES else None,
        ),
    )
    _thin_out(database, row["id"], now)


def listed(database: sqlite3.Connection, saved_id: str) -> list[Version]:
    rows = database.execute(
        "SELECT CAST(revision AS INTEGER), CAST(jobs AS INTEGER), CAST(zones AS INTEGER), "
        "min(max(CAST(ifnull(replaced, 0) AS REAL), 0), 1e11), CAST(replaced_by AS TEXT) "
        "FROM versions WHERE id = ? ORDER BY revision DESC",
        (saved_id,),
    )
    return [
        Version(revision, jobs, zones, datetime.fromtimestamp(replaced, UTC), label)
        for revision, jobs, zones, replaced, label in rows
    ]


def contents(database: sqlite3.Connection, saved_id: str, revision: int) -> dict[str, Any]:
    """The name, scenario and plan, as the table of scenarios holds them."""
    row = database.execute(
        "SELECT name, versions.scenario, versions.plan FROM versions JOIN scenarios USING (id) "
        "WHERE id = ? AND versions.revision = ?",
        (saved_id, revision),
    ).fetchone()
    if row is None:
        raise StoreError("That version is no longer kept. Choose another.")
    name, scenario, plan = row
    try:
        return {
            "name": name,
            "scenario": zlib.decompress(scenario),
            "plan": plan and zlib.decompress(plan),
        }
    except (zlib.error, TypeError):
        raise StoreError("That version is damaged. Choose another.") from None


def _ids(database: sqlite3.Connection, saved_id: str) -> dict[str, set[str]]:
    query = (
        "SELECT json_extract(value, '$.id') FROM scenarios, json_each(CAST(scenario AS TEXT), ?) "
        "WHERE scenarios.id = ? AND json_valid(CAST(scenario AS TEXT))"
    )
    return {
        part: {row[0] for row in database.execute(query, (f"$.{part}", saved_id))}
        for part in ("sites", "jobs", "zones")
    }


def _thin_out(database: sqlite3.Connection, saved_id: str, now: float) -> None:
    """A burst of small edits must not push out yesterday's work.

    A version is worth the time that it stood, and more for each place that went with it; its worth
    fades with age. Plans go before scenarios, since a plan can be made again.
    """
    rows = database.execute(
        "SELECT revision, worth / (1 + max(? - replaced, 0)) AS worth, length(scenario) AS size, "
        "ifnull(length(plan), 0) AS plan_size FROM versions WHERE id = ? ORDER BY revision DESC",
        (now, saved_id),
    ).fetchall()
    room = MOST_BYTES
    # Where size is the limit, as on a very large day, fewer of the latest are sure to stay.
    latest = max(1, min(LATEST, MOST_BYTES // 2 // rows[0]["size"]))
    kept: list[sqlite3.Row] = []
    for row in [*rows[:latest], *sorted(rows[latest:], key=lambda row: -row["worth"])]:
        if not kept or (len(kept) < MOST and row["size"] <= room):
            kept.append(row)
            room -= row["size"]
        else:
            database.execute(f"DELETE FROM versions {_WHERE}", (saved_id, row["revision"]))
    for row in kept:
        if row["plan_size"] <= room:
            room -= row["plan_size"]
        elif row["plan_size"]:
            query = f"UPDATE versions SET plan = NULL {_WHERE}"
            database.execute(query, (saved_id, row["revision"]))
