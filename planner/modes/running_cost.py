"""What a plan costs to run: the figure that is reported, and that `cost` minimises."""

from dataclasses import dataclass

from planner.model import Plan, Scenario, Vehicle, VehicleType, resolve_fleet
from planner.modes.battery_use import BatteryUse
from planner.modes.odometer import Odometer

PART_LABELS = {
    "driving": "Driving",
    "drivers": "Drivers",
    "trucks": "Trucks, per day",
    "flying": "Flying",
    "electricity": "Electricity",
    "drones": "Drones, per day",
    "lateness": "Lateness",
    "skipped": "Skipped orders",
}


@dataclass(frozen=True, kw_only=True)
class Cost:
    """Money, by what it is spent on."""

    driving: float = 0.0
    drivers: float = 0.0
    trucks: float = 0.0
    flying: float = 0.0
    electricity: float = 0.0
    drones: float = 0.0
    lateness: float = 0.0
    skipped: float = 0.0

    @property
    def parts(self) -> dict[str, float]:
        """By their labels for people."""
        return {label: getattr(self, name) for name, label in PART_LABELS.items()}

    @property
    def total(self) -> float:
        return sum(self.parts.values())


@dataclass(frozen=True, kw_only=True)
class VehicleCost(Cost):
    """Of one truck without its drones, or of one drone."""

    km: float
    kwh: float
    co2_kg: float


@dataclass(frozen=True, kw_only=True)
class RunningCost(Cost):
    by_vehicle: dict[str, VehicleCost]
    """Skipped orders, and idle drones that the plan doesn't list, are only in the sums."""


def running_cost(scenario: Scenario, plan: Plan) -> RunningCost:
    """Each vehicle at its group's rates. The plan's own `objective` is not read."""
    scenario = plan.fleet_of(scenario)
    fleet, pricing = resolve_fleet(scenario), _Pricing(scenario)
    by_vehicle = {it.id: pricing.of(it, fleet.type_of(it)) for it in plan.vehicles}
    sums = {name: sum(getattr(it, name) for it in by_vehicle.values()) for name in PART_LABELS}
    sums["drones"] = sum(kind.drones * kind.rates.drone_per_day for kind in fleet.types)
    if scenario.has_trucks and scenario.objective == "cost":
        left_out = {entry.job for entry in plan.unserved}
        sums["skipped"] = sum(it.skip_cost or 0.0 for it in scenario.sites if it.id in left_out)
    return RunningCost(**{name: float(it) for name, it in sums.items()}, by_vehicle=by_vehicle)


def vehicle_duty_min(vehicle: Vehicle) -> float:
    """From its first activity to the end of its last."""
    return vehicle.activities[-1].end - vehicle.activities[0].start if vehicle.activities else 0.0


class _Pricing:
    def __init__(self, scenario: Scenario) -> None:
        self._odometer, self._battery_use = Odometer(scenario), BatteryUse(scenario)
        customers = scenario.sites if scenario.has_trucks else ()
        self._may_be_late = {site.id: site for site in customers if site.late_min}

    def of(self, vehicle: Vehicle, kind: VehicleType) -> VehicleCost:
        rates, lengths = kind.rates, self._odometer.km(vehicle)
        km, lateness = sum(lengths), rates.late_per_min * self._late_min(vehicle)
        if vehicle.kind == "truck":
            works = any(it.type not in ("wait", "delay") for it in vehicle.activities)
            return VehicleCost(
                driving=rates.truck_per_km * km,
                drivers=rates.driver_per_hour * vehicle_duty_min(vehicle) / 60,
                trucks=rates.truck_per_day if works else 0.0,
                lateness=lateness,
                km=km,
                kwh=rates.truck_kwh_per_km * km,
                co2_kg=rates.truck_co2_kg_per_km * km,
            )
        if (capacity_wh := kind.drone.battery.capacity_wh) is None:
            kwh = rates.drone_kwh_per_km * km
        else:
            uses = self._battery_use.of(vehicle, kind.drone, lengths)
            kwh = sum(use.share for use in uses) * capacity_wh / 1000
        return VehicleCost(
            flying=rates.drone_per_km * km,
            electricity=rates.drone_per_kwh * kwh,
            drones=rates.drone_per_day,
            lateness=lateness,
            km=km,
            kwh=kwh,
            co2_kg=rates.co2_kg_per_kwh * kwh,
        )

    def _late_min(self, vehicle: Vehicle) -> float:
        return sum(
            self._may_be_late[activity.job].lateness(activity.start)
            for activity in vehicle.activities
            if activity.type == "serve" and activity.job in self._may_be_late
        )
