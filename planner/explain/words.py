"""How the sentences name vehicles and jobs. `model/units.py` words the amounts."""

from planner.model import Job, Plan, Scenario, Site
from planner.model.units import distance, duration, listed, spans
from planner.modes import mode_of

__all__ = [
    "capital",
    "distance",
    "duration",
    "fate",
    "is_optional",
    "job_noun",
    "jobs_by_id",
    "late_by",
    "listed",
    "missing_jobs",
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


def is_optional(scenario: Scenario, job: Site | Job) -> bool:
    """Whether it may be left out at a price."""
    return scenario.objective == "cost" and isinstance(job, Site) and job.skip_cost is not None


def fate(scenario: Scenario, job: Site | Job) -> str:
    """What to call it when it is left out."""
    if mode_of(scenario).may_decline:
        return "Declined"
    return "Skipped" if is_optional(scenario, job) else "Not served"


def missing_jobs(scenario: Scenario, plan: Plan) -> int:
    """How many are left out, apart from the optional ones."""
    jobs, scenario = jobs_by_id(scenario), plan.fleet_of(scenario)
    return sum(not is_optional(scenario, jobs[entry.job]) for entry in plan.unserved)


def late_by(minutes: float) -> str:
    return f"{duration(max(minutes, 1 / 60))} late"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
