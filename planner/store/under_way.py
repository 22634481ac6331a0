"""What the library keeps of a day that is under way, beside its scenario and plan."""

import sqlite3
import zlib
from typing import NamedTuple

from planner.files.native import parse, to_bytes
from planner.model import InputError, Plan, Scenario


class Planned(NamedTuple):
    scenario: Scenario
    plan: Plan


class UnderWay(NamedTuple):
    now: float
    followed: Plan
    """The plan that the vehicles have followed until `now`."""
    told: Planned
    """What the drivers and the customers last heard of."""

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan | None) -> "UnderWay | None":
        """From a plan alone, such as a copy's. Everyone is taken to have heard of it."""
        if plan is None or plan.kept_until is None:
            return None
        return cls(plan.kept_until, plan, Planned(scenario, plan))


def write(database: sqlite3.Connection, saved_id: str, day: UnderWay | None) -> None:
    database.execute("DELETE FROM days_under_way WHERE id = ?", (saved_id,))
    if day is not None:
        parts = (zlib.compress(to_bytes(part), 1) for part in (day.followed, *day.told))
        database.execute(
            "INSERT INTO days_under_way VALUES (?, ?, ?, ?, ?)", (saved_id, day.now, *parts)
        )


def read(database: sqlite3.Connection, saved_id: str) -> UnderWay | None:
    row = database.execute(
        "SELECT CAST(now AS REAL), followed, told_scenario, told_plan FROM days_under_way "
        "WHERE id = ?",
        (saved_id,),
    ).fetchone()
    if row is None:
        return None
    try:
        followed, scenario, plan = map(zlib.decompress, row[1:])
        told = Planned(parse(Scenario, scenario, ""), parse(Plan, plan, ""))
        return UnderWay(row[0], parse(Plan, followed, ""), told)
    except (InputError, zlib.error, TypeError):
        return None  # It must not lock anyone out of the scenario, whose plan has the same past.
