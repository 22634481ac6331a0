"""From a scenario to arrays, with the geography from which a plan is written."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from planner.geo.airspace import Airspace
from planner.geo.flights import SHORTEST, FlightTable
from planner.geo.ground import Ground, ground_for
from planner.geo.projection import Floats, Projection
from planner.model import InputError, Problem, Scenario, Site
from planner.model.units import time_of_day
from planner.modes import battery
from planner.modes.fixed_route.arrays import EPSILON, Instance, Ints, Parcels, Rules, SortieCosts


@dataclass(frozen=True)
class Day:
    scenario: Scenario
    depot: Site
    stops: list[Site]
    customers: list[Site]
    customers_xy: Floats
    ground: Ground
    """Between the depot, which is site 0, and the stops."""
    airspace: Airspace
    instance: Instance
    servable: Ints
    """The customers that a drone can serve from some stop."""

    @cached_property
    def costs(self) -> SortieCosts:
        """With every last charge for free, and no timed zone: no plan beats these costs."""
        rules, charge_min = self.instance.rules, self.instance.rules.charge_min
        in_steps = rules.round_min > 0 and (charge_min / rules.round_min).is_integer()
        return SortieCosts(
            minutes=self.instance.sortie_min + charge_min,
            credit=np.full(len(self.stops), charge_min),
            drones=rules.drones,
            step=rules.round_min if in_steps else 0.0,
        )

    @property
    def servable_costs(self) -> SortieCosts:
        return self.costs._replace(minutes=self.costs.minutes[self.servable])

    @property
    def charges_outlast_drives(self) -> bool:
        return bool((self.instance.drive_min[1:-1] < self.instance.rules.charge_min).any())


def prepare(scenario: Scenario) -> Day:
    depot, stops = scenario.sites_of("depot")[0], scenario.sites_of("stop")
    customers, projection = scenario.sites_of("customer"), Projection.of(scenario)
    ground, airspace = ground_for(scenario, [depot, *stops]), Airspace(scenario, projection)
    drive_min = _drive_min(scenario, ground, [depot, *stops])
    customers_xy = projection.to_xy([site.point for site in customers])
    stops_xy = projection.to_xy([site.point for site in stops])
    flights, inbound = airspace.both_ways(customers_xy, stops_xy)
    rules, parcels = _rules(scenario, depot, drive_min.sum()), _parcels(scenario, customers)

    allowed = battery_needed(rules, parcels, inbound, flights) <= rules.usable + EPSILON
    allowed &= scenario.drone.can_fly_in(scenario.wind)
    allowed[:, [stop.no_launch or not rules.drones for stop in stops]] = False
    allowed[[not scenario.drone.can_lift(site.weight_kg) for site in customers]] = False
    allowed[parcels.weight_kg > rules.capacity_kg + EPSILON] = False
    sortie_min = np.where(allowed, _sortie_min(rules, parcels, inbound, flights), np.inf)
    allowed &= ~_needlessly_flightless(rules, flights, sortie_min)
    sortie_min[~allowed] = np.inf
    in_zone = (flights.origin_closure[:, None] > 0) | (flights.target_closure > 0)
    timed = allowed & (in_zone | (flights.first_option != SHORTEST))
    instance = Instance(
        rules, parcels, drive_min, flights, inbound, *map(np.ascontiguousarray, (sortie_min, timed))
    )
    servable = np.flatnonzero(allowed.any(axis=1))
    return Day(
        scenario, depot, stops, customers, customers_xy, ground, airspace, instance, servable
    )


def battery_needed(rules: Rules, parcels: Parcels, out: FlightTable, back: FlightTable) -> Floats:
    """[customer, stop]: the share of a full battery, by the shortest way."""
    out_m, back_m = (np.nan_to_num(it.length_m, posinf=0.0) for it in (out, back))
    flying = (parcels.per_flight + rules.per_flight)[:, None] * (out_m > 0)
    flying += parcels.per_m[:, None] * out_m + rules.per_m * back_m
    return np.where(np.isinf(out.length_m), np.inf, flying + parcels.serving[:, None])


def _needlessly_flightless(
    rules: Rules, flights: FlightTable, sortie_min: Floats
) -> NDArray[np.bool_]:
    """A stop at a customer's own door serves it only if no other stop can, within the shift."""
    flown = flights.length_m > 0
    in_time = np.isfinite(sortie_min) & (sortie_min <= rules.most_standing_min + EPSILON)
    needless: NDArray[np.bool_] = ~flown & (flown & in_time).any(axis=1, keepdims=True)
    return needless


