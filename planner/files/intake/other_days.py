"""Orders that a list dates on another day than the one being planned."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence

from planner.files.intake.cures import Cure, Message
from planner.files.intake.entry import Entry
from planner.model.errors import some_of
from planner.model.plural import counted


def days_in(entries: Sequence[Entry]) -> Counter[dt.date]:
    return Counter(entry.day for entry in entries if entry.day)


def sort_out(
    entries: list[Entry], planned: dt.date | None, keep: bool
) -> tuple[list[Entry], list[str]]:
    """The entries that stay, and a remark that names the others."""
    days = days_in(entries)
    if planned is None and len(days) > 1:
        listed = some_of([f"{days[day]:,} on {day}" for day in sorted(days)])
        text = f"The orders are for several days, and all are kept: {listed}. Give the day to plan."
        return entries, [Message(text, Cure.DATE)]
    elsewhen = [entry for entry in entries if planned and entry.day not in (None, planned)]
    if not elsewhen:
        return entries, []
    gone = set(elsewhen)
    # A roof and its parcel are one order.
    others = [entry for entry in elsewhen if gone.isdisjoint(entry.ends.values())]
    named = some_of([f"{entry.title} on {entry.day}" for entry in others], 10)
    told = f"{counted(len(others), 'order')} for another day than {planned}: {named}."
    if keep:
        return entries, [f"Kept {told}"]
    text = f"Left out {told} If that is wrong, change the day, or keep other days' orders."
    return [e for e in entries if e not in gone], [Message(text, Cure.DATE, Cure.OTHER_DAYS)]
