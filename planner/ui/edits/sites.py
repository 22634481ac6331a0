"""Adding, changing, reordering and deleting sites."""

from collections.abc import Collection
from string import ascii_uppercase

from planner.explain.words import job_noun
from planner.geo.city import city_holding
from planner.model import InputError, Point, Scenario, Site, SiteKind
from planner.model.optional_rules import CUSTOMER_KEYS
from planner.modes import mode_of
from planner.ui.edits import day, fleet, groups, jobs, locks
from planner.ui.edits.entries import Fields, find, fresh_id, merged, position, with_change
from planner.ui.edits.pins import keeping_pins
from planner.ui.operations import KIND_NAMES, depot_letters

_ONLY_FOR_CUSTOMERS = ("weight_kg", "windows", "serve_by", "truck", *CUSTOMER_KEYS)


def add(scenario: Scenario, kind: SiteKind, point: Point) -> Scenario:
    """The new site is the last. A new roof gets a parcel, so that something flies there."""
    day.require_no_matrix(scenario)
    site = {"id": fresh_id(scenario, KIND_NAMES[kind].lower()), "kind": kind}
    if kind == "depot" and scenario.sites_of("depot"):  # The map marks it with this letter.
        taken = depot_letters(scenario).values()
        if letter := next((it for it in ascii_uppercase if it not in taken), None):
            site["name"] = f"Depot {letter}"
    weight = {"weight_kg": jobs.USUAL_KG} if kind == "customer" else {}
    if not scenario.sites and scenario.truck.travel == "roads":
        scenario = day.drive_in(scenario, city_holding([point]))
    scenario = scenario.changed(sites=[*scenario.sites, site | weight | position(scenario, point)])
    return jobs.add_parcel(scenario, site["id"], "to") if kind == "rooftop" else scenario


def change(scenario: Scenario, site_id: str, changes: Fields) -> Scenario:
    old_kind = find(scenario.sites, site_id).kind
    if changes.get("kind", old_kind) == old_kind:
        released = locks.released_by(scenario, [site_id], changes)
        return scenario.changed(sites=with_change(scenario.sites, site_id, changes), **released)
    groups.require_unused(scenario, site_id)
    changes = {**dict.fromkeys(_ONLY_FOR_CUSTOMERS), **changes}
    changed = scenario.changed(sites=with_change(scenario.sites, site_id, changes))
    return keeping_pins(scenario, changed)


def move(scenario: Scenario, site_ids: Collection[str], point: Point) -> Scenario:
    moved = {it: merged(find(scenario.sites, it), position(scenario, point)) for it in site_ids}
    return scenario.changed(sites=[moved.get(site.id, site) for site in scenario.sites])


def without_windows(scenario: Scenario) -> Scenario:
    """The depots keep their shifts."""
    return scenario.changed(
        sites=[
            merged(site, {"windows": None}) if site.kind == "customer" else site
            for site in scenario.sites
        ]
    )


def customers_as_roofs(scenario: Scenario) -> Scenario:
    """Each customer becomes a roof, and its parcel a drop there, within its first window."""
    roof = {**dict.fromkeys((*_ONLY_FOR_CUSTOMERS, "no_launch")), "kind": "rooftop"}

    def drop(site: Site) -> Fields:
        kept = {"id", "name", "weight_kg", "priority", "ready"}
        job = site.model_dump(include=kept, exclude_defaults=True) | {"to": site.id}
        if site.windows:
            opens, closes = min(site.windows)
            ready = min(max(opens, site.ready or opens), closes)
            job |= {"ready": ready, "due": closes, "late_min": site.late_min}
        return job

    drops = map(drop, scenario.sites_of("customer"))
    return scenario.changed(
        sites=[merged(site, roof) if site.kind == "customer" else site for site in scenario.sites],
        jobs=[*scenario.jobs, *drops],
    )


def delete(scenario: Scenario, site_id: str) -> Scenario:
    """Its jobs go with it."""
    groups.require_unused(scenario, site_id)
    doomed = [job.id for job in scenario.jobs if site_id in (job.origin, job.destination)]
    remaining = [site for site in scenario.sites if site.id != site_id]
    without_jobs = jobs.delete(scenario, *doomed) if doomed else scenario
    return keeping_pins(scenario, arranged(without_jobs, remaining))


def reorder_stop(scenario: Scenario, stop_id: str, number: int) -> Scenario:
    """Makes it the route's stop with this number, counted from 1."""
    stops = scenario.sites_of("stop")
    stop = find(stops, stop_id)
    stops.remove(stop)
    stops.insert(max(number - 1, 0), stop)
    in_order = iter(stops)
    return arranged(
        scenario, [next(in_order) if site.kind == "stop" else site for site in scenario.sites]
    )


def add_request(scenario: Scenario, ends: list[str | Point]) -> Scenario:
    """Each end is a site's id, or the place for a new pad or roof. The new job is the last."""
    ids, kind, before = [], mode_of(scenario).site_kinds[-1], scenario.jobs
    for end in ends:
        if not isinstance(end, str):
            scenario = add(scenario, kind, end).changed(jobs=before)
        ids.append(end if isinstance(end, str) else scenario.sites[-1].id)
    origin, destination = ids
    if origin == destination:
        raise InputError.at(
            "", f"A {job_noun(scenario)} goes from one place to another. Click two places."
        )
    return (jobs.add_trip if kind == "pad" else jobs.add_transfer)(scenario, origin, destination)


def arranged(scenario: Scenario, sites: list[Site]) -> Scenario:
    """Some of the sites in any order. The tables of driving times and lengths follow them."""
    if scenario.truck.matrix_min is None:
        return scenario.changed(sites=sites)
    places = {site.id: place for place, site in enumerate(scenario.sites)}
    order = [places[site.id] for site in sites]
    matrices = {
        name: [[matrix[origin][target] for target in order] for origin in order]
        for name in fleet.MATRICES
        if (matrix := getattr(scenario.truck, name)) is not None
    }
    return scenario.changed(sites=sites, truck=merged(scenario.truck, matrices))
