"""The rules that an operation or a method can't keep: naming them, and taking them out."""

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

RULE_NAMES = {
    "fleet": "the groups of vehicles",
    "objective": "planning for the lowest cost",
    "wind": "the wind",
    "locks": "locked stops",
    "delays": "delays",
    "keep_until": "a day under way",
    "repair": "changing as little as possible",
    "pickup_kg": "pickups",
    "volume_l": "parcels' volumes",
    "ready": "the times when parcels are ready",
    "priority": "priorities",
    "skip_cost": "orders that may be skipped",
    "due": "the times when parcels are due",
    "transfer": "the jobs between two named places",
    "late_min": "allowed lateness",
    "visit": "orders that share a visit",
    "needs": "skills that orders need",
    "capacity_l": "the truck's volume",
    "stop_min": "the time to park",
    "payload_l": "the drone's volume",
    "parcels": "several parcels on a sortie",
    "land_at_depot": "waiting on the ground at the depot",
    "min_flight_m": "the shortest flight",
}


def refused_rules(scenario: Scenario, method: str) -> list[str]:
    mode = mode_of(scenario)
    kept = mode.methods[method].optional_rules
    used = optional_rules_used(scenario, has_truck=mode.has_truck)
    return [rule.key for rule in used if rule.key not in kept]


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
