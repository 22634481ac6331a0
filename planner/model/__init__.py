"""The scenario and plan files as models. This package knows nothing of the rest."""

from planner.model.dispatch import Delay, Lock
from planner.model.errors import InputError, Problem
from planner.model.fleet import Battery, Drone, Truck
from planner.model.groups import Break, Group
from planner.model.places import Job, Point, Site, SiteKind, Zone
from planner.model.plan import Activity, Plan, Unserved, Vehicle
from planner.model.rates import Rates
from planner.model.scenario import Scenario
from planner.model.vehicles import Fleet, FleetVehicle, VehicleType, resolve_fleet
from planner.model.wind import Wind

__all__ = [
    "Activity",
    "Battery",
    "Break",
    "Delay",
    "Drone",
    "Fleet",
    "FleetVehicle",
    "Group",
    "InputError",
    "Job",
    "Lock",
    "Plan",
    "Point",
    "Problem",
    "Rates",
    "Scenario",
    "Site",
    "SiteKind",
    "Truck",
    "Unserved",
    "Vehicle",
    "VehicleType",
    "Wind",
    "Zone",
    "resolve_fleet",
]
