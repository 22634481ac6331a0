"""Seeded random days, scattered over a part of the map."""

from typing import Any

import numpy as np

from planner.model import Scenario, Site, SiteKind
from planner.model.places import axes_of
from planner.modes.mode import Bounds

_MOST_DRAWS = 30


def scatter_sites(
    scenario: Scenario, bounds: Bounds, kind: SiteKind, count: int, rng: np.random.Generator
) -> list[dict[str, Any]]:
    """Fields for `count` new sites inside `bounds`."""
    axes = axes_of(scenario.coordinates == "plane")
    points = rng.uniform(bounds[:2], bounds[2:], (count, 2))
    return [
        {"id": f"{kind}-{number}", "kind": kind, **dict(zip(axes, point.tolist(), strict=True))}
        for number, point in enumerate(points, 1)
    ]


def scatter_for_trucks(
    scenario: Scenario, bounds: Bounds, kind: SiteKind, count: int, rng: np.random.Generator
) -> list[Site]:
    """As `scatter_sites`, but in a city a site that no truck can reach is drawn again."""
    from planner.geo.ground import ground_for  # Slow to import, and every command loads this.

    def draw() -> list[Site]:
        return [Site(**fields) for fields in scatter_sites(scenario, bounds, kind, count, rng)]

    sites = draw()
    for _ in range(_MOST_DRAWS if scenario.truck.travel == "roads" else 0):
        if not (astray := ground_for(scenario, sites).unreachable):
            break
        sites = [new if index in astray else sites[index] for index, new in enumerate(draw())]
    return sites


def scatter_customers(scenario: Scenario, bounds: Bounds, size: int, seed: int) -> Scenario:
    rng = np.random.default_rng(seed)
    depots = scenario.sites_of("depot") or scatter_for_trucks(scenario, bounds, "depot", 1, rng)
    customers = [
        {**site, "weight_kg": round(float(rng.lognormal(0.2, 0.7)), 1)}
        for site in scatter_sites(scenario, bounds, "customer", size, rng)
    ]
    return scenario.changed(sites=[*depots, *customers], jobs=[])
