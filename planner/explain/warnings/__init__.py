"""What keeps every rule, and still is probably not what the planner meant."""

from planner.explain.warnings.caution import Caution, condensed
from planner.explain.warnings.matrix import doubtful_matrices
from planner.explain.warnings.plan import conflicts, flightless_sorties, long_days, low_batteries
from planner.explain.warnings.positions import stranded_depots, stray_sites, stray_zones
from planner.explain.warnings.settings import idle_settings
from planner.model import Plan, Scenario

__all__ = ["Caution", "condensed", "warnings_of"]


def warnings_of(scenario: Scenario, plan: Plan | None = None) -> list[Caution]:
    """The scenario's, then the plan's."""
    scenario = scenario if plan is None else plan.fleet_of(scenario)
    found = [*stray_sites(scenario), *stranded_depots(scenario, plan)]
    for doubts_of in (stray_zones, doubtful_matrices, idle_settings):
        found += doubts_of(scenario)
    if plan is not None:
        for doubts in (long_days, low_batteries, flightless_sorties, conflicts):
            found += doubts(scenario, plan)
    return found
