"""Plans and scenarios in plain sentences. All text is unescaped and may hold users' names."""

from planner.explain.changes import what_moved
from planner.explain.differences import differences
from planner.explain.flying import Flight, battery_levels, explain_flight, flights
from planner.explain.jobs import explain_job
from planner.explain.notices import who_must_be_told
from planner.explain.warnings import Caution, condensed, warnings_of

__all__ = [
    "Caution",
    "Flight",
    "battery_levels",
    "condensed",
    "differences",
    "explain_flight",
    "explain_job",
    "flights",
    "warnings_of",
    "what_moved",
    "who_must_be_told",
]
