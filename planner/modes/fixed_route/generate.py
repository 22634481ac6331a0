"""A seeded random day for the fixed route."""

import math

import numpy as np

from planner.model import Scenario
from planner.modes.mode import Bounds
from planner.modes.scatter import scatter_customers, scatter_for_trucks


def generate(scenario: Scenario, bounds: Bounds, size: int, seed: int) -> Scenario:
    """`size` customers, and stops that are listed in the order of a sensible round."""
    scattered = scatter_customers(scenario, bounds, size, seed)
    depot, customers = scattered.sites_of("depot")[0], scattered.sites_of("customer")
    count = max(round(1.5 * math.sqrt(size)), 1)
    stops = scatter_for_trucks(scenario, bounds, "stop", count, np.random.default_rng([seed, 1]))
    points = np.array([site.point for site in (depot, *stops)])
    route = [
        stops[index - 1].model_copy(update={"id": f"stop-{number}"})
        for number, index in enumerate(round_trip(points)[1:-1], 1)
    ]
    return scattered.changed(sites=[depot, *route, *customers])


def round_trip(points: np.ndarray) -> list[int]:
    """From point 0 and back, each further point going where its detour is shortest."""
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    trip = [0, 0]
    for point in np.argsort(-apart[0, 1:]) + 1:
        before, after = trip[:-1], trip[1:]
        detours = apart[before, point] + apart[point, after] - apart[before, after]
        trip.insert(int(detours.argmin()) + 1, int(point))
    return trip
