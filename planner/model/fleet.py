"""Trucks, drones and batteries."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from planner.model import limits
from planner.model.fields import WHOLE, Amount, Duration, Id, Model, OptionalRule, Positive
from planner.model.wind import Wind

Travel = Literal["roads", "osrm", "manhattan", "euclidean", "matrix"]
BatteryModel = Literal["unlimited", "endurance", "power", "measured", "range"]
Speed = Annotated[float, Field(strict=True, ge=1e-3, le=1e6)]
# A null cell is no road.
_Row = Annotated[tuple[Duration | None, ...], Field(max_length=limits.SITES, fail_fast=True)]
_Matrix = Annotated[tuple[_Row, ...], Field(max_length=limits.SITES)]
_Parcels = Annotated[int, Field(strict=True, ge=1, le=limits.PARCELS), WHOLE]
_Heights = Annotated[tuple[Positive, ...], Field(max_length=limits.HEIGHTS)]

BATTERY_NEEDS: dict[str, tuple[str, ...]] = {
    "unlimited": (),
    "endurance": ("minutes",),
    "power": ("capacity_wh", "base_w"),
    "measured": ("capacity_wh", "hover_w", "loads"),
    "range": ("km",),
}
BATTERY_OPTIONS: dict[str, tuple[str, ...]] = {
    "power": ("w_per_kg", "hover_w"),
    "measured": ("serve_w",),
    "range": ("full_load_factor",),
}


class Load(Model):
    """A row of a `measured` battery's table."""

    kg: Amount
    cruise_w: Amount
    updown_wh: Amount = 0.0


class Battery(Model):
    model: BatteryModel = "unlimited"
    reserve: Annotated[float, Field(strict=True, ge=0, lt=1)] = 0.0
    charge_min: Duration = 0.0
    minutes: Positive | None = None
    capacity_wh: Positive | None = None
    base_w: Amount | None = None
    w_per_kg: Amount | None = None
    hover_w: Amount | None = None
    serve_w: Amount | None = None
    loads: Annotated[tuple[Load, ...], Field(min_length=1, max_length=1000)] | None = None
    km: Positive | None = None
    full_load_factor: Annotated[float, Field(strict=True, ge=1, le=1000)] | None = None

    @model_validator(mode="after")
    def _fields_fit_model(self) -> Self:
        needed = BATTERY_NEEDS[self.model]
        allowed = {"model", "reserve", "charge_min", *needed, *BATTERY_OPTIONS.get(self.model, ())}
        given = [name for name, value in self if value is not None]
        faults = [
            f'The "{self.model}" model needs "{name}". Add it.'
            for name in needed
            if name not in given
        ]
        faults += [
            f'The "{self.model}" model has no "{name}". Remove it, or change "model".'
            for name in given
            if name not in allowed
        ]
        if self.loads and len({row.kg for row in self.loads}) < len(self.loads):
            faults.append('Two rows of "loads" have the same "kg". Remove one.')
        if faults:
            raise ValueError(" ".join(faults))
        return self


class Truck(Model):
    count: Annotated[int, Field(strict=True, ge=1, le=limits.TRUCKS), WHOLE] = 1
    travel: Travel = "euclidean"
    city: Id | None = None
    speed_kmh: Speed | None = None
    service_min: Duration = 0.0
    capacity_kg: Amount | None = None
    halts_per_leg: Annotated[int, Field(strict=True, ge=0, le=3), WHOLE] = 0
    halt_min: Duration = 0.0
    revisit: bool = True
    matrix_min: _Matrix | None = None
    matrix_km: _Matrix | None = None
    capacity_l: Annotated[
        Amount | None, OptionalRule("the truck's volume", "Load space (litres)")
    ] = None
    stop_min: Annotated[
        Duration,
        OptionalRule(
            "the time to park",
            "Parking (min)",
            "Spent once at each place, however many parcels are delivered there.",
        ),
    ] = 0.0

    @model_validator(mode="before")
    @classmethod
    def _travel_follows_its_data(cls, data: Any) -> Any:
        if isinstance(data, dict) and "travel" not in data:
            if data.get("matrix_min") is not None:
                return {**data, "travel": "matrix"}
            if data.get("city") is not None:
                return {**data, "travel": "roads"}
        return data


class Drone(Model):
    count: Annotated[int, Field(strict=True, ge=0, le=limits.DRONES), WHOLE] = 1
    speed_kmh: Speed | None = None
    payload_kg: Amount | None = None
    launch_min: Duration = 0.0
    recover_min: Duration = 0.0
    service_min: Duration = 0.0
    takeoff_min: Duration = 0.0
    landing_min: Duration = 0.0
    same_stop: bool = True
    clearance_m: Annotated[float, Field(strict=True, ge=0, le=100_000)] = 0.0
    round_min: Duration = 0.0
    battery: Battery = Battery()
    payload_l: Annotated[Amount | None, OptionalRule("the drone's volume", "Room (litres)")] = None
    parcels: Annotated[_Parcels, OptionalRule("several parcels on a sortie")] = 1
    land_at_depot: Annotated[bool, OptionalRule("waiting on the ground at the depot")] = False
    min_flight_m: Annotated[
        Amount,
        OptionalRule(
            "the shortest flight",
            "Shortest flight (m)",
            "No drone is launched or recovered nearer than this to its customer.",
        ),
    ] = 0.0
    size_m: Positive | None = None
    top_speed_kmh: Speed | None = None
    heights_m: _Heights | None = None
    separation_m: Annotated[float, Field(strict=True, ge=0, le=100_000)] | None = None
    max_wind_kmh: Amount | None = None

    def can_fly_in(self, wind: Wind | None) -> bool:
        if wind is None:
            return True
        too_strong = self.max_wind_kmh is not None and wind.speed_kmh > self.max_wind_kmh
        return not too_strong and (self.speed_kmh is None or wind.speed_kmh < self.speed_kmh)

    def can_lift(self, weight_kg: float) -> bool:
        return self.payload_kg is None or weight_kg <= self.payload_kg
