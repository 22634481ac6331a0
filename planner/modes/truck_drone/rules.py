"""The rules and prices of one type of vehicle, as plain numbers."""

import math

from planner.geo.flights import FlightTable
from planner.model import Drone, VehicleType, Wind
from planner.model.optional_rules import rules_given
from planner.modes import battery
from planner.modes.truck_drone.job_table import JobTable
from planner.modes.truck_drone.tables import NONE, Prices, Rules

# These hold although a stretch of a route is folded into a block that keeps only its times.
_FOLDABLE = {"capacity_l", "stop_min", "payload_l", "land_at_depot", "min_flight_m"}


def rules_of(
    kind: VehicleType,
    sites: int,
    table: JobTable,
    flights: FlightTable,
    by_cost: bool,
    wind: Wind | None,
) -> Rules:
    truck, drone, jobs = kind.truck, kind.drone, table.jobs
    stationary, empty = kind.kind == "drone", battery.drain(drone)
    timed_zones = len(flights.closed_from) > 0 and drone.count > 0
    may_be_late = bool((table.window_due < table.windows[:, 1]).any())
    comes_late = bool((jobs["ready"] > 0).any())
    has_locks = bool((jobs["lock"] != NONE).any())
    has_trips = kind.reload_min is not None or comes_late or bool(jobs["pickup_kg"].any())
    return Rules(
        drones=drone.count,
        parcels=drone.parcels,
        sites=sites,
        halts_per_leg=0,
        halt_min=float(truck.halt_min),
        stop_min=float(truck.stop_min),
        reload_min=float(kind.reload_min or 0.0),
        capacity_kg=math.inf if stationary else _limit(truck.capacity_kg),
        capacity_l=math.inf if stationary else _limit(truck.capacity_l),
        parcels_per_kg=len(jobs) / float((jobs["weight_kg"] + jobs["pickup_kg"]).sum() or 1.0),
        parcels_per_l=len(jobs) / float(jobs["volume_l"].sum() or 1.0),
        payload_kg=_limit(drone.payload_kg),
        payload_l=_limit(drone.payload_l),
        min_flight_m=drone.min_flight_m / (1 - wind_share(drone, wind)),
        drone_m_per_min=battery.metres_per_min(drone),
        updown_min=battery.updown_min(drone),
        launch_min=float(drone.launch_min),
        recover_min=float(drone.recover_min),
        charge_min=float(drone.battery.charge_min),
        usable=battery.usable_share(drone),
        per_flight=empty.per_flight,
        per_m=empty.per_m,
        per_hover_min=empty.per_hover_min,
        revisit=truck.revisit or stationary,
        same_stop=drone.same_stop or stationary,
        land_at_depot=drone.land_at_depot,
        stationary=stationary,
        may_reload=kind.reload_min is not None,
        timed_zones=timed_zones,
        several_windows=bool((jobs["window_count"] > 1).any()),
        by_the_clock=len(table.windows) > 0 or timed_zones or comes_late or bool(kind.breaks),
        has_trips=has_trips or has_locks,
        has_visits=bool((jobs["visit_size"] > 1).any()),
        has_locks=has_locks,
        may_be_late=may_be_late,
        punctual=may_be_late and (not by_cost or kind.rates.late_per_min > 0),
        foldable=_FOLDABLE.issuperset([*rules_given(truck), *rules_given(drone)]),
    )


def wind_share(drone: Drone, wind: Wind | None) -> float:
    """Of the airspeed. A flight covers between 1 - this and 1 + this times its air length."""
    if wind is None or drone.speed_kmh is None or not drone.can_fly_in(wind):
        return 0.0
    return wind.speed_kmh / drone.speed_kmh


def prices_of(kind: VehicleType, by_cost: bool) -> Prices:
    if not by_cost:
        return Prices(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    rates, capacity_wh, has_driver = (
        kind.rates,
        kind.drone.battery.capacity_wh,
        kind.kind == "truck",
    )
    kwh_per_km = rates.drone_kwh_per_km if capacity_wh is None else 0.0
    return Prices(
        per_day=float(rates.truck_per_day * has_driver),
        per_duty_min=rates.driver_per_hour * has_driver / 60,
        per_driven_m=rates.truck_per_km * has_driver / 1000,
        per_flown_m=(rates.drone_per_km + rates.drone_per_kwh * kwh_per_km) / 1000,
        per_battery=rates.drone_per_kwh * (capacity_wh or 0.0) / 1000,
        per_late_min=float(rates.late_per_min),
    )


def _limit(value: float | None) -> float:
    return math.inf if value is None else float(value)
