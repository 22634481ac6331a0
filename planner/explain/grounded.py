"""Why a parcel goes by truck."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from planner.explain.words import vehicle_name
from planner.geo.projection import Projection
from planner.model import (
    Activity,
    Drone,
    Fleet,
    InputError,
    Scenario,
    Site,
    Vehicle,
    VehicleType,
    resolve_fleet,
)
from planner.model.margin import with_longer_services
from planner.model.plural import counted
from planner.model.units import distance, duration, spans, volume, weight
from planner.modes.battery import drain, metres_per_min, service_min, updown_min, usable_share
from planner.modes.orders import pin_allows, skills, visit_of

if TYPE_CHECKING:
    from planner.geo.airspace import Airspace


class RoundTrip(NamedTuple):
    launch: Site
    out_km: float
    minutes: float
    battery: float


class Prospect(NamedTuple):
    """What one kind of drone could do for a customer."""

    kind: VehicleType
    bars: list[str]
    shortest: RoundTrip | None

    @property
    def in_range(self) -> bool:
        return self.shortest is not None and self.shortest.battery <= usable_share(self.kind.drone)


def why_not_flown(
    scenario: Scenario, truck: Vehicle, serve: Activity, customer: Site
) -> Iterator[str]:
    """Every bar to a flight, or else what the truck's visit and a flight would each take."""
    scenario = with_longer_services(scenario)
    customer = next(site for site in scenario.sites if site.id == customer.id)
    fleet = resolve_fleet(scenario)
    own = fleet.type_of(truck)
    # Without groups, every depot has the same drones.
    kinds = {it.group: it for it in (*fleet.types, own) if it.drones}
    if not kinds:
        yield "It isn't flown: there are no drones."
        return
    best = min(
        (_prospect(scenario, fleet, kind, customer, serve) for kind in kinds.values()),
        key=lambda it: (len(it.bars), not it.in_range, it.shortest is None, it.kind is not own),
    )
    if best.kind is not own and not own.drones:
        yield f"{vehicle_name(scenario, truck.id)} has no drones."
    whose = f"drones of {vehicle_name(scenario, best.kind.group or '')}"
    even = f", not even by the {whose}" if len(kinds) > 1 else ""
    if best.bars:
        yield f"It isn't flown{even}: {', and '.join(best.bars)}."
    elif best.shortest is None:
        yield f"It isn't flown{even}: {_no_way(scenario, best.kind)}."
    elif not best.in_range:
        yield from _out_of_range(best.kind, best.shortest, even)
    else:
        subject = "A drone is" if best.kind is own else f"The {whose} are"
        better = "cheaper" if scenario.objective == "cost" else "faster"
        yield (
            f"{subject} allowed to take it, but that was no {better} in any plan that the search "
            "found. Set it to go by drone to see what that costs."
        )
        yield _prices(scenario, own, truck, serve, customer, best.kind, best.shortest)


def airspace_of(scenario: Scenario, drone: Drone) -> "Airspace":
    from planner.geo.airspace import Airspace  # Loads numba, which most sentences don't need.

    return Airspace(scenario, Projection.of(scenario), drone)


def _prospect(
    scenario: Scenario, fleet: Fleet, kind: VehicleType, customer: Site, serve: Activity
) -> Prospect:
    airspace, visit = airspace_of(scenario, kind.drone), visit_of(scenario, customer)
    bars = [*_order_bars(scenario, fleet, kind, customer, visit), *_load_bars(kind.drone, visit)]
    if scenario.wind and not kind.drone.can_fly_in(scenario.wind):
        bars.append(f"a wind of {scenario.wind.speed_kmh:g} km/h keeps the drones on the ground")
    for zone in airspace.zones_at(customer.point):
        if zone.active is None:
            bars.append(f"it lies inside the no-fly zone {zone.label}")
        elif closed := [span for span in zone.active if span[0] <= serve.start < span[1]]:
            hours = spans(scenario, closed)
            bars.append(f"it lies inside the no-fly zone {zone.label}, closed {hours}")
    return Prospect(kind, bars, None if bars else _shortest(scenario, airspace, kind, customer))


def _order_bars(
    scenario: Scenario, fleet: Fleet, kind: VehicleType, customer: Site, visit: list[Site]
) -> Iterator[str]:
    for site in visit:
        it = "it" if site is customer else f"{site.label}, of the same visit,"
        if site.serve_by == "truck":
            yield f"{it} is set to go by truck"
        if site.pickup_kg:
            yield f"{it} has a pickup, which only a truck collects"
        if not pin_allows(fleet, site, kind):
            yield f"{it} is pinned to {vehicle_name(scenario, site.truck or '')}"
        if lacking := [skill for skill in site.needs if skill not in kind.skills]:
            yield f"{it} needs {skills(lacking)}, which the drones lack"


