"""Sites, jobs and zones as tables that can be edited."""

from planner.ui.plan.tables.contents import JOBS, SITES, ZONES
from planner.ui.plan.tables.grid import show

__all__ = ["JOBS", "SITES", "ZONES", "show"]
