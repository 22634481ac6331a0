"""How the sentences name vehicles and jobs. `model/units.py` words the amounts."""

from planner.model import Job, Scenario, Site
from planner.model.units import distance, duration, listed, spans
from planner.modes import mode_of

__all__ = [
    "capital",
    "distance",
    "duration",
    "job_noun",
    "jobs_by_id",
    "listed",
    "spans",
    "vehicle_name",
]


def vehicle_name(scenario: Scenario, vehicle_id: str) -> str:
    """The id of a vehicle or a group as words: "Truck 1", "Cold van 1 drone 2" or "Taxi 2"."""
    return capital(vehicle_id.replace("-", " ").replace("drone", mode_of(scenario).drone_noun))


def jobs_by_id(scenario: Scenario) -> dict[str, Site | Job]:
    return {job.id: job for job in mode_of(scenario).jobs(scenario)}


def job_noun(scenario: Scenario) -> str:
    return "request" if mode_of(scenario).may_decline else "parcel"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
