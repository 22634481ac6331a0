"""Reads the public sets of drones at least cost, and of drones that fly from the depot."""

from pathlib import Path
from typing import Any

import numpy as np

from planner import Scenario

FREE = dict.fromkeys(
    ("truck_per_km", "driver_per_hour", "drone_per_km", "drone_per_kwh", "drone_per_day"), 0
)
KM_PER_MILE = 1.609344
_SACRAMENTO_PER_KM = 1.13 * 1.61 * 0.07 / KM_PER_MILE
_SACRAMENTO_TRUCKS = 20


def read_sacramento(path: Path) -> Scenario:
    """Their sorties of 30 minutes include a minute each to launch and to recover."""
    rows = np.loadtxt(path, skiprows=2) * (KM_PER_MILE, KM_PER_MILE, 1)
    sites = _sites([(0.0, 0.0, 0.0), *rows.tolist()])
    sites[0]["windows"] = [[0, 480]]
    return Scenario.model_validate(
        {
            "coordinates": "plane",
            "objective": "cost",
            "sites": sites,
            "truck": {
                "count": _SACRAMENTO_TRUCKS,
                "speed_kmh": 35 * KM_PER_MILE,
                "service_min": 2,
                "capacity_kg": 1300,
                "revisit": False,
            },
            "drone": {
                "speed_kmh": 50 * KM_PER_MILE,
                "payload_kg": 5,
                **dict.fromkeys(("launch_min", "recover_min", "service_min"), 1),
                "same_stop": False,
                "land_at_depot": True,
                "battery": {"model": "endurance", "minutes": 28},
            },
            "rates": FREE
            | {"truck_per_km": _SACRAMENTO_PER_KM, "drone_per_km": _SACRAMENTO_PER_KM / 10},
        }
    )


def read_pdsvrp(path: Path) -> Scenario:
    header, rows = _parallel_drones(path)
    trucks = {"count": header["NUM TRUCKS"], "shift": [0, 60 * header["TRUCK TIME LIMIT"]]}
    drones = {"count": header["NUM DRONES"], "shift": [0, 60 * header["DRONE TIME LIMIT"]]}
    return _beside_trucks(
        _sites(rows),
        trucks
        | {"truck": {"speed_kmh": header["TRUCK SPEED"], "capacity_kg": header["TRUCK CAP"]}},
        drones
        | {
            "drone": {
                "speed_kmh": header["DRONE SPEED"],
                "payload_kg": header["DRONE CAP"],
                "battery": {"model": "endurance", "minutes": 60 * header["DRONE ENDURANCE"]},
            }
        },
        objective="cost",
        rates=FREE
        | {"truck_per_km": header["TRUCK UNIT COST"], "drone_per_km": header["DRONE UNIT COST"]},
    )


def read_pdstsp(path: Path) -> Scenario:
    """A customer's flag, 1 for the truck only, is taken as a weight that no drone lifts."""
    header, rows = _parallel_drones(path)
    drone = {"speed_kmh": 60 * header["DRONE SPEED"], "payload_kg": 0.5}
    return _beside_trucks(
        _sites(rows),
        {"truck": {"speed_kmh": 60 * header["TRUCK SPEED"]}},
        {"count": header["NUM DRONES"], "drone": drone},
    )


def _parallel_drones(path: Path) -> tuple[dict[str, float], list[tuple[float, ...]]]:
    lines = [line for line in path.read_text().splitlines() if line.strip()]
    header = {line.split(",")[0]: float(line.split(",")[1]) for line in lines if "," in line}
    return header, [tuple(map(float, line.split()[1:])) for line in lines if "," not in line]


def _beside_trucks(
    sites: list[dict[str, Any]], trucks: dict[str, Any], drones: dict[str, Any], **more: Any
) -> Scenario:
    fleet = [
        {"id": "truck", "depot": "0", **trucks},
        {"id": "drone", "depot": "0", "kind": "drone", **drones},
    ]
    defaults = {"coordinates": "plane", "truck": {"travel": "manhattan"}, "drone": {"count": 0}}
    return Scenario.model_validate({**defaults, "sites": sites, "fleet": fleet, **more})


def _sites(rows: list[tuple[float, ...]]) -> list[dict[str, Any]]:
    """From (km east, km north, kg). The depot comes first."""
    sites = [
        {"id": str(node), "kind": "customer", "x": x * 1000, "y": y * 1000, "weight_kg": kg}
        for node, (x, y, kg) in enumerate(rows)
    ]
    sites[0] |= {"kind": "depot", "weight_kg": 0}
    return sites
