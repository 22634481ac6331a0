"""Writes the `clinics` example: python -m data.make_clinics_example

The clinics, the laboratories and the pharmacy are invented.
"""

import math
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import numpy as np

from data.make_fixed_route_example import homes_clear_of_the_airport
from data.make_truck_drone_example import STADIUM
from data.population import AIRPORT
from planner.files.native import save
from planner.model import Scenario
from planner.model.clock import format_clock

SEED = 3
CLINICS, URGENT_SAMPLES, MEDICINES = 14, 8, 6
APART_DEGREES = 0.009
START_MIN, ROUNDS_MIN = 8 * 60, (30, 150)
PLACES: list[dict[str, Any]] = [
    {"id": "pharmacy", "kind": "depot", "name": "Pharmacy", "lon": -71.2445, "lat": -29.8935},
    {"id": "base", "kind": "depot", "name": "South base", "lon": -71.2555, "lat": -29.9385},
    {"id": "lab-north", "kind": "rooftop", "name": "North lab", "lon": -71.2405, "lat": -29.9015},
    {"id": "lab-south", "kind": "rooftop", "name": "South lab", "lon": -71.2485, "lat": -29.9295},
]
DRONE = {
    "speed_kmh": 60,
    "payload_kg": 2,
    "service_min": 2,
    "takeoff_min": 0.5,
    "landing_min": 0.5,
    "clearance_m": 30,
    "battery": {"model": "endurance", "minutes": 20, "reserve": 0.2, "charge_min": 1},
}
FLEET = [
    {"id": "north", "kind": "drone", "depot": "pharmacy", "count": 2, "drone": {"payload_kg": 4}},
    {"id": "south", "kind": "drone", "depot": "base", "count": 1, "shift": ["08:30", "13:00"]},
]


def _times(ready: int, minutes: int) -> dict[str, str]:
    return {
        "ready": format_clock(START_MIN + ready),
        "due": format_clock(START_MIN + ready + minutes),
    }


def jobs(clinics: list[dict[str, Any]], rng: np.random.Generator) -> list[dict[str, Any]]:
    """Two rounds of routine samples to the nearer lab, urgent ones to the North lab, medicines."""
    entries = []
    for number, opens in enumerate(ROUNDS_MIN, 1):
        for clinic in clinics:
            lab = min(PLACES[2:], key=lambda it: abs(it["lat"] - clinic["lat"]))
            entries.append(
                {"id": f"samples-{clinic['id'][-1]}{number}", "from": clinic["id"], "to": lab["id"]}
                | {"name": f"Samples {clinic['name'][-1]}{number}", "weight_kg": 1.5}
                | _times(opens + 5 * int(rng.integers(6)), 75)
                | {"late_min": 30}
            )
    for number, ready in enumerate(np.sort(rng.integers(2, 44, URGENT_SAMPLES)).tolist(), 1):
        entries.append(
            {"id": f"urgent-{number}", "name": f"Urgent {number}", "weight_kg": 0.3}
            | {"from": clinics[rng.integers(CLINICS)]["id"], "to": "lab-north", "priority": 10}
            | _times(5 * ready, 20)
            | {"late_min": 10}
        )
    for number, index in enumerate(rng.permutation(CLINICS)[:MEDICINES].tolist()):
        clinic = clinics[index]
        entries.append(
            {"id": f"medicine-{clinic['id'][-1]}", "name": f"Medicine {clinic['name'][-1]}"}
            | {"from": "pharmacy", "to": clinic["id"], "weight_kg": 1 + number / 2, "priority": 5}
            | _times(30 * (number // 2) ** 2, 45)
        )
    return entries


def scenario() -> Scenario:
    rng = np.random.default_rng(SEED)
    points = [(place["lon"], place["lat"]) for place in PLACES]
    for home in homes_clear_of_the_airport(40 * CLINICS, rng).tolist():
        if all(math.dist(home, point) > APART_DEGREES for point in points):
            points.append(home)
    points = points[len(PLACES) :][:CLINICS]
    clinics = [
        {"id": f"clinic-{letter.lower()}", "kind": "rooftop", "name": f"Clinic {letter}"}
        | {"lon": lon, "lat": lat}
        for letter, (lon, lat) in zip(ascii_uppercase, points, strict=False)
    ]
    return Scenario.model_validate(
        {
            "name": "Clinics and two labs in La Serena",
            "mode": "rooftop",
            "start": format_clock(START_MIN),
            "time_zone": "America/Santiago",
            "sites": [*PLACES, *clinics],
            "jobs": jobs(clinics, rng),
            "zones": [AIRPORT, STADIUM],
            "drone": DRONE,
            "fleet": FLEET,
        }
    )


if __name__ == "__main__":
    save(scenario(), Path(__file__).parent / "examples/clinics.json")
