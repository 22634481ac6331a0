"""Rooftop days with times, zones and wind, of up to 8 jobs, against exhaustive search.

python -m benchmarks.rooftop_exhaustive [DAYS [FIRST_SEED]]
"""

import math
import sys
import time

import planner
from tests.rooftop.exhaustive import best_rank, rank_of, timed_day


def main(days: int = 500, first: int = 0) -> None:
    equal = proven = true_bounds = bounds = 0
    seconds = [0.0, 0.0]
    for seed in range(first, first + days):
        scenario, started = timed_day(seed, jobs=8 - seed % 4), time.process_time()
        plan = planner.solve(scenario, iterations=30_000)
        solved = time.process_time()
        ours, best = rank_of(scenario, plan), best_rank(scenario)
        seconds = [seconds[0] + solved - started, seconds[1] + time.process_time() - solved]
        if all(
            math.isclose(*it, rel_tol=1e-4, abs_tol=1e-4) for it in zip(ours, best, strict=True)
        ):
            equal += 1
        else:
            print(f"Day {seed}: {ours} against {best}.", flush=True)
        proven += plan.status == "optimal"
        bounds += plan.bound is not None
        true_bounds += plan.bound is not None and plan.bound <= best[2] * (1 + 1e-4)
    print("| days | equal | proven | true bounds | CPU, auto | CPU, exhaustive |")
    print("| --- " * 6 + "|")
    print(
        f"| {days} | {equal} | {proven} | {true_bounds} of {bounds} "
        f"| {seconds[0]:.0f} s | {seconds[1]:.0f} s |"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
