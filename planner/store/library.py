"""Saving, finding and tidying scenarios."""

import itertools
import secrets
import sqlite3
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple

from planner.check import check
from planner.files.native import parse, to_bytes
from planner.model import InputError, Plan, Scenario, limits
from planner.modes import MODES, mode_of
from planner.runtime import settings
from planner.store import under_way, versions
from planner.store.database import transaction
from planner.store.errors import Conflict, Deleted, NotFound, StoreError
from planner.store.under_way import UnderWay
from planner.store.versions import Version

FILE_NAME = "library.sqlite3"

# SQLite lets a database tool put anything in any column.
_SUMMARY = """
    CAST(id AS TEXT) AS id, CAST(revision AS INTEGER) % (1 << 62) AS revision,
    CAST(name AS TEXT) AS name, CAST(mode AS TEXT) AS mode, CAST(sites AS INTEGER) AS sites,
    CAST(jobs AS INTEGER) AS jobs, CAST(updated AS TEXT) AS updated, plan_is_current, deleted
"""
_WHOLE = f"{_SUMMARY}, CAST(scenario AS BLOB) AS scenario, CAST(plan AS BLOB) AS plan"
_LONG_AGO = datetime.fromtimestamp(0, UTC)


class Saved(NamedTuple):
    id: str
    revision: int
    scenario: Scenario
    plan: Plan | None = None
    """Only if it was made for this state of the scenario, and passes the checker."""
    earlier_plan: Plan | None = None
    """Any other stored plan: good to start a search from, not to show."""
    deleted: bool = False
    under_way: UnderWay | None = None


class Entry(NamedTuple):
    id: str
    revision: int
    name: str
    mode: str
    sites: int
    jobs: int
    updated: datetime
    planned: bool


