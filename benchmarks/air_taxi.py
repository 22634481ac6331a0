"""How near to its bound `auto` gets, for 100 requests and 5 taxis in 2 s, and for 200 and 10 in
10 s. A smaller area lets more trips follow each other, which makes proofs harder."""

import statistics
import time

import planner
from benchmarks.papers.tangpattanakul_days import taxi_day

SEEDS = (1, 2, 3)
SIDES_KM = (10, 20, 30)
# Requests, taxis, seconds.
CASES = ((100, 5, 2), (200, 10, 10))


def main() -> None:
    for method in ("auto", "sa"):
        planner.solve(taxi_day(30, 2, 0), method)  # Compiles.
    print(f"{len(SEEDS)} days for each row. Times include building the problem and the check.\n")
    print(
        "| requests | taxis | area, km | limit, s | proven optimal | largest gap to the bound "
        "| longest run, s | the paper's annealing, below auto |"
    )
    print("| --- " * 8 + "|")
    for requests, taxis, limit in CASES:
        for side in SIDES_KM:
            gaps, seconds, shortfalls = [], [], []
            for seed in SEEDS:
                day, started = taxi_day(requests, taxis, seed, side), time.perf_counter()
                plan = planner.solve(day, seconds=0.95 * limit)
                seconds.append(time.perf_counter() - started)
                gaps.append((plan.bound or float("inf")) / plan.objective - 1)
                shortfalls.append(1 - planner.solve(day, "sa").objective / plan.objective)
            print(
                f"| {requests} | {taxis} | {side} × {side} | {limit} "
                f"| {gaps.count(0)} of {len(gaps)} "
                f"| {max(gaps):.2%} | {max(seconds):.2f} | {statistics.mean(shortfalls):.1%} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