def _load_bars(drone: Drone, visit: list[Site]) -> Iterator[str]:
    it = "it" if len(visit) == 1 else "its visit"
    kg, litres = sum(site.weight_kg for site in visit), sum(site.volume_l for site in visit)
    if len(visit) > drone.parcels:
        yield f"its visit has {counted(len(visit), 'parcel')}, and a sortie takes {drone.parcels}"
    if drone.payload_kg is not None and kg > drone.payload_kg:
        yield (
            f"at {weight(kg, beside=drone.payload_kg)} {it} is too heavy for a drone, "
            f"which lifts {weight(drone.payload_kg, beside=kg)}"
        )
    if drone.payload_l is not None and litres > drone.payload_l:
        yield (
            f"at {volume(litres, beside=drone.payload_l)} {it} is too bulky for a drone, "
            f"which holds {volume(drone.payload_l, beside=litres)}"
        )


def _shortest(
    scenario: Scenario, airspace: "Airspace", kind: VehicleType, customer: Site
) -> RoundTrip | None:
    """Between the nearest other places where it may start and land, with no hovering."""
    drone, projection = kind.drone, airspace.projection
    places = (
        scenario.sites_of("depot", "customer", "stop") if kind.kind == "truck" else [kind.depot]
    )
    halts = [site for site in places if not site.no_launch and site.id != customer.id]
    if not halts:
        return None
    homeward, outward, ground = airspace.with_ground_lengths(
        projection.to_xy([customer.point]), projection.to_xy([site.point for site in halts])
    )
    lengths_m = ground.length_m[0]
    far_enough = np.isfinite(lengths_m) & (lengths_m > 0) & (lengths_m >= drone.min_flight_m)
    outs, backs = (
        [index for index in np.argsort(it.length_m[0]) if far_enough[index]][:2]
        for it in (outward, homeward)
    )
    if not outs:
        return None
    trips = [(out, back) for out in outs for back in backs if drone.same_stop or out != back]
    launch, landing = min(
        trips or [(outs[0], backs[0])],
        key=lambda it: outward.length_m[0, it[0]] + homeward.length_m[0, it[1]],
    )
    out_m, back_m = outward.length_m[0, launch], homeward.length_m[0, landing]
    serving_min = service_min(drone, customer)
    loaded, empty = drain(drone, customer.weight_kg), drain(drone)
    return RoundTrip(
        halts[launch],
        lengths_m[launch] / 1000,
        (out_m + back_m) / metres_per_min(drone) + 2 * updown_min(drone) + serving_min,
        loaded.flight(out_m) + loaded.per_serve_min * serving_min + empty.flight(back_m),
    )


def _no_way(scenario: Scenario, kind: VehicleType) -> str:
    start = "where the truck can stop" if kind.kind == "truck" else kind.depot.label
    if shortest_m := kind.drone.min_flight_m:
        return f"no flight of {distance(shortest_m / 1000)} or more leads to it from {start}"
    if any(zone.active is None for zone in scenario.zones):
        return f"no-fly zones leave no way to it from {start}"
    return "there is no other place to launch from"


def _out_of_range(kind: VehicleType, shortest: RoundTrip, even: str) -> Iterator[str]:
    yield (
        f"It isn't flown{even}: it is out of range. Even from {shortest.launch.label}, "
        f"{distance(shortest.out_km)} away, the round trip takes {shortest.battery:.0%} of a "
        f"battery, and {usable_share(kind.drone):.0%} may be used."
    )
    if kind.kind == "truck" and kind.truck.halts_per_leg:
        yield "A halt on the road may lie nearer, but the search found none that pays."


def _prices(
    scenario: Scenario,
    own: VehicleType,
    truck: Vehicle,
    serve: Activity,
    customer: Site,
    flying: VehicleType,
    shortest: RoundTrip,
) -> str:
    flight = f"The shortest flight out and back takes {duration(shortest.minutes)}"
    handling_min = flying.drone.launch_min + flying.drone.recover_min
    if handling_min and flying.kind == "truck":
        flight += f", plus {duration(handling_min)} of the driver's time"
    there = [each for each in truck.activities if each.path[-1] == serve.path[-1]]
    if any(each.type in ("launch", "recover") for each in there):
        return f"{flight}; the truck stops here anyway, to launch or recover a drone."
    if any(each.type == "serve" and each.job != customer.id for each in there):
        return f"{flight}; the truck stops here anyway, for another customer."
    if (detour_min := _detour_min(scenario, own, truck, serve, customer)) is None:
        return f"{flight}."
    added_min = detour_min + own.truck.stop_min + serve.minutes
    return f"{flight}; the truck's visit adds {duration(added_min)} to its round."


def _detour_min(
    scenario: Scenario, kind: VehicleType, truck: Vehicle, serve: Activity, customer: Site
) -> float | None:
    from planner.geo.ground import ground_for

    index, sites = truck.activities.index(serve), {site.id: site for site in scenario.sites}
    start, end = (
        next((sites[it.site] for it in side if it.site and it.site != customer.id), depot)
        for side, depot in (
            (truck.activities[index::-1], kind.depot),
            (truck.activities[index:], kind.end),
        )
    )
    try:
        minutes = ground_for(scenario, [start, customer, end], kind.truck.speed_kmh).minutes
    except InputError:  # The routing server is down: the rest of the answer still holds.
        return None
    if np.isinf(minutes[0, 2]):  # The only road leads past this customer.
        return None
    return max(float(minutes[0, 1] + minutes[1, 2] - minutes[0, 2]), 0.0)
