"""No-fly zones."""

from planner.model import Scenario, Zone
from planner.model.scenario import planned_day
from planner.ui.edits.entries import Fields, fresh_id, with_change


def add(scenario: Scenario, shape: Fields) -> Scenario:
    """The new zone is the last."""
    return scenario.changed(zones=[*scenario.zones, {"id": fresh_id(scenario, "zone"), **shape}])


def change(scenario: Scenario, zone_id: str, changes: Fields) -> Scenario:
    """Hours that the user types take the place of the zone's calendar."""
    if "active" in changes:
        changes = {**changes, "calendar": None}
    return scenario.changed(zones=with_change(scenario.zones, zone_id, changes))


def delete(scenario: Scenario, zone_id: str) -> Scenario:
    return scenario.changed(zones=[zone for zone in scenario.zones if zone.id != zone_id])


def calendar_note(scenario: Scenario, zone: Zone) -> str:
    """Where the zone's hours come from, if it has a calendar."""
    if zone.calendar is None:
        return ""
    if lacking := zone.calendar.lacks(planned_day(scenario)):
        return f"It has published times. To use them, set the day's {lacking.replace('_', ' ')}."
    return "These are its published times, and follow the date. Hours that you type replace them."
