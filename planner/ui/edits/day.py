"""Edits of the whole day, and new days."""

from planner.examples import example
from planner.files.intake.merge import with_parking
from planner.geo.city import city_holding
from planner.model import Group, InputError, Job, Point, Scenario, Site
from planner.model.clock import parse_clock
from planner.model.fields import Spans
from planner.modes import mode_of
from planner.modes.mode import Bounds
from planner.ui.edits import fleet, locks
from planner.ui.edits.entries import Fields, merged
from planner.ui.operations import offers

WIDEST_RANDOM_DAY_DEGREES = 3.0


def change(scenario: Scenario, changes: Fields) -> Scenario:
    if "start" in changes:
        scenario = _started_at(scenario, changes["start"])
    return Scenario.model_validate(merged(scenario, changes))


def _started_at(scenario: Scenario, start: str) -> Scenario:
    """Times count from the start, so they shift to stay at their clock times."""
    shift = parse_clock(scenario.start) - parse_clock(start)

    def shifted(spans: Spans) -> Spans:
        return tuple((begin + shift, end + shift) for begin, end in spans)

    def shifted_site(site: Site) -> Fields:
        ready = None if site.ready is None else site.ready + shift
        return merged(site, {"windows": shifted(site.windows) or None, "ready": ready})

    def shifted_job(job: Job) -> Fields:
        times = {"pickup": job.pickup, "ready": job.ready, "due": job.due}
        return merged(job, {key: it + shift for key, it in times.items() if it is not None})

    def shifted_group(group: Group) -> Fields:
        breaks = [merged(it, {"window": shifted((it.window,))[0]}) for it in group.breaks]
        hours = group.shift and shifted((group.shift,))[0]
        return merged(group, {"shift": hours, "breaks": breaks or None})

    fields: dict[str, object] = {
        "sites": [
            shifted_site(site) if site.windows or site.ready is not None else site
            for site in scenario.sites
        ],
        "zones": [
            merged(zone, {"active": shifted(zone.active)}) if zone.active else zone
            for zone in scenario.zones
        ],
        "jobs": [shifted_job(job) for job in scenario.jobs],
    }
    if scenario.fleet:
        fields["fleet"] = [shifted_group(group) for group in scenario.fleet]
    if scenario.delays:
        fields["delays"] = [merged(it, {"at": it.at + shift}) for it in scenario.delays]
    ends = "horizon_min" in scenario.model_fields_set and scenario.horizon_min + shift > 0
    horizon = {"horizon_min": scenario.horizon_min + shift} if ends else {}
    return scenario.changed(start=start, **fields, **horizon)


def empty(mode: str, place: Point) -> Scenario:
    """No sites yet, and the fleet of the operation's example."""
    model = example(mode)
    scenario = model.changed(
        name="New scenario", sites=[], jobs=[], zones=[], date=None, time_zone=None
    )
    if offers(scenario, "stop_min"):  # The example leaves them out, for the papers' methods.
        scenario = with_parking(scenario)
    return drive_in(scenario, city_holding([place]))


def drive_in(scenario: Scenario, city: str | None) -> Scenario:
    """On a city's streets, or on a grid where there are none."""
    return fleet.set_travel(scenario, "roads" if city else "manhattan", city)


def generate(scenario: Scenario, bounds: Bounds, size: int, seed: int) -> Scenario:
    require_no_matrix(scenario)
    if scenario.coordinates == "wgs84":
        west, south, east, north = bounds
        if north - south > WIDEST_RANDOM_DAY_DEGREES:
            raise InputError.at("", "The map shows more than a day's work. Zoom in on a town.")
        turns = 360 * round((west + east) / 720)
        bounds = max(west - turns, -180), south, min(east - turns, 180), north
    return mode_of(scenario).generate(locks.unlock_all(scenario), bounds, size, seed)


def require_no_matrix(scenario: Scenario) -> None:
    if scenario.truck.matrix_min is not None:
        raise InputError.at(
            "",
            "The driving times come from the file's table, which has no row for a new place. "
            "Under Truck, choose another way of driving first.",
        )
