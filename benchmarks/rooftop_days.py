"""Days of roof-to-roof jobs, with their times drawn round routes that are known to be flyable."""

import math
import random

from planner import Scenario

SIDE_M, SPEED_KMH, SERVICE_MIN, UPDOWN_MIN, SWAP_MIN = 10_000, 60, 1.0, 1.0, 1.0


def flight_min(metres: float) -> float:
    return metres and UPDOWN_MIN + metres * 0.06 / SPEED_KMH


def known_day(
    jobs: int, drones: int, depots: int, seed: int, *, choices: int = 1
) -> tuple[Scenario, float]:
    """The day, and the cost of the known routes.

    Each drone flies its share without a pause, always to the nearest of `choices` random roofs.
    With many choices it seldom flies empty, so that the day is hard to serve in full.
    """
    rng = random.Random(seed)
    kinds = {f"hub-{k}": "depot" for k in range(depots)}
    kinds |= {f"roof-{k}": "rooftop" for k in range(jobs // 2)}
    xy = {name: (rng.uniform(0, SIDE_M), rng.uniform(0, SIDE_M)) for name in kinds}
    roofs, entries, metres = list(kinds)[depots:], [], 0.0
    for drone in range(drones):
        home = place = f"hub-{drone % depots}"
        time = -SWAP_MIN
        for _ in range(jobs // drones):
            origin = min(rng.sample(roofs, choices), key=lambda it: math.dist(xy[place], xy[it]))
            target = rng.choice([roof for roof in roofs if roof != origin])
            empty_m, loaded_m = math.dist(xy[place], xy[origin]), math.dist(xy[origin], xy[target])
            leaves = time + (empty_m > 0) * SWAP_MIN + flight_min(empty_m) + SERVICE_MIN + SWAP_MIN
            arrives = leaves + flight_min(loaded_m)
            ready, due = leaves - rng.uniform(5, 25), arrives + rng.uniform(5, 25)
            entries.append({"from": origin, "to": target, "ready": max(ready, 0.0), "due": due})
            place, time, metres = target, arrives + SERVICE_MIN, metres + empty_m + loaded_m
        metres += math.dist(xy[place], xy[home])
    rng.shuffle(entries)
    scenario = Scenario.model_validate(
        {
            "mode": "rooftop",
            "coordinates": "plane",
            "sites": [{"id": it, "kind": kinds[it], "x": x, "y": y} for it, (x, y) in xy.items()],
            "jobs": [{"id": f"job-{number}", **job} for number, job in enumerate(entries)],
            "drone": {
                "count": drones // depots,
                "speed_kmh": SPEED_KMH,
                "service_min": SERVICE_MIN,
                "takeoff_min": UPDOWN_MIN,
                "battery": {"charge_min": SWAP_MIN},
            },
        }
    )
    return scenario, scenario.cost_per_km * metres / 1000 + scenario.cost_per_sortie * drones
