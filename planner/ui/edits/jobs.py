"""Parcels at roofs, and requests for air taxis."""

from typing import Literal

from planner.model import Scenario
from planner.ui.edits.entries import Fields, fresh_id, merged, with_change

USUAL_KG = 1.0
USUAL_PICKUP_MIN = 60.0


def add_parcel(scenario: Scenario, roof_id: str, direction: Literal["to", "from"]) -> Scenario:
    job_id = fresh_id(scenario, "drop" if direction == "to" else "pickup")
    parcel = {"id": job_id, direction: roof_id, "weight_kg": USUAL_KG}
    return scenario.changed(jobs=[*scenario.jobs, parcel])


def add_transfer(scenario: Scenario, origin: str, destination: str) -> Scenario:
    parcel = {"id": fresh_id(scenario, "parcel"), "from": origin, "to": destination}
    return scenario.changed(jobs=[*scenario.jobs, {**parcel, "weight_kg": USUAL_KG}])


def add_trip(scenario: Scenario, origin: str, destination: str) -> Scenario:
    trip = {"id": fresh_id(scenario, "request"), "from": origin, "to": destination}
    return scenario.changed(jobs=[*scenario.jobs, {**trip, "pickup": USUAL_PICKUP_MIN}])


def change(scenario: Scenario, job_id: str, changes: Fields) -> Scenario:
    """A tie may be written on either job, so a new one first loosens those of both."""
    if "with" in changes:
        scenario = _untied(scenario, {job_id, changes["with"]})
    return scenario.changed(jobs=with_change(scenario.jobs, job_id, changes))


def delete(scenario: Scenario, *job_ids: str) -> Scenario:
    jobs = _untied(scenario, set(job_ids)).jobs
    return scenario.changed(jobs=[job for job in jobs if job.id not in job_ids])


def partner_of(scenario: Scenario, job_id: str) -> str | None:
    for job in scenario.jobs:
        if job.partner is not None and job_id in (job.id, job.partner):
            return job.partner if job.id == job_id else job.id
    return None


def _untied(scenario: Scenario, job_ids: set[str]) -> Scenario:
    return scenario.changed(
        jobs=[
            merged(job, {"with": None}) if job.partner and {job.id, job.partner} & job_ids else job
            for job in scenario.jobs
        ]
    )
