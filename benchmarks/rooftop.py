"""Rooftop days of 200 and 2,000 roofs: the time and memory for a proof, and how near the day ends
to its lower bound. Times include building the problem and checking the plan."""

import resource
import time
from collections import defaultdict

import planner
from benchmarks.papers.hong_days import hong_day
from planner.modes.figures import end_of_day

SEEDS = (1, 2, 3)
# Roofs, drones at each depot, and whether every roof has an untied drop and pickup.
CASES = ((200, 3, False), (200, 10, False), (2000, 10, False), (2000, 10, True))
DEPOTS = 5


def day(roofs: int, drones: int, has_both: bool, seed: int) -> planner.Scenario:
    scenario = hong_day(roofs, DEPOTS, seed, drones)
    both = [
        {"id": f"{end}-{roof.id}", end: roof.id, "weight_kg": 4}
        for roof in scenario.sites_of("rooftop")
        for end in ("from", "to")
    ]
    return scenario.changed(jobs=both) if has_both else scenario


def lateness(scenario: planner.Scenario, plan: planner.Plan) -> float:
    """How far the day ends after the longest sortie, or a depot's work shared evenly."""
    sorties: dict[str, list[float]] = defaultdict(list)
    for drone in plan.vehicles:
        minutes = 0.0
        for activity in drone.activities:
            minutes += activity.minutes
            if activity.site == drone.depot:
                sorties[drone.depot].append(minutes)
                minutes = 0.0
    earliest = max(max(*each, sum(each) / scenario.drone.count) for each in sorties.values())
    return end_of_day(plan) / earliest - 1


def timed(scenario: planner.Scenario, method: str) -> tuple[planner.Plan, float]:
    started = time.perf_counter()
    return planner.solve(scenario, method), time.perf_counter() - started


def main() -> None:
    for method in ("auto", "sato-ivnd"):
        planner.solve(day(20, 2, False, 0), method)  # Compiles.
    print(f"{DEPOTS} depots in Hong's setting; the worst of {len(SEEDS)} days, SATO-IVND on one.\n")
    print(
        "| roofs | parcels | drones at a depot | proven optimal | auto, s | end over its bound "
        "| peak memory so far | SATO-IVND, s | its cost over the optimum |"
    )
    print("| --- " * 9 + "|")
    for roofs, drones, has_both in CASES:
        days = [day(roofs, drones, has_both, seed) for seed in SEEDS]
        plans, seconds = zip(*(timed(scenario, "auto") for scenario in days), strict=True)
        proven = sum(plan.bound == plan.objective for plan in plans)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        peer, peer_seconds = timed(days[0], "sato-ivnd")
        print(
            f"| {roofs} | {len(days[0].jobs)} | {drones} | {proven} of {len(plans)} "
            f"| {max(seconds):.2f} | {max(map(lateness, days, plans)):.2%} | {megabytes:.0f} MB "
            f"| {peer_seconds:.1f} | {peer.objective / plans[0].objective - 1:.1%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
