"""Writes the `carrier` example: python -m data.make_carrier_example"""

from pathlib import Path
from typing import Any

import numpy as np

from data.make_truck_drone_example import DEPOT, LA_SERENA
from data.population import AIRPORT, draw_points
from planner.files.native import save
from planner.model import Scenario

Order = dict[str, Any]

SEED = 5
DOORS = 142
# How many doors are of each kind. The rest get one light parcel.
KINDS = {"bulky": 16, "cold": 12, "return": 8, "afternoon": 12, "urgent": 6, "shared": 8}
WITH_WINDOWS = 30
WINDOWS = [["09:00", "11:00"], ["10:00", "12:00"], ["11:00", "13:00"], ["13:00", "15:00"]]
# Two homes in Coquimbo, which a courier would take for a fee.
COQUIMBO, COURIER_FEE = (-71.36, -30.0, -71.32, -29.94), 4.0

TRUCK = {"travel": "roads", "city": "la-serena", "speed_kmh": 40, "stop_min": 2, "service_min": 1.5}
DRONE = {
    "count": 0,
    "speed_kmh": 60,
    "payload_kg": 3,
    "payload_l": 20,
    "parcels": 2,
    "launch_min": 1,
    "recover_min": 0.5,
    "service_min": 1,
    "takeoff_min": 0.5,
    "landing_min": 0.5,
    "clearance_m": 30,
    "min_flight_m": 300,
    "land_at_depot": True,
    "battery": {"model": "endurance", "minutes": 25, "reserve": 0.2, "charge_min": 1.5},
}
DRIVER = {
    "depot": DEPOT["id"],
    "shift": ["08:00", "17:00"],
    "max_duty_min": 480,
    "breaks": [{"window": ["12:00", "13:30"], "minutes": 30}],
    "reload_min": 10,
}
# The carrier gives most of its room to its drones, so it comes back to reload.
FLEET = [
    {
        "id": "cold-van",
        "count": 2,
        **DRIVER,
        "skills": ["cold"],
        "truck": {"capacity_kg": 900, "capacity_l": 5000},
        "rates": {"truck_per_day": 45, "truck_per_km": 0.55},
    },
    {
        "id": "carrier",
        "count": 1,
        **DRIVER,
        "truck": {"capacity_kg": 120, "capacity_l": 500},
        "drone": {"count": 2},
        "rates": {"truck_per_day": 35, "truck_per_km": 0.35},
    },
]


def parcel(rng: np.random.Generator, lightest_kg: float = 0.2, heaviest_kg: float = 2.6) -> Order:
    kg = rng.uniform(lightest_kg, heaviest_kg)
    return {"weight_kg": round(kg, 1), "volume_l": round(kg * rng.uniform(3, 8))}


def special(kind: str, rng: np.random.Generator) -> Order:
    match kind:
        case "bulky":
            return parcel(rng, 8, 35) | {"service_min": 4}
        case "cold":
            return parcel(rng, 2, 9) | {"needs": ["cold"]}
        case "return":
            return {"pickup_kg": round(rng.uniform(1, 12), 1)} | (
                {} if rng.random() < 0.5 else parcel(rng)
            )
        case "afternoon":
            return parcel(rng) | {"ready": "11:30", "notes": "Comes in with the late lorry"}
        case "urgent":
            return parcel(rng, 0.2, 1) | {"priority": 10, "windows": [["08:00", "09:30"]]}
    return parcel(rng)


def orders(rng: np.random.Generator) -> list[Order]:
    kinds = [kind for kind, count in KINDS.items() for _ in range(count)]
    kinds += ["window"] * WITH_WINDOWS + ["plain"] * (DOORS - len(kinds) - WITH_WINDOWS)
    found: list[Order] = []
    for kind, (lon, lat) in zip(
        rng.permutation(kinds), draw_points(DOORS, rng, LA_SERENA), strict=True
    ):
        order = {"lon": lon, "lat": lat, **special(kind, rng)}
        if kind == "window":
            order |= {"windows": [WINDOWS[rng.integers(len(WINDOWS))]], "late_min": 20}
        if kind == "shared":
            order["visit"] = f"door-{len(found) + 1}"
            found.append(order | parcel(rng))
        found.append(order)
    for lon, lat in draw_points(2, rng, COQUIMBO):
        found.append({"lon": lon, "lat": lat, **parcel(rng, 4, 8), "skip_cost": COURIER_FEE})
    return [{"id": f"c{k}", "kind": "customer", **order} for k, order in enumerate(found, 1)]


def scenario() -> Scenario:
    return Scenario.model_validate(
        {
            "name": "A carrier's day in La Serena",
            "mode": "truck_drone",
            "objective": "cost",
            "start": "08:00",
            "time_zone": "America/Santiago",
            "sites": [DEPOT, *orders(np.random.default_rng(SEED))],
            "zones": [AIRPORT],
            "truck": TRUCK,
            "drone": DRONE,
            "rates": {"late_per_min": 0.2},
            "fleet": FLEET,
        }
    )


if __name__ == "__main__":
    save(scenario(), Path(__file__).parent / "examples/carrier.json")
