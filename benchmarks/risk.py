"""CPU time of the ground risk of 200 flights over 100,000 cells, beside a bare JSON parse.

python -m benchmarks.risk
"""

import json
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from planner.files.population import read_population
from planner.model import Plan, Scenario
from planner.risk.footprints import footprints_of, surroundings
from planner.risk.sora import Descent

FLIGHTS, COLUMNS, ROWS = 200, 400, 250
WEST, SOUTH, STEP = 5.0, 52.0, 0.001


def grid_file(rng: np.random.Generator) -> bytes:
    def cell(column: int, row: int) -> dict[str, Any]:
        steps = ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))
        ring = [
            [round(WEST + (column + x) * STEP, 6), round(SOUTH + (row + y) * STEP, 6)]
            for x, y in steps
        ]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        return {
            "type": "Feature",
            "geometry": geometry,
            "properties": {"population": int(rng.integers(90))},
        }

    cells = [cell(column, row) for column in range(COLUMNS) for row in range(ROWS)]
    return json.dumps({"type": "FeatureCollection", "features": cells}).encode()


def table_file(rng: np.random.Generator) -> bytes:
    rows = (
        f"{WEST + (column + 0.5) * STEP:.4f},{SOUTH + (row + 0.5) * STEP:.4f},{rng.integers(90)}"
        for column in range(COLUMNS)
        for row in range(ROWS)
    )
    return "\n".join(["lon,lat,population", *rows]).encode()


def flown_day(rng: np.random.Generator) -> tuple[Scenario, Plan]:
    """Straight flights of about 3 km, all over the grid."""
    origins = (WEST, SOUTH) + rng.uniform(0.2, 0.8, (FLIGHTS, 2)) * (COLUMNS * STEP, ROWS * STEP)
    paths = np.stack([origins, origins + rng.uniform(-0.045, 0.045, (FLIGHTS, 2))], axis=1)
    flights = [
        {"type": "fly", "start": n, "end": n + 1, "path": it} for n, it in enumerate(paths.tolist())
    ]
    hub = {"id": "hub", "kind": "depot", "lon": WEST + 0.2, "lat": SOUTH + 0.1}
    drone = {"id": "drone-1", "kind": "drone", "depot": "hub", "activities": flights}
    day = {"mode": "rooftop", "sites": [hub], "drone": {"speed_kmh": 60, "size_m": 1.5}}
    plan = {"mode": "rooftop", "status": "feasible", "objective": 0.0, "vehicles": [drone]}
    return Scenario.model_validate(day), Plan.model_validate(plan)


def timed(label: str, work: Callable[[], Any]) -> Any:
    began = time.process_time()
    result = work()
    print(f"| {label} | {time.process_time() - began:.2f} s |")
    return result


def main() -> None:
    rng = np.random.default_rng(1)
    content, (scenario, plan) = grid_file(rng), flown_day(rng)
    bounds = surroundings(scenario, plan, Descent())
    print("| step | CPU time |\n| --- | --- |")
    timed("`json.loads` alone", lambda: len(json.loads(content)))
    grid = timed(
        "reading the GeoJSON", lambda: read_population("", content, bounds, on_plane=False)
    )
    timed("the flights' risk", lambda: footprints_of(scenario, plan, grid, Descent()))
    timed("smoothing", grid.smoothed)
    table = table_file(rng)
    timed("reading a CSV instead", lambda: read_population("", table, bounds, on_plane=False))


if __name__ == "__main__":
    main()
