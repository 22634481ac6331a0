"""CPU time of choosing and checking heights, beside the checker's time on the same day without.

python -m benchmarks.heights
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from planner.check import check
from planner.model import Plan, Scenario
from planner.separation import conflicts_of, kept_apart

SORTIES_EACH, METRES_A_MINUTE = 25, 1000


def flown_day(drones: int, **keys: Any) -> tuple[Scenario, Plan]:
    """All leave one depot together, and fly out and back all day to roofs within 3 km."""
    roofs = np.random.default_rng(1).uniform(-2100, 2100, (drones, SORTIES_EACH, 2))
    sites: list[Any] = [{"id": "hub", "kind": "depot", "x": 0, "y": 0}]
    jobs, vehicles = [], []
    for number, own in enumerate(roofs.tolist(), 1):
        steps: list[Any] = []
        for x, y in own:
            name, minutes = f"r{len(sites)}", float(np.hypot(x, y)) / METRES_A_MINUTE
            sites.append({"id": name, "kind": "rooftop", "x": x, "y": y})
            jobs.append({"id": f"to-{name}", "to": name})
            carried = {"site": name, "job": f"to-{name}"}
            for kind, lasts, path, names in (
                ("fly", minutes, [[0, 0], [x, y]], carried),
                ("serve", 1, [[x, y]], carried),
                ("fly", minutes, [[x, y], [0, 0]], {"site": "hub"}),
            ):
                now = steps[-1]["end"] if steps else 0
                steps.append({"type": kind, "start": now, "end": now + lasts, "path": path} | names)
        vehicles.append(
            {"id": f"drone-{number}", "kind": "drone", "depot": "hub", "activities": steps}
        )
    drone = {"count": drones, "speed_kmh": 60, "service_min": 1, **keys}
    day = {"mode": "rooftop", "coordinates": "plane", "sites": sites, "jobs": jobs, "drone": drone}
    score = 0.7 * 2 * float(np.hypot(*roofs.T).sum()) / 1000 + 0.3 * len(jobs)
    plan = {"mode": "rooftop", "status": "feasible", "objective": score, "vehicles": vehicles}
    return Scenario.model_validate(day), Plan.model_validate(plan)


def timed(work: Callable[..., Any], *arguments: object) -> tuple[Any, str]:
    began = time.process_time()
    return work(*arguments), f"{time.process_time() - began:.2f} s"


def main() -> None:
    print("| flights | conflicts at one height | at three | choosing | checking | without keys |")
    print("| --- " * 6 + "|")
    for drones in (20, 60, 200):
        _, baseline = timed(check, *flown_day(drones))
        level = len(conflicts_of(*flown_day(drones, separation_m=50)))
        scenario, plan = flown_day(drones, separation_m=50, heights_m=[60, 80, 100])
        plan, choosing = timed(kept_apart, scenario, plan)
        violations, checking = timed(check, scenario, plan)
        assert not violations, violations[0]
        left = len(conflicts_of(scenario, plan))
        cells = (f"{2 * SORTIES_EACH * drones:,}", f"{level:,}", f"{left:,}", choosing, checking)
        print(f"| {' | '.join(cells)} | {baseline} |")


if __name__ == "__main__":
    main()
