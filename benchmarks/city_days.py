"""Seeded days of any size, for the benchmarks that need no public data."""

from typing import Any

import numpy as np

from planner import Scenario


def square_day(
    customers: int,
    seed: int,
    *,
    trucks: int = 1,
    drones: int = 0,
    window_share: float = 0.0,
    window_min: int = 120,
    zones: int = 0,
) -> Scenario:
    """Four customers to the square kilometre. Every other zone is active for two hours."""
    rng = np.random.default_rng(seed)
    side_m = 500 * customers**0.5
    # About as long as the trucks need, so that the windows bind but can be met.
    day_min = (2 + 3 * window_share**2) * customers / trucks
    sites: list[dict[str, Any]] = [{"id": "hub", "kind": "depot", "x": 0, "y": 0}]
    for number, (x, y) in enumerate(rng.uniform(-side_m / 2, side_m / 2, (customers, 2)).tolist()):
        opens = round(rng.uniform(0, max(day_min - window_min, 0)))
        sites.append(
            {
                "id": f"c{number}",
                "kind": "customer",
                "x": x,
                "y": y,
                "weight_kg": round(rng.lognormal(0.2, 0.7), 1),
                "windows": [[opens, opens + window_min]] if rng.random() < window_share else [],
            }
        )
    circles = [
        {"id": f"z{number}", "x": x, "y": y, "radius_m": 600}
        | ({"active": [[30 * number, 30 * number + 120]]} if number % 2 else {})
        for number, (x, y) in enumerate(rng.uniform(-side_m / 2, side_m / 2, (zones, 2)).tolist())
    ]
    return Scenario.model_validate(
        {
            "coordinates": "plane",
            "sites": sites,
            "zones": circles,
            "truck": {"count": trucks, "travel": "manhattan", "speed_kmh": 25, "service_min": 1.5},
            "drone": {
                "count": drones,
                "speed_kmh": 60,
                "payload_kg": 2.3,
                "launch_min": 0.5,
                "recover_min": 0.5,
                "service_min": 1,
                "battery": {"model": "endurance", "minutes": 25},
            },
        }
    )


def clustered_day(seed: int, customers: int = 50, outliers: int = 3) -> Scenario:
    """A few tight neighbourhoods and some customers far out, for two or three trucks."""
    rng = np.random.default_rng(seed)
    centres = rng.uniform(-7000, 7000, (rng.integers(3, 7), 2))
    near = rng.normal(rng.choice(centres, customers - outliers), 600)
    far = rng.uniform(10_000, 17_000, outliers) * np.exp(2j * np.pi * rng.random(outliers))
    points = [*near.tolist(), *zip(far.real.tolist(), far.imag.tolist(), strict=True)]
    sites: list[dict[str, Any]] = [{"id": "hub", "kind": "depot", "x": 0, "y": 0}]
    sites += [
        {"id": f"c{number}", "kind": "customer", "x": x, "y": y, "weight_kg": kg}
        for number, ((x, y), kg) in enumerate(
            zip(points, rng.choice([0.5, 1, 2, 2, 8], customers).tolist(), strict=True)
        )
    ]
    drone = {"count": 1 + seed % 2, "speed_kmh": 60, "payload_kg": 2.3, "service_min": 1}
    handling = {"launch_min": 1, "recover_min": 1, "battery": {"model": "endurance", "minutes": 25}}
    return Scenario.model_validate(
        {
            "coordinates": "plane",
            "sites": sites,
            "truck": {"count": 2 + seed // 2 % 2, "speed_kmh": 30, "service_min": 3},
            "drone": drone | handling,
        }
    )
