"""The library: scenarios, their plans and earlier versions, in SQLite in the data folder."""

from planner.store.errors import Conflict, Deleted, NotFound, StoreError
from planner.store.library import Entry, Library, Saved
from planner.store.under_way import Planned, UnderWay
from planner.store.versions import Version

__all__ = [
    "Conflict",
    "Deleted",
    "Entry",
    "Library",
    "NotFound",
    "Planned",
    "Saved",
    "StoreError",
    "UnderWay",
    "Version",
]