def _sortie_min(rules: Rules, parcels: Parcels, out: FlightTable, back: FlightTable) -> Floats:
    mean_m = (out.length_m + back.length_m) / 2
    flight_min = rules.updown_min * (mean_m > 0) + mean_m / rules.metres_per_min
    minutes = rules.launch_min + 2 * flight_min + parcels.service_min[:, None] + rules.recover_min
    if rules.round_min:
        return rules.round_min * np.abs(np.ceil((minutes - EPSILON) / rules.round_min))
    return minutes


def _drive_min(scenario: Scenario, ground: Ground, route: list[Site]) -> Floats:
    if len(route) == 1:
        return np.zeros(1)
    if ground.unreachable:
        raise InputError(
            Problem(route[site].label, why) for site, why in ground.unreachable.items()
        )
    origins = np.arange(len(route))
    drive_min = np.array(ground.minutes[origins, np.roll(origins, -1)], dtype=np.float64)
    if cut := np.flatnonzero(np.isinf(drive_min)).tolist():
        cause = (
            "The matrix has no road here from {}. Give that leg, or reorder or remove stops."
            if scenario.truck.travel == "matrix"
            else "No street leads here from {}. Move it."
        )
        raise InputError(
            Problem(route[(leg + 1) % len(route)].label, cause.format(route[leg].label))
            for leg in cut
        )
    return drive_min


def _rules(scenario: Scenario, depot: Site, driving_min: float) -> Rules:
    drone, capacity_kg = scenario.drone, scenario.truck.capacity_kg
    opens, closes = depot.windows[0] if depot.windows else (0.0, math.inf)
    departure = max(float(opens), 0.0)
    if departure + driving_min > closes + EPSILON:
        raise InputError.at(
            depot.label,
            f"Its shift ends at {time_of_day(scenario, closes)}, but the drive alone lasts until "
            f"{time_of_day(scenario, departure + driving_min)}. "
            "Lengthen the shift, or remove stops.",
        )
    empty = battery.drain(drone)
    return Rules(
        drones=drone.count,
        metres_per_min=battery.metres_per_min(drone),
        updown_min=battery.updown_min(drone),
        launch_min=float(drone.launch_min),
        recover_min=float(drone.recover_min),
        charge_min=float(drone.battery.charge_min),
        round_min=float(drone.round_min) if drone.round_min > EPSILON else 0.0,
        departure=departure,
        most_standing_min=max(float(closes - departure - driving_min), 0.0),
        capacity_kg=math.inf if capacity_kg is None else float(capacity_kg),
        usable=battery.usable_share(drone),
        per_flight=empty.per_flight,
        per_m=empty.per_m,
        per_hover_min=empty.per_hover_min,
    )


def _parcels(scenario: Scenario, customers: list[Site]) -> Parcels:
    columns = np.zeros((len(Parcels._fields), len(customers)))
    for index, site in enumerate(customers):
        loaded = battery.drain(scenario.drone, site.weight_kg)
        service_min = battery.service_min(scenario.drone, site)
        serving = loaded.per_serve_min * service_min
        columns[:, index] = site.weight_kg, service_min, serving, loaded.per_flight, loaded.per_m
    return Parcels(*columns)