class Library:
    """Holds no connection, so any thread may use it. Every method may raise `StoreError`."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or settings.home() / FILE_NAME

    def create(
        self, scenario: Scenario, plan: Plan | None = None, day: UnderWay | None = None
    ) -> Saved:
        day = day or UnderWay.of(scenario, plan)
        saved_id = secrets.token_hex(6)
        fields = {"id": saved_id, "revision": 1, **_columns(scenario), **_plan_columns(plan)}
        with transaction(self.path, write=True) as database:
            database.execute(
                f"INSERT INTO scenarios ({', '.join(fields)}) VALUES (:{', :'.join(fields)})",
                fields,
            )
            under_way.write(database, saved_id, day)
        return Saved(saved_id, 1, scenario, plan, under_way=day)

    def load(self, saved_id: str) -> Saved:
        with transaction(self.path, write=False) as database:
            row, day = _row(database, saved_id), under_way.read(database, saved_id)
        scenario, plan = _scenario(row), _plan(row)
        current = plan is not None and row["plan_is_current"] and passes(scenario, plan)
        shown, earlier = (plan, None) if current else (None, plan)
        day = day or UnderWay.of(scenario, shown)
        return Saved(saved_id, row["revision"], scenario, shown, earlier, bool(row["deleted"]), day)

    def save(
        self,
        saved_id: str,
        revision: int,
        scenario: Scenario,
        plan: Plan | None = None,
        label: str = "",
        day: UnderWay | Literal["as it was"] | None = "as it was",
    ) -> int:
        """Stores an edit of `revision` and returns the new revision, or raises `Conflict`.

        What it replaces is kept as a version, under the edit's `label`.
        """
        fields = _columns(scenario) | _plan_columns(plan)
        with transaction(self.path, write=True) as database:
            row = _row(database, saved_id)
            _require_latest(row, revision)
            versions.keep(database, row, _time(row["updated"]), scenario, label)
            _update(database, saved_id, fields | {"revision": revision + 1})
            if day != "as it was":
                under_way.write(database, saved_id, day)
        return revision + 1

    def require_latest(self, saved_id: str, revision: int) -> None:
        """Raises the error that would keep an edit of `revision` from being saved."""
        with transaction(self.path, write=False) as database:
            _require_latest(_row(database, saved_id, _SUMMARY), revision)

    def versions(self, saved_id: str) -> list[Version]:
        """The earlier states of a scenario, the latest first."""
        with transaction(self.path, write=False) as database:
            return versions.listed(database, saved_id)

    def load_version(self, saved_id: str, revision: int) -> Saved:
        with transaction(self.path, write=False) as database:
            row = versions.contents(database, saved_id, revision)
        scenario, plan = _scenario(row), _plan(row)
        shown, earlier = (plan, None) if plan and passes(scenario, plan) else (None, plan)
        return Saved(saved_id, revision, scenario, shown, earlier)

    def save_plan(self, saved_id: str, revision: int, plan: Plan) -> None:
        """Stores a plan for `revision`, unless that is past or already has a better plan."""
        with transaction(self.path, write=True) as database:
            row = _row(database, saved_id)
            if row["revision"] != revision:
                return
            if row["plan_is_current"] and (stored := _plan(row)):
                scenario = _scenario(row)
                rank = partial(mode_of(scenario).rank, scenario)
                if rank(stored) < rank(plan) and passes(scenario, stored):
                    return
            _update(database, saved_id, _plan_columns(plan))

    def entries(self, deleted: bool = False) -> list[Entry]:
        """The scenarios in use, or the deleted ones; the last edited comes first."""
        with transaction(self.path, write=False) as database:
            rows = database.execute(
                f"SELECT {_SUMMARY} FROM scenarios WHERE deleted = ? "
                "ORDER BY updated DESC, rowid DESC",
                (deleted,),
            ).fetchall()
        return [_entry(row) for row in rows]

    def driving_in(self, city: str) -> list[Entry]:
        """The scenarios in use that name this city's streets."""
        with transaction(self.path, write=False) as database:
            rows = database.execute(
                f"SELECT {_SUMMARY}, json_extract(CAST(scenario AS TEXT), '$.truck.city') AS city "
                "FROM scenarios WHERE NOT deleted AND json_valid(CAST(scenario AS TEXT)) "
                "ORDER BY updated DESC, rowid DESC"
            ).fetchall()
        named = [row for row in rows if isinstance(row["city"], str)]
        return [_entry(row) for row in named if row["city"].casefold() == city.casefold()]

    def free_name(self, name: str, *, copy: bool = False) -> str:
        """A name that no scenario in use has: "Monday (2)", or for a copy "Monday (copy)"."""
        taken = {entry.name for entry in self.entries()}
        if not copy and name not in taken:
            return name
        stem = (name or "Untitled")[: limits.TEXT_CHARACTERS - 20]
        endings = (f"copy {n}".removesuffix(" 1") if copy else n + 1 for n in itertools.count(1))
        return next(free for end in endings if (free := f"{stem} ({end})") not in taken)

    def rename(self, saved_id: str, name: str) -> None:
        """The name is part of the scenario, so this makes a new revision."""
        if not (name := name.strip()):
            raise StoreError("A scenario needs a name. Type one.")
        with transaction(self.path, write=True) as database:
            row = _row(database, saved_id)
            renamed = _named(_scenario(row), name)
            versions.keep(database, row, _time(row["updated"]), renamed, "Renamed the scenario")
            _update(database, saved_id, _columns(renamed) | {"revision": row["revision"] + 1})

    def duplicate(self, saved_id: str) -> str:
        saved = self.load(saved_id)
        name = self.free_name(saved.scenario.name, copy=True)
        return self.create(_named(saved.scenario, name), saved.plan, saved.under_way).id

    def delete(self, saved_id: str) -> None:
        """Moves a scenario to the deleted ones, from where `restore` brings it back."""
        self._mark(saved_id, deleted=True)

    def restore(self, saved_id: str) -> None:
        self._mark(saved_id, deleted=False)

    def purge(self, saved_id: str) -> None:
        """Removes a deleted scenario for good."""
        with transaction(self.path, write=True) as database:
            if not _row(database, saved_id, _SUMMARY)["deleted"]:
                raise Conflict("This scenario is in use. Delete it first.")
            database.execute("DELETE FROM versions WHERE id = ?", (saved_id,))
            under_way.write(database, saved_id, None)
            database.execute("DELETE FROM scenarios WHERE id = ?", (saved_id,))

    def _mark(self, saved_id: str, *, deleted: bool) -> None:
        """The revision stays, so that a tab that has it open can go on once it is restored."""
        with transaction(self.path, write=True) as database:
            _row(database, saved_id, _SUMMARY)
            _update(database, saved_id, {"deleted": deleted})


