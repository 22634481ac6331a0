"""What would get an unserved job served.

Nothing is guessed: each remedy is tried by planning a day that holds this job alone.
"""

import bisect
import functools
from collections.abc import Mapping

from planner.explain.edits import replaced
from planner.explain.remedies import Remedy, nearest_sites, remedies, tied_jobs
from planner.explain.words import listed
from planner.model import InputError, Job, Scenario, Site
from planner.modes import mode_of
from planner.solve import solve

_TRIAL_ITERATIONS = 30
_HALTS_KEPT = 10


@functools.lru_cache(maxsize=8)
def cure(scenario: Scenario, job: Site | Job) -> tuple[str, ...]:
    day = _customer_alone(scenario, job) if isinstance(job, Site) else _job_alone(scenario, job)

    def served(doses: Mapping[Remedy, float]) -> bool:
        try:
            trial = day
            for remedy, dose in doses.items():
                trial = remedy.apply(trial, dose)
            plan = solve(trial, iterations=_TRIAL_ITERATIONS)
        except InputError:
            return False
        return all(unserved.job != job.id for unserved in plan.unserved)

    def least(remedy: Remedy, others: Mapping[Remedy, float]) -> float:
        smaller = remedy.doses[:-1]
        index = bisect.bisect_left(smaller, True, key=lambda d: served({**others, remedy: d}))
        return remedy.doses[index]

    if served({}):
        return ("On its own it could be served: it loses out to other jobs.", _room(scenario, job))
    strongest = {remedy: remedy.doses[-1] for remedy in remedies(day, job)}
    if enough := [remedy for remedy, dose in strongest.items() if served({remedy: dose})]:
        return (f"To serve it, {', or '.join(each.text(least(each, {})) for each in enough)}.",)
    if not served(strongest):
        return ("No change to the fleet or its hours would serve it. Check where it is placed.",)
    needed = dict(strongest)
    for remedy in reversed(strongest):
        rest = {other: dose for other, dose in needed.items() if other is not remedy}
        needed = rest if served(rest) else needed
    for remedy in needed:
        needed[remedy] = least(remedy, needed)
    return (f"To serve it, {listed([remedy.text(dose) for remedy, dose in needed.items()])}.",)


def _room(scenario: Scenario, job: Site | Job) -> str:
    """The ways to make room for a job that nothing bars."""
    mode, truck = mode_of(scenario), scenario.truck
    ways = [f"add a {mode.drone_noun}"]
    if isinstance(job, Job):
        ways += ["move its pickup"] if job.pickup is not None else []
        return f"To make room, {listed(ways, 'or')}."
    depots = scenario.sites_of("depot")
    load_kg = sum(site.weight_kg for site in scenario.sites_of("customer"))
    if not job.windows and not any(depot.windows for depot in depots):
        ways = []
    if not mode.fixed_stops:
        ways.insert(0, "add a truck")
    if truck.capacity_kg is not None and load_kg > truck.capacity_kg:
        room_kg = truck.capacity_kg * truck.count * len(depots)
        ways.insert(0, f"raise the load limit ({load_kg:g} kg of parcels, room for {room_kg:g} kg)")
    ways += ["widen its window"] if job.windows else []
    ways += ["lengthen the shift"] if any(depot.windows for depot in depots) else []
    return f"To make room, {listed(ways or ['search for longer'], 'or')}."


def _job_alone(scenario: Scenario, job: Job) -> Scenario:
    jobs = tied_jobs(scenario, job)
    ends = {end for each in jobs for end in (each.origin, each.destination)}
    sites = [site for site in scenario.sites if site.kind == "depot" or site.id in ends]
    return _with_sites(scenario, sites, jobs)


def _customer_alone(scenario: Scenario, customer: Site) -> Scenario:
    if mode_of(scenario).fixed_stops:
        halts = scenario.sites_of("stop")
    else:
        others = [site for site in scenario.sites_of("customer", "stop") if site.id != customer.id]
        halts = _nearest_halts(scenario, customer, [site for site in others if not site.no_launch])
    return _with_sites(scenario, [*scenario.sites_of("depot"), *halts, customer], [])


def _nearest_halts(scenario: Scenario, customer: Site, others: list[Site]) -> list[Site]:
    """Other customers have nothing to receive that day, but a drone may still start there."""
    return [
        Site(kind="stop", **site.model_dump(include={"id", "lon", "lat", "x", "y"}))
        for site in nearest_sites(scenario, customer, others, _HALTS_KEPT)
    ]


def _with_sites(scenario: Scenario, sites: list[Site], jobs: list[Job]) -> Scenario:
    truck = scenario.truck
    if truck.matrix_min is not None:
        number = {site.id: number for number, site in enumerate(scenario.sites)}
        kept = [number[site.id] for site in sites]
        truck = replaced(truck, matrix_min=[[truck.matrix_min[i][j] for j in kept] for i in kept])
    return scenario.changed(sites=sites, jobs=jobs, truck=truck)
