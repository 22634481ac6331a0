"""The rules that an operation or a method can't keep: finding them, and taking them out."""

from collections.abc import Collection

from planner.model import Scenario
from planner.model.optional_rules import (
    CUSTOMER_KEYS,
    DRONE_KEYS,
    JOB_KEYS,
    TRANSFER,
    TRUCK_KEYS,
    optional_rules_used,
)
from planner.modes import mode_of
from planner.ui.edits import groups, jobs
from planner.ui.edits.entries import merged


def refused_rules(scenario: Scenario, method: str) -> list[str]:
    kept = mode_of(scenario).methods[method].optional_rules
    return [rule.key for rule in optional_rules_used(scenario) if rule.key not in kept]


def without_refused_rules(scenario: Scenario, method: str) -> Scenario:
    if "fleet" in refused_rules(scenario, method):  # Its first group's keys become the scenario's.
        scenario = groups.without_groups(scenario)
    refused = refused_rules(scenario, method)

    def unset(keys: Collection[str]) -> dict[str, None]:
        return dict.fromkeys(key for key in refused if key in keys)

    transfers = [job.id for job in scenario.jobs if job.is_transfer and TRANSFER in refused]
    scenario = jobs.delete(scenario, *transfers) if transfers else scenario
    changes: dict[str, object] = {
        **unset(Scenario.model_fields),
        "truck": merged(scenario.truck, unset(TRUCK_KEYS)),
        "drone": merged(scenario.drone, unset(DRONE_KEYS)),
    }
    if scenario.has_trucks:
        changes["sites"] = [merged(site, unset(CUSTOMER_KEYS)) for site in scenario.sites]
    else:
        changes["jobs"] = [merged(job, unset(JOB_KEYS)) for job in scenario.jobs]
    return Scenario.model_validate(merged(scenario, changes)) if refused else scenario
