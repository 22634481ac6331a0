"""The credit that OpenStreetMap's licence asks of a file with its streets' lines."""

from planner.geo.city import load_city
from planner.geo.city.city import OSM_COPYRIGHT, OSM_CREDIT
from planner.model import Scenario

LICENCE = "https://opendatacommons.org/licenses/odbl/1-0/"


def street_credit(scenario: Scenario) -> str | None:
    """None where no truck follows streets."""
    truck = scenario.truck
    if not scenario.has_trucks or truck.travel not in ("roads", "osrm"):
        return None
    credit = load_city(truck.city or "").credit if truck.travel == "roads" else OSM_CREDIT
    return f"Streets: {credit}, {OSM_COPYRIGHT}"
