"""What keeps every rule, and still is probably not what the planner meant."""

from planner.explain.warnings.caution import Caution, condensed
from planner.explain.warnings.matrix import doubtful_matrices
from planner.explain.warnings.plan import flightless_sorties, long_days, low_batteries
from planner.explain.warnings.positions import stray_sites, stray_zones
from planner.model import Plan, Scenario

__all__ = ["Caution", "condensed", "warnings_of"]


def warnings_of(scenario: Scenario, plan: Plan | None = None) -> list[Caution]:
    """The scenario's, then the plan's. Each is about one site, zone, flight or vehicle."""
    found = [*stray_sites(scenario), *stray_zones(scenario), *doubtful_matrices(scenario)]
    if plan is not None:
        scenario = plan.fleet_of(scenario)
        for doubts in (long_days, low_batteries, flightless_sorties):
            found += doubts(scenario, plan)
    return found
