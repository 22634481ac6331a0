"""A day that holds one job alone, on which remedies are quick to try."""

import numpy as np

from planner.explain.edits import replaced
from planner.geo.projection import Projection
from planner.model import Job, Scenario, Site
from planner.modes import mode_of
from planner.modes.orders import visit_of

_HALTS_KEPT = 10


def day_alone(scenario: Scenario, job: Site | Job) -> Scenario:
    if isinstance(job, Job):
        jobs = tied_jobs(scenario, job)
        ends = {end for each in jobs for end in (each.origin, each.destination)}
        sites = [site for site in scenario.sites if site.kind == "depot" or site.id in ends]
        return _with_sites(scenario, sites, jobs)
    visit = visit_of(scenario, job)
    halts = scenario.sites_of("stop") if mode_of(scenario).fixed_stops else _halts(scenario, visit)
    return _with_sites(scenario, [*scenario.sites_of("depot"), *halts, *visit], [])


def tied_jobs(scenario: Scenario, job: Job) -> list[Job]:
    """The job, and any that must share its sortie."""
    return [
        each
        for each in scenario.jobs
        if job.id in (each.id, each.partner) or each.id == job.partner
    ]


def nearest_first(scenario: Scenario, to: Site, sites: list[Site]) -> list[int]:
    projection = Projection.of(scenario)
    offsets = projection.to_xy([site.point for site in sites]) - projection.to_xy([to.point])
    order: list[int] = np.argsort(np.hypot(*offsets.T), kind="stable").tolist()
    return order


def _halts(scenario: Scenario, visit: list[Site]) -> list[Site]:
    """Other customers have nothing to receive that day, but a drone may still start there."""
    own = {site.id for site in visit}
    others = [it for it in scenario.sites_of("customer", "stop") if it.id not in own]
    others = [site for site in others if not site.no_launch]
    return [
        Site(kind="stop", **others[index].model_dump(include={"id", "lon", "lat", "x", "y"}))
        for index in nearest_first(scenario, visit[0], others)[:_HALTS_KEPT]
    ]


def _with_sites(scenario: Scenario, sites: list[Site], jobs: list[Job]) -> Scenario:
    number = {site.id: number for number, site in enumerate(scenario.sites)}
    kept = [number[site.id] for site in sites]
    matrices = {
        name: [[matrix[origin][target] for target in kept] for origin in kept]
        for name in ("matrix_min", "matrix_km")
        if (matrix := getattr(scenario.truck, name)) is not None
    }
    return scenario.changed(sites=sites, jobs=jobs, truck=replaced(scenario.truck, **matrices))
