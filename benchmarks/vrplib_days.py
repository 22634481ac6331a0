"""Reads VRPLIB instances as scenarios. One unit of length is a kilometre, and takes a minute."""

import itertools
from pathlib import Path
from typing import Any

import numpy as np
import vrplib

from benchmarks.cost_sets import FREE
from planner import Scenario
from planner.model import limits

DECIMALS = {"round": 0, "dimacs": 1, "exact": 3}
_DEFAULT_VEHICLES = 100
_COST_SCALE = 100
"""The mixed fleets' costs are written in hundredths."""


def read_vrplib(path: Path, rounding: str) -> Scenario:
    data = vrplib.read_instance(path)
    nodes, scale = data["dimension"], 10 ** DECIMALS[rounding]
    to_grid = np.floor if rounding == "dimacs" else np.round
    lengths = (to_grid(data["edge_weight"] * scale) / scale).tolist()
    sites = [_site(data, node) for node in range(nodes)]
    fleet = _fleet(data)
    if "vehicles_allowed_clients" in data:
        _skills(sites, fleet)
    return Scenario.model_validate(
        {
            "coordinates": "plane",
            "objective": "cost",
            "sites": sites,
            "truck": {"matrix_min": lengths, "matrix_km": lengths},
            "drone": {"count": 0},
            "rates": FREE,
            "fleet": fleet,
        }
    )


def _of(data: dict[str, Any], key: str, index: int, default: Any = None) -> Any:
    """A value is given for each, or once for all."""
    value = data.get(key, default)
    return np.asarray(value[index]).tolist() if isinstance(value, list | np.ndarray) else value


def _site(data: dict[str, Any], node: int) -> dict[str, Any]:
    x, y = (1000.0 * data["node_coord"][node]).tolist()
    window = _of(data, "time_window", node)
    site = {"id": str(node), "x": x, "y": y, "windows": [window] if window else []}
    if node in data.get("depot", [0]):
        return site | {"kind": "depot"}
    return site | {
        "kind": "customer",
        "weight_kg": _of(data, "demand", node),
        "service_min": _of(data, "service_time", node),
        "ready": _of(data, "release_time", node),
        "skip_cost": _of(data, "prize", node) or None,
    }


def _fleet(data: dict[str, Any]) -> list[dict[str, Any]]:
    mixed = "vehicles_unit_distance_cost" in data
    vehicles = [
        {
            "depot": str(_of(data, "vehicles_depot", number, 1) - 1),
            "max_duty_min": _of(data, "vehicles_max_duration", number),
            "reload_min": 0 if "vehicles_reload_depot" in data else None,
            "skills": _of(data, "vehicles_allowed_clients", number) or [],
            "truck": {"capacity_kg": _of(data, "capacity", number)},
            "rates": {
                "truck_per_km": _of(data, "vehicles_unit_distance_cost", number) / _COST_SCALE
                if mixed
                else 1,
                "truck_per_day": _of(data, "vehicles_fixed_cost", number, 0) / _COST_SCALE,
            },
        }
        for number in range(data.get("vehicles", _DEFAULT_VEHICLES))
    ]
    groups: list[dict[str, Any]] = []
    for vehicle, alike in itertools.groupby(vehicles):
        count = len(list(alike))
        for first in range(0, count, limits.TRUCKS):
            size = min(count - first, limits.TRUCKS)
            groups.append(vehicle | {"id": f"type{len(groups)}", "count": size})
    return groups


def _skills(sites: list[dict[str, Any]], fleet: list[dict[str, Any]]) -> None:
    """A customer needs a skill that just the groups allowed there have."""
    allowed = [set(group["skills"]) for group in fleet]
    for group in fleet:
        group["skills"] = []
    for node, site in enumerate(sites, 1):
        if site["kind"] == "customer":
            groups = [group for group, nodes in zip(fleet, allowed, strict=True) if node in nodes]
            site["needs"] = ["+".join(group["id"] for group in groups)]
            for group in groups:
                group["skills"] = sorted({*group["skills"], *site["needs"]})
