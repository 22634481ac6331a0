"""Changes to the map: zones, roads and where the sites lie."""

import functools
from collections.abc import Iterator

from planner.explain.edits import replaced
from planner.explain.grounded import airspace_of
from planner.explain.remedies.remedy import TRIED_ONE_BY_ONE, Remedy, edited, fixed
from planner.model import Job, Scenario, Site, Zone, resolve_fleet

# A leg that a trial adds to a matrix: in minutes, and in kilometres.
_NEW_LEG = 1.0


def remedies(day: Scenario, job: Site | Job) -> Iterator[Remedy]:
    if isinstance(job, Site):
        yield from _for_streets(day, job)
        yield from _for_matrix(day, job)
    yield from _for_zones(day)


def _for_streets(day: Scenario, customer: Site) -> Iterator[Remedy]:
    """A trial puts a site that is off the streets where one on them lies."""
    from planner.geo.ground import ground_for

    if day.truck.travel not in ("roads", "osrm"):
        return
    stranded = ground_for(day, day.sites).unreachable
    reached = [site for index, site in enumerate(day.sites) if index not in stranded]
    for site in (day.sites[index] for index in stranded if reached):
        if site.kind == "depot" or site.id == customer.id:
            what = f"the depot {site.label}" if site.kind == "depot" else "it"
            position = reached[-1].model_dump(include={"lon", "lat"})
            move = functools.partial(edited, key="sites", entry_id=site.id, **position)
            yield fixed(f"move {what} to a street that a truck can stop on", move)


def _for_matrix(day: Scenario, customer: Site) -> Iterator[Remedy]:
    if _with_roads(day, customer).truck != day.truck:
        yield fixed(
            "give the matrix a road from the depot to it and back",
            lambda s: _with_roads(s, customer),
        )


def _with_roads(day: Scenario, customer: Site) -> Scenario:
    own = next(index for index, site in enumerate(day.sites) if site.id == customer.id)
    depots = [index for index, site in enumerate(day.sites) if site.kind == "depot"]
    matrices = {}
    for name in ("matrix_min", "matrix_km"):
        if (matrix := getattr(day.truck, name)) is not None:
            matrices[name] = cells = [list(row) for row in matrix]
            for origin, target in (leg for it in depots for leg in ((it, own), (own, it))):
                if cells[origin][target] is None:
                    cells[origin][target] = _NEW_LEG
    return day.changed(truck=replaced(day.truck, **matrices)) if matrices else day


def _for_zones(day: Scenario) -> Iterator[Remedy]:
    drones = [kind.drone for kind in resolve_fleet(day).types] or [day.drone]
    airspace = airspace_of(day, max(drones, key=lambda drone: drone.clearance_m))
    ends = [site for site in day.sites if site.kind != "stop"]
    covering = {zone.id: zone for site in ends for zone in airspace.zones_at(site.point)}
    others = [zone for zone in day.zones if zone.id not in covering and zone.active != ()]
    for zones, where in ((list(covering.values()), "over it or its depot"), (others, "on its way")):
        if len(zones) > TRIED_ONE_BY_ONE:
            yield _lifting(f"lift the no-fly zones {where}", zones)
        else:
            yield from (_lifting(f"lift the no-fly zone {zone.label}", [zone]) for zone in zones)


def _lifting(text: str, zones: list[Zone]) -> Remedy:
    lifted = {zone.id for zone in zones}
    return fixed(text, lambda s: s.changed(zones=[z for z in s.zones if z.id not in lifted]))
