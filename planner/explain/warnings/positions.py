"""Sites and zones that lie far from the rest, or look written latitude first."""

from collections.abc import Iterator

import numpy as np

from planner.explain.warnings.caution import Caution
from planner.geo.city import city_summary
from planner.geo.cluster import Cluster
from planner.model import InputError, Plan, Point, Scenario, Site, Zone, resolve_fleet
from planner.modes import mode_of
from planner.modes.needs import named

_SWAP = "latitude and longitude look swapped. Correct them"


def stray_sites(scenario: Scenario) -> Iterator[Caution]:
    sites, on_plane = _planned_sites(scenario), scenario.coordinates == "plane"
    if not sites:
        return
    points = [site.point for site in sites]
    rest, city = Cluster.of(points, on_plane=on_plane), _city(scenario)
    # Where most sites are swapped, only the city tells which ones are right.
    home, others = rest, "the other sites"
    if city and not city.holds([rest.centre])[0] and city.holds([rest.centre[::-1]])[0]:
        home, others = city, "the city"
    km, fits_swapped = home.km(points), home.holds([point[::-1] for point in points])
    for index in np.flatnonzero(km > home.reach_km).tolist():
        site = sites[index]
        far = f"{named(site)} lies {km[index]:,.0f} km from {others}"
        if fits_swapped[index] and not on_plane:
            yield Caution("position", f"{far}: its {_SWAP}.", site.label, site=site.id)
        elif not _in_another_town(site, sites, on_plane):
            yield Caution("position", f"{far}. Check its position.", site.label, site=site.id)


def stranded_depots(scenario: Scenario, plan: Plan | None) -> Iterator[Caution]:
    """Told once here, since otherwise it shows only as a fault of every customer."""
    if _city(scenario) is None:
        return
    kinds = [kind for kind in resolve_fleet(scenario).types if kind.kind == "truck" and kind.count]
    in_use = {site.id: site for it in kinds for site in (it.depot, it.end)}
    activities = (it for vehicle in (plan.vehicles if plan else ()) for it in vehicle.activities)
    driven_to = {it.site for it in activities if it.type == "drive"}
    if not (depots := [site for site in in_use.values() if site.id not in driven_to]):
        return
    from planner.geo.ground import ground_for  # Loads numba.

    try:
        stranded = ground_for(scenario, depots).unreachable
    except InputError:  # Planning says that the city's file is damaged.
        return
    for index, why in stranded.items():
        depot = depots[index]
        yield Caution("position", f"No truck can use this depot: {why}", depot.label, site=depot.id)


def stray_zones(scenario: Scenario) -> Iterator[Caution]:
    sites, on_plane = _planned_sites(scenario), scenario.coordinates == "plane"
    if not sites or not scenario.zones:
        return
    rest = Cluster.of([site.point for site in sites], on_plane=on_plane)
    depots = [Cluster(it.point, rest.reach_km, on_plane) for it in scenario.sites_of("depot")]
    for zone in scenario.zones:
        km = _km_to(zone, rest)
        if km <= rest.reach_km or any(_km_to(zone, it) <= it.reach_km for it in depots):
            continue
        far = f"The no-fly zone {zone.label} lies {km:,.0f} km from the sites, and stops no flight"
        swapped = not on_plane and _km_to(zone, rest, swapped=True) <= rest.reach_km
        text = f"{far}: its {_SWAP}." if swapped else f"{far}. Check its position."
        yield Caution("position", text, zone.label, zone=zone.id)


def _planned_sites(scenario: Scenario) -> list[Site]:
    """Depots first: in doubt, theirs is the position to trust."""
    sites = scenario.sites_of(*mode_of(scenario).site_kinds)
    return sorted(sites, key=lambda site: site.kind != "depot")


def _city(scenario: Scenario) -> Cluster | None:
    if scenario.truck.travel != "roads" or not mode_of(scenario).has_truck:
        return None
    try:
        west, south, east, north = city_summary(scenario.truck.city or "").bounds
    except InputError:  # Planning says that the city is missing.
        return None
    return Cluster(((west + east) / 2, (south + north) / 2))


def _in_another_town(site: Site, sites: list[Site], on_plane: bool) -> bool:
    """A distant depot with work of its own is no mistake, and nor is that work."""
    mates = [it.point for it in sites if (it.kind == "depot") != (site.kind == "depot")]
    return bool(mates) and bool(Cluster(site.point, on_plane=on_plane).holds(mates).any())


def _km_to(zone: Zone, cluster: Cluster, *, swapped: bool = False) -> float:
    """To the rim of a circle, or to the box round a polygon."""
    corners = np.array(zone.polygon or [zone.point])[:, :: -1 if swapped else 1]
    first, second = np.clip(cluster.centre, corners.min(axis=0), corners.max(axis=0))
    nearest: Point = (first, second)
    return float(cluster.km([nearest])[0]) - (zone.radius_m or 0.0) / 1000