def _row(database: sqlite3.Connection, saved_id: str, columns: str = _WHOLE) -> sqlite3.Row:
    query = f"SELECT {columns} FROM scenarios WHERE id = ?"
    row: sqlite3.Row | None = database.execute(query, (saved_id,)).fetchone()
    if row is None:
        raise NotFound
    return row


def _require_latest(row: sqlite3.Row, revision: int) -> None:
    if row["deleted"]:
        raise Deleted
    if row["revision"] != revision:
        raise Conflict


def _update(database: sqlite3.Connection, saved_id: str, fields: dict[str, Any]) -> None:
    changes = ", ".join(f"{column} = :{column}" for column in fields)
    database.execute(f"UPDATE scenarios SET {changes} WHERE id = :id", fields | {"id": saved_id})


def _columns(scenario: Scenario) -> dict[str, Any]:
    content = to_bytes(scenario)
    if len(content) > limits.JSON_BYTES:
        raise StoreError("This scenario is too large for the library. Split it.")
    return {
        "name": scenario.name,
        "mode": scenario.mode,
        "sites": len(scenario.sites),
        "jobs": len(mode_of(scenario).job_ids(scenario)),
        "updated": datetime.now(UTC).isoformat(timespec="microseconds"),
        "scenario": content,
    }


def _plan_columns(plan: Plan | None) -> dict[str, Any]:
    """Without a new plan the stored one stays, as the start of the next search."""
    if plan is None:
        return {"plan_is_current": False}
    # Without a file's layout, which would take a tenth of the time from a drag to its routes.
    return {"plan_is_current": True, "plan": plan.model_dump_json(exclude_none=True).encode()}


def _named(scenario: Scenario, name: str) -> Scenario:
    try:
        return scenario.changed(name=name)
    except InputError as error:
        raise StoreError(f"The name {error.problems[0].message}") from None


def _scenario(row: sqlite3.Row | dict[str, Any]) -> Scenario:
    try:
        return parse(Scenario, row["scenario"], "")
    except InputError as error:
        raise StoreError(
            f'The saved scenario "{row["name"]}" can\'t be read; the others are not affected. '
            f"{error}"
        ) from None


def _plan(row: sqlite3.Row | dict[str, Any]) -> Plan | None:
    try:
        return parse(Plan, row["plan"], "") if row["plan"] else None
    except InputError:
        return None  # A plan can be made again; it must not lock anyone out of the scenario.


def _entry(row: sqlite3.Row) -> Entry:
    """A spoiled summary must not hide its scenario, or the others."""
    return Entry(
        id=row["id"],
        revision=row["revision"],
        name=row["name"],
        mode=row["mode"] if row["mode"] in MODES else Scenario().mode,
        sites=row["sites"],
        jobs=row["jobs"],
        updated=_time(row["updated"]),
        planned=bool(row["plan_is_current"]),
    )


def _time(text: str) -> datetime:
    try:
        return max(datetime.fromisoformat(text).astimezone(UTC), _LONG_AGO)
    except (ValueError, OverflowError, OSError):  # Windows has no local times before 1970.
        return _LONG_AGO


def passes(scenario: Scenario, plan: Plan) -> bool:
    try:
        return not check(scenario, plan)
    except InputError:  # Its city is gone, say. Planning again will tell the user.
        return False
