"""Why a parcel goes by truck."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from planner.explain.words import distance, duration, spans
from planner.geo.projection import Projection
from planner.model import Activity, InputError, Scenario, Site, Vehicle
from planner.modes.battery import drain, metres_per_min, service_min, updown_min, usable_share

if TYPE_CHECKING:
    from planner.geo.airspace import Airspace


class Sortie(NamedTuple):
    launch: Site
    out_km: float
    minutes: float
    battery: float


def why_not_flown(
    scenario: Scenario, truck: Vehicle, serve: Activity, customer: Site
) -> Iterator[str]:
    """Every bar to a flight, or else what the truck's visit and a flight would each take."""
    if not scenario.drone.count:
        yield "It isn't flown: there are no drones."
        return
    airspace = airspace_of(scenario)
    if bars := list(_bars(scenario, airspace, customer, serve)):
        yield f"It isn't flown: {', and '.join(bars)}."
        return
    sortie = _shortest_sortie(scenario, airspace, customer)
    if sortie is None:
        yield "It isn't flown: no-fly zones leave no way to it from where the truck can stop."
    elif sortie.battery > usable_share(scenario.drone):
        yield from _out_of_range(scenario, sortie)
    else:
        yield (
            "A drone is allowed to take it, but that was no faster in any plan that the search "
            "found. Set it to go by drone to see what that costs."
        )
        yield _prices(scenario, truck, serve, customer, sortie)


def airspace_of(scenario: Scenario) -> "Airspace":
    from planner.geo.airspace import Airspace  # Loads numba, which most sentences don't need.

    return Airspace(scenario, Projection.of(scenario))


def _bars(
    scenario: Scenario, airspace: "Airspace", customer: Site, serve: Activity
) -> Iterator[str]:
    drone = scenario.drone
    if customer.serve_by == "truck":
        yield "it is set to go by truck"
    if not drone.can_lift(customer.weight_kg):
        yield (
            f"at {customer.weight_kg:g} kg it is too heavy for a drone, "
            f"which lifts {drone.payload_kg:g} kg"
        )
    for zone in airspace.zones_at(customer.point):
        if zone.active is None:
            yield f"it lies inside the no-fly zone {zone.label}"
        elif closed := [span for span in zone.active if span[0] <= serve.start < span[1]]:
            yield f"it lies inside the no-fly zone {zone.label}, closed {spans(scenario, closed)}"


def _shortest_sortie(scenario: Scenario, airspace: "Airspace", customer: Site) -> Sortie | None:
    """Between the nearest other places where the truck may halt, with no hovering."""
    drone, projection = scenario.drone, airspace.projection
    halts = [
        site
        for site in scenario.sites_of("depot", "customer", "stop")
        if not site.no_launch and site.id != customer.id
    ]
    table = airspace.table(
        projection.to_xy([customer.point]), projection.to_xy([site.point for site in halts])
    )
    lengths_m = table.length_m[0]
    nearest = [index for index in np.argsort(lengths_m)[:2] if np.isfinite(lengths_m[index])]
    if not nearest:
        return None
    out_m, back_m = lengths_m[nearest[0]], lengths_m[nearest[0 if drone.same_stop else -1]]
    serving_min = service_min(drone, customer)
    loaded, empty = drain(drone, customer.weight_kg), drain(drone)
    return Sortie(
        halts[nearest[0]],
        out_m / 1000,
        (out_m + back_m) / metres_per_min(drone) + 2 * updown_min(drone) + serving_min,
        loaded.flight(out_m) + loaded.per_serve_min * serving_min + empty.flight(back_m),
    )


def _out_of_range(scenario: Scenario, sortie: Sortie) -> Iterator[str]:
    yield (
        f"It isn't flown: it is out of range. Even from {sortie.launch.label}, "
        f"{distance(sortie.out_km)} away, the round trip takes {sortie.battery:.0%} of a battery, "
        f"and {usable_share(scenario.drone):.0%} may be used."
    )
    if scenario.truck.halts_per_leg:
        yield "A halt on the road may lie nearer, but the search found none that pays."


def _prices(
    scenario: Scenario, truck: Vehicle, serve: Activity, customer: Site, sortie: Sortie
) -> str:
    drone = scenario.drone
    flight = f"The shortest flight out and back takes {duration(sortie.minutes)}"
    if handling_min := drone.launch_min + drone.recover_min:
        flight += f", plus {duration(handling_min)} of the driver's time"
    handovers = [each for each in truck.activities if each.type in ("launch", "recover")]
    if any(each.site == customer.id for each in handovers):
        return f"{flight}; the truck stops here anyway, to launch or recover a drone."
    if (detour_min := _detour_min(scenario, truck, serve, customer)) is None:
        return f"{flight}."
    return f"{flight}; the truck's visit adds {duration(detour_min + serve.minutes)} to its round."


def _detour_min(
    scenario: Scenario, truck: Vehicle, serve: Activity, customer: Site
) -> float | None:
    from planner.geo.ground import ground_for

    index = truck.activities.index(serve)
    before, after = (
        next((each.site for each in side if each.site not in (None, customer.id)), truck.depot)
        for side in (truck.activities[index::-1], truck.activities[index:])
    )
    sites = {site.id: site for site in scenario.sites}
    start, end = (sites[site or truck.depot] for site in (before, after))
    try:
        minutes = ground_for(scenario, [start, customer, end]).minutes
    except InputError:  # The routing server is down: the rest of the answer still holds.
        return None
    return max(float(minutes[0, 1] + minutes[1, 2] - minutes[0, 2]), 0.0)
