"""Reads the sorties and the delivery times back from a finished plan."""

import statistics

from planner.model import Plan, Scenario, Vehicle
from planner.modes.figures import Figure, activities


def timeliness(scenario: Scenario, plan: Plan) -> list[Figure]:
    """Nothing for a day without times. A job with no `ready` is ready as the day starts."""
    if all(job.ready is None and job.due is None for job in scenario.jobs):
        return []
    served = {it.job: it.start for it in activities(plan, "drone", "serve")}
    jobs = [job for job in scenario.jobs if job.id in served]
    minutes = [served[job.id] - (job.ready or 0.0) for job in jobs] or [0.0]
    on_time = sum(not job.lateness(served[job.id]) for job in jobs)
    return [
        Figure("jobs_on_time", "Jobs on time", on_time, "count"),
        Figure(
            "median_delivery_min", "Ready to delivered, median", statistics.median(minutes), "min"
        ),
        Figure("longest_delivery_min", "Ready to delivered, longest", max(minutes), "min"),
    ]


def count_sorties(scenario: Scenario, plan: Plan) -> int:
    if not any(job.is_transfer for job in scenario.jobs):
        return sum(map(len, sorties_of(scenario, plan)))
    depots = {site.id: site.point for site in scenario.sites_of("depot")}
    places, count = set(depots.values()), 0
    for drone in plan.vehicles:
        site: str | None = drone.depot  # Another program's plan may round the depot's place.
        for flight in (it for it in drone.activities if it.type == "fly"):
            count += site in depots or flight.path[0] in places
            site = flight.site
    return count


def sorties_of(scenario: Scenario, plan: Plan) -> list[list[list[str]]]:
    """For each of the plan's vehicles, for each of its sorties, the ids of the jobs.

    For days without transfers.
    """
    drops = {job.id for job in scenario.jobs if job.origin is None}
    return [_sorties(vehicle, drops) for vehicle in plan.vehicles]


def _sorties(drone: Vehicle, drops: set[str]) -> list[list[str]]:
    sorties: list[list[str]] = []
    has_room = False
    for activity in drone.activities:
        if activity.type == "serve" and activity.job is not None:
            if has_room and activity.job not in drops:
                sorties[-1].append(activity.job)
            else:
                sorties.append([activity.job])
            has_room = activity.job in drops
        elif activity.type == "fly" and activity.job is None and activity.site == drone.depot:
            has_room = False
    return sorties
