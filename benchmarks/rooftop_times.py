"""Roof-to-roof jobs with times: against the routes that the day was drawn from, at two sizes.

The seconds include building the tables and checking the plan.
"""

import resource
import time

import planner
from benchmarks.rooftop_days import known_day
from planner.modes.figures import lateness

# Jobs, drones, depots, the choices of the known routes, seconds to search, days.
CASES = (
    (200, 10, 1, 1, 4.5, 5),
    (200, 10, 2, 1, 4.5, 5),
    (200, 10, 2, 20, 4.5, 5),
    (2000, 100, 5, 1, 20, 1),
    (2000, 100, 5, 20, 20, 1),
)


def main() -> None:
    planner.solve(known_day(20, 2, 1, 0)[0], iterations=10)  # Compiles.
    print(
        "| jobs | drones | depots | known routes | days | all on time | cost against the known, "
        "worst | over the bound, worst | longest run | peak memory so far |"
    )
    print("| --- " * 10 + "|")
    for jobs, drones, depots, choices, seconds, days in CASES:
        on_time, ratios, gaps, longest = 0, [], [], 0.0
        for seed in range(days):
            scenario, known_cost = known_day(jobs, drones, depots, seed, choices=choices)
            started = time.perf_counter()
            plan = planner.solve(scenario, seconds=seconds)
            longest = max(longest, time.perf_counter() - started)
            on_time += not plan.unserved and not lateness(scenario, plan)
            ratios.append(plan.objective / known_cost - 1)
            gaps += [plan.objective / plan.bound - 1] if plan.bound else []
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"| {jobs:,} | {drones} | {depots} | {'random' if choices == 1 else 'tight'} | {days} "
            f"| {on_time} | {max(ratios):+.1%} | {f'{max(gaps):.1%}' if gaps else 'none'} "
            f"| {longest:.1f} s | {megabytes:.0f} MB |",
            flush=True,
        )


if __name__ == "__main__":
    main()
